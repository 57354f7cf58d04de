"""Work that a grader does once, before it forks a kernel for each submission."""

import contextlib

from variates.check.calling.output import silence
from variates.check.checks import combined, distribution, methods
from variates.check.failure import CheckFailed
from variates.sources import Source


def _uniform(rng: Source, width: float) -> float:
    return width * rng.random()


def _larger_of_two(rng: Source, width: float) -> float:
    return width * max(rng.random(), rng.random())


def preload() -> None:
    """Load everything that the checks need, by running a few of them silently.

    A grader calls this once, before it forks a kernel for each submission. A notebook need not call
    it.

    Returns
    -------
    None
        Nothing is printed.

    Examples
    --------
    >>> import sys
    >>> from variates import check
    >>> check.preload()
    >>> "scipy.stats" in sys.modules
    True
    """
    import scipy.stats

    law = scipy.stats.uniform(0, 2)
    with silence():
        for check in (combined.inversion, distribution.support, methods.by_inversion):
            check(_uniform, law, width=2)
        with contextlib.suppress(CheckFailed):
            # Unwrapped, so that this failure is displayed nowhere.
            distribution.law.__wrapped__(_larger_of_two, law, width=2, draws=2000)  # type: ignore[attr-defined]
