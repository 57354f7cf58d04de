"""Lecture 05: the inverse transform method for continuous distributions, X = F^-1(U).

Each draw uses one uniform, and a larger uniform never gives a smaller draw. The method of
common random numbers relies on this.
"""

import math
from collections.abc import Callable

from variates import require
from variates.sources import Source
from variates.uniforms import open_uniform

__all__ = [
    "by_inversion",
    "exponential",
    "generalised_inverse",
    "numerical_inversion",
    "poisson_process",
    "road_accident",
    "truncated",
    "weibull",
]

Function = Callable[[float], float]

# No standard exponential from a uniform below 1 is larger: -ln(2^-53) = 36.74.
LARGEST_EXPONENTIAL = 37.0
MOST_ARRIVALS = 10_000_000


def by_inversion(rng: Source, quantile: Function) -> float:
    """Draw from any distribution by the inverse transform method.

    The draw is F^-1(U), where F is the cdf and U is uniform on (0, 1).

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    quantile : callable
        The inverse cdf `quantile(u)`, for 0 < u < 1. Its values must be from -1e300 to 1e300.

    Returns
    -------
    float
        The value of `quantile` at U.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    The cdf F(x) = x^2 on (0, 1) has the inverse sqrt(u):

    >>> import math
    >>> from variates import ScriptedSource, by_inversion
    >>> by_inversion(ScriptedSource([0.25]), math.sqrt)
    0.5
    """
    x = quantile(open_uniform(rng))
    require.finite("each value of quantile", x)
    return x


def exponential(rng: Source, rate: float) -> float:
    """Draw from the exponential distribution by the inverse transform method.

    The cdf is 1 - exp(-rate x), so the draw is -ln(1 - U)/rate.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    rate : float
        The rate, from 1e-300 to 1e300. NumPy and SciPy take the scale, which is 1/rate.

    Returns
    -------
    float
        A number that is at least 0. The mean is 1/rate.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    U = 0.5 gives the median, ln(2)/2:

    >>> from variates import ScriptedSource, estimate_mean, exponential, sample
    >>> round(exponential(ScriptedSource([0.5]), rate=2), 4)
    0.3466

    The mean of many draws is close to 1/rate = 0.5:

    >>> print(f"{estimate_mean(sample(exponential, 10_000, rate=2, rng=1)):.3f}")
    0.503 (standard error 0.005)
    """
    require.positive("rate", rate)
    u = rng.random()
    rest = 1 - u
    # log is faster; log1p is needed only where 1 - u has lost digits of u.
    return abs(math.log(rest) if 1 - rest == u else math.log1p(-u)) / rate


def weibull(rng: Source, shape: float, rate: float) -> float:
    """Draw from the Weibull distribution by the inverse transform method.

    The cdf is 1 - exp(-(rate x)^shape), so the draw is (-ln(1 - U))^(1/shape)/rate.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    shape : float
        The shape, from 1e-300 to 1e300. A shape below about 0.0053 is refused, since a draw
        could exceed 1e300. This limit is higher for a rate below 1.
    rate : float
        The rate, from 1e-300 to 1e300. SciPy takes the scale, which is 1/rate.

    Returns
    -------
    float
        A number that is at least 0.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    U = 0.5 gives the median, sqrt(ln(2)):

    >>> from variates import ScriptedSource, weibull
    >>> round(weibull(ScriptedSource([0.5]), shape=2, rate=1), 4)
    0.8326
    """
    require.positive("shape", shape)
    require.positive("rate", rate)
    log_largest = math.log(LARGEST_EXPONENTIAL) / shape - min(math.log(rate), 0.0)
    if log_largest > math.log(require.LARGEST):
        require.refuse("shape", shape, "large enough, for this rate, that draws stay below 1e300")
    return math.pow(exponential(rng, 1.0), 1 / shape) / rate


def poisson_process(rng: Source, rate: float, horizon: float) -> list[float]:
    """Draw the arrival times of a Poisson process.

    The times between arrivals are independent exponentials. They are added up until the sum
    reaches `horizon`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    rate : float
        The mean number of arrivals per unit of time, from 1e-300 to 1e300.
    horizon : float
        The end of the period, from 0 to 1e300. The expected number of arrivals,
        `rate * horizon`, is at most 10^7.

    Returns
    -------
    list of float
        The arrival times before `horizon`, in order.

    Raises
    ------
    RuntimeError
        If there are far too many arrivals, as when the source always gives 0.

    Notes
    -----
    Uses n + 1 uniforms for n arrivals.

    Examples
    --------
    Each U = 0.5 gives a gap of ln(2) = 0.693. The third arrival would come after time 2:

    >>> from variates import ScriptedSource, poisson_process
    >>> times = poisson_process(ScriptedSource([0.5, 0.5, 0.5]), rate=1, horizon=2)
    >>> [round(t, 3) for t in times]
    [0.693, 1.386]
    """
    require.positive("rate", rate)
    require.non_negative("horizon", horizon)
    if rate * horizon > MOST_ARRIVALS:
        require.refuse("rate * horizon", rate * horizon, "at most 10,000,000 expected arrivals")
    # A Poisson count of this mean practically never gets so high. A source stuck at 0 does.
    limit = 2 * rate * horizon + 1000
    times: list[float] = []
    clock = exponential(rng, rate)
    while clock < horizon:
        if len(times) > limit:
            require.give_up("{} arrivals and no end in sight: is rng stuck near 0?", len(times))
        times.append(clock)
        clock += exponential(rng, rate)
    return times


def road_accident_density(x: float) -> float:
    """The density of the place of an accident: 1/9 on miles [4, 7), and 2/9 on [7, 10)."""
    if 4 <= x < 7:
        return 1 / 9
    return 2 / 9 if 7 <= x < 10 else 0.0


def road_accident_cdf(x: float) -> float:
    return min(max(0.0, (x - 4) / 9, (2 * x - 11) / 9), 1.0)


def road_accident_quantile(u: float) -> float:
    return 9 * u + 4 if u <= 1 / 3 else (9 * u + 11) / 2


def road_accident(rng: Source) -> float:
    """Draw the place of a road accident by the inverse transform method.

    In this worked example, the density is 1/9 on miles [4, 7) and 2/9 on [7, 10). The draw is
    9U + 4 if U <= 1/3, and otherwise (9U + 11)/2.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    float
        The place in miles, in [4, 10).

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    >>> from variates import ScriptedSource, road_accident
    >>> rng = ScriptedSource([0.25, 0.5])
    >>> road_accident(rng), road_accident(rng)
    (6.25, 7.75)
    """
    # The last uniform below 1 would round up to mile 10, where the density is 0.
    return min(road_accident_quantile(rng.random()), 10 - 2.0**-49)


def generalised_inverse(cdf: Function, u: float) -> float:
    """Find the smallest x for which cdf(x) >= u.

    This is the quantile function. It exists even if the cdf has jumps or flat parts. Bisection
    finds it to the full precision of a float.

    Parameters
    ----------
    cdf : callable
        The cdf `cdf(x)`. It must return a number from 0 to 1 for every real x, negative ones
        too.
    u : float
        The probability, above 0 and at most 1.

    Returns
    -------
    float
        The quantile. It is refused if its absolute value exceeds about 6.7e299.

    Examples
    --------
    The cdf of a fair die jumps from 2/6 to 3/6 at x = 3:

    >>> import math
    >>> from variates import generalised_inverse
    >>> def die_cdf(x):
    ...     return min(max(math.floor(x), 0), 6) / 6
    >>> generalised_inverse(die_cdf, 0.4)
    3.0
    """
    if not 0 < u <= 1:
        require.refuse("u", u, "above 0 and at most 1")
    low, high = -1.0, 1.0
    while _reaches(cdf, low, u):
        low, high = 2 * low, low
        if low < -require.LARGEST:
            require.refuse(f"cdf({high:.2g})", cdf(high), "near 0")
    while not _reaches(cdf, high, u):
        low, high = high, 2 * high
        if high > require.LARGEST:
            require.refuse(f"cdf({low:.2g})", cdf(low), "1")
    middle = (low + high) / 2
    while low < middle < high:
        if _reaches(cdf, middle, u):
            high = middle
        else:
            low = middle
        middle = (low + high) / 2
    return high


def _reaches(cdf: Function, x: float, u: float) -> bool:
    value = cdf(x)
    if not 0 <= value <= 1 + require.SUM_TOLERANCE:
        require.refuse("each value of cdf", value, "from 0 to 1, on the whole real line")
    return value >= u


def numerical_inversion(rng: Source, cdf: Function) -> float:
    """Draw from any distribution by inverting its cdf numerically.

    This is the inverse transform method, with `generalised_inverse` in place of a formula.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    cdf : callable
        The cdf `cdf(x)`. It must return a number from 0 to 1 for every real x, negative ones
        too.

    Returns
    -------
    float
        The smallest x for which cdf(x) >= U.

    Notes
    -----
    Uses one uniform. It calls `cdf` about 55 to 60 times for a draw of ordinary size.

    Examples
    --------
    The 97.5% point of the standard normal distribution:

    >>> import math
    >>> from variates import ScriptedSource, numerical_inversion
    >>> def normal_cdf(x):
    ...     return (1 + math.erf(x / math.sqrt(2))) / 2
    >>> round(numerical_inversion(ScriptedSource([0.975]), normal_cdf), 2)
    1.96
    """
    return generalised_inverse(cdf, open_uniform(rng))


def truncated(rng: Source, cdf: Function, quantile: Function, low: float, high: float) -> float:
    """Draw from a continuous distribution, given that low < X <= high.

    This is the inverse transform method, applied to a uniform number between cdf(low) and
    cdf(high). No draw is rejected.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    cdf : callable
        The cdf `cdf(x)` of the distribution before truncation.
    quantile : callable
        Its inverse, `quantile(u)`.
    low, high : float
        The ends of the interval, with low < high. An end may be infinite. The probability of
        the interval must exceed 1e-9 times cdf(high). For an interval far out in the right
        tail, draw -X instead.

    Returns
    -------
    float
        A number from `low` to `high`.

    Notes
    -----
    Uses one uniform.

    Examples
    --------
    With F(x) = x^2, U = 0.52 becomes 0.25 + 0.75 * 0.52 = 0.64, and its square root is 0.8:

    >>> import math
    >>> from variates import ScriptedSource, truncated
    >>> rng = ScriptedSource([0.52])
    >>> round(truncated(rng, lambda x: x * x, math.sqrt, low=0.5, high=1), 4)
    0.8
    """
    if not low < high:
        require.refuse_order("low", low, "high", high)
    start, end = cdf(low), cdf(high)
    # Near 1 floats are 1e-16 apart, so a narrower range would hold too few distinct values.
    if not end - start > 1e-9 * end:
        require.refuse(
            "cdf(high) - cdf(low)", end - start, "above 1e-9 cdf(high) (in a far tail, draw -X)"
        )
    u = min(start + (end - start) * open_uniform(rng), 1 - 2.0**-53)
    x = quantile(max(u, 5e-324))
    require.finite("each value of quantile", x)
    return min(max(x, float(low)), float(high))
