"""Lecture 04: the inverse transform method for discrete distributions.

The method returns the value x[j] for which F(x[j-1]) <= U < F(x[j]), where F is the cdf and U
is uniform on [0, 1). Each draw uses one uniform. A value of probability 0 is never returned.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from variates import require
from variates.count_quantiles import binomial_quantile, poisson_quantile
from variates.sources import Source

__all__ = [
    "CumulativeTable",
    "bernoulli",
    "bernoulli_by_inversion",
    "binomial_by_search",
    "discrete_by_array",
    "discrete_by_search",
    "discrete_uniform",
    "geometric_failures",
    "geometric_trials",
    "index_by_bisection",
    "index_by_search",
    "poisson_by_search",
    "slot_array",
]

T = TypeVar("T")

# With a smaller p a geometric count could pass 2^63, which no array of integers holds.
SMALLEST_GEOMETRIC_P = 4e-18
LARGEST_POISSON_MEAN = 1e15
MOST_SLOTS = 10_000_000
# For a larger mean, computing the quantile directly is faster than a search from 0.
LONGEST_WALK = 40.0
# Because of rounding, a running total of probabilities may never exceed a uniform above this.
FAR_TAIL = 1 - 1e-9
# With a larger p, (1 - p)^n may underflow even though the mean is small.
NEARLY_SURE = 1 - 1e-6


def index_by_search(rng: Source, probs: require.Floats) -> int:
    """Draw an index with given probabilities, by sequential search.

    This is the inverse transform method. It adds up the probabilities until the total exceeds
    U.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    probs : sequence of float
        The probabilities. Each is from 0 to 1, and their sum is within 1e-9 of 1.

    Returns
    -------
    int
        The index j, counted from 0, with probability `probs[j]`.

    Notes
    -----
    Uses one uniform. Each call checks all of `probs`, so `index_by_bisection` is faster for
    many draws from a long list.

    Examples
    --------
    The totals are 0.2, 0.7 and 1. The first that exceeds 0.6 has index 1:

    >>> from variates import ScriptedSource, index_by_search
    >>> index_by_search(ScriptedSource([0.6]), [0.2, 0.5, 0.3])
    1
    """
    require.probabilities("probs", probs)
    u = rng.random()
    total = 0.0
    last_possible = 0
    for j in range(len(probs)):
        total += float(probs[j])
        if u < total:
            return j
        if probs[j] > 0:
            last_possible = j
    return last_possible  # rounding left the total short of 1


def discrete_by_search(rng: Source, values: Sequence[T], probs: require.Floats) -> T:
    """Draw one of a list of values with given probabilities, by sequential search.

    This is the inverse transform method: `index_by_search` chooses the position in the list.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    values : sequence
        The possible values, of any type. There is one for each probability.
    probs : sequence of float
        The probabilities. Each is from 0 to 1, and their sum is within 1e-9 of 1.

    Returns
    -------
    object
        The value `values[j]`, with probability `probs[j]`.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    The totals are 0.2, 0.7 and 1. The second is the first that exceeds 0.6:

    >>> from variates import ScriptedSource, discrete_by_search
    >>> discrete_by_search(ScriptedSource([0.6]), ["bus", "bike", "car"], [0.2, 0.5, 0.3])
    'bike'
    """
    if len(values) != len(probs):
        require.refuse("values", values, "as many as probs")
    return values[index_by_search(rng, probs)]


@dataclass(frozen=True, eq=False)
class CumulativeTable:
    """The cumulative probabilities of a discrete distribution, for `index_by_bisection`.

    The probabilities are checked and added up once, when the table is made.

    Parameters
    ----------
    probs : sequence of float
        The probabilities. Each is from 0 to 1, and their sum is within 1e-9 of 1.

    Attributes
    ----------
    totals : ndarray
        The running totals of `probs`. The last is exactly 1.

    Examples
    --------
    >>> from variates import CumulativeTable
    >>> CumulativeTable([0.25, 0.5, 0.25]).totals.tolist()
    [0.25, 0.75, 1.0]
    """

    probs: require.Floats
    totals: NDArray[np.float64] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        require.probabilities("probs", self.probs)
        probs = np.array(self.probs, dtype=float)
        totals = np.cumsum(probs)
        totals[np.flatnonzero(probs)[-1] :] = 1.0
        object.__setattr__(self, "probs", probs)
        object.__setattr__(self, "totals", totals)


def index_by_bisection(rng: Source, table: CumulativeTable) -> int:
    """Draw an index with given probabilities, by binary search.

    This is the inverse transform method. For the same uniform it gives the same index as
    `index_by_search`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    table : CumulativeTable
        The table of the probabilities.

    Returns
    -------
    int
        The index j, counted from 0, with probability `table.probs[j]`.

    Notes
    -----
    Uses one uniform, and about log2(k) comparisons for k values.

    Examples
    --------
    The totals are 0.2, 0.7 and 1. The first that exceeds 0.6 has index 1:

    >>> from variates import CumulativeTable, ScriptedSource, index_by_bisection
    >>> index_by_bisection(ScriptedSource([0.6]), CumulativeTable([0.2, 0.5, 0.3]))
    1
    """
    u = rng.random()
    low, high = 0, len(table.totals) - 1
    while low < high:
        middle = (low + high) // 2
        if u < table.totals[middle]:
            high = middle
        else:
            low = middle + 1
    return low


def bernoulli(rng: Source, p: float) -> int:
    """Draw from the Bernoulli distribution: a success if U < p.

    A small uniform gives 1. In `bernoulli_by_inversion`, a large uniform gives 1.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    p : float
        The probability of a success, from 0 to 1.

    Returns
    -------
    int
        1 with probability `p`, and otherwise 0.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    >>> from variates import ScriptedSource, bernoulli
    >>> rng = ScriptedSource([0.1, 0.9])
    >>> bernoulli(rng, p=0.3), bernoulli(rng, p=0.3)
    (1, 0)
    """
    require.probability("p", p)
    return 1 if rng.random() < p else 0


def bernoulli_by_inversion(rng: Source, p: float) -> int:
    """Draw from the Bernoulli distribution by the inverse transform method.

    The cdf at 0 is 1 - p. So the draw is 0 if U < 1 - p, and otherwise 1.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    p : float
        The probability of a success, from 0 to 1.

    Returns
    -------
    int
        1 with probability `p`, and otherwise 0.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    >>> from variates import ScriptedSource, bernoulli_by_inversion
    >>> rng = ScriptedSource([0.1, 0.9])
    >>> bernoulli_by_inversion(rng, p=0.3), bernoulli_by_inversion(rng, p=0.3)
    (0, 1)
    """
    require.probability("p", p)
    return 0 if rng.random() < 1 - p else 1


def discrete_uniform(rng: Source, low: int, high: int) -> int:
    """Draw a whole number from a range in which all are equally likely.

    The inverse transform method gives low + floor((high - low + 1) U).

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    low, high : int
        The smallest and the largest value, with low <= high. Each is from -2^53 to 2^53,
        and the range holds at most 2^53 values.

    Returns
    -------
    int
        A number from `low` to `high`, both included.

    Notes
    -----
    Uses one uniform. A NumPy uniform has 2^53 possible values, so each probability is correct
    to about 1e-16.

    Examples
    --------
    A roll of a die is 1 + floor(6 * 0.7):

    >>> from variates import ScriptedSource, discrete_uniform
    >>> discrete_uniform(ScriptedSource([0.7]), low=1, high=6)
    5
    """
    require.whole("low", low, -require.LARGEST_WHOLE)
    require.whole("high", high, int(low), min(int(low) - 1, 0) + require.LARGEST_WHOLE)
    return int(low) + int((int(high) - int(low) + 1) * rng.random())


def slot_array(values: Sequence[Any], probs: require.Floats, size: int = 100) -> NDArray[Any]:
    """Build the lookup table for `discrete_by_array`.

    Each value is repeated in proportion to its probability.

    Parameters
    ----------
    values : sequence
        The possible values. There is one for each probability.
    probs : sequence of float
        The probabilities, which sum to 1. Each must be a whole multiple of 1/size.
    size : int, default 100
        The number of slots in the table, from 1 to 10^7.

    Returns
    -------
    ndarray
        An array of length `size` that holds `values[j]` exactly `size * probs[j]` times.

    Examples
    --------
    >>> from variates import slot_array
    >>> slot_array([1, 2, 3], [0.2, 0.5, 0.3], size=10).tolist()
    [1, 1, 2, 2, 2, 2, 2, 3, 3, 3]
    """
    require.probabilities("probs", probs)
    require.whole("size", size, 1, MOST_SLOTS)
    if len(values) != len(probs):
        require.refuse("values", values, "as many as probs")
    shares = np.asarray(probs, dtype=float)
    counts = np.rint(shares * size).astype(int)
    if not np.allclose(counts / size, shares, rtol=require.SUM_TOLERANCE, atol=1e-15):
        require.refuse("probs", probs, f"whole multiples of 1/size = 1/{size}")
    return np.repeat(values, counts)


def discrete_by_array(rng: Source, slots: Sequence[T] | NDArray[Any]) -> T:
    """Draw a value by table lookup.

    The draw is the value in slot number floor(k U), where k is the number of slots. No search
    is needed.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    slots : sequence
        At least one value. `slot_array` builds the slots from probabilities.

    Returns
    -------
    object
        The value in one slot. All slots are equally likely.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    The slot is number floor(4 * 0.6) = 2, counted from 0:

    >>> from variates import ScriptedSource, discrete_by_array
    >>> discrete_by_array(ScriptedSource([0.6]), ["a", "a", "b", "c"])
    'b'
    """
    if len(slots) == 0:
        require.refuse("slots", slots, "at least one value")
    return slots[int(len(slots) * rng.random())]


def geometric_failures(rng: Source, p: float) -> int:
    """Draw a geometric variable: the number of failures before the first success.

    The inverse transform method gives floor(ln(1 - U)/ln(1 - p)). R counts in this way too.
    `geometric_trials` also counts the success.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    p : float
        The probability of a success, from 4e-18 to 1.

    Returns
    -------
    int
        One of 0, 1, 2, ... The mean is (1 - p)/p.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    Here ln(0.2)/ln(0.5) = 2.32:

    >>> from variates import ScriptedSource, geometric_failures
    >>> geometric_failures(ScriptedSource([0.8]), p=0.5)
    2
    """
    if not SMALLEST_GEOMETRIC_P <= p <= 1:
        require.refuse("p", p, "a probability from 4e-18 to 1")
    log_failure = math.log1p(-p) if p < 1 else -math.inf
    return int(math.log(1 - rng.random()) / log_failure)


def geometric_trials(rng: Source, p: float) -> int:
    """Draw a geometric variable: the number of trials up to and including the first success.

    The inverse transform method gives floor(ln(1 - U)/ln(1 - p)) + 1. NumPy and SciPy count in
    this way too. `geometric_failures` does not count the success.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    p : float
        The probability of a success, from 4e-18 to 1.

    Returns
    -------
    int
        One of 1, 2, 3, ... The mean is 1/p.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    Here ln(0.2)/ln(0.5) = 2.32, so two failures come before the success:

    >>> from variates import ScriptedSource, geometric_trials
    >>> geometric_trials(ScriptedSource([0.8]), p=0.5)
    3
    """
    return geometric_failures(rng, p) + 1


def poisson_by_search(rng: Source, lam: float) -> int:
    """Draw from the Poisson distribution by the inverse transform method.

    A sequential search adds up the probabilities of 0, 1, 2, ... until the total exceeds U.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    lam : float
        The mean, from 0 to 1e15.

    Returns
    -------
    int
        The smallest k for which P(X <= k) > U.

    Notes
    -----
    Uses one uniform. The search makes 1 + lam comparisons on average. For a mean above 40, the
    same value is computed without a search from 0, so a large mean is fast too.

    Examples
    --------
    For a mean of 2, the cdf at 0, 1 and 2 is 0.135, 0.406 and 0.677:

    >>> from variates import ScriptedSource, poisson_by_search
    >>> poisson_by_search(ScriptedSource([0.5]), lam=2)
    2
    """
    if not 0 <= lam <= LARGEST_POISSON_MEAN:
        require.refuse("lam", lam, "a number from 0 to 1e15")
    lam = float(lam)
    u = rng.random()
    if lam > LONGEST_WALK or u > FAR_TAIL:
        return poisson_quantile(u, lam)
    term = total = math.exp(-lam)
    count = 0
    while u >= total:
        count += 1
        term *= lam / count
        total += term
    return count


def binomial_by_search(rng: Source, n: int, p: float) -> int:
    """Draw from the binomial distribution by the inverse transform method.

    A sequential search adds up the probabilities of 0, 1, 2, ... until the total exceeds U.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    n : int
        The number of trials, from 0 to 2^53.
    p : float
        The probability of a success, from 0 to 1.

    Returns
    -------
    int
        The number of successes, from 0 to `n`.

    Notes
    -----
    Uses one uniform. The search makes 1 + np comparisons on average. For a mean np above 40,
    the same value is computed without a search from 0, so a large mean is fast too.

    Examples
    --------
    For three fair coins, the cdf at 0, 1 and 2 is 1/8, 4/8 and 7/8:

    >>> from variates import ScriptedSource, binomial_by_search
    >>> binomial_by_search(ScriptedSource([0.6]), n=3, p=0.5)
    2
    """
    if not (0 <= n <= require.LARGEST_WHOLE and n == int(n) and 0 <= p <= 1):
        require.whole("n", n)
        require.probability("p", p)
    trials, p = float(n), float(p)
    u = rng.random()
    if trials * p > LONGEST_WALK or u > FAR_TAIL or p > NEARLY_SURE:
        return binomial_quantile(u, trials, p)
    q = 1 - p
    # (1 - p)^n, less the rounding error in q. Compiled, log is done once and log1p each time.
    term = total = math.exp(trials * (math.log(q) + ((1 - q) - p)))
    odds = p / q
    count = 0
    while u >= total:
        term *= odds * (trials - count) / (count + 1)
        total += term
        count += 1
    return count
