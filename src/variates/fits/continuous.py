"""Fit a distribution on the positive numbers to a mean and a coefficient of variation."""

import math

from variates import require
from variates.fits.law import ROUNDING, require_between
from variates.fits.phases import Constant, Coxian, Hyperexponential, MixedErlang

# Within these limits every rate, and the square of every phase's mean, fits in a float.
LEAST_MEAN, MOST_MEAN = 1e-60, 1e60
LEAST_CV, MOST_CV = 1e-40, 1e40


def fit_continuous(mean: float, cv: float) -> Constant | MixedErlang | Hyperexponential:
    """Fit a distribution of times to a given mean and coefficient of variation.

    This is a two-moment fit: the result has exactly this mean and this cv. The value of cv
    decides which family is used.

    Parameters
    ----------
    mean : float
        The mean, from 1e-60 to 1e60. If cv = 0, it may be as small as 0.
    cv : float
        The standard deviation divided by the mean. It is 0, or from 1e-40 to 1e40.

    Returns
    -------
    Fit
        A `Constant` if cv = 0, a `MixedErlang` if 0 < cv <= 1, and a `Hyperexponential` if
        cv > 1.

    Examples
    --------
    A sum of four exponentials has cv = 1/2:

    >>> from variates import estimate_mean, fit_continuous, sample
    >>> fit_continuous(mean=2, cv=0.5)
    MixedErlang(k=4, p=0.0, mu=2.0)

    Pass the method `draw` to `sample` to get many draws. Their exact mean here is 4:

    >>> fit = fit_continuous(mean=4, cv=1.5)
    >>> print(f"{estimate_mean(sample(fit.draw, 10_000, rng=1)):.2f}")
    3.99 (standard error 0.06)
    """
    if cv == 0:
        require_between("mean", mean, 0, MOST_MEAN)
        return Constant(float(mean))
    return fit_mixed_erlang(mean, cv) if cv <= 1 + ROUNDING else fit_hyperexponential(mean, cv)


def fit_mixed_erlang(mean: float, cv: float) -> MixedErlang:
    """Fit a mixture of two Erlang distributions to a mean and a cv of at most 1.

    The two have k - 1 and k stages with the same rate, where 1/k <= cv^2 < 1/(k - 1).

    Parameters
    ----------
    mean : float
        The mean, from 1e-60 to 1e60.
    cv : float
        The standard deviation divided by the mean, from 1e-40 to 1.

    Returns
    -------
    MixedErlang
        A distribution with this mean and this cv.

    Examples
    --------
    Here cv^2 = 0.36 lies between 1/3 and 1/2, so k = 3:

    >>> from variates import fit_mixed_erlang
    >>> fit = fit_mixed_erlang(mean=4, cv=0.6)
    >>> fit.k, round(fit.mean, 6), round(fit.cv, 6)
    (3, 4.0, 0.6)
    """
    mean, c2 = _checked(mean, cv)
    if cv > 1 + ROUNDING:
        require.refuse("cv", cv, "at most 1 for a mixed Erlang (fit_continuous takes any cv)")
    ideal = 1 / c2  # the number of stages, if it could be a fraction
    k = round(ideal)
    if abs(ideal - k) <= 2 * ROUNDING * ideal:
        return MixedErlang(k, 0.0, k / mean)
    k = math.ceil(ideal)
    # The lecture's formula for p, rearranged so that no two large terms cancel under the root.
    p = (k - ideal) / (1 + math.sqrt(ideal * (ideal - (k - 1)) / k))
    return MixedErlang(k, p, (k - p) / mean)


def fit_hyperexponential(mean: float, cv: float) -> Hyperexponential:
    """Fit a mixture of two exponentials to a mean and a cv of at least 1.

    The fit has balanced means: p1/mu1 = p2/mu2. This gives
    p1 = (1 + sqrt((cv^2 - 1)/(cv^2 + 1)))/2, mu1 = 2 p1/mean and mu2 = 2 p2/mean.

    Parameters
    ----------
    mean : float
        The mean, from 1e-60 to 1e60.
    cv : float
        The standard deviation divided by the mean, from 1 to 1e40.

    Returns
    -------
    Hyperexponential
        A distribution with this mean and this cv.

    Examples
    --------
    Here p1 = (1 + sqrt(3/5))/2:

    >>> from variates import fit_hyperexponential
    >>> fit = fit_hyperexponential(mean=1, cv=2)
    >>> round(fit.p1, 4), round(fit.mean, 6), round(fit.cv, 6)
    (0.8873, 1.0, 2.0)
    """
    mean, c2 = _checked(mean, cv)
    if c2 < 1 - ROUNDING:
        require.refuse("cv", cv, "at least 1 for a hyperexponential (fit_continuous takes any cv)")
    c2 = max(c2, 1.0)
    p1 = (1 + math.sqrt((c2 - 1) / (c2 + 1))) / 2
    p2 = 1 / (2 * p1 * (c2 + 1))  # this is 1 - p1, which would round to 0 for a huge cv
    return Hyperexponential(p1, p2, 2 * p1 / mean, 2 * p2 / mean)


def fit_coxian(mean: float, cv: float) -> Coxian:
    """Fit a Coxian distribution with two phases to a mean and a cv of at least sqrt(1/2).

    The first phase gives half of the mean. So mu1 = 2/mean, p1 = 1/(2 cv^2) and mu2 = mu1 p1.

    Parameters
    ----------
    mean : float
        The mean, from 1e-60 to 1e60.
    cv : float
        The standard deviation divided by the mean, from sqrt(1/2) to 1e40.

    Returns
    -------
    Coxian
        A distribution with this mean and this cv.

    Examples
    --------
    >>> from variates import fit_coxian
    >>> fit_coxian(mean=1, cv=2)
    Coxian(mu1=2.0, p1=0.125, mu2=0.25)
    """
    mean, c2 = _checked(mean, cv)
    if c2 < 0.5 * (1 - ROUNDING):
        require.refuse("cv", cv, "at least sqrt(1/2) for a Coxian (fit_continuous takes any cv)")
    mu1, p1 = 2 / mean, min(0.5 / c2, 1.0)
    return Coxian(mu1, p1, mu1 * p1)


def _checked(mean: float, cv: float) -> tuple[float, float]:
    require_between("mean", mean, LEAST_MEAN, MOST_MEAN)
    if not LEAST_CV <= cv <= MOST_CV:
        require.refuse("cv", cv, "a number from 1e-40 to 1e40 (fit_continuous also takes 0)")
    return float(mean), float(cv) * float(cv)
