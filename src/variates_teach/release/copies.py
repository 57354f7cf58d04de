"""The student copy of a homework, by the steps of `nbgrader generate_assignment`.

The steps run in memory, so that a faulty source leaves the last release as it was.
"""

import hashlib
import logging
from contextlib import chdir
from pathlib import Path

import nbformat
from nbgrader.coursedir import CourseDirectory
from nbgrader.nbgraderformat import MetadataValidator, SchemaTooNewError, SchemaTooOldError
from nbgrader.utils import compute_checksum, is_solution
from traitlets.config import Config

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook, notebook_bytes
from variates_teach.nbgrader_setup import SAVE_CELLS, course_config
from variates_teach.release.leaks import delimiters
from variates_teach.release.preprocessing import preprocess
from variates_teach.store.assignments import enter_assignment
from variates_teach.store.lock import sole_writer
from variates_teach.support.errors import CourseError
from variates_teach.support.files import is_ignored, visible_files, write_atomically

log = logging.getLogger(__name__)


def release_homework(course: Course, homework: str) -> None:
    """Write the student copy and put the assignment in the gradebook. Marks are kept."""
    files = student_files(course, homework)
    sources = course.source_notebooks(homework)
    config = course_config(course)
    with sole_writer(course):
        enter_assignment(course, homework, {path.stem for path in sources})
        for path in sources:
            _convert(course, path, config, save=True)
        _write(course, homework, files)


def write_student_copy(course: Course, homework: str) -> None:
    """Write the student copy, and leave the gradebook alone."""
    _write(course, homework, student_files(course, homework))


def student_files(course: Course, homework: str) -> dict[str, bytes]:
    """The student copy by file name, made afresh from solutions/: notebooks, and data files."""
    sources = course.source_notebooks(homework)
    config = course_config(course)
    files = {path.name: _convert(course, path, config, save=False) for path in sources}
    folder = course.solutions / homework
    ignored = [*CourseDirectory(config=config).ignore, "*.ipynb"]
    for path in visible_files(folder):
        if is_ignored(path.relative_to(folder), ignored):
            continue
        content = path.read_bytes()
        for begin in delimiters(config):
            if begin.encode() in content:
                raise CourseError(
                    f"{path.relative_to(course.root)} holds {begin}, and students get every "
                    "file of that folder. Move it elsewhere."
                )
        files[path.relative_to(folder).as_posix()] = content
    return files


def _convert(course: Course, path: Path, config: Config, *, save: bool) -> bytes:
    notebook = load_notebook(path)
    steps = [step for step in config.GenerateAssignment.preprocessors if save or step != SAVE_CELLS]
    name = path.relative_to(course.root)
    try:
        MetadataValidator().validate_nb(notebook)
    except (SchemaTooNewError, SchemaTooOldError):
        raise CourseError(f"{name} is from another nbgrader. Run `nbgrader update`.") from None
    except (ValueError, nbformat.ValidationError) as error:
        raise CourseError(f"{name}: {str(error).strip().splitlines()[0]}") from None
    with chdir(course.root):
        return notebook_bytes(preprocess(notebook, path, steps, config))


def _write(course: Course, homework: str, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        target = course.released / homework / name
        old = target.read_bytes() if target.is_file() else None
        if old == content:
            continue
        if old is not None and target.suffix == ".ipynb" and _holds_work(target):
            digest = hashlib.sha256(old).hexdigest()[:8]
            kept = course.class_folder / "replaced" / f"{target.stem}-{digest}.ipynb"
            write_atomically(kept, old)
            log.warning("%s had answers in it. They are kept in %s.", target.name, kept)
        write_atomically(target, content)


def _holds_work(path: Path) -> bool:
    try:
        return any(
            compute_checksum(cell) != cell.metadata.nbgrader.get("checksum")
            for cell in load_notebook(path).cells
            if is_solution(cell)
        )
    except CourseError:
        return True
