"""The targets of the course's own problems, against formulas that they do not use."""

import math

import numpy as np
import pytest
from scipy import linalg, special, stats

from variates.check.statistics.estimate_tests import COVERAGE
from variates.check.topics import composition, generators, integrals, queues


@pytest.mark.parametrize(
    "rates", [[35], [2, 2, 2], [4, 0.6, 1.5], [0.2, 7, 0.2, 0.2, 0.05, 7], [1, 3, 3, 1, 3]]
)
def test_stages_agree_with_the_matrix_exponential(rates):
    generator = np.diag(rates[:-1], 1) - np.diag(rates)
    times = np.array([0.001, 0.1, 1, 3, 20]) * sum(1 / rate for rate in rates)
    right = [1 - linalg.expm(generator * t)[0].sum() for t in times]
    assert composition.stages(rates).cdf(times) == pytest.approx(right, abs=1e-12)


@pytest.mark.parametrize(
    ("rate", "mean", "customers"), [(0.7, 1.6, 4), (1.8, 0.6, 4), (0.3, 2, 12)]
)
def test_mean_waits_agree_with_spitzers_identity(rate, mean, customers):
    # E W_n is the sum over k < n of E (k services - k gaps)^+ / k. Each gap is an exponential
    # race against the service stages left, and j of the k stages finish during the k gaps.
    def surplus(k):
        j = np.arange(k)
        return mean * (k - j) @ stats.nbinom.pmf(j, k, rate / (rate + 1 / mean))

    right = np.cumsum([0] + [surplus(k) / k for k in range(1, customers)])
    means, _ = queues.wait_moments(rate, queues.exponential(mean), customers)
    assert means == pytest.approx(right, rel=1e-4)


def test_the_bounds_on_the_scatter_of_a_queue_hold():
    rng = np.random.default_rng(1)
    u, gaps = rng.random((40_000, 6)), rng.exponential(1 / 0.6, (40_000, 6))
    designs = queues.uniform(0.5, 3), queues.uniform(0.2, 2.2)
    walks = [np.pad(np.cumsum(service(u) - gaps, axis=1), ((0, 0), (1, 0))) for service in designs]
    a, b = ((walk - np.minimum.accumulate(walk, axis=1)).mean(axis=1) for walk in walks)
    for results, quantity in [
        (a, queues.average_wait(0.6, designs[0], 7)),
        (b, queues.average_wait(0.6, designs[1], 7)),
        (a - b, queues.difference(0.6, *designs, 7, runs=1, level=0.9)),
    ]:
        assert results.mean() == pytest.approx(quantity.value, abs=4 * stats.sem(results))
        assert quantity.sd / 3 < results.std() < quantity.sd


def test_integrals_agree_with_closed_forms():
    square = integrals.on_interval(lambda x: x * x, 0, 3, n=100)
    assert (square.value, square.sd) == pytest.approx((9, 1.5 * math.sqrt(64.8 / 100)))
    assert integrals.to_infinity(lambda x: x**2 * math.exp(-x), 1).value == pytest.approx(2)
    volumes = [integrals.ball(dim, 1).value for dim in (2, 3, 4)]
    assert volumes == pytest.approx([math.pi, 4 * math.pi / 3, math.pi**2 / 2])


@pytest.mark.parametrize(("dim", "n"), [(2, 120), (3, 100)])
@pytest.mark.parametrize("ddof", [0, 1])
def test_counting_hits_is_honest_at_the_sizes_of_homework_2(dim, n, ddof):
    # A count is discrete, so its coverage jumps about with n, and must be known exactly.
    chance, hits = math.pi ** (dim / 2) / special.gamma(dim / 2 + 1) / 2**dim, np.arange(n + 1)
    covered = np.abs(hits / n - chance) <= np.sqrt(hits / n * (1 - hits / n) / (n - ddof))
    assert COVERAGE[0] < stats.binom.pmf(hits[covered], n, chance).sum() < COVERAGE[1]


def test_midpoints_tile_the_unit_interval():
    flips = [[bool(number >> bit & 1) for bit in (2, 1, 0)] for number in range(7, -1, -1)]
    assert [generators.midpoint(three) for three in flips] == [i / 16 for i in range(1, 16, 2)]
