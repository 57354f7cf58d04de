"""Judging an answer that takes one uniform u, by its values on a grid of u. No statistics."""

import functools
from dataclasses import dataclass

import numpy as np

from variates.check.aliases import Floats
from variates.check.calling.answer import Answer
from variates.check.diagnosis.causes import Target
from variates.check.diagnosis.evidence import Evidence
from variates.check.probes.support import require_inside
from variates.check.targets.distributions import DIGITS, PROBABILITY_FLOOR, Law, probability_slack

FINE = 1000
COARSE = 128
# Down to 2^-40, about 1e-12. Further out, a right formula such as 1 - exp(-x) loses too many
# digits.
TAIL = 0.5 ** np.arange(9, 41)
MOST_PIECES = 16
MOST_REFINEMENTS = 60_000
REPLAYED = 16


class NotAFunction(Exception):
    """The answer does not turn exactly one uniform into one value, the same each time."""


@dataclass(frozen=True)
class Graph:
    """The value `x` that an answer gives for each `u`, sorted by `u`."""

    u: Floats
    x: Floats

    @functools.cached_property
    def turns(self) -> int:
        """How often `x` changes between rising and falling. Rounding errors are ignored."""
        steps = np.diff(self.x)
        if steps.min() >= 0 or steps.max() <= 0:
            return 0
        spread = np.subtract(*np.quantile(self.x, [0.75, 0.25]))
        signs = np.sign(steps[np.abs(steps) > DIGITS * spread])
        return int(np.count_nonzero(np.diff(signs)))

    @property
    def in_stretches(self) -> bool:
        """Whether each value comes from a single interval of u."""
        return bool(np.count_nonzero(np.diff(self.x)) + 1 == len(np.unique(self.x)))

    def evidence(self) -> Evidence:
        if self.turns == 0:
            if self.x[0] <= self.x[-1]:
                return Evidence(np.sort(self.x), self.u)
            return Evidence(np.sort(self.x), 1 - self.u[::-1])
        order = np.argsort(self.x, kind="stable")
        widths = np.diff(np.r_[0, (self.u[1:] + self.u[:-1]) / 2, 1])[order]
        noise = min(self.turns + 2, 1.7 * len(widths) ** 0.5) * widths.max()
        return Evidence(self.x[order], np.cumsum(widths) - widths / 2, noise)


@functools.cache
def _grid(size: int) -> Floats:
    """One u in each of `size` equal cells, and points far into both tails, in a shuffled order.

    The points are off centre, so that none is a round number at which a table could have a
    boundary.
    """
    generator = np.random.default_rng(size)
    even = (np.arange(size) + generator.uniform(0.25, 0.75, size)) / size
    return generator.permutation(np.concatenate([even, TAIL, 1 - TAIL]))


def _values(answer: Answer, u: Floats, whole: bool) -> Floats:
    values = answer.on_each(u.tolist(), whole)
    if values is None:
        raise NotAFunction
    return values


def trace(answer: Answer, size: int, whole: bool = False) -> Graph:
    """The answer's values on a grid of `size`. Raises NotAFunction if u does not determine them."""
    u = _grid(size)
    x = _values(answer, np.concatenate([u, u[:REPLAYED]]), whole)
    # Not exactly equal: a root finder may start from its last result.
    if not np.allclose(x[:REPLAYED], x[len(u) :], rtol=DIGITS, atol=0):
        raise NotAFunction
    order = np.argsort(u)
    return Graph(u[order], x[order])


def _extended(answer: Answer, graph: Graph, more: Floats, whole: bool) -> Graph:
    u, first = np.unique(np.concatenate([graph.u, more]), return_index=True)
    return Graph(u, np.concatenate([graph.x, _values(answer, more, whole)])[first])


def judge_graph(answer: Answer, target: Target, size: int = FINE) -> bool:
    """Fail a wrong answer. True if it is right, False if statistical tests must decide."""
    law = target.law
    try:
        graph = trace(answer, size, law.whole)
        if law.discrete and graph.turns == 0:
            graph = _extended(answer, graph, _beside_jumps(graph, law), law.whole)
        evidence = graph.evidence()
        require_inside(target, evidence)
        if graph.turns == 0 and not evidence.misfits(law).any():
            return True
        # A table may be nearly in order, or short enough to measure each value's share.
        if graph.turns == 0 and not (
            law.discrete and (evidence.distance(law) < 0.01 or len(np.unique(graph.x)) < 100)
        ):
            raise target.failure(_worst_point(graph, evidence, law), evidence)
        if law.discrete:
            return _judge_shares(answer, target, graph)
        return graph.turns < 2 * MOST_PIECES and _judge_pieces(answer, target, graph)
    except NotAFunction:
        return False


def _beside_jumps(graph: Graph, law: Law) -> Floats:
    """Uniforms just below and above each point at which the value should change."""
    values = np.unique(graph.x)
    jumps = np.unique(law.span(values[:: len(values) // 200 + 1]))
    u = np.concatenate([jumps + side * probability_slack(jumps) for side in (-2, 2)])
    u = u[(u > TAIL[-1]) & (u < 1 - TAIL[-1])]
    return np.asarray(u if graph.x[0] <= graph.x[-1] else 1 - u)


def _worst_point(graph: Graph, evidence: Evidence, law: Law) -> str:
    worst = np.argmax(np.abs(evidence.gaps(law)) * evidence.misfits(law))
    share, value = evidence.shares[worst], evidence.values[worst]
    u = share if graph.x[0] <= graph.x[-1] else 1 - share
    shown = f"{u:.7g}" if u < 0.9999 else f"1 - {1 - u:.3g}"
    right = float(law.quantile(share))
    return f"turned the uniform {shown} into {value:.7g}, where {right:.7g} is right."


def _judge_shares(answer: Answer, target: Target, graph: Graph) -> bool:
    """Judge a discrete answer whose values come in any order.

    Bisection finds where the value changes. Each value's interval of u must be as long as its
    probability.
    """
    law, size = target.law, len(graph.u)
    assert law.mass is not None
    while graph.in_stretches or len(graph.u) < 2 * size:
        middles, widths = (graph.u[1:] + graph.u[:-1]) / 2, np.diff(graph.u)
        unsure = (np.diff(graph.x) != 0) & (widths > probability_slack(middles) / 10)
        if not unsure.any() or len(graph.u) + unsure.sum() > MOST_REFINEMENTS:
            break
        graph = _extended(answer, graph, middles[unsure], law.whole)
    require_inside(target, graph.evidence())
    if not graph.in_stretches:
        return False

    changes = np.flatnonzero(np.diff(graph.x))
    before, after = np.r_[0, graph.u[changes], 1], np.r_[0, graph.u[changes + 1], 1]
    least, most = before[1:] - after[:-1], after[1:] - before[:-1]
    values = graph.x[np.r_[changes, -1]]
    resolved = bool((most - least).sum() < 1e-3)
    if graph.turns and not resolved:
        return False
    due = law.mass(values)
    excess = np.abs(due - np.clip(due, least, most)) - 2 * (DIGITS * due + PROBABILITY_FLOOR)
    if excess.max() > 0:
        worst = excess.argmax()
        seen = (
            f"gives the value {values[worst]:g} with probability "
            f"{(least[worst] + most[worst]) / 2:.6g}, where {due[worst]:.6g} is right."
        )
        raise target.failure(seen, graph.evidence())
    return resolved


def _judge_pieces(answer: Answer, target: Target, graph: Graph) -> bool:
    """Judge a continuous answer that is monotone in a few pieces, of which some may fall.

    Bisection finds where the pieces meet. Together they must give the target's cdf.
    """
    law, coarse = target.law, graph.evidence()
    for _ in range(24):
        u, t = graph.u, law.cdf(graph.x)
        widths = np.diff(u)
        between = (t[:-2] * widths[1:] + t[2:] * widths[:-1]) / (widths[1:] + widths[:-1])
        bent = np.abs(t[1:-1] - between) > DIGITS
        rough = np.r_[bent, False] | np.r_[False, bent]
        unsure = rough & (widths > DIGITS / 10)
        if not unsure.any() or unsure.sum() > 20 * MOST_PIECES:
            break
        graph = _extended(answer, graph, (u[:-1] + widths / 2)[unsure], False)

    # Where t = F(x) is linear in u, t is uniform between its values at the two ends of a cell.
    low, high = np.minimum(t[:-1], t[1:]), np.maximum(t[:-1], t[1:])
    levels = np.linspace(0.005, 0.995, 100)
    shares = np.clip((levels[:, None] - low) / np.maximum(high - low, 1e-300), 0, 1) @ widths
    errors, doubt = np.abs(shares - levels), widths[rough].sum()
    if errors.max() > 10 * DIGITS + doubt:
        worst = errors.argmax()
        seen = (
            f"gives a value up to {float(law.quantile(levels[worst])):.6g} with probability "
            f"{shares[worst]:.6f}, where {levels[worst]:.6f} is right."
        )
        raise target.failure(seen, coarse)
    return bool(doubt < 1e-4)
