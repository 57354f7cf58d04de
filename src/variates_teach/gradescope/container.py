"""Grading the one submission in a Gradescope container."""

import json
from collections.abc import Iterable, Iterator
from contextlib import chdir, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from variates_teach.course import Course
from variates_teach.gradescope import catalogue
from variates_teach.gradescope.results import refusal, report, staff_notes
from variates_teach.grading.assignment import Assignment
from variates_teach.grading.batch import mark_submission
from variates_teach.grading.launching import open_launcher
from variates_teach.grading.limits import Limits
from variates_teach.grading.master import Master, build_master, grade_id
from variates_teach.grading.reading import Unreadable
from variates_teach.grading.source import load_master, supporting_files
from variates_teach.grading.submissions import Submission, load_submission
from variates_teach.lms.choosing import Chooser, read_files
from variates_teach.lms.download import Refused, SizeLimits, open_download
from variates_teach.nbgrader_setup import course_config
from variates_teach.notebooks import load_notebook
from variates_teach.terminal import say_list

STUDENT = "Not graded"
# The part of a submission's time that the run of the visible checks may take.
VISIBLE_SHARE = 1 / 3


def grade_submission(root: Path) -> dict[str, Any]:
    """The content of results.json.

    What a student sees at once comes from a first run that has no hidden test in it. In one run,
    an answer could note a hidden test's parameters and quote them in a later visible failure.
    """
    course = Course(root / "source" / "course")
    (homework,) = course.homeworks()
    limits = Limits(**json.loads((root / "source" / "limits.json").read_bytes()))
    sources = course.source_notebooks(homework)
    config = course_config(course)
    with chdir(course.root):
        masters = [load_master(path, config) for path in sources]
    files = supporting_files(course.released / homework)
    whole = Assignment(homework, masters, files, version="", was_released=False)
    visible = replace(whole, masters=[_visible_master(course, path) for path in sources])

    link = course.submitted(homework, STUDENT)
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(root / "submission")
    modules = set().union(*(master.modules for master in masters))
    first_seconds = limits.submission_seconds * VISIBLE_SHARE
    try:
        known = Course(root / "source" / catalogue.FOLDER)
        chooser = Chooser(known, homework, SizeLimits.of(course))
        submission = load_submission(
            course, homework, STUDENT, [path.stem for path in sources], lambda: chooser
        )
        _choose_as_collect_does(submission, root / "submission", chooser)
        with open_launcher(modules, [root]) as launcher:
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


def _choose_as_collect_does(submission: Submission, folder: Path, chooser: Chooser) -> None:
    """`load_submission` trusts a notebook with the right name, since `collect` put it there."""
    with open_download(folder, chooser.limits) as members:
        named = [(member.path, member, None) for member in members if not member.is_folder]
        try:
            choice = chooser.choose(read_files(named, chooser.limits))
        except Refused as error:
            raise Unreadable(error.status, f"{STUDENT}: {error.file} {error.cause}.") from None
    chosen = {Path(target).stem: found for target, found in choice.notebooks.items()}
    submission.notebooks = {name: found.content for name, found in chosen.items()}
    submission.file_names = {name: found.name for name, found in chosen.items()}
    submission.notes = choice.notes


def _visible_master(course: Course, source: Path) -> Master:
    released = load_notebook(course.released / source.parent.name / source.name)
    solutions = {grade_id(cell): cell.source for cell in load_notebook(source).cells}
    return build_master(source.stem, released, released, solutions)


@contextmanager
def _taken_off_disk(paths: Iterable[Path]) -> Iterator[None]:
    """For a container that allows no isolation, where student code can read every file."""
    contents = {path: path.read_bytes() for path in paths if path.is_file()}
    try:
        for path in contents:
            path.unlink()
        yield
    finally:
        for path, content in contents.items():
            path.write_bytes(content)
