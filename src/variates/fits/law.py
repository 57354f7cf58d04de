"""The methods that all fitted distributions share: draws, moments, a cdf and quantiles."""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variates import require
from variates.inversion import generalised_inverse
from variates.sources import Source

Array = NDArray[np.float64]

# Moments within this relative distance of a family's limit count as equal to that limit.
ROUNDING = 8 * sys.float_info.epsilon
HIGHEST_MOMENT = 20


def require_between(name: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        require.refuse_span(name, value, least, most)


def require_count(name: str, value: float, most: float) -> None:
    """Check a whole number that may be too large for `require.whole`."""
    if not (1 <= value <= most and value == int(value)):
        require.refuse(name, value, f"a whole number from 1 to {most:g}")


def pointwise(function: Callable[[Array], Array], x: ArrayLike, below: float, above: float) -> Any:
    """Evaluate `function` at each x in [0, inf). Give `below` for x < 0, and `above` for inf."""
    points = np.asarray(x, dtype=float)
    if np.isnan(points).any():
        require.refuse("x", math.nan, "a number")
    values = np.where(points < 0, float(below), float(above))
    inside = (points >= 0) & (points < math.inf)
    # Far enough out in a tail, a rate times x overflows; each formula then gives its limit.
    with np.errstate(over="ignore"):
        values[inside] = function(points[inside])
    return values if values.ndim else float(values)


class Fit(ABC):
    """The base class of the fitted distributions, whose values are all at least 0.

    `fit_continuous` and `fit_discrete` return a `Fit`. Besides the methods below, a continuous
    fit has the density `pdf(x)`, and a discrete fit has the probability mass function `pmf(x)`.
    Both take a number or an array.

    Examples
    --------
    With cv = 1 the fit is exponential, so P(X > 2) = exp(-1) and the median is 2 ln(2):

    >>> from variates import Fit, fit_continuous, sample
    >>> fit = fit_continuous(mean=2, cv=1)
    >>> isinstance(fit, Fit)
    True
    >>> fit.mean, fit.variance, fit.moment(2)
    (2.0, 4.0, 8.0)
    >>> round(fit.sf(2), 4), round(fit.quantile(0.5), 4)
    (0.3679, 1.3863)
    >>> sample(fit.draw, 1000, rng=1).shape
    (1000,)
    """

    @abstractmethod
    def draw(self, rng: Source) -> float:
        """Draw one value. For many values, use `sample(fit.draw, size)`.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        float
            A number that is at least 0.
        """

    @property
    @abstractmethod
    def variance(self) -> float:
        """The variance of the distribution."""
        ...

    @abstractmethod
    def _moment(self, order: int) -> float: ...

    @abstractmethod
    def _tails(self, x: Array) -> tuple[Array, Array]:
        """P(X <= x) and P(X > x), each accurate where it is small."""

    @property
    def mean(self) -> float:
        """The mean of the distribution."""
        return self._moment(1)

    @property
    def cv(self) -> float:
        """The coefficient of variation: the standard deviation over the mean, or 0 if constant."""
        return math.sqrt(self.variance) / self.mean if self.variance > 0 else 0.0

    def moment(self, order: int) -> float:
        """Compute a moment about 0.

        Parameters
        ----------
        order : int
            The power, from 1 to 20. A moment that is too large for a float is refused.

        Returns
        -------
        float
            E[X^order].
        """
        require.whole("order", order, 1, HIGHEST_MOMENT)
        value = self._moment(int(order))
        if not math.isfinite(value):
            require.refuse("order", order, "low enough for the moment to fit in a float")
        return value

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
        return pointwise(lambda points: _from_smaller_tail(*self._tails(points)), x, 0, 1)

    def sf(self, x: ArrayLike) -> Any:
        """Evaluate the survival function. Far in the tail it is more accurate than 1 - cdf(x).

        Parameters
        ----------
        x : float or array_like
            The point or points.

        Returns
        -------
        float or ndarray
            P(X > x), in the shape of `x`.
        """
        return pointwise(lambda points: _from_smaller_tail(*self._tails(points)[::-1]), x, 1, 0)

    def quantile(self, u: float) -> float:
        """Find the smallest x for which cdf(x) >= u, by bisection.

        Parameters
        ----------
        u : float
            The probability, above 0 and below 1.

        Returns
        -------
        float or int
            The quantile. It is an int for a discrete fit.
        """
        if not 0 < u < 1:
            require.refuse("u", u, "above 0 and below 1")
        return 0.0 if self.cdf(0) >= u else generalised_inverse(self.cdf, u)


class ContinuousFit(Fit):
    """A fitted distribution that has a density."""

    @abstractmethod
    def _pdf(self, x: Array) -> Array: ...

    def pdf(self, x: ArrayLike) -> Any:
        """Evaluate the density.

        Parameters
        ----------
        x : float or array_like
            The point or points.

        Returns
        -------
        float or ndarray
            The density, in the shape of `x`.
        """
        return pointwise(self._pdf, x, 0, 0)


class DiscreteFit(Fit):
    """A fitted distribution on 0, 1, 2, ..."""

    @abstractmethod
    def draw(self, rng: Source) -> int: ...

    @abstractmethod
    def _pmf(self, counts: Array) -> Array: ...

    @abstractmethod
    def _factorial_moment(self, order: int) -> float:
        """E[X (X - 1) ... (X - order + 1)]."""

    def _moment(self, order: int) -> float:
        stirling = [1]  # Stirling numbers (second kind) turn factorial moments into moments
        for _ in range(order):
            pairs = zip([*stirling, 0], [0, *stirling], strict=True)
            stirling = [j * same + before for j, (same, before) in enumerate(pairs)]
        return sum(stirling[j] * self._factorial_moment(j) for j in range(1, order + 1))

    def pmf(self, x: ArrayLike) -> Any:
        """Evaluate the probability mass function.

        Parameters
        ----------
        x : float or array_like
            The point or points.

        Returns
        -------
        float or ndarray
            P(X = x), in the shape of `x`.
        """
        return pointwise(lambda at: np.where(at == np.floor(at), self._pmf(at // 1), 0), x, 0, 0)

    def quantile(self, u: float) -> int:
        return round(super().quantile(u))


def _from_smaller_tail(tail: Array, other: Array) -> Array:
    return np.maximum(np.where(tail <= other, tail, 1 - other), 0)
