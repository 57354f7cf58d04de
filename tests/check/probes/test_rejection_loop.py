"""The cost and the distribution of rejection loops."""

import math

import pytest
from scipy import stats

from tests.check.support import exponential, failure_of, normal
from variates import check
from variates.check.calling.answer import Answer
from variates.check.probes.rejection_loop import measure_loop

FROZEN = stats.norm()


def half_normal(c, signed=False):
    def answer(rng):
        while True:
            y = exponential(rng, 1)
            if c * rng.random() <= math.sqrt(2 / math.pi) * math.exp(y - y * y / 2):
                return -y if signed and rng.random() < 0.5 else y

    return answer


BEST = math.sqrt(2 * math.e / math.pi)


def test_the_cost_of_a_two_uniform_loop_is_measured_exactly():
    check.by_rejection(half_normal(BEST), stats.halfnorm(), at_most=2 * BEST)
    failure = failure_of(check.by_rejection, half_normal(1.32), stats.halfnorm(), at_most=2 * BEST)
    assert "takes 2.64 uniforms" in failure.message


def test_the_cost_of_any_other_loop_is_tested():
    assert measure_loop(Answer(half_normal(BEST, signed=True), {})) is None
    check.by_rejection(half_normal(BEST, signed=True), FROZEN, at_most=2 * BEST + 1)
    wasteful = half_normal(1.05 * BEST, signed=True)
    failure = failure_of(check.by_rejection, wasteful, FROZEN, at_most=2 * BEST + 1)
    assert failure.diagnosis == "too-costly"


@pytest.mark.parametrize("shortfall", [0.1, 0.002])
def test_a_constant_too_small_is_named(shortfall):
    failure = failure_of(check.law, half_normal(BEST * (1 - shortfall)), stats.halfnorm())
    assert failure.diagnosis == "constant-too-small"


def test_a_constant_a_tenth_too_small_fails_in_any_loop():
    assert failure_of(check.law, half_normal(0.9 * BEST, signed=True), FROZEN).plot


def ratio_of_uniforms(rng):
    while True:
        u = rng.random()
        x = 0.8578 * (2 * rng.random() - 1) / u
        if x * x <= -4 * math.log(u):
            return x


def cauchy_proposal(rng):
    while True:
        u, y = rng.random(), math.tan(math.pi * rng.random())
        if u <= (1 + y * y) * math.exp((1 - y * y) / 2) / 2:
            return y


def sign_from_the_test_uniform(rng):
    while True:
        y, u = exponential(rng, 1), rng.uniform(-1, 1)
        if abs(u) <= math.exp(-((y - 1) ** 2) / 2):
            return math.copysign(y, u)


def logistic_proposal_twice_too_tall(rng):
    while True:
        u = rng.random()
        y = math.log(u / (1 - u))
        if 2 * math.log(8 * rng.random() * u * (1 - u)) <= -y * y:
            return y


def box_muller_after_five_rejections(rng):
    for _ in range(5):
        u = rng.random()
        y = math.log(u / (1 - u))
        if 2 * math.log(4 * rng.random() * u * (1 - u)) <= -y * y:
            return y
    return normal(rng)


@pytest.mark.parametrize(
    "answer",
    [
        ratio_of_uniforms,
        cauchy_proposal,
        sign_from_the_test_uniform,
        logistic_proposal_twice_too_tall,
    ],
)
def test_right_loops_of_every_build_pass(answer, capsys):
    check.rejection(answer, FROZEN, draws=10_000, at_most=8)
    assert "by rejection" in capsys.readouterr().out


def test_falling_back_on_another_method_keeps_the_law_but_is_not_rejection():
    check.law(box_muller_after_five_rejections, FROZEN, draws=10_000)
    failure = failure_of(check.by_rejection, box_muller_after_five_rejections, FROZEN)
    assert failure.diagnosis == "loop-cut-short"
