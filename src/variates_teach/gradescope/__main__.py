"""The entry point that run_autograder calls. Its argument is the /autograder folder."""

import json
import sys
from pathlib import Path

from variates_teach.support.files import write_atomically
from variates_teach.support.startup import skip_slow_optional_import
from variates_teach.support.utf8_mode import restart_in_utf8_mode

restart_in_utf8_mode()
skip_slow_optional_import()

from variates_teach.gradescope.container import grade_submission  # noqa: E402

root = Path(sys.argv[1]).resolve()
results = root / "results" / "results.json"
try:
    write_atomically(results, json.dumps(grade_submission(root), indent=1))
except BaseException:
    # Delete any results that student code wrote. Gradescope reports a missing file as a failure.
    results.unlink(missing_ok=True)
    raise
