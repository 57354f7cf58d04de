"""Lecture 01: uniform numbers."""

from variates import require
from variates.sources import Source

__all__ = ["open_uniform", "uniform", "uniform_by_coin_flips"]

# Half of the smallest step that a 53-bit generator takes.
NEARLY_ZERO = 2.0**-54
# The largest float below 1.
NEARLY_ONE = 1 - 2.0**-53


def open_uniform(rng: Source) -> float:
    """Draw a uniform number that is never 0, so that its logarithm is finite.

    If the source gives 0, the result is 2^-54. Every other number is returned unchanged.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    float
        A number in (0, 1).

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    >>> from variates import ScriptedSource, open_uniform
    >>> rng = ScriptedSource([0.3, 0.0])
    >>> open_uniform(rng)
    0.3
    >>> open_uniform(rng) == 2**-54
    True
    """
    u = rng.random()
    return u if u > 0 else NEARLY_ZERO


def uniform(rng: Source, low: float = 0.0, high: float = 1.0) -> float:
    """Draw from the uniform distribution on an interval.

    The draw is low + (high - low) U, where U is uniform on [0, 1).

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    low, high : float, default 0 and 1
        The ends of the interval, with low < high. Each is from -1e300 to 1e300.

    Returns
    -------
    float
        A number from `low` to `high`. It equals `high` only through rounding.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    A quarter of the way from 10 to 30:

    >>> from variates import ScriptedSource, uniform
    >>> uniform(ScriptedSource([0.25]), low=10, high=30)
    15.0
    """
    require.interval("low", low, "high", high)
    return min(float(low) + (float(high) - float(low)) * rng.random(), float(high))


def uniform_by_coin_flips(rng: Source, tolerance: float) -> float:
    """Draw an approximately uniform number on (0, 1) by flipping a fair coin.

    Start with the interval (0, 1]. Each flip keeps one half of it: the lower half for heads
    (U < 1/2), and the upper half for tails. Stop when the interval is shorter than `tolerance`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    tolerance : float
        The last interval is shorter than this. From 1e-15 to 1.

    Returns
    -------
    float
        The midpoint of the last interval.

    Notes
    -----
    Uses one uniform for each flip. There are floor(log2(1/tolerance)) + 1 flips.

    Examples
    --------
    Tails keeps (0.5, 1]. Heads then keeps (0.5, 0.75], which is shorter than 0.3:

    >>> from variates import ScriptedSource, uniform_by_coin_flips
    >>> uniform_by_coin_flips(ScriptedSource([0.9, 0.1]), tolerance=0.3)
    0.625
    """
    # Floats near 1 cannot hold the midpoint of a much shorter interval.
    if not 1e-15 <= tolerance <= 1:
        require.refuse("tolerance", tolerance, "from 1e-15 to 1")
    low, length = 0.0, 1.0
    while length >= tolerance:
        length /= 2
        if rng.random() >= 0.5:
            low += length
    return low + length / 2
