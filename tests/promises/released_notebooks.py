"""Runs each release's lectures and homework on today's library: `make test-released`.

Its arguments go to pytest. The notebooks come from git's history, and take minutes.
"""

import io
import json
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

from tests.promises.records import RELEASES
from tests.support import ROOT


def unpack(release, folder):
    commit = (release / "commit.txt").read_text("utf-8").strip()
    command = ["git", "archive", "--format=zip", commit, "notebooks", "solutions"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True)
    if result.returncode:
        sys.exit(
            f"The released commit {commit} is not in this clone. These tests need a git clone "
            "with its full history: in a shallow one, run `git fetch --unshallow`.\n"
            f"git said: {result.stderr.decode(errors='replace').strip()}"
        )
    zipfile.ZipFile(io.BytesIO(result.stdout)).extractall(folder)


def exempt_corrected_cells(release, folder):
    """corrected.toml has a table for a lecture, with `CELL_ID = "why its output was wrong"`."""
    listing = release / "corrected.toml"
    corrected = tomllib.loads(listing.read_text("utf-8")) if listing.exists() else {}
    for lecture, reasons in corrected.items():
        path = folder / "notebooks" / f"{lecture}.ipynb"
        notebook = json.loads(path.read_bytes())
        cells = {cell["id"]: cell for cell in notebook["cells"]}
        for name in reasons:
            cells[name]["metadata"].setdefault("tags", []).append("nbval-ignore-output")
        path.write_text(json.dumps(notebook), "utf-8")


def main(options):
    results = []
    for release in RELEASES:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            unpack(release, folder)
            exempt_corrected_cells(release, folder)
            # A homework's output is the checks' wording, which may change. Its tests must pass.
            for mode, files in (("--nbval", "notebooks/*"), ("--nbval-lax", "solutions/*/*")):
                notebooks = sorted(folder.glob(f"{files}.ipynb"))
                print(f"{release.name}: {len(notebooks)} notebooks in {files}", flush=True)
                command = [sys.executable, "-m", "pytest", mode, "--nbval-current-env", *options]
                results.append(subprocess.run([*command, *notebooks], cwd=folder).returncode)
    return int(any(results))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
