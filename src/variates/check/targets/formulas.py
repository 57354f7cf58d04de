"""Functions that a check is given: references to evaluate, and arguments to hand to an answer."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from variates.check.calling.binding import call_with


def evaluated(given: Any, parameters: Mapping[str, Any]) -> Any:
    """`given` at `parameters` if it is a function, and otherwise `given` itself."""
    return call_with(given, parameters) if callable(given) else given


def named(text: str, formula: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """`formula` for a number, a list or an array. Messages call it `text`."""

    def function(x: Any) -> Any:
        return formula(x if isinstance(x, float) else np.asarray(x, dtype=float)[()])

    function.__name__ = text
    return function
