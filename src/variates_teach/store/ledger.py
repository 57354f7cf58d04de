"""Who handed in what and when, for one homework: class/records/HOMEWORK/ledger.json."""

from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from variates_teach.course.folder import Course
from variates_teach.roster.groups import Group
from variates_teach.roster.people import Person
from variates_teach.store.json_files import Store


@dataclass
class Attempt:
    """One hand-in. Its files are kept in class/attempts/STUDENT/HOMEWORK/NUMBER/.

    `time` is in ISO form, and without an offset when it is the LMS's local time. Canvas gives
    `late` and `upload`, a number that grows with every file, and no time.
    """

    number: int
    digest: str
    time: str | None = None
    late: bool | None = None
    upload: int | None = None
    by_hand: bool = False

    def __post_init__(self) -> None:
        if self.when and not 1970 <= self.when.year < 3000:
            raise ValueError(f"{self.time} is no hand-in time")

    @property
    def when(self) -> datetime | None:
        return datetime.fromisoformat(self.time) if self.time else None


@dataclass
class Entry:
    """One student's or group's attempts at a homework.

    `attempts` are in hand-in order, and the last one counts. `placed` is the number of the attempt
    in class/submitted/. `prefix` is what the LMS put before the file's name. A feedback file needs
    the same prefix.

    `label` is the author's name in the download. If there is a `group`, its members get the mark.
    `by_member` means that the work came in one member's name.
    """

    person: Person
    attempts: list[Attempt] = field(default_factory=list)
    placed: int = 0
    prefix: str = ""
    label: str = ""
    group: Group | None = None
    by_member: bool = False


@dataclass
class Ledger:
    """One homework's entries, by student id, and the options that `collect` remembers.

    `roster` and `groups` come from the last `collect --roster`. `group_work` is True after
    `--groups` and False after `--no-groups`. `extensions` are those of Moodle's worksheets, as in
    `Roster`.
    """

    entries: dict[str, Entry] = field(default_factory=dict)
    roster: list[Person] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    group_work: bool | None = None
    extensions: dict[str, str] = field(default_factory=dict)

    def person(self, student: str) -> Person:
        entry = self.entries.get(student)
        if entry and entry.group and not entry.by_member:
            return entry.group.person
        return entry.person if entry else Person(ids={"folder": student})

    def group(self, student: str) -> Group | None:
        entry = self.entries.get(student)
        return entry.group if entry else None

    def in_group_name(self, student: str) -> bool:
        """Whether the id `student` stands for a group and not for a person."""
        return self.group(student) is not None and not self.entries[student].by_member

    def extensions_of(self, student: str) -> list[str]:
        """The ends of the extensions that Moodle lists for a student, or for a group's members."""
        group = self.group(student)
        ids = (
            person.ids.get("moodle")
            for person in (group.members if group else [self.person(student)])
        )
        return [self.extensions[each] for each in ids if each in self.extensions]

    def latest(self, student: str) -> Attempt | None:
        entry = self.entries.get(student)
        return entry.attempts[-1] if entry and entry.attempts else None


def _add_groups(stored: dict[str, Any]) -> None:
    stored |= {"groups": [], "group_work": None, "extensions": {}}
    for entry in stored["entries"].values():
        label = Person(**entry["person"]).label
        entry |= {"label": label, "group": None, "by_member": False}


LEDGERS = Store(Ledger, "Restore it from a backup, or delete it and collect again.", [_add_groups])


def load_ledger(course: Course, homework: str) -> Ledger:
    return LEDGERS.load(_path(course, homework)) or Ledger()


def save_ledger(course: Course, homework: str, ledger: Ledger) -> None:
    LEDGERS.save(_path(course, homework), ledger)


def _path(course: Course, homework: str) -> Path:
    return course.class_folder / "records" / homework / "ledger.json"
