"""Extracting the student's cells from an autograded notebook, without the secret ones."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from variates_teach.course.folder import Course
from variates_teach.grading.verdicts.answer_cells import cells_by_question
from variates_teach.grading.verdicts.unplaced_work import LOOSE_FILES
from variates_teach.submissions.reading import Unreadable, read_notebook
from variates_teach.support.html.embedding import files_in

# A hidden line with fewer letters and digits than this could be printed by chance.
SHORTEST_SECRET = 10
Cell = dict[str, Any]


@dataclass
class Work:
    """The student's cells and files, for the feedback page.

    `answers` is keyed by (notebook, grade id). `others` has each notebook's remaining cells.
    """

    answers: dict[tuple[str, str], list[Cell]] = field(default_factory=lambda: defaultdict(list))
    others: dict[str, list[Cell]] = field(default_factory=lambda: defaultdict(list))
    files: dict[str, Path] = field(default_factory=dict)


def grade_id(cell: Cell) -> str:
    return str(_marks(cell).get("grade_id", ""))


def students_work(
    course: Course, homework: str, student: str, notebooks: Mapping[str, list[Cell]]
) -> Work:
    work = Work(files=files_in(course.autograded(homework, student)))
    submitted = _Submitted(course.submitted(homework, student))
    for name, cells in notebooks.items():
        source = _instructors(course.solutions / homework / f"{name}.ipynb")
        released = _instructors(course.released / homework / f"{name}.ipynb")
        given = {_squeezed(cell["source"]) for cell in [*source, *released]}
        is_students = [_is_students(cell, given, submitted) for cell in cells]
        questions = cells_by_question(cells, is_students)
        secrets = _lines(cells, source) - _lines(released)
        for position, cell in enumerate(cells):
            if not is_students[position]:
                continue
            if cell["cell_type"] == "markdown":
                cell["source"] = submitted.as_typed(cell["source"])
                _drop_model_pictures(cell, source, released)
            _drop_model_lines(cell, source, released, submitted)
            _drop_quoted_secrets(cell, secrets, submitted)
            question = grade_id(cell) or questions.get(position, "")
            is_loose = LOOSE_FILES in cell["metadata"].get("tags", [])
            if question and not is_loose:
                work.answers[name, question].append(cell)
            else:
                work.others[name].append(cell)
    return work


class _Submitted:
    """The texts of the submitted cells, read only if they are needed."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @cached_property
    def _texts(self) -> dict[str, str]:
        texts: dict[str, str] = {}
        for name, path in files_in(self._folder).items():
            with suppress(OSError, Unreadable):
                cells = read_notebook(path.read_bytes()).cells if name.endswith(".ipynb") else []
                texts |= {_squeezed(cell.source): cell.source for cell in cells}
        return texts

    @cached_property
    def letters(self) -> str:
        return _letters("".join(self._texts))

    @cached_property
    def _whole(self) -> str:
        return "".join(self._texts)

    def has(self, text: str) -> bool:
        """Whether the student submitted `text`.

        Lines are compared one by one, since a repair may have joined or split cells.
        """
        lines = map(_squeezed, text.splitlines())
        return _squeezed(text) in self._texts or all(line in self._whole for line in lines)

    def as_typed(self, text: str) -> str:
        """The Markdown as the student typed it.

        Notebooks that an earlier release graded have an extra space after each "<".
        """
        typed = self._texts.get(_squeezed(text), text) if "< " in text else text
        return typed if re.sub(r"<(?=[A-Za-z/!?])", "< ", typed) == text else text


def _is_students(cell: Cell, given: set[str], submitted: _Submitted) -> bool:
    """Whether the student wrote `cell`. One with no grade id must match the submitted text."""
    if grade_id(cell):
        return bool(_marks(cell).get("solution"))
    if LOOSE_FILES in cell["metadata"].get("tags", []):
        return True
    text = re.sub(r"(?<=attachment:)cell-\d+-", "", cell["source"])
    return _squeezed(text) not in {"", *given} and submitted.has(text)


def _drop_model_pictures(cell: Cell, source: list[Cell], released: list[Cell]) -> None:
    """Remove the model answer's attachments, which an earlier release left in answer cells."""
    if cell.get("attachments"):
        public = _attachments(released)
        secret = [bundle for bundle in _attachments(source) if bundle not in public]
        cell["attachments"] = {
            name: bundle
            for name, bundle in cell["attachments"].items()
            if _joined(bundle) not in secret
        }


def _drop_model_lines(
    cell: Cell, source: list[Cell], released: list[Cell], submitted: _Submitted
) -> None:
    """Remove secret lines from an answer cell.

    A blank answer is stored as the instructor's cell, which may contain hidden tests.
    """
    if name := grade_id(cell):
        model, public = (
            {line for c in cells if grade_id(c) == name for line in c["source"].splitlines()}
            for cells in (source, released)
        )
        secret, lines = model - public, cell["source"].splitlines()
        cell["source"] = "\n".join(x for x in lines if x not in secret or submitted.has(x))


def _drop_quoted_secrets(cell: Cell, secrets: set[str], submitted: _Submitted) -> None:
    """Remove outputs that quote a hidden test.

    Under stock nbgrader, a cell can print the hidden tests from the kernel's history.
    """

    def quotes(output: Cell) -> bool:
        forms = output.get("data", {}).items()
        texts = [form for kind, form in forms if kind.startswith("text/") or "svg" in kind]
        text = _letters("".join(map("".join, [output.get("text", ""), *texts])))
        return any(line in text and line not in submitted.letters for line in secrets)

    cell["outputs"] = [output for output in cell.get("outputs", []) if not quotes(output)]


def _lines(*notebooks: list[Cell]) -> set[str]:
    tests = [
        c for cells in notebooks for c in cells if grade_id(c) and not _marks(c).get("solution")
    ]
    lines = {_letters(line) for cell in tests for line in cell["source"].splitlines()}
    return {line for line in lines if len(line) >= SHORTEST_SECRET}


def _attachments(cells: list[Cell]) -> list[list[str]]:
    return [_joined(bundle) for cell in cells for bundle in cell.get("attachments", {}).values()]


def _joined(bundle: object) -> list[str]:
    return [_letters(str(form)) for form in bundle.values()] if isinstance(bundle, dict) else []


def _instructors(path: Path) -> list[Cell]:
    return _parsed(path.read_bytes()) if path.is_file() else []


@lru_cache(maxsize=16)
def _parsed(notebook: bytes) -> list[Cell]:
    with suppress(Unreadable):
        return list(read_notebook(notebook).cells)
    return []


def _marks(cell: Cell) -> dict[str, Any]:
    return dict(cell["metadata"].get("nbgrader", {}))


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text)
