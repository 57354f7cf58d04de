"""Answers that take one uniform are judged exactly."""

import bisect
import math

import numpy as np
import pytest
from scipy import special, stats

from tests.check.support import exponential, exponential_law, failure_of
from variates import check
from variates.check.statistics import budget

LAWS = [
    stats.cauchy(3, 1e-6),
    stats.norm(1e9, 1),
    stats.gamma(0.02),
    stats.beta(0.1, 0.1),
    stats.levy(),
    stats.weibull_max(2.5),
    stats.lognorm(4),
    stats.binom(5000, 0.3),
    stats.poisson(0.001),
    stats.dlaplace(0.5),
    stats.rv_discrete(values=([0.5, 1.25, 4], [0.2, 0.3, 0.5])),
]


@pytest.fixture(autouse=True)
def no_statistics():
    before = budget.spent()
    yield
    assert budget.spent() == before


@pytest.mark.parametrize("law", LAWS)
def test_any_scipy_law_is_matched_by_its_own_quantile_function(law):
    counts = hasattr(law, "pmf") and law.median() % 1 == 0
    convert = int if counts else float
    check.law(lambda rng: convert(law.ppf(rng.random())), law)
    failure = failure_of(check.law, lambda rng: convert(law.ppf(rng.random() ** 1.001)), law)
    assert failure.plot


def test_scipys_newer_distribution_objects_serve_as_laws():
    check.law(lambda rng: 2 + 3 * special.ndtri(rng.random()), stats.Normal(mu=2, sigma=3))
    failure = failure_of(check.law, lambda rng: special.ndtri(rng.random()), stats.Normal(mu=2))
    assert failure.diagnosis == "shifted"


@pytest.mark.parametrize("error", [1e-3, -1e-3, 1e-5])
def test_a_parameter_slightly_off_fails(error):
    def answer(rng, rate):
        return exponential(rng, rate * (1 + error))

    assert failure_of(check.law, answer, exponential_law, rate=2).diagnosis == "wrong-scale"


def test_rate_for_mean_is_named_with_a_frozen_law_too():
    failure = failure_of(
        check.inversion, lambda rng, rate: exponential(rng, 1 / rate), stats.expon(0, 0.5), rate=2
    )
    assert failure.diagnosis == "rate-for-mean"


def laplace_from_halves(rng, stretch=1.0):
    u = 2 * rng.random()
    return -math.log(u) if u < 1 else stretch * math.log(u - 1)


@pytest.mark.parametrize(
    "rearrange",
    [
        lambda u: (u + 0.3) % 1,
        lambda u: abs(2 * u - 1),
        lambda u: 0.4 - u if u < 0.4 else u,
        lambda u: 5 * u % 1,
    ],
)
def test_a_uniform_may_be_cut_and_turned(rearrange):
    def answer(rng, rate, error=0.0):
        return -math.log(rearrange(rng.random())) / (rate + error)

    check.inversion(answer, exponential_law, rate=2)
    assert failure_of(
        check.law, lambda rng, rate: answer(rng, rate, 0.002), exponential_law, rate=2
    )


def test_an_error_in_one_piece_is_found():
    check.law(laplace_from_halves, stats.laplace())
    assert failure_of(check.law, laplace_from_halves, stats.laplace(), stretch=1.001)


def test_a_law_may_have_an_atom():
    capped = check.continuous(lambda x: 1 - np.exp(-x), low=0, high=2)
    check.inversion(lambda rng: min(exponential(rng, 1), 2), capped)
    assert failure_of(check.law, lambda rng: min(exponential(rng, 1), 1.999), capped)


def test_a_tail_above_a_bound_is_a_law():
    tail = check.given_above(stats.expon(), 30)
    check.inversion(lambda rng: 30 + exponential(rng, 1), tail)
    assert failure_of(check.law, lambda rng: exponential(rng, 1), tail).diagnosis == "shifted"


@pytest.mark.parametrize("seed", range(20))
def test_a_table_may_be_in_any_order_but_must_be_exact(seed):
    generator = np.random.default_rng(seed)
    probabilities = generator.dirichlet(np.full(generator.integers(2, 40), 0.4))
    order = generator.permutation(len(probabilities)).tolist()
    law = check.discrete(range(len(order)), probabilities)

    def search(totals):
        return lambda rng: order[bisect.bisect(totals, rng.random())]

    totals = np.cumsum(probabilities[order])[:-1]
    check.inversion(search(totals.tolist()), law)
    assert failure_of(check.law, search((totals * (1 - 1e-4)).tolist()), law)


@pytest.mark.parametrize("checker", [check.support, check.by_inversion, check.method])
@pytest.mark.parametrize(
    "answer", [lambda rng, rate: 0 * rng.random() + 1 / rate, lambda rng, rate: 9 * rng.random()]
)
def test_a_constant_or_a_bare_uniform_earns_nothing(checker, answer):
    failure = failure_of(checker, answer, exponential_law, rate=2)
    assert failure.diagnosis in ("trivial", "short-range")


def test_a_constant_or_a_uniform_is_fine_where_that_is_the_law(capsys):
    for checker in (check.support, check.by_inversion):
        checker(lambda rng: rng.uniform(2, 5), stats.uniform(2, 3))
        checker(lambda rng: int(rng.random() < 1e-6), stats.bernoulli(1e-6))
    assert len(capsys.readouterr().out.splitlines()) == 4


def test_an_instructors_own_mistake_is_named():
    halved = check.Mistake(
        "halved", "Half as long", "Double it.", lambda rate: stats.expon(0, 0.5 / rate)
    )
    failure = failure_of(
        check.law,
        lambda rng, rate: exponential(rng, 2 * rate),
        exponential_law,
        rate=3,
        mistakes=[halved],
    )
    assert (failure.diagnosis, failure.title) == ("halved", "Half as long")
    assert failure.message.endswith("Double it.")
