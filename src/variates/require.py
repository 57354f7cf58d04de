"""Parameter checks for samplers. Each raises a ValueError that names the parameter.

The comparisons are written so that NaN fails them. Only the `refuse` functions and `give_up`
build messages. This keeps the checks fast, and lets `sample` compile them.
"""

from collections.abc import Sequence
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

Floats = Sequence[float] | NDArray[np.float64]

# These limits stay well inside the range of floats, so that 1/rate or b - a cannot overflow.
SMALLEST = 1e-300
LARGEST = 1e300
# Floats hold every whole number up to here.
LARGEST_WHOLE = 2**53
SUM_TOLERANCE = 1e-9


def refuse(name: str, value: object, allowed: str) -> NoReturn:
    """Raise a ValueError with the message "`name` must be `allowed`, got `value`"."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    shown = repr(value)
    shown = shown if len(shown) <= 200 else shown[:200] + "..."
    raise ValueError(f"{name} must be {allowed}, got {shown}")


def give_up(message: str, *values: object) -> NoReturn:
    """Raise a RuntimeError to stop a loop that cannot end. `values` fill the {} of `message`."""
    raise RuntimeError(message.format(*values))


def finite(name: str, value: float) -> None:
    if not -LARGEST <= value <= LARGEST:
        refuse(name, value, "a finite number (at most 1e300 in size)")


def positive(name: str, value: float) -> None:
    if not SMALLEST <= value <= LARGEST:
        refuse(name, value, "a positive number (from 1e-300 to 1e300)")


def non_negative(name: str, value: float) -> None:
    if not 0 <= value <= LARGEST:
        refuse(name, value, "a number from 0 to 1e300")


def probability(name: str, value: float) -> None:
    if not 0 <= value <= 1:
        refuse(name, value, "a probability, from 0 to 1")


def whole(name: str, value: float, least: int = 0, most: int = LARGEST_WHOLE) -> None:
    if not (least <= value <= most and value == int(value)):
        refuse_range(name, value, least, most)


def refuse_range(name: str, value: object, least: int, most: int) -> NoReturn:
    refuse(name, value, f"a whole number from {least:,} to {most:,}")


def interval(low_name: str, low: float, high_name: str, high: float) -> None:
    finite(low_name, low)
    finite(high_name, high)
    if not low < high:
        refuse_order(low_name, low, high_name, high)


def refuse_order(low_name: str, low: float, high_name: str, high: float) -> NoReturn:
    refuse(high_name, high, f"greater than {low_name} = {low}")


def probabilities(name: str, values: Floats) -> None:
    total = 0.0
    for value in values:
        if not 0 <= value <= 1 + SUM_TOLERANCE:
            refuse(name, values, "probabilities, each from 0 to 1")
        total += value
    if not abs(total - 1) <= SUM_TOLERANCE:
        refuse(name, values, "probabilities that sum to 1")


def refuse_span(name: str, value: object, least: float, most: float) -> NoReturn:
    refuse(name, value, f"a number from {least:g} to {most:g}")
