"""Checks of `function(rng, rate, horizon)`, which lists the arrival times of a Poisson process."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from variates import require
from variates.check.aliases import Floats
from variates.check.calling.answer import Answer, Function
from variates.check.calling.labels import shown
from variates.check.calling.results import as_sequences
from variates.check.calling.rng import Exhausted, Script, Stream
from variates.check.checks.cases import Cases, answers
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.evidence import Evidence
from variates.check.diagnosis.mistakes import Mistake
from variates.check.failure import CheckFailed
from variates.check.probes.random_sample import judge_sample
from variates.check.statistics.budget import LEVEL, rejects
from variates.check.statistics.gap_tests import gaps_p, rescaled_gaps
from variates.check.targets.distributions import Law, as_law, continuous

FEWEST_RUNS = 200
# The smallest mean number of arrivals at which the runs hold enough gaps to test.
FEWEST_ARRIVALS = 0.5
# A check stops at this many uniforms, so that a wasteful answer cannot stall it.
MOST_UNIFORMS = 2_000_000
# A cap on the number of arrivals is allowed if the probability of exceeding it is below this.
NEGLIGIBLE = 1e-9


def _count_law(rate: float, horizon: float) -> Law:
    from scipy import stats

    return as_law(stats.poisson(rate * horizon), {})


def _even(horizon: float) -> Law:
    return continuous(lambda x: x / horizon, 0, horizon)


def _gather(answer: Answer, runs: int) -> list[Floats]:
    """The arrival times of each run. Fails unless they are sorted and within the horizon."""
    require.whole("runs", runs, least=FEWEST_RUNS)
    pilot = Stream(answer.seed(salt=30))
    _require_times(answer, answer.sequences(pilot, 5))
    runs = min(runs, max(FEWEST_RUNS, 5 * MOST_UNIFORMS // max(pilot.count, 1)))
    times = answer.sequences(Stream(answer.seed(salt=31)), runs)
    _require_times(answer, times)
    return times


def _require_times(answer: Answer, runs: Sequence[Floats]) -> None:
    for times in runs:
        if not len(times):
            continue
        if np.any(times[1:] < times[:-1]):
            diagnosis, title = "not-in-order", "The times are not in order"
            seen = f"{shown(times)}. Return the times on the clock, sorted, not the gaps."
        elif times[0] <= 0:
            diagnosis, title = "arrival-at-zero", "An arrival is not after time 0"
            seen = f"the time {times[0]:.7g}. The first arrival comes one gap after the start."
        elif times[-1] > answer.parameters["horizon"]:
            diagnosis, title = "past-the-horizon", "An arrival lies past the horizon"
            seen = f"the time {times[-1]:.7g}. Test each new time before you keep it."
        else:
            continue
        raise CheckFailed(diagnosis, title, f"{answer.label} returned {seen}")


def _require_varied(answer: Answer, counts: Floats) -> None:
    """Fail an answer that gives the same number of arrivals in every run."""
    law = _count_law(**answer.parameters)
    assert law.mass is not None
    likeliest = float(law.mass(answer.parameters["rate"] * answer.parameters["horizon"] // 1))
    if rejects(likeliest ** (len(counts) - 1) if np.ptp(counts) == 0 else 1.0, LEVEL / 5):
        raise CheckFailed(
            "fixed-count",
            "The number of arrivals is not random",
            f"{answer.label} gave {counts[0]:.0f} arrivals in each of {len(counts):,} calls. "
            "The number is Poisson: rate * horizon is only its mean.",
        )


def _require_uncapped(answer: Answer) -> None:
    """Fail an answer that adds up a fixed number of gaps, which may end before the horizon.

    Halving every gap should give more arrivals. If it only halves the times, their number is fixed.
    """
    law = _count_law(**answer.parameters)
    mean = answer.parameters["rate"] * answer.parameters["horizon"]
    gaps = np.random.default_rng(answer.seed(salt=32)).exponential(size=int(50 * mean) + 2000)
    for uniforms_of in (lambda e: np.exp(-e), lambda e: -np.expm1(-e)):
        try:
            results = [answer.call(Script(uniforms_of(gaps / crowd))) for crowd in (20, 40)]
            times, halved = as_sequences(answer.label, results)
        except (Exhausted, CheckFailed):
            continue
        if not (len(times) == len(halved) > 2 and np.allclose(times, 2 * halved, 1e-7, 0)):
            continue
        missed = 1 - float(law.cdf(len(times)))
        if missed > NEGLIGIBLE:
            raise CheckFailed(
                "too-few-gaps",
                "The arrivals stop before the horizon",
                f"{answer.label} stops at {len(times):,} arrivals however short the gaps are, and "
                f"there should be more with probability {missed:.2g}. Go on drawing gaps until "
                "the horizon is passed.",
            )


@reported
def arrival_window(
    function: Function, /, *, cases: Cases = None, runs: int = 500, **parameters: Any
) -> None:
    """Check that a list of arrival times is sorted and lies between 0 and the horizon.

    Use this check for partial credit: the times need not form a Poisson process.

    Parameters
    ----------
    function : callable
        The student's function. `function(rng, rate, horizon)` returns a list of arrival times.
    cases : iterable of tuple or dict, optional
        Several pairs (rate, horizon). The check is run for each.
    runs : int, optional
        The number of calls for each case, at least 200. A costly function gets fewer.
    **parameters
        `rate` and `horizon`, unless `cases` gives them.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the times are not sorted, one lies outside (0, horizon], or their number never varies.

    Examples
    --------
    >>> import math
    >>> from variates import check
    >>> def arrivals(rng, rate, horizon):
    ...     times, t = [], 0.0
    ...     while (t := t - math.log(rng.random()) / rate) <= horizon:
    ...         times.append(t)
    ...     return times
    >>> check.arrival_window(arrivals, rate=3, horizon=2)
    arrivals: the times are in order, and within the horizon.
    """
    found = answers(function, cases, parameters, named_by=_count_law)
    for answer in found:
        _require_varied(answer, np.array([len(times) for times in _gather(answer, runs)]))
    passed(found[0].name, "the times are in order, and within the horizon.")


@reported
def poisson_process(
    function: Function,
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    runs: int = 5000,
    **parameters: Any,
) -> None:
    """Check that a list of arrival times is a Poisson process.

    The number of arrivals must be Poisson, the times uniform, and the gaps independent
    exponentials. The mean number of arrivals, rate times horizon, must be at least 0.5.

    Parameters
    ----------
    function : callable
        The student's function. `function(rng, rate, horizon)` returns a list of arrival times.
    cases : iterable of tuple or dict, optional
        Several pairs (rate, horizon). The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name. The `law` of each is that of the count.
    runs : int, optional
        The number of calls for each case, at least 200. A costly function gets fewer.
    **parameters
        `rate` and `horizon`, unless `cases` gives them.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If `arrival_window` would fail, or the count, the times or the gaps have the wrong
        distribution.

    Examples
    --------
    >>> import math
    >>> from variates import check
    >>> def arrivals(rng, rate, horizon):
    ...     times, t = [], 0.0
    ...     while (t := t - math.log(rng.random()) / rate) <= horizon:
    ...         times.append(t)
    ...     return times
    >>> check.poisson_process(arrivals, rate=3, horizon=2, runs=500)
    arrivals: the arrivals form a Poisson process.

    The number of arrivals must be random.

    >>> def fixed(rng, rate, horizon):
    ...     return sorted(horizon * rng.random(rate * horizon))
    >>> check.poisson_process(fixed, rate=3, horizon=2, runs=500)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The number of arrivals is not random. ...
    """
    found = answers(function, cases, parameters, named_by=_count_law)
    for answer in found:
        rate, horizon = answer.parameters["rate"], answer.parameters["horizon"]
        if not rate * horizon >= FEWEST_ARRIVALS:
            require.refuse("rate * horizon", rate * horizon, f"at least {FEWEST_ARRIVALS}")
        times = _gather(answer, runs)
        counts = np.array([len(run) for run in times], dtype=float)
        _require_varied(answer, counts)
        label = f"The count from {answer.label}"
        judge_sample(label, counts, _count_law, LEVEL / 5, answer.parameters, mistakes)
        judge_sample(answer.label, np.concatenate(times), _even(horizon), LEVEL / 5, serial=False)
        _require_uncapped(answer)
        gaps = rescaled_gaps(times, horizon)
        if rejects(gaps_p(gaps), LEVEL / 5):
            raise CheckFailed(
                "wrong-gaps",
                "The gaps are not independent exponentials",
                f"{answer.label} gives the right number of arrivals, but spaces them wrongly. Its "
                f"gaps have a coefficient of variation of {gaps.std() / gaps.mean():.3f}, where "
                "1 is due, and none may depend on another. The picture shows gap times rate.",
                Evidence.of_sample(gaps).picture(continuous(lambda x: -np.expm1(-x), 0)),
            )
    passed(found[0].name, "the arrivals form a Poisson process.")
