"""The check that two designs are compared on common random numbers.

A design that is compared with itself on common numbers differs by exactly 0 in every run, so the
verdict needs no statistics.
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
    """`function` gives an interval for a difference, from runs that share their uniforms.

    `designs` names the two parameters that describe the designs. They must differ.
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
