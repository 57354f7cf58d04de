"""Whether an answer's values lie in the target's support, and come near both of its ends."""

import numpy as np

from variates.check.diagnosis.causes import Target
from variates.check.diagnosis.evidence import Evidence
from variates.check.diagnosis.mistakes import Mistake
from variates.check.statistics.budget import LEVEL, rejects

# A sample must reach the lowest and the highest 1% of the distribution. A right sample of size n
# misses each with probability (1 - END)^n.
END = 0.01

OUTSIDE = Mistake("outside-support", "A value is impossible", "")
SHORT = Mistake("short-range", "Part of the range is never reached", "")


def require_inside(target: Target, evidence: Evidence) -> None:
    """Fail if a value lies outside the target's support."""
    law, x = target.law, evidence.values
    if law.mass is None:
        ends = x[[0, -1]]
        outside = ends[(ends + law.slack(ends) < law.low) | (ends - law.slack(ends) > law.high)]
    else:
        distinct = np.unique(x)
        outside = distinct[law.mass(distinct) <= 0]
    if len(outside):
        value = outside[0]
        if law.low < value < law.high:
            seen = f"returned {value:.7g}, which should have probability 0."
        else:
            seen = f"returned {value:.7g}, outside the range from {law.low:g} to {law.high:g}."
        raise target.failure(seen, evidence, OUTSIDE)


def require_both_ends(target: Target, evidence: Evidence, draws: int | None = None) -> None:
    """Fail unless the values come near both ends of the support.

    `draws` is the size of the sample, or None if the values come from a grid.
    """
    least, greatest = target.law.span(evidence.values[[0, -1]])
    for side, value, missed in (
        ("above", evidence.values[-1], 1 - greatest[1]),
        ("below", evidence.values[0], least[0]),
    ):
        by_chance = draws is not None and not rejects((1 - missed) ** draws, LEVEL / 2)
        if missed > END and not by_chance:
            seen = f"gave nothing {side} {value:.7g}, where {missed:.1%} of the values should lie."
            raise target.failure(seen, evidence, SHORT)
