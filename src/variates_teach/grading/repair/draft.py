"""The state of a repair: which submitted cell corresponds to which instructor's cell."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from variates_teach.grading.assignment.master import Master, MasterCell
from variates_teach.grading.assignment.statements import Statement, statements
from variates_teach.support.wording import short_list


@dataclass(eq=False)
class SubmittedCell:
    """A submitted cell. `part` is the instructor's cell of which it seems to be a copy."""

    number: int
    is_code: bool
    source: str
    part: MasterCell | None = None
    attachments: dict[str, Any] = field(default_factory=dict)

    @property
    def statements(self) -> tuple[Statement, ...]:
        return statements(self.source)


@dataclass
class Draft:
    """A notebook in the middle of its repair.

    `pieces` are the submitted cells. `holders` maps each instructor's cell to the piece that marks
    its position, and `filled` to the student's version that will be used. A piece that is not a
    holder is the student's own cell. `spare` pieces are not run, but an answer can take definitions
    from them.
    """

    master: Master
    pieces: list[SubmittedCell]
    holders: dict[MasterCell, SubmittedCell] = field(default_factory=dict)
    filled: dict[MasterCell, SubmittedCell] = field(default_factory=dict)
    spare: list[SubmittedCell] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)

    def copies_of(self, part: MasterCell) -> list[SubmittedCell]:
        return [piece for piece in self.pieces if piece.part is part]

    def fill(self, part: MasterCell, piece: SubmittedCell) -> None:
        if (former := self.holders.get(part)) is not None and former is not piece:
            self.pieces.remove(former)
        self.holders[part] = self.filled[part] = piece

    def own(self) -> dict[SubmittedCell, int]:
        """The student's own cells, each with the position of the instructor's cell above it."""
        parts = enumerate(self.master.parts)
        positions = {self.holders[part]: index for index, part in parts if part in self.holders}
        above, found = -1, {}
        for piece in self.pieces:
            if piece in positions:
                above = positions[piece]
            else:
                found[piece] = above
        return found


def single_spaced(text: str) -> str:
    return " ".join(text.split())


def cell_numbers(numbers: Iterable[int]) -> str:
    """A phrase such as "cell 3" or "cells 3, 5". Numbers count all submitted cells, from 1."""
    listed = [str(number) for number in sorted(set(numbers))]
    return f"cell {listed[0]}" if len(listed) == 1 else f"cells {short_list(listed)}"
