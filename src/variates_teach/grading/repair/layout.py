"""Putting the cells in the instructor's order, with the instructor's metadata."""

import copy
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from nbformat import NotebookNode

from variates_teach.grading.assignment.master import MasterCell, Role
from variates_teach.grading.assignment.statements import bound, read
from variates_teach.grading.repair.attachments import well_formed
from variates_teach.grading.repair.draft import Draft, SubmittedCell
from variates_teach.support.html.stored_markdown import neutralise_markup


@dataclass(eq=False)
class Step:
    """A cell of the notebook to run: the instructor's `part`, the student's `piece`, or both.

    `is_needed` marks a cell of the student's own that an answer relies on.
    """

    cell: NotebookNode
    part: MasterCell | None
    piece: SubmittedCell | None
    is_needed: bool = False

    @property
    def code(self) -> str | Mapping[str, Any]:
        is_test = self.part is not None and self.part.role is Role.TEST
        # The tags are the instructor's, whatever the submitted cell had.
        if "skip-execution" in self.cell.metadata.get("tags", []) and not is_test:
            return ""
        if self.piece is None and self.part is not None and self.part.program:
            return self.part.program
        return str(self.cell.source) if self.cell.cell_type == "code" else ""

    @property
    def replay(self) -> str | Mapping[str, Any]:
        return self.code if self.part is None or isinstance(self.code, str) else self.part.replay

    @property
    def label(self) -> str:
        if self.part is not None and self.part.role is Role.ANSWER:
            return f"The answer cell of {self.part.grade_id}"
        if self.piece is not None:
            return f"Cell {self.piece.number}"
        return (
            f"The cell {self.part.grade_id}" if self.part and self.part.grade_id else "Given code"
        )


def lay_out(draft: Draft) -> list[Step]:
    below: dict[int, list[Step]] = defaultdict(list)
    for piece, above in draft.own().items():
        below[_place(draft, piece, above)].append(own_step(piece))
    steps = below[-1]
    for position, part in enumerate(draft.master.parts):
        step = Step(copy.deepcopy(part.cell), part, draft.filled.get(part))
        if step.piece is not None:
            _set_text(step.cell, step.piece)
        steps += [step, *below[position]]
    return steps


def own_step(piece: SubmittedCell) -> Step:
    cell = NotebookNode(cell_type="code" if piece.is_code else "markdown", metadata=NotebookNode())
    if piece.is_code:
        cell.update(outputs=[], execution_count=None)
    _set_text(cell, piece)
    return Step(cell, None, piece)


def _place(draft: Draft, piece: SubmittedCell, above: int) -> int:
    """The position of the instructor's cell after which the student's own `piece` goes."""
    parts = draft.master.parts
    made = bound(piece.statements) if piece.is_code else set()
    for answer in draft.master.with_role(Role.ANSWER):
        # A helper goes with the answer just below it, if that has been moved.
        below = draft.holders.get(answer)
        if below and below.number == piece.number + 1 and made & read(below.statements):
            return parts.index(answer) - 1
    for part in parts[above + 1 :]:
        put_back = part not in draft.holders and part.role in (Role.TEXT, Role.GIVEN, Role.LOCKED)
        # Never put a cell between two tests of one question: they must judge the same code.
        in_tests = above >= 0 and parts[above].role is part.role is Role.TEST
        if not (put_back or (in_tests and parts[above].question == part.question)):
            break
        above += 1
    return above


def _set_text(cell: NotebookNode, piece: SubmittedCell) -> None:
    if cell.cell_type == "code":
        # IPython drops leading blank lines, and would then number the rest differently.
        cell.source = re.sub(r"\A(?:[ \t]*\n)+", "", piece.source)
        return
    cell.source = neutralise_markup(piece.source)
    # The instructor's cell may still have the pictures of the model answer.
    cell.pop("attachments", None)
    if attachments := well_formed(piece.attachments):
        cell.attachments = attachments
