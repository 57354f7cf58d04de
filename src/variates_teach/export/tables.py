"""The marks as plain tables: a row for each student, or for each student and question."""

from variates_teach.roster.sheets import Sheet, escape_formula, new_sheet
from variates_teach.roster.workbooks import workbook_bytes
from variates_teach.store.marks import ClassMarks
from variates_teach.support.wording import points, printable

STUDENT_HEADER = (
    "student,assignment,score,max_score,status,name,raw_score,late_penalty,days_late,"
    "unmarked_points,note"
)
QUESTION_HEADER = "student,assignment,question,score,max_score,status"
NUMERIC = ("score", "max_score", "raw_score", "late_penalty", "days_late", "unmarked_points")


def student_table(marks: ClassMarks) -> Sheet:
    rows = []
    for student in marks.students:
        timing = student.timing
        unmarked = sum(marks.points[question] for question in student.unmarked)
        details = (student.earned, student.penalty, timing.days_late, unmarked)
        raw, penalty, days, waiting = (
            "" if student.total is None else points(number) for number in details
        )
        rows.append(
            [
                text_cell(student.id),
                text_cell(marks.homework),
                _number(student.total),
                points(marks.max_score),
                text_cell(student.status),
                text_cell(student.name),
                raw,
                penalty,
                days if timing.due and (timing.handed_in or timing.days_late) else "",
                waiting,
                text_cell(student.message or "Marked LATE by Canvas." * timing.marked_late),
            ]
        )
    return new_sheet(STUDENT_HEADER.split(","), rows)


def question_table(marks: ClassMarks) -> Sheet:
    several = len({question.notebook for question in marks.points}) > 1
    repeated = several and len({question.name for question in marks.points}) < len(marks.points)
    rows = (
        [
            text_cell(student.id),
            text_cell(marks.homework),
            text_cell(f"{question.notebook}/{question.name}" if repeated else question.name),
            _number(mark.score),
            points(marks.points[question]),
            text_cell(mark.status),
        ]
        for student in marks.students
        for question, mark in student.marks.items()
    )
    return new_sheet(QUESTION_HEADER.split(","), rows)


def as_workbook(table: Sheet) -> bytes:
    """The table as an .xlsx file. Cells are typed as text, so CSV's apostrophes are removed."""
    rows = (
        [cell[1:] if escape_formula(cell[1:]) == cell else cell for cell in row]
        for row in (table.header, *table.rows.values())
    )
    return workbook_bytes(rows, [i for i, title in enumerate(table.header) if title in NUMERIC])


def text_cell(text: str) -> str:
    return escape_formula(printable(" ".join(text.split())))


def _number(score: float | None) -> str:
    return "" if score is None else points(score)
