"""The checks of a Poisson process."""

import numpy as np
import pytest
from scipy import stats

from tests.check.support import exponential, failure_of
from variates import check
from variates.check.statistics.gap_tests import rescaled_gaps


def arrivals(rng, rate, horizon):
    times = [exponential(rng, rate)]
    while times[-1] < horizon:
        times.append(times[-1] + exponential(rng, rate))
    return np.array(times[:-1])


def altered(change):
    return lambda rng, rate, horizon: change(arrivals(rng, rate, horizon))


def test_a_poisson_process_passes_with_its_empty_runs(capsys):
    check.arrival_window(arrivals, rate=0.25, horizon=2)
    check.poisson_process(arrivals, cases=[(0.25, 2), (4, 2)], runs=500)
    assert len(capsys.readouterr().out.splitlines()) == 2


@pytest.mark.parametrize(
    ("change", "diagnosis"),
    [
        (lambda t: t[::-1], "not-in-order"),
        (lambda t: [0, *t], "arrival-at-zero"),
        (lambda t: [*t, 2.01], "past-the-horizon"),
        (lambda t: [], "fixed-count"),
        (lambda t: t if len(t) else None, "returned-none"),
        (len, "wrong-shape"),
    ],
)
def test_times_outside_the_window_are_diagnosed(change, diagnosis):
    assert (
        failure_of(check.arrival_window, altered(change), rate=1, horizon=2).diagnosis == diagnosis
    )


@pytest.mark.parametrize(
    ("change", "diagnosis"),
    [
        (lambda t: t[1:], "shifted-by-one"),
        (lambda t: 2 * (t / 2) ** 1.2, "wrong-law"),
        (lambda t: np.clip(t.round(3), 0.001, 2), "rounded"),
        (lambda t: (np.arange(len(t)) + t[:1] * 1e6 % 1) * 2 / max(len(t), 1), "wrong-gaps"),
    ],
)
def test_a_wrong_process_is_diagnosed(change, diagnosis):
    failure = failure_of(check.poisson_process, altered(change), rate=6, horizon=2, runs=1000)
    assert failure.diagnosis == diagnosis
    assert failure.plot["panels"]


def test_rescaled_gaps_are_exponential_even_for_three_arrivals():
    times = np.sort(np.random.default_rng(1).uniform(0, 5, (3000, 3)))
    gaps = np.array([rescaled_gaps([run], 5) for run in times])
    assert all(stats.kstest(column, "expon").pvalue > 1e-4 for column in gaps.T)
    assert np.abs(np.corrcoef(gaps.T) - np.eye(3)).max() < 4 / 3000**0.5


def test_too_few_arrivals_to_test_is_a_value_error():
    with pytest.raises(ValueError, match="at least 0.5"):
        check.poisson_process(arrivals, rate=0.001, horizon=1)
