"""The checks of pairs, on a joint law that is not normal, and of a choice of laws."""

import math

import pytest
from scipy import stats

from tests.check.support import exponential, exponential_law, failure_of, normal
from variates import check
from variates.check.diagnosis.plotting import render_png

UNIFORM = stats.uniform()
SQUARE = check.Joint(UNIFORM, UNIFORM)


def two_arrivals(rate):
    return check.Joint(
        stats.expon(scale=1 / rate),
        stats.gamma(2, scale=1 / rate),
        lambda first: stats.expon(first, 1 / rate),
    )


def by_gaps(rng, rate):
    first = exponential(rng, rate)
    return first, first + exponential(rng, rate)


def by_splitting(rng, rate):
    second = exponential(rng, rate) + exponential(rng, rate)
    return [second * rng.random(), second]


@pytest.mark.parametrize("function", [by_gaps, by_splitting])
def test_any_way_to_the_joint_law_passes(function, capsys):
    check.joint_law(function, two_arrivals, rate=3, draws=10_000)
    assert "right joint law" in capsys.readouterr().out


def test_right_margins_do_not_make_a_right_joint_law():
    def apart(rng, rate):
        return by_gaps(rng, rate)[0], by_gaps(rng, rate)[1]

    check.margins(apart, two_arrivals, rate=3, draws=4000)
    failure = failure_of(check.joint_law, apart, two_arrivals, rate=3)
    assert failure.diagnosis == "wrong-correlation"
    assert render_png(failure.plot).startswith(b"\x89PNG")


def test_a_wrong_margin_is_named_with_its_cause():
    def second_wrong(rng, rate):
        return by_gaps(rng, rate)[0], by_gaps(rng, 1 / rate)[1]

    failure = failure_of(check.margins, second_wrong, two_arrivals, rate=3)
    assert failure.diagnosis == "rate-for-mean"
    assert failure.message.startswith("The second member")


def tent(rng):
    u = rng.random()
    return u, abs(2 * u - 1)


def overlapping():
    kept = [0.5]

    def function(rng):
        kept[:] = kept[-1], rng.random()
        return 1 - kept[0], kept[1]

    return function


@pytest.mark.parametrize(
    ("function", "diagnosis"),
    [
        (tent, "uncorrelated-but-dependent"),
        (lambda rng: [rng.random()] * 2, "same-value-twice"),
        (overlapping(), "dependent-draws"),
        (lambda rng: rng.random(), "wrong-shape"),
        (lambda rng: rng.random(3), "wrong-shape"),
        (lambda rng: (rng.random(), math.nan), "not-finite"),
    ],
)
def test_a_wrong_pair_is_diagnosed(function, diagnosis):
    assert failure_of(check.joint_law, function, SQUARE).diagnosis == diagnosis


def test_a_choice_of_laws_accepts_each_where_it_applies():
    laws = exponential_law, lambda rate: stats.norm(rate) if rate > 1 else None
    check.any_law(exponential, *laws, rate=2)
    check.any_law(normal, *laws, rate=2, draws=3000)
    failure = failure_of(check.any_law, normal, *laws, rate=0.5, draws=3000)
    assert "outside the range from 0" in failure.message
