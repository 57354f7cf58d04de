"""Lecture 10's figures: costs, guide and alias tables, and the ziggurat."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy import optimize

from variates.plots.laws import LINE_STYLES
from variates.plots.style import (
    BLUE,
    EXACT,
    GREY,
    INK,
    ORANGE,
    PALETTE,
    SAMPLE,
    labelled,
    panels,
    styled,
)
from variates.tables import AliasTable


@styled
def time_bars(times: Mapping[str, Mapping[str, float]]) -> None:
    """Plot the nanoseconds per draw of each method as bars, in a panel for each key of `times`."""
    for (title, by_method), ax in zip(times.items(), panels(len(times), sharey=True), strict=True):
        labelled(ax, "nanoseconds a draw", "", title)
        bars = ax.barh(list(by_method), list(by_method.values()), color=SAMPLE)
        ax.bar_label(bars, fmt="{:,.0f}", padding=3)
        ax.locator_params(axis="x", nbins=4)  # five-digit labels overlap at the default spacing
        ax.set(xlim=(0, 1.18 * max(by_method.values())), ylim=(len(by_method) - 0.5, -0.5))


@styled
def time_curves(xs: Sequence[float], times: Mapping[str, Sequence[float]], xlabel: str) -> None:
    """Plot the nanoseconds per draw of each method against `xs`."""
    ax = labelled(None, xlabel, "nanoseconds a draw")
    for style, (name, ys) in zip(LINE_STYLES, times.items(), strict=False):
        ax.plot(xs, ys, marker="o", ls=style, label=name)
    ax.set_ylim(bottom=0)
    ax.legend()


@styled
def guides(probs: Sequence[float], starts: Sequence[int]) -> None:
    """Plot a guide table: equal slices of the unit interval, and where each search starts."""
    ax = labelled(None, "$u$", "")
    totals = np.cumsum([0, *probs])
    for j, p in enumerate(probs):
        ax.barh(0, p, 0.6, totals[j], color=SAMPLE, alpha=0.45 + 0.4 * (j % 2), ec="white")
        ax.text(totals[j] + p / 2, -0.12, str(j), ha="center", va="center")
    width = 1 / len(starts)
    for k, start in enumerate(starts):
        ax.barh(1, width, 0.6, k * width, color="white", ec=GREY)
        ax.text((k + 0.5) * width, 1, f"start at {start}", ha="center", va="center")
        ax.annotate(
            "", (k * width, 0.1), (k * width, 0.7), arrowprops={"arrowstyle": "->", "color": INK}
        )
    ax.set(xlim=(-0.01, 1.01), ylim=(-0.4, 1.4))
    ax.set_yticks([0, 1], ["index $j$", "slice"])


@styled
def alias_columns(table: AliasTable) -> None:
    """Plot the probabilities as bars, and next to them the columns of the alias table."""
    count = len(table.keep)
    colours = [PALETTE[j % len(PALETTE)] for j in range(count)]
    before, after = panels(2, sharey=True)
    labelled(before, "index $j$", "height $k\\,p_j$", "Before")
    labelled(after, "column", "", "After")
    before.bar(range(count), count * np.asarray(table.probs), color=colours, alpha=0.6)
    for column, (keep, alias) in enumerate(zip(table.keep, table.alias, strict=True)):
        for index, bottom, top in [(column, 0, keep), (alias, keep, 1)]:
            if top - bottom > 1e-9:
                after.bar(
                    column, top - bottom, bottom=bottom, color=colours[index], alpha=0.6, ec="white"
                )
                after.text(column, (bottom + top) / 2, str(index), ha="center", va="center")
    for ax in (before, after):
        ax.axhline(1, color=GREY, ls="--", lw=1)
        ax.set_xticks(range(count))


@styled
def exponential_ziggurat(count: int) -> None:
    """Plot a ziggurat of `count` layers over exp(-x).

    The colours show where a point is accepted at once, and where it must be tested.
    """

    def floors_from(base: float) -> list[float]:
        floors = [0.0, math.exp(-base)]
        while len(floors) <= count and floors[-1] < 1:
            floors.append(floors[-1] + (base + 1) * math.exp(-base) / -math.log(floors[-1]))
        return floors

    def overshoot(base: float) -> float:
        floors = floors_from(base)
        return floors[-1] - 1 + (count + 1 - len(floors))

    base = optimize.brentq(overshoot, 1, 20)
    floors = floors_from(base)
    widths = [base, *(-math.log(floor) for floor in floors[1:])]
    ax = labelled(None, "$x$", "$e^{-x}$")
    heights = np.diff(floors)
    layout: dict[str, Any] = {"height": heights, "align": "edge", "ec": BLUE, "lw": 0.6}
    ax.barh(floors[:-1], widths[:-1], color=ORANGE, label="test against the curve", **layout)
    ax.barh(floors[:-1], widths[1:], color=SAMPLE, label="accept at once", **layout)
    xs = np.linspace(0, base + 2, 400)
    ax.fill_between(xs, np.exp(-xs), where=list(xs >= base), color=GREY, lw=0, label="tail")
    ax.plot(xs, np.exp(-xs), color=EXACT)
    ax.set(xlim=(0, base + 2), ylim=(0, 1.02))
    ax.legend()
