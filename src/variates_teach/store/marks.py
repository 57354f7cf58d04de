"""Reading a class's marks for one homework, with the reason for each missing mark."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from nbgrader.api import (
    BaseCell,
    Comment,
    Grade,
    Gradebook,
    MissingEntry,
    Notebook,
    SubmittedAssignment,
    SubmittedNotebook,
)

from variates_teach.course.folder import SETTINGS_FILE, Course
from variates_teach.course.outline import Problem, Question, read_outline
from variates_teach.roster.people import Person
from variates_teach.roster.reading import Roster, course_roster
from variates_teach.store import records
from variates_teach.store.gradebook import open_gradebook
from variates_teach.store.group_members import Author, Membership, advice, listings, settle_groups
from variates_teach.store.ledger import load_ledger, save_ledger
from variates_teach.store.lock import sole_writer
from variates_teach.store.penalties import Timing, settle_deadlines
from variates_teach.store.records import CellResult
from variates_teach.store.student_ids import assign_ids, known_students
from variates_teach.support.errors import CourseError
from variates_teach.support.status import PROVISIONAL, Status
from variates_teach.support.wording import short_list


@dataclass
class Mark:
    """The mark for one question. `score` includes extra credit, and is None if not marked yet."""

    score: float | None
    status: Status
    by_hand: bool = False
    extra: float = 0
    result: CellResult | None = None


@dataclass
class StudentMarks:
    """The marks of one student or one submission.

    `status` is "graded", one of PROVISIONAL, or the reason that there are no marks. `submission` is
    the id under which the work was graded: the student's own, or their group's. A group's work has
    a `title` instead of a name. `members_unknown` says why no student can get its mark, and how to
    fix that.
    """

    id: str
    person: Person
    status: Status = Status.GRADED
    message: str = ""
    marks: dict[Question, Mark] = field(default_factory=dict)
    comments: dict[tuple[str, str], str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    timing: Timing = field(default_factory=Timing)
    penalty: float = 0
    submission: str = ""
    title: str = ""
    members_unknown: str = ""

    @property
    def name(self) -> str:
        return self.title or self.person.full_name

    @property
    def provisional(self) -> bool:
        return self.status in PROVISIONAL

    @property
    def earned(self) -> float:
        return sum(mark.score or 0 for mark in self.marks.values())

    @property
    def total(self) -> float | None:
        """The marks so far, less the late penalty; None when there are none."""
        if self.status != Status.GRADED and not self.provisional:
            return None
        return max(0.0, self.earned - self.penalty)

    @property
    def unmarked(self) -> list[Question]:
        return [question for question, mark in self.marks.items() if mark.score is None]


@dataclass
class UnsettledMarks:
    """Students whose mark is absent or not final, for one reason."""

    status: Status
    message: str
    students: list[str] = field(default_factory=list)

    @property
    def provisional(self) -> bool:
        return self.status in PROVISIONAL

    @property
    def who(self) -> str:
        return short_list(self.students, 30)

    def __str__(self) -> str:
        return f"[{self.status}] {self.who}: {self.message}"


@dataclass
class ClassMarks:
    """A class's marks for one homework.

    `submissions` are what was graded, and `students` are the people who get the marks. `doubt`
    means that a student with no work may be an author of another submission.
    """

    homework: str
    problems: list[Problem]
    points: dict[Question, float]
    students: list[StudentMarks] = field(default_factory=list)
    submissions: list[StudentMarks] = field(default_factory=list)
    off_roster: list[str] = field(default_factory=list)
    doubt: bool = False
    warnings: list[str] = field(default_factory=list)

    @property
    def max_score(self) -> float:
        return sum(self.points.values())

    def unsettled(self) -> list[UnsettledMarks]:
        gaps: dict[tuple[str, str], UnsettledMarks] = {}
        for student in self.students:
            if student.status != Status.GRADED:
                key = (student.status, student.message)
                gaps.setdefault(key, UnsettledMarks(*key)).students.append(student.id)
        return sorted(gaps.values(), key=lambda gap: (gap.provisional, gap.status))


def read_marks(
    course: Course, homework: str, encoding: str | None = None, lms_file: Roster | None = None
) -> ClassMarks:
    """Read the marks from the gradebook, after applying the current deadlines.

    `encoding` is that of class/roster.csv. `lms_file` is the LMS's own gradebook file, which may
    list the groups.
    """
    problems = read_outline(course, homework)
    handed_in = records.students(course, homework)
    nothing = f"Nothing has been collected for {homework}. Run `variates collect {homework} ...`."
    if not course.gradebook_file.is_file() and not handed_in:
        raise CourseError(nothing)
    with sole_writer(course), open_gradebook(course) as gradebook:
        try:
            assignment = gradebook.find_assignment(homework)
        except MissingEntry:
            ungraded = f"{homework} has not been graded. Run `variates grade {homework}`."
            raise CourseError(ungraded if handed_in else nothing) from None
        submissions = {row.student_id: row for row in assignment.submissions}
        if not submissions and not handed_in:
            raise CourseError(nothing)
        marks = ClassMarks(homework, problems, _points(assignment.notebooks, problems))
        ledger = load_ledger(course, homework)
        known = known_students(course, homework, ledger)
        works = {
            name: StudentMarks(name, known.get(name) or ledger.person(name), submission=name)
            for name in sorted({*handed_in, *submissions})
        }
        _fill(works, gradebook, assignment.id, list(marks.points))
        listed = None if ledger.roster else course_roster(course, encoding)
        rosters = listings(ledger, homework, listed, lms_file)
        people = {name: work.person for name, work in works.items()}
        membership = settle_groups(ledger, people, rosters, homework)
        # Save the groups before applying deadlines, since an extension may name a member.
        ledger.extensions |= lms_file.extensions if lms_file else {}
        if ledger.extensions or any(map(ledger.group, works)):
            save_ledger(course, homework, ledger)
        settlement = settle_deadlines(course, gradebook, homework)
        for name, work in works.items():
            work.timing = settlement.timings.get(name, work.timing)
            _set_status(course, marks, work, submissions.get(name))
            if group := ledger.group(name):
                work.title = str(group)

    marks.warnings += [*settlement.warnings, *(listed.sheet.warnings if listed else [])]
    marks.warnings += membership.warnings
    marks.off_roster = membership.off_roster
    marks.submissions, marks.doubt = list(works.values()), membership.doubt
    students = {name: person for name, person in known.items() if not ledger.in_group_name(name)}
    _assign_to_students(marks, membership, students)
    return marks


def _points(notebooks: Sequence[Notebook], problems: list[Problem]) -> dict[Question, float]:
    """The maximum points of each question in the gradebook, in the order of the outline.

    Also changes `problems` to match the gradebook, which has the version that was graded.
    """
    recorded = {
        (notebook.name, cell.name): cell
        for notebook in notebooks
        for cell in (*notebook.grade_cells, *notebook.task_cells)
    }
    points: dict[Question, float] = {}
    for problem in problems:
        problem.questions = [q for q in problem.questions if (q.notebook, q.name) in recorded]
        points |= {q: recorded.pop((q.notebook, q.name)).max_score for q in problem.questions}
    for (notebook, name), cell in recorded.items():
        question = Question(notebook, name, cell.cell_type != "code")
        problems.append(Problem(notebook, "", "", [question]))
        points[question] = cell.max_score
    return points


def _fill(
    students: dict[str, StudentMarks], gradebook: Gradebook, key: str, questions: list[Question]
) -> None:
    """Fill in the students' scores, comments and names from the gradebook.

    Bulk queries are used, because nbgrader's objects would make several queries for each cell.
    """

    def rows(kind: type[Grade | Comment], *columns: object) -> list[Any]:
        query = (
            gradebook.db.query(SubmittedAssignment.student_id, Notebook.name, BaseCell.name)
            .add_columns(*columns)
            .select_from(kind)
            .join(BaseCell, BaseCell.id == kind.cell_id)
            .join(SubmittedNotebook, SubmittedNotebook.id == kind.notebook_id)
            .join(Notebook, Notebook.id == SubmittedNotebook.notebook_id)
            .join(SubmittedAssignment, SubmittedAssignment.id == SubmittedNotebook.assignment_id)
            .filter(SubmittedAssignment.assignment_id == key)
        )
        return list(query)

    by_name = {(question.notebook, question.name): question for question in questions}
    for student in students.values():
        student.marks = {question: Mark(None, Status.NOT_GRADED) for question in questions}
    grades = rows(Grade, Grade.auto_score, Grade.manual_score, Grade.extra_credit)
    for name, notebook, cell, auto, manual, extra in grades:
        base = auto if manual is None else manual
        if base is not None and (notebook, cell) in by_name:
            mark = Mark(
                base + (extra or 0), Status.GRADED, by_hand=manual is not None, extra=extra or 0
            )
            students[name].marks[by_name[notebook, cell]] = mark
    for name, notebook, cell, comment in rows(Comment, Comment.manual_comment):
        if comment and comment.strip():
            students[name].comments[notebook, cell] = comment
    for row in gradebook.students:
        if row.id in students and (row.first_name or row.last_name):
            person = students[row.id].person
            person.name = person.name or ", ".join(filter(None, (row.last_name, row.first_name)))


def _set_status(
    course: Course, marks: ClassMarks, student: StudentMarks, submission: SubmittedAssignment | None
) -> None:
    homework = marks.homework
    intake = records.load_intake(course, homework, student.id)
    outcome = records.load_outcome(course, homework, student.id)
    student.notes = [*(intake.notes if intake else []), *(outcome.notes if outcome else [])]
    student.flags = outcome.flags if outcome else []
    # Somebody may have fixed a refused submission by putting a notebook there by hand.
    placed = any(course.submitted(homework, student.id).glob("*"))
    if intake and intake.status != Status.COLLECTED and not placed:
        return _without_marks(student, intake.status, intake.message)
    if outcome and outcome.status != Status.GRADED:
        return _without_marks(student, outcome.status, outcome.message)
    ungraded = [question for question in student.unmarked if not question.by_hand]
    if submission is None or ungraded:
        message = f"Not yet graded. Run `variates grade {homework}`."
        return _without_marks(student, Status.NOT_GRADED, message)

    results = {(cell.notebook, cell.question): cell for cell in (outcome.cells if outcome else [])}
    for question, mark in student.marks.items():
        result, points = results.get((question.notebook, question.name)), marks.points[question]
        full = mark.score is not None and mark.score - mark.extra >= points
        # After a stock `nbgrader autograde --force`, the outcome may be from an earlier run.
        if result and (mark.by_hand or not points or full == (result.status == Status.PASSED)):
            mark.result = result
        mark.status = _status(question, mark, points)
    student.penalty = sum(row.late_submission_penalty or 0 for row in submission.notebooks)
    reasons = {}
    if any(row.flagged for row in submission.notebooks):
        flags = " ".join(student.flags) or "It is flagged in the gradebook."
        reasons[Status.FLAGGED] = f"{flags} Check it in formgrader, and clear the flag there."
    if waiting := [question.name for question in student.unmarked if marks.points[question]]:
        reasons[Status.UNMARKED] = f"Not yet marked in formgrader: {', '.join(waiting)}."
    if student.timing.undecided:
        reasons[Status.LATE_UNDECIDED] = (
            "Marked LATE by Canvas, for an unknown number of days."
            if student.timing.marked_late
            else f"The date of its extension in Moodle cannot be read. Enter it in {SETTINGS_FILE}."
        )
    student.status, student.message = next(iter(reasons), Status.GRADED), " ".join(reasons.values())
    return None


def _without_marks(student: StudentMarks, status: Status, message: str) -> None:
    student.status, student.message = status, message.removeprefix(f"{student.id}: ")
    student.marks = {question: Mark(None, status) for question in student.marks}


def _status(question: Question, mark: Mark, points: float) -> Status:
    if mark.score is None:
        return Status.UNMARKED
    if mark.by_hand:
        return Status.MARKED
    if question.by_hand:
        return Status.NO_ANSWER
    if mark.result:
        return mark.result.status
    if not points:
        # The gradebook cannot tell a pass from a failure where both earn nothing.
        return Status.NO_POINTS
    score = mark.score - mark.extra
    return Status.PASSED if score >= points else Status.PARTIAL if score else Status.FAILED


def _assign_to_students(
    marks: ClassMarks, membership: Membership, known: dict[str, Person]
) -> None:
    """Fill `marks.students`: one row for each student, and for each group of unknown members."""
    works = {work.id: work for work in marks.submissions}
    authors = [*membership.authors, *map(Author, membership.absent)]
    present = {name: works[name].person for name in membership.unknown}
    present |= {author.own: author.person for author in authors if author.own}
    nameless = [author.person for author in authors if not author.own]
    ids = iter(assign_ids(nameless, known | present, [sorted(known.keys() - present.keys())]))
    for author in authors:
        name, theirs = author.own or next(ids), [works[each] for each in author.submissions]
        if len({(work.total, work.status) for work in theirs}) == 1:
            marks.students.append(replace(theirs[0], id=name, person=author.person, title=""))
            if not theirs[0].title and theirs[0].id == name:
                theirs[0].person = author.person
            continue
        student = StudentMarks(
            name, author.person, marks=dict.fromkeys(marks.points, Mark(None, Status.MISSING))
        )
        if theirs:
            choices = " and ".join(work.id for work in theirs)
            _without_marks(student, Status.SEVERAL_SUBMISSIONS, f"Has a part in {choices}.")
        elif membership.doubt:
            message = "No submission is matched to them, but they may have a part in one."
            _without_marks(student, Status.UNMATCHED, message)
        else:
            _without_marks(student, Status.MISSING, "Handed in nothing.")
        marks.students.append(student)
    for name, cause in membership.unknown.items():
        work = works[name]
        work.title = work.person.label
        message = f"It seems to be a group's work, but {cause}. {advice(marks.homework)}"
        # Without ids, so that no LMS can give the mark to a student who has the group's number.
        row = replace(work, person=Person(), message=f"{work.message} {message}".strip())
        row.members_unknown = message
        row.status = row.status if row.total is None else Status.MEMBERS_UNKNOWN
        marks.students.append(row)
