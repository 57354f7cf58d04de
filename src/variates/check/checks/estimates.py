"""Checks of a Monte Carlo estimator: it is unbiased, precise enough, and made from `rng`.

They do not depend on the estimator's formula, so antithetic pairs and other substitutions pass.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from variates import require
from variates.check.aliases import Floats, Plot
from variates.check.calling.answer import Answer, Function
from variates.check.calling.rng import Stream
from variates.check.checks.cases import Cases, answers
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.mistakes import Mistake
from variates.check.diagnosis.plot_data import figure, panel, series
from variates.check.failure import CheckFailed
from variates.check.probes.own_work import require_own_work
from variates.check.statistics.bounds import mean_above_p
from variates.check.statistics.budget import LEVEL, rejects
from variates.check.statistics.estimate_tests import bias_p
from variates.check.targets.formulas import evaluated
from variates.check.targets.quantity import Quantity

FEWEST_CALLS = 100
# A check stops at this many uniforms, so that an answer which ignores n cannot stall it.
MOST_UNIFORMS = 3_000_000

# These only choose the message. A mean more than SURELY standard errors from a value is called
# biased. One within PLAUSIBLY of a value is said to match it.
SURELY, PLAUSIBLY = 5.0, 3.5

BIASED = Mistake("biased", "The estimates aim at the wrong value", "")


def repeated(answer: Answer, calls: int, shape: tuple[int, ...]) -> Floats:
    """The results of `calls` calls, or of fewer if each is costly. Fails if all are equal."""
    require.whole("calls", calls, least=FEWEST_CALLS)
    pilot = Stream(answer.seed(salt=10))
    answer.numbers(pilot, 2, shape)
    calls = min(calls, max(FEWEST_CALLS, 2 * MOST_UNIFORMS // max(pilot.count, 1)))
    results = answer.numbers(Stream(answer.seed(salt=11)), calls, shape)
    require_random(answer, results)
    # Clip huge results, so that their variance does not overflow.
    return np.clip(results, -1e100, 1e100)


def require_random(answer: Answer, results: Floats) -> None:
    if np.all(results == results[0]):
        raise CheckFailed(
            "not-random",
            "The result is not random",
            f"{answer.label} gave the same result {len(results):,} times in a row. Draw fresh "
            "uniforms from rng in every call: no formula, fixed grid or seed of your own.",
        )


def judge_estimates(
    samples: Mapping[Answer, Floats],
    quantity: Quantity | Callable[..., Quantity],
    mistakes: Sequence[Mistake],
) -> None:
    """Fail if a sample of estimates is biased for `quantity`, or less precise than it requires."""
    for answer, estimates in samples.items():
        due: Quantity = evaluated(quantity, answer.parameters)
        errors = estimates - due.value
        biased = rejects(bias_p(errors, due.sd, 0.8 * LEVEL), 0.8 * LEVEL)
        noisy = rejects(mean_above_p(errors**2, due.sd**2), LEVEL / 10)
        if not (biased or noisy):
            continue
        picture = _scatter_of_runs(estimates, due.value)
        if _aims_at(estimates, due.value, SURELY):
            raise CheckFailed(
                "imprecise",
                "The estimates scatter too widely",
                f"The results of {answer.label} have a standard deviation of "
                f"{estimates.std():.3g}, and at most {due.sd:.3g} is allowed. Does every point "
                "count, and is each drawn afresh?",
                picture,
            )
        cause = next((mistake for mistake in mistakes if _explains(mistake, samples)), BIASED)
        message = (
            f"{answer.label} averages {estimates.mean():.6g} over {len(estimates):,} calls, give "
            f"or take {_error_of_mean(estimates):.2g}. The true value is {due.value:.6g}. "
            f"{cause.advice}"
        )
        raise CheckFailed(cause.diagnosis, cause.title, message.strip(), picture)


def _error_of_mean(estimates: Floats) -> float:
    return float(estimates.std(ddof=1)) / math.sqrt(len(estimates))


def _aims_at(estimates: Floats, value: float, errors: float) -> bool:
    """Whether the mean of `estimates` is within `errors` standard errors of `value`."""
    return bool(abs(estimates.mean() - value) <= errors * _error_of_mean(estimates))


def _explains(mistake: Mistake, samples: Mapping[Answer, Floats]) -> bool:
    # One case may match a mistake by chance, so every case must match.
    return all(
        _aims_at(estimates, evaluated(mistake.law, answer.parameters), PLAUSIBLY)
        for answer, estimates in samples.items()
    )


def _require_order(answer: Answer, rows: Floats, due: Quantity) -> None:
    """Fail a pair whose first number is not the estimate, while its second looks like one."""
    first, second = rows.T
    p = bias_p(first - due.value, due.sd, LEVEL / 10)
    if rejects(p if _aims_at(second, due.value, PLAUSIBLY) else 1.0, LEVEL / 10):
        raise CheckFailed(
            "results-swapped",
            "The two results are in the wrong order",
            f"{answer.label} returned ({first[0]:.4g}, {second[0]:.4g}). The estimate comes "
            "first, then its standard error.",
        )


def _scatter_of_runs(estimates: Floats, value: float) -> Plot:
    drawn = estimates[:300]
    points = series("points", "yours", np.arange(1, len(drawn) + 1), drawn)
    truth = series("line", "true value", [1, len(drawn)], [value, value])
    return figure(panel("These should lie around the true value", "call", "result", points, truth))


@reported
def estimate(
    function: Function,
    quantity: Quantity | Callable[..., Quantity],
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    calls: int = 300,
    shape: tuple[int, ...] = (2,),
    **parameters: Any,
) -> None:
    """Check that a Monte Carlo estimator is unbiased and precise enough.

    Its standard error is not judged. Use `standard_error` for that.

    Parameters
    ----------
    function : callable
        The student's estimator. `function(rng, **parameters)` returns (estimate, standard error).
    quantity : Quantity or callable
        The true value and the largest standard deviation allowed, or a function of the parameters
        that returns them.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name. The `law` of each is the mean that it gives.
    calls : int, optional
        The number of calls for each case, at least 100. A costly function gets fewer.
    shape : tuple, optional
        (2,) if `function` returns an estimate and its standard error, () for the estimate alone.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the estimates are biased, vary too much, or do not vary at all.

    Examples
    --------
    The integral of x^2 over (0, 1) is 1/3. The mean of 100 terms has a standard deviation of 0.03.

    >>> from variates import check
    >>> def area(rng, n):
    ...     heights = rng.random(n) ** 2
    ...     return heights.mean(), heights.std(ddof=1) / n**0.5
    >>> check.estimate(area, check.Quantity(1 / 3, sd=0.045), n=100)
    area: the estimates lie around the true value.
    >>> check.estimate(area, check.Quantity(1 / 2, sd=0.045), n=100)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The estimates aim at the wrong value. ...
    """
    found = answers(function, cases, parameters, named_by=quantity)
    results = {answer: repeated(answer, calls, shape) for answer in found}
    samples = {answer: rows[:, 0] if shape else rows for answer, rows in results.items()}
    if shape:
        for answer, rows in results.items():
            _require_order(answer, rows, evaluated(quantity, answer.parameters))
    judge_estimates(samples, quantity, mistakes)
    passed(found[0].name, "the estimates lie around the true value.")


@reported
def monte_carlo(
    function: Function,
    uniforms: tuple[float, float] | Callable[..., tuple[float, float]],
    /,
    *,
    cases: Cases = None,
    forbid: Collection[str] = (),
    shape: tuple[int, ...] = (2,),
    **parameters: Any,
) -> None:
    """Check that an estimator makes its estimate itself, from the right number of uniforms.

    Parameters
    ----------
    function : callable
        The student's estimator. `function(rng, **parameters)` returns (estimate, standard error).
    uniforms : tuple of float or callable
        The smallest and largest mean number of uniforms that a call may take, or a function of the
        parameters that returns them.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    forbid : collection of str, optional
        More functions ("quad") or modules ("scipy.integrate") of SciPy or `variates` that
        `function` may not call.
    shape : tuple, optional
        (2,) if `function` returns an estimate and its standard error, () for the estimate alone.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the estimate is not random, uses another generator or a forbidden function, or takes too
        few or too many uniforms.

    Examples
    --------
    >>> from variates import check
    >>> def area(rng, n):
    ...     heights = rng.random(n) ** 2
    ...     return heights.mean(), heights.std(ddof=1) / n**0.5
    >>> check.monte_carlo(area, lambda n: (n / 2, n), forbid=["scipy.integrate"], n=100)
    area: the estimate is made from rng's uniforms.
    """
    found = answers(function, cases, parameters, named_by=uniforms)
    require_own_work(found, forbid)
    for answer in found:
        source, calls = Stream(answer.seed()), 20
        require_random(answer, answer.numbers(source, calls, shape))
        cost = source.count / calls
        fewest, most = evaluated(uniforms, answer.parameters)
        if not fewest <= cost <= most:
            raise CheckFailed(
                "wrong-sample-size",
                "The number of random points is not the one asked for",
                f"{answer.label} takes {cost:,.0f} uniforms a call, where {fewest:,.0f} "
                f"to {most:,.0f} are in order. Do the arguments decide how many points are drawn?",
            )
    passed(found[0].name, "the estimate is made from rng's uniforms.")
