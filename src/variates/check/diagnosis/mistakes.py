"""A known mistake: its name, its advice, and the wrong result that it gives."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Mistake:
    """A known way to go wrong, and the law that it gives (or a function of the parameters)."""

    diagnosis: str
    title: str
    advice: str
    law: Any = None


WRONG_LAW = Mistake("wrong-law", "The values have the wrong law", "")
CONSTANT_TOO_SMALL = Mistake(
    "constant-too-small",
    "The rejection constant is too small",
    "The peak of the density is cut off, as happens where f(y) > c g(y). "
    "The constant c must be at least the largest value of f/g: do not round it down.",
)
