"""Figures for lecture 11: a queue over time, its warm-up, and the tail of its waiting times."""

from collections.abc import Iterable, Mapping

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from variates.estimates import estimate_mean
from variates.plots.laws import LINE_STYLES
from variates.plots.style import BLUE, EXACT, GREY, INK, ORANGE, SAMPLE, labelled, styled
from variates.queueing import QueueEvent


@styled
def history(events: Iterable[QueueEvent]) -> None:
    """Plot each customer's wait and service as a bar, and below them the number present."""
    happened = list(events)
    arrived, started, left = (
        np.array([event.time for event in happened if event.kind == kind])
        for kind in ("arrival", "start", "departure")
    )
    _, (upper, lower) = plt.subplots(2, sharex=True, height_ratios=[3, 2])
    rows = range(len(arrived))
    labelled(upper, "", "customer")
    upper.barh(rows, started - arrived, left=arrived, color=ORANGE, hatch="//", label="waiting")
    upper.barh(rows, left - started, left=started, color=BLUE, label="in service")
    upper.set(yticks=rows, ylim=(len(rows) - 0.4, -0.6))
    upper.legend(loc="upper right", ncols=2)

    times = [0.0, *(event.time for event in happened)]
    present = [0, *(event.present for event in happened)]
    labelled(lower, "minutes", "present")
    lower.fill_between(times, present, step="post", color=SAMPLE, lw=0)
    lower.plot(times[1:], present[1:], "o", color=INK, ms=4, clip_on=False)
    lower.set(xlim=(0, times[-1] * 1.02), ylim=(0, max(present) + 0.4))
    lower.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    lower.yaxis.set_major_locator(MaxNLocator(4, integer=True))


@styled
def waits_in_order(
    waits: Mapping[str, ArrayLike],
    *,
    long_run: float | None = None,
    cut: int | None = None,
    ylabel: str = "wait in minutes",
    ax: Axes | None = None,
) -> None:
    """Plot waiting times by customer number. Mark the `long_run` mean and a warm-up to `cut`."""
    ax = labelled(ax, "customer", ylabel)
    for name, values in waits.items():
        ax.plot(values, lw=1.2, label=name)
    if long_run is not None:
        ax.axhline(long_run, color=EXACT, lw=1.5, ls="--", label="long-run mean")
    if cut is not None:
        ax.axvspan(0, cut, color=GREY, alpha=0.15, lw=0, label="warm-up")
    ax.margins(x=0)
    ax.set_ylim(bottom=0)
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0)


@styled
def tails(
    designs: Mapping[str, ArrayLike],
    *,
    upto: float,
    promise: tuple[float, float],
    ax: Axes | None = None,
) -> None:
    """Plot the fraction of customers who wait longer than t, with 95% intervals.

    Each design is an array of waiting times, with one row for each run.
    """
    ax = labelled(ax, "$t$ in minutes", "share who wait more than $t$")
    ts = np.linspace(0, upto, 61)
    for index, (name, waits) in enumerate(designs.items()):
        shares = [estimate_mean((np.asarray(waits) > t).mean(axis=1)) for t in ts]
        values = [share.value for share in shares]
        (line,) = ax.plot(ts, values, ls=LINE_STYLES[index % 4], lw=1.5, label=name)
        low, high = np.transpose([share.interval() for share in shares])
        ax.fill_between(ts, low, high, color=line.get_color(), alpha=0.25, lw=0)
    ax.plot(*promise, "*", color=INK, ms=11, label="the promise")
    ax.set(xlim=(0, upto), ylim=(0, None))
    ax.legend()
