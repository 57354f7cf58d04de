"""Lectures 03 and 11: a sample mean together with its standard error."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from variates import require

__all__ = ["Estimate", "estimate_mean"]


@dataclass(frozen=True)
class Estimate:
    """A sample mean with its standard error.

    `estimate_mean` and the Monte Carlo integrals return an `Estimate`. A format such as
    `f"{estimate:.2f}"` shows both numbers.

    Attributes
    ----------
    value : float
        The mean of the results.
    standard_error : float
        The estimated standard deviation of `value`. It is s/sqrt(n), where s is the sample
        standard deviation.
    n : int
        The number of independent results.

    Examples
    --------
    With 99 degrees of freedom, the 95% interval reaches 1.984 standard errors to each side:

    >>> from variates import Estimate
    >>> estimate = Estimate(value=10.0, standard_error=0.5, n=100)
    >>> print(f"{estimate:.1f}")
    10.0 (standard error 0.5)
    >>> [round(end, 2) for end in estimate.interval()]
    [9.01, 10.99]
    >>> estimate.covers(10.5)
    True

    An interval half as long needs four times as many results:

    >>> estimate.size_for(estimate.half_width() / 2)
    400
    """

    value: float
    standard_error: float
    n: int

    def __format__(self, style: str) -> str:
        return f"{self.value:{style}} (standard error {self.standard_error:{style}})"

    def half_width(self, level: float = 0.95) -> float:
        """Compute half the length of the confidence interval.

        Parameters
        ----------
        level : float, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        float
            The standard error times a quantile of Student's t with n - 1 degrees of freedom.
        """
        from scipy import special

        if not 0 < level < 1:
            require.refuse("level", level, "between 0 and 1, such as 0.95")
        return -float(special.stdtrit(self.n - 1, (1 - level) / 2)) * self.standard_error

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """Compute Student's t confidence interval for the true mean.

        Parameters
        ----------
        level : float, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        tuple of float
            The lower end and the upper end.
        """
        half = self.half_width(level)
        return self.value - half, self.value + half

    def covers(self, exact: float, level: float = 0.95) -> bool:
        """Test whether a number lies in the confidence interval.

        Parameters
        ----------
        exact : float
            The number, usually the true mean.
        level : float, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        bool
            True if `exact` is in the interval or at one of its ends.
        """
        return bool(abs(self.value - exact) <= self.half_width(level))

    def size_for(self, half_width: float, level: float = 0.95) -> int:
        """Estimate the sample size that would give an interval of a chosen half-width.

        Parameters
        ----------
        half_width : float
            The half-width that you want, from 1e-300 to 1e300. It must be more than 1e-100
            times the present one.
        level : float, default 0.95
            The confidence level, above 0 and below 1.

        Returns
        -------
        int
            The total number of results, with the present ones included. It is at least 2.
        """
        require.positive("half_width", half_width)
        ratio = self.half_width(level) / half_width
        if not ratio < 1e100:
            require.refuse("half_width", half_width, "at least 1e-100 of the present one")
        return max(2, math.ceil(self.n * ratio * ratio))


def estimate_mean(values: Iterable[float]) -> Estimate:
    """Compute the mean of independent values, with its standard error.

    Welford's algorithm reads each value once and stores none. It stays accurate when the mean
    is much larger than the standard deviation.

    Parameters
    ----------
    values : iterable of float
        At least two numbers, each from -1e300 to 1e300.

    Returns
    -------
    Estimate
        The mean, its standard error and the number of values.

    Examples
    --------
    The sample variance is (4 + 0 + 4)/2 = 4, so the standard error is 2/sqrt(3):

    >>> from variates import estimate_mean
    >>> print(f"{estimate_mean([1, 3, 5]):.3f}")
    3.000 (standard error 1.155)
    """
    n, mean, spread = 0, 0.0, 0.0
    for value in map(float, values):
        require.finite("each of values", value)
        n += 1
        deviation = value - mean
        mean += deviation / n
        # spread is the root of the sum of squared deviations. hypot avoids overflow and underflow.
        spread = math.hypot(spread, deviation * math.sqrt((n - 1) / n))
    if n < 2:
        require.refuse("the number of values", n, "at least 2, for a standard error")
    return Estimate(mean, spread / math.sqrt(n * (n - 1)), n)
