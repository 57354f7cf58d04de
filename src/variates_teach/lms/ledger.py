"""Who handed in what and when, for one homework: class/records/HOMEWORK/ledger.json."""

from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from variates_teach.course import Course
from variates_teach.lms.people import Person
from variates_teach.store import Store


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
    """`attempts` are in the order of handing in, so the last one counts.

    `placed` is the number of the attempt that is in class/submitted/. `prefix` is what the LMS
    put before the name of its file, and must find again on a file of feedback.
    """

    person: Person
    attempts: list[Attempt] = field(default_factory=list)
    placed: int = 0
    prefix: str = ""


@dataclass
class Ledger:
    """`roster` is the one that `collect --roster` was last given."""

    entries: dict[str, Entry] = field(default_factory=dict)
    roster: list[Person] = field(default_factory=list)

    def person(self, student: str) -> Person:
        entry = self.entries.get(student)
        return entry.person if entry else Person(ids={"folder": student})

    def latest(self, student: str) -> Attempt | None:
        entry = self.entries.get(student)
        return entry.attempts[-1] if entry and entry.attempts else None


LEDGERS = Store(Ledger, "Restore it from a backup, or delete it and collect again.")


def load_ledger(course: Course, homework: str) -> Ledger:
    return LEDGERS.load(_path(course, homework)) or Ledger()


def save_ledger(course: Course, homework: str, ledger: Ledger) -> None:
    LEDGERS.save(_path(course, homework), ledger)


def _path(course: Course, homework: str) -> Path:
    return course.class_folder / "records" / homework / "ledger.json"
