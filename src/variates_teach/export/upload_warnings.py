"""Warnings about marks that an LMS would silently skip or change on import."""

import re
from collections.abc import Iterator, Mapping

from variates_teach.export.columns import Column, moodle_limit
from variates_teach.roster.names import words
from variates_teach.roster.reading import Roster, moodle_date_columns
from variates_teach.roster.sheets import Sheet, number_in, tidy
from variates_teach.roster.vocabulary import header_key
from variates_teach.support.wording import points, short_list

ALLOW_UPDATING = (
    'tick "Allow updating records that have been modified more recently in Moodle than in the '
    'spreadsheet" when you upload'
)
NO = words(
    "no non nein nee nej nei ei não nie ne nem nu ez hayır tidak không нет ні не όχι لا לא "
    "いいえ 否 아니오 아니요"
)
# Moodle reads its own dates back with PHP's strtotime, which knows only English.
ENGLISH_DATE = re.compile(
    r"(?:[\d\s,.:/-]|\b(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|january|february|march|april"
    r"|may|june|july|august|september|october|november|december|[ap]m)\b)*",
    re.IGNORECASE,
)


def above_maximum(lms: str, marks: Mapping[str, float], out_of: float) -> Iterator[str]:
    """Warn of marks above the maximum, if `lms` alters them. `marks` is keyed by name."""
    above = [f"{who} ({points(mark)})" for who, mark in marks.items() if mark > out_of + 1e-9]
    limit = f"above the maximum of {points(out_of)}"
    if above and lms == "moodle":
        yield (
            f"Moodle skips a mark {limit}, so it will not import: {short_list(above, 30)}. "
            "Lower these marks, or raise the maximum in Moodle."
        )
    elif above and lms == "brightspace":
        yield (
            f"Brightspace lowers a mark {limit} to that maximum, unless the grade item has "
            f'"Can Exceed": {short_list(above, 30)}.'
        )


def upload_warnings(
    lms: str, roster: Roster, column: Column, marks: Mapping[int, float]
) -> Iterator[str]:
    """All the warnings for uploading `marks`, which are keyed by line number.

    Call this before the marks are entered in the sheet.
    """
    sheet = roster.sheet

    def who(lines: list[int]) -> str:
        return short_list([f"{roster.people[line]} ({points(marks[line])})" for line in lines], 30)

    if column.out_of is not None:
        named = {str(roster.people[line]): mark for line, mark in marks.items()}
        yield from above_maximum(lms, named, column.out_of)
    yield from _file_form(lms, sheet)
    if lms == "canvas":
        if closed := [line for line in marks if tidy(sheet.rows[line][column.index]) == "N/A"]:
            yield (
                "Canvas skips the mark of a student whose cell was N/A. The assignment is not "
                f"assigned to them, or is anonymous and not yet posted: {who(closed)}."
            )
    elif lms == "blackboard":
        shown = re.search(r"Total Pts: *[\d.,]+ +([^\]]+)\]", tidy(sheet.header[column.index]))
        if shown and shown[1].casefold() != "score":
            yield (
                f"Blackboard shows this column as {shown[1]}, and the marks in the file are "
                "points. Check the preview before you confirm the upload."
            )
    elif lms == "moodle":
        for lines, cause in _moodle_skips(roster, column, marks):
            if lines:
                yield f"{cause} This concerns {who(lines)}."


def _file_form(lms: str, sheet: Sheet) -> Iterator[str]:
    utf8 = sheet.encoding.replace("-", "").replace("_", "").lower().startswith("utf8")
    form = f"Like {sheet.name}, the file is {sheet.encoding}, separated by {sheet.delimiter!r}"
    if lms == "canvas" and not (utf8 and sheet.delimiter in ",;"):
        yield f"{form}. Canvas imports CSV UTF-8: use the file as Canvas gave it."
    elif lms == "moodle" and not (utf8 and sheet.delimiter == ","):
        yield f"{form}. Choose that encoding and separator on Moodle's upload form."


def _moodle_skips(
    roster: Roster, column: Column, marks: Mapping[int, float]
) -> Iterator[tuple[list[int], str]]:
    sheet = roster.sheet
    headers = [header_key(cell) for cell in sheet.header]
    scale = moodle_limit(roster, column.index).splitlines()
    if len(scale) > 1 or "scale" in headers:
        items = set(map(number_in, scale))
        yield (
            [line for line, mark in marks.items() if mark not in items],
            f"The assignment is graded on a scale ({short_list([tidy(item) for item in scale])}), "
            "and Moodle skips a mark that is not on it. Set the assignment's grade type to Point, "
            "and download the worksheet again.",
        )

    dates = moodle_date_columns(sheet.header)
    # In any language, "Grade can be changed" is the column before the first date.
    changeable = min(dates) - 1 if dates else 0
    if "gradecanbechanged" in headers:
        changeable = headers.index("gradecanbechanged")
    if changeable > column.index + 1 or "gradecanbechanged" in headers:
        answers = {line: header_key(sheet.rows[line][changeable]) for line in roster.people}
        locked = (
            "Moodle skips a grade that cannot be changed: it is locked or overridden in the "
            "gradebook, or held by the marking workflow."
        )
        yield [line for line in marks if answers[line] in NO], locked
        if len({*answers.values()}) == 2 and {*answers.values()}.isdisjoint(NO):
            title = tidy(sheet.header[changeable])
            yield list(marks), f"{locked} Check the rows that say no under {title!r}."

    if dates:
        yield (
            [n for n in marks if not ENGLISH_DATE.fullmatch(tidy(sheet.rows[n][dates[1]]))],
            "Moodle reads only English dates in a worksheet, and so skips students who were "
            f"graded before, unless you {ALLOW_UPDATING}.",
        )
