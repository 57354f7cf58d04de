"""The p-values are valid at every level."""

import numpy as np
import pytest
from scipy import stats

from variates.check.statistics import bounds, uniform_tests


def test_the_binomial_tail_agrees_with_scipy():
    k = np.array([0, 1, 17, 30, 80, 1000])
    law = stats.binom(1000, 0.03)
    expected = np.minimum(1, 2 * np.minimum(law.cdf(k), law.sf(k - 1)))
    np.testing.assert_allclose(bounds.binomial_p(k, 1000, 0.03), expected, rtol=1e-9)


LEVELS = np.array([0.3, 1e-2, 1e-5, 1e-9])


def false_alarm_rates(p_values, chances):
    return np.array([chances[np.asarray(p_values) <= level].sum() for level in LEVELS])


def test_the_score_bound_holds_over_every_outcome_of_a_skewed_law():
    n, probabilities, scores = 60, np.array([0.02, 0.28, 0.7]), np.array([9.0, 1.0, -1.0])
    outcomes = np.array([(a, b, n - a - b) for a in range(n + 1) for b in range(n + 1 - a)])
    p_values = [bounds.score_p(counts, probabilities, scores) for counts in outcomes]
    rates = false_alarm_rates(p_values, stats.multinomial(n, probabilities).pmf(outcomes))
    assert np.all((rates <= LEVELS) & (rates > 0))


@pytest.mark.parametrize("costly", [0.5, 0.02])
def test_the_cost_bound_holds_over_every_outcome(costly):
    n, k = 400, np.arange(401)
    limit = 2 + 48 * costly
    p_values = [bounds.mean_above_p(np.repeat([2, 50], [n - each, each]), limit) for each in k]
    rates = false_alarm_rates(p_values, stats.binom(n, costly).pmf(k))
    assert np.all((rates <= LEVELS) & (rates > 0))


def test_the_cdf_distance_is_kolmogorovs_and_its_bound_is_safe():
    t = np.sort(np.random.default_rng(0).random(500) ** 1.3)
    exact = stats.kstest(t, "uniform")
    assert uniform_tests.cdf_distance(t) == pytest.approx(exact.statistic)
    assert exact.pvalue <= uniform_tests.uniformity(t)["cdf"] <= 2 * exact.pvalue
