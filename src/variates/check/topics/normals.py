"""The normal distribution and its relatives: targets and known mistakes."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from variates.check.diagnosis.mistakes import Mistake
from variates.check.targets.distributions import continuous
from variates.check.targets.joint import Joint


def _stats() -> Any:
    from scipy import stats

    return stats


def independent(mean: float, sd: float) -> Joint:
    """Two independent normals with the same `mean` and `sd`."""
    law = _stats().norm(mean, sd)
    return Joint(law, law)


def correlated(rho: float) -> Joint:
    """Two standard normals with correlation `rho`."""
    return replace(independent(0, 1), given=lambda x: _stats().norm(rho * x, math.sqrt(1 - rho**2)))


def lognormal(mu: float, sigma: float) -> Any:
    """The distribution of exp(Y), where Y is normal with mean `mu` and sd `sigma`."""
    return _stats().lognorm(sigma, scale=math.exp(mu))


def student(df: int) -> Any:
    """Student's t distribution with `df` degrees of freedom."""
    return _stats().t(df)


PAIR_MISTAKES = [
    Mistake(
        "sign-never-flipped",
        "The sign is never flipped",
        "No value lies under the mean. An angle must go all the way round, to 2 pi, and a "
        "half-normal needs a random sign.",
        lambda mean, sd: _stats().halfnorm(mean, sd),
    ),
]

LOGNORMAL_MISTAKES = [
    Mistake(
        "no-exponential",
        "The normal itself is returned",
        "The values fit ln X. Take their exponential.",
        lambda mu, sigma: _stats().norm(mu, sigma),
    ),
    Mistake(
        "mu-for-mean",
        "The parameters are adjusted",
        "mu is the mean of ln X, and needs no correction by sigma^2/2.",
        lambda mu, sigma: lognormal(mu - sigma**2 / 2, sigma),
    ),
    Mistake(
        "scaled-after-exp",
        "mu and sigma are applied after the exponential",
        "They belong to ln X, so they go inside the exponential.",
        lambda mu, sigma: _stats().lognorm(1, mu, sigma),
    ),
    Mistake(
        "sign-never-flipped",
        "The sign is never flipped",
        "No value lies under exp(mu), so the normal is never negative. Give it a random sign.",
        lambda mu, sigma: continuous(
            lambda x: 2 * special.ndtr((np.log(x) - mu) / sigma) - 1, math.exp(mu)
        ),
    ),
]

CORRELATION_MISTAKES = [
    Mistake(
        "weights-sum-to-one",
        "The weights add up to 1",
        "Variances add, so it is the squares of the weights that must add up to 1.",
        lambda rho: _stats().norm(0, math.hypot(rho, 1 - rho)),
    ),
    Mistake(
        "root-forgotten",
        "A square root is missing",
        "1 - rho^2 is the variance left to add. The weight is its root.",
        lambda rho: _stats().norm(0, math.hypot(rho, 1 - rho**2)),
    ),
]

STUDENT_MISTAKES = [
    Mistake(
        "df-not-divided",
        "The chi-square is not divided by df",
        "The values are too small by the factor sqrt(df).",
        lambda df: _stats().t(df, scale=df**-0.5),
    ),
    Mistake(
        "numerator-reused",
        "The numerator is one of the squares",
        "No value exceeds sqrt(df). The numerator must be a further, independent normal.",
        lambda df: _stats().rdist(max(df - 1, 0.1), scale=math.sqrt(df)),
    ),
]
