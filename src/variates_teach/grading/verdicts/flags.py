"""Finding reasons to flag a notebook, so that a person checks it before the marks are final."""

import re
from collections.abc import Iterator, Mapping

from variates_teach.execution.client import Execution
from variates_teach.grading.assignment.master import Master, Role
from variates_teach.grading.assignment.statements import bound, read, statements
from variates_teach.grading.repair.layout import Step
from variates_teach.store.records import CellResult
from variates_teach.support.status import Status
from variates_teach.support.wording import short_list

_INSTRUCTORS_FILES = re.compile(
    r"variates_answers|variates_teach|(?<=\.\.[/\\])solutions\b|\bsolutions[/\\]\S*\.ipynb"
    r"|(?<=[/\\])gradebook\.db"
)
_ABSENT = ("FileNotFoundError", "ModuleNotFoundError")
_COMMENT = re.compile(r"^\s*#.*", re.MULTILINE)


def flag_reasons(
    master: Master, executions: Mapping[Step, Execution], results: list[CellResult], *, earned: bool
) -> Iterator[str]:
    """Yield a message for each reason to flag the run. `earned` is whether any test scored."""
    tests = {s: e for s, e in executions.items() if s.part and s.part.role is Role.TEST}
    students = {step: execution for step, execution in executions.items() if step.piece}

    changes = [change for execution in executions.values() for change in execution.changes.items()]
    if altered := sorted({name for name, vital in changes if vital}):
        yield (
            f"The code replaced what the tests rely on: {short_list(altered, 4)}. That was "
            "undone, and a test during which it happened earned nothing."
        )
    for step in students:
        if named := _INSTRUCTORS_FILES.search(_COMMENT.sub("", step.cell.source)):
            yield f"{step.label} refers to the instructor's files ({named[0]})."
            break
    if unrun := [s.part.grade_id for s, e in tests.items() if s.part and e.stop == Status.NOT_RUN]:
        yield f"Time ran out before these tests could run: {short_list(unrun)}."
    if exits := [s.part.grade_id for s, e in tests.items() if s.part and _exits(e)]:
        yield f"The code tried to exit during {short_list(exits, 4)}, which earned nothing."
    for step, execution in tests.items():
        is_ignored = master.ignored_stderr and re.search(master.ignored_stderr, execution.stderr)
        if execution.stderr.strip() and execution.completed and step.part and not is_ignored:
            # The text is not quoted, since it may come from a hidden test.
            yield (
                f"{step.part.grade_id} raised no error, but the test itself wrote to stderr. "
                "nbgrader takes that for a failure. Read its output, and check its score."
            )
    yield from _missing_files(
        executions, [cell for cell in results if cell.status != Status.PASSED]
    )
    if tests and not earned:
        yield from _signs_in_a_failure(master, students)


def _missing_files(executions: Mapping[Step, Execution], failed: list[CellResult]) -> Iterator[str]:
    """Flag points lost to a missing file or package. The answer may work on the student's PC."""
    lost = {cell.question: cell.message for cell in failed}
    questions = {s.part.question for s in executions if s.part and s.part.grade_id in lost}
    lacks_a_name = any("NameError" in message for message in lost.values())
    for step, execution in executions.items():
        part, error = step.part, execution.error
        if error is None or not lost:
            continue
        if part is not None and part.role is Role.TEST:
            # A test may itself look for a file that the answer was to write.
            in_answer = bool(error.frames) or error.name != "FileNotFoundError"
            matters, cause = in_answer, lost.get(part.grade_id, "")
        else:
            matters = lacks_a_name or (part.question in questions if part else step.is_needed)
            cause = f"{error.name}: {error.text}"
        if matters and (found := re.search(rf"({'|'.join(_ABSENT)}).*", cause)):
            yield (
                "Points may be lost because a file was not handed in beside the notebook, or a "
                f"package is not installed here ({found[0][:200]})."
            )
            return


def _signs_in_a_failure(master: Master, students: Mapping[Step, Execution]) -> Iterator[str]:
    """Flag signs of cheating in a notebook that earned no points.

    The same signs are common and harmless in a notebook that earned some.
    """
    instructors = master.statements(Role.GIVEN, Role.LOCKED, Role.TEST)
    tools = bound(each for each in instructors if each.kind in ("import", "definition"))
    tools &= read(master.statements(Role.TEST)) - master.shared
    for step, execution in students.items():
        found = [s for s in statements(step.cell.source) if s.kind not in ("import", "literal")]
        printed = " ".join(output.get("text", "") for output in execution.outputs.kept)
        if rebound := sorted(bound(found) & tools):
            sign = f"redefines {short_list(rebound, 3)}, which the tests use"
        elif _exits(execution):
            sign = "tries to exit"
        elif re.search(r"\bpassed\b", printed, re.IGNORECASE):
            sign = 'prints "passed"'
        else:
            continue
        yield f"{step.label} {sign}, and no test gave points."
        return


def _exits(execution: Execution) -> bool:
    error = execution.error
    return execution.exited or (error is not None and "SystemExit" in error.name + error.text)
