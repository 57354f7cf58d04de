"""A lock that lets only one command at a time write in class/."""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from variates_teach.course.folder import Course
from variates_teach.support.errors import CourseError

_locks_held: set[Path] = set()


@contextmanager
def sole_writer(course: Course) -> Iterator[None]:
    """Wait until no other `variates` command is writing in class/. May be nested."""
    path = course.class_folder / ".lock"
    if path in _locks_held:
        yield
        return
    course.class_folder.mkdir(exist_ok=True)
    # SQLite's lock works on every system, and is released however its holder ends.
    try:
        lock = sqlite3.connect(path, timeout=0.5, isolation_level=None)
    except sqlite3.Error as error:
        raise CourseError(f"{course.class_folder} cannot be written to: {error}.") from None
    with closing(lock):
        if not _acquire(lock, path):
            print("Waiting for another variates command to finish.", file=sys.stderr, flush=True)
            while not _acquire(lock, path):
                pass
        _locks_held.add(path)
        try:
            yield
        finally:
            _locks_held.remove(path)


def _acquire(lock: sqlite3.Connection, path: Path) -> bool:
    try:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise CourseError(f"{path} cannot be locked: {error}.") from None
        return False
    return True
