"""The students in a roster, which may be an LMS's own gradebook file."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from statistics import mode

from variates_teach.course.folder import Course
from variates_teach.roster.group_columns import is_group_header, read_groups
from variates_teach.roster.groups import Group
from variates_teach.roster.names import words
from variates_teach.roster.people import Person
from variates_teach.roster.sheets import Sheet, read_sheet, tidy
from variates_teach.roster.times import YEAR, written_time
from variates_teach.roster.vocabulary import KINDS, NAMES, header_key, student_rows
from variates_teach.support.errors import CourseError

WANTED = "a column such as id, username, email or name"
PARTICIPANT = re.compile(r"(\D+?) ?(\d+)")
DATED_STATUS = re.compile(rf" - [^:：]+[:：] ?(.*\b{YEAR}(?!\d).*?)(?: - .*)?$")
MOODLE_DATES = re.compile(r"(.+?) ?[(（](.+)[)）]")


@dataclass
class Roster:
    """A class list that was read from a file.

    `people` and `handed_in` are keyed by line number. `columns` maps each kind of id or name to its
    column index. `extensions` has the end of each extension in Moodle, as text, by participant id.
    """

    sheet: Sheet
    lms: str | None
    columns: dict[str, int]
    people: dict[int, Person] = field(default_factory=dict)
    handed_in: dict[int, datetime] = field(default_factory=dict)
    extensions: dict[str, str] = field(default_factory=dict)
    unread_times: list[str] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)

    def students(self) -> list[Person]:
        """Each student once, without the test account that Canvas adds to every course."""
        distinct = {repr(person): person for person in self.people.values()}
        return [person for person in distinct.values() if person.name != "Student, Test"]


def course_roster(course: Course, encoding: str | None) -> Roster | None:
    paths = roster_files(course)
    if not paths:
        return None
    roster = read_roster(paths[0], encoding)
    for unread in paths[1:]:
        roster.sheet.warnings.append(f"class/{paths[0].name} was read, and not {unread.name}.")
    return roster


def roster_files(course: Course) -> list[Path]:
    """The files class/roster.* that exist. The first is the one to read.

    Unsupported formats are listed too, so that the user gets an error that names them.
    """
    paths = (course.class_folder / f"roster.{kind}" for kind in ("csv", "xlsx", "xls", "ods"))
    return [path for path in paths if path.exists()]


def read_roster(path: Path, encoding: str | None = None, group_column: str | None = None) -> Roster:
    sheet = read_sheet(path, _rate_header, WANTED, encoding)
    roster = _recognise(sheet)
    dates = moodle_date_columns(sheet.header) if roster.lms == "moodle" else None
    # Canvas and Moodle have ids of a known form, which tell a student's row from any other.
    rows = student_rows(sheet, roster.columns, summed=roster.lms not in ("canvas", "moodle"))
    for line, row in rows.items():
        if person := _person(roster, line, row):
            roster.people[line] = person
            if dates and (moment := written_time(tidy(row[dates[0]]))):
                roster.handed_in[line] = moment
            elif dates and words(row[dates[0]]):
                roster.unread_times.append(row[dates[0]])
    if not roster.people:
        raise CourseError(f"{sheet.name} has a header, but no students under it.")
    _refuse_shared_ids(roster)
    if dates:
        roster.extensions = _moodle_extensions(roster, rows, min(dates))
    students = {repr(person) for person in roster.students()}
    people = {line: person for line, person in roster.people.items() if repr(person) in students}
    roster.groups = read_groups(sheet, people, group_column)
    return roster


def _moodle_extensions(roster: Roster, rows: dict[int, list[str]], end: int) -> dict[str, str]:
    """From the status, as in "Extension granted until: DATE", or from a due date of one's own.

    Only the columns before `end` count, because students write some of the later ones.
    """
    found = {}
    keys = [header_key(cell) for cell in roster.sheet.header]
    due = keys.index("duedate") if "duedate" in keys else None
    usual = None if due is None else mode(row[due] for row in rows.values())
    for line, person in roster.people.items():
        row = rows[line]
        texts = [match[1] for cell in row[:end] if (match := DATED_STATUS.search(tidy(cell)))]
        if due is not None and row[due] != usual and re.search(YEAR, row[due]):
            texts.append(tidy(row[due]))
        if texts and "moodle" in person.ids:
            found[person.ids["moodle"]] = texts[0]
    return found


def moodle_date_columns(header: list[str]) -> tuple[int, int] | None:
    """Where "Last modified (submission)" and "Last modified (grade)" are, in any language."""
    seen: dict[str, int] = {}
    for index, cell in enumerate(header):
        if match := MOODLE_DATES.fullmatch(tidy(cell).casefold()):
            if match[1] in seen and not match[2].isdecimal():
                earlier = seen[match[1]]
                swapped = _bracketed(header[earlier]) in map(header_key, header)
                return (index, earlier) if swapped else (earlier, index)
            seen[match[1]] = index
    return None


def moodle_grade_heading(header: list[str]) -> str:
    """The heading of Moodle's grade column, taken from "Last modified (grade)".

    This works in most languages.
    """
    dates = moodle_date_columns(header)
    return _bracketed(header[dates[1]]) if dates else "grade"


def _bracketed(heading: str) -> str:
    return header_key(re.split("[(（]", heading)[-1])


def _rate_header(cells: list[str]) -> int:
    kinds = {KINDS.get(header_key(cell)) for cell in cells} - {None}
    rating = len(kinds) + bool(moodle_date_columns(cells))
    # Of two rows that rate alike, such as a title and the header, the wider is the header.
    return rating and 1000 * rating + min(999, sum(map(bool, cells)))


def _recognise(sheet: Sheet) -> Roster:
    headers = [header_key(cell) for cell in sheet.header]
    columns: dict[str, int] = {}
    for header, kind in KINDS.items():
        if header in headers and kind not in columns:
            columns[kind] = _only_column(sheet, headers, header)
    identifier = columns.pop("moodle", None)
    lms = None
    if "id" in headers and (
        {"sisuserid", "sisloginid"} & {*headers}
        or (headers[:2] == ["student", "id"] and "section" in headers)
    ):
        lms, columns["canvas"] = "canvas", columns.pop("id")
    elif (participants := _participant_column(sheet, identifier)) is not None:
        columns = {kind: index for kind, index in columns.items() if index != participants}
        lms, columns["moodle"] = "moodle", participants
    elif "canvas" in columns and "userid" in headers:
        # In Canvas's group roster, user_id is the SIS id.
        columns["number"] = headers.index("userid")
        columns = {kind: i for kind, i in columns.items() if (kind, headers[i]) != ("id", "userid")}
    elif {"endoflineindicator", "orgdefinedid"} & {*headers}:
        lms = "brightspace"
    elif identifier is not None:
        columns.setdefault("id", identifier)
    if not columns:
        raise CourseError(f"{sheet.name} has no header row with {WANTED}.")
    # A lone "student" column, as in our own exports, holds ids.
    if "student" in headers and lms is None and columns.keys() <= {"name"}:
        named = columns.pop("name")
        columns["folder"] = headers.index("student")
        if named != columns["folder"]:
            columns["name"] = named
    if columns.keys() <= {*NAMES} and (other := _other_id_column(sheet)) is not None:
        columns["number"] = other
    return Roster(sheet, lms, columns)


def _other_id_column(sheet: Sheet) -> int | None:
    """The index of a university's own id column, such as "Campus ID" or "PUID", or None.

    Its value must differ on every row.
    """
    for index, heading in enumerate(map(tidy, sheet.header)):
        if re.search(r"ID$|(?i:[ _](id|no|nr|number)\.?$)", heading) and not is_group_header(
            heading
        ):
            cells = [cell for row in sheet.rows.values() if (cell := tidy(row[index]))]
            if len({*cells}) == len(cells) > 1:
                return index
    return None


def _only_column(sheet: Sheet, headers: list[str], header: str) -> int:
    first, *others = (index for index, name in enumerate(headers) if name == header)
    for other in others:
        if any(tidy(row[first]) != tidy(row[other]) for row in sheet.rows.values()):
            raise CourseError(f"{sheet.name} has two different columns {sheet.header[first]!r}.")
    return first


def _participant_column(sheet: Sheet, identifier: int | None) -> int | None:
    """The index of Moodle's column of "Participant 123", or None.

    The word is translated, so the column is recognised by its form: a word and a number.
    """
    if identifier is None:
        if moodle_date_columns(sheet.header) is None:
            return None
        identifier = next(index for index, cell in enumerate(sheet.header) if tidy(cell))
    cells = [tidy(row[identifier]) for row in sheet.rows.values()]
    # One letter before a number, as in s123456, is a student number.
    shaped = [m for cell in cells if (m := PARTICIPANT.fullmatch(cell)) and len(m[1]) > 1]
    return identifier if 2 * len(shaped) >= len(cells) else None


def _person(roster: Roster, line: int, row: list[str]) -> Person | None:
    values = {kind: row[index] for kind, index in roster.columns.items()}
    name, first, *surnames = (values.pop(kind, "") for kind in NAMES)
    last = " ".join(filter(None, surnames))
    if first and not last:
        # In German class lists, the column "Name" holds the surname.
        last = "" if set(words(first)) <= set(words(name)) else name
    if (first and last) or not name:
        name = ", ".join(filter(None, (last, first)))
    ids = {kind: value.lstrip("#") for kind, value in values.items() if words(value)}
    for value in ids.values():
        if re.fullmatch(r"\d([.,]\d+)?E\+\d+", value, re.IGNORECASE):
            cause = f"a spreadsheet has rounded an id to {value}. Use the file as it was given."
            raise roster.sheet.refusal(line, cause)
    ids = {kind: re.sub(r"^(\d+)[.,]0$", r"\1", value) for kind, value in ids.items()}
    if roster.lms == "moodle":
        participant = PARTICIPANT.fullmatch(ids.get("moodle", ""))
        return Person(name, ids | {"moodle": participant[2]}) if participant else None
    # Canvas's rows for posting policy and points possible have no ids.
    return Person(name, ids) if ids or (name and roster.lms != "canvas") else None


def _refuse_shared_ids(roster: Roster) -> None:
    lines: dict[tuple[str, str], int] = {}
    for line, person in roster.people.items():
        for kind, value in person.ids.items():
            earlier = lines.setdefault((kind, value.casefold()), line)
            if kind != "email" and roster.people[earlier] != person:
                cause = f"{value!r} is also the id of a different student on line {earlier}."
                raise roster.sheet.refusal(line, cause)
