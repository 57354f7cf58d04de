"""Lecture 09: the empirical distribution of data, and their sample moments."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variates import require
from variates.sources import Source

__all__ = ["Empirical", "InterpolatedEmpirical", "mean_and_cv", "mean_and_variance"]

# The square of an observation must fit in a float.
LARGEST_OBSERVATION = 1e150


def observations(data: ArrayLike, least: int = 1) -> NDArray[Any]:
    """Check `data`, and return them as a sorted, read-only array. Integers stay integers."""
    try:
        values = np.asarray(data)
    except ValueError:
        require.refuse("data", data, "a flat list of numbers")
    if values.ndim != 1 or values.dtype.kind not in "biuf":
        require.refuse("data", data, "a flat list of numbers")
    if len(values) < least:
        require.refuse("data", data, f"at least {least} observation{'s' * (least > 1)}")
    floats = values.astype(float)
    usable = np.abs(floats) <= LARGEST_OBSERVATION
    if not usable.all():
        first = int(np.argmin(usable))
        require.refuse(f"data[{first}]", values[first], "a finite number (at most 1e150 in size)")
    result = np.sort(values.astype(np.int64) if np.can_cast(values.dtype, np.int64) else floats)
    result.flags.writeable = False
    return result


def mean_and_variance(data: ArrayLike) -> tuple[float, float]:
    """Compute the sample mean and the sample variance.

    Parameters
    ----------
    data : array_like
        A flat list of at least two numbers, each from -1e150 to 1e150.

    Returns
    -------
    mean : float
        The sample mean.
    variance : float
        The sample variance, with divisor n - 1.

    Examples
    --------
    The variance is (4 + 0 + 4)/2:

    >>> from variates import mean_and_variance
    >>> mean_and_variance([2, 4, 6])
    (4.0, 4.0)
    """
    values = observations(data, least=2)
    if values[0] == values[-1]:  # rounding in the mean would give a tiny positive variance
        return float(values[0]), 0.0
    return float(values.mean()), float(values.var(ddof=1))


def mean_and_cv(data: ArrayLike) -> tuple[float, float]:
    """Compute the sample mean and the sample coefficient of variation.

    These are the two arguments of `fit_continuous`.

    Parameters
    ----------
    data : array_like
        A flat list of at least two numbers, each from 0 to 1e150. They must not all be 0.

    Returns
    -------
    mean : float
        The sample mean.
    cv : float
        The sample standard deviation, with divisor n - 1, divided by the mean.

    Examples
    --------
    The mean is 4 and the standard deviation is 2:

    >>> from variates import mean_and_cv
    >>> mean, cv = mean_and_cv([2, 4, 6])
    >>> mean, round(cv, 4)
    (4.0, 0.5)
    """
    values = observations(data, least=2)
    require.non_negative("the smallest of data", values[0])
    require.positive("the largest of data", values[-1])
    mean, variance = mean_and_variance(values / values[-1])  # tiny squares would underflow
    return mean_and_variance(values)[0], math.sqrt(variance) / mean


@dataclass(frozen=True, eq=False, init=False)
class Empirical:
    """The empirical distribution, which gives each of n observations the probability 1/n.

    Its cdf is a step function. To draw from it is to resample the data with replacement.

    Parameters
    ----------
    data : array_like
        A flat list of at least one number, each from -1e150 to 1e150.

    Attributes
    ----------
    values : ndarray
        The observations, sorted.

    Examples
    --------
    U = 0.6 picks position floor(4 * 0.6) = 2 in the sorted data, counted from 0:

    >>> from variates import Empirical, ScriptedSource
    >>> distribution = Empirical([7, 1, 4, 2])
    >>> int(distribution.draw(ScriptedSource([0.6])))
    4
    >>> float(distribution.cdf(2)), distribution.mean
    (0.5, 3.5)
    """

    values: NDArray[Any]

    def __init__(self, data: ArrayLike) -> None:
        object.__setattr__(self, "values", observations(data))

    def draw(self, rng: Source) -> Any:
        """Draw one of the observations, using one uniform.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        int or float
            An observation, as a NumPy scalar. All are equally likely.
        """
        return self.values[int(len(self.values) * rng.random())]

    @property
    def mean(self) -> float:
        """The mean of the observations."""
        return float(self.values.mean())

    @property
    def variance(self) -> float:
        """The variance of a draw. This is the variance of the observations with divisor n."""
        return float(self.values.var())

    def cdf(self, x: ArrayLike) -> Any:
        """Evaluate the cumulative distribution function.

        Parameters
        ----------
        x : float or array_like
            The point or points.

        Returns
        -------
        float or ndarray
            The fraction of the observations that are at most `x`.
        """
        return _count_up_to(self.values, x) / len(self.values)

    def quantile(self, u: float) -> Any:
        """Find the smallest observation x for which cdf(x) >= u.

        Parameters
        ----------
        u : float
            The probability, from 0 to 1.

        Returns
        -------
        int or float
            The observation.
        """
        require.probability("u", u)
        heights = np.arange(1, len(self.values) + 1) / len(self.values)
        return self.values[np.searchsorted(heights, u)].item()


@dataclass(frozen=True, eq=False, init=False)
class InterpolatedEmpirical:
    """The distribution whose cdf joins the sorted observations by straight lines.

    Each of the n - 1 gaps between neighbouring observations has the probability 1/(n - 1),
    spread evenly over the gap. If two observations are equal, their gap has no width, and the
    cdf jumps there.

    Parameters
    ----------
    data : array_like
        A flat list of at least two numbers, each from -1e150 to 1e150.

    Attributes
    ----------
    values : ndarray
        The observations, sorted.

    Examples
    --------
    The gaps (1, 2) and (2, 6) each have the probability 1/2. U = 0.75 gives the middle of the
    second:

    >>> from variates import InterpolatedEmpirical, ScriptedSource
    >>> distribution = InterpolatedEmpirical([1, 2, 6])
    >>> distribution.draw(ScriptedSource([0.75]))
    4.0
    >>> distribution.mean
    2.75
    """

    values: NDArray[np.float64]

    def __init__(self, data: ArrayLike) -> None:
        object.__setattr__(self, "values", observations(observations(data, least=2) * 1.0))

    def draw(self, rng: Source) -> float:
        """Draw by the inverse transform method, using one uniform.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        float
            A number from the smallest observation to the largest.
        """
        return _interpolate(self.values, rng.random())

    @property
    def mean(self) -> float:
        """The mean of a draw. It usually differs from the mean of the observations."""
        return float(self._middles().mean())

    @property
    def variance(self) -> float:
        """The variance of a draw."""
        return float(self._middles().var() + np.mean(np.diff(self.values) ** 2) / 12)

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
        gaps = len(self.values) - 1
        gap = np.clip(_count_up_to(self.values, x) - 1, 0, gaps - 1)
        low, high = self.values[gap], self.values[gap + 1]
        share = (np.clip(x, low, high) - low) / np.where(low < high, high - low, 1)
        return (gap + np.where(np.asarray(x) >= high, 1, share)) / gaps

    def quantile(self, u: float) -> float:
        """Evaluate the inverse of the cdf.

        Parameters
        ----------
        u : float
            The probability, from 0 to 1.

        Returns
        -------
        float
            The quantile. It is the smallest observation for u = 0, and the largest for u = 1.
        """
        require.probability("u", u)
        return _interpolate(self.values, u)

    def _middles(self) -> NDArray[np.float64]:
        return (self.values[:-1] + self.values[1:]) / 2


def _count_up_to(values: NDArray[Any], x: ArrayLike) -> Any:
    points = np.asarray(x, dtype=float)
    if np.isnan(points).any():
        require.refuse("x", math.nan, "a number")
    return np.searchsorted(values, points, side="right")


def _interpolate(values: NDArray[np.float64], u: float) -> float:
    position = (len(values) - 1) * u
    gap = min(int(position), len(values) - 2)
    low, high = float(values[gap]), float(values[gap + 1])
    return min(low + (position - gap) * (high - low), high)
