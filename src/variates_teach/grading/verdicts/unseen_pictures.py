"""Making sure that the marker sees the student's pictures, or is told which cannot be shown."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from nbformat import NotebookNode

from variates_teach.execution.client import Execution
from variates_teach.grading.assignment.master import Master, Role
from variates_teach.grading.repair.layout import Step
from variates_teach.grading.verdicts.answer_cells import cells_by_question
from variates_teach.support.html.file_links import is_work_file
from variates_teach.support.html.stored_markdown import as_typed
from variates_teach.support.wording import printable

if TYPE_CHECKING:
    from variates_teach.support.html.embedding import Embedder, Reference

MOST_FLAGS = 10
# Markdown with none of these has no picture, and is not parsed.
_MAY_HAVE_PICTURE = re.compile(r"!\[|\]\(|\]:|<(img|a|svg|iframe|embed|object|video|audio)\b", re.I)


@dataclass
class Pictures:
    """The pictures in one notebook, and flags for those that cannot be shown.

    `files` are the submitted files that its cells use. `with_picture` has the numbers of the cells
    that the student added to show a picture. `with_figure` has, by question, those that only draw a
    plot or a formula. `texts` has the student's text for each manually marked question.
    """

    flags: list[str] = field(default_factory=list)
    files: set[str] = field(default_factory=set)
    with_picture: list[int] = field(default_factory=list)
    with_figure: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    texts: dict[str, str] = field(default_factory=dict)


def check_pictures(
    master: Master,
    steps: list[Step],
    executions: Mapping[Step, Execution],
    files: Mapping[str, Path],
) -> Pictures:
    """Find the student's pictures, and flag those that the marker cannot see.

    This also sanitises the cells' HTML outputs in place.
    """
    reader, pictures = _Reader(master, files), Pictures()
    written = [step.piece is not None for step in steps]
    questions = cells_by_question([step.cell for step in steps], written)
    has_marker = any(p.points is not None and p.role is not Role.TEST for p in master.parts)
    for position, step in enumerate(steps):
        question, part = questions.get(position, ""), step.part
        references = reader.references(step)
        if step.piece is None:
            continue
        if part and part.role is Role.ANSWER and has_marker and not master.tests_of(part):
            question = question or part.grade_id
        pictures.texts[question] = f"{pictures.texts.get(question, '')}{step.piece.source}\n"
        lost = [_with_place(each, files) for each in references if each.cause]
        lost += _lost_outputs(executions[step]) if step in executions else []
        has_figure = _has_figure(step.cell)
        named = {n for n in files if _is_named_in(step.cell.source, n)} if has_figure else set()
        pictures.files |= {each.file for each in references} | (set() if lost else named)
        if part is None and (references or (named and "savefig" not in step.cell.source)):
            pictures.with_picture.append(step.piece.number)
        elif part is None and has_figure:
            pictures.with_figure[question].append(step.piece.number)
        if question and not (part is None and _is_scratch(step, question, master)):
            where = f"The marker cannot see all of {question}: in cell {step.piece.number},"
            pictures.flags += [f"{where} {what}." for what in lost]
    flags = pictures.flags = list(dict.fromkeys(pictures.flags))
    if len(flags) > MOST_FLAGS:
        flags[MOST_FLAGS:] = [f"{len(flags) - MOST_FLAGS} more pictures cannot be shown."]
    return pictures


def place_of(path: Path) -> str:
    """The path from class/ on, so that a flag's text is unchanged if the course folder moves."""
    found = re.search(r".*/(class/submitted/.*)", path.as_posix())
    return printable(found[1] if found else path.name)


class _Reader:
    def __init__(self, master: Master, files: Mapping[str, Path]) -> None:
        self._master, self._files = master, files

    @cached_property
    def _embedder(self) -> "Embedder":
        # Most notebooks have no picture, and need not wait for these libraries.
        from variates_teach.support.html.embedding import Embedder

        return Embedder(self._files)

    def references(self, step: Step) -> list["Reference"]:
        """The pictures that a cell's Markdown and HTML ask for, other than the instructor's."""
        return [each for each in self._all_references(step) if not self._is_given(each, step)]

    def _all_references(self, step: Step) -> Iterator["Reference"]:
        bundles = [output.get("data", {}) for output in step.cell.get("outputs", [])]
        texts = [bundle.get("text/markdown", "") for bundle in bundles]
        if step.piece is not None and step.cell.cell_type == "markdown":
            texts.append(step.cell.source)
        texts = [text for text in texts if _MAY_HAVE_PICTURE.search(as_typed(text))]
        pages = [bundle for bundle in bundles if "text/html" in bundle]
        if texts or pages:
            before = len(self._embedder.references)
            for text in texts:
                self._embedder.markdown(text, step.cell.get("attachments"))
            for bundle in pages:
                bundle["text/html"] = str(self._embedder.html(bundle["text/html"]))
            yield from self._embedder.references[before:]

    def _is_given(self, reference: "Reference", step: Step) -> bool:
        """Whether the address comes from the instructor's text, which students keep or quote."""
        address = reference.address
        if not address or address.startswith("data:"):
            return False
        if reference.file and place_of(self._files[reference.file]).startswith("class/"):
            return False
        # Every pasted picture is attachment:image.png, so such a name counts in its own cell only.
        parts = [step.part] if address.startswith("attachment:") else self._master.parts
        pattern = rf"""(\]\(<?|\]: *|=\s*["']?){re.escape(address)}(?![\w.])"""
        return any(part and re.search(pattern, _without_code(part.released)) for part in parts)


def _without_code(markdown: str) -> str:
    """Remove code spans, so that an example such as `![](scan.png)` is not read as a picture."""
    return re.sub(r"(?s)(`+).*?\1", "", markdown)


def _with_place(reference: "Reference", files: Mapping[str, Path]) -> str:
    if reference.file:
        return f"{reference}. Open {place_of(files[reference.file])}"
    if reference.address.startswith(("attachment:", "data:")):
        return f"{reference}. Look at the submitted notebook"
    return str(reference)


def _lost_outputs(execution: Execution) -> list[str]:
    lost = [f"{what}. Look at the submitted notebook" for what in execution.outputs.lost]
    error = execution.error
    missing = error and error.name == "FileNotFoundError" and re.search(r"'([^']+)'$", error.text)
    if missing and is_work_file(missing[1]):
        lost.append(f"the code did not find {printable(missing[1][:150])}")
    return lost


def _is_named_in(code: str, name: str) -> bool:
    return is_work_file(name) and name.rpartition("/")[2] in code


def _has_figure(cell: NotebookNode) -> bool:
    return any(output.get("data", {}).keys() - {"text/plain"} for output in cell.get("outputs", []))


def _is_scratch(step: Step, question: str, master: Master) -> bool:
    """Whether `step` is code below a written answer that names no picture file.

    Such code is not part of the answer.
    """
    is_written = any(part.grade_id == question for part in master.with_role(Role.WRITTEN))
    if step.cell.cell_type != "code" or not is_written:
        return False
    return not any(map(is_work_file, re.split(r"""['"]""", step.cell.source)))
