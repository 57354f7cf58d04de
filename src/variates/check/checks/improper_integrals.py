"""The check that an integral to infinity is not cut off where the integrand has become small.

No test of the value could see the missing part. But a substitution takes its points further out
as the uniforms near 0 or 1, and a cut-off does not.
"""

from typing import Any

import numpy as np

from variates.check.calling.answer import Answer, Function
from variates.check.calling.results import as_numbers
from variates.check.calling.rng import Exhausted, Script
from variates.check.checks.reporting import passed, reported
from variates.check.failure import CheckFailed
from variates.check.targets.formulas import named

NEAR, NEARER = 2.0**-15, 2.0**-30
# Points from a half-normal law, the lightest tail in use, move out by a factor of about 1.4.
GROWTH = 1.1
SCRIPTED = 20_000


def _furthest(function: Function, parameters: dict[str, Any], edge: float) -> float:
    """The largest point given to the integrand when many uniforms lie `edge` from 0 or 1."""
    points = [0.0]

    def integrand(x: Any) -> Any:
        points.append(float(np.max(x, initial=0)))
        return np.exp(-x)

    answer = Answer(function, {"f": named("exp(-x)", integrand), **parameters})
    kinds, uniforms = np.random.default_rng(0).random((2, SCRIPTED))
    script = Script(np.select([kinds < 0.2, kinds > 0.8], [edge, 1 - edge], uniforms).tolist())
    try:
        as_numbers(answer.label, [answer.call(script)], (2,))
    except Exhausted:
        message = f"{answer.label} asked for more than {SCRIPTED:,} uniforms."
        raise CheckFailed("too-costly", "The function takes too many uniforms", message) from None
    return max(points)


@reported
def reaches_infinity(function: Function, /, **parameters: Any) -> None:
    """`function(rng, f, **parameters)` evaluates f at points that have no upper limit."""
    name = Answer(function, parameters).name
    far, further = (_furthest(function, parameters, edge) for edge in (NEAR, NEARER))
    if not further > GROWTH * far:
        raise CheckFailed(
            "range-cut-off",
            "The integral stops short of infinity",
            f"{name} looks at f no further out than x = {further:.4g}, even when its uniforms lie "
            f"within {NEARER:.0e} of 0 and 1. Map (0, 1) onto the whole half line, and clip "
            "nothing.",
        )
    passed(name, "the points reach out without limit.")
