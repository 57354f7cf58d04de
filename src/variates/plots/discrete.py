"""Figures for lecture 04: discrete inversion, table lookup, and large counts."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from variates.plots.laws import Curve, evaluate
from variates.plots.style import EXACT, INK, ORANGE, PURPLE, SAMPLE, SKY, labelled, panels, styled

FILLS = (SKY, ORANGE, PURPLE)
NARROWEST_LABELLED = 0.02


@styled
def pieces(
    values: Sequence[object],
    probs: Sequence[float],
    uniforms: Sequence[float] = (),
    *,
    title: str = "",
    ax: Axes | None = None,
) -> None:
    """Plot the unit interval with one piece for each value, and an arrow at each of `uniforms`."""
    ax = labelled(ax or panels(1, height=1.7)[0], "$u$", "", title)
    ends = np.cumsum([0, *probs])
    for index, (value, start, width) in enumerate(zip(values, ends, probs, strict=False)):
        ax.barh(0, width, 1, start, align="edge", color=FILLS[index % 2], ec="white", lw=1.5)
        if width >= NARROWEST_LABELLED:
            ax.text(start + width / 2, 0.5, str(value), ha="center", va="center", size=13)
    for u in uniforms:
        arrow = {"arrowstyle": "-|>", "color": INK}
        ax.annotate(f"$U = {u:g}$", (u, 1), (u, 1.65), ha="center", arrowprops=arrow)
    ticks = [0.0, *(end for end, width in zip(ends[1:], probs, strict=True) if width > 0.06), 1.0]
    ticks = sorted({round(tick, 3) for tick in ticks})
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.set(xlim=(0, 1), ylim=(0, 2 if len(uniforms) else 1.05), yticks=[])
    ax.spines["left"].set_visible(False)


@styled
def slot_grid(slots: ArrayLike, chosen: int, *, columns: int = 20) -> None:
    """Plot the slots of a lookup table, coloured by value, with a frame around slot `chosen`."""
    values, kinds = np.unique(slots, return_inverse=True)
    ax = labelled(panels(1, height=2.3)[0], "place in the row", "first slot of the row")
    rows, places = np.divmod(np.arange(len(kinds)), columns)
    ax.bar(places, 1, 1, rows - 0.5, color=[FILLS[kind % len(FILLS)] for kind in kinds], ec="white")
    for row, column, kind in zip(rows, places, kinds, strict=True):
        ax.text(column, row, str(values[kind]), ha="center", va="center")
    row, column = divmod(chosen, columns)
    ax.bar(column, 1, 1, row - 0.5, fill=False, ec=INK, lw=2.5, clip_on=False)
    starts = range(0, len(kinds), columns)
    ax.set_yticks(range(len(starts)), [str(start) for start in starts])
    ax.set(xlim=(-0.5, columns - 0.5), ylim=(len(starts) - 0.5, -0.5), xticks=range(columns))
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)


@styled
def grouped_counts(
    draws: ArrayLike, pmf: Curve, *, width: int, title: str = "", ax: Axes | None = None
) -> None:
    """Plot a histogram of counts with `width` values in each bar, and the exact pmf."""
    values = np.asarray(draws)
    ax = labelled(ax, "value", "probability", title)
    edges = np.arange(values.min(), values.max() + width + 1, width) - 0.5
    heights, _ = np.histogram(values, edges, density=True)
    ax.stairs(heights, edges, fill=True, color=SAMPLE, label=f"{values.size:,} draws")
    support = np.arange(values.min(), values.max() + 1)
    ax.plot(support, evaluate(pmf, support), color=EXACT, label="exact")
    ax.set_ylim(0, 1.25 * heights.max())
    ax.legend(loc="upper right", ncols=2)
