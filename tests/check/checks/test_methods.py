"""Inversion must compute each value from exactly one uniform."""

import math

from tests.check.support import exponential, exponential_law, failure_of
from variates import check


def test_a_value_that_depends_on_the_last_call_is_not_inversion():
    last = [0.0]

    def drifting(rng, rate):
        last[0] = (last[0] + rng.random()) % 1
        return -math.log(last[0]) / rate

    failure = failure_of(check.by_inversion, drifting, exponential_law, rate=2)
    assert failure.diagnosis == "not-repeatable"


def test_a_uniform_wasted_only_in_the_tail_is_seen():
    def answer(rng, rate):
        u = rng.random()
        return -math.log(u) / rate if u > 1e-6 else exponential(rng, rate) - math.log(1e-6) / rate

    assert failure_of(check.by_inversion, answer, exponential_law, rate=2)
