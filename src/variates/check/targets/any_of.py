"""The target of a function that has more than one right result."""

from typing import Any


class AnyOf:
    """Several results for the check `exact`, any one of which is right.

    Parameters
    ----------
    *results : bool, number, tuple or list
        The right results. A failure shows the first.

    Examples
    --------
    >>> from variates import check
    >>> def root(square):
    ...     return -(square**0.5)
    >>> check.exact(root, check.AnyOf(3.0, -3.0), square=9)
    root(square=9): right.
    """

    def __init__(self, *results: Any) -> None:
        self.results = results
