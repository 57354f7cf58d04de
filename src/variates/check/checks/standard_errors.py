"""The check of a standard error, by how often the estimate is within it of the true value."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from variates.check.aliases import Floats
from variates.check.calling.answer import Answer, Function
from variates.check.checks.cases import Cases, answers
from variates.check.checks.estimates import BIASED, repeated
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.mistakes import Mistake
from variates.check.diagnosis.plot_data import figure, panel, series
from variates.check.failure import CheckFailed
from variates.check.statistics.budget import LEVEL, rejects
from variates.check.statistics.estimate_tests import COVERAGE, coverage_p
from variates.check.targets.formulas import evaluated
from variates.check.targets.quantity import Quantity


def _wrong_coverage(
    answer: Answer, errors: Floats, stated: Floats, covered: int, mistakes: Sequence[Mistake]
) -> CheckFailed:
    actual, typical = float(errors.std(ddof=1)), float(np.sqrt(np.mean(stated**2)))
    ratio = typical / actual if actual else math.inf
    size = "small" if covered / len(errors) < COVERAGE[0] else "large"
    cause = Mistake(
        f"standard-error-too-{size}",
        f"The standard error is too {size}",
        "It is s/sqrt(k), where the estimate is the mean of k independent terms and s is their "
        "standard deviation.",
    )
    if abs(errors.mean()) > actual / 2:
        cause = Mistake(BIASED.diagnosis, BIASED.title, "Mend the estimate first.")
    else:
        slips = [*mistakes, *_common_mistakes(answer.parameters.get("n", 1), actual)]
        factors = [evaluated(slip.law, answer.parameters) for slip in slips]
        gap, nearest = min((abs(factor - ratio), index) for index, factor in enumerate(factors))
        cause = slips[nearest] if gap < 0.1 * ratio else cause
    message = (
        f"{answer.label} lands within one standard error of the true value in {covered:,} of "
        f"{len(errors):,} calls, where about 68% should. It states {typical:.3g}, and its "
        f"estimates have a standard deviation of {actual:.3g}. {cause.advice}"
    )
    calls, sizes = np.arange(1, 201)[: len(errors)], np.abs(errors[:200])
    picture = panel(
        "About two errors in three should lie under the line",
        "call",
        "size of the error",
        series("points", "true error", calls, sizes),
        series("line", "stated standard error", calls, stated[:200]),
    )
    return CheckFailed(cause.diagnosis, cause.title, message, figure(picture))


def _common_mistakes(n: int, actual: float) -> list[Mistake]:
    """Common mistakes. The `law` of each is the stated standard error over the right one."""
    return [
        Mistake(
            "sd-for-standard-error",
            "The standard deviation was taken for the standard error",
            "That is the spread of one term. Divide by sqrt(n) for that of their mean.",
            math.sqrt(n),
        ),
        Mistake(
            "n-for-its-root",
            "The standard error is divided by n",
            "Divide the terms' standard deviation by sqrt(n), not by n.",
            1 / math.sqrt(n),
        ),
        Mistake(
            "half-width-for-standard-error",
            "A confidence interval's half-width was taken for the standard error",
            "Leave out the factor 1.96.",
            1.96,
        ),
        Mistake(
            "variance-for-standard-error",
            "The variance was taken for the standard error",
            "That is the variance of the estimate. Take its square root.",
            actual,
        ),
    ]


@reported
def standard_error(
    function: Function,
    quantity: Quantity | Callable[..., Quantity],
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    calls: int = 1200,
    **parameters: Any,
) -> None:
    """Check the standard error that a Monte Carlo estimator reports.

    The estimate must lie within one standard error of the true value in 64% to 72% of calls. Choose
    a sample size of 100 or more, at which that holds for a right answer.

    Parameters
    ----------
    function : callable
        The student's estimator. `function(rng, **parameters)` returns (estimate, standard error).
    quantity : Quantity or callable
        The true value, or a function of the parameters that returns it. Its `sd` is not used.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name. The `law` of each is the standard error that it
        gives, divided by the right one.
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
        If the standard error is negative, too small or too large.

    Examples
    --------
    >>> from variates import check
    >>> def area(rng, n):
    ...     heights = rng.random(n) ** 2
    ...     return heights.mean(), heights.std(ddof=1) / n**0.5
    >>> check.standard_error(area, check.Quantity(1 / 3, sd=0.045), n=100)
    area: the standard error is honest.

    Here the division by the square root of n is missing.

    >>> def wrong(rng, n):
    ...     heights = rng.random(n) ** 2
    ...     return heights.mean(), heights.std(ddof=1)
    >>> check.standard_error(wrong, check.Quantity(1 / 3, sd=0.045), n=100)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The standard deviation was taken for the standard error. ...
    """
    found = answers(function, cases, parameters, named_by=quantity)
    for answer in found:
        estimates, stated = repeated(answer, calls, (2,)).T
        errors = estimates - evaluated(quantity, answer.parameters).value
        covered = int(np.sum(np.abs(errors) <= stated))
        if stated.min() < 0:
            raise CheckFailed(
                "negative-standard-error",
                "The standard error is negative",
                f"{answer.label} gave {stated.min():.4g}. The estimate comes first, then its "
                "standard error.",
            )
        if rejects(coverage_p(covered, len(errors)), LEVEL):
            raise _wrong_coverage(answer, errors, stated, covered, mistakes)
    passed(found[0].name, "the standard error is honest.")
