"""What a test cell earned, and why, in words that quote no hidden test."""

import math
from dataclasses import dataclass

from variates_teach.execution.client import CellError, Execution
from variates_teach.grading.assignment.master import MasterCell
from variates_teach.grading.repair.layout import Step
from variates_teach.store.records import CellResult
from variates_teach.support.status import Status
from variates_teach.support.wording import points, short_list


@dataclass
class Verdict:
    result: CellResult
    score: float
    flag: str = ""


def judge_test(
    notebook: str, test: MasterCell, execution: Execution, answer_trouble: str
) -> Verdict:
    """A test's score and message. `answer_trouble` describes an error in its answer cell."""
    result = CellResult(notebook, test.grade_id, Status.FAILED)
    altered = sorted(name for name, vital in execution.changes.items() if vital)
    if altered:
        execution.stop, execution.cause = Status.TAMPERED, f"replaced {short_list(altered, 3)}"
    if execution.completed and not altered:
        return _scored(result, test.points or 0, execution.value)
    if execution.stop:
        result.status = result.diagnosis = execution.stop
        result.title = execution.stop.text
        subject = "This test" if execution.stop == Status.NOT_RUN else "In this test the code"
        result.message = f"{subject} {execution.cause}."
    elif execution.error is not None:
        _explain(result, test, execution.error, execution)
    if answer_trouble:
        result.message = f"{answer_trouble} {result.message}"
    return Verdict(result, 0)


def earned(test: MasterCell, execution: Execution) -> float:
    return judge_test("", test, execution, "").score


def failure_note(step: Step, execution: Execution) -> str:
    """A sentence about a cell, other than a test, that failed or was stopped. Otherwise ""."""
    if execution.stop:
        return f"{step.label} {execution.cause}."
    error = execution.error
    if error is None or (error.name == "NotImplementedError" and not error.text):
        return ""
    if error.name == "StdinNotImplementedError":
        return f"{step.label} asked for input, which nobody can type during grading."
    return f"{step.label} failed with {_named(error)[:300].rstrip('.')}."


def _scored(result: CellResult, worth: float, value: float | None) -> Verdict:
    """The verdict on a test that ran to its end. As in nbgrader, a final number is its score."""
    score = worth if value is None else 0 if math.isnan(value) else min(max(value, 0), worth)
    result.status = Status.PASSED if score == worth else Status.PARTIAL if score else Status.FAILED
    if score < worth:
        result.message = f"The test gave {points(score)} of {points(worth)} points."
    if value is None or value == score or not worth:
        return Verdict(result, score)
    flag = f"{result.question} ended in the value {value:g}, which is no score out of {worth:g}."
    return Verdict(result, score, f"{flag} It was given {points(score)}.")


def _explain(result: CellResult, test: MasterCell, error: CellError, execution: Execution) -> None:
    failure = execution.outputs.failure
    if error.name == "CheckFailed" and failure:
        result.diagnosis, result.title = failure["diagnosis"], failure["title"]
        result.message, result.plot = failure["message"], failure["plot"]
    elif error.name == "NotImplementedError":
        result.diagnosis, result.title = "not-answered", "The question was not answered"
        result.message = "The code still raises NotImplementedError."
    elif error.name == "AssertionError" and not error.frames:
        line = _visible_line(test, error.line)
        which = f"This check failed: {line}" if line else "A hidden check failed."
        result.message = f"{which}\n{error.text}".strip()
    else:
        where = f" ({error.frames[-1]})" if error.frames else ""
        result.diagnosis, result.title = "exception", "The code raised an exception"
        result.message = f"{_named(error)}{where}"


def _visible_line(test: MasterCell, number: int) -> str:
    lines = test.cell.source.split("\n")
    line = lines[number - 1] if 0 < number <= len(lines) else ""
    return str(line.strip()) if line in test.released.split("\n") else ""


def _named(error: CellError) -> str:
    return f"{error.name}: {error.text}" if error.text else error.name
