"""Mixtures and sums of exponentials, and counts of successes: targets and known mistakes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from variates.check.diagnosis.mistakes import Mistake
from variates.check.targets.distributions import Law, continuous, discrete

FORBIDDEN = (
    *("hyperexponential", "poisson_process", "binomial_by_trials", "binomial_by_search"),
    *("binomial_by_geometric_gaps", "binomial_by_exponential_spacings", "variates.fits"),
)


def binomial(n: int, p: float) -> Any:
    """The distribution of the number of successes in `n` trials of probability `p`."""
    from scipy import stats

    return stats.binom(n, p)


def two_speeds(p: float, rate1: float, rate2: float) -> Law:
    """The mixture of exponentials that has `rate1` with probability `p`, and otherwise `rate2`."""
    return continuous(lambda x: -p * np.expm1(-rate1 * x) - (1 - p) * np.expm1(-rate2 * x), 0)


def stages(rates: Sequence[float]) -> Law:
    """The distribution of a sum of exponentials. Any two `rates` must be equal or well apart."""
    # P(X > x) is the sum over the rates r of a polynomial times exp(-r x).
    terms: dict[float, Polynomial] = {}
    for new in rates:
        own = 1 + new * terms.pop(new, Polynomial([0])).integ()
        for rate, old in terms.items():
            parts = [old.deriv(j) / (rate - new) ** (j + 1) for j in range(len(old))]
            terms[rate] = -new * sum(parts, Polynomial([0]))
            own -= terms[rate](0)
        terms[new] = own

    def cdf(x: Any) -> Any:
        x = np.minimum(x, 700 / min(rates))
        return 1 - sum(factor(x) * np.exp(-rate * x) for rate, factor in terms.items())

    return continuous(cdf, 0)


def _chosen_and_timed_by_one_uniform(p: float, rate1: float, rate2: float) -> Law:
    def cdf(x: Any) -> Any:
        return np.minimum(-np.expm1(-rate1 * x), p) + np.maximum(-np.expm1(-rate2 * x) - p, 0)

    return continuous(cdf, 0)


def _reused(advice: str, law: Any) -> Mistake:
    return Mistake("uniform-reused", "One uniform is used more than once", advice, law)


SUCCESS_MISTAKES = [
    Mistake(
        "trial-missing",
        "One trial is missing",
        "The values fit n - 1 trials. Check the first and the last.",
        lambda n, p: binomial(max(n - 1, 1), p),
    ),
    _reused(
        "Every trial has the same outcome. Draw inside the loop.",
        lambda n, p: discrete([0, n], [1 - p, p]),
    ),
]

TWO_SPEED_MISTAKES = [
    Mistake(
        "branches-swapped",
        "The two branches are swapped",
        "rate1 goes with the probability p.",
        lambda p, rate1, rate2: two_speeds(1 - p, rate1, rate2),
    ),
    Mistake(
        "sum-for-mixture",
        "A weighted sum was taken for a mixture",
        "p X1 + (1 - p) X2 has the right mean and too little spread. Return one or the other.",
        lambda p, rate1, rate2: stages([rate1 / p, rate2 / (1 - p)]),
    ),
    _reused(
        "The uniform that chose the branch is no longer uniform within it. Draw another.",
        _chosen_and_timed_by_one_uniform,
    ),
    *(
        Mistake(
            "one-exponential",
            "The two speeds are averaged",
            "The values fit a single exponential. Choose a rate at random for each draw.",
            law,
        )
        for law in (
            lambda p, rate1, rate2: stages([p * rate1 + (1 - p) * rate2]),
            lambda p, rate1, rate2: stages([1 / (p / rate1 + (1 - p) / rate2)]),
        )
    ),
]

STAGE_MISTAKES = [
    Mistake(
        "rate-for-mean",
        "The rate was taken for the mean",
        "A stage of rate r lasts 1/r on average: divide by the rate.",
        lambda rates: stages([1 / rate for rate in rates]),
    ),
    _reused(
        "The values fit a single exponential. Each stage needs a uniform of its own.",
        lambda rates: stages([1 / sum(1 / rate for rate in rates)]),
    ),
    Mistake(
        "rates-added",
        "The rates are added",
        "That is the time to the first of several events. Add the stages' times.",
        lambda rates: stages([sum(rates)]),
    ),
    Mistake(
        "rates-averaged",
        "The stages are given one rate",
        "The values fit an Erlang law. Each stage keeps its own rate.",
        lambda rates: stages([len(rates) / sum(1 / rate for rate in rates)] * len(rates)),
    ),
    Mistake(
        "stage-missing",
        "A stage is missing",
        "The values fit every stage but the last.",
        lambda rates: stages(rates[:-1] or rates),
    ),
    Mistake(
        "stage-missing",
        "A stage is missing",
        "The values fit the last stage alone. Add each time to a total.",
        lambda rates: stages(rates[-1:]),
    ),
]
