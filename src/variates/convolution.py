"""Lecture 06: the convolution method, which draws a variable as a sum of simpler variables.

Some samplers here instead count how many terms fit below a limit.

The cost of a draw grows with the parameters. So a sampler refuses parameters that need more
than about ten million uniforms, and its error names a faster method. Logarithms and products
use 1 - U, which is never 0.
"""

import math
from collections.abc import Callable
from typing import NoReturn, TypeVar

from variates import require
from variates.discrete import geometric_failures
from variates.inversion import exponential
from variates.sources import Source

__all__ = [
    "binomial_by_exponential_spacings",
    "binomial_by_geometric_gaps",
    "binomial_by_trials",
    "by_convolution",
    "erlang_by_product",
    "erlang_by_sum",
    "geometric_by_trials",
    "negative_binomial",
    "poisson_by_arrivals",
    "poisson_by_product",
]

Number = TypeVar("Number", int, float)

MOST_TERMS = 10_000_000
# One more factor, which is at least 2^-53, cannot make a product of this size underflow.
SMALL_PRODUCT = 1e-250
LOG_SMALL_PRODUCT = math.log(SMALL_PRODUCT)


def by_convolution(rng: Source, n: int, term: Callable[[Source], Number]) -> Number:
    """Draw a sum of independent variables that have the same distribution.

    This is the convolution method.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    n : int
        The number of terms, from 1 to 10^7.
    term : callable
        The sampler of one term. It takes `rng` and returns a number.

    Returns
    -------
    int or float
        The sum of `n` draws of `term`.

    Notes
    -----
    Uses the uniforms of `n` calls of `term`.

    Examples
    --------
    Two dice show 1 and 5:

    >>> from functools import partial
    >>> from variates import ScriptedSource, by_convolution, discrete_uniform
    >>> die = partial(discrete_uniform, low=1, high=6)
    >>> by_convolution(ScriptedSource([0.1, 0.7]), n=2, term=die)
    6
    """
    require.whole("n", n, 1, MOST_TERMS)
    total = term(rng)
    for _ in range(int(n) - 1):
        total += term(rng)
    require.finite("the sum of the draws of term", total)
    return total


def _check_erlang(stages: int, rate: float) -> None:
    require.whole("stages", stages, 1)
    require.positive("rate", rate)
    if stages > MOST_TERMS:
        require.refuse("stages", stages, "at most 1e7 (for more, use gamma_by_marsaglia_tsang)")
    if rate < stages * require.SMALLEST:
        require.refuse("rate", rate, "large enough that the mean stages/rate is at most 1e300")


def erlang_by_sum(rng: Source, stages: int, rate: float) -> float:
    """Draw from the Erlang distribution as a sum of exponentials.

    This is the convolution method. The Erlang distribution is the gamma distribution whose
    shape is a whole number.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    stages : int
        The number of exponentials, from 1 to 10^7.
    rate : float
        The rate of each exponential, from 1e-300 to 1e300. The mean, stages/rate, must be at
        most 1e300.

    Returns
    -------
    float
        A number that is at least 0. The mean is stages/rate.

    Notes
    -----
    Uses one uniform and one logarithm for each stage.

    Examples
    --------
    The two exponentials are ln(2) and ln(4):

    >>> from variates import ScriptedSource, erlang_by_sum
    >>> round(erlang_by_sum(ScriptedSource([0.5, 0.75]), stages=2, rate=1), 4)
    2.0794
    """
    _check_erlang(stages, rate)
    total = 0.0
    for _ in range(int(stages)):
        total += exponential(rng, rate)
    return total


def erlang_by_product(rng: Source, stages: int, rate: float) -> float:
    """Draw from the Erlang distribution as the logarithm of a product of uniforms.

    The draw is -ln((1 - U1) ... (1 - Uk))/rate for k stages. Apart from rounding, it equals the
    draw of `erlang_by_sum`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    stages : int
        The number of exponential stages, from 1 to 10^7.
    rate : float
        The rate of each stage, from 1e-300 to 1e300. The mean, stages/rate, must be at most
        1e300.

    Returns
    -------
    float
        A number that is at least 0. The mean is stages/rate.

    Notes
    -----
    Uses one uniform for each stage, and one logarithm. To avoid underflow, it takes another
    logarithm about every 575 stages.

    Examples
    --------
    The product is 0.5 * 0.25, so the draw is ln(8):

    >>> from variates import ScriptedSource, erlang_by_product
    >>> round(erlang_by_product(ScriptedSource([0.5, 0.75]), stages=2, rate=1), 4)
    2.0794
    """
    _check_erlang(stages, rate)
    total, product = 0.0, 1.0
    for _ in range(int(stages)):
        product *= 1 - rng.random()
        if product < SMALL_PRODUCT:
            total, product = total - math.log(product), 1.0
    return (total - math.log(product)) / rate


def geometric_by_trials(rng: Source, p: float) -> int:
    """Draw a geometric variable by simulating trials until the first success.

    A trial is a success if U < p.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    p : float
        The probability of a success, from 1e-6 to 1. For a smaller one, use
        `geometric_failures`.

    Returns
    -------
    int
        The number of failures before the first success. The mean is (1 - p)/p.

    Raises
    ------
    RuntimeError
        If far too many trials fail, as when the source always gives the same number.

    Notes
    -----
    Uses 1/p uniforms on average.

    Examples
    --------
    >>> from variates import ScriptedSource, geometric_by_trials
    >>> geometric_by_trials(ScriptedSource([0.9, 0.6, 0.1]), p=0.3)
    2
    """
    if not 1e-6 <= p <= 1:
        require.refuse("p", p, "a probability from 1e-6 to 1 (for less, use geometric_failures)")
    failures = 0
    while rng.random() >= p:
        failures += 1
        if failures * p > 45 and failures > 1000:  # by chance, less than once in 1e19 draws
            require.give_up("{:,} trials without a success: is rng stuck?", failures)
    return failures


def negative_binomial(rng: Source, n: int, p: float) -> int:
    """Draw from the negative binomial distribution as a sum of geometrics.

    This is the convolution method. The parameters mean the same as in `scipy.stats.nbinom`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    n : int
        The number of successes, from 0 to 10^7.
    p : float
        The probability of a success, from 4e-18 * max(n, 1) to 1.

    Returns
    -------
    int
        The number of failures before success number `n`. The mean is n(1 - p)/p.

    Notes
    -----
    Uses n uniforms. For a large `n`, `negative_binomial_by_mixing` is faster.

    Examples
    --------
    The two geometrics are floor(ln(0.2)/ln(0.5)) = 2 and floor(ln(0.4)/ln(0.5)) = 1:

    >>> from variates import ScriptedSource, negative_binomial
    >>> negative_binomial(ScriptedSource([0.8, 0.6]), n=2, p=0.5)
    3
    """
    require.whole("n", n)
    if n > MOST_TERMS:
        require.refuse("n", n, "at most 1e7 (for more, use negative_binomial_by_mixing)")
    if not max(n, 1) * 4e-18 <= p <= 1:
        require.refuse("p", p, "a probability from 4e-18 n to 1, so that the count fits 64 bits")
    failures = 0
    for _ in range(int(n)):
        failures += geometric_failures(rng, p)
    return failures


def binomial_by_trials(rng: Source, n: int, p: float) -> int:
    """Draw from the binomial distribution as a sum of Bernoulli trials.

    This is the convolution method. A trial is a success if U < p.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    n : int
        The number of trials, from 0 to 10^7.
    p : float
        The probability of a success, from 0 to 1.

    Returns
    -------
    int
        The number of successes, from 0 to `n`.

    Notes
    -----
    Uses n uniforms.

    Examples
    --------
    Two of the four uniforms are below 0.3:

    >>> from variates import ScriptedSource, binomial_by_trials
    >>> binomial_by_trials(ScriptedSource([0.1, 0.9, 0.2, 0.6]), n=4, p=0.3)
    2
    """
    require.whole("n", n)
    require.probability("p", p)
    if n > MOST_TERMS:
        require.refuse("n", n, "at most 1e7 (for more, use binomial_by_search)")
    successes = 0
    for _ in range(int(n)):
        successes += 1 if rng.random() < p else 0
    return successes


def _impossible_count(mean: float) -> float:
    """A count that only a stuck source reaches, for a binomial or Poisson with this mean."""
    return 2 * mean + 1000


def _stuck(count: int) -> NoReturn:
    require.give_up("the count has reached {:,}, far beyond its mean: is rng stuck near 0?", count)


def _check_binomial(n: int, p: float) -> None:
    require.whole("n", n)
    require.probability("p", p)
    if p < 1 and n * p > MOST_TERMS:
        require.refuse("n * p", n * p, "at most 1e7 (for more, use binomial_by_search)")


def binomial_by_geometric_gaps(rng: Source, n: int, p: float) -> int:
    """Draw from the binomial distribution by skipping from one success to the next.

    The number of failures before each success is geometric. The draw is the number of successes
    that fit in `n` trials. This is also called the first waiting time method.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    n : int
        The number of trials, from 0 to 2^53. Unless p = 1, the mean np is at most 10^7.
    p : float
        The probability of a success, from 0 to 1.

    Returns
    -------
    int
        The number of successes, from 0 to `n`.

    Raises
    ------
    RuntimeError
        If the count is far above its mean, as when the source always gives 0.

    Notes
    -----
    Uses 1 + np uniforms on average, and none if `p` is 0 or 1.

    Examples
    --------
    Each U = 0.8 gives two failures and then a success. Trials 3 and 6 succeed, and trial 9 is
    beyond n:

    >>> from variates import ScriptedSource, binomial_by_geometric_gaps
    >>> binomial_by_geometric_gaps(ScriptedSource([0.8, 0.8, 0.8]), n=7, p=0.5)
    2
    """
    _check_binomial(n, p)
    if p == 0 or p == 1:
        return int(n) if p == 1 else 0
    log_failure = math.log1p(-p)
    limit = _impossible_count(n * p)
    trials_left, successes = int(n), 0
    while True:
        # For a tiny p this may be infinite, so compare it before converting it to an int.
        failures = math.log(1 - rng.random()) / log_failure
        if failures >= trials_left:
            return successes
        trials_left -= int(failures) + 1
        successes += 1
        if successes > limit:
            _stuck(successes)


def binomial_by_exponential_spacings(rng: Source, n: int, p: float) -> int:
    """Draw from the binomial distribution by counting exponential lifetimes that end early.

    A standard exponential lifetime ends before time -ln(1 - p) with probability p. The method
    makes `n` lifetimes in increasing order, and stops at the first that ends later. While k
    lifetimes remain, the time to the next end is exponential with rate k. This is also called
    the second waiting time method.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    n : int
        The number of trials, from 0 to 2^53. Unless p = 1, the mean np is at most 10^7.
    p : float
        The probability of a success, from 0 to 1.

    Returns
    -------
    int
        The number of successes, from 0 to `n`.

    Raises
    ------
    RuntimeError
        If the count is far above its mean, as when the source always gives 0.

    Notes
    -----
    Uses at most X + 1 uniforms for the result X, and none if `p` is 0 or 1.

    Examples
    --------
    The time limit is ln(2). The lifetimes end at (1/4) ln(2), (1/4 + 1/3) ln(2) and
    (1/4 + 1/3 + 1/2) ln(2). The third is too late:

    >>> from variates import ScriptedSource, binomial_by_exponential_spacings
    >>> binomial_by_exponential_spacings(ScriptedSource([0.5, 0.5, 0.5]), n=4, p=0.5)
    2
    """
    _check_binomial(n, p)
    if p == 0 or p == 1:
        return int(n) if p == 1 else 0
    deadline = -math.log1p(-p)
    limit = _impossible_count(n * p)
    clock = 0.0
    for ended in range(int(n)):
        clock -= math.log(1 - rng.random()) / (n - ended)
        if clock > deadline:
            return ended
        if ended > limit:
            _stuck(ended)
    return int(n)


def _check_poisson(lam: float) -> None:
    if not 0 <= lam <= MOST_TERMS:
        require.refuse("lam", lam, "a number from 0 to 1e7 (for more, use poisson_by_search)")


def poisson_by_arrivals(rng: Source, lam: float) -> int:
    """Draw from the Poisson distribution by counting the arrivals of a Poisson process.

    Standard exponential gaps are added up. The draw is the number of arrivals before time
    `lam`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    lam : float
        The mean, from 0 to 10^7. For a larger one, use `poisson_by_search`.

    Returns
    -------
    int
        One of 0, 1, 2, ...

    Raises
    ------
    RuntimeError
        If the count is far above its mean, as when the source always gives 0.

    Notes
    -----
    Uses 1 + lam uniforms on average.

    Examples
    --------
    Each U = 0.5 gives a gap of ln(2), so the arrivals come at 0.69, 1.39 and 2.08:

    >>> from variates import ScriptedSource, poisson_by_arrivals
    >>> poisson_by_arrivals(ScriptedSource([0.5, 0.5, 0.5]), lam=2)
    2
    """
    _check_poisson(lam)
    limit = _impossible_count(lam)
    arrivals = 0
    clock = exponential(rng, 1.0)
    while clock < lam:
        arrivals += 1
        if arrivals > limit:
            _stuck(arrivals)
        clock += exponential(rng, 1.0)
    return arrivals


def poisson_by_product(rng: Source, lam: float) -> int:
    """Draw from the Poisson distribution by multiplying uniforms.

    The draw counts how many of the products (1 - U1), (1 - U1)(1 - U2), ... exceed exp(-lam).
    Apart from rounding, it equals the draw of `poisson_by_arrivals`, but it needs no logarithm.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    lam : float
        The mean, from 0 to 10^7. For a larger one, use `poisson_by_search`.

    Returns
    -------
    int
        One of 0, 1, 2, ...

    Raises
    ------
    RuntimeError
        If the count is far above its mean, as when the source always gives 0.

    Notes
    -----
    Uses 1 + lam uniforms on average.

    Examples
    --------
    The products are 0.5, 0.25 and 0.125. Two of them exceed exp(-2) = 0.135:

    >>> from variates import ScriptedSource, poisson_by_product
    >>> poisson_by_product(ScriptedSource([0.5, 0.5, 0.5]), lam=2)
    2
    """
    _check_poisson(lam)
    limit = _impossible_count(lam)
    arrivals, time_left = 0, float(lam)
    product = 1 - rng.random()
    while True:
        # e^-lam may underflow, so a large lam is split into smaller parts.
        stretch = min(time_left, -LOG_SMALL_PRODUCT)
        threshold = math.exp(-stretch)
        while product > threshold:
            arrivals += 1
            if arrivals > limit:
                _stuck(arrivals)
            product *= 1 - rng.random()
        time_left -= stretch
        if time_left == 0:
            return arrivals
        product /= threshold
