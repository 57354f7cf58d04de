"""What run_autograder runs. Its argument is Gradescope's /autograder folder."""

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
    # Gradescope reports a missing file as a failure. One that student code left would count.
    results.unlink(missing_ok=True)
    raise
