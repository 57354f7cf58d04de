"""Measuring a rejection loop that takes two uniforms a trial, with no statistical test.

One uniform u makes the proposal y(u). Bisection on the other finds the probability a(u) that the
proposal is accepted. The distribution is right exactly when a(u) is proportional to the slope of
F(y(u)), and the proposals cover the support. An answer of any other structure is left to the
statistical tests.
"""

import contextlib
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from variates.check.aliases import Floats
from variates.check.calling.answer import Answer, Attempt
from variates.check.diagnosis.causes import Target
from variates.check.diagnosis.evidence import Evidence
from variates.check.diagnosis.mistakes import CONSTANT_TOO_SMALL, Mistake
from variates.check.failure import CheckFailed
from variates.check.probes.iteration_cap import gave_up, likely_run
from variates.check.probes.support import require_inside

NODES = 96
TINY = 2.0**-40
OFF_CENTRE = 0.4999937
STEP = 1e-4
# A relative tolerance. As a constant, 1.778 passes for 16/9 and 1.78 does not.
TOLERANCE = 5e-4

SHORT_PROPOSAL = Mistake(
    "clipped", "A tail is cut off", "The proposal must reach everywhere that the density does."
)

# Takes the uniform of the proposal and that of the acceptance test. Returns the accepted value, or
# None for a rejection.
Trial = Callable[[float, float], float | None]


class _OtherStructure(Exception):
    """The answer is not a rejection loop of the kind that can be measured."""


@dataclass(frozen=True)
class RejectionLoop:
    """A measured loop.

    For each `u`, it holds the proposals just below, at and above u, and the probability of
    acceptance. `extremes` are the smallest and largest accepted values.
    """

    u: Floats
    proposals: Floats
    acceptance: Floats
    extremes: Floats
    gives_up_after: int | None

    @property
    def accepted_up_to(self) -> Floats:
        """For each `u`, the probability that a trial has a smaller uniform and is accepted."""
        areas = np.diff(self.u) * (self.acceptance[1:] + self.acceptance[:-1]) / 2
        return np.concatenate([[0.0], np.cumsum(areas)])

    def evidence(self) -> Evidence:
        """The cdf of the accepted values, interpolated between the measured points."""
        known, values = self.accepted_up_to / self.accepted_up_to[-1], self.proposals[:, 1]
        if values[0] > values[-1]:
            known, values = 1 - known[::-1], values[::-1]
        shares = (np.arange(4000) + 0.5) / 4000
        filled = np.r_[self.extremes[0], np.interp(shares, known, values), self.extremes[1]]
        return Evidence(filled, np.r_[0, shares, 1], noise=0.25 / NODES)


def measure_loop(answer: Answer) -> RejectionLoop | None:
    """The answer's rejection loop, or None if it has another structure."""
    pairs = np.random.default_rng(0).random((200, 2)).tolist()
    with answer.attempts() as attempt:
        outcomes = [attempt(pair) for pair in pairs]
        if all(outcomes) or {outcome[1] for outcome in outcomes if outcome} != {2}:
            return None
        # The interval of v that is accepted should contain 0, 1 or 1/2. Try each as the anchor.
        for order, anchor in itertools.product((1, -1), (TINY, 1 - TINY, OFF_CENTRE)):
            trial = _trial(attempt, order)
            with contextlib.suppress(_OtherStructure):
                tried = (pair[::order] for pair in pairs[:40])
                if all(trial(u, v) in (None, trial(u, anchor)) for u, v in tried):
                    return _measure(
                        trial, anchor, _iteration_cap(attempt, pairs, outcomes, order, anchor)
                    )
    return None


def _trial(attempt: Attempt, order: int) -> Trial:
    def trial(u: float, v: float) -> float | None:
        try:
            outcome = attempt([u, v][::order])
            value = None if outcome is None else float(outcome[0])
        except (ArithmeticError, ValueError, TypeError):
            # Bisection reaches points that a random uniform would never hit, so an error here is no
            # fault of the answer.
            raise _OtherStructure from None
        if outcome is not None and (outcome[1] != 2 or not math.isfinite(outcome[0])):
            raise _OtherStructure
        return value

    return trial


def _iteration_cap(
    attempt: Attempt,
    pairs: list[list[float]],
    outcomes: list[tuple[object, int] | None],
    order: int,
    anchor: float,
) -> int | None:
    """The number of rejections after which the answer returns anyway, or None if it goes on.

    Raises _OtherStructure if a trial depends on the rejected trials before it.
    """
    rejected = [pair for pair, outcome in zip(pairs, outcomes, strict=True) if outcome is None]
    for index, (pair, outcome) in enumerate(zip(pairs[:40], outcomes, strict=False)):
        if attempt(rejected[index % len(rejected)] + pair) != (outcome and (outcome[0], 4)):
            raise _OtherStructure
    likely = likely_run(len(rejected) / len(pairs))

    def run_from(start: int) -> tuple[object, int] | None:
        return attempt([u for i in range(likely) for u in rejected[(start + i) % len(rejected)]])

    outcome = run_from(0)
    if outcome is None:
        return None
    value, taken = outcome
    last_proposal = _trial(attempt, order)(
        rejected[(taken // 2 - 1) % len(rejected)][::order][0], anchor
    )
    # Any other value may come from an exact method that the answer falls back on.
    if taken % 2 or not (value == last_proposal or outcome == run_from(1)):
        raise _OtherStructure
    return taken // 2


def _edge(holds: Callable[[float], bool], inside: float, outside: float, steps: int) -> float:
    """The furthest point from `inside` towards `outside` at which `holds` is true."""
    if inside == outside or holds(outside):
        return outside
    for _ in range(steps):
        middle = inside + (outside - inside) * OFF_CENTRE
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


def _measure(trial: Trial, anchor: float, iteration_cap: int | None) -> RejectionLoop:
    generator = np.random.default_rng(1)

    def at(u: float) -> list[float] | None:
        """u, the chance of acceptance and three proposals, or None if nothing is accepted."""
        step = STEP * min(u, 1 - u)
        near = [y for x in (u - step, u, u + step) if (y := trial(x, anchor)) is not None]
        if len(near) < 3:
            return None
        start, end = (
            _edge(lambda v: trial(u, v) is not None, anchor, side, 21) for side in (TINY, 1 - TINY)
        )
        for v in generator.random(2).tolist():
            if trial(u, v) != (near[1] if start < v < end else None):
                raise _OtherStructure
        return [u, end - start, *near]

    even = (np.arange(NODES) + generator.uniform(0.45, 0.55, NODES)) / NODES
    tail = 0.5 ** np.arange(8, 25, 2)
    measured = [at(u) for u in np.sort(np.concatenate([tail, even, 1 - tail])).tolist()]
    alive = [index for index, row in enumerate(measured) if row]
    if len(alive) < NODES / 6 or alive[-1] - alive[0] >= len(alive):
        raise _OtherStructure
    rows = [row for row in measured if row]
    # A constant that is slightly too small shows only at the peak, so measure more points there.
    peak = max(range(1, len(rows) - 1), key=lambda index: rows[index][1])
    around = np.linspace(rows[peak - 1][0], rows[peak + 1][0], 12)[1:-1].tolist()
    table = np.array(sorted(rows + [row for u in around if (row := at(u))]))
    if len(set(np.sign(np.diff(table[:, 3]))) - {0}) != 1:
        raise _OtherStructure
    ends = [
        _edge(lambda u: trial(u, anchor) is not None, table[row, 0], side, 40)
        for row, side in ((0, TINY), (-1, 1 - TINY))
    ]
    extremes = np.sort(np.array([trial(float(u), anchor) for u in ends], dtype=float))
    return RejectionLoop(table[:, 0], table[:, 2:], table[:, 1], extremes, iteration_cap)


def judge_loop(loop: RejectionLoop, target: Target) -> float | None:
    """Fail a wrong loop. Returns the mean number of trials if it is right, or None if unsure."""
    law, accepted = target.law, loop.acceptance
    evidence = loop.evidence()
    require_inside(target, evidence)

    step = STEP * np.minimum(loop.u, 1 - loop.u)
    left, right = np.abs(np.diff(law.cdf(loop.proposals), axis=1)).T / step
    slope, rounding = (left + right) / 2, 1e-13 / step
    smooth = np.abs(left - right) <= 2 * TOLERANCE * slope + rounding
    # Where the probability of acceptance is 1, f/(c g) may be above 1.
    certain = accepted > 1 - 2e-6
    typical = smooth & ~certain & (accepted > 1e-3) & (step > 1e-7)
    if smooth.mean() < 0.8 or typical.sum() < 3:
        return None
    trials = float(np.median(slope[typical] / accepted[typical]))
    if trials == 0:
        return None
    errors = (accepted * trials - slope) * smooth
    wrong = np.abs(errors) > TOLERANCE * slope + 2e-6 * trials + rounding
    if wrong.any():
        worst = np.argmax(np.abs(errors) * wrong)
        seen = (
            f"accepts the proposal {loop.proposals[worst, 1]:.5g} with probability "
            f"{accepted[worst]:.5g}. To match its other proposals, that would have to be "
            f"{slope[worst] / trials:.5g}."
        )
        if (certain & (errors < 0))[wrong].all():
            cause = CONSTANT_TOO_SMALL
            message = f"{target.label} {seen} {cause.advice}"
            raise CheckFailed(cause.diagnosis, cause.title, message, evidence.picture(law))
        raise target.failure(seen, evidence)

    least, greatest = law.span(loop.extremes)
    if (missed := least[0] + 1 - greatest[1]) > 1e-7:
        seen = (
            f"gives only values from {loop.extremes[0]:.6g} to {loop.extremes[1]:.6g}, yet a "
            f"share of {missed:.2g} should lie outside."
        )
        raise target.failure(seen, evidence, SHORT_PROPOSAL)
    if loop.gives_up_after is not None:
        raise gave_up(target.label, loop.gives_up_after)
    return trials if abs(trials * loop.accepted_up_to[-1] - 1) < 0.5 / NODES else None
