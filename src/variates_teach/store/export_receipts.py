"""Overwriting only files that `export` wrote. A receipt records the hash of each export."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from variates_teach.course.folder import Course
from variates_teach.roster.reading import roster_files
from variates_teach.support.errors import CourseError
from variates_teach.support.files import write_atomically


def check_output(course: Course, output: Path, inputs: Sequence[Path], force: bool) -> None:
    if not output.exists():
        return
    if not output.is_file():
        raise CourseError(f"{output} is not an ordinary file.")
    protected = (*inputs, course.gradebook_file, *roster_files(course))
    if any(path.exists() and output.samefile(path) for path in protected):
        raise CourseError(f"{output} is an input of export. Give --output another name.")
    if not force and output.stat().st_size and not _receipt(course, output.read_bytes()).exists():
        raise CourseError(
            f"{output} exists, and is not as export wrote it. Give another name, or add --force."
        )


def write_output(course: Course, output: Path, content: bytes) -> None:
    write_atomically(_receipt(course, content), "")
    write_atomically(output, content)


def _receipt(course: Course, content: bytes) -> Path:
    return course.class_folder / "records" / ".exports" / hashlib.sha256(content).hexdigest()
