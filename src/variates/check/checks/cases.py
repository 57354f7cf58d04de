"""From the `cases` and keywords that a check is given to one Answer for each case."""

from collections.abc import Iterable, Mapping
from typing import Any

from variates.check.calling.answer import Answer, Function, Parameters
from variates.check.calling.binding import parameter_names
from variates.check.targets.distributions import is_family

Cases = Iterable[Any] | None


def answers(
    function: Function,
    cases: Cases,
    parameters: Parameters,
    named_by: Any = None,
    takes_rng: bool = True,
) -> list[Answer]:
    """One Answer for each case.

    A case that is a tuple takes its names from the signature of `named_by`, or else of `function`.
    """
    if cases is None:
        return [Answer(function, parameters, takes_rng)]
    names = parameter_names(named_by) if is_family(named_by) else []
    names = names or parameter_names(function, takes_rng)
    names = [name for name in names if name not in parameters]
    found = []
    for case in cases:
        if not isinstance(case, Mapping):
            values = case if isinstance(case, tuple) else (case,)
            spare = [f"argument{i + 1}" for i in range(len(names), len(values))]
            case = dict(zip(names + spare, values, strict=False))
        found.append(Answer(function, {**case, **parameters}, takes_rng))
    if not found:
        raise ValueError("cases must hold at least one case")
    return found
