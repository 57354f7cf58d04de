"""Numbers, lists and students' text as they are shown to a person."""

import unicodedata
from collections.abc import Sequence


def count(number: float, noun: str) -> str:
    return f"{points(number)} {noun}{'' if number == 1 else 's'}"


def points(score: float) -> str:
    """`score` as text: at most four decimals, no trailing zeros and no exponent."""
    return f"{round(score, 4) + 0.0:.4f}".rstrip("0").rstrip(".")


def short_list(names: Sequence[str], most: int = 8) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def printable(text: str) -> str:
    """`text` with each control character and lone surrogate replaced by "?"."""
    return "".join("?" if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)
