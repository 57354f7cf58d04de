"""Monte Carlo integrals: the quantities to be estimated, and known mistakes."""

import math
from collections.abc import Callable

from variates.check.diagnosis.mistakes import Mistake
from variates.check.targets.quantity import Quantity

Integrand = Callable[[float], float]

FORBIDDEN = ("scipy.integrate", "variates.integration")
# Allows n/2 antithetic pairs, whose error is at worst sqrt(2) times that of the plain method.
LEEWAY = 1.5


def _quad(f: Integrand, a: float, b: float) -> float:
    from scipy import integrate

    return float(integrate.quad(f, a, b)[0])


def on_interval(f: Integrand, a: float, b: float, n: int) -> Quantity:
    """The integral of `f` from `a` to `b`, with the error allowed for `n` points."""
    value = _quad(f, a, b)
    variance = _quad(lambda x: ((b - a) * f(x) - value) ** 2, a, b) / (b - a)
    return Quantity(value, LEEWAY * math.sqrt(variance / n))


def to_infinity(f: Integrand, n: int) -> Quantity:
    """The integral of a positive `f` over (0, infinity), with the error allowed for `n` points.

    The error allowed is relative to the value, so it does not favour one substitution.
    """
    value = _quad(f, 0, math.inf)
    return Quantity(value, LEEWAY * value / math.sqrt(n))


def ball(dim: int, n: int) -> Quantity:
    """The volume of the unit ball in `dim` dimensions, with the error allowed for `n` points."""
    volume = math.pi ** (dim / 2) / math.gamma(dim / 2 + 1)
    return Quantity(volume, LEEWAY * math.sqrt(volume * (2**dim - volume) / n))


def _not_scaled(factor: str, law: Callable[..., float]) -> Mistake:
    advice = f"The estimate is multiplied by {factor}, and so is its error."
    return Mistake("error-not-scaled", "The standard error is not scaled", advice, law)


INTERVAL_MISTAKES = [
    Mistake(
        "width-forgotten",
        "The width of the interval is left out",
        "That is the mean height of f. The area is b - a times as large.",
        lambda f, a, b, n: _quad(f, a, b) / (b - a),
    ),
    Mistake(
        "points-misplaced",
        "The points do not cover (a, b)",
        "They seem to cover (0, b - a). Add a.",
        lambda f, a, b, n: _quad(f, 0, b - a),
    ),
    Mistake(
        "points-misplaced",
        "The points do not cover (a, b)",
        "They seem to cover (0, 1). Stretch and shift each uniform.",
        lambda f, a, b, n: (b - a) * _quad(f, 0, 1),
    ),
    Mistake(
        "one-point-short",
        "The sum has one term too few",
        "n - 1 terms are added, and divided by n.",
        lambda f, a, b, n: _quad(f, a, b) * (n - 1) / n,
    ),
]
INTERVAL_ERROR_MISTAKES = [_not_scaled("b - a", lambda f, a, b, n: 1 / (b - a))]

INFINITE_MISTAKES = [
    Mistake(
        "derivative-forgotten",
        "The substitution's derivative is left out",
        "With x = 1/y - 1, dx has the size dy/y^2.",
        lambda f, n: _quad(lambda x: f(x) / (1 + x) ** 2, 0, math.inf),
    ),
    Mistake(
        "derivative-not-squared",
        "The substitution's derivative is wrong",
        "Divide by y^2, not by y.",
        lambda f, n: _quad(lambda x: f(x) / (1 + x), 0, math.inf),
    ),
    Mistake(
        "lower-limit-one",
        "The integral starts at 1",
        "1/y covers only (1, infinity). Subtract 1.",
        lambda f, n: _quad(f, 1, math.inf),
    ),
]

BALL_MISTAKES = [
    Mistake(
        "cube-forgotten",
        "The volume of the cube is left out",
        "That is the share of the points that hit. Multiply by the volume that they fill.",
        lambda dim, n: ball(dim, n).value / 2**dim,
    ),
    Mistake(
        "cube-miscounted",
        "The volume of the cube is wrong",
        "A cube of side 2 has the volume 2 ** dim, not 2 * dim.",
        lambda dim, n: ball(dim, n).value / 2**dim * 2 * dim,
    ),
    Mistake(
        "cube-miscounted",
        "The volume of the cube is wrong",
        "The factor 4 is for the plane. A cube of side 2 has the volume 2 ** dim.",
        lambda dim, n: ball(dim, n).value / 2**dim * 4,
    ),
]
BALL_ERROR_MISTAKES = [_not_scaled("the cube's volume", lambda dim, n: 0.5**dim)]
