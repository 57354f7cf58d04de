"""Lecture 01's figures: darts on a board, and an interval halved by coin flips."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

from variates.plots.style import BLUE, EXACT, GREY, INK, ORANGE, SAMPLE, labelled, styled


@styled
def dartboard(points: ArrayLike, *, ax: Axes | None = None) -> None:
    """Plot points (x, y) of the square [-1, 1]^2, marked as inside or outside the unit disc."""
    x, y = np.asarray(points, dtype=float).T
    hit = x * x + y * y <= 1
    ax = labelled(ax, "$x$", "$y$")
    ax.plot(x[hit], y[hit], "o", color=BLUE, ms=2.5, mew=0, label=f"{hit.sum():,} hits")
    ax.plot(x[~hit], y[~hit], "x", color=ORANGE, ms=3, label=f"{(~hit).sum():,} misses")
    ax.add_patch(Circle((0, 0), 1, fill=False, color=EXACT, lw=2, zorder=3, clip_on=False))
    ax.set(xlim=(-1, 1), ylim=(-1, 1), aspect="equal", xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    ax.spines[["top", "right"]].set_visible(True)
    ax.legend(loc="center left", bbox_to_anchor=(1.02, 0.5), markerscale=2)


@styled
def nested_intervals(intervals: Sequence[tuple[float, float]], *, ax: Axes | None = None) -> None:
    """Plot each interval below the one that it is half of, with the coin flip that chose it."""
    ax = labelled(ax, "$u$", "flips made")
    for row, (low, high) in enumerate(intervals):
        ax.barh(row, high - low, left=low, height=0.62, color=SAMPLE)
        if row:
            outer_low, outer_high = intervals[row - 1]
            flip = "heads" if low == outer_low else "tails"
            ax.barh(row, outer_high - outer_low, left=outer_low, height=0.62, fill=False, ec=GREY)
            ax.annotate(flip, (1, row), (8, 0), textcoords="offset points", va="center", color=INK)
    middle = sum(intervals[-1]) / 2
    ax.axvline(middle, color=EXACT, lw=1.2, label=f"midpoint {middle:.4f}")
    ax.set(xlim=(0, 1), ylim=(len(intervals) - 0.4, -0.6), yticks=range(len(intervals)))
    ax.legend(loc="lower left" if middle > 0.5 else "lower right")
