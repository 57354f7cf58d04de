"""Functions that an instructor gives to a check: targets, and arguments for the answer."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from variates.check.calling.binding import call_with


def evaluated(given: Any, parameters: Mapping[str, Any]) -> Any:
    """The result of calling `given` with `parameters`, or `given` itself if it is no function."""
    return call_with(given, parameters) if callable(given) else given


def named(text: str, formula: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Give a name to a function that is passed to an answer as an argument.

    Messages then show that name in place of `<lambda>`.

    Parameters
    ----------
    text : str
        The name that messages show.
    formula : callable
        A function of one argument, which works on floats and on NumPy arrays.

    Returns
    -------
    callable
        `formula`, which now also takes a list. So a student may call it on a number, a list or an
        array.

    Examples
    --------
    >>> from variates import check
    >>> square = check.named("x^2", lambda x: x**2)
    >>> square([1, 2, 3])
    array([1., 4., 9.])
    >>> def at_three(f):
    ...     return f(3.0)
    >>> check.exact(at_three, 9.0, f=square)
    at_three(f=x^2): right.
    """

    def function(x: Any) -> Any:
        return formula(x if isinstance(x, float) else np.asarray(x, dtype=float)[()])

    function.__name__ = text
    return function
