"""Checks of a Monte Carlo estimator: the right value, precise enough, and really random.

Neither looks at how the estimate is made, so antithetic pairs and other substitutions pass.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from variates import require
from variates.check.aliases import Floats, Plot
from variates.check.calling.answer import Answer, Function
from variates.check.calling.results import as_numbers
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

# For the wording of a failure: how many standard errors off is surely a bias, or plausibly none.
SURELY, PLAUSIBLY = 5.0, 3.5

BIASED = Mistake("biased", "The estimates aim at the wrong value", "")


def repeated(answer: Answer, calls: int, shape: tuple[int, ...]) -> Floats:
    """The results of `calls` calls, or of fewer if each is costly. They must not all be alike."""
    require.whole("calls", calls, least=FEWEST_CALLS)
    pilot = Stream(answer.seed(salt=10))
    as_numbers(answer.label, answer.draws(pilot, 2), shape)
    calls = min(calls, max(FEWEST_CALLS, 2 * MOST_UNIFORMS // max(pilot.count, 1)))
    results = as_numbers(answer.label, answer.draws(Stream(answer.seed(salt=11)), calls), shape)
    require_random(answer, results)
    # Wild results must still have a finite variance.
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
    """Fail unless each sample could be unbiased for `quantity`, and as precise as it demands."""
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
    return bool(abs(estimates.mean() - value) <= errors * _error_of_mean(estimates))


def _explains(mistake: Mistake, samples: Mapping[Answer, Floats]) -> bool:
    # One mean may match a mistake by coincidence, so all must.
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
    """`function(rng, **parameters)` gives (estimate, standard error), unbiased for `quantity`.

    With `shape=()` it gives the estimate alone. A mistake's `law` is the value that it aims at.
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
    """`function` makes its estimate itself, from `uniforms` = (fewest, most) of rng's a call."""
    found = answers(function, cases, parameters, named_by=uniforms)
    require_own_work(found, forbid)
    for answer in found:
        results, costs = answer.costs(Stream(answer.seed()), 20)
        require_random(answer, as_numbers(answer.label, results, shape))
        fewest, most = evaluated(uniforms, answer.parameters)
        if not fewest <= np.mean(costs) <= most:
            raise CheckFailed(
                "wrong-sample-size",
                "The number of random points is not the one asked for",
                f"{answer.label} takes {np.mean(costs):,.0f} uniforms a call, where {fewest:,.0f} "
                f"to {most:,.0f} are in order. Do the arguments decide how many points are drawn?",
            )
    passed(found[0].name, "the estimate is made from rng's uniforms.")
