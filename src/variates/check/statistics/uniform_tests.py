"""Tests on numbers t = F(X), which are independent and uniform when a sampler is right."""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import hermite_e, legendre
from scipy import special

from variates.check.aliases import Floats
from variates.check.statistics.bounds import dkw_p, least_binomial_p, score_p

# 64 equal bins, the outer two halved again and again down to a probability of 2^-30.
_TAIL = 0.5 ** np.arange(30, 6, -1)
EDGES = np.concatenate([[0], _TAIL, np.arange(1, 64) / 64, 1 - _TAIL[::-1], [1]])
# The coarser bins of each coordinate of a pair.
PAIR_EDGES = np.array([0, 1 / 256, 1 / 32, *np.arange(1, 8) / 8, 31 / 32, 255 / 256, 1])
NEAR = 0.5 ** np.arange(3, 21)


@dataclass(frozen=True)
class Interval:
    """The interval of t with the most extreme count, and the p-value of the search for it."""

    p: float
    start: float
    end: float
    count: int


def _bins(t: Floats, edges: Floats) -> np.ndarray:
    return np.searchsorted(edges[1:-1], t, side="right")


def _counts(ordered: Floats) -> np.ndarray:
    return np.diff(np.searchsorted(ordered, EDGES[1:-1]), prepend=0, append=len(ordered))


def cdf_distance(ordered: Floats) -> float:
    n = len(ordered)
    return float(np.abs(ordered - (np.arange(n) + 0.5) / n).max() + 0.5 / n)


def worst_interval(ordered: Floats) -> Interval:
    """An exact binomial test on every run of adjacent bins."""
    totals = np.concatenate([[0], np.cumsum(_counts(ordered))])
    first, last = np.triu_indices(len(EDGES), 1)
    counts = totals[last] - totals[first]
    p, worst = least_binomial_p(counts, len(ordered), EDGES[last] - EDGES[first])
    return Interval(p, EDGES[first[worst]], EDGES[last[worst]], int(counts[worst]))


@functools.cache
def _shape_scores() -> list[Floats]:
    """Scores that detect a wrong location, scale, skewness or tail, and smooth waves."""
    middles = (EDGES[1:] + EDGES[:-1]) / 2
    # Capped, because a rare huge score would loosen Chernoff's bound.
    normal = np.clip(special.ndtri(middles), -3.5, 3.5)
    return [
        *hermite_e.hermevander(normal, 4).T[1:],
        *legendre.legvander(2 * middles - 1, 6).T[1:],
        np.log(np.maximum(middles, 1e-4)),
        np.log(np.maximum(1 - middles, 1e-4)),
    ]


def uniformity(t: Floats) -> dict[str, float]:
    """The p-value of each test that `t` is a sample of the uniform distribution."""
    ordered = np.sort(t)
    counts, scores = _counts(ordered), _shape_scores()
    shape = min(score_p(counts, np.diff(EDGES), score) for score in scores)
    return {
        "cdf": dkw_p(cdf_distance(ordered), len(t)),
        "intervals": worst_interval(ordered).p,
        "shape": min(1.0, shape * len(scores)),
    }


def independence(first: Floats, second: Floats) -> float:
    """The p-value of the hypothesis that the pairs are uniform on the unit square."""
    n, side, widths = len(first), len(PAIR_EDGES) - 1, np.diff(PAIR_EDGES)
    cells = _bins(first, PAIR_EDGES) * side + _bins(second, PAIR_EDGES)
    table = np.bincount(cells, minlength=side * side).reshape(side, side)

    # Every rectangle of cells.
    totals = np.pad(table.cumsum(axis=0).cumsum(axis=1), (1, 0))
    low, high = np.triu_indices(side + 1, 1)
    strips, lengths = totals[high] - totals[low], PAIR_EDGES[high] - PAIR_EDGES[low]
    rectangles, _ = least_binomial_p(
        strips[:, high] - strips[:, low], n, np.outer(lengths, lengths)
    )

    # Correlations between the normal scores, between their squares, and between a score and a
    # square.
    normal = special.ndtri((PAIR_EDGES[1:] + PAIR_EDGES[:-1]) / 2)
    scores = [score - widths @ score for score in (normal, normal**2)]
    chances = np.outer(widths, widths)
    products = min(score_p(table, chances, np.outer(a, b)) for a in scores for b in scores)

    # Pairs on a diagonal: one value repeats or mirrors the other.
    gaps = np.sort([np.abs(first - second), np.abs(first + second - 1)])
    close = [np.searchsorted(gap, NEAR) for gap in gaps]
    diagonals, _ = least_binomial_p(close, n, [NEAR * (2 - NEAR)] * 2)
    return min(1.0, 3 * min(rectangles, 4 * products, diagonals))


def successive(t: Floats) -> float:
    """The p-value of the hypothesis that each draw is independent of the two before it."""
    # Within each of these pairings no draw occurs twice, so the pairs are independent.
    fours = t[: len(t) // 4 * 4].reshape(-1, 4)
    pairings = [
        (t[:-1:2], t[1::2]),
        (t[1:-1:2], t[2::2]),
        (fours[:, :2].ravel(), fours[:, 2:].ravel()),
    ]
    return min(1.0, len(pairings) * min(independence(a, b) for a, b in pairings))
