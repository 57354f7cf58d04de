"""Lecture 10: the ziggurat method, a fast form of acceptance-rejection.

The envelope is a stack of 256 layers of equal area. The method and the widths of the two bottom
layers are from Marsaglia and Tsang (2000).

One uniform chooses both the layer and the position in it. So the position has 8 fewer random
bits than the uniform, or 9 for a normal, which also needs a sign.

A sampler raises a `RuntimeError` after 1,000 rejections in a row. That happens only with a
faulty source.
"""

import math
from collections.abc import Callable
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from variates import require
from variates.sources import Source

__all__ = ["exponential_by_ziggurat", "normal_by_ziggurat", "ziggurat_layers"]

LAYERS = 256
MOST_TRIALS = 1000


def ziggurat_layers(
    curve: Callable[[float], float],
    inverse: Callable[[float], float],
    base: float,
    tail: float,
    count: int = LAYERS,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Build the layers of a ziggurat over a decreasing curve.

    The bottom layer is the rectangle from 0 to `base`, together with the tail of the curve
    beyond `base`. Each higher layer is a rectangle of the same area. The top layer ends at
    height 1, so its area is the same only if `base` is chosen to make it so.

    Parameters
    ----------
    curve : callable
        The function `curve(x)`, which decreases from curve(0) = 1.
    inverse : callable
        The inverse of `curve`.
    base : float
        The x at which the tail begins. It must be large enough that `count` layers fit below
        height 1.
    tail : float
        The area under the curve beyond `base`.
    count : int, default 256
        The number of layers.

    Returns
    -------
    widths : ndarray
        The width of each layer from the bottom up, and then 0. For the bottom layer it is the
        width of a rectangle with the same height and area.
    floors : ndarray
        The height at which each layer begins, and then 1.

    Examples
    --------
    For exp(-x) and base = 2, the bottom layer has the height exp(-2) and the area 3 exp(-2):

    >>> import math
    >>> from variates import ziggurat_layers
    >>> widths, floors = ziggurat_layers(
    ...     lambda x: math.exp(-x), lambda y: -math.log(y), base=2, tail=math.exp(-2), count=3
    ... )
    >>> widths.round(3).tolist()
    [3.0, 2.0, 1.084, 0.0]
    >>> floors.round(3).tolist()
    [0.0, 0.135, 0.338, 1.0]
    """
    area = base * curve(base) + tail
    widths, floors = [area / curve(base), base], [0.0, curve(base)]
    while len(widths) < count:
        floors.append(floors[-1] + area / widths[-1])
        if not floors[-1] < 1:
            require.refuse("base", base, f"wide enough that {count} layers fit under the peak")
        widths.append(inverse(floors[-1]))
    return np.array([*widths, 0.0]), np.array([*floors, 1.0])


NORMAL_BASE = 3.6541528853610088
NORMAL_WIDTHS, NORMAL_FLOORS = ziggurat_layers(
    lambda x: math.exp(-x * x / 2),
    lambda y: math.sqrt(-2 * math.log(y)),
    NORMAL_BASE,
    math.sqrt(math.pi / 2) * math.erfc(NORMAL_BASE / math.sqrt(2)),
)
EXPONENTIAL_BASE = 7.69711747013105
EXPONENTIAL_WIDTHS, EXPONENTIAL_FLOORS = ziggurat_layers(
    lambda x: math.exp(-x), lambda y: -math.log(y), EXPONENTIAL_BASE, math.exp(-EXPONENTIAL_BASE)
)


def _stuck() -> NoReturn:
    require.give_up("no point was accepted in {} trials: is rng stuck?", MOST_TRIALS)


def normal_by_ziggurat(rng: Source, mean: float = 0.0, sd: float = 1.0) -> float:
    """Draw from the normal distribution by the ziggurat method.

    It picks a random position in a random layer. Almost always, the layer is completely below
    the density at that position, and the position is accepted at once.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    mean : float, default 0
        The mean, from -1e300 to 1e300.
    sd : float, default 1
        The standard deviation, from 1e-300 to 1e300.

    Returns
    -------
    float
        The draw.

    Notes
    -----
    Uses 1.02 uniforms on average.

    Examples
    --------
    95% of the standard normal distribution lies between -1.96 and 1.96:

    >>> from variates import estimate_mean, normal_by_ziggurat, sample
    >>> draws = sample(normal_by_ziggurat, 10_000, rng=1)
    >>> print(f"{estimate_mean(abs(draws) < 1.96):.3f}")
    0.948 (standard error 0.002)
    """
    require.finite("mean", mean)
    require.positive("sd", sd)
    return mean + sd * standard_normal(rng)


def standard_normal(rng: Source) -> float:
    for _ in range(MOST_TRIALS):
        u = LAYERS * rng.random()
        layer = int(u)
        z = (2 * (u - layer) - 1) * float(NORMAL_WIDTHS[layer])
        if abs(z) < NORMAL_WIDTHS[layer + 1]:
            return z
        if layer == 0:
            return math.copysign(_beyond_normal_base(rng), z)
        if _height(rng, NORMAL_FLOORS, layer) < math.exp(-z * z / 2):
            return z
    _stuck()


def exponential_by_ziggurat(rng: Source, rate: float) -> float:
    """Draw from the exponential distribution by the ziggurat method.

    It picks a random position in a random layer. Almost always, the layer is completely below
    the density at that position, and the position is accepted with no logarithm.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    rate : float
        The rate, from 1e-300 to 1e300.

    Returns
    -------
    float
        A number that is at least 0. The mean is 1/rate.

    Notes
    -----
    Uses 1.03 uniforms on average.

    Examples
    --------
    The exact mean is 0.5:

    >>> from variates import estimate_mean, exponential_by_ziggurat, sample
    >>> draws = sample(exponential_by_ziggurat, 10_000, rate=2, rng=1)
    >>> print(f"{estimate_mean(draws):.3f}")
    0.500 (standard error 0.005)
    """
    require.positive("rate", rate)
    return standard_exponential(rng) * (1 / rate)


def standard_exponential(rng: Source) -> float:
    for _ in range(MOST_TRIALS):
        u = LAYERS * rng.random()
        layer = int(u)
        x = (u - layer) * float(EXPONENTIAL_WIDTHS[layer])
        if x < EXPONENTIAL_WIDTHS[layer + 1]:
            return x
        if layer == 0:  # the exponential is memoryless, so its tail is a shifted exponential
            return EXPONENTIAL_BASE - math.log1p(-rng.random())
        if _height(rng, EXPONENTIAL_FLOORS, layer) < math.exp(-x):
            return x
    _stuck()


def _height(rng: Source, floors: NDArray[np.float64], layer: int) -> float:
    return float(floors[layer] + (floors[layer + 1] - floors[layer]) * rng.random())


def _beyond_normal_base(rng: Source) -> float:
    """Draw Z given Z > NORMAL_BASE, by rejection with a shifted exponential proposal."""
    for _ in range(MOST_TRIALS):
        excess = -math.log1p(-rng.random()) / NORMAL_BASE
        if excess * excess <= -2 * math.log1p(-rng.random()):
            return NORMAL_BASE + excess
    _stuck()
