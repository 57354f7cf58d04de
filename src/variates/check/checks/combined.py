"""Support, law and method in one call, for a cell that gives no partial credit."""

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
    """`function(rng, **parameters)` draws from `law`, by any method of its own."""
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
    """`function(rng, **parameters)` draws from `law` by inversion."""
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
    """`function(rng, **parameters)` draws from `law` by rejection."""
    found = answers(function, cases, parameters, named_by=law)
    _check_work_and_law(found, law, mistakes, draws)
    check_rejection(found, law, at_most, min(draws, COST_DRAWS))
    passed(found[0].name, "the right law, by rejection.")
