"""Lecture 11: independent runs of a model, common random numbers and antithetic variates."""

from collections.abc import Callable
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variates import require
from variates.sources import Source, as_source
from variates.uniforms import NEARLY_ONE

__all__ = ["AntitheticSource", "replicate"]

MOST_RUNS = 1_000_000
MOST_STREAMS = 1_000


class AntitheticSource:
    """A source that gives 1 - U for each number U of another source.

    This is the method of antithetic variates. If a result increases with the uniforms, then the
    results on U and on 1 - U are negatively correlated. Their mean then varies less than the
    mean of two independent results.

    Parameters
    ----------
    rng : Source or int, optional
        The other source, or a seed (at least 0) for a NumPy generator. By default the seed is
        different each time.

    Examples
    --------
    >>> from variates import AntitheticSource, ScriptedSource
    >>> AntitheticSource(ScriptedSource([0.25])).random()
    0.75
    """

    def __init__(self, rng: Source | int | None = None) -> None:
        self.source = as_source(rng)

    def random(self) -> float:
        """Return 1 - U for the next number U of the other source.

        Returns
        -------
        float
            A number in (0, 1). For U = 0 it is the largest float below 1.
        """
        u = 1 - self.source.random()
        return u if u < 1 else NEARLY_ONE


def replicate(
    model: Callable[..., ArrayLike],
    runs: int,
    seed: int,
    streams: int = 1,
    antithetic: bool = False,
) -> NDArray[np.float64]:
    """Run a simulation model many times, with independent random numbers in each run.

    The random numbers of a run depend only on `seed` and on the number of the run. So two
    models with the same seed get common random numbers. To compare them, subtract their results
    row by row.

    Parameters
    ----------
    model : callable
        The function that makes one run. It takes `streams` sources, and returns a finite number
        or an array of finite numbers.
    runs : int
        The number of runs, from 1 to 10^6.
    seed : int
        The seed of all runs, at least 0.
    streams : int, default 1
        The number of independent sources that `model` takes, from 1 to 1,000.
    antithetic : bool, default False
        If True, each run calls `model` twice, on U and on 1 - U, and gives the mean of the two
        results. The runs are still independent of each other.

    Returns
    -------
    ndarray
        The results, with one row for each run.

    Examples
    --------
    The mean of exp(U) is e - 1 = 1.718. Antithetic runs give a much smaller standard error:

    >>> import math
    >>> from variates import estimate_mean, replicate
    >>> def model(rng):
    ...     return math.exp(rng.random())
    >>> print(f"{estimate_mean(replicate(model, runs=400, seed=1)):.3f}")
    1.725 (standard error 0.024)
    >>> print(f"{estimate_mean(replicate(model, runs=200, seed=1, antithetic=True)):.3f}")
    1.716 (standard error 0.004)
    """
    require.whole("runs", runs, 1, MOST_RUNS)
    require.whole("streams", streams, 1, MOST_STREAMS)
    if not isinstance(seed, Integral) or seed < 0:
        require.refuse("seed", seed, "an int, at least 0")
    root = np.random.SeedSequence(int(seed))
    results = []
    for _ in range(int(runs)):
        seeds = root.spawn(1)[0].spawn(int(streams))
        result = np.asarray(model(*map(np.random.default_rng, seeds)), dtype=float)
        if antithetic:
            mirrors = (AntitheticSource(np.random.default_rng(child)) for child in seeds)
            result = (result + np.asarray(model(*mirrors), dtype=float)) / 2
        if not np.isfinite(result).all():
            require.refuse("each result of model", result, "finite numbers")
        results.append(result)
    return np.array(results)
