"""Entering marks in an LMS's own gradebook file, and leaving the rest of it as it is."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from variates_teach.export.columns import Column
from variates_teach.export.upload_warnings import upload_warnings
from variates_teach.roster.reading import Roster, moodle_date_columns
from variates_teach.roster.sheets import Sheet, escape_formula, number_in, tidy
from variates_teach.roster.vocabulary import header_key

EMPTY = ("", "-")
EXCUSED = ("ex", "exempt", "excused")
NO_MARK = re.compile(r"-?|n/a|needs grading|in progress", re.IGNORECASE)
FORMULA = re.compile(r'\s*(=(?!"\d*"$)|[-+@].*[(|!])')
# A stricter pattern for staff comments, which students see and which may start with a dash.
FORMULA_IN_COMMENT = re.compile(r"\s*[-+=@][\w.]+[(|]")


@dataclass
class Filling:
    """The result of `fill`.

    `changed` describes each earlier mark that is replaced by a different one.
    """

    written: int = 0
    changed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def fill(
    lms: str, roster: Roster, column: Column, marks: Mapping[int, str], zeros: list[int]
) -> Filling:
    """Enter `marks`, which are keyed by line number, in the roster's sheet.

    The lines in `zeros` get 0 if their cell is empty.
    """
    sheet, result = roster.sheet, Filling()
    earlier = {line: tidy(row[column.index]) for line, row in sheet.rows.items()}
    excused = [line for line in (*marks, *zeros) if earlier[line].casefold() in EXCUSED]
    taken = [line for line in zeros if earlier[line] not in EMPTY and line not in excused]
    dates = moodle_date_columns(sheet.header) if lms == "moodle" else None
    empty = [line for line in zeros if earlier[line] in EMPTY]
    uncollected = [n for n in empty if dates and tidy(sheet.rows[n][dates[0]]) not in EMPTY]
    zeroed = [line for line in empty if line not in uncollected]
    for lines, text in (
        (zeroed, "No submission, so given 0"),
        (taken, f"No submission, but not given 0, because {sheet.name} has an entry"),
        (uncollected, f"Not given 0, because {sheet.name} shows work that was not collected"),
        (excused, f"Excused in {sheet.name}, and left so"),
    ):
        names = [
            f"{roster.people[line]} has {earlier[line]}" if line in taken else roster.people[line]
            for line in lines
        ]
        if names:
            result.warnings.append(f"{text}: {', '.join(dict.fromkeys(map(str, names)))}.")

    entered = {line: mark for line, mark in marks.items() if line not in excused}
    entered |= dict.fromkeys(zeroed, "0")
    numbers = {line: float(mark) for line, mark in entered.items()}
    result.warnings += upload_warnings(lms, roster, column, numbers)
    decimal = _decimal_separator(lms, sheet)
    for line, mark in entered.items():
        sheet.rows[line][column.index] = mark.replace(".", decimal)
        if _differs(earlier[line], numbers[line]):
            result.changed.append(f"{roster.people[line]}: {earlier[line]} becomes {mark}")
    result.written = len({repr(roster.people[line]) for line in entered})
    _escape_formulas(roster)
    return result


def _differs(earlier: str, mark: float) -> bool:
    number = number_in(earlier)
    if number is None:
        return not NO_MARK.fullmatch(earlier)
    # An LMS exports two decimals.
    return abs(number - mark) > 0.005 + 1e-9


def _decimal_separator(lms: str, sheet: Sheet) -> str:
    # An English Moodle reads 8,5 as 8, even if Excel saved the worksheet with decimal commas.
    if lms == "moodle" and "lastmodifiedgrade" in map(header_key, sheet.header):
        return "."
    cells = [tidy(cell) for row in sheet.rows.values() for cell in row]
    separators = {m[1] for cell in cells if (m := re.fullmatch(r"\d+([.,])(?:\d\d?|\d{5})", cell))}
    return "," if separators == {","} or (sheet.delimiter == ";" and not separators) else "."


def _escape_formulas(roster: Roster) -> None:
    """Escape the cells that a spreadsheet could run as formulas.

    Numbers and ordinary staff comments stay unchanged.
    """
    sheet = roster.sheet
    names = {roster.columns[kind] for kind in ("name", "first", "last") if kind in roster.columns}
    for index, title in enumerate(sheet.header):
        formula = FORMULA_IN_COMMENT if "feedback" in title.casefold() else FORMULA
        for row in (sheet.header, *sheet.rows.values()):
            if index in names or formula.match(row[index]):
                row[index] = escape_formula(row[index])
