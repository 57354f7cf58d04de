"""Finding a homework's column in an LMS's gradebook file. An unclear case is an error."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from statistics import mode

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook
from variates_teach.roster.names import words
from variates_teach.roster.reading import Roster, moodle_grade_heading
from variates_teach.roster.sheets import Sheet, number_in, tidy
from variates_teach.roster.vocabulary import KINDS, header_key
from variates_teach.support.errors import CourseError
from variates_teach.support.wording import points, short_list

NOT_ASSIGNMENTS = re.compile(
    r"(current|final|override)(score|points|grade)$|^(section|integrationid|rootaccount"
    r"|lastaccess|availability|childcourseid|endoflineindicator)$|^(weighted)?total"
    r"|subtotal|finalgrade"
)
# What each LMS adds to the name of an assignment.
SUFFIXES = {
    "canvas": r"[(（]\d+[)）]",
    "blackboard": r"\[[^\[\]]*:[^\[\]]*\] *(\|\d+)?|\|\d+",
    "brightspace": r"Points Grade( *<.*>)?",
}
MAXIMUM = re.compile(r"(?:Total Pts: *(?:up to )?|Max ?Points: *)(\d+(?:[.,]\d+)?)", re.IGNORECASE)
# Spellings of one word. A course may have both a "Homework 4" and an "Assignment 4".
SYNONYMS = ("hw|homework|home work", "ps|pset|problem set|problemset")


@dataclass(frozen=True)
class Column:
    index: int
    out_of: float | None
    added: bool = False


@dataclass(frozen=True)
class HomeworkName:
    """Recognises a homework's name in a column heading or a file name.

    `topic` has the words of the homework's title, such as "inversion".
    """

    name: str
    topic: Collection[str]

    @classmethod
    def of(cls, course: Course, homework: str) -> "HomeworkName":
        topic: set[str] = set()
        for path in course.source_notebooks(homework):
            texts = (c.source for c in load_notebook(path).cells if c.cell_type == "markdown")
            if title := re.search(r"^# +(.+)", next(texts, ""), re.MULTILINE):
                topic |= {word for word in words(title[1]) if not word.isdecimal()}
        return cls(homework, topic)

    def fits(self, title: str) -> bool:
        """Whether `title` names exactly this homework.

        For hw04, "HW 4" and "Homework 4: Inversion" fit, but "Homework 4: corrections" does not.
        """
        match = re.fullmatch(rf"{self._form()}\b(.*)", _spaced(title))
        return bool(match and all(word in self.topic for word in match[1].split()))

    def occurs_in(self, title: str) -> bool:
        return bool(re.search(rf"\b{self._form()}(?!\d)", _spaced(title)))

    def is_contradicted_by(self, title: str) -> bool:
        """Whether `title` names another homework of the series, and not this one."""
        other = re.search(rf"\b{self._form(any_number=True)}", _spaced(title))
        return bool(other) and not self.occurs_in(title)

    def _form(self, any_number: bool = False) -> str:
        numbered = re.fullmatch(r"(\D+?) ?0*(\d+)", _spaced(self.name))
        if not numbered:
            return re.escape(_spaced(self.name))
        series, number = numbered.groups()
        spellings = next((s for s in SYNONYMS if series in s.split("|")), re.escape(series))
        return rf"(?:{spellings}) ?0*" + (r"\d+" if any_number else number)


def heading(lms: str, title: str, out_of: float) -> str:
    """The heading under which `lms` expects the marks of the assignment `title`."""
    if _bare(lms, title) != title:
        return title
    suffixes = {"blackboard": f" [Total Pts: {points(out_of)}]", "brightspace": " Points Grade"}
    return title + suffixes.get(lms, "")


def find_column(
    lms: str, roster: Roster, homework: HomeworkName, wanted: str | None, out_of: float
) -> Column:
    """The column for our marks. It is added if the file has no assignments at all."""
    sheet = roster.sheet
    titles = _assignments(lms, roster)
    name = wanted or homework.name
    if lms == "moodle" and not wanted:
        headings = (moodle_grade_heading(sheet.header), "grade")
        found = [index for index, title in titles.items() if header_key(title) in headings]
    elif not titles and lms != "moodle":
        return _add_column(sheet, lms, heading(lms, name, out_of), out_of)
    else:
        found = _named(lms, titles, name)
    if not found and not wanted and lms != "moodle":
        found = [i for i, title in titles.items() if homework.occurs_in(_bare(lms, title))]
        if len(found) == 1 and not homework.fits(_bare(lms, titles[found[0]])):
            raise CourseError(
                f"{sheet.name} has no column that is surely {name}. If it is "
                f"{titles[found[0]]!r}, say so with --column."
            )
    if len(found) != 1:
        problem = "more than one column" if found else "no column"
        choices = short_list([repr(titles[i]) for i in found or titles], 20) or "none"
        raise CourseError(
            f"{sheet.name} has {problem} for {name}. Name one with --column: {choices}."
        )
    return Column(found[0], _maximum(lms, roster, found[0]))


def check_worksheet(sheet: Sheet, column: Column, homework: HomeworkName, same_ids: bool) -> None:
    """Refuse a Moodle worksheet that may belong to another assignment.

    All worksheets have the same columns, so only the participant ids and the file name identify
    one. `same_ids` means that its ids match this homework's download.
    """
    stem = Path(sheet.name).stem
    if homework.is_contradicted_by(stem):
        doubt = f"By its name, {sheet.name} is the worksheet of another assignment."
    elif same_ids or any(map(homework.fits, re.split(r"(?<! )-(?! )", stem))):
        return
    else:
        doubt = (
            f"Nothing shows that {sheet.name} is the worksheet of {homework.name}, because the "
            "work was collected without Moodle's participant ids."
        )
    title = tidy(sheet.header[column.index])
    raise CourseError(f"{doubt} If it is the right one, add --column {title!r}.")


def moodle_limit(roster: Roster, index: int) -> str:
    """A Moodle worksheet's maximum grade as text, or the items of its scale, one a line."""
    headers = [header_key(cell) for cell in roster.sheet.header]
    beside = next((i for i, h in enumerate(headers) if h in ("maximumgrade", "scale")), index + 1)
    rows = (roster.sheet.rows[line] for line in roster.people)
    cells = [row[beside].strip() for row in rows if beside < len(row)]
    usable = [cell for cell in cells if number_in(cell) is not None or "\n" in cell]
    return mode(usable) if usable else ""


def _spaced(title: str) -> str:
    return " ".join(words(title))


def _bare(lms: str, title: str) -> str:
    if lms not in SUFFIXES:
        return title
    return re.sub(rf" *(?:{SUFFIXES[lms]})$", "", title, flags=re.IGNORECASE)


def _assignments(lms: str, roster: Roster) -> dict[int, str]:
    """The headings of the columns into which `lms` imports marks."""
    sheet = roster.sheet
    possible = _points_possible(sheet)
    titles = {
        index: title
        for index, title in enumerate(map(tidy, sheet.header))
        if title
        and index not in roster.columns.values()
        and header_key(title) not in KINDS
        and not NOT_ASSIGNMENTS.search(header_key(_bare(lms, title)))
        # Columns that Canvas and Blackboard calculate.
        and not (possible and header_key(possible[index]) == "readonly")
        and "totalptsupto" not in header_key(title)
    }
    if lms != "brightspace":
        return titles
    numeric = {i: title for i, title in titles.items() if "pointsgrade" in header_key(title)}
    other_forms = re.compile("weightedgrade|schemesymbol|gradesymbol|textgrade")
    if not numeric and any(other_forms.search(header_key(title)) for title in titles.values()):
        raise CourseError(
            f"{sheet.name} has no Points Grade column. Export it from Brightspace again, with "
            '"Points grade" selected under Grade Values.'
        )
    return numeric


def _named(lms: str, titles: dict[int, str], name: str) -> list[int]:
    exact = [i for i, title in titles.items() if title.casefold() == tidy(name).casefold()]
    return exact or [i for i, title in titles.items() if words(_bare(lms, title)) == words(name)]


def _points_possible(sheet: Sheet) -> list[str] | None:
    return next(
        (row for row in sheet.rows.values() if header_key(row[0]) == "pointspossible"), None
    )


def _maximum(lms: str, roster: Roster, index: int) -> float | None:
    sheet = roster.sheet
    if lms == "canvas":
        row = _points_possible(sheet)
        return number_in(row[index]) if row else None
    if lms == "moodle":
        return number_in(moodle_limit(roster, index))
    stated = MAXIMUM.search(sheet.header[index])
    return number_in(stated[1]) if stated else None


def _add_column(sheet: Sheet, lms: str, title: str, out_of: float) -> Column:
    last = header_key(sheet.header[-1]) == "endoflineindicator"
    index = len(sheet.header) - last
    sheet.header.insert(index, title)
    for row in sheet.rows.values():
        row.insert(index, "")
    if lms == "canvas" and (possible := _points_possible(sheet)):
        possible[index] = points(out_of)
    return Column(index, out_of, added=True)
