"""Grading the one submission in a Gradescope container."""

import json
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook
from variates_teach.execution.launching import open_launcher
from variates_teach.execution.limits import Limits
from variates_teach.gradescope import catalogue
from variates_teach.gradescope.results import refusal, report, staff_notes
from variates_teach.grading.assignment.loading import load_assignment
from variates_teach.grading.assignment.master import Master, build_master, grade_id
from variates_teach.grading.autograde import mark_submission
from variates_teach.submissions.choosing import Chooser, read_files
from variates_teach.submissions.download import Refused, SizeLimits, open_download
from variates_teach.submissions.reading import Unreadable
from variates_teach.submissions.submission import Submission
from variates_teach.support.files import write_atomically
from variates_teach.support.status import Status
from variates_teach.support.terminal import say_list

STUDENT = "Not graded"
# The part of a submission's time that the run of the visible checks may take.
VISIBLE_SHARE = 1 / 3


def grade_submission(root: Path) -> dict[str, Any]:
    """Grade the submission, and return the content of results.json.

    The notebook runs twice. The results that a student sees at once come from a first run with no
    hidden tests. Otherwise an answer could record a hidden test's parameters and print them in a
    visible failure.
    """
    course = Course(root / "source" / "course")
    (homework,) = course.homeworks()
    limits = Limits(**json.loads((root / "source" / "limits.json").read_bytes()))
    sources = course.source_notebooks(homework)
    whole = load_assignment(course, homework, course.released / homework)
    masters = whole.masters
    visible = replace(whole, masters=[_visible_master(course, path) for path in sources])
    for master, full in zip(visible.masters, masters, strict=True):
        master.helpers = full.helpers

    first_seconds = limits.submission_seconds * VISIBLE_SHARE
    try:
        known = Course(root / "source" / catalogue.FOLDER)
        chooser = Chooser(known, homework, SizeLimits.of(course))
        submission = _collect(root / "submission", chooser, course.submitted(homework, STUDENT))
        with open_launcher(whole.modules, [root]) as launcher:
            # The metadata has the results of the student's earlier attempts, hidden ones too.
            secrets = [*sources, root / "submission_metadata.json"]
            secrets += known.solutions.glob("*/*.ipynb")
            with _taken_off_disk(secrets if launcher.isolation.level == "none" else []):
                shown, complete = (
                    mark_submission(
                        assignment,
                        submission,
                        launcher,
                        replace(limits, submission_seconds=seconds),
                    )
                    for assignment, seconds in [
                        (visible, first_seconds),
                        (whole, limits.submission_seconds - first_seconds),
                    ]
                )
    except Unreadable as error:
        return refusal(error.message)
    say_list("For the instructor", staff_notes(complete))
    return report(masters, shown, complete, submission.notes)


def _collect(folder: Path, chooser: Chooser, target: Path) -> Submission:
    """Choose the notebook as `collect` does, and write the student's other files to `target`."""
    with open_download(folder, chooser.limits) as members:
        named = [(member.path, member, None) for member in members if not member.is_folder]
        if not named:
            raise Unreadable(Status.EMPTY, f"{STUDENT}: the submission holds no file.")
        try:
            choice = chooser.choose(read_files(named, chooser.limits))
        except Refused as error:
            raise Unreadable(error.status, f"{STUDENT}: {error.file} {error.cause}.") from None
    shutil.rmtree(target, ignore_errors=True)
    for name, file in choice.files.items():
        write_atomically(target / name, file.content)
    submission = Submission(STUDENT, files={name: target / name for name in choice.files})
    chosen = {Path(name).stem: found for name, found in choice.notebooks.items()}
    submission.notebooks = {name: found.content for name, found in chosen.items()}
    submission.file_names = {name: found.name for name, found in chosen.items()}
    submission.notes = choice.notes
    return submission


def _visible_master(course: Course, source: Path) -> Master:
    released = load_notebook(course.released / source.parent.name / source.name)
    solutions = {grade_id(cell): cell.source for cell in load_notebook(source).cells}
    return build_master(source.stem, released, released, solutions)


@contextmanager
def _taken_off_disk(paths: Iterable[Path]) -> Iterator[None]:
    """Delete `paths` during the block, and restore them afterwards.

    This hides them in a container with no isolation, where student code can read every file.
    """
    contents = {path: path.read_bytes() for path in paths if path.is_file()}
    try:
        for path in contents:
            path.unlink()
        yield
    finally:
        for path, content in contents.items():
            path.write_bytes(content)
