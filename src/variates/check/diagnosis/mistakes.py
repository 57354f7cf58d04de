"""A known mistake: its name, its advice, and the wrong result that it gives."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Mistake:
    """A known mistake, which a failed check names if the answer's results fit it.

    Parameters
    ----------
    diagnosis : str
        A short id. The class report counts failures by it.
    title : str
        The first sentence of the message, with no full stop.
    advice : str
        What the student should change.
    law : object, optional
        What an answer with this mistake gives, or a function of the parameters that returns it. For
        a sampler it is a distribution. Each other check says what it expects.

    Examples
    --------
    >>> from scipy import stats
    >>> from variates import check
    >>> squared = check.Mistake(
    ...     "cdf-not-inverted",
    ...     "The cdf is not inverted",
    ...     "Solve u = x^2 for x.",
    ...     law=stats.beta(0.5, 1),
    ... )
    >>> def wrong(rng):
    ...     return rng.random() ** 2
    >>> check.law(wrong, stats.beta(2, 1), mistakes=[squared])  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The cdf is not inverted. ...
    """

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
