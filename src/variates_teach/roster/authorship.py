"""Deciding whose work each submission is: a student's, a group's, or unknown."""

from collections.abc import Sequence
from dataclasses import dataclass

from variates_teach.roster.groups import Group, GroupIndex, distinct, looks_like_group
from variates_teach.roster.names import same_name, words
from variates_teach.roster.people import HANDLES, Person, clashes, for_this_homework, match_people


@dataclass
class Attribution:
    """The author of one submission.

    `student` is the roster's row for the person in whose name the work came. `unknown` says why the
    members are not known, if the work seems to be a group's. `clash` is a student who has the
    submission's id but another name.
    """

    student: Person | None = None
    group: Group | None = None
    unknown: str = ""
    clash: Person | None = None


def attribute(
    people: Sequence[Person],
    labels: Sequence[str],
    roster: Sequence[Person],
    groups: Sequence[Group],
    group_work: bool | None,
) -> list[Attribution]:
    """Match each of the submitters `people` to a student or a group on the roster.

    `labels` are their names in the download. `group_work` is True for --groups, False for
    --no-groups, and otherwise None.
    """
    listed = for_this_homework(roster, people)
    paired = match_people(people, listed)
    results = [Attribution(listed[paired[i]] if i in paired else None) for i in range(len(people))]
    for i, j in clashes(people, roster, paired).items():
        results[i].clash = roster[j]
    if group_work is False:
        return results

    index = GroupIndex(groups)
    named = [_groups_named(label, index) for label in labels]
    personal = [_names(label, r.student) for label, r in zip(labels, results, strict=True)]
    # The folder "2" may be a student's or a group's. The rest of the download decides.
    kinds = {(bool(found), own) for found, own in zip(named, personal, strict=True)}
    rather_group = group_work or ((True, False) in kinds and (False, True) not in kinds)
    for person, label, result, found, own in zip(
        people, labels, results, named, personal, strict=True
    ):
        if found and (not own or rather_group):
            result.student = None
            _choose(result, found, person)
        elif kinds == {(True, True)} and any(len(group.members) > 1 for group in found):
            result.student = None
            result.unknown = "a student has that name or id too; if it is the group's, add --groups"
        elif result.student and (own or not looks_like_group(label)):
            _add_own_group(result, result.student, label, index, bool(group_work))
        elif group_work or looks_like_group(label):
            result.student, result.unknown = None, _not_listed(groups)
    _mark_likely_groups(people, results, groups, roster)
    return results


def _groups_named(label: str, index: GroupIndex) -> list[Group]:
    """The groups that `label` names. Brightspace may add the uploader's name, after " - "."""
    pieces = label.split(" - ")
    options = (label, " - ".join(pieces[:-1]), " - ".join(pieces[1:]))
    return next(filter(None, (index.named(name) for name in options if name)), [])


def _names(label: str, student: Person | None) -> bool:
    """Whether `label` itself is the student's name or id. A match by LMS id is not enough."""
    if student is None:
        return False
    handles = (student.ids[kind] for kind in HANDLES if kind in student.ids)
    spelt = {"".join(words(handle.partition("@")[0])).lstrip("0") for handle in handles}
    if "".join(words(label.partition("@")[0])).lstrip("0") in spelt:
        return True
    return " - " not in label and same_name(Person(squashed=label), student)


def _choose(result: Attribution, found: list[Group], person: Person) -> None:
    # The id in the name of a group's file on Canvas is that of one of its members.
    uploader = person.ids.get("canvas")
    fitting = [
        group
        for group in found
        if not uploader or {uploader, None} & {member.ids.get("canvas") for member in group.members}
    ]
    result.clash = None
    if len(fitting) == 1:
        result.group = fitting[0]
    elif fitting:
        result.unknown = _several(fitting)
    else:
        result.unknown = (
            f"Canvas's user {uploader} handed it in, and is not in that group on the roster"
        )


def _add_own_group(
    result: Attribution, student: Person, label: str, index: GroupIndex, shared: bool
) -> None:
    """Assign work in a student's own name to their group, if there is a reason to.

    The reason is --groups (`shared`), or a label that starts with the group's name.
    """
    # Older versions of Moodle name a group's work "GROUP-MEMBER".
    own = distinct(g for g in index.of(student) if shared or label.startswith(f"{g.name}-"))
    if len(own) == 1:
        result.group = own[0]
    elif own:
        result.unknown = _several(own)
    elif shared and not index.groups:
        result.unknown = _not_listed(index.groups)


def _mark_likely_groups(
    people: Sequence[Person],
    results: Sequence[Attribution],
    groups: Sequence[Group],
    roster: Sequence[Person],
) -> None:
    """Mark unmatched submissions that are probably a group's.

    A group can have any name. On Moodle, its number could then be mistaken for a participant id.
    """
    moodle = [r for person, r in zip(people, results, strict=True) if "moodle" in person.ids]
    # An assignment on Moodle takes work either from groups or from students.
    by_groups = any((r.group or r.unknown) and not r.student for r in moodle)
    by_nobody = any(student.name for student in roster) and not any(r.student for r in moodle)
    for person, result in zip(people, results, strict=True):
        if result.student or result.group or result.unknown:
            continue
        shared = person.ids.keys() & result.clash.ids.keys() if result.clash else set()
        on_moodle = "moodle" in person.ids and person.name
        if shared & {"canvas", "moodle"} or (on_moodle and (by_groups or by_nobody)):
            namesake = any(same_name(person, student) for student in roster)
            result.unknown = "" if namesake else _not_listed(groups)


def _not_listed(groups: Sequence[Group]) -> str:
    return "the roster has no group of that name" if groups else "no roster has a group column"


def _several(groups: Sequence[Group]) -> str:
    options = " and ".join(f"{group.name!r} under {group.column!r}" for group in groups[:3])
    advice = "; name one column with --group-column" * (len({g.column for g in groups}) > 1)
    return f"it fits the roster's groups {options}{advice}"
