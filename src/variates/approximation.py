"""Lecture 08: approximate samplers, whose error can be computed."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variates import require
from variates.sources import Source

__all__ = [
    "PiecewiseLinear",
    "approximate_cdf",
    "normal_by_clt",
    "piecewise_by_inversion",
    "piecewise_by_rejection",
]

MOST_TERMS = 1_000_000
MOST_KNOTS = 1_000_000
MOST_MEAN_TRIALS = 10_000


def normal_by_clt(rng: Source, mean: float = 0.0, sd: float = 1.0, k: int = 12) -> float:
    """Draw an approximately normal number from a sum of uniforms.

    By the central limit theorem, Z = (U1 + ... + Uk - k/2)/sqrt(k/12) is about standard normal.
    Its tails are too light: |Z| is never more than sqrt(3k).

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    mean : float, default 0
        The mean, from -1e300 to 1e300.
    sd : float, default 1
        The standard deviation, from 1e-300 to 1e300.
    k : int, default 12
        The number of uniforms in the sum, from 1 to 10^6.

    Returns
    -------
    float
        The draw, mean + sd Z.

    Notes
    -----
    Uses k uniforms.

    Examples
    --------
    For k = 12, Z is the sum minus 6:

    >>> from variates import ScriptedSource, normal_by_clt
    >>> normal_by_clt(ScriptedSource([0.625] * 12))
    1.5
    """
    require.finite("mean", mean)
    require.positive("sd", sd)
    require.whole("k", k, 1, MOST_TERMS)
    total = 0.0
    for _ in range(int(k)):
        total += rng.random()
    return mean + sd * (total - k / 2) / math.sqrt(k / 12)


@dataclass(frozen=True, eq=False, init=False)
class PiecewiseLinear:
    """A distribution whose cdf joins given points by straight lines.

    Its density is constant between each knot and the next. Draw from it with
    `piecewise_by_inversion` or `piecewise_by_rejection`.

    Parameters
    ----------
    knots : array_like
        The x values of the points. There are at least two. They are strictly increasing, and
        each is from -1e300 to 1e300.
    heights : array_like
        The cdf at each knot. The values start at 0, never decrease, and end within 1e-9 of 1.

    Attributes
    ----------
    slopes : ndarray
        The density between each knot and the next.
    peak : float
        The largest of the slopes.

    Examples
    --------
    Half of the probability lies on (0, 1), and half on (1, 3):

    >>> from variates import PiecewiseLinear
    >>> distribution = PiecewiseLinear(knots=[0, 1, 3], heights=[0, 0.5, 1])
    >>> distribution.pdf([0.5, 2]).tolist()
    [0.5, 0.25]
    >>> float(distribution.cdf(2))
    0.75
    """

    knots: NDArray[np.float64]
    heights: NDArray[np.float64]
    slopes: NDArray[np.float64]
    peak: float

    def __init__(self, knots: ArrayLike, heights: ArrayLike) -> None:
        xs, us = np.array(knots, dtype=float), np.array(heights, dtype=float)
        if xs.ndim != 1 or len(xs) < 2 or not (np.abs(xs) <= require.LARGEST).all():
            require.refuse("knots", xs, "a list of two or more finite numbers")
        if not (np.diff(xs) >= require.SMALLEST).all():
            require.refuse("knots", xs, "strictly increasing")
        if us.shape != xs.shape:
            require.refuse("heights", us, f"{len(xs)} numbers, one for each knot")
        reaches_one = abs(us[-1] - 1) <= require.SUM_TOLERANCE  # a cumulative sum may just miss
        if not (us[0] == 0 and reaches_one and (us[:-1] <= us[1:]).all()):
            require.refuse("heights", us, "non-decreasing, from 0 to 1")
        us /= us[-1]
        slopes = np.diff(us) / np.diff(xs)
        for name, array in (("knots", xs), ("heights", us), ("slopes", slopes)):
            array.flags.writeable = False
            object.__setattr__(self, name, array)
        object.__setattr__(self, "peak", float(slopes.max()))

    def cdf(self, x: ArrayLike) -> Any:
        """Evaluate the cumulative distribution function.

        Parameters
        ----------
        x : float or array_like
            The point or points.

        Returns
        -------
        float or ndarray
            P(X <= x), in the shape of `x`.
        """
        return np.interp(np.asarray(x, dtype=float), self.knots, self.heights)

    def pdf(self, x: ArrayLike) -> Any:
        """Evaluate the density.

        Parameters
        ----------
        x : float or array_like
            The point or points.

        Returns
        -------
        float or ndarray
            The density, in the shape of `x`. At a knot it is the density just to the right.
        """
        points = np.asarray(x, dtype=float)
        values = np.pad(self.slopes, 1)[np.searchsorted(self.knots, points, side="right")]
        return np.where(np.isnan(points), math.nan, values)[()]


def approximate_cdf(
    cdf: Callable[[float], float], low: float, high: float, knots: int
) -> PiecewiseLinear:
    """Approximate a cdf by straight lines between evenly spaced knots.

    The probability outside (low, high] is removed, and the rest is rescaled so that its total
    is 1.

    Parameters
    ----------
    cdf : callable
        The cdf `cdf(x)` to approximate.
    low, high : float
        The first and the last knot, with low < high. Each is from -1e300 to 1e300. The
        probability between them must exceed 1e-9 times cdf(high).
    knots : int
        The number of knots, from 2 to 10^6.

    Returns
    -------
    PiecewiseLinear
        The approximate distribution.

    Examples
    --------
    >>> from variates import approximate_cdf
    >>> distribution = approximate_cdf(lambda x: x * x, low=0, high=1, knots=3)
    >>> distribution.knots.tolist(), distribution.heights.tolist()
    ([0.0, 0.5, 1.0], [0.0, 0.25, 1.0])
    """
    require.interval("low", low, "high", high)
    require.whole("knots", knots, 2, MOST_KNOTS)
    xs = np.linspace(low, high, int(knots))
    us = np.array([cdf(x) for x in xs.tolist()], dtype=float)
    rising = np.maximum.accumulate(us)  # rounding may make a computed cdf decrease a little
    slack = require.SUM_TOLERANCE
    if not ((us >= 0) & (us >= rising - slack) & (us <= 1 + slack)).all():
        require.refuse("the values of cdf", us, "non-decreasing, and from 0 to 1")
    mass = rising[-1] - rising[0]
    if not mass > 1e-9 * rising[-1]:
        require.refuse("cdf(high) - cdf(low)", mass, "above 1e-9 cdf(high)")
    return PiecewiseLinear(xs, (rising - rising[0]) / mass)


def piecewise_by_inversion(rng: Source, law: PiecewiseLinear) -> float:
    """Draw from a piecewise-linear cdf by the inverse transform method.

    A binary search finds the segment of the cdf that contains the height U. Linear
    interpolation in that segment gives the draw.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    law : PiecewiseLinear
        The distribution.

    Returns
    -------
    float
        A number from the first knot to the last.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    U = 0.75 is halfway up the segment from (1, 0.5) to (3, 1):

    >>> from variates import PiecewiseLinear, ScriptedSource, piecewise_by_inversion
    >>> distribution = PiecewiseLinear(knots=[0, 1, 3], heights=[0, 0.5, 1])
    >>> piecewise_by_inversion(ScriptedSource([0.75]), distribution)
    2.0
    """
    u = rng.random()
    i = _last_at_most(law.heights, u)
    share = (u - law.heights[i]) / (law.heights[i + 1] - law.heights[i])
    return float(min(law.knots[i] + share * (law.knots[i + 1] - law.knots[i]), law.knots[i + 1]))


def piecewise_by_rejection(rng: Source, law: PiecewiseLinear) -> float:
    """Draw from a piecewise-linear cdf by the acceptance-rejection method.

    Each trial draws a uniform point (x, y) in the smallest box around the density. It accepts x
    if the point is below the density.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    law : PiecewiseLinear
        The distribution. The area of its box, `law.peak` times the distance from the first knot
        to the last, is at most 10,000.

    Returns
    -------
    float
        A number from the first knot to the last.

    Raises
    ------
    RuntimeError
        If nothing is accepted in 100 times the mean number of trials.

    Notes
    -----
    Uses two uniforms for each trial. The mean number of trials is the area of the box.

    Examples
    --------
    The box is 3 wide and 0.5 high. The point (1.5, 0.2) is below the density, which is 0.25
    there:

    >>> from variates import PiecewiseLinear, ScriptedSource, piecewise_by_rejection
    >>> distribution = PiecewiseLinear(knots=[0, 1, 3], heights=[0, 0.5, 1])
    >>> piecewise_by_rejection(ScriptedSource([0.5, 0.4]), distribution)
    1.5
    """
    low, width = law.knots[0], law.knots[-1] - law.knots[0]
    if law.peak > MOST_MEAN_TRIALS / width:
        require.refuse(
            "law.peak", law.peak, "at most 10,000 times the mean density (use inversion instead)"
        )
    most_trials = int(100 * law.peak * width)
    for _ in range(most_trials):
        x = low + width * rng.random()
        if law.peak * rng.random() < law.slopes[_last_at_most(law.knots, x)]:
            break
    else:
        require.give_up("no point accepted in {} trials: is rng stuck?", most_trials)
    return float(min(x, law.knots[-1]))


def _last_at_most(ends: NDArray[np.float64], x: float) -> int:
    """The index of the last segment that starts at or before x, found by binary search."""
    low, high = 0, len(ends) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if ends[middle] <= x:
            low = middle
        else:
            high = middle
    return low
