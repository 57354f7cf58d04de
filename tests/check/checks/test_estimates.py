"""The checks of Monte Carlo estimates, of their standard errors, and of their reach."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.check.support import failure_of
from variates import check
from variates.check.diagnosis.plotting import render_png
from variates.check.statistics.estimate_tests import COVERAGE, bias_p, coverage_p


def mean_of_uniforms(n):
    return check.Quantity(0.5, 1.5 * math.sqrt(1 / 12 / n))


def estimator(shift=0.0, factor=1.0, share=1.0):
    def function(rng, n):
        terms = rng.random(int(n * share))
        return terms.mean() + shift, factor * terms.std() / math.sqrt(len(terms))

    return function


def batch_means(rng, n):
    means = rng.random((10, n // 10)).mean(axis=1)
    return [means.mean(), means.std(ddof=1) / math.sqrt(10)]


@pytest.mark.parametrize("function", [estimator(), estimator(share=0.5), batch_means])
def test_a_right_estimator_passes(function, capsys):
    check.estimate(function, mean_of_uniforms, n=100)
    check.standard_error(function, mean_of_uniforms, n=100)
    check.monte_carlo(function, lambda n: (n / 2, 4 * n), cases=[20, 500])
    assert len(capsys.readouterr().out.splitlines()) == 3


@pytest.mark.parametrize(
    ("function", "diagnosis"),
    [
        (estimator(shift=0.025), "biased"),
        (estimator(shift=1e200), "biased"),
        (estimator(share=0.1), "imprecise"),
        (lambda rng, n: estimator()(rng, n)[::-1], "results-swapped"),
        (lambda rng, n: (0.5, 0.01), "not-random"),
        (lambda rng, n: rng.random(), "wrong-shape"),
        (lambda rng, n: (rng.random(), None), "returned-none"),
        (lambda rng, n: (math.nan, 1.0), "not-finite"),
    ],
)
def test_a_wrong_estimate_is_diagnosed(function, diagnosis):
    assert failure_of(check.estimate, function, mean_of_uniforms, n=100).diagnosis == diagnosis


@pytest.mark.parametrize(
    ("factor", "diagnosis"),
    [
        (0.7, "standard-error-too-small"),
        (0.0, "standard-error-too-small"),
        (1.4, "standard-error-too-large"),
        (1.96, "half-width-for-standard-error"),
        (10, "sd-for-standard-error"),
        (0.1, "n-for-its-root"),
        (-1, "negative-standard-error"),
    ],
)
def test_a_dishonest_standard_error_is_diagnosed(factor, diagnosis):
    failure = failure_of(check.standard_error, estimator(factor=factor), mean_of_uniforms, n=100)
    assert failure.diagnosis == diagnosis


@pytest.mark.parametrize("judge", [check.estimate, check.standard_error])
def test_a_failure_has_a_picture(judge):
    failure = failure_of(judge, estimator(shift=0.1), mean_of_uniforms, n=100)
    assert failure.diagnosis == "biased"
    assert render_png(failure.plot).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("function", "diagnosis"),
    [
        (lambda rng, n: estimator()(rng, 1000), "wrong-sample-size"),
        (lambda rng, n: estimator()(np.random.default_rng(), n), "ignores-rng"),
        (lambda rng, n: (0.5 + 0 * rng.random(n)[0], 0.0), "not-random"),
    ],
)
def test_an_estimate_must_come_from_n_of_rngs_uniforms(function, diagnosis):
    failure = failure_of(check.monte_carlo, function, lambda n: (n / 2, 4 * n), n=100)
    assert failure.diagnosis == diagnosis


@pytest.mark.parametrize("level", [1e-2, 1e-5, 1e-9])
@pytest.mark.parametrize("chance", [0.5, 0.1, 0.003])
def test_the_test_of_bias_keeps_its_level_exactly(level, chance):
    calls, sd = 200, math.sqrt(chance * (1 - chance))
    alarms = [
        hits
        for hits in range(calls + 1)
        if bias_p((np.arange(calls) < hits) - chance, sd, level) <= level
    ]
    assert calls in alarms
    assert stats.binom.pmf(alarms, calls, chance).sum() <= level


@pytest.mark.parametrize("chance", [*COVERAGE, 0.683])
def test_the_test_of_coverage_keeps_its_level_exactly(chance):
    alarms = [covered for covered in range(401) if coverage_p(covered, 400) <= 1e-8]
    assert {0, 400} <= set(alarms)
    assert stats.binom.pmf(alarms, 400, chance).sum() <= 1e-8


def through(point):
    return lambda rng, f, n: (sum(f(point(rng.random())) for _ in range(n)), 1.0)


@pytest.mark.parametrize(
    "point",
    [
        lambda u: 1 / u - 1,
        lambda u: -math.log(1 - u),
        lambda u: math.sqrt(-math.log(u)),
        lambda u: 1 / max(u, 1e-12) - 1,
    ],
)
def test_a_substitution_reaches_infinity(point, capsys):
    check.reaches_infinity(through(point), n=20)
    assert "without limit" in capsys.readouterr().out


@pytest.mark.parametrize(
    "point", [lambda u: 1e6 * u, lambda u: min(1 / u, 500), lambda u: 1 / (u + 0.001), lambda u: 0]
)
def test_a_cut_off_does_not(point):
    assert failure_of(check.reaches_infinity, through(point), n=20).diagnosis == "range-cut-off"


def test_an_instructors_slip_is_a_value_error():
    with pytest.raises(ValueError, match="sd must be"):
        check.Quantity(1, 0)
    with pytest.raises(ValueError, match="calls must be"):
        check.estimate(estimator(), mean_of_uniforms, n=100, calls=3)
