"""Figures for lecture 06: mixtures, sums of variables, and counts."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from variates.plots.laws import Curve, evaluate
from variates.plots.style import (
    BLUE,
    EXACT,
    GREEN,
    GREY,
    ORANGE,
    SKY,
    labelled,
    panels,
    styled,
)

FILLS = (SKY, ORANGE, GREEN)
HATCHES = ("", "//", "..")


@styled
def layers(
    parts: Mapping[str, Curve],
    span: tuple[float, float],
    *,
    discrete: bool = False,
    xlabel: str = "$x$",
    ax: Axes | None = None,
) -> None:
    """Stack the weighted densities or pmfs of a mixture. The top edge is the mixture itself."""
    ax = labelled(ax, xlabel, "probability" if discrete else "density")
    xs = np.arange(span[0], span[1] + 1) if discrete else np.linspace(*span, 801)
    top = np.zeros(len(xs))
    for index, (name, part) in enumerate(parts.items()):
        heights = evaluate(part, xs)
        fill, hatch = FILLS[index % 3], HATCHES[index % 3]
        if discrete:
            ax.bar(xs, heights, bottom=top, fc=fill, ec="white", hatch=hatch, label=name)
        else:
            ax.fill_between(xs, top, top + heights, fc=fill, ec="white", hatch=hatch, label=name)
        top = top + heights
    if not discrete:
        ax.plot(xs, top, color=EXACT)
    ax.set_ylim(0, 1.3 * top.max())
    ax.legend(loc="upper right", ncols=3)


@styled
def end_to_end(
    runs: Sequence[Sequence[float]], *, deadline: float | None = None, xlabel: str = "time"
) -> None:
    """Plot the terms of each run as bars in a row, and show their sum.

    With a `deadline`, show instead how many of the terms end by that time.
    """
    ax = labelled(panels(1, height=2.5)[0], xlabel, "draw")
    for row, terms in enumerate(runs, 1):
        ends = np.cumsum(terms)
        fills = [FILLS[index % 2] for index in range(len(terms))]
        if deadline is None:
            result = f"$X = {ends[-1]:.1f}$"
        else:
            result = f"$I = {np.sum(ends <= deadline)}$"
            fills = [f if end <= deadline else "0.85" for f, end in zip(fills, ends, strict=True)]
        ax.barh(row, terms, 0.6, ends - terms, color=fills, ec="white")
        ax.annotate(result, (ends[-1], row), (6, 0), textcoords="offset points", va="center")
    if deadline is not None:
        ax.axvline(deadline, color=EXACT, ls="--")
    ax.set(xlim=(0, 1.15 * max(map(sum, runs))), ylim=(len(runs) + 0.6, 0.4))
    ax.set_yticks(range(1, len(runs) + 1))


@styled
def trials_and_gaps(failures: Sequence[int], n: int) -> None:
    """Plot a row of trials, with `failures[i]` failures before success i. Mark trial `n`."""
    ax = labelled(panels(1, height=1.9)[0], "trial", "")
    successes = np.cumsum(np.add(failures, 1))
    others = np.setdiff1d(np.arange(1, successes[-1]), successes)
    ax.plot(others, np.zeros(len(others)), "o", color=GREY, mfc="white", ms=9, label="failure")
    ax.plot(successes, np.zeros(len(successes)), "o", color=BLUE, ms=9, label="success")
    for index, (run, end) in enumerate(zip(failures, successes, strict=True), 1):
        left, right = end - run - 0.35, end + 0.35
        ax.plot([left, left, right, right], [0.25, 0.4, 0.4, 0.25], color=BLUE, lw=1)
        ax.text((left + right) / 2, 0.5, f"$Y_{{{index}}} = {run}$", ha="center")
    ax.vlines(n + 0.5, -0.4, 0.35, color=EXACT, ls="--", label=f"end of the $n = {n}$ trials")
    ax.set(ylim=(-0.4, 1.5), yticks=[], xticks=sorted({1, *successes, n}))
    ax.spines["left"].set_visible(False)
    ax.legend(loc="upper left", ncols=3, borderaxespad=0)


@styled
def lifetimes(lives: Sequence[float], deadline: float) -> None:
    """Plot lifetimes that start together, shortest first, with the gaps between their ends."""
    ends, n = np.sort(lives), len(lives)
    ax = labelled(panels(1, height=2.8)[0], "time", "lamp, in order of failure")
    rows = np.arange(1, n + 1)
    starts = np.concatenate([[0], ends[:-1]])
    ax.barh(rows, starts, 0.6, color="0.85")
    ax.barh(rows, ends - starts, 0.6, starts, color=SKY)
    for row, end in zip(rows, ends, strict=True):
        spacing = f"$Y_{{{row}}}/{n - row + 1}$"
        ax.annotate(spacing, (end, row), (5, 0), textcoords="offset points", va="center")
    ax.axvline(deadline, color=EXACT, ls="--", label=r"$t = -\ln(1 - p)$")
    ax.set(xlim=(0, 1.12 * max(ends[-1], deadline)), ylim=(n + 0.6, 0.4), yticks=rows)
    ax.legend(loc="upper right")
