"""The checks of how a sampler works: the source of its randomness, its method and its cost."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np

from variates.check.calling.answer import Answer, Function
from variates.check.calling.rng import Stream
from variates.check.checks.cases import Cases, answers
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.causes import Target
from variates.check.diagnosis.plot_data import figure, panel, series
from variates.check.failure import CheckFailed
from variates.check.probes import grid
from variates.check.probes.constant_or_uniform import require_nontrivial
from variates.check.probes.iteration_cap import require_no_iteration_cap
from variates.check.probes.own_work import require_own_work
from variates.check.probes.rejection_loop import TOLERANCE, judge_loop, measure_loop
from variates.check.probes.sample_size import affordable_draws
from variates.check.statistics.bounds import mean_above_p
from variates.check.statistics.budget import LEVEL, rejects
from variates.check.targets.distributions import as_law
from variates.check.targets.formulas import evaluated

Limit = float | Callable[..., float] | None

SHORT_RUNS = (30, 500)
COST_DRAWS = 30_000
# A loop that rejects 1% of its proposals shows no rejection in this many draws with probability
# below 1e-13.
REJECTION_DRAWS = 3000
RAREST_REJECTION = 0.01


def check_own_work(
    found: Sequence[Answer],
    law: Any,
    forbid: Collection[str] = (),
    shape: tuple[int, ...] | None = (),
) -> None:
    require_own_work(found, forbid)
    law_of = None if law is None else lambda index: as_law(law, found[index].parameters)
    require_nontrivial(found, law_of, shape)


def check_inversion(answer: Answer) -> None:
    try:
        graph = grid.trace(answer, grid.COARSE)
    except grid.NotAFunction:
        raise _not_one_uniform(answer) from None
    repeats = len(np.unique(graph.x)) < 0.5 * len(graph.x) and np.all(graph.x % 1 == 0)
    if not (graph.in_stretches if repeats else graph.turns < 2 * grid.MOST_PIECES):
        raise CheckFailed(
            "not-inversion",
            "The method is not inversion",
            f"The value of {answer.label} jumps to and fro as the uniform grows. Inversion lays "
            "the values side by side along (0, 1), each in one stretch.",
            figure(
                panel(
                    "Your value for each uniform", "u", "x", series("points", "", graph.u, graph.x)
                )
            ),
        )


def _not_one_uniform(answer: Answer) -> CheckFailed:
    costs = answer.costs(Stream(answer.seed()), 100)
    if set(costs) == {1}:
        return CheckFailed(
            "not-repeatable",
            "The value does not depend on the uniform alone",
            f"{answer.label} gave different values for the same uniform, or now and then took "
            "another. Look for a redraw, or for something kept from one call to the next.",
        )
    taken = f"{min(costs)}" if len(set(costs)) == 1 else f"from {min(costs)} to {max(costs)}"
    return CheckFailed(
        "not-one-uniform",
        "Inversion takes exactly one uniform",
        f"{answer.label} took {taken} uniforms a draw. Call rng.random() once, keep the result "
        "in a variable, and compute the value from it.",
    )


def _limit(answer: Answer, at_most: Limit) -> float | None:
    limit: float | None = evaluated(at_most, answer.parameters)
    if limit is not None and not limit > 0:
        raise ValueError(f"at_most must be a positive number of uniforms, got {limit!r}")
    return limit


def _too_costly(answer: Answer, cost: float, limit: float) -> CheckFailed:
    return CheckFailed(
        "too-costly",
        "The function takes too many uniforms",
        f"{answer.label} takes {cost:.4g} uniforms a draw on average, where {limit:.4g} are "
        "enough. Is a uniform drawn and not used, or a rejection constant larger than need be?",
    )


def _settled_by(answer: Answer, limit: float, runs: Sequence[int]) -> bool:
    """Test the cost on runs of these lengths. True if it is clearly within `limit` in the last."""
    source = Stream(answer.seed(salt=1 << 20))
    for calls in runs:
        costs = np.array(answer.costs(source, calls))
        if rejects(mean_above_p(costs, limit * (1 + TOLERANCE)), LEVEL / 3):
            raise _too_costly(answer, float(costs.mean()), limit)
    return bool(costs.mean() + 5 * costs.std() / np.sqrt(len(costs)) <= limit)


def check_cost(answer: Answer, at_most: Limit, draws: int = COST_DRAWS) -> None:
    limit = _limit(answer, at_most)
    if limit is not None and not _settled_by(answer, limit, SHORT_RUNS):
        _settled_by(answer, limit, [affordable_draws(answer, draws)])


def check_rejection(
    found: Sequence[Answer], law: Any, at_most: Limit, draws: int = COST_DRAWS
) -> None:
    for answer in found:
        limit = _limit(answer, at_most)
        if limit is None or _settled_by(answer, limit, SHORT_RUNS):
            continue
        trials = _exact_trials(answer, law)
        if trials is None:
            _settled_by(answer, limit, [affordable_draws(answer, draws)])
        elif 2 * trials > limit * (1 + TOLERANCE):
            raise _too_costly(answer, 2 * trials, limit)
    _require_rejections(found)
    for answer in found:
        require_no_iteration_cap(answer)


def _require_rejections(found: Sequence[Answer]) -> None:
    for answer in found:
        source = Stream(answer.seed())
        costs = answer.costs(source, 100)
        if len(set(costs) - {0}) < 2:
            costs += answer.costs(source, REJECTION_DRAWS - 100)
        if len(set(costs) - {0}) > 1:
            return
    if rejects((1 - RAREST_REJECTION) ** REJECTION_DRAWS, LEVEL):
        raise CheckFailed(
            "never-rejects",
            "The method is not rejection",
            f"{found[0].name} took the same number of uniforms in each of {REJECTION_DRAWS:,} "
            "draws, so it never turned a proposal down. The question asks for rejection.",
        )


def _exact_trials(answer: Answer, law: Any) -> float | None:
    """The mean number of trials of a rejection loop, or None if it cannot be measured."""
    target = Target.of(answer.label, law, answer.parameters)
    loop = None if target.law.discrete else measure_loop(answer)
    try:
        return None if loop is None else judge_loop(loop, target)
    except CheckFailed:
        # A wrong distribution is for another check to fail. This one judges only the method.
        return None


@reported
def method(
    function: Function,
    law: Any = None,
    /,
    *,
    cases: Cases = None,
    at_most: Limit = None,
    forbid: Collection[str] = (),
    shape: tuple[int, ...] | None = (),
    **parameters: Any,
) -> None:
    """Check that a function builds its result from `rng` itself, at a limited cost.

    The distribution is not checked. Use `law` for that, in another cell.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns one draw.
    law : distribution or callable, optional
        The target, as for the check `law`. If it is given, a scaled uniform fails unless the target
        is uniform.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    at_most : float or callable, optional
        The largest mean number of uniforms that a call may take, or a function of the parameters
        that returns it. By default there is no limit.
    forbid : collection of str, optional
        More functions ("quad") or modules ("scipy.integrate") of SciPy or `variates` that
        `function` may not call.
    shape : tuple or None, optional
        The shape of one result: () for a number, (2,) for a pair, None for a list of any length.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the function uses another generator, calls a ready-made sampler or quantile function,
        returns a constant, or takes too many uniforms.

    Examples
    --------
    >>> import math
    >>> from scipy import stats
    >>> from variates import check
    >>> def wait(rng, rate):
    ...     return -math.log(rng.random()) / rate
    >>> check.method(wait, stats.expon(scale=1 / 2), at_most=1, rate=2)
    wait: the method is in order.

    A quantile function of SciPy gives the right distribution, but is not allowed.

    >>> def borrowed(rng, rate):
    ...     return stats.expon.ppf(rng.random()) / rate
    >>> check.method(borrowed, stats.expon(scale=1 / 2), rate=2)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: A ready-made function does the work. ...
    """
    found = answers(function, cases, parameters, named_by=law)
    check_own_work(found, law, forbid, shape)
    for answer in found:
        check_cost(answer, at_most)
    passed(found[0].name, "the method is in order.")


@reported
def by_inversion(
    function: Function,
    law: Any,
    /,
    *,
    cases: Cases = None,
    forbid: Collection[str] = (),
    **parameters: Any,
) -> None:
    """Check that a sampler uses the inverse transform method.

    It must meet the rules of `method`, and compute each value from exactly one uniform. The
    distribution is not checked.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns one draw.
    law : distribution or callable
        The target: a frozen `scipy.stats` distribution, the result of `continuous`, `discrete` or
        `given_above`, or a function of the parameters that returns one of these.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    forbid : collection of str, optional
        More functions ("quad") or modules ("scipy.integrate") of SciPy or `variates` that
        `function` may not call.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the sampler breaks a rule of `method`, does not take exactly one uniform, or does not use
        it as an inverse transform does.

    Examples
    --------
    >>> from scipy import stats
    >>> from variates import check
    >>> def root(rng):
    ...     return rng.random() ** 0.5
    >>> check.by_inversion(root, stats.beta(2, 1))
    root: each value is computed from one uniform.

    The larger of two uniforms has the same distribution, by another method.

    >>> def larger(rng):
    ...     return max(rng.random(), rng.random())
    >>> check.by_inversion(larger, stats.beta(2, 1))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: Inversion takes exactly one uniform. ...
    """
    found = answers(function, cases, parameters, named_by=law)
    check_own_work(found, law, forbid)
    for answer in found:
        check_inversion(answer)
    passed(found[0].name, "each value is computed from one uniform.")


@reported
def by_rejection(
    function: Function,
    law: Any,
    /,
    *,
    cases: Cases = None,
    at_most: Limit = None,
    forbid: Collection[str] = (),
    **parameters: Any,
) -> None:
    """Check that a sampler uses the rejection method.

    It must meet the rules of `method`, and reject some proposals in at least one case. The
    distribution is not checked.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns one draw.
    law : distribution or callable
        The target: a frozen `scipy.stats` distribution, the result of `continuous`, `discrete` or
        `given_above`, or a function of the parameters that returns one of these.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    at_most : float or callable, optional
        The largest mean number of uniforms that a call may take, or a function of the parameters
        that returns it. By default there is no limit.
    forbid : collection of str, optional
        More functions ("quad") or modules ("scipy.integrate") of SciPy or `variates` that
        `function` may not call.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the sampler breaks a rule of `method`, never rejects, or gives up too soon.

    Examples
    --------
    This loop needs 2 trials on average, and each trial takes 2 uniforms.

    >>> from scipy import stats
    >>> from variates import check
    >>> def ramp(rng):
    ...     while True:
    ...         y = rng.random()
    ...         if rng.random() <= y:
    ...             return y
    >>> check.by_rejection(ramp, stats.beta(2, 1), at_most=4)
    ramp: it works by rejection, within the cost allowed.
    >>> check.by_rejection(ramp, stats.beta(2, 1), at_most=3)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The function takes too many uniforms. ...
    """
    found = answers(function, cases, parameters, named_by=law)
    check_own_work(found, law, forbid)
    check_rejection(found, law, at_most)
    passed(found[0].name, "it works by rejection, within the cost allowed.")
