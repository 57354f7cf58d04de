"""The check of a function that uses no randomness, and so has one right result or a few."""

from collections.abc import Collection, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from variates.check.calling.answer import Answer, Function
from variates.check.calling.labels import shown
from variates.check.calling.results import as_numbers, as_sequences
from variates.check.checks.cases import Cases, answers
from variates.check.checks.reporting import passed, reported
from variates.check.diagnosis.mistakes import Mistake
from variates.check.failure import CheckFailed
from variates.check.probes.own_work import require_own_work
from variates.check.targets.any_of import AnyOf
from variates.check.targets.distributions import DIGITS
from variates.check.targets.formulas import evaluated

SECONDS = 2.0

WRONG_VALUE = Mistake("wrong-value", "The result is wrong", "")
WRONG_LENGTH = Mistake("wrong-shape", "The result has the wrong length", "")
ROUNDED = Mistake(
    "rounded", "The result is close, but not exact", "Look for rounding, or a loop that ends early."
)


def _choices(expected: Any) -> tuple[Any, ...]:
    return expected.results if isinstance(expected, AnyOf) else (expected,)


def _items(value: Any) -> list[Any]:
    """`value` as a list of Python numbers, so that large integers are compared exactly."""
    value = value.tolist() if isinstance(value, np.ndarray) else value
    items = value if isinstance(value, list | tuple | range) else [value]
    return [item.item() if isinstance(item, np.generic | np.ndarray) else item for item in items]


def _close(item: Any, right: Any, tolerance: float) -> bool:
    if isinstance(right, Integral):
        return bool(item == right)
    return bool(abs(float(item) - right) <= tolerance * (abs(right) or 1))


def _matches(result: Any, expected: Any, tolerance: float) -> bool:
    items = _items(result)
    return any(
        len(items) == len(rights)
        and all(_close(item, right, tolerance) for item, right in zip(items, rights, strict=True))
        for rights in map(_items, _choices(expected))
    )


def _require_form(label: str, result: Any, example: Any) -> None:
    """Fail unless `result` is of the same kind as `example`: a bool, a number or a sequence."""
    if isinstance(example, bool | np.bool_):
        if not (isinstance(result, Integral | np.bool_) and result in (0, 1)):
            raise CheckFailed(
                "returned-none" if result is None else "not-true-or-false",
                "The result is not True or False",
                f"{label} returned {shown(result)}. Every path must end in `return`, with True "
                "or False. Printing a value does not return it.",
            )
    elif isinstance(example, list | np.ndarray):
        as_sequences(label, [result])
    else:
        as_numbers(label, [result], np.shape(example))


def _require_counts(label: str, result: Any, example: Any) -> None:
    """Fail if `result` has a float where `example` has an int."""
    counts = [isinstance(item, Integral) for item in _items(example)]
    # An array that mixes ints and floats stores them all as floats, which is allowed.
    if all(counts) or not isinstance(result, np.ndarray):
        items = [item for item, count in zip(_items(result), counts, strict=True) if count]
        as_numbers(label, items, whole=True)


def _cause(
    found: Sequence[Answer], results: Sequence[Any], mistakes: Sequence[Mistake], tolerance: float
) -> Mistake | None:
    """The first mistake that would have given every one of the results."""
    for mistake in mistakes:
        try:
            if all(
                _matches(result, evaluated(mistake.law, answer.parameters), tolerance)
                for answer, result in zip(found, results, strict=True)
            ):
                return mistake
        except (ValueError, ArithmeticError):
            continue
    return None


def _wrong(
    label: str, result: Any, expected: Any, tolerance: float, cause: Mistake | None
) -> CheckFailed:
    right = _choices(expected)[0]
    items, rights = _items(result), _items(right)
    seen = f"returned {shown(result)}, where {shown(right)} is right."
    if len(items) != len(rights):
        cause = cause or WRONG_LENGTH
        seen = f"returned {len(items)} values, where {len(rights)} are due: {shown(result)}."
    else:
        if _matches(result, expected, 5e-3):
            cause = cause or ROUNDED
        index = next(i for i, item in enumerate(items) if not _close(item, rights[i], tolerance))
        if len(items) > 3 or shown(items) == shown(rights):
            place = f" at index {index}" * (len(items) > 1)
            digits = "d" if isinstance(items[index] + rights[index], int) else ".16g"
            seen = f"gave {items[index]:{digits}}{place}, where {rights[index]:{digits}} is right."
    cause = cause or WRONG_VALUE
    return CheckFailed(cause.diagnosis, cause.title, f"{label} {seen} {cause.advice}".strip())


@reported
def exact(
    function: Function,
    expected: Any,
    /,
    *,
    cases: Cases = None,
    mistakes: Sequence[Mistake] = (),
    tolerance: float = DIGITS,
    forbid: Collection[str] = (),
    **parameters: Any,
) -> None:
    """Check the result of a function that uses no randomness.

    Parameters
    ----------
    function : callable
        The student's function. It is called as `function(**parameters)`, with no `rng`.
    expected : bool, number, tuple, list, AnyOf or callable
        The right result, or a function of the parameters that returns it.
    cases : iterable of tuple or dict, optional
        Several sets of parameters. The check is run for each.
    mistakes : sequence of Mistake, optional
        Known mistakes that a failure may name. The `law` of each is the result that it gives, in
        any form that `expected` can have.
    tolerance : float, optional
        The relative error allowed in a float, or the absolute error if the right value is 0.0.
        Integers must be equal.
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
        If a result is wrong or has the wrong type, or a ready-made function does the work.

    Examples
    --------
    >>> from variates import check
    >>> def mean(values):
    ...     return sum(values) / len(values)
    >>> check.exact(mean, 2.5, values=[1, 2, 3, 4])
    mean(values=[1, 2, 3, 4]): right.

    With several cases, give the right result as a function.

    >>> def last_digit(n):
    ...     return n % 10
    >>> check.exact(last_digit, lambda n: int(str(n)[-1]), cases=[7, 120, 2**70])
    last_digit: right in all 3 cases.
    >>> check.exact(last_digit, lambda n: int(str(n)[-1]), n=-13)  # doctest: +NORMALIZE_WHITESPACE
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The result is wrong. last_digit(n=-13) returned 7, where 3
    is right.
    """
    found = answers(function, cases, parameters, named_by=expected, takes_rng=False)
    rights = [evaluated(expected, answer.parameters) for answer in found]
    results = []
    for answer, right in zip(found, rights, strict=True):
        results.append(answer.call(seconds=SECONDS))
        _require_form(answer.label, results[-1], _choices(right)[0])
    for answer, result, right in zip(found, results, rights, strict=True):
        if not _matches(result, right, tolerance):
            cause = _cause(found, results, mistakes, tolerance)
            raise _wrong(answer.label, result, right, tolerance, cause)
        _require_counts(answer.label, result, _choices(right)[0])
    require_own_work([found[0], found[-1]], forbid)
    if len(found) == 1:
        passed(found[0].label, "right.")
    else:
        passed(found[0].name, f"right in all {len(found)} cases.")
