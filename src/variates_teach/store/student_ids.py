"""Giving each person in a download a student id, and keeping it from one download to the next."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from variates_teach.course.folder import Course
from variates_teach.roster.people import PER_HOMEWORK, Person, match_people, safe_id
from variates_teach.store.ledger import Ledger, load_ledger


def known_students(course: Course, homework: str, ledger: Ledger) -> dict[str, Person]:
    """Everyone with an id so far, from any homework."""
    known = {
        folder.name: Person(ids={"folder": folder.name})
        for folder in sorted(course.class_folder.glob("submitted/*"))
    }
    for other in course.homeworks():
        if other != homework:
            for student, entry in load_ledger(course, other).entries.items():
                if entry.by_member or not entry.group:
                    known[student] = entry.person.without(PER_HOMEWORK)
    return known | {student: ledger.person(student) for student in ledger.entries}


def _login_only(person: Person) -> Person:
    return Person(ids={k: v for k, v in person.ids.items() if k in ("folder", "username")})


def assign_ids(
    people: Sequence[Person], known: dict[str, Person], pools: Sequence[Sequence[str]]
) -> list[str]:
    """A distinct student id for each of `people`.

    A person who is `known` keeps their id. `pools` lists the ids to search, in order. Anyone else
    gets a new id.
    """
    ids: dict[int, str] = {}
    for pool in pools:
        # Then match by login alone, since the roster's name may have been corrected.
        for seen in (replace, _login_only):
            waiting = [i for i in range(len(people)) if i not in ids]
            free = [student for student in pool if student not in ids.values()]
            found = match_people(
                [seen(people[i]) for i in waiting], [seen(known[name]) for name in free]
            )
            ids |= {waiting[i]: free[j] for i, j in found.items()}

    # Ids that differ only in case would share a folder on Windows and macOS.
    taken = {student.casefold() for student in known}
    wishes = {i: person.suggested_id() for i, person in enumerate(people) if i not in ids}
    wished = [wish.casefold() for wish in wishes.values()]
    # If two people want one id, prefer the one for whom `safe_id` did not have to change it.
    for i in sorted(wishes, key=lambda i: wishes[i] not in people[i].ids.values()):
        wish = wishes[i]
        contested = wish.casefold() in taken or wished.count(wish.casefold()) > 1
        if contested and "moodle" in people[i].ids:
            wish = safe_id(f"{wish}_{people[i].ids['moodle']}")
        options = (wish if n == 1 else f"{wish}_{n}" for n in count(1))
        ids[i] = next(option for option in options if option.casefold() not in taken)
        taken.add(ids[i].casefold())
    return [ids[i] for i in range(len(people))]
