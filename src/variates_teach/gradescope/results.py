"""Marks in the form of Gradescope's results.json."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from variates_teach.grading.assignment.master import Master, Role
from variates_teach.grading.assignment.statements import statements
from variates_teach.grading.verdicts.marking import Marked
from variates_teach.store.records import CellResult
from variates_teach.support.status import Status

# Messages quote students' text, which must not be read as HTML.
SETTINGS = {
    "output_format": "text",
    "test_output_format": "text",
    "test_name_format": "text",
    "stdout_visibility": "hidden",
}


def refusal(message: str) -> dict[str, Any]:
    return {**SETTINGS, "score": 0, "output": f"{message} Please hand in again.", "tests": []}


def report(
    masters: Sequence[Master],
    shown: Mapping[str, Marked],
    complete: Mapping[str, Marked],
    notes: Sequence[str],
) -> dict[str, Any]:
    """The content of results.json for a graded submission.

    `shown` comes from the run without hidden tests, and `complete` from the run with them.
    """
    tests: list[dict[str, Any]] = []
    for master in masters:
        prefix = f"{master.name}: " if len(masters) > 1 else ""
        tests += _tests(master, shown[master.name], complete[master.name], prefix)
    lines = [*notes, *(note for marked in shown.values() for note in marked.notes)]
    lines.append("Hidden checks appear when marks are published. A person marks written answers.")
    return {**SETTINGS, "output": "\n".join(lines), "tests": tests}


def staff_notes(complete: Mapping[str, Marked]) -> list[str]:
    """The flags and warnings to print for the instructor.

    They are not reported as a `hidden` test. Some versions of Gradescope's specification say that
    such a test hides the student's total.
    """
    notes = (line for marked in complete.values() for line in (*marked.flags, marked.warning))
    return list(dict.fromkeys(filter(None, notes)))


def _tests(
    master: Master, shown: Marked, complete: Marked, prefix: str
) -> Iterator[dict[str, Any]]:
    first, second = ({cell.question: cell for cell in run.cells} for run in (shown, complete))
    for part in master.with_role(Role.TEST):
        name = part.grade_id
        if not part.has_hidden_tests:
            yield _test(prefix + name, first[name], shown.scores[name], part.points, "visible")
            continue
        if statements(part.released):
            yield _test(f"{prefix}{name} (visible part)", first[name], 0, 0, "visible")
        score = complete.scores[name]
        yield _test(prefix + name, second[name], score, part.points, "after_published")


def _test(
    name: str, result: CellResult, score: float | None, most: float | None, visibility: str
) -> dict[str, Any]:
    return {
        "name": name,
        "score": score or 0,
        "max_score": most or 0,
        "status": "passed" if result.status is Status.PASSED else "failed",
        "output": "\n".join(filter(None, [result.title, result.message])),
        "visibility": visibility,
    }
