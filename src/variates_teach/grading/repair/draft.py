"""A repair in progress: which submitted cell stands for which of the instructor's."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from variates_teach.grading.assignment.master import Master, Part
from variates_teach.grading.assignment.statements import Statement, statements
from variates_teach.support.wording import some


@dataclass(eq=False)
class Piece:
    """A submitted cell. `part` is the instructor's cell of which it seems to be a copy."""

    number: int
    is_code: bool
    source: str
    part: Part | None = None
    attachments: dict[str, Any] = field(default_factory=dict)

    @property
    def statements(self) -> tuple[Statement, ...]:
        return statements(self.source)


@dataclass
class Draft:
    """`holders` mark where the instructor's cells stood, and `filled` has the student's versions.

    Of the `pieces`, those that hold no part are the student's own cells. `spare` ones are run
    only as far as an answer needs them.
    """

    master: Master
    pieces: list[Piece]
    holders: dict[Part, Piece] = field(default_factory=dict)
    filled: dict[Part, Piece] = field(default_factory=dict)
    spare: list[Piece] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)

    def copies_of(self, part: Part) -> list[Piece]:
        return [piece for piece in self.pieces if piece.part is part]

    def fill(self, part: Part, piece: Piece) -> None:
        if (former := self.holders.get(part)) is not None and former is not piece:
            self.pieces.remove(former)
        self.holders[part] = self.filled[part] = piece

    def own(self) -> dict[Piece, int]:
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


def squeezed(text: str) -> str:
    return " ".join(text.split())


def cells(numbers: Iterable[int]) -> str:
    """Cells are counted from 1 in the submitted file, text cells included."""
    listed = [str(number) for number in sorted(set(numbers))]
    return f"cell {listed[0]}" if len(listed) == 1 else f"cells {some(listed)}"
