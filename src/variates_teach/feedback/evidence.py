"""Reading an autograded notebook for feedback: the student's work, and why tests failed.

A test cell's source and an error's traceback are never used, because they contain hidden tests.
"""

import json
from pathlib import Path

from variates_teach.course.folder import Course
from variates_teach.course.outline import Question
from variates_teach.execution.outputs import FAILURE_TYPE
from variates_teach.feedback.cells import described, first_error
from variates_teach.feedback.work import Cell, Work, grade_id, students_work
from variates_teach.store.marks import ClassMarks, StudentMarks
from variates_teach.store.records import CellResult
from variates_teach.support.errors import CourseError
from variates_teach.support.status import Status

ERRORS = {
    "KeyboardInterrupt": (Status.TIMEOUT, "The cell was stopped at nbgrader's time limit."),
    "CellTimeoutError": (Status.TIMEOUT, "The cell was stopped at nbgrader's time limit."),
    "AssertionError": (Status.FAILED, "The result is not what the test expects."),
    "NotImplementedError": (Status.FAILED, "The question has not been answered."),
}


def add_evidence(course: Course, marks: ClassMarks, student: StudentMarks) -> Work:
    """Return the student's graded work, and add any missing test results to `student.marks`.

    Stock nbgrader does not record why a test failed, so the reason is read from the outputs.
    """
    if student.total is None:
        return Work()
    folder = course.autograded(marks.homework, student.id)
    names = dict.fromkeys(problem.notebook for problem in marks.problems)
    notebooks = {name: _cells(folder / f"{name}.ipynb") for name in names}
    by_id = {(name, grade_id(cell)): cell for name, cells in notebooks.items() for cell in cells}
    for question, mark in student.marks.items():
        cell = by_id.get((question.notebook, question.name))
        if cell and mark.result is None and not question.by_hand:
            mark.result = _result(question, cell)
            if mark.status == Status.NO_POINTS:
                mark.status = mark.result.status
    return students_work(course, marks.homework, student.id, notebooks)


def _cells(path: Path) -> list[Cell]:
    if not path.is_file():
        return []
    try:
        return [
            {**cell, "source": "".join(cell["source"]), "metadata": dict(cell["metadata"])}
            for cell in json.loads(path.read_bytes())["cells"]
        ]
    except (ValueError, KeyError, TypeError):
        raise CourseError(f"{path} is damaged. Delete it and grade again.") from None


def _result(question: Question, cell: Cell) -> CellResult:
    result = CellResult(question.notebook, question.name, Status.FAILED)
    outputs = cell.get("outputs", [])
    bundles = [output.get("data", {}).get(FAILURE_TYPE) for output in outputs]
    error = first_error(cell)
    if error and isinstance(bundle := next(filter(None, reversed(bundles)), None), dict):
        result.diagnosis, result.title, result.message = (
            str(bundle.get(key, "")) for key in ("diagnosis", "title", "message")
        )
        result.plot = bundle.get("plot")
    elif error:
        result.status, plain = ERRORS.get(error["ename"], (Status.FAILED, ""))
        result.message = described(error) if error["evalue"] or not plain else plain
    elif any(output.get("name") == "stderr" for output in outputs):
        result.message = (
            "A warning was printed during the test, which nbgrader takes for a failure."
        )
    else:
        result.status = Status.PASSED
    return result
