"""Records of why each submission got its marks. nbgrader's gradebook cannot store this.

Marks live in the gradebook alone. `collect` writes an `Intake` and `grade` an `Outcome` for
each student, as JSON in class/records/HOMEWORK/; `feedback` and `export` read both.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from variates_teach.course.folder import Course
from variates_teach.store.json_files import Store
from variates_teach.support.status import Status


@dataclass
class Intake:
    """The result of collecting one submission.

    `status` is "collected", or the reason that there is no notebook to grade.
    """

    student: str
    status: Status
    file: str = ""
    message: str = ""
    notes: list[str] = field(default_factory=list)


@dataclass
class CellResult:
    """The result of one test cell.

    `status` is "passed", "partial", "failed", or the limit or crash that stopped it. `diagnosis` is
    a check's short name for the mistake, `title` says it in words, and `plot` is the data of the
    check's figure. Any of this text may come from a student's code.
    """

    notebook: str
    question: str
    status: Status
    message: str = ""
    diagnosis: str = ""
    title: str = ""
    plot: dict[str, Any] | None = None


@dataclass
class Outcome:
    """The result of grading one submission.

    `status` is "graded", or the reason that there are no marks. `notes` describe repairs and
    errors. `flags` are the reasons that a person must check it. `fingerprint` is a digest of
    everything that the marks depend on, and `work` a digest of the submitted files.
    """

    student: str
    status: Status
    message: str = ""
    fingerprint: str = ""
    notes: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    cells: list[CellResult] = field(default_factory=list)
    work: str = ""


@dataclass
class CheckedSolution:
    """The digest of the homework's version whose solution last earned full marks."""

    version: str


SOLUTIONS = Store(CheckedSolution, "Delete it and grade again.")
INTAKES = Store(Intake, "Delete it and collect again.")
OUTCOMES = Store(Outcome, "Delete it and grade again.")


def save(course: Course, homework: str, record: Intake | Outcome) -> None:
    path = _folder(course, homework, type(record)) / f"{record.student}.json"
    if isinstance(record, Intake):
        INTAKES.save(path, record)
    else:
        OUTCOMES.save(path, record)


def load_intake(course: Course, homework: str, student: str) -> Intake | None:
    return INTAKES.load(_folder(course, homework, Intake) / f"{student}.json")


def load_outcome(course: Course, homework: str, student: str) -> Outcome | None:
    return OUTCOMES.load(_folder(course, homework, Outcome) / f"{student}.json")


def forget_outcome(course: Course, homework: str, student: str) -> None:
    (_folder(course, homework, Outcome) / f"{student}.json").unlink(missing_ok=True)


def students(course: Course, homework: str) -> list[str]:
    """Everyone who handed something in, whether or not it could be graded."""
    collected = {path.stem for path in _folder(course, homework, Intake).glob("*.json")}
    placed = {path.parent.name for path in course.class_folder.glob(f"submitted/*/{homework}")}
    return sorted(collected | placed)


def checked_solution(course: Course, homework: str) -> str | None:
    record = SOLUTIONS.load(_solution_file(course, homework))
    return record.version if record else None


def save_checked_solution(course: Course, homework: str, version: str) -> None:
    SOLUTIONS.save(_solution_file(course, homework), CheckedSolution(version))


def _solution_file(course: Course, homework: str) -> Path:
    return course.class_folder / "records" / homework / "solution.json"


def _folder(course: Course, homework: str, kind: type) -> Path:
    return course.class_folder / "records" / homework / kind.__name__.lower()
