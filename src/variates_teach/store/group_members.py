"""Deciding which students get each submission's mark, from the ledger and the rosters."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from variates_teach.roster.authorship import Attribution, attribute
from variates_teach.roster.groups import Group, GroupIndex, for_homework
from variates_teach.roster.names import same_name
from variates_teach.roster.people import PER_HOMEWORK, Person, for_this_homework, match_people
from variates_teach.roster.reading import Roster
from variates_teach.store.ledger import Entry, Ledger
from variates_teach.support.wording import short_list


@dataclass
class RosterData:
    """The students and the groups of one roster. A `general` one serves every homework."""

    name: str = ""
    students: list[Person] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    general: bool = False


@dataclass
class Author:
    """A student who has work, with the ids of their submissions.

    `own` is the submission in their own name, and `shared` are their groups'. If there are several,
    `chosen` is the one that counts, or None if that is undecided.
    """

    person: Person
    own: str | None = None
    shared: list[str] = field(default_factory=list)
    chosen: str | None = None

    @property
    def submissions(self) -> list[str]:
        return [self.chosen] if self.chosen else [*filter(None, [self.own]), *self.shared]


@dataclass
class Membership:
    """Who wrote each submission of one homework. Submissions are named by their ids.

    `unknown` says why a group's members are not known. `absent` are the roster's students with no
    work. `doubt` means that some of the work may be theirs after all.
    """

    authors: list[Author] = field(default_factory=list)
    unknown: dict[str, str] = field(default_factory=dict)
    off_roster: list[str] = field(default_factory=list)
    absent: list[Person] = field(default_factory=list)
    doubt: bool = False
    warnings: list[str] = field(default_factory=list)


def listings(
    ledger: Ledger, homework: str, course_roster: Roster | None, gradebook: Roster | None = None
) -> list[RosterData]:
    """The rosters to use. The first is the class list, and may be empty.

    A second one, from the LMS's `gradebook` file, can supply more groups.
    """
    found = []
    if ledger.roster:
        found.append(RosterData("The homework's roster", ledger.roster, ledger.groups))
    elif course_roster:
        # Drop the participant ids: a worksheet in class/ may be from another assignment.
        groups = [
            Group(group.name, group.column, [p.without(PER_HOMEWORK) for p in group.members])
            for group in for_homework(course_roster.groups, homework)
        ]
        name = f"class/{course_roster.sheet.name}"
        found.append(RosterData(name, course_roster.students(), groups, general=True))
    else:
        found.append(RosterData())
    if gradebook:
        groups = for_homework(gradebook.groups, homework)
        found.append(RosterData(gradebook.sheet.name, gradebook.students(), groups))
    return found


def settle_groups(
    ledger: Ledger, people: dict[str, Person], rosters: list[RosterData], homework: str
) -> Membership:
    """Find the authors of the submissions in `people`, and store new groups in `ledger`.

    A group's stored members are never changed here, because the roster may now list the groups of
    the next homework.
    """
    result = Membership()
    doubts: dict[str, Attribution] = {}
    for roster in [roster for roster in rosters if roster.students] or rosters:
        waiting = [name for name in people if not ledger.in_group_name(name)]
        found = attribute(
            [people[name] for name in waiting],
            [_label(ledger, name, people[name]) for name in waiting],
            roster.students,
            roster.groups,
            ledger.group_work,
        )
        for name, attribution in zip(waiting, found, strict=True):
            if attribution.group and not ledger.group(name):
                entry = ledger.entries.setdefault(name, Entry(people[name], label=name))
                entry.group, entry.by_member = attribution.group, bool(attribution.student)
            earlier = doubts.get(name, Attribution())
            if not earlier.student and (
                attribution.student or roster.groups or not earlier.unknown
            ):
                doubts[name] = attribution
        result.warnings += _changed_groups(ledger, roster)
    doubts = {name: doubt for name, doubt in doubts.items() if not ledger.group(name)}
    result.unknown = {name: doubt.unknown for name, doubt in doubts.items() if doubt.unknown}

    alone = [n for n in people if not ledger.in_group_name(n) and n not in result.unknown]
    result.authors = [Author(people[name], name) for name in alone]
    groups = {name: group for name in people if (group := ledger.group(name))}
    _add_members(result.authors, groups)
    students = rosters[0].students
    if rosters[0].general and (result.unknown or any(map(ledger.in_group_name, groups))):
        students = [student.without(PER_HOMEWORK) for student in students]
    _compare(result, students)
    _settle_overlaps(result, ledger, homework)
    if groups:
        result.warnings += _ungrouped(result.absent, rosters[0])
    _warn_of_uncertain_matches(result, ledger, people, doubts)
    return result


def _settle_overlaps(result: Membership, ledger: Ledger, homework: str) -> None:
    """Choose the submission that counts for each student who has several, or warn.

    One given with --student counts. If all are identical, the student's own counts.
    """
    for author in result.authors:
        if len(names := author.submissions) < 2:
            continue
        latest = {name: attempt for name in names if (attempt := ledger.latest(name))}
        named = [name for name, attempt in latest.items() if attempt.by_hand]
        copies = len(latest) == len(names) and len({a.digest for a in latest.values()}) == 1
        if author.own and (author.own in named or (copies and not named)):
            author.chosen = author.own
        elif len(named) == 1:
            author.chosen = named[0]
        start = f"{author.person} has a part in several submissions: {', '.join(names)}."
        if not author.chosen:
            result.warnings.append(
                f"{start} If their marks differ, neither counts. To choose, correct the roster, or "
                f"run `variates collect {homework} FILE --student ID` with the one that counts."
            )
        elif named:
            result.warnings.append(f"{start} {author.chosen} counts, as --student named it.")


def advice(homework: str) -> str:
    """What to do about a group whose members are not known."""
    return (
        f"Run `variates collect {homework}` again with --roster FILE, where FILE has a column "
        "Group: Moodle's grading worksheet, Canvas's group roster, or your own list. "
        "If it is one student's work, add --no-groups instead."
    )


def _label(ledger: Ledger, name: str, person: Person) -> str:
    entry = ledger.entries.get(name)
    return entry.label if entry else person.label


def _add_members(authors: list[Author], groups: dict[str, Group]) -> None:
    members: dict[str, Author] = {}
    for submission, group in groups.items():
        for person in group.members:
            members.setdefault(repr(person), Author(person)).shared.append(submission)
    found = match_people(
        [member.person for member in members.values()], [a.person for a in authors]
    )
    for i, member in enumerate(members.values()):
        if i in found:
            author = authors[found[i]]
            author.person = member.person.updated(author.person)
            author.shared = [name for name in member.shared if name != author.own]
        else:
            authors.append(member)


def _compare(result: Membership, roster: Sequence[Person]) -> None:
    people = [author.person for author in result.authors]
    roster = for_this_homework(roster, people)
    found = match_people(people, roster)
    for i, author in enumerate(result.authors):
        if i in found:
            author.person = roster[found[i]].updated(author.person)
        elif roster and author.own:
            result.off_roster.append(author.own)
    present = set(found.values())
    result.absent = [person for j, person in enumerate(roster) if j not in present]


def _warn_of_uncertain_matches(
    result: Membership, ledger: Ledger, people: dict[str, Person], doubts: dict[str, Attribution]
) -> None:
    by_groups = any(map(ledger.group, people))
    strays = len(result.off_roster)
    result.doubt = bool(result.unknown) or 2 * strays > len(people) or (by_groups and strays > 0)
    for name, doubt in doubts.items():
        squashed = Person(squashed=people[name].squashed)
        if doubt.clash and not doubt.student:
            result.doubt = True
            result.warnings.append(
                f"{name} has the id of {doubt.clash} but another name, so the two are not matched."
            )
        elif (
            ledger.group_work is None
            and doubt.student
            and doubt.student.name
            and squashed.squashed
            and not same_name(squashed, doubt.student)
        ):
            # On Canvas the group "Quill and Voss" comes with the id of Quill or of Voss.
            result.doubt = True
            result.warnings.append(
                f"{squashed.squashed!r} was matched to {doubt.student} by id, though the names "
                "differ. If it is a group, collect with a roster that has a group column. If it "
                "is not, collect with --no-groups."
            )


def _ungrouped(absent: Sequence[Person], roster: RosterData) -> list[str]:
    index = GroupIndex(roster.groups)
    names = [str(person) for person in absent if not index.of(person)]
    if not names:
        return []
    return [
        f"In no group on the roster, and with no work of their own: {short_list(names, 30)}. "
        "If one of them worked with a group, correct the roster, and collect with --roster FILE."
    ]


def _changed_groups(ledger: Ledger, roster: RosterData) -> list[str]:
    index = GroupIndex(roster.groups)
    changed = set()
    for entry in ledger.entries.values():
        if (old := entry.group) and (now := index.named(old.name)):
            sizes = (
                {len(old.members), len(g.members), len(match_people(old.members, g.members))}
                for g in now
            )
            if all(len(size) > 1 for size in sizes):
                changed.add(old.name)
    if not changed:
        return []
    return [
        f"{roster.name} has other members for {short_list(sorted(changed))} than this homework "
        "had when it was collected. The earlier members get the marks. To change that, collect "
        "again with --roster FILE."
    ]
