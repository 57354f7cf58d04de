"""Figures for lecture 07: a density under its envelope, with accepted and rejected trials."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from variates.plots.laws import Curve, evaluate
from variates.plots.style import BLUE, EXACT, GREY, INK, ORANGE, SAMPLE, labelled, styled

MOST_NUMBERED = 4


@styled
def darts(
    density: Curve,
    envelope: Curve,
    proposals: ArrayLike,
    uniforms: ArrayLike,
    span: tuple[float, float],
    *,
    xlabel: str = "$x$",
    title: str = "",
    ax: Axes | None = None,
) -> None:
    """Plot each trial as the point (Y, U envelope(Y)). It is accepted if it is under the density.

    The title ends with the fraction of accepted trials. If there are only a few trials, they
    are labelled with their coordinates instead. Any part of the density above the envelope is
    shaded.
    """
    ys = np.asarray(proposals, dtype=float)
    heights = np.asarray(uniforms) * evaluate(envelope, ys)
    kept = heights < evaluate(density, ys)
    few = len(ys) <= MOST_NUMBERED
    share = "" if few else f"kept {kept.sum():,} of {len(ys):,} ({kept.mean():.0%})"
    ax = labelled(ax, xlabel, "height", "; ".join(filter(None, [title, share])))

    xs = np.linspace(*span, 801)
    under, over = evaluate(density, xs), evaluate(envelope, xs)
    ax.plot(xs, under, color=EXACT, label="target", zorder=3)
    ax.plot(xs, over, color=INK, lw=1.5, ls="--", label="envelope", zorder=3)
    size = 8 if few else 3
    ax.plot(ys[kept], heights[kept], "o", color=BLUE, ms=size, mew=0, label="kept")
    ax.plot(ys[~kept], heights[~kept], "x", color=GREY, ms=size, mew=size / 4, label="rejected")
    uncovered = under > over * (1 + 1e-9)
    if uncovered.any():
        ax.fill_between(xs, over, under, where=list(uncovered), color=ORANGE, label="out of reach")
    for y, height in zip(ys, heights, strict=True) if few else ():
        place = f"({y:.2f}, {height:.3f})"
        ax.annotate(
            place, (y, height), (-9, 0), textcoords="offset points", ha="right", va="center"
        )
    columns, headroom = (3, 1.4) if uncovered.any() else (4, 1.25)
    ax.set(xlim=span, ylim=(0, headroom * max(under.max(), over.max())))
    ax.legend(loc="upper right", ncols=columns, markerscale=6 / size, borderaxespad=0)


@styled
def bars_under_envelope(
    values: Sequence[int], probs: ArrayLike, envelope: ArrayLike, *, ax: Axes | None = None
) -> None:
    """Plot a pmf inside bars of height c q_j. The rest of each bar is the rejected part."""
    ax = labelled(ax, "value $j$", "probability")
    spare = np.subtract(envelope, probs)
    ax.bar(values, probs, color=SAMPLE, label="$p_j$: kept")
    ax.bar(values, spare, bottom=probs, fc="white", ec=GREY, hatch="///", lw=0, label="rejected")
    ax.bar(values, envelope, fill=False, ec=INK, ls="--", label="$c\\,q_j$")
    ax.set(xticks=values, ylim=(0, 1.25 * np.max(envelope)))
    ax.legend(loc="upper right", ncols=3)
