"""Checks of the distribution and the method in one call, for a cell with no partial credit."""

from collections.abc import Sequence
from typing import Any

from variates.check.calling.answer import Answer, Function
from variates.check.checks.cases import Cases, answers
from variates.check.checks.distribution import DRAWS, check_law, targets
from variates.check.checks.methods import (
    COST_DRAWS,
    Limit,
    check_cost,
    check_inversion,
    check_rejection,
)
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.mistakes import Mistake
from variates.check.probes.own_work import require_own_work


def _check_work_and_law(
    found: Sequence[Answer], law: Any, mistakes: Sequence[Mistake], draws: int
) -> None:
    goals = targets(found, law, mistakes)
    require_own_work(found)
    for answer, target in zip(found, goals, strict=True):
        check_law(answer, target, draws)


@reported
def sampler(
    function: Function,
    law: Any,
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    draws: int = DRAWS,
    at_most: Limit = None,
    **parameters: Any,
) -> None:
    """Check a sampler's distribution, and that it is built from `rng` by any method.

    This does the work of `law` and `method`, for a cell with no partial credit.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns one draw.
    law : distribution or callable
        The target: a frozen `scipy.stats` distribution, the result of `continuous`, `discrete` or
        `given_above`, or a function of the parameters that returns one of these.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name.
    draws : int, optional
        The largest number of draws for each case. A costly sampler gets fewer.
    at_most : float or callable, optional
        The largest mean number of uniforms that a call may take, or a function of the parameters
        that returns it. By default there is no limit.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the distribution is wrong, the randomness does not come from `rng`, a ready-made function
        does the work, or the sampler takes too many uniforms.

    Examples
    --------
    >>> from scipy import stats
    >>> from variates import check
    >>> def larger(rng):
    ...     return max(rng.random(), rng.random())
    >>> check.sampler(larger, stats.beta(2, 1), draws=5000, at_most=2)
    larger: the right law, built from uniforms.
    """
    found = answers(function, cases, parameters, named_by=law)
    _check_work_and_law(found, law, mistakes, draws)
    for answer in found:
        check_cost(answer, at_most, min(draws, COST_DRAWS))
    passed(found[0].name, "the right law, built from uniforms.")


@reported
def inversion(
    function: Function,
    law: Any,
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    **parameters: Any,
) -> None:
    """Check a sampler's distribution, and that it uses the inverse transform method.

    This does the work of `law` and `by_inversion`, for a cell with no partial credit.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns one draw.
    law : distribution or callable
        The target: a frozen `scipy.stats` distribution, the result of `continuous`, `discrete` or
        `given_above`, or a function of the parameters that returns one of these.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the distribution or the method is wrong.

    Examples
    --------
    >>> import math
    >>> from scipy import stats
    >>> from variates import check
    >>> def failures(rng, p):
    ...     return math.floor(math.log(rng.random()) / math.log(1 - p))
    >>> check.inversion(failures, stats.geom(0.3, loc=-1), p=0.3)
    failures: the right law, by inversion.

    The same function is wrong if the problem asks for the number of trials.

    >>> check.inversion(failures, stats.geom(0.3), p=0.3)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The values are shifted by one. ...
    """
    found = answers(function, cases, parameters, named_by=law)
    require_own_work(found)
    for answer, target in zip(found, targets(found, law, mistakes), strict=True):
        check_inversion(answer)
        check_law(answer, target, DRAWS)
    passed(found[0].name, "the right law, by inversion.")


@reported
def rejection(
    function: Function,
    law: Any,
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    draws: int = DRAWS,
    at_most: Limit = None,
    **parameters: Any,
) -> None:
    """Check a sampler's distribution, and that it uses the rejection method.

    This does the work of `law` and `by_rejection`, for a cell with no partial credit.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns one draw.
    law : distribution or callable
        The target: a frozen `scipy.stats` distribution, the result of `continuous`, `discrete` or
        `given_above`, or a function of the parameters that returns one of these.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name.
    draws : int, optional
        The largest number of draws for each case. A costly sampler gets fewer.
    at_most : float or callable, optional
        The largest mean number of uniforms that a call may take, or a function of the parameters
        that returns it. By default there is no limit.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the distribution or the method is wrong, or the sampler takes too many uniforms.

    Examples
    --------
    The density 2y is at most c = 2 times the uniform density.

    >>> from scipy import stats
    >>> from variates import check
    >>> def ramp(rng, c):
    ...     while True:
    ...         y = rng.random()
    ...         if c * rng.random() <= 2 * y:
    ...             return y
    >>> check.rejection(ramp, stats.beta(2, 1), at_most=4, c=2)
    ramp: the right law, by rejection.
    >>> check.rejection(ramp, stats.beta(2, 1), at_most=4, c=1.9)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The rejection constant is too small. ...
    """
    found = answers(function, cases, parameters, named_by=law)
    _check_work_and_law(found, law, mistakes, draws)
    check_rejection(found, law, at_most, min(draws, COST_DRAWS))
    passed(found[0].name, "the right law, by rejection.")
