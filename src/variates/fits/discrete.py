"""Fit a distribution on 0, 1, 2, ... to a mean and a variance."""

import math
from fractions import Fraction

from variates import require
from variates.fits.counts import MixedBinomial, MixedGeometric, MixedNegativeBinomial, Poisson
from variates.fits.law import ROUNDING, require_between

# Within these limits every draw is a whole number that a float holds exactly.
LEAST_MEAN, MOST_MEAN = 1e-60, 1e12
MOST_VARIANCE_OVER_MEAN = 1e13


def fit_discrete(
    mean: float, variance: float
) -> MixedBinomial | Poisson | MixedNegativeBinomial | MixedGeometric:
    """Fit a distribution on 0, 1, 2, ... to a given mean and variance.

    This is the two-moment fit of Adan, van Eenige and Resing (1995). The number
    a = (variance - mean)/mean^2 decides which family is used.

    Parameters
    ----------
    mean : float
        The mean. It is 0, or from 1e-60 to 1e12.
    variance : float
        The variance, at most 1e13 times the mean. It is at least f (1 - f), where f is the
        fractional part of the mean. No distribution on the whole numbers has a smaller
        variance.

    Returns
    -------
    Fit
        A `MixedBinomial` if a < 0, a `Poisson` if a = 0, a `MixedNegativeBinomial` if
        0 < a < 1, and a `MixedGeometric` if a >= 1.

    Notes
    -----
    If the moments differ only by rounding from those of a single binomial, Poisson, negative
    binomial or geometric distribution, the fit is that distribution.

    Examples
    --------
    The first fit is Binomial(4, 0.5), since q = 1:

    >>> from variates import fit_discrete
    >>> fit_discrete(mean=2, variance=1)
    MixedBinomial(k=4, q=1.0, p=0.5)
    >>> fit_discrete(mean=2, variance=2)
    Poisson(lam=2.0)
    >>> fit = fit_discrete(mean=2, variance=10)
    >>> type(fit).__name__, round(fit.mean, 6), round(fit.variance, 6)
    ('MixedGeometric', 2.0, 10.0)
    """
    _require_possible(mean, variance)
    mean, variance = float(mean), float(variance)

    def matches(other: float) -> bool:
        return abs(variance - other) <= ROUNDING * max(mean, variance)

    if matches(mean):
        return Poisson(mean)
    if variance < _least_variance(mean) or matches(_least_variance(mean)):
        return _two_neighbours(mean)
    # Use exact fractions: q depends on the fractional part of 1/a, and 1/a may be huge.
    a = (Fraction(variance) - Fraction(mean)) / Fraction(mean) ** 2
    k = max(round(1 / abs(a)), 1)
    if a < 0:
        if k >= mean and matches(mean * (1 - mean / k)):
            return MixedBinomial(k, 1.0, mean / k)
        return _mixed_binomial(mean, -1 / a)
    if matches(mean * (1 + mean)):
        return MixedGeometric(0.5, mean, mean)
    if a > 1:
        return _mixed_geometric(mean, a)
    if matches(mean * (1 + mean / k)):
        return MixedNegativeBinomial(k, 1.0, mean / k)
    return _mixed_negative_binomial(mean, 1 / a)


def _least_variance(mean: float) -> float:
    return (mean % 1) * (1 - mean % 1)


def _require_possible(mean: float, variance: float) -> None:
    if mean != 0:
        require_between("mean", mean, LEAST_MEAN, MOST_MEAN)
    require.non_negative("variance", variance)
    if mean == 0 and variance > 0:
        require.refuse("variance", variance, "0, since a count with mean 0 is always 0")
    least = _least_variance(float(mean))
    if variance < least - ROUNDING * mean:
        reason = f"no law on the whole numbers with mean {mean:.15g} has less"
        require.refuse("variance", variance, f"at least {least:.12g} ({reason})")
    if variance > MOST_VARIANCE_OVER_MEAN * mean:
        require.refuse("variance", variance, "at most 1e13 times the mean")


def _two_neighbours(mean: float) -> MixedBinomial:
    """The distribution with the least variance: it takes the two integers around the mean."""
    if mean < 1:
        return MixedBinomial(1, 1.0, mean)
    return MixedBinomial(math.floor(mean), 1 - mean % 1, 1.0)


def _mixed_binomial(mean: float, ideal: Fraction) -> MixedBinomial:
    k = math.floor(ideal)
    # The lecture's formula for q, rearranged to avoid cancellation, and 0/0 at a = -1.
    root = math.sqrt(k + 1 - ideal)
    q = min((k + 1) * root / (math.sqrt(ideal * k) + root), 1.0)
    return MixedBinomial(k, q, min(mean / (k + (1 - q)), 1.0))


def _mixed_negative_binomial(mean: float, ideal: Fraction) -> MixedNegativeBinomial:
    k = math.floor(ideal)
    q = float(k + 1 - ideal) / (1 + math.sqrt(ideal * (ideal - k) / (k + 1)))
    return MixedNegativeBinomial(k, q, mean / (k + (1 - q)))


def _mixed_geometric(mean: float, a: Fraction) -> MixedGeometric:
    r1 = float(1 + a) + math.sqrt(a * a - 1)
    r2 = 2 * float(1 + a) / r1  # this is 1 + a - sqrt(a^2 - 1), which cancels for a large a
    return MixedGeometric(1 / r1, mean * r1 / 2, mean * r2 / 2)
