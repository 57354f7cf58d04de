"""Putting due dates, extensions and late penalties into the gradebook."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING

from variates_teach.course.due_dates import Deadline, course_zone, in_utc, load_deadline
from variates_teach.course.folder import SETTINGS_FILE, Course
from variates_teach.course.timestamps import read_timestamp
from variates_teach.roster.groups import GroupIndex
from variates_teach.roster.people import Person, match_people
from variates_teach.roster.times import written_time
from variates_teach.store import records
from variates_teach.store.json_files import Store
from variates_teach.store.ledger import Ledger, load_ledger
from variates_teach.support.wording import count, short_list

if TYPE_CHECKING:
    from nbgrader.api import Gradebook, SubmittedAssignment


@dataclass
class Timing:
    """When one student's work was due and was handed in, in the course's time zone.

    `undecided` means that the work is late and has a penalty, but the number of days is unknown.
    """

    due: datetime | None = None
    handed_in: datetime | None = None
    extended: bool = False
    marked_late: bool = False
    days_late: float = 0
    undecided: bool = False


@dataclass
class Settlement:
    timings: dict[str, Timing] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


@dataclass
class Applied:
    """The students whose extension or hand-in time in the gradebook came from variates.toml."""

    extensions: list[str]
    handed_in: list[str]


APPLIED = Store(
    Applied,
    f"Delete it and run again. An extension that you have just removed from {SETTINGS_FILE} "
    "must then be removed in nbgrader too.",
)


def settle_deadlines(course: Course, gradebook: "Gradebook", homework: str) -> Settlement:
    """Write due dates, extensions, hand-in times and penalties to the gradebook.

    A homework with no table in variates.toml keeps the due date and penalties set in nbgrader.
    """
    deadline = load_deadline(course, homework)
    zone = deadline.zone if deadline else course_zone(course)
    ledger = load_ledger(course, homework)
    assignment = gradebook.find_assignment(homework)
    submissions = {row.student_id: row for row in gradebook.assignment_submissions(homework)}
    settlement = Settlement()
    _undo_earlier_settings(course, gradebook, homework, submissions)

    extensions: dict[str, datetime] = {}
    handed_in: dict[str, datetime] = {}
    unread: set[str] = set()
    if deadline:
        students = sorted({*submissions, *records.students(course, homework)})
        extensions = _resolve(deadline.extensions, "an extension", students, ledger, settlement)
        for student in sorted(set(students) - extensions.keys()):
            ends = [written_time(text) for text in ledger.extensions_of(student)]
            if None in ends:
                unread.add(student)
            elif ends:
                extensions[student] = max(deadline.due, *(in_utc(end, zone) for end in ends if end))
        handed_in = _resolve(deadline.handed_in, "a hand-in time", students, ledger, settlement)
        assignment.duedate = _stored(deadline.due)
        APPLIED.save(
            _applied_file(course, homework), Applied(sorted(extensions), sorted(handed_in))
        )

    for student, submission in submissions.items():
        attempt = ledger.latest(student)
        moment = handed_in.get(student) or (attempt.when if attempt else None)
        if moment := moment or read_timestamp(course.submitted(homework, student)):
            submission.timestamp = _stored(in_utc(moment, zone))
        if deadline and student in extensions:
            submission.extension = extensions[student] - deadline.due
        timing = _timing(submission, zone, deadline.grace if deadline else timedelta())
        timing.marked_late = bool(attempt and attempt.late)
        if deadline and student in unread and timing.days_late:
            timing.days_late = 0
            timing.undecided = deadline.penalty_per_day(assignment.max_score) > 0
        if deadline:
            _penalise(submission, timing, deadline, assignment.max_score)
        settlement.timings[student] = timing
    gradebook.db.commit()

    if deadline is None:
        _applied_file(course, homework).unlink(missing_ok=True)
    settlement.warnings += _unknown_times(settlement.timings, ledger, homework, deadline)
    return settlement


def _timing(submission: "SubmittedAssignment", zone: tzinfo | None, grace: timedelta) -> Timing:
    def local(stored: datetime | None) -> datetime | None:
        return stored.replace(tzinfo=UTC).astimezone(zone or UTC) if stored else None

    timing = Timing(handed_in=local(submission.timestamp), extended=bool(submission.extension))
    if submission.assignment.duedate:
        timing.due = local(submission.duedate)
        overdue = timedelta(seconds=submission.total_seconds_late) - grace
        timing.days_late = max(0, math.ceil(overdue / timedelta(days=1)))
    return timing


def _penalise(
    submission: "SubmittedAssignment", timing: Timing, deadline: Deadline, max_score: float
) -> None:
    per_day = deadline.penalty_per_day(max_score)
    if timing.marked_late and timing.handed_in is None:
        if deadline.days_if_marked_late is None or timing.extended:
            timing.undecided = per_day > 0
        else:
            timing.days_late = deadline.days_if_marked_late
    owed = round(timing.days_late * per_day, 6)
    for notebook in submission.notebooks:
        # As in nbgrader, a penalty never exceeds the marks.
        share = min(owed, max(0.0, notebook.score)) if owed else 0.0
        notebook.late_submission_penalty = share or None
        owed -= share


def _resolve(
    times: dict[str, datetime], what: str, students: list[str], ledger: Ledger, into: Settlement
) -> dict[str, datetime]:
    """Re-key `times` by submission id. Its keys may be ids or names, of students or groups."""
    given = defaultdict(list)
    for name in times.keys() & {*students}:
        given[name].append(name)
    names = [name for name in times if name not in given]
    called = [Person.called(name) for name in names]
    others = [student for student in students if student not in given]
    found = match_people(called, list(map(ledger.person, others)))
    members = [(s, member) for s in students if (g := ledger.group(s)) for member in g.members]
    distinct = list({repr(member): member for _, member in members}.values())
    as_member = match_people(called, distinct)
    groups = GroupIndex(filter(None, map(ledger.group, students)))
    for i, name in enumerate(names):
        owners = {others[found[i]]} if i in found else set()
        if i in as_member:
            shared = {student for student, member in members if member == distinct[as_member[i]]}
            owners |= shared
            into.warnings.append(
                f"{SETTINGS_FILE} gives {what} to {name!r}. It counts for the whole group: "
                f"{', '.join(sorted(shared))}."
            )
        elif not owners and len(named := groups.named(name)) == 1:
            owners = {student for student in students if ledger.group(student) == named[0]}
        for student in owners:
            given[student].append(name)
        if not owners:
            into.warnings.append(
                f"{SETTINGS_FILE} gives {what} to {name!r}, but no one submission has that id "
                "or name. Check the spelling, unless the work is still to come."
            )
    return {student: max(times[name] for name in own) for student, own in given.items()}


def _unknown_times(
    timings: dict[str, Timing], ledger: Ledger, homework: str, deadline: Deadline | None
) -> list[str]:
    warnings = []
    advice = f"Enter the times under [deadlines.{homework}.handed_in] in {SETTINGS_FILE}"
    if undecided := [
        student for student, timing in timings.items() if timing.undecided and timing.marked_late
    ]:
        warnings.append(
            f"Marked LATE by Canvas, which gives no time, so no penalty is set yet: "
            f"{', '.join(sorted(undecided))}. {advice}, or set days_if_marked_late "
            "(it does not apply to a student with an extension)."
        )
    untimed = [
        student
        for student, timing in sorted(timings.items())
        if timing.handed_in is None and getattr(ledger.latest(student), "late", None) is None
    ]
    if deadline and untimed:
        warnings.append(
            f"No hand-in time is known for {count(len(untimed), 'submission')}, so no late "
            f"penalty applies: {short_list(untimed)}. {advice} for any that came late."
        )
    return warnings


def _undo_earlier_settings(
    course: Course,
    gradebook: "Gradebook",
    homework: str,
    submissions: dict[str, "SubmittedAssignment"],
) -> None:
    """Clear what variates.toml last put in the gradebook, so that a deleted line stops counting.

    Extensions and hand-in times from other sources are kept.
    """
    applied = APPLIED.load(_applied_file(course, homework))
    if applied is None:
        return
    gradebook.find_assignment(homework).duedate = None
    with gradebook.db.no_autoflush:
        for student, submission in submissions.items():
            if student in applied.extensions:
                submission.extension = None
            if student in applied.handed_in:
                submission.timestamp = None
            for notebook in submission.notebooks:
                notebook.late_submission_penalty = None


def _applied_file(course: Course, homework: str) -> Path:
    return course.class_folder / "records" / homework / "deadline-applied.json"


def _stored(moment: datetime) -> datetime:
    """`moment` as nbgrader stores it: in UTC, with no time zone attached."""
    return moment.astimezone(UTC).replace(tzinfo=None)
