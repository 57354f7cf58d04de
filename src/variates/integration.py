"""Lectures 01 and 03: Monte Carlo integration, which estimates an integral by a sample mean.

The memory that an estimate needs does not grow with `n`. Its standard error can be trusted only
if the averaged terms have a finite variance.
"""

import itertools
import math
from collections.abc import Callable, Sequence

from variates import require
from variates.discrete import discrete_uniform
from variates.estimates import Estimate, estimate_mean
from variates.sources import Source
from variates.uniforms import open_uniform, uniform

__all__ = [
    "average_by_sampling",
    "integral_by_midpoints",
    "integral_on_cube",
    "integral_on_interval",
    "integral_to_infinity",
    "pi_by_darts",
]

Function = Callable[[float], float]
FunctionOfPoint = Callable[[Sequence[float]], float]

# This many points take some minutes in plain Python.
MOST_POINTS = 10**8
MOST_DIMENSIONS = 10**6


def pi_by_darts(rng: Source, n: int) -> Estimate:
    """Estimate pi by the hit-or-miss Monte Carlo method.

    Each dart is a uniform point in the square [-1, 1]^2. It hits the unit disc with probability
    pi/4. So the estimate is 4 times the fraction of hits.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    n : int
        The number of darts, from 2 to 10^8.

    Returns
    -------
    Estimate
        The estimate of pi, with its standard error.

    Notes
    -----
    Uses 2n uniforms.

    Examples
    --------
    >>> import numpy as np
    >>> from variates import pi_by_darts
    >>> estimate = pi_by_darts(np.random.default_rng(1), n=10_000)
    >>> print(f"{estimate:.3f}")
    3.112 (standard error 0.017)
    """

    def score() -> float:
        x, y = uniform(rng, -1, 1), uniform(rng, -1, 1)
        return 4.0 if x * x + y * y <= 1 else 0.0

    return _mean_of(score, n)


def integral_on_interval(rng: Source, f: Function, low: float, high: float, n: int) -> Estimate:
    """Estimate the integral of a function over a finite interval.

    The estimate is the mean of (high - low) f(X) over `n` uniform points X in the interval.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    f : callable
        The function `f(x)`. It may be infinite at an end: it is not called there, unless no
        float lies between the two ends.
    low, high : float
        The ends of the interval, with low < high. Each is from -1e300 to 1e300.
    n : int
        The number of points, from 2 to 10^8.

    Returns
    -------
    Estimate
        The estimate of the integral, with its standard error.

    Notes
    -----
    Uses n uniforms.

    Examples
    --------
    The integral of sin(x) from 0 to pi is 2:

    >>> import math
    >>> import numpy as np
    >>> from variates import integral_on_interval
    >>> rng = np.random.default_rng(1)
    >>> print(f"{integral_on_interval(rng, math.sin, 0, math.pi, n=10_000):.3f}")
    1.993 (standard error 0.010)
    """
    require.interval("low", low, "high", high)
    low, high = float(low), float(high)
    width = high - low
    first, last = math.nextafter(low, high), math.nextafter(high, low)

    def term() -> float:
        x = min(max(low + width * open_uniform(rng), first), last)
        return width * _value("f", f, x)

    return _mean_of(term, n)


def integral_to_infinity(rng: Source, f: Function, n: int) -> Estimate:
    """Estimate the integral of a function from 0 to infinity.

    The substitution y = 1/(1 + x) gives an integral over (0, 1). The estimate is the mean of
    f(1/U - 1)/U^2 over `n` uniform numbers U.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    f : callable
        The function `f(x)`, for x > 0. Its values must be finite.
    n : int
        The number of points, from 2 to 10^8.

    Returns
    -------
    Estimate
        The estimate of the integral, with its standard error.

    Notes
    -----
    Uses n uniforms.

    Examples
    --------
    The integral of exp(-x) is 1:

    >>> import math
    >>> import numpy as np
    >>> from variates import integral_to_infinity
    >>> rng = np.random.default_rng(1)
    >>> print(f"{integral_to_infinity(rng, lambda x: math.exp(-x), n=10_000):.3f}")
    0.999 (standard error 0.005)
    """

    def term() -> float:
        y = open_uniform(rng)
        return _value("f", f, (1 - y) / y) / y / y

    return _mean_of(term, n)


def integral_on_cube(rng: Source, f: FunctionOfPoint, dim: int, n: int) -> Estimate:
    """Estimate the integral of a function over the unit cube (0, 1)^dim.

    The estimate is the mean of `f` over `n` uniform points in the cube.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    f : callable
        The function `f(point)`, where `point` is a sequence of `dim` numbers. Its values must
        be finite.
    dim : int
        The number of dimensions, from 1 to 10^6.
    n : int
        The number of points, from 2 to 10^8/dim.

    Returns
    -------
    Estimate
        The estimate of the integral, with its standard error.

    Notes
    -----
    Uses dim * n uniforms.

    Examples
    --------
    The integral of x y z is 1/8 = 0.125:

    >>> import math
    >>> import numpy as np
    >>> from variates import integral_on_cube
    >>> rng = np.random.default_rng(1)
    >>> print(f"{integral_on_cube(rng, math.prod, dim=3, n=10_000):.4f}")
    0.1256 (standard error 0.0015)
    """
    require.whole("dim", dim, 1, MOST_DIMENSIONS)
    require.whole("n", n, 2, MOST_POINTS // int(dim))
    return _mean_of(lambda: _value("f", f, [open_uniform(rng) for _ in range(int(dim))]), n)


def integral_by_midpoints(f: FunctionOfPoint, dim: int, per_axis: int) -> float:
    """Approximate an integral over the unit cube (0, 1)^dim by the midpoint rule.

    The cube is cut into per_axis^dim equal cells, and `f` is averaged over their centres. No
    random numbers are used.

    Parameters
    ----------
    f : callable
        The function `f(point)`, where `point` is a sequence of `dim` numbers. Its values must
        be finite.
    dim : int
        The number of dimensions, from 1 to 10^6.
    per_axis : int
        The number of cells along each axis, at least 1. The number of all cells, per_axis^dim,
        is at most 10^8.

    Returns
    -------
    float
        The approximate integral.

    Examples
    --------
    For x^2 and two cells, the rule gives (0.25^2 + 0.75^2)/2. The exact integral is 1/3:

    >>> from variates import integral_by_midpoints
    >>> integral_by_midpoints(lambda point: point[0] ** 2, dim=1, per_axis=2)
    0.3125
    """
    require.whole("dim", dim, 1, MOST_DIMENSIONS)
    require.whole("per_axis", per_axis, 1, MOST_POINTS)
    dim, per_axis = int(dim), int(per_axis)
    if dim * math.log10(per_axis) > math.log10(MOST_POINTS):
        require.refuse("per_axis^dim", f"{per_axis}^{dim}", "at most 10^8 (use integral_on_cube)")
    midpoints = [(i + 0.5) / per_axis for i in range(per_axis)]
    grid = itertools.product(midpoints, repeat=dim)
    size: int = per_axis**dim
    return math.fsum(_value("f", f, point) / size for point in grid)


def average_by_sampling(rng: Source, term: Callable[[int], float], count: int, n: int) -> Estimate:
    """Estimate the average of very many terms from a random sample of them.

    The indices of the sample are drawn uniformly from 1 to `count`, with replacement.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    term : callable
        The function `term(i)`, which returns term number i as a finite number.
    count : int
        The number of all terms, from 1 to 2^53.
    n : int
        The number of terms to sample, from 2 to 10^8.

    Returns
    -------
    Estimate
        The estimate of (term(1) + ... + term(count))/count, with its standard error.

    Notes
    -----
    Uses n uniforms.

    Examples
    --------
    These uniforms pick the indices 3 and 8 out of 10. The mean of their squares is (9 + 64)/2:

    >>> from variates import ScriptedSource, average_by_sampling
    >>> rng = ScriptedSource([0.25, 0.75])
    >>> average_by_sampling(rng, lambda i: i * i, count=10, n=2).value
    36.5
    """
    require.whole("count", count, 1)
    return _mean_of(lambda: _value("term", term, discrete_uniform(rng, 1, count)), n)


def _mean_of(term: Callable[[], float], n: int) -> Estimate:
    require.whole("n", n, 2, MOST_POINTS)
    return estimate_mean(term() for _ in range(int(n)))


def _value(name: str, function: Callable[..., float], argument: object) -> float:
    value = float(function(argument))
    if not -require.LARGEST <= value <= require.LARGEST:
        require.finite(f"{name}({argument!r:.100})", value)
    return value
