"""Checks of a confidence interval (low, high) from independent runs.

The formula is judged with no statistical test. The check knows the results of the runs, so it can
compute Student's interval for them. The answer must have the parameters `runs` and `level`.
"""

import math
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
from scipy import special

from variates.check.aliases import Floats
from variates.check.calling.answer import Answer, Function
from variates.check.calling.results import as_numbers
from variates.check.calling.rng import Stream
from variates.check.checks.cases import Cases, answers
from variates.check.checks.estimates import judge_estimates, repeated
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.mistakes import Mistake
from variates.check.failure import CheckFailed
from variates.check.probes.own_work import require_own_work
from variates.check.statistics.budget import LEVEL, rejects
from variates.check.targets.distributions import DIGITS
from variates.check.targets.quantity import Quantity

WRONG_WIDTH = Mistake(
    "wrong-width", "The interval has the wrong width", "The half-width is t s/sqrt(runs)."
)
TWO_VALUED_CALLS = 40


def draw_intervals(answer: Answer, calls: int) -> Floats:
    """The intervals from `calls` calls, with (nan, nan) read as (0, 0).

    scipy.stats.t.interval returns (nan, nan) when all runs are equal. The answer is not at fault.
    """

    def undefined(result: Any) -> bool:
        pair = isinstance(result, tuple | list | np.ndarray) and getattr(result, "ndim", 1) == 1
        return (
            pair
            and len(result) == 2
            and all(isinstance(end, float) and math.isnan(end) for end in result)
        )

    results = answer.draws(Stream(answer.seed()), calls)
    return as_numbers(answer.label, [(0, 0) if undefined(r) else r for r in results], (2,))


def _common_mistakes(runs: int, level: float) -> list[Mistake]:
    """Common mistakes. The `law` of each is its half-width, in units of s/sqrt(runs)."""
    upper = (1 + level) / 2
    t = special.stdtrit(runs - 1, upper)
    normal = (
        "normal-for-t",
        "The normal quantile was taken for Student's",
        "With few runs the interval is then too narrow. Use t on runs - 1 degrees of freedom.",
    )
    return [
        Mistake(*normal, special.ndtri(upper)),
        Mistake(*normal, 1.96),
        Mistake(
            "level-ignored",
            "The level is left out",
            "This is the 95% interval, whatever level is given.",
            special.stdtrit(runs - 1, 0.975),
        ),
        Mistake(
            "one-sided-quantile",
            "The quantile is one-sided",
            "Half of 1 - level lies in each tail, so take the quantile at (1 + level)/2.",
            special.stdtrit(runs - 1, level),
        ),
        Mistake(
            "divisor-n",
            "The variance is divided by n",
            "Student's interval needs the divisor runs - 1. In NumPy, pass ddof=1.",
            t * math.sqrt(1 - 1 / runs),
        ),
        Mistake(
            "degrees-off-by-one",
            "The degrees of freedom are off by one",
            "There are runs - 1 of them.",
            special.stdtrit(runs, upper),
        ),
        Mistake(
            "sd-for-standard-error",
            "The standard deviation was taken for the standard error",
            "That is the spread of one run. Divide by sqrt(runs) for that of their mean.",
            t * math.sqrt(runs),
        ),
    ]


def judge_interval(answer: Answer, interval: Floats, results: Floats) -> None:
    """Fail unless `interval` is Student's for the mean of `results`."""
    runs, level = len(results), answer.parameters["level"]
    mean, error = results.mean(), results.std(ddof=1) / math.sqrt(runs)
    half = special.stdtrit(runs - 1, (1 + level) / 2) * error
    slack = DIGITS * (half + abs(mean) or 1)
    low, high = interval
    if abs(low - (mean - half)) <= slack and abs(high - (mean + half)) <= slack:
        return
    if low > high or abs((low + high) / 2 - mean) > slack:
        advice = "Return (low, high), with the mean of the runs halfway between them."
        cause = Mistake("wrong-centre", "The interval is in the wrong place", advice)
    else:
        slips = _common_mistakes(runs, level)
        fitting = (slip for slip in slips if abs(slip.law * error - (high - low) / 2) <= slack)
        cause = next(fitting, WRONG_WIDTH)
    raise CheckFailed(
        cause.diagnosis,
        cause.title,
        f"{answer.label} returned ({low:.7g}, {high:.7g}). Student's interval for its runs is "
        f"({mean - half:.7g}, {mean + half:.7g}). {cause.advice}",
    )


def _signature(runs: int, level: float) -> None:
    """Its parameters give the names of the values in a case of `replications`."""


@reported
def replications(
    function: Function, /, *, cases: Cases = None, forbid: Collection[str] = (), **parameters: Any
) -> None:
    """Check a function that repeats an experiment and returns Student's t interval for its mean.

    The check supplies the experiment. So it knows the results, and the right interval for them.

    Parameters
    ----------
    function : callable
        The student's function. `function(rng, experiment, runs, level)` calls `experiment(rng)`
        once for each run, and returns (low, high).
    cases : iterable of tuple or dict, optional
        Several pairs (runs, level). The check is run for each.
    forbid : collection of str, optional
        More functions ("quad") or modules ("scipy.integrate") of SciPy or `variates` that
        `function` may not call.
    **parameters
        `runs` and the confidence `level`, unless `cases` gives them.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the experiment is not run `runs` times on fresh uniforms, the interval is wrong, or a
        forbidden function is called.

    Examples
    --------
    >>> from scipy import stats
    >>> from variates import check
    >>> def interval(rng, experiment, runs, level):
    ...     results = [experiment(rng) for _ in range(runs)]
    ...     return stats.ttest_1samp(results, 0).confidence_interval(level)
    >>> check.replications(interval, cases=[(5, 0.95), (30, 0.9)])
    interval: the interval is Student's.
    >>> def normal(rng, experiment, runs, level):
    ...     results = [experiment(rng) for _ in range(runs)]
    ...     return stats.norm.interval(level, sum(results) / runs, stats.sem(results))
    >>> check.replications(normal, runs=5, level=0.95)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The normal quantile was taken for Student's. ...
    """
    results: list[float] = []

    def experiment(rng: Any) -> float:
        results.append(3 + 8 * rng.random() ** 2 - rng.random())
        return results[-1]

    settings = answers(function, cases, parameters, named_by=_signature)
    found = [Answer(function, {"experiment": experiment, **s.parameters}) for s in settings]
    for answer in found:
        results.clear()
        interval = as_numbers(answer.label, [answer.call(Stream(answer.seed()))], (2,))[0]
        if len(results) != answer.parameters["runs"]:
            raise CheckFailed(
                "wrong-number-of-runs",
                "The number of runs is not the one asked for",
                f"{answer.label} called the experiment {len(results):,} times. Call it once for "
                "each run, and keep the results.",
            )
        if len(set(results)) == 1:
            raise CheckFailed(
                "runs-repeat",
                "Every run is the same",
                f"In {answer.label} all runs met the same uniforms. Hand the experiment rng "
                "itself, which moves on from run to run.",
            )
        judge_interval(answer, interval, np.array(results))
    require_own_work(found, forbid, quantiles=True)
    passed(found[0].name, "the interval is Student's.")


@reported
def two_valued_interval(function: Function, /, *, cases: Cases = None, **parameters: Any) -> None:
    """Check Student's t interval from a function whose runs the check cannot see.

    Choose parameters at which each run gives 0 or 1, with probability 1/2 each. The centre of the
    interval then shows how many runs gave 1, and that determines the right interval.

    Parameters
    ----------
    function : callable
        The student's function. `function(rng, **parameters)` returns an interval (low, high).
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    **parameters
        The arguments of `function`, by name. These or the cases must include `runs` and `level`.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the interval has the wrong centre or width, or all runs are always equal.

    Examples
    --------
    >>> from scipy import special
    >>> from variates import check
    >>> def heads(rng, p, runs, level):
    ...     results = 1.0 * (rng.random(runs) < p)
    ...     half = special.stdtrit(runs - 1, (1 + level) / 2) * results.std(ddof=1) / runs**0.5
    ...     return results.mean() - half, results.mean() + half
    >>> check.two_valued_interval(heads, p=0.5, runs=6, level=0.9)
    heads: the interval is Student's.
    """
    found = answers(function, cases, parameters)
    for answer in found:
        runs = answer.parameters["runs"]
        intervals = draw_intervals(answer, TWO_VALUED_CALLS)
        ones = np.round(intervals.mean(axis=1) * runs)
        for interval, count in zip(intervals, ones, strict=True):
            if not 0 <= count <= runs or abs(interval.mean() - count / runs) > 1e-4:
                raise CheckFailed(
                    "wrong-centre",
                    "The interval is in the wrong place",
                    f"Every run of {answer.label} should give 0 or 1, and no mean of {runs} such "
                    f"results is {interval.mean():.6g}, the centre of its interval.",
                )
            judge_interval(answer, interval, (np.arange(runs) < count).astype(float))
        alike = np.all(ones % runs == 0)
        if rejects(0.5 ** ((runs - 1) * TWO_VALUED_CALLS) if alike else 1.0, LEVEL):
            raise CheckFailed(
                "runs-repeat",
                "Every run is the same",
                f"{answer.label} never gave an interval with a width. Each run needs fresh "
                "uniforms.",
            )
    passed(found[0].name, "the interval is Student's.")


@reported
def interval_centre(
    function: Function,
    quantity: Quantity | Callable[..., Quantity],
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    calls: int = 200,
    **parameters: Any,
) -> None:
    """Check that the centre of a confidence interval is an unbiased estimate.

    The centre is judged as `estimate` judges an estimate. The width is not checked.

    Parameters
    ----------
    function : callable
        The student's function. `function(rng, **parameters)` returns an interval (low, high).
    quantity : Quantity or callable
        The true value and the largest standard deviation allowed, or a function of the parameters
        that returns them.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name. The `law` of each is the mean centre that it gives.
    calls : int, optional
        The number of calls for each case, at least 100. A costly function gets fewer.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the centres are biased, vary too much, or do not vary at all.

    Examples
    --------
    The mean of 20 runs with p = 0.3 has a standard deviation of 0.102.

    >>> from scipy import special
    >>> from variates import check
    >>> def heads(rng, p, runs, level):
    ...     results = 1.0 * (rng.random(runs) < p)
    ...     half = special.stdtrit(runs - 1, (1 + level) / 2) * results.std(ddof=1) / runs**0.5
    ...     return results.mean() - half, results.mean() + half
    >>> check.interval_centre(heads, check.Quantity(0.3, sd=0.11), p=0.3, runs=20, level=0.9)
    heads: the intervals lie around the true value.
    """
    found = answers(function, cases, parameters, named_by=quantity)
    centres = {answer: repeated(answer, calls, (2,)).mean(axis=1) for answer in found}
    judge_estimates(centres, quantity, mistakes)
    passed(found[0].name, "the intervals lie around the true value.")
