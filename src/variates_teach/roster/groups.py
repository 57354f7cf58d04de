"""Groups of students: recognising group names, and finding a group by name or by member."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from variates_teach.roster.names import words
from variates_teach.roster.people import PER_HOMEWORK, Person

# Words for "group", in lower case without accents. The SMALL_GROUP words also occur in people's
# names.
GROUP = (
    "(?:groupe?s?|teams?|gruppen?|grupp[oi]?|grupos?|grupa|groep(?:en)?|equipos?|equipes?"
    "|ryhma|skupina|группа|小组)"
)
SMALL_GROUP = "(?:pairs?|duo|trio|pareja|binome|grp|table|lab|project)"
NAMED_AS_GROUP = re.compile(
    rf"\b{GROUP}\b|^(?:team|group|gruppe)\w*$|(?:team|group)[a-z]?$|{GROUP} ?\d"
    rf"|{SMALL_GROUP} ?\d+$|^pair ?[a-z]$"
)
HOMEWORK = re.compile(r"(?:hw|homework|assignment|ps) ?0*(\d+)")


@dataclass
class Group:
    """A group of students. `column` is the header of the roster column that lists it."""

    name: str
    column: str = ""
    members: list[Person] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.name}: {' & '.join(map(_shown, self.members))}"

    @property
    def person(self) -> Person:
        """The group as one student of the gradebook. It has no ids, so it matches no real one."""
        return Person(f"{self.name.replace(',', ' ')},")


def looks_like_group(name: str) -> bool:
    return bool(NAMED_AS_GROUP.search(" ".join(words(name))))


def is_numbered_group(name: str) -> bool:
    return looks_like_group(name) and name[-1].isdecimal()


def for_homework(groups: Sequence[Group], homework: str) -> list[Group]:
    """The groups that apply to `homework`.

    If a column names the homework, as "Team hw4" does, only its groups apply. Otherwise those of
    the columns that name no homework apply.
    """
    wanted = HOMEWORK.findall(" ".join(words(homework)))
    own, general = [], []
    for group in groups:
        header = " ".join(words(group.column))
        numbers = HOMEWORK.findall(header)
        if {*numbers} & {*wanted} or f" {' '.join(words(homework))} " in f" {header} ":
            own.append(group)
        elif not numbers:
            general.append(group)
    return own or general


class GroupIndex:
    """Finds groups by a member, or by a name as a download spells it."""

    def __init__(self, groups: Iterable[Group]) -> None:
        self.groups = list(groups)
        self._by_spelling: dict[tuple[int, str], list[Group]] = {}
        self._by_member: dict[str, list[Group]] = {}
        for group in self.groups:
            for member in group.members:
                self._by_member.setdefault(repr(member.without(PER_HOMEWORK)), []).append(group)
            for spelling in enumerate(_spellings(group.name)):
                self._by_spelling.setdefault(spelling, []).append(group)

    def of(self, student: Person) -> list[Group]:
        """The groups of `student`, who must be from the same roster as the groups."""
        return self._by_member.get(repr(student.without(PER_HOMEWORK)), [])

    def named(self, name: str) -> list[Group]:
        """The groups with the closest spelling. Those that have the same members count as one."""
        found = (self._by_spelling.get(spelling) for spelling in enumerate(_spellings(name)))
        return distinct(next(filter(None, found), []))


def distinct(groups: Iterable[Group]) -> list[Group]:
    return list({repr(group.members): group for group in groups}.values())


def _spellings(name: str) -> list[str]:
    """Three forms of a name, from exact to loose. In the loosest, "team_01" equals "1"."""
    squashed = re.sub(r"(?<!\d)0+(?=\d)", "", "".join(words(name))) or name
    bare = re.sub(rf"^(?:{GROUP}|{SMALL_GROUP}|g(?=\d))(?=.)", "", squashed)
    return [name.casefold(), squashed, bare]


def _shown(person: Person) -> str:
    return person.full_name or str(person)
