"""Two-moment fits and their distance from data: targets and known mistakes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import astuple, replace
from typing import Any

import numpy as np

import variates
from variates.check.diagnosis.mistakes import Mistake
from variates.check.targets.any_of import AnyOf
from variates.check.targets.distributions import Law, continuous
from variates.check.topics.composition import stages

Cdf = Callable[[Any], Any]

FORBIDDEN = ("variates.fits",)
TESTS = ("variates.fits", "kstest", "ks_1samp", "goodness_of_fit", "_axis_nan_policy")


def h2(mean: float, cv: float) -> AnyOf:
    """(p1, mu1, mu2) of the hyperexponential fit with balanced means, with either phase first."""
    p1, p2, mu1, mu2 = astuple(variates.fit_hyperexponential(mean, cv))
    return AnyOf((p1, mu1, mu2), (p2, mu2, mu1))


def mixed_erlang(mean: float, cv: float) -> AnyOf:
    """(k, p, mu) of the mixed Erlang fit. With p = 0, (k + 1, 1, mu) is the same distribution."""
    k, p, mu = astuple(variates.fit_mixed_erlang(mean, cv))
    return AnyOf((k, p, mu), (k + 1, 1.0, mu)) if p == 0 else AnyOf((k, p, mu))


def service(mean: float, cv: float) -> Law:
    """The two-moment fit to a service time: mixed Erlang or hyperexponential, according to `cv`."""
    return continuous(variates.fit_continuous(mean, cv).cdf, 0)


def coxian_service(mean: float, cv: float) -> Law | None:
    """The two-moment Coxian fit, or None if cv^2 < 1/2, where there is none."""
    return continuous(variates.fit_coxian(mean, cv).cdf, 0) if cv * cv >= 0.5 else None


def coxian(observations: Sequence[float]) -> tuple[float, ...]:
    """(mu1, p1, mu2) of the Coxian fit to the mean and the cv of `observations`."""
    return astuple(variates.fit_coxian(*variates.mean_and_cv(observations)))


def distance(observations: Sequence[float], cdf: Cdf) -> float:
    """The Kolmogorov-Smirnov distance between `observations` and `cdf`."""
    from scipy import stats

    return float(stats.ks_1samp(observations, cdf, method="asymp").statistic)


def _not_squared(law: Callable[..., Any]) -> Mistake:
    advice = "The formulas are in c^2, and cv is c: the standard deviation over the mean."
    return Mistake("cv-for-its-square", "cv was taken for its square", advice, law)


def _branches_swapped(mean: float, cv: float) -> Law:
    fit: Any = variates.fit_continuous(mean, cv)
    if cv > 1:
        return continuous(replace(fit, p1=fit.p2, p2=fit.p1).cdf, 0)
    return continuous(replace(fit, p=1 - fit.p if fit.k > 1 else 0.0).cdf, 0)


def _gamma_moments(mean: float, cv: float) -> AnyOf:
    root = math.sqrt((cv**2 - 0.5) / (cv**2 + 1))
    mu1, mu2 = 2 * (1 + root) / mean, 2 * (1 - root) / mean
    return AnyOf((mu1 * (mu2 * mean - 1) / (mu2 - mu1), mu1, mu2))


def _refitted(change: Callable[[float, int], float]) -> Callable[..., tuple[float, ...]]:
    def fit(observations: Sequence[float]) -> tuple[float, ...]:
        mu1, p1, _ = coxian(observations)
        p1 = 0.5 / change(0.5 / p1, len(observations))
        return mu1, p1, mu1 * p1

    return fit


def _gaps(observations: Sequence[float], cdf: Cdf, step: int) -> Any:
    n = len(observations)
    return np.abs((np.arange(n) + step) / n - cdf(observations)).max()


H2_MISTAKES = [
    _not_squared(lambda mean, cv: h2(mean, math.sqrt(cv))),
    Mistake(
        "rate-for-mean",
        "The phases' means are returned",
        "mu1 and mu2 are rates: 1 over the means.",
        lambda mean, cv: AnyOf(*((p, 1 / mu1, 1 / mu2) for p, mu1, mu2 in h2(mean, cv).results)),
    ),
    Mistake(
        "means-not-balanced",
        "The means are not balanced",
        "This H2 has the right two moments, but p1/mu1 and p2/mu2 differ.",
        _gamma_moments,
    ),
]

ERLANG_MISTAKES = [
    _not_squared(lambda mean, cv: mixed_erlang(mean, math.sqrt(cv))),
    Mistake(
        "rate-of-k-stages",
        "The rate is that of k stages",
        "The mean number of stages is k - p, and that sets the rate.",
        lambda mean, cv: AnyOf(*((k, p, k / mean) for k, p, _ in mixed_erlang(mean, cv).results)),
    ),
]

SERVICE_MISTAKES = [
    _not_squared(lambda mean, cv: service(mean, math.sqrt(cv))),
    Mistake(
        "branches-swapped",
        "The two branches are swapped",
        "p goes with k - 1 stages, and p1 with mu1.",
        _branches_swapped,
    ),
    Mistake(
        "one-exponential",
        "cv is left out",
        "The values fit an exponential law, whose cv is always 1.",
        lambda mean, cv: stages([1 / mean]),
    ),
    Mistake(
        "sum-for-mixture",
        "A weighted sum was taken for a mixture",
        "An H2 draw is one phase or the other, never a blend of both.",
        lambda mean, cv: stages([2 / mean] * 2) if cv > 1 else service(mean, cv),
    ),
    Mistake(
        "stages-not-mixed",
        "The number of stages is fixed",
        "The values fit a plain Erlang law. Choose between k - 1 and k stages in each draw.",
        lambda mean, cv: service(mean, max(1, round(cv**-2)) ** -0.5),
    ),
]

DATA_MISTAKES = [
    Mistake(
        "divisor-n",
        "The variance is divided by n",
        "The sample variance has the divisor n - 1. In NumPy, pass ddof=1.",
        _refitted(lambda c2, n: c2 * (n - 1) / n),
    ),
    _not_squared(_refitted(lambda c2, n: math.sqrt(c2))),
    Mistake(
        "stop-for-go-on",
        "p1 is the chance of stopping",
        "p1 is the chance of going on to the second phase.",
        lambda observations: np.array(coxian(observations)) * [1, -1, 1] + [0, 1, 0],
    ),
]

DISTANCE_MISTAKES = [
    Mistake(
        "one-side-of-the-steps",
        "Only one side of each step is measured",
        "The empirical cdf jumps at each observation. Measure to the foot and to the top.",
        lambda observations, cdf: AnyOf(*(_gaps(sorted(observations), cdf, s) for s in (0, 1))),
    ),
    Mistake(
        "not-sorted",
        "The observations are not sorted",
        "The step to i/n belongs to the i-th smallest.",
        lambda observations, cdf: max(_gaps(observations, cdf, step) for step in (0, 1)),
    ),
    Mistake(
        "ties-dropped",
        "Equal observations are counted once",
        "Two equal observations make a step twice as high.",
        lambda observations, cdf: distance(sorted(set(observations)), cdf),
    ),
]
