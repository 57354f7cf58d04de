"""Measure how often each statistical test rejects correct data.

The significance level is set high enough for such false alarms to be counted.

python -m benchmarks.calibration [--seeds 2000] [--level 0.01]
"""

import contextlib
import functools
import io
from collections.abc import Callable

import click
import numpy as np
from scipy import stats

from benchmarks import calibration_homework
from variates import Source, check
from variates.check.statistics import uniform_tests
from variates.check.statistics.bounds import mean_above_p
from variates.check.statistics.goodness_of_fit import p_values
from variates.check.targets.distributions import as_law

Trial = Callable[[int, float], bool]

DRAWS = 4000
LAWS = {"normal": stats.norm(3, 2), "Poisson": stats.poisson(2.7)}
SQUARE = check.continuous(np.square, 0, 1)


@functools.lru_cache(maxsize=len(LAWS))
def sample_p_values(name: str, seed: int) -> dict[str, float]:
    values = LAWS[name].rvs(DRAWS, random_state=np.random.default_rng(seed))
    return p_values(values.astype(float), as_law(LAWS[name], {}))


def sample_trial(name: str, test: str, seed: int, level: float) -> bool:
    return sample_p_values(name, seed)[test] <= level


def pairs_trial(seed: int, level: float) -> bool:
    first, second = np.random.default_rng(seed).random((2, DRAWS))
    return uniform_tests.independence(first, second) <= level


def cost_trial(seed: int, level: float) -> bool:
    """Whether the cost test rejects a loop whose mean cost is exactly at the limit."""
    costs = 2 * np.random.default_rng(seed).geometric(9 / 16, DRAWS)
    return mean_above_p(costs.astype(np.float64), 32 / 9) <= level


def larger_of_two(rng: Source) -> float:
    return max(rng.random(), rng.random())


def whole_check_trial(seed: int, level: float) -> bool:
    """Whether the whole of `check.law` rejects a correct sampler.

    The sample is large enough for the check to test it early as well as at the end.
    """
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            check.law(larger_of_two, SQUARE, draws=18_000, level=level, seed=seed)
    except check.CheckFailed:
        return True
    return False


def all_trials() -> dict[str, Trial]:
    trials: dict[str, Trial] = {
        f"{test}, {name} draws": functools.partial(sample_trial, name, test)
        for name in LAWS
        for test in sample_p_values(name, 0)
    }
    trials["independence of a pair"] = pairs_trial
    trials["cost, at the limit"] = cost_trial
    trials["`law`, all its tests together"] = whole_check_trial
    return trials | calibration_homework.TRIALS


def count_failures(seeds: int, level: float) -> dict[str, int]:
    trials = all_trials()
    failed = [[trial(seed, level) for trial in trials.values()] for seed in range(seeds)]
    return dict(zip(trials, np.sum(failed, axis=0).tolist(), strict=True))


@click.command(help=__doc__)
@click.option("--seeds", type=click.IntRange(1), default=2000)
@click.option("--level", type=click.FloatRange(1e-6, 0.5), default=0.01)
def main(seeds: int, level: float) -> None:
    counts = count_failures(seeds, level)
    # If each test has exactly its level, no count exceeds this in at least 99 runs of 100.
    most = int(stats.binom.isf(0.01 / len(counts), seeds, level))
    click.echo(f"| test | failures in {seeds:,} seeds |\n|---|--:|")
    for name, count in counts.items():
        click.echo(f"| {name} | {count} |")
    click.echo(f"\nAn exact test would fail {seeds * level:g} times, and by chance up to {most}.")
    if max(counts.values()) > most:
        raise click.ClickException("A test fails more often than its level allows.")


if __name__ == "__main__":
    main()
