"""The checks of what a sampler returns: its support and its distribution."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from variates import require
from variates.check.calling.answer import Answer, Function
from variates.check.calling.results import as_numbers
from variates.check.calling.rng import Stream
from variates.check.checks.cases import Cases, answers
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.causes import Target
from variates.check.diagnosis.evidence import Evidence
from variates.check.diagnosis.mistakes import Mistake
from variates.check.failure import CheckFailed
from variates.check.probes import grid
from variates.check.probes.constant_or_uniform import require_nontrivial
from variates.check.probes.random_sample import judge
from variates.check.probes.rejection_loop import judge_loop, measure_loop
from variates.check.probes.sample_size import affordable_draws, is_slow
from variates.check.probes.support import require_both_ends, require_inside
from variates.check.statistics.budget import LEVEL
from variates.check.targets.distributions import is_family
from variates.check.targets.formulas import evaluated

# Enough to tell a sum of 12 uniforms from a normal. 200,000 draws miss that fault on 3 seeds in
# 100.
DRAWS = 300_000
MOST_DRAWS = 10_000_000
SUPPORT_DRAWS = 2500
# A rejection loop that has been measured needs only a small sample to confirm the verdict.
CONFIRMING_DRAWS = 3000


def targets(found: Sequence[Answer], law: Any, mistakes: Sequence[Mistake]) -> list[Target]:
    return [Target.of(answer.label, law, answer.parameters, mistakes) for answer in found]


def check_support(found: Sequence[Answer], goals: Sequence[Target]) -> None:
    for answer, target in zip(found, goals, strict=True):
        draws = None
        try:
            evidence = grid.trace(answer, grid.COARSE, target.law.whole).evidence()
        except grid.NotAFunction:
            draws = affordable_draws(answer, SUPPORT_DRAWS)
            values = answer.numbers(Stream(answer.seed(salt=2)), draws, whole=target.law.whole)
            evidence = Evidence.of_sample(values)
        require_inside(target, evidence)
        require_both_ends(target, evidence, draws)
    require_nontrivial(found, lambda index: goals[index].law)


def check_law(
    answer: Answer,
    target: Target,
    draws: int,
    level: float = LEVEL,
    seed: int = 0,
    slow: bool = False,
) -> None:
    """Fail unless the answer has the target's distribution.

    An answer that takes one uniform is judged on a grid, and a rejection loop with two uniforms a
    trial is measured. Statistical tests judge all others.
    """
    require.whole("draws", draws, least=100, most=MOST_DRAWS)
    if not 0 < level < 1:
        require.refuse("level", level, "between 0 and 1")
    if grid.judge_graph(answer, target, grid.COARSE if slow else grid.FINE):
        return
    draws = affordable_draws(answer, draws)
    loop = None if target.law.discrete else measure_loop(answer)
    if loop is not None and judge_loop(loop, target) is not None:
        draws = min(draws, CONFIRMING_DRAWS)

    # Test the sample as it grows, so that a clear failure stops early. Most of the significance
    # level is kept for the full sample.
    sizes = [size for size in (draws // 40, draws // 6) if size >= 3000]
    looks = [(size, level / 20) for size in sizes] + [(draws, level * (1 - len(sizes) / 20))]
    source, values = Stream(answer.seed(salt=3 + seed)), np.empty(0)
    for size, share in looks:
        more = answer.numbers(source, size - len(values), whole=target.law.whole)
        values = np.concatenate([values, more])
        judge(target, values, share)


def check_cached_value(answer: Answer, other: Answer, target: Target, level: float) -> None:
    """Fail an answer that keeps a value for its next call, and uses it with other parameters."""
    source = Stream(answer.seed(salt=2))
    if min(answer.costs(source, 4)) > 0:
        return
    interruptions = np.random.default_rng(0).integers(2, size=CONFIRMING_DRAWS).tolist()
    results = answer.interleaved(source, other, interruptions[::-1])
    try:
        judge(target, as_numbers(answer.label, results), level)
    except CheckFailed as failure:
        raise CheckFailed(
            "stale-value",
            "A kept value belongs to other parameters",
            f"{answer.label} has the wrong law when calls of {other.label} come in between. "
            "Keep only what does not depend on the parameters.",
            failure.plot,
        ) from None


@reported
def support(
    function: Function,
    law: Any,
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    **parameters: Any,
) -> None:
    """Check that a sampler's values have the right type and range.

    Every value must be possible under `law`, and an int if `law` is on the integers. Some values
    must lie in the lowest 1% of `law`, and some in the highest 1%. Use this check for partial
    credit: the distribution may still be wrong.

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
        If a value is impossible, or an end of the range is not reached. A constant or a scaled
        uniform fails too, unless the target is one.

    Examples
    --------
    >>> import math
    >>> from scipy import stats
    >>> from variates import check
    >>> def wait(rng, rate):
    ...     return -math.log(rng.random()) / rate
    >>> check.support(wait, stats.expon(scale=1 / 2), rate=2)
    wait: the values cover the right range.

    Without the minus sign, every value is negative.

    >>> def negative(rng, rate):
    ...     return math.log(rng.random()) / rate
    >>> check.support(negative, stats.expon(scale=1 / 2), rate=2)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The sign is wrong. ...
    """
    found = answers(function, cases, parameters, named_by=law)
    check_support(found, targets(found, law, mistakes))
    passed(found[0].name, "the values cover the right range.")


@reported
def law(
    function: Function,
    law: Any,
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    draws: int = DRAWS,
    level: float = LEVEL,
    seed: int = 0,
    **parameters: Any,
) -> None:
    """Check that a sampler returns independent draws from a distribution.

    Any method passes. A sampler that takes one uniform, and most rejection loops that take two a
    trial, are judged exactly. All others are judged by statistical tests.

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
    level : float, optional
        The largest probability that the statistical tests of one case fail a right sampler.
    seed : int, optional
        Another number gives the statistical tests another sample.
    **parameters
        The arguments of `function`, by name. They are the same in every case.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the values have another distribution, or depend on each other.

    Examples
    --------
    >>> import math
    >>> from scipy import stats
    >>> from variates import check
    >>> def exponential(rate):
    ...     return stats.expon(scale=1 / rate)
    >>> def wait(rng, rate):
    ...     return -math.log(rng.random()) / rate
    >>> check.law(wait, exponential, cases=[0.2, 4])
    wait: the values have the right law.

    When the target is a function of the parameters, a failure can say which one was misread.

    >>> def wrong(rng, rate):
    ...     return -math.log(rng.random()) * rate
    >>> check.law(wrong, exponential, rate=4)  # doctest: +NORMALIZE_WHITESPACE
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The rate was taken for the mean. wrong(rng, rate=4) turned
    the uniform 0.8314988 into 0.7381019, where 0.04613137 is right. The values fit 1/rate in place
    of rate. A rate is 1 over the mean.
    """
    found = answers(function, cases, parameters, named_by=law)
    slow = is_slow(found[0])
    goals = targets(found, law, mistakes)
    for answer, target in zip(found, goals, strict=True):
        check_law(answer, target, draws, level, seed, slow)
    if len(found) > 1:
        check_cached_value(found[0], found[1], goals[0], level)
    passed(found[0].name, "the values have the right law.")


@reported
def any_law(
    function: Function,
    law: Any,
    /,
    *others: Any,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    draws: int = DRAWS,
    **parameters: Any,
) -> None:
    """Check that a sampler draws from one of several distributions.

    Use it when a problem has more than one right answer. Each case may match a different one.

    Parameters
    ----------
    function : callable
        The student's sampler. `function(rng, **parameters)` returns one draw.
    law : distribution or callable
        The target: a frozen `scipy.stats` distribution, the result of `continuous`, `discrete` or
        `given_above`, or a function of the parameters that returns one of these.
    *others : distribution or callable
        The other distributions that are right. A function may return None for parameters at which
        it does not apply.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name.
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
        If a case matches none of the distributions. The message compares it with `law`.

    Examples
    --------
    The problem asks for any of two distributions with mean 1.

    >>> import math
    >>> from scipy import stats
    >>> from variates import check
    >>> def flat(rng):
    ...     return 2 * rng.random()
    >>> check.any_law(flat, stats.expon(), stats.uniform(0, 2))
    flat: the values have the right law.
    """
    found = answers(function, cases, parameters, named_by=law)
    for answer in found:
        usable = [o for o in others if not is_family(o) or evaluated(o, answer.parameters)]
        failures = []
        for choice in (law, *usable):
            target = Target.of(answer.label, choice, answer.parameters, mistakes)
            try:
                check_law(answer, target, draws, LEVEL, seed=0)
                break
            except CheckFailed as failure:
                failures.append(failure)
        else:
            raise failures[0]
    passed(found[0].name, "the values have the right law.")
