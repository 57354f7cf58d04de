"""Writing the marks to a file. A mark that is absent or not final is left out, and reported."""

from dataclasses import dataclass, field
from pathlib import Path

from variates_teach.course.folder import Course
from variates_teach.export import lms_formats
from variates_teach.export.columns import HomeworkName, check_worksheet, find_column
from variates_teach.export.lms_gradebook import fill
from variates_teach.export.tables import as_workbook, question_table, student_table
from variates_teach.export.upload_warnings import ALLOW_UPDATING, above_maximum
from variates_teach.roster.people import match_people
from variates_teach.roster.reading import Roster, read_roster
from variates_teach.roster.sheets import Sheet, tidy
from variates_teach.store.export_receipts import check_output, write_output
from variates_teach.store.ledger import load_ledger
from variates_teach.store.marks import ClassMarks, StudentMarks, read_marks
from variates_teach.support.errors import CourseError
from variates_teach.support.status import ABSENT, Status
from variates_teach.support.wording import points, short_list

TABLES = ("csv", "questions")
SPREADSHEETS = (".xlsx", ".xlsm", ".xlsb", ".xltx", ".xls", ".ods", ".numbers")


@dataclass(frozen=True)
class Options:
    gradebook: Path | None = None
    column: str | None = None
    out_of: float | None = None
    provisional: bool = False
    zero_missing: bool = False
    encoding: str | None = None
    force: bool = False


@dataclass
class Export:
    """The result of an export.

    `written` counts the students who have a mark in the file. `changed` describes the earlier marks
    that change. It is None without --gradebook.
    """

    marks: ClassMarks
    written: int = 0
    column: str = ""
    changed: list[str] | None = None
    warnings: list[str] = field(default_factory=list)


def export(course: Course, homework: str, kind: str, output: Path, options: Options) -> Export:
    check_output(course, output, [options.gradebook] if options.gradebook else [], options.force)
    roster = read_roster(options.gradebook, options.encoding) if options.gradebook else None
    _check_suffix(kind, output, roster)
    if roster:
        lms_formats.check_kind(kind, roster)
    marks = read_marks(course, homework, options.encoding, roster)
    if kind not in TABLES:
        _refuse_unknown_groups(marks)
    result = Export(marks, warnings=list(marks.warnings))
    if kind in TABLES:
        sheet = student_table(marks) if kind == "csv" else question_table(marks)
        result.written = sum(student.total is not None for student in marks.students)
    elif roster:
        sheet = _filled_lms_sheet(course, kind, roster, options, result)
    else:
        sheet = _new_lms_sheet(course, kind, options, result)
    content = as_workbook(sheet) if output.suffix.lower() == ".xlsx" else sheet.to_bytes()
    write_output(course, output, content)
    return result


def _check_suffix(kind: str, output: Path, roster: Roster | None) -> None:
    suffix = output.suffix.lower()
    # Blackboard's own download is tab-separated text that is named .xls.
    tabbed = kind == "blackboard" and roster and roster.sheet.delimiter == "\t"
    if suffix not in SPREADSHEETS or (suffix == ".xls" and tabbed):
        return
    if kind not in TABLES:
        raise CourseError(
            f"The file to upload to {kind.title()} is CSV, and not {suffix}. "
            f"Use --output {output.with_suffix('.csv')}."
        )
    if suffix != ".xlsx":
        raise CourseError(f"export cannot write {suffix}. End --output with .csv or .xlsx.")


def _refuse_unknown_groups(marks: ClassMarks) -> None:
    """Raise an error if every submission is from a group whose members are unknown.

    Any later error would name the wrong cause.
    """
    working = [student for student in marks.students if student.status not in ABSENT]
    if all(student.members_unknown for student in working):
        names = short_list([student.id for student in working])
        raise CourseError(f"No mark can go to a student. {names}: {working[0].members_unknown}")


def _mark(student: StudentMarks, marks: ClassMarks, options: Options) -> str:
    if student.total is None or (student.provisional and not options.provisional):
        return ""
    scale = options.out_of / marks.max_score if options.out_of and marks.max_score else 1
    return points(student.total * scale)


def _has_participant_ids(course: Course, homework: str) -> bool:
    """Whether the students' Moodle ids came with this homework, and not from the class's roster."""
    ledger = load_ledger(course, homework)
    downloaded = any("_assignsubmission_" in entry.prefix for entry in ledger.entries.values())
    return downloaded or any("moodle" in person.ids for person in ledger.roster)


def _new_lms_sheet(course: Course, lms: str, options: Options, result: Export) -> Sheet:
    marks = result.marks
    rows, unknown, zeros = [], [], []
    given: dict[str, float] = {}
    for student in marks.students:
        zero = options.zero_missing and student.status == Status.MISSING
        mark = "0" if zero else _mark(student, marks, options)
        if row := lms_formats.new_row(lms, student.person, mark):
            rows.append(row)
            given |= {student.id: float(mark)} if mark else {}
            zeros += [student.id] * zero
        elif not student.members_unknown:
            unknown.append(student.id)
    advice = f"Download the gradebook file from {lms.title()}, and add --gradebook FILE."
    if not rows:
        raise CourseError(
            f"The download gave no {lms_formats.NEEDS[lms]} for any student. {advice}"
        )
    if unknown:
        result.warnings.append(
            f"Left out, for want of a {lms_formats.NEEDS[lms]}: {', '.join(unknown)}. {advice}"
        )
    if zeros:
        result.warnings.append(
            f"No submission, so given 0: {', '.join(zeros)}. This replaces any mark that they "
            f"have in {lms.title()}. With --gradebook FILE, only empty cells get 0."
        )
    if zeros and marks.off_roster:
        result.warnings.append(
            f"Matched to nobody on the roster: {short_list(marks.off_roster, 30)}. Before you "
            "upload, check that it is not the work of a student who was given 0, or of their group."
        )
    if lms == "moodle":
        result.warnings.append(
            f"Moodle skips students who were graded before, unless you {ALLOW_UPDATING}."
        )
    if lms == "moodle" and any(s.person.ids.keys() == {"moodle"} for s in marks.students):
        result.warnings.append(
            "The numbers in the download are taken for participants'. If the work was handed in "
            f"by groups, they are not: do not upload this file. {advice}"
        )
    if lms == "moodle" and not _has_participant_ids(course, marks.homework):
        result.warnings.append(
            "The participant ids come from the class's roster. Moodle skips every row if that is "
            f"another assignment's worksheet. {advice}"
        )
    out_of = options.out_of or marks.max_score
    result.written = len(given)
    result.warnings += above_maximum(lms, given, out_of)
    return lms_formats.new_import(lms, options.column or marks.homework, out_of, rows)


def _filled_lms_sheet(
    course: Course, lms: str, roster: Roster, options: Options, result: Export
) -> Sheet:
    marks, sheet = result.marks, roster.sheet
    if sheet.unknown:
        # Writing that cell as empty could clear a mark in the LMS.
        raise CourseError(f"{sheet.name}: {sheet.unknown[0]}. Correct that cell.")
    result.warnings += sheet.warnings
    out_of = options.out_of or marks.max_score
    name = HomeworkName.of(course, marks.homework)
    column = find_column(lms, roster, name, options.column, out_of)
    result.column = tidy(sheet.header[column.index])
    if column.added:
        result.warnings.append(f"{sheet.name} has no assignments, so {result.column!r} is new.")
    if column.out_of and abs(column.out_of - out_of) > 1e-6:
        theirs = points(column.out_of)
        result.warnings.append(
            f"{result.column!r} is out of {theirs}, but these marks are out of {points(out_of)}. "
            f"To scale them, add --out-of {theirs}."
        )

    owners, strays = _owners(lms, roster, options, result)
    if lms == "moodle" and not options.column:
        numbered = any("moodle" in student.person.ids for student in owners.values())
        same_ids = numbered and _has_participant_ids(course, marks.homework)
        check_worksheet(sheet, column, name, same_ids)
    listed = {repr(person) for person in roster.students()}
    absent = [
        n for n, person in roster.people.items() if n not in owners and repr(person) in listed
    ]
    # Give no zeros while any work is unmatched: it may belong to one of these students.
    zeros = absent if options.zero_missing and not (strays or marks.doubt) else []
    if absent and not zeros:
        names = short_list([str(roster.people[line]) for line in absent], 30)
        reason = " Nobody gets 0 while work is unmatched: it may be theirs." * options.zero_missing
        what = "Matched to no submission" if marks.doubt else "No submission"
        result.warnings.append(f"{what}, so left as they were: {names}.{reason}")
    given = {n: mark for n, student in owners.items() if (mark := _mark(student, marks, options))}
    filling = fill(lms, roster, column, given, zeros)
    result.written, result.changed = filling.written, filling.changed
    result.warnings += filling.warnings
    return sheet


def _owners(
    lms: str, roster: Roster, options: Options, result: Export
) -> tuple[dict[int, StudentMarks], list[StudentMarks]]:
    """Match the students who handed in work to the rows of the LMS's file.

    Returns the matched students by line number, and a list of the unmatched ones.
    """
    marks, listed = result.marks, roster.students()
    found = match_people([student.person for student in marks.students], listed)
    working = {i: s for i, s in enumerate(marks.students) if s.status not in ABSENT}
    by_row = {repr(listed[found[i]]): student for i, student in working.items() if i in found}
    strays = [student for i, student in working.items() if i not in found]
    advice = lms_formats.why_unmatched(lms, roster, [s.person for s in strays]) if strays else ""
    if not by_row:
        doubt = f"Is it the file of this {'assignment' if lms == 'moodle' else 'course'}?"
        raise CourseError(
            f"No student of {marks.homework} is found in {roster.sheet.name}. {advice or doubt}"
        )
    if strays:
        names = ", ".join(f"{s.id} ({_mark(s, marks, options) or s.status})" for s in strays)
        result.warnings.append(
            f"Not matched to one row of {roster.sheet.name}, so enter by hand: {names}. "
            f"{advice}".rstrip()
        )
    return {n: by_row[repr(p)] for n, p in roster.people.items() if repr(p) in by_row}, strays
