"""Lecture 06: the composition method, which draws from a mixture of distributions.

A mixture has the cdf F = p[0] F[0] + p[1] F[1] + ... To draw from it, choose an index i with
probability p[i], and then draw from F[i].
"""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from variates import require
from variates.discrete import LARGEST_POISSON_MEAN, index_by_search, poisson_by_search
from variates.gammas import LARGEST_SHAPE, gamma_by_marsaglia_tsang
from variates.inversion import exponential
from variates.sources import Source

__all__ = [
    "hyperexponential",
    "laplace",
    "mixture",
    "mixture_by_drawing_both",
    "mixture_of_two",
    "negative_binomial_by_mixing",
    "road_accident_by_composition",
]

T = TypeVar("T")
Sampler = Callable[[Source], T]


def mixture_by_drawing_both(rng: Source, alpha: float, first: Sampler[T], second: Sampler[T]) -> T:
    """Draw from a mixture of two distributions by drawing from both and keeping one.

    The distribution is that of `mixture_of_two`, which is faster because it makes only one of
    the draws.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    alpha : float
        The probability of keeping the first draw, from 0 to 1.
    first, second : callable
        The two samplers. Each takes `rng` and returns one draw.

    Returns
    -------
    object
        The draw of `first` with probability `alpha`, and otherwise the draw of `second`.

    Notes
    -----
    Uses the uniforms of both samplers, and then one more.

    Examples
    --------
    The two draws are 0.25 and 0.75. Then 0.1 < alpha keeps the first:

    >>> from variates import ScriptedSource, mixture_by_drawing_both, uniform
    >>> rng = ScriptedSource([0.25, 0.75, 0.1])
    >>> mixture_by_drawing_both(rng, alpha=0.3, first=uniform, second=uniform)
    0.25
    """
    require.probability("alpha", alpha)
    x1, x2 = first(rng), second(rng)
    return x1 if rng.random() < alpha else x2


def mixture_of_two(rng: Source, alpha: float, first: Sampler[T], second: Sampler[T]) -> T:
    """Draw from a mixture of two distributions by the composition method.

    If U < alpha, the draw comes from `first`. Otherwise it comes from `second`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    alpha : float
        The probability of using `first`, from 0 to 1.
    first, second : callable
        The two samplers. Each takes `rng` and returns one draw.

    Returns
    -------
    object
        The draw of the chosen sampler.

    Notes
    -----
    Uses one uniform, and then those of the chosen sampler.

    Examples
    --------
    Since 0.9 is not below alpha, the second sampler gets the uniform 0.5:

    >>> from functools import partial
    >>> from variates import ScriptedSource, mixture_of_two, uniform
    >>> second = partial(uniform, low=10, high=20)
    >>> mixture_of_two(ScriptedSource([0.9, 0.5]), alpha=0.3, first=uniform, second=second)
    15.0
    """
    require.probability("alpha", alpha)
    return first(rng) if rng.random() < alpha else second(rng)


def mixture(rng: Source, probs: require.Floats, samplers: Sequence[Sampler[T]]) -> T:
    """Draw from a mixture of several distributions by the composition method.

    It chooses sampler i with probability `probs[i]`, and then draws from that sampler.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    probs : sequence of float
        The probabilities. Each is from 0 to 1, and their sum is within 1e-9 of 1.
    samplers : sequence of callable
        One sampler for each probability. Each takes `rng` and returns one draw.

    Returns
    -------
    object
        The draw of the chosen sampler.

    Notes
    -----
    Uses one uniform, and then those of the chosen sampler.

    Examples
    --------
    The uniform 0.6 chooses the second sampler, which then gets 0.5:

    >>> from functools import partial
    >>> from variates import ScriptedSource, mixture, uniform
    >>> samplers = [partial(uniform, low=0, high=high) for high in (1, 10, 100)]
    >>> mixture(ScriptedSource([0.6, 0.5]), [0.2, 0.5, 0.3], samplers)
    5.0
    """
    if len(samplers) != len(probs):
        require.refuse("len(samplers)", len(samplers), "the same as len(probs)")
    return samplers[index_by_search(rng, probs)](rng)


def road_accident_by_composition(rng: Source) -> float:
    """Draw the place of a road accident by the composition method.

    The place is uniform on miles [4, 7) with probability 1/3, and otherwise uniform on [7, 10).
    This is the distribution of `road_accident`.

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
    Uses two uniforms.

    Examples
    --------
    The uniform 0.2 chooses [4, 7), and 0.5 gives its middle:

    >>> from variates import ScriptedSource, road_accident_by_composition
    >>> road_accident_by_composition(ScriptedSource([0.2, 0.5]))
    5.5
    """
    start = 4 if rng.random() < 1 / 3 else 7
    # The last uniform below 1 would round up to mile 10, where the density is 0.
    return min(3 * rng.random() + start, 10 - 2.0**-49)


def hyperexponential(rng: Source, probs: require.Floats, rates: require.Floats) -> float:
    """Draw from a mixture of exponential distributions by the composition method.

    It chooses `rates[i]` with probability `probs[i]`, and then draws an exponential with that
    rate.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    probs : sequence of float
        The probabilities. Each is from 0 to 1, and their sum is within 1e-9 of 1.
    rates : sequence of float
        One rate for each probability. Each is from 1e-300 to 1e300.

    Returns
    -------
    float
        A number that is at least 0. The mean is the sum of probs[i]/rates[i].

    Notes
    -----
    Uses two uniforms.

    Examples
    --------
    The uniform 0.9 chooses the rate 10, and 0.5 gives ln(2)/10:

    >>> from variates import ScriptedSource, hyperexponential
    >>> round(hyperexponential(ScriptedSource([0.9, 0.5]), probs=[0.4, 0.6], rates=[1, 10]), 4)
    0.0693
    """
    if len(rates) != len(probs):
        require.refuse("rates", rates, "as many as probs")
    for rate in rates:
        require.positive("each of rates", rate)
    return exponential(rng, float(rates[index_by_search(rng, probs)]))


def laplace(rng: Source, mean: float = 0.0, scale: float = 1.0) -> float:
    """Draw from the Laplace (double exponential) distribution by the composition method.

    The density is exp(-|x - mean|/scale)/(2 scale). The first uniform chooses the side of the
    mean. The second gives an exponential distance from the mean.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    mean : float, default 0
        The mean, from -1e300 to 1e300.
    scale : float, default 1
        The mean distance from `mean`, from 1e-300 to 1e300.

    Returns
    -------
    float
        The draw. Its variance is 2 scale^2.

    Notes
    -----
    Uses two uniforms.

    Examples
    --------
    The uniform 0.2 chooses the left side, and 0.5 gives the distance ln(2):

    >>> from variates import ScriptedSource, laplace
    >>> round(laplace(ScriptedSource([0.2, 0.5])), 4)
    -0.6931
    """
    require.finite("mean", mean)
    require.positive("scale", scale)
    side = math.copysign(1.0, rng.random() - 0.5)
    return mean + side * scale * exponential(rng, 1.0)


def negative_binomial_by_mixing(rng: Source, n: float, p: float) -> int:
    """Draw from the negative binomial distribution as a gamma mixture of Poissons.

    First draw a gamma variable with shape n and rate p/(1 - p). Then draw a Poisson count with
    that mean.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    n : float
        The number of successes, from 0 to 1e12. It need not be a whole number.
    p : float
        The probability of a success, above 0 and at most 1. Also, (2n + 1000)(1 - p)/p must be
        at most 1e15.

    Returns
    -------
    int
        The number of failures before success number `n`. The mean is n(1 - p)/p.

    Notes
    -----
    Uses about three uniforms however large `n` is, and about four if n < 1.

    Examples
    --------
    The exact mean is 2.5 * 0.8/0.2 = 10:

    >>> from variates import estimate_mean, negative_binomial_by_mixing, sample
    >>> draws = sample(negative_binomial_by_mixing, 10_000, n=2.5, p=0.2, rng=1)
    >>> print(f"{estimate_mean(draws):.2f}")
    10.05 (standard error 0.07)
    """
    if not 0 <= n <= LARGEST_SHAPE:
        require.refuse_span("n", n, 0, LARGEST_SHAPE)
    # A gamma draw of shape n practically never reaches 2n + 1000.
    if not (0 < p <= 1 and (2 * n + 1000) * (1 - p) <= LARGEST_POISSON_MEAN * p):
        require.refuse("p", p, "a probability for which (2n + 1000)(1 - p)/p is at most 1e15")
    if n < require.SMALLEST or p == 1:
        return 0
    return poisson_by_search(rng, gamma_by_marsaglia_tsang(rng, n, p / (1 - p)))
