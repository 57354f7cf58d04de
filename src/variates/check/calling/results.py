"""Converting what an answer returned to arrays of floats, or saying why that is impossible."""

import math
from collections.abc import Sequence
from decimal import Decimal
from numbers import Complex, Integral, Real
from typing import Any

import numpy as np

from variates.check.aliases import Floats
from variates.check.calling.labels import shown
from variates.check.failure import CheckFailed

COUNTS = {int, bool, np.int64, np.int32}
NUMBERS = COUNTS | {float, np.float64}


def as_numbers(
    label: str, results: Sequence[Any], shape: tuple[int, ...] = (), whole: bool = False
) -> Floats:
    """`results` as an array of finite floats. Each has `shape`, and is an int if `whole`."""
    items = results
    for length in shape:
        items = _flattened(label, items, length)
    if not set(map(type, items)) <= (COUNTS if whole else NUMBERS):
        items = [_number(label, item, whole, inside=bool(shape)) for item in items]
    try:
        values = np.array(items, dtype=float)
    except OverflowError:
        values = np.array([math.inf])
    if not np.isfinite(values).all():
        value = values[~np.isfinite(values)][0]
        cause = (
            "the logarithm or root of a negative number, or 0/0"
            if math.isnan(value)
            else "a division by zero, the logarithm of zero, or an overflow"
        )
        raise CheckFailed(
            "not-finite", "The result is not finite", f"{label} returned {value}. Look for {cause}."
        )
    return values.reshape(len(results), *shape)


def as_sequences(label: str, results: Sequence[Any], whole: bool = False) -> list[Floats]:
    """One array for each of `results`, which are sequences of any length."""
    values = as_numbers(label, _flattened(label, results, None), whole=whole)
    ends = np.cumsum([len(result) for result in results]).tolist()
    return [values[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def _flattened(label: str, results: Sequence[Any], length: int | None) -> list[Any]:
    items: list[Any] = []
    for result in results:
        if isinstance(result, np.ndarray):
            result = result.tolist()
        if not isinstance(result, (tuple, list, range)) or length not in (None, len(result)):
            due = "a list of numbers" if length is None else f"{length} numbers"
            raise _unexpected(label, result, due)
        items += result
    return items


def _number(label: str, item: Any, whole: bool, inside: bool) -> Any:
    if isinstance(item, np.generic) or (isinstance(item, np.ndarray) and item.ndim == 0):
        item = item.item()
    if isinstance(item, Integral):
        return item
    if not isinstance(item, Real | Decimal):
        raise _unexpected(label, item, "one number" + " in each place" * inside)
    if whole and math.isfinite(item):
        raise CheckFailed(
            "not-whole",
            "A count must be an int",
            f"{label} returned the {type(item).__name__} {item}, where an int is due. "
            "math.floor and int give ints; np.floor and // on floats do not.",
        )
    return item


def _unexpected(label: str, result: Any, due: str) -> CheckFailed:
    if result is None:
        return CheckFailed(
            "returned-none",
            "The function returned None",
            f"{label} should return {due}. Does every path end in `return`? "
            "Printing a value does not return it.",
        )
    seen = f"{label} returned {shown(result)} ({type(result).__name__}) in place of {due}."
    if isinstance(result, list | tuple | np.ndarray | Real):
        return CheckFailed("wrong-shape", "The result has the wrong shape", seen)
    if isinstance(result, Complex):
        seen += " A negative number to a fractional power is complex."
    return CheckFailed("not-a-number", "The result is not a real number", seen)
