"""The check that two designs are compared with common random numbers.

When a design is compared with itself on the same random numbers, the difference is exactly 0 in
every run. So the verdict needs no statistical test.
"""

from collections.abc import Collection
from typing import Any

import numpy as np

from variates.check.calling.answer import Answer, Function
from variates.check.checks.estimates import require_random
from variates.check.checks.intervals import draw_intervals
from variates.check.checks.reporting import passed, reported
from variates.check.failure import CheckFailed
from variates.check.probes.own_work import require_own_work
from variates.check.targets.distributions import DIGITS

CALLS = 20


@reported
def common_numbers(
    function: Function,
    designs: tuple[str, str],
    /,
    *,
    forbid: Collection[str] = (),
    **parameters: Any,
) -> None:
    """Check that two designs are compared with common random numbers.

    The check also gives both designs the same value. The interval must then be (0, 0).

    Parameters
    ----------
    function : callable
        The student's function. `function(rng, **parameters)` returns an interval (low, high) for
        the difference between the designs.
    designs : tuple of str
        The names of the two parameters that describe the designs. Their values must differ.
    forbid : collection of str, optional
        More functions ("quad") or modules ("scipy.integrate") of SciPy or `variates` that
        `function` may not call.
    **parameters
        The arguments of `function`, by name.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the designs get different uniforms, or the interval ignores that the runs are paired.

    Examples
    --------
    >>> from variates import check
    >>> def interval(differences):
    ...     half = 1.96 * differences.std(ddof=1) / len(differences) ** 0.5
    ...     return differences.mean() - half, differences.mean() + half
    >>> def paired(rng, a, b):
    ...     u = rng.random(100)
    ...     return interval(u**a - u**b)
    >>> check.common_numbers(paired, ("a", "b"), a=2, b=3)
    paired: the designs meet the same random numbers.
    >>> def unpaired(rng, a, b):
    ...     return interval(rng.random(100) ** a - rng.random(100) ** b)
    >>> check.common_numbers(unpaired, ("a", "b"), a=2, b=3)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The designs do not meet the same random numbers. ...
    """
    first, second = designs
    answer = Answer(function, parameters)
    require_own_work([answer], forbid, quantiles=True)
    ordinary = draw_intervals(answer, CALLS)
    require_random(answer, ordinary)
    noise = DIGITS * np.abs(ordinary).mean()

    twin = Answer(function, {**parameters, second: parameters[first]})
    intervals = draw_intervals(twin, CALLS)
    low, high = intervals[np.abs(intervals).sum(axis=1).argmax()]
    seen = (
        f"{twin.label} compares a design with itself, and returned ({low:.4g}, {high:.4g}) "
        "in place of (0, 0)."
    )
    if np.abs(intervals.mean(axis=1)).max() > noise:
        raise CheckFailed(
            "not-common",
            "The designs do not meet the same random numbers",
            f"{seen} Draw each uniform of a run once, and use it for the same purpose in both.",
        )
    if np.abs(intervals).max() > noise:
        raise CheckFailed(
            "pairing-ignored",
            "The interval ignores the pairing",
            f"{seen} Adding two variances is for independent samples. Subtract within each run, "
            "and build the interval from those differences.",
        )
    passed(answer.name, "the designs meet the same random numbers.")
