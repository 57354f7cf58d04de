"""Checks of a sampler of two continuous values: their marginal and joint distributions.

If (X, Y) has the right distribution, F(X) and F(Y | X) are independent uniforms (Rosenblatt's
transform). The tests of dependence use those, so they work for any joint distribution.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from variates import require
from variates.check.aliases import Floats
from variates.check.calling.answer import Answer, Function
from variates.check.calling.rng import Stream
from variates.check.checks.cases import Cases, answers
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.mistakes import WRONG_LAW, Mistake
from variates.check.diagnosis.plot_data import figure, panel, series
from variates.check.failure import CheckFailed
from variates.check.probes.random_sample import judge_sample
from variates.check.probes.sample_size import affordable_draws
from variates.check.statistics.budget import LEVEL, rejects
from variates.check.statistics.pair_tests import (
    angles,
    joint_p_values,
    normal_scores,
    radius_tails,
    widest_gap,
)
from variates.check.statistics.uniform_tests import cdf_distance
from variates.check.targets.formulas import evaluated
from variates.check.targets.joint import Joint

FIRST_LOOK = 4000
DRAWN = 1500


def _correlation(x: Floats, y: Floats) -> float:
    return float(np.asarray(np.corrcoef(x, y))[0, 1])


def _look_twice(answer: Answer, draws: int, judge: Callable[[Floats, float], None]) -> None:
    """Judge a small sample, so that a clear failure stops early, and then the full sample."""
    require.whole("draws", draws, least=100)
    draws, source = affordable_draws(answer, draws), Stream(answer.seed(salt=21))
    pairs = answer.numbers(source, min(draws, FIRST_LOOK), (2,))
    unexplained = None
    try:
        judge(pairs, LEVEL / 10)
    except CheckFailed as failure:
        if failure.diagnosis != WRONG_LAW.diagnosis:
            raise
        # The answer has failed, but more draws may show the cause.
        unexplained = failure
    more = answer.numbers(source, draws - len(pairs), (2,))
    judge(np.concatenate([pairs, more]), 0.9 * LEVEL)
    if unexplained:
        raise unexplained


def _judge_margin(
    answer: Answer, joint: Any, side: str, x: Floats, level: float, mistakes: Sequence[Mistake]
) -> None:
    def law(*values: Any) -> Any:
        return getattr(evaluated(joint, dict(zip(answer.parameters, values, strict=True))), side)

    label = f"The {side} member of {answer.label}"
    judge_sample(label, x, law, level, answer.parameters, mistakes, serial=False)


def _judge_margins(
    answer: Answer, joint: Any, mistakes: Sequence[Mistake], pairs: Floats, level: float
) -> None:
    for side, x in zip(("first", "second"), pairs.T, strict=True):
        _judge_margin(answer, joint, side, x, level / 2, mistakes)


def _cause(pairs: Floats, target: Joint, failed: Sequence[str]) -> Mistake:
    first, second = target.uniformised(pairs)
    seen, due = _correlation(*pairs.T), _correlation(*target.example(20_000).T)
    turns, outermost = angles(first, second), radius_tails(first, second).min()
    gap, noise = widest_gap(turns), 2 / math.sqrt(len(pairs))
    if np.allclose(*pairs.T):
        advice = "Its two values are always equal. Is the same formula used for both?"
        return Mistake("same-value-twice", "The same value is returned twice", advice)
    if failed == ["successive"]:
        advice = "Each pair says something about the next. Is a value kept and used again?"
        return Mistake("dependent-draws", "Successive pairs are dependent", advice)
    if "wedge" in failed and gap < 0.02 and cdf_distance(np.sort(turns)) < gap + noise:
        advice = f"No pair lies in a wedge of {360 * gap:.2g} degrees. Is pi rounded?"
        return Mistake("empty-wedge", "Part of the circle is never reached", advice)
    if abs(_correlation(normal_scores(first), normal_scores(second))) > 3 * noise:
        about = f"about {due:.2f}" if target.given else "0"
        advice = f"Their correlation is {seen:.3f}, where {about} is due."
        return Mistake("wrong-correlation", "The correlation is wrong", advice)
    if 20 / len(pairs) < outermost < 0.02:
        advice = f"The outermost {outermost:.2%} never appear. Is a uniform or a radius clipped?"
        return Mistake("clipped", "A tail is cut off", advice)
    if target.given or "square" not in failed:
        advice = "Their margins and correlation look right, but those do not settle a joint law."
        return Mistake("wrong-joint-law", "The joint law is wrong", advice)
    advice = (
        f"Their correlation is only {seen:.3f}, yet one says something about the other. Look for "
        "a random number that goes into both."
    )
    return Mistake("uncorrelated-but-dependent", "The two are uncorrelated, but dependent", advice)


def _wrong_joint(label: str, pairs: Floats, target: Joint, failed: Sequence[str]) -> CheckFailed:
    cause = _cause(pairs, target, failed)
    panels = [
        panel(title, "first", "second", series("points", "", *points[:DRAWN].T))
        for title, points in (("Your pairs", pairs), ("Right pairs", target.example(DRAWN)))
    ]
    message = f"The {len(pairs):,} pairs drawn from {label} have the wrong law. {cause.advice}"
    return CheckFailed(cause.diagnosis, cause.title, message, figure(*panels))


def _judge_joint(
    answer: Answer, joint: Any, mistakes: Sequence[Mistake], pairs: Floats, level: float
) -> None:
    _judge_margins(answer, joint, mistakes, pairs, level / 4)
    target = evaluated(joint, answer.parameters)
    tests = joint_p_values(*target.uniformised(pairs))
    failed = [name for name, p in tests.items() if rejects(p, level / 2 / len(tests))]
    if target.first is target.second and not target.given and set(failed) <= {"polar"}:
        # The two margins are equal. Pooling them doubles the sample, and shows smaller faults.
        judge_sample(answer.label, pairs.ravel(), target.first, level / 4, serial=False)
    if failed:
        raise _wrong_joint(answer.label, pairs, target, failed)


@reported
def margins(
    function: Function,
    joint: Joint | Callable[..., Joint],
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    draws: int = 20_000,
    **parameters: Any,
) -> None:
    """Check the marginal distribution of each member of a pair.

    Their dependence is not checked. Use `joint_law` for that.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns a pair of floats.
    joint : Joint or callable
        The target, or a function of the parameters that returns it.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name. The `law` of each is that of one member.
    draws : int, optional
        The largest number of draws for each case. A costly sampler gets fewer.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If either member has the wrong distribution.

    Examples
    --------
    >>> from scipy import stats
    >>> from variates import check
    >>> def in_order(rng):
    ...     return sorted([rng.random(), rng.random()])
    >>> target = check.Joint(stats.beta(1, 2), stats.beta(2, 1))
    >>> check.margins(in_order, target, draws=2000)
    in_order: each of the two has the right law.
    """
    found = answers(function, cases, parameters, named_by=joint)
    for answer in found:
        _look_twice(answer, draws, partial(_judge_margins, answer, joint, mistakes))
    passed(found[0].name, "each of the two has the right law.")


@reported
def joint_law(
    function: Function,
    joint: Joint | Callable[..., Joint],
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    draws: int = 100_000,
    **parameters: Any,
) -> None:
    """Check that a sampler returns independent pairs from a joint distribution.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns a pair of floats.
    joint : Joint or callable
        The target, or a function of the parameters that returns it.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name. The `law` of each is that of one member.
    draws : int, optional
        The largest number of draws for each case. A costly sampler gets fewer.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If a marginal or the joint distribution is wrong, or successive pairs are dependent.

    Examples
    --------
    >>> from scipy import stats
    >>> from variates import check
    >>> def point(rng):
    ...     return rng.random(), rng.random()
    >>> square = check.Joint(stats.uniform(), stats.uniform())
    >>> check.joint_law(point, square, draws=2000)
    point: the pairs have the right joint law.

    Both margins of this pair are right, but its members are not independent.

    >>> def mirrored(rng):
    ...     u = rng.random()
    ...     return u, 1 - u
    >>> check.joint_law(mirrored, square, draws=2000)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The correlation is wrong. ...
    """
    found = answers(function, cases, parameters, named_by=joint)
    for answer in found:
        _look_twice(answer, draws, partial(_judge_joint, answer, joint, mistakes))
    passed(found[0].name, "the pairs have the right joint law.")
