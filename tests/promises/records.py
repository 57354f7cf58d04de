"""The record of each release, as `python -m tools.release_record` wrote it."""

import contextlib
import shutil
import sqlite3
from pathlib import Path

from click.testing import CliRunner

from variates_teach.cli import main

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("releases/*/commit.txt"))
assert RELEASES, "tests/promises/releases holds no release"


def restore_course(release, folder):
    """A copy of the release's course folder, with its gradebook as a database again."""
    course = shutil.copytree(release / "course", folder / "course")
    dump = course / "class" / "gradebook.sql"
    with contextlib.closing(sqlite3.connect(dump.with_suffix(".db"))) as database:
        database.executescript(dump.read_text("utf-8"))
    dump.unlink()
    return course


def variates(course, *arguments, expect=0):
    """The real command, in this process: importing nbgrader anew would take seconds."""
    with contextlib.chdir(course):
        result = CliRunner().invoke(main, [*map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == expect, result.output
    return result.output
