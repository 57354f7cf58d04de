"""Goodness-of-fit tests for a distribution whose parameters were estimated from the same data."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from variates import require
from variates.empirical import observations
from variates.fits.law import Array
from variates.sampling import sample
from variates.sources import Source, as_source

LEAST_EXPECTED = 5
LARGEST_COUNT = 1_000_000
MOST_REPEATS = 100_000
MOST_SIMULATED = 100_000_000


class KsTest(NamedTuple):
    """The result of `ks_test_by_refitting`, which describes the fields."""

    distance: float
    pvalue: float
    simulated: Array


class ChiSquareTest(NamedTuple):
    """The result of `chi_square_test`, which describes the fields."""

    statistic: float
    df: int
    pvalue: float
    starts: list[int]
    observed: list[int]
    expected: list[float]


def ks_test_by_refitting(
    data: ArrayLike,
    fit: Callable[[Any], Any],
    repeats: int = 999,
    rng: Source | int | None = None,
) -> KsTest:
    """Test a fitted continuous distribution by the Kolmogorov-Smirnov test.

    The usual p-value is too large when the distribution was fitted to the same data. So this
    test uses a parametric bootstrap. It draws samples from the fitted distribution, fits each
    sample again, and measures the distance from each sample to its own fit.

    Parameters
    ----------
    data : array_like
        A flat list of at least two numbers.
    fit : callable
        The function `fit(data)`, which returns a distribution with the methods `draw`, `cdf`
        and `pdf`.
    repeats : int, default 999
        The number of simulated samples, from 1 to 100,000. Together they may hold at most 10^8
        values.
    rng : Source or int, optional
        A source of uniform numbers, or a seed. By default the seed is different each time.

    Returns
    -------
    distance : float
        The largest difference between the empirical cdf of `data` and the fitted cdf.
    pvalue : float
        The p-value (1 + k)/(1 + repeats), where k simulated distances are at least `distance`.
    simulated : ndarray
        The distance of each simulated sample.

    Notes
    -----
    The result is a named tuple.

    Examples
    --------
    The p-value is not small, so these data give no evidence against an exponential
    distribution:

    >>> from variates import fit_continuous, ks_test_by_refitting
    >>> from variates.datasets import AIRCRAFT_A
    >>> def fit_exponential(data):
    ...     return fit_continuous(data.mean(), cv=1)
    >>> result = ks_test_by_refitting(AIRCRAFT_A.values, fit_exponential, repeats=99, rng=1)
    >>> round(result.distance, 3), round(result.pvalue, 2)
    (0.187, 0.51)
    """
    values = observations(data, least=2)
    require.whole("repeats", repeats, 1, min(MOST_REPEATS, MOST_SIMULATED // len(values)))
    law, source = fit(values), as_source(rng)
    if not hasattr(law, "pdf"):
        require.refuse("fit(data)", law, "a law with a density (for counts use chi_square_test)")
    distance = _distance(values, law)
    samples = sample(law.draw, int(repeats) * len(values), rng=source).reshape(-1, len(values))
    simulated = np.array([_distance(row, fit(row)) for row in np.sort(samples)])
    pvalue = (1 + np.count_nonzero(simulated >= distance)) / (1 + repeats)
    return KsTest(distance, float(pvalue), simulated)


def chi_square_test(data: ArrayLike, law: Any, *, fitted: int) -> ChiSquareTest:
    """Test a distribution of counts by Pearson's chi-square test.

    Neighbouring values are joined into classes, from 0 upwards, so that each class expects at
    least 5 observations.

    Parameters
    ----------
    data : array_like
        A flat list of whole numbers from 0 to 10^6. There must be enough of them for fitted + 2
        classes.
    law : Fit
        The distribution to test. Any object with a `cdf` that takes an array will do.
    fitted : int
        The number of parameters that were estimated from `data`, at least 0.

    Returns
    -------
    statistic : float
        The sum of (observed - expected)^2/expected over the classes.
    df : int
        The degrees of freedom: the number of classes, minus 1, minus `fitted`.
    pvalue : float
        The p-value.
    starts : list of int
        The smallest value of each class. The last class has no upper end.
    observed : list of int
        The number of observations in each class.
    expected : list of float
        The expected number in each class.

    Notes
    -----
    The result is a named tuple.

    Examples
    --------
    The deaths by horse kick agree with a Poisson distribution. The classes are 0, 1, and 2 or
    more:

    >>> from variates import Poisson, chi_square_test
    >>> from variates.datasets import HORSE_KICKS
    >>> data = HORSE_KICKS.values
    >>> result = chi_square_test(data, Poisson(data.mean()), fitted=1)
    >>> result.observed, [round(count, 1) for count in result.expected]
    ([109, 65, 26], [108.7, 66.3, 25.0])
    >>> result.df, round(result.pvalue, 2)
    (1, 0.8)
    """
    from scipy import stats

    values = observations(data)
    require.whole("fitted", fitted)
    if not (values[0] >= 0 and values[-1] <= LARGEST_COUNT and (values % 1 == 0).all()):
        require.refuse("data", values, "whole numbers from 0 to 1,000,000")
    # The classes depend on the distribution, not on the observed values.
    # They extend as far as the distribution expects observations.
    top = 16
    while top < LARGEST_COUNT and len(values) * (1 - law.cdf(top)) >= LEAST_EXPECTED:
        top *= 2
    starts, edges = [0], [0.0]
    for count, gathered in enumerate((len(values) * law.cdf(np.arange(top + 1))).tolist()):
        if min(gathered - edges[-1], len(values) - gathered) >= LEAST_EXPECTED:
            starts.append(count + 1)
            edges.append(gathered)
    df = len(starts) - 1 - int(fitted)
    if df < 1:
        allowed = f"at least {int(fitted) + 2} (there are too few observations for this test)"
        require.refuse("the number of classes that expect 5 observations", len(starts), allowed)
    observed = np.diff([*np.searchsorted(values, starts), len(values)])
    expected = np.diff([*edges, len(values)])
    statistic, pvalue = stats.chisquare(observed, expected, ddof=int(fitted))
    return ChiSquareTest(
        float(statistic), df, float(pvalue), starts, observed.tolist(), expected.tolist()
    )


def _distance(ordered: Array, law: Any) -> float:
    # Not scipy.stats.kstest, whose own p-value would take most of the bootstrap's time.
    heights, steps = law.cdf(ordered), np.linspace(0, 1, len(ordered) + 1)
    return float(max((steps[1:] - heights).max(), (heights - steps[:-1]).max()))
