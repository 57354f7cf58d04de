"""Writes tests/promises/releases/COMMIT for the Variates that this Python has installed.

    python -m tools.release_record

For an earlier commit, run it from here with the Python of that commit's own checkout.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import variates
from tools.release_record.commands import describe_commands
from tools.release_record.names import describe_library
from tools.release_record.sample_class import write_sample_class

RELEASES = Path(__file__).resolve().parents[2] / "tests" / "promises" / "releases"
CHECKOUT = Path(variates.__file__).resolve().parents[2]


def git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(CHECKOUT), *arguments]
    return subprocess.check_output(command, text=True).strip()


def every_setting() -> str:
    """The released variates.toml, with its example settings uncommented."""
    text = (CHECKOUT / "variates.toml").read_text("utf-8")
    return re.sub(r"^# (?=\[|\w+ = )", "", text, flags=re.MULTILINE)


def main() -> None:
    if git("status", "--porcelain", "--untracked-files=no"):
        sys.exit(f"{CHECKOUT} has changes that are not committed. A release is a commit.")
    commit = git("rev-parse", "HEAD")
    target = RELEASES / commit[:7]
    if target.exists():
        sys.exit(f"{target} exists. The record of a release is written once.")
    with tempfile.TemporaryDirectory() as scratch:
        record = Path(scratch, "record")
        record.mkdir()
        for name, text in {
            "commit.txt": commit,
            "library.txt": "\n".join(describe_library(CHECKOUT)),
            "commands.json": json.dumps(describe_commands(), indent=1),
            "settings.toml": every_setting().strip(),
        }.items():
            (record / name).write_text(text + "\n", "utf-8")
        write_sample_class(record, Path(scratch))
        shutil.copytree(record, target)
    print(f"Wrote {target}")


if __name__ == "__main__":
    main()
