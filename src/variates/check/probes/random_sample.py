"""Judging a random sample by statistical tests: has it the target's distribution?"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from variates.check.aliases import Floats
from variates.check.diagnosis.causes import Target
from variates.check.diagnosis.evidence import Evidence
from variates.check.diagnosis.mistakes import Mistake
from variates.check.diagnosis.plot_data import figure, panel, series
from variates.check.failure import CheckFailed
from variates.check.probes.support import require_inside
from variates.check.statistics import uniform_tests
from variates.check.statistics.budget import LEVEL, rejects
from variates.check.statistics.goodness_of_fit import p_values, repeats, worst_value
from variates.check.targets.distributions import Law

REPEATS = Mistake(
    "repeated-values",
    "Values repeat",
    "A continuous law gives no value twice. Look for rounding, a table, or a draw that is reused.",
)


def judge(target: Target, values: Floats, level: float = LEVEL, serial: bool = True) -> None:
    """Fail unless `values` could be draws of the target. `serial` also tests their independence."""
    law, n = target.law, len(values)
    evidence = Evidence.of_sample(values)
    require_inside(target, evidence)
    tests = p_values(values, law, serial)
    failed = [name for name, p in tests.items() if rejects(p, level / len(tests))]
    if not failed:
        return
    # A wrong distribution can also fail the test of dependence, so confirm it on the ranks.
    if "successive" in failed and _ranks_depend(values, level):
        raise _dependence(target, law.uniformised(values))
    if failed == ["repeats"]:
        seen = f"repeated itself {repeats(values, law)[1]:,} times in {n:,} draws."
        raise target.failure(seen, evidence, REPEATS)
    raise target.failure(_discrepancy(values, law, "values" in failed), evidence)


def _ranks_depend(values: Floats, level: float) -> bool:
    """Whether the ranks of successive draws are dependent. Ranks do not depend on the target."""
    n = len(values)
    tie_breaks, uniforms = np.random.default_rng(0).random((2, n))
    ranks = np.empty(n)
    ranks[np.lexsort((tie_breaks, values))] = np.sort(uniforms)
    return uniform_tests.successive(ranks) <= level


def _discrepancy(values: Floats, law: Law, by_value: bool) -> str:
    """A sentence about the value or the interval whose count is furthest from that expected."""
    n = len(values)
    if by_value and law.mass is not None:
        value = worst_value(values, law)[1]
        where, count, chance = f"the value {value:g}", (values == value).sum(), law.mass(value)
    else:
        interval = uniform_tests.worst_interval(np.sort(law.uniformised(values)))
        start, end = law.quantile(np.clip([interval.start, interval.end], 1e-12, 1 - 1e-12))
        if law.discrete:
            count = ((start <= values) & (values <= end)).sum()
            chance = law.cdf(end) - law.below(start)
        else:
            count, chance = interval.count, interval.end - interval.start
        where = f"a value from {start:.4g} to {end:.4g}"
        if interval.start == 0 or interval.end == 1:
            where = (
                f"a value up to {end:.4g}" if interval.end < 1 else f"a value from {start:.4g} up"
            )
    expected = float(n * chance)
    about = f"{expected:,.0f}" if expected >= 10 else f"{expected:.2g}"
    return f"gave {where} in {count:,} of {n:,} draws, where about {about} are expected."


def _dependence(target: Target, t: Floats) -> CheckFailed:
    pairs = series("points", "", t[:1500], t[1:1501])
    return CheckFailed(
        "dependent-draws",
        "Successive draws are dependent",
        f"Each value of {target.label} says something about the next ones. Look for a uniform "
        "or a result that is kept from one call and used again in another.",
        figure(panel("These should fill the square evenly", "F(one draw)", "F(the next)", pairs)),
    )


def judge_sample(
    label: str,
    values: Floats,
    law: Any,
    level: float = LEVEL,
    parameters: Mapping[str, Any] | None = None,
    mistakes: Sequence[Mistake] = (),
    serial: bool = True,
) -> None:
    """Fail unless `values` could be draws of `law`. `label` is the subject of the message."""
    target = Target.of(label, law, parameters or {}, mistakes)
    judge(target, np.asarray(values, dtype=float), level, serial)
