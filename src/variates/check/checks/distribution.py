"""The checks of what a sampler returns: its support and its law."""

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

# Enough to tell a sum of 12 uniforms from a normal on any seed. 200,000 miss it 3 times in 100.
DRAWS = 300_000
MOST_DRAWS = 10_000_000
SUPPORT_DRAWS = 2500
# The statistical tests only confirm the verdict on a loop that has been taken apart.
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
            results = answer.draws(Stream(answer.seed(salt=2)), draws)
            evidence = Evidence.of_sample(as_numbers(answer.label, results, whole=target.law.whole))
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
    require.whole("draws", draws, least=100, most=MOST_DRAWS)
    if not 0 < level < 1:
        require.refuse("level", level, "between 0 and 1")
    if grid.judge_graph(answer, target, grid.COARSE if slow else grid.FINE):
        return
    draws = affordable_draws(answer, draws)
    loop = None if target.law.discrete else measure_loop(answer)
    if loop is not None and judge_loop(loop, target) is not None:
        draws = min(draws, CONFIRMING_DRAWS)

    # A clear failure stops early. Most of the level is kept for the last and largest look.
    sizes = [size for size in (draws // 40, draws // 6) if size >= 3000]
    looks = [(size, level / 20) for size in sizes] + [(draws, level * (1 - len(sizes) / 20))]
    source, values = Stream(answer.seed(salt=3 + seed)), np.empty(0)
    for size, share in looks:
        results = answer.draws(source, size - len(values))
        values = np.concatenate([values, as_numbers(answer.label, results, whole=target.law.whole)])
        judge(target, values, share)


def check_cached_value(answer: Answer, other: Answer, target: Target, level: float) -> None:
    """A spare value kept for the next call must be right even if the parameters then change."""
    source = Stream(answer.seed(salt=2))
    if min(answer.costs(source, 4)[1]) > 0:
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
    """`function(rng, **parameters)` gives values of the right type, over the right range."""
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
    """`function(rng, **parameters)` gives independent draws of `law`.

    Where the answer's build allows no exact verdict, each case takes up to `draws` draws, and
    fails a right answer with probability at most `level`.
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
    """In each case `function` draws from `law` or from one of the `others`.

    One of the `others` may be a function that gives None where it does not apply. A failure is
    described against `law`.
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
