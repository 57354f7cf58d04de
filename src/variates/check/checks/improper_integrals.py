"""The check that an integral to infinity is not cut off where the integrand has become small.

The missing part is too small for a test of the value to find. So the check looks at the points at
which the integrand is evaluated. With a substitution, they grow as the uniforms approach 0 or 1.
With a cut-off, they do not.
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
# From NEAR to NEARER, the largest point must grow by this factor. For half-normal points, which
# have the lightest tail in use, it grows by about 1.4.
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
    """Check that an estimate of an integral over (0, infinity) does not cut the range off.

    The check supplies the integrand, and watches where it is evaluated.

    Parameters
    ----------
    function : callable
        The student's estimator. `function(rng, f, **parameters)` returns (estimate, standard
        error).
    **parameters
        The arguments of `function` other than `f`, by name.

    Returns
    -------
    None
        The check prints one line when it passes.

    Raises
    ------
    CheckFailed
        If the points do not move outwards as the uniforms approach 0 or 1.

    Examples
    --------
    >>> from variates import check
    >>> def integral(rng, f, n):
    ...     y = rng.random(n)
    ...     terms = f(1 / y - 1) / y**2
    ...     return terms.mean(), terms.std(ddof=1) / n**0.5
    >>> check.reaches_infinity(integral, n=20)
    integral: the points reach out without limit.
    >>> def up_to_50(rng, f, n):
    ...     terms = 50 * f(50 * rng.random(n))
    ...     return terms.mean(), terms.std(ddof=1) / n**0.5
    >>> check.reaches_infinity(up_to_50, n=20)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    variates.check.failure.CheckFailed: The integral stops short of infinity. ...
    """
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
