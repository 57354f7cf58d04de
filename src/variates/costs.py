"""Lecture 10: the cost of a draw, in time and in uniforms."""

import time
from collections.abc import Callable
from typing import Any

from variates import require
from variates.sampling import FIRST_DRAWS, sample
from variates.sources import CountingSource

__all__ = ["nanoseconds_per_draw", "uniforms_per_draw"]

LEAST_SECONDS = 0.04


def uniforms_per_draw(
    sampler: Callable[..., Any], *arguments: Any, size: int = 10_000, seed: int = 0
) -> float:
    """Measure the mean number of uniforms that a sampler uses for one draw.

    Parameters
    ----------
    sampler : callable
        The sampler. It is called as `sampler(rng, *arguments)`.
    *arguments
        The parameters of the sampler, by position.
    size : int, default 10000
        The number of draws to make, at least 1.
    seed : int, default 0
        The seed of the generator, at least 0.

    Returns
    -------
    float
        The number of uniforms used, divided by `size`.

    Examples
    --------
    An exponential always uses one uniform. The polar method uses 8/pi = 2.546 on average:

    >>> from variates import exponential, normal_by_polar, uniforms_per_draw
    >>> uniforms_per_draw(exponential, 2.0)
    1.0
    >>> round(uniforms_per_draw(normal_by_polar), 2)
    2.53
    """
    require.whole("size", size, 1)
    source = CountingSource(seed)
    sample(sampler, size, *arguments, rng=source)
    return source.count / size


def nanoseconds_per_draw(
    sampler: Callable[..., Any], *arguments: Any, compiled: bool = True
) -> float:
    """Measure the processor time that a sampler needs for one draw.

    It times larger and larger samples, until one takes at least 0.04 seconds. The time for
    compiling and the fixed cost of a call of `sample` are not counted.

    Parameters
    ----------
    sampler : callable
        The sampler. It is called as `sampler(rng, *arguments)`.
    *arguments
        The parameters of the sampler, by position.
    compiled : bool, default True
        Whether to compile the sampler, as in `sample`. A sampler that cannot be compiled is
        timed in plain Python.

    Returns
    -------
    float
        The time of one draw, in nanoseconds.

    Examples
    --------
    The time depends on the computer, so this example does not print it:

    >>> from variates import exponential, nanoseconds_per_draw
    >>> nanoseconds = nanoseconds_per_draw(exponential, 2.0, compiled=False)
    >>> nanoseconds > 0
    True
    """

    def seconds(size: int) -> float:
        start = time.process_time()
        sample(sampler, size, *arguments, rng=0, compiled=compiled)
        return time.process_time() - start

    small = FIRST_DRAWS + 1
    fixed = min(seconds(small) for _ in range(3))
    size = 1000
    while (spent := seconds(small + size) - fixed) < LEAST_SECONDS:
        size *= 3
    return 1e9 * spent / size
