"""Runs a homework's real test cells in this process, on any answer. For tests and benchmarks."""

import ast
import contextlib
import functools
import io
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from variates.check import CheckFailed
from variates_teach.course.folder import Course
from variates_teach.course.specimens import Specimen, load_specimens

ROOT = Path(__file__).resolve().parent.parent
HOMEWORKS = sorted(path.stem for path in (ROOT / "src" / "variates_answers").glob("[!_]*.py"))
STUDENT_COPIES = "notebooks/homework"


@dataclass(frozen=True)
class Cell:
    id: str
    kind: str
    source: str
    points: float
    marks: dict[str, Any]

    @property
    def is_answer(self) -> bool:
        return self.kind == "code" and self.marks["solution"] and not self.marks["grade"]

    @property
    def is_test(self) -> bool:
        return self.kind == "code" and self.marks["grade"] and not self.marks["solution"]


@functools.cache
def cells(homework: str, folder: str = "solutions") -> dict[str, Cell]:
    """The cells that nbgrader knows, by id, in order."""
    notebook = json.loads((ROOT / folder / homework / f"{homework}.ipynb").read_text("utf-8"))
    found = [
        Cell(m["grade_id"], cell["cell_type"], "".join(cell["source"]), m.get("points", 0), m)
        for cell in notebook["cells"]
        if (m := cell["metadata"].get("nbgrader"))
    ]
    assert len({cell.id for cell in found}) == len(found), "a grade_id occurs twice"
    return {cell.id: cell for cell in found}


def functions(homework: str) -> list[str]:
    return [cell.id for cell in cells(homework).values() if cell.is_answer]


def cells_testing(homework: str, function: str) -> list[Cell]:
    """The test cells of `function`. A cell belongs to the longest name that starts its id."""

    def owner(cell: Cell) -> str:
        return max((f for f in functions(homework) if cell.id.startswith(f"{f}_")), key=len)

    return [cell for cell in cells(homework).values() if cell.is_test and owner(cell) == function]


@functools.cache
def specimens(homework: str) -> list[Specimen]:
    """The canonical answers, as right specimens, and those of autograder/specimens."""
    canonical = [
        Specimen(name, "canonical", True, cells(homework)[name].source, None)
        for name in functions(homework)
    ]
    return canonical + load_specimens(Course(ROOT), homework)


def namespace_with(homework: str, answers: Mapping[str, str]) -> dict[str, Any]:
    """The globals after running the student copy with `answers` filled in. Tests are skipped."""
    namespace: dict[str, Any] = {"__name__": "__main__"}
    with contextlib.redirect_stdout(io.StringIO()):
        for cell in cells(homework, STUDENT_COPIES).values():
            if cell.kind == "code" and not cell.is_test:
                exec(compile(answers.get(cell.id, cell.source), cell.id, "exec"), namespace)
    return namespace


def run_cell(cell: Cell, namespace: dict[str, Any]) -> CheckFailed | None:
    """Run a test cell, and return its failure or None.

    Also asserts that it writes no stderr and has no final value, since nbgrader scores both.
    """
    statements = ast.parse(cell.source).body
    last = statements.pop() if isinstance(statements[-1], ast.Expr) else None
    errors = io.StringIO()
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(errors):
            exec(compile(ast.Module(statements, []), cell.id, "exec"), namespace)
            assert last is None or eval(ast.unparse(last), namespace) is None
    except CheckFailed as failure:
        return failure
    finally:
        assert errors.getvalue() == ""
    return None


def failures(homework: str, function: str, source: str) -> Iterator[tuple[Cell, CheckFailed]]:
    """Each failing test cell of `function` with its failure, in order."""
    namespace = namespace_with(homework, {function: source})
    for cell in cells_testing(homework, function):
        if failure := run_cell(cell, namespace):
            yield cell, failure
