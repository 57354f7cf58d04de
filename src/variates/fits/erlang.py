"""The Erlang distribution with rate 1 and any number of stages: a draw, the cdf and the density."""

import math

import numpy as np

from variates.fits.law import Array
from variates.gammas import LARGEST_SHAPE, gamma_by_marsaglia_tsang
from variates.sources import Source
from variates.ziggurat import standard_normal

# With more stages, SciPy's gamma functions lose accuracy. The Wilson-Hilferty approximation is
# used instead: the cube root of a gamma variable is then normal to within 1e-8 in the cdf.
MANY_STAGES = 1e6


def standard_erlang(rng: Source, stages: float) -> float:
    """The sum of `stages` >= 1 standard exponentials, from about two uniforms."""
    if stages <= LARGEST_SHAPE:
        return gamma_by_marsaglia_tsang(rng, stages)
    # With this many stages, the cube root of the sum is normal to within 1e-14 in the cdf.
    step = standard_normal(rng) / (3 * math.sqrt(stages)) - 1 / (9 * stages)
    return stages + stages * step * (3 + step * (3 + step))


def erlang_tails(stages: float | Array, x: float | Array) -> tuple[Array, Array]:
    """P(S <= x) and P(S > x) for S the sum of `stages` >= 1 standard exponentials."""
    from scipy import special

    few, z = np.minimum(stages, MANY_STAGES), _normal_score(stages, x)
    return (
        np.where(few == stages, special.gammainc(few, x), special.ndtr(z)),
        np.where(few == stages, special.gammaincc(few, x), special.ndtr(-z)),
    )


def erlang_density(stages: float | Array, x: float | Array) -> Array:
    from scipy import special

    x = np.minimum(x, 1e300)
    few, z = np.minimum(stages, MANY_STAGES), _normal_score(stages, x)
    exact = np.exp(special.xlogy(few - 1, x) - x - special.gammaln(few))
    slope = np.maximum(x / stages, 1e-300) ** (-2 / 3) / np.sqrt(stages)
    return np.where(few == stages, exact, slope * np.exp(-z * z / 2) / math.sqrt(2 * math.pi))


def _normal_score(stages: float | Array, x: float | Array) -> Array:
    # cbrt(x/stages) - 1, in a form that keeps its digits when x is close to `stages`.
    excess = np.expm1(np.log1p(np.maximum((x - stages) / stages, 2.0**-53 - 1)) / 3)
    return np.asarray((excess + 1 / (9 * stages)) * 3 * np.sqrt(stages))
