from pathlib import Path
from typing import TYPE_CHECKING

import click

from variates_teach.course.folder import Course
from variates_teach.support.errors import CourseError
from variates_teach.support.status import Status
from variates_teach.support.terminal import say, say_list, warn
from variates_teach.support.wording import count

if TYPE_CHECKING:
    from variates_teach.collect.collector import Collection


@click.command()
@click.argument("homework")
@click.argument("source", metavar="ZIP_OR_FOLDER", type=click.Path(path_type=Path))
@click.option(
    "--roster",
    type=click.Path(path_type=Path),
    help="A class list, or the LMS's gradebook file. By default class/roster.csv, if it exists.",
)
@click.option("--pattern", help="Your own form of file name, such as '{student}_{file}'.")
@click.option("--student", metavar="ID", help="Make the one file given count for this student.")
@click.option(
    "--groups/--no-groups",
    "group_work",
    default=None,
    help="Count all work for its author's whole group, or none. By default, work that is named "
    "after a group counts for its members. It is remembered for this homework.",
)
@click.option(
    "--group-column", metavar="HEADER", help="The column of --roster that has the groups."
)
@click.option("--encoding", help="The roster's code page, such as cp1250, if it is not Unicode.")
def command(
    homework: str,
    source: Path,
    roster: Path | None,
    pattern: str | None,
    student: str | None,
    group_work: bool | None,
    group_column: str | None,
    encoding: str | None,
) -> None:
    """Collect submissions from an LMS download, or from folders like STUDENT/anything.ipynb.

    Canvas, Moodle, Blackboard and Brightspace downloads are recognised, zipped or unpacked.
    The latest attempt counts, and earlier ones are kept in class/attempts/.
    """
    course = Course.find()
    course.source_notebooks(homework)
    if not source.exists():
        raise CourseError(f"There is no zip or folder {source}.")
    if student is not None and (pattern or not student.strip()):
        raise CourseError("--student takes a student's id, and no --pattern.")
    if group_column is not None and roster is None:
        raise CourseError("--group-column names a column of the roster. Add --roster FILE.")

    from variates_teach.collect.collector import collect
    from variates_teach.roster.reading import read_roster

    collection = collect(
        course,
        homework,
        source,
        roster=read_roster(roster, encoding, group_column) if roster else None,
        pattern=pattern,
        student=student,
        encoding=encoding,
        group_work=group_work,
    )
    _report(homework, collection)


def _report(homework: str, collection: "Collection") -> None:
    from variates_teach.store.group_members import advice

    membership = collection.membership
    refused = [intake for intake in collection.intakes if intake.status != Status.COLLECTED]
    total = len(collection.intakes)
    say(
        f"Collected {total - len(refused)} of {count(total, 'submission')} for {homework} "
        f"({collection.layout})."
    )
    say_list("A new attempt replaces the earlier one", collection.changed)
    say_list(
        "Notes",
        [f"{i.student}: {' '.join(i.notes)}" for i in collection.intakes if i.notes],
    )
    say_list("Marked LATE by Canvas", collection.late)
    say_list("Cannot be graded", [f"[{i.status}] {i.message}" for i in refused])
    say_list(f"Unmatched files, kept in class/unmatched/{homework}/", collection.unmatched)
    say_list("Groups, each graded once for all its members", [str(g) for g in collection.groups])
    if membership.unknown:
        unknown = [f"{name}: {cause}" for name, cause in membership.unknown.items()]
        say_list("Collected, but these seem to be groups, and their members are not known", unknown)
        say(advice(homework))
    say_list("Not matched to one student on the roster, but collected", membership.off_roster)
    absent = (
        "Matched to no submission, but may have a part in one"
        if membership.doubt
        else "Handed in nothing"
    )
    say_list(absent, [str(person) for person in membership.absent])
    warn([*collection.warnings, *membership.warnings])
    if refused or collection.unmatched:
        say(f"\nTo make a file count: variates collect {homework} FILE --student ID")
        say(f"Every attempt is kept in class/attempts/STUDENT/{homework}/.")
    say(f"\nNext: variates grade {homework}")
