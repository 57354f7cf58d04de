"""Short texts for parameters and results, which are the same in every process.

They hold no memory address, and sets and dicts are sorted.
"""

import itertools
import re
import reprlib
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Set
from enum import Enum
from numbers import Number
from typing import Any

import numpy as np

from variates.check.calling.arguments import fields

MOST_ITEMS = 8
DEEPEST = 4


def shown(value: Any) -> str:
    """The text of `value` in a message."""
    return _text(value, _own_words, 0)


def seed_text(value: Any) -> str:
    """The text of `value` from which a seed is computed.

    The repr of an unknown object may differ between processes, so only its type is used.
    """
    return _text(value, lambda other: type(other).__name__, 0)


def _own_words(value: Any) -> str:
    try:
        text = repr(value)
    except Exception:
        text = ""
    short = 0 < len(text) <= 60 and not re.search(r"0x[0-9a-fA-F]{6}|\n", text)
    return text if short else f"<{type(value).__name__}>"


def _text(value: Any, other: Callable[[Any], str], depth: int) -> str:
    def inner(item: Any) -> str:
        return _text(item, other, depth + 1)

    def call(name: str, arguments: Iterable[Any], keywords: Mapping[str, Any]) -> str:
        named = (f"{key}={inner(item)}" for key, item in keywords.items())
        return f"{name}({_listed(itertools.chain(map(inner, arguments), named))})"

    if isinstance(value, np.ndarray | np.generic):
        value = np.asarray(value)[(slice(MOST_ITEMS + 1),) * value.ndim + (...,)].tolist()
    if isinstance(value, float):
        return f"{value:.7g}"
    if value is None or isinstance(value, Number | str | bytes | range | Enum):
        return reprlib.repr(value)
    if callable(value):
        return str(getattr(value, "__name__", "f"))
    if depth == DEEPEST:
        return "..."
    if isinstance(value, list | tuple | deque):
        return ("({})" if isinstance(value, tuple) else "[{}]").format(_listed(map(inner, value)))
    # A dict that was built from a set has that set's order.
    if isinstance(value, Mapping):
        return f"{{{_listed(sorted(f'{inner(k)}: {inner(item)}' for k, item in value.items()))}}}"
    if isinstance(value, Set):
        return f"{{{_listed(sorted(map(inner, value)))}}}"
    if type(value).__name__.endswith("_frozen") and hasattr(value, "dist"):
        return call(value.dist.name, value.args, value.kwds)
    if public := fields(value):
        return call(type(value).__name__, (), dict(sorted(public.items())))
    return other(value)


def _listed(texts: Iterable[str]) -> str:
    first = list(itertools.islice(texts, MOST_ITEMS + 1))
    return ", ".join(first[:MOST_ITEMS] + ["..."] * (len(first) > MOST_ITEMS))
