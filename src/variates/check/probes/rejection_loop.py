"""Rejection loops whose trial takes two uniforms, judged with no statistics.

One uniform makes the proposal y(u), and bisection on the other finds the chance a(u) that it is
accepted. The law is right exactly when a(u) is in proportion to the slope of F(y(u)). An answer
of any other build is left to the statistical tests.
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
# Four digits, so that a constant written as 1.778 for 16/9 is right and 1.78 is not.
TOLERANCE = 5e-4

SHORT_PROPOSAL = Mistake(
    "clipped", "A tail is cut off", "The proposal must reach everywhere that the density does."
)

# The value accepted for a proposal's uniform and a test's uniform, or None for a rejection.
Trial = Callable[[float, float], float | None]


class _OtherStructure(Exception):
    """The answer is not a loop of the kind that can be taken apart."""


@dataclass(frozen=True)
class RejectionLoop:
    """For each `u`: the proposals just below, at and above it, and the chance of acceptance."""

    u: Floats
    proposals: Floats
    acceptance: Floats
    extremes: Floats
    gives_up_after: int | None

    @property
    def accepted_up_to(self) -> Floats:
        """The chance that a trial falls below each `u` and is accepted."""
        areas = np.diff(self.u) * (self.acceptance[1:] + self.acceptance[:-1]) / 2
        return np.concatenate([[0.0], np.cumsum(areas)])

    def evidence(self) -> Evidence:
        """The law of the accepted values, filled in between the nodes."""
        known, values = self.accepted_up_to / self.accepted_up_to[-1], self.proposals[:, 1]
        if values[0] > values[-1]:
            known, values = 1 - known[::-1], values[::-1]
        shares = (np.arange(4000) + 0.5) / 4000
        filled = np.r_[self.extremes[0], np.interp(shares, known, values), self.extremes[1]]
        return Evidence(filled, np.r_[0, shares, 1], noise=0.25 / NODES)


def measure_loop(answer: Answer) -> RejectionLoop | None:
    """The answer's loop, or None if it is of another build."""
    pairs = np.random.default_rng(0).random((200, 2)).tolist()
    with answer.attempts() as attempt:
        outcomes = [attempt(pair) for pair in pairs]
        if all(outcomes) or {outcome[1] for outcome in outcomes if outcome} != {2}:
            return None
        # Wherever the accepted stretch of v lies, it holds one of these anchors.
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
            # Bisection finds edges that no real uniform would hit, so this proves nothing.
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
    """After how many rejections the answer returns anyway. It must start afresh after each."""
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
    # A constant that is only just too small shows only at the very peak.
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
    """Fail a wrong loop. The mean number of trials of a right one, or None if it is unclear."""
    law, accepted = target.law, loop.acceptance
    evidence = loop.evidence()
    require_inside(target, evidence)

    step = STEP * np.minimum(loop.u, 1 - loop.u)
    left, right = np.abs(np.diff(law.cdf(loop.proposals), axis=1)).T / step
    slope, rounding = (left + right) / 2, 1e-13 / step
    smooth = np.abs(left - right) <= 2 * TOLERANCE * slope + rounding
    # Where every proposal is accepted, the loop may have wanted to accept more.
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
