"""Reading the groups from a roster's columns."""

import re
import unicodedata

from variates_teach.roster.groups import GROUP, Group
from variates_teach.roster.names import words
from variates_teach.roster.people import Person
from variates_teach.roster.sheets import Sheet, tidy
from variates_teach.roster.vocabulary import NOTHING, PERHAPS_NOTHING, header_key, label
from variates_teach.support.errors import CourseError
from variates_teach.support.wording import short_list

# Matches the header of a column of marks, such as "Group project (12)". It lists no groups.
MARKS = re.compile(r"\(\d+\)$|\|\d+$|\b(?:score|points|grade|pts|size)\b", re.IGNORECASE)


def read_groups(sheet: Sheet, people: dict[int, Person], column: str | None) -> list[Group]:
    """The groups in `column`, or else in every group column. `people` is keyed by line."""
    return [g for index in _group_columns(sheet, column) for g in _groups(sheet, people, index)]


def is_group_header(header: str) -> bool:
    spelt = " ".join(words(header))
    named = re.search(rf"(?:\b|\d){GROUP}(?:\b|\d|na|id|code)|gruppe\b|groep\b|\bpairs?\b", spelt)
    return bool(named) and not MARKS.search(header)


def _group_columns(sheet: Sheet, wanted: str | None) -> list[int]:
    headers = {index: tidy(cell) for index, cell in enumerate(sheet.header) if tidy(cell)}
    if wanted is not None:
        if found := [
            i for i, header in headers.items() if header_key(header) == header_key(wanted)
        ]:
            return found
        known = short_list([repr(header) for header in headers.values()], 20)
        raise CourseError(f"{sheet.name} has no column {wanted!r}. Its columns: {known}.")
    found = [index for index, header in headers.items() if is_group_header(header)]
    # Downloads use a group's name, so use a column of group ids only if there is no other.
    return [index for index in found if not header_key(headers[index]).endswith("id")] or found


def _groups(sheet: Sheet, people: dict[int, Person], index: int) -> list[Group]:
    groups: dict[str, Group] = {}
    for line, person in people.items():
        cell = re.sub(r"^(\d+)[.,]0$", r"\1", tidy(sheet.rows[line][index]))
        # A cell may list several groups, and a group's name may hold a comma.
        for name in dict.fromkeys([cell, *re.split(r" *[,;|] *", cell)]):
            if _is_group_name(name):
                key = _spelling(name)
                group = groups.setdefault(key, Group(name, tidy(sheet.header[index])))
                if person not in group.members:
                    group.members.append(person)
    return list(groups.values())


def _spelling(name: str) -> str:
    """A key that is equal for spellings of one group's name.

    team_01 and Team 1 get the same key. C++ and C# do not, and neither do 1-1 and 11.
    """
    pieces = re.findall(r"[^\W\d_]+|\d+|[^\w\s]", unicodedata.normalize("NFKC", name).casefold())
    return " ".join(piece.lstrip("0") for piece in pieces)


def _is_group_name(name: str) -> bool:
    nothing = NOTHING.fullmatch(name) or (name[1:] and PERHAPS_NOTHING.fullmatch(name))
    return (
        bool(name.strip("-–—?. ")) and not nothing and label(name) not in ("no group", "no groups")
    )
