"""Loading one student's work from class/submitted/, whoever put it there."""

from collections.abc import Callable
from pathlib import Path

from variates_teach.course.folder import Course
from variates_teach.course.timestamps import TIMESTAMP
from variates_teach.store import records
from variates_teach.submissions.choosing import Chooser, File
from variates_teach.submissions.download import Refused
from variates_teach.submissions.reading import MAX_NOTEBOOK_MB, Unreadable
from variates_teach.submissions.submission import Submission
from variates_teach.support.files import MB, merge_files, visible_files
from variates_teach.support.status import Status

MOST_FILES = 1000
LARGEST_FOLDER_MB = 200


def load_submission(
    course: Course, homework: str, student: str, names: list[str], chooser: Callable[[], Chooser]
) -> Submission:
    """Read the student's notebooks, and list their other files.

    Raises `Unreadable` if there is no notebook to grade. Its message is a whole sentence.
    """
    folder = course.submitted(homework, student)
    files = {
        path.relative_to(folder).as_posix(): path
        for path in visible_files(folder)
        if not path.is_symlink() and path != folder / TIMESTAMP
    }
    intake = records.load_intake(course, homework, student)
    if not files:
        if intake is not None and intake.status != Status.COLLECTED:
            raise Unreadable(intake.status, intake.message)
        raise Unreadable(
            Status.MISSING, f"{student}: {folder.relative_to(course.root)} holds no file."
        )
    _refuse_too_large(student, files)

    submission = Submission(student)
    submission.files = {name: path for name, path in files.items() if path.suffix != ".ipynb"}
    if files.keys() - submission.files.keys() == {f"{name}.ipynb" for name in names}:
        submission.notebooks = {name: files[f"{name}.ipynb"].read_bytes() for name in names}
        submission.file_names = {name: f"{name}.ipynb" for name in names}
        return submission
    try:
        choice = chooser().choose([File(name, path.read_bytes()) for name, path in files.items()])
    except Refused as refusal:
        raise Unreadable(refusal.status, f"{student}: {refusal.file} {refusal.cause}.") from None
    for target, chosen in choice.notebooks.items():
        submission.notebooks[Path(target).stem] = chosen.content
        submission.file_names[Path(target).stem] = chosen.name
    # Files that lie beside a notebook in a subfolder, and notebooks that the graded ones %run.
    own = {name: files[file.origin] for name, file in choice.files.items() if file.origin in files}
    submission.files = merge_files(submission.files, own)
    submission.notes = [note for note in choice.notes if not intake or note not in intake.notes]
    return submission


def _refuse_too_large(student: str, files: dict[str, Path]) -> None:
    sizes = {name: path.stat().st_size for name, path in files.items()}
    for name, size in sizes.items():
        if name.endswith(".ipynb") and size > MAX_NOTEBOOK_MB * MB:
            cause = f"is over the limit of {MAX_NOTEBOOK_MB} MB for a notebook"
            raise Unreadable(Status.TOO_LARGE, f"{student}: {name} {cause}.")
    if len(sizes) > MOST_FILES or sum(sizes.values()) > LARGEST_FOLDER_MB * MB:
        cause = f"is over the limit of {MOST_FILES} files or {LARGEST_FOLDER_MB} MB"
        raise Unreadable(Status.TOO_LARGE, f"{student}: the submitted folder {cause}.")
