"""Answers that take several uniforms: the statistical tests and their diagnoses."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from tests.check.support import failure_of, normal, normal_law
from variates import check
from variates.check.checks.distribution import DRAWS
from variates.check.probes.random_sample import judge_sample
from variates.check.statistics import budget


def test_a_right_sampler_passes_and_spends_its_level():
    before = budget.spent()
    check.law(normal, normal_law, mean=3, sd=2)
    assert budget.spent() - before == pytest.approx(budget.LEVEL, rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_a_sum_of_twelve_uniforms_is_not_normal(seed):
    def twelve(rng):
        return sum(rng.random(12).tolist()) - 6

    assert failure_of(check.law, twelve, stats.norm(), seed=seed).diagnosis == "wrong-law"


@pytest.mark.parametrize(
    ("answer", "diagnosis"),
    [
        (lambda rng, mean, sd: normal(rng, mean, sd**2), "variance-for-sd"),
        (lambda rng, mean, sd: normal(rng, mean, sd**0.5), "variance-for-sd"),
        (lambda rng, mean, sd: normal(rng, mean), "parameter-ignored"),
        (lambda rng, mean, sd: abs(normal(rng, mean, sd)), "sign-never-flipped"),
        (lambda rng, mean, sd: mean + sd * abs(normal(rng)), "sign-never-flipped"),
        (lambda rng, mean, sd: normal(rng, mean + 0.3, sd), "shifted"),
        (lambda rng, mean, sd: normal(rng, mean, 1.2 * sd), "wrong-scale"),
        (lambda rng, mean, sd: round(normal(rng, mean, sd), 6), "rounded"),
        (lambda rng, mean, sd: float(np.float32(normal(rng, mean, sd))), "repeated-values"),
        (lambda rng, mean, sd: min(normal(rng, mean, sd), 3.5 * sd), "clipped"),
    ],
)
def test_a_wrong_normal_is_diagnosed(answer, diagnosis):
    assert failure_of(check.law, answer, normal_law, mean=0, sd=3).diagnosis == diagnosis


def test_a_sign_never_flipped_is_named_away_from_zero_too():
    def answer(rng, mean, sd):
        return mean + sd * abs(normal(rng))

    assert (
        failure_of(check.law, answer, normal_law, mean=50, sd=3).diagnosis == "sign-never-flipped"
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_shift_is_not_taken_for_a_slight_stretch(seed):
    failure = failure_of(check.law, lambda rng: normal(rng, 0.1), stats.norm(), seed=seed)
    assert failure.diagnosis == "shifted"


def test_a_clear_failure_stops_early():
    calls = itertools.count()

    def answer(rng):
        next(calls)
        return normal(rng, 1)

    failure_of(check.law, answer, stats.norm())
    assert next(calls) < DRAWS / 30


def keeping_a_spare(scaled_early):
    spare = []

    def answer(rng, mean, sd):
        if not spare:
            pair = normal(rng), normal(rng)
            spare.extend(mean + sd * z if scaled_early else z for z in pair)
        return spare.pop() if scaled_early else mean + sd * spare.pop()

    return answer


def test_a_spare_value_must_not_carry_its_parameters():
    options = {"cases": [(0, 1), (5, 2)], "draws": 5000}
    check.law(keeping_a_spare(False), normal_law, **options)
    check.method(keeping_a_spare(False), normal_law, mean=0, sd=1, at_most=2)
    assert (
        failure_of(check.law, keeping_a_spare(True), normal_law, **options).diagnosis
        == "stale-value"
    )


def test_a_one_uniform_alias_table_has_the_right_law_but_is_not_inversion():
    def alias(rng):
        column, rest = divmod(3 * rng.random(), 1)
        return int(column) if rest < (1, 0.6, 0.3)[int(column)] else 0

    law = check.discrete([0, 1, 2], [0.7, 0.2, 0.1])
    check.law(alias, law, draws=20_000)
    assert failure_of(check.by_inversion, alias, law).diagnosis == "not-inversion"


def test_a_rare_value_of_a_discrete_law_is_missed():
    values = np.random.default_rng(0).choice([0, 2], 100_000)
    failure = failure_of(
        judge_sample, "f", values, check.discrete([0, 1, 2], [0.4995, 0.001, 0.4995])
    )
    assert "the value 1 in 0 of 100,000 draws, where about 100" in failure.message


@pytest.mark.parametrize("law", [stats.norm(1e12, 1), stats.gamma(0.005), stats.beta(0.05, 0.05)])
def test_values_may_repeat_where_floats_are_coarse(law, capsys):
    values = law.ppf(np.random.default_rng(0).random(20_000))
    assert len(np.unique(values)) < len(values) - 100
    judge_sample("f", values, law)


@pytest.mark.parametrize("lag", [1, 2])
def test_uncorrelated_but_dependent_draws_are_found(lag):
    generator = np.random.default_rng(lag)
    z = generator.normal(size=(2500, 2, lag))
    z[:, 1] = z[:, 0] * generator.choice([-1, 1], (2500, lag))
    z[:, 1] = 0.999 * z[:, 1] + math.sqrt(1 - 0.999**2) * generator.normal(size=(2500, lag))
    assert failure_of(judge_sample, "f", z.ravel(), stats.norm()).diagnosis == "dependent-draws"
