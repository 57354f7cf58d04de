"""Figures for lecture 05: the inverse transform method, and arrival times."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from variates.plots.laws import Curve, evaluate
from variates.plots.style import BLUE, EXACT, GREY, INK, SAMPLE, labelled, styled


def _cdf_axes(
    cdf: Curve, span: tuple[float, float], jumps: Sequence[float], title: str, ax: Axes | None
) -> Axes:
    ax = labelled(ax, "$x$", "$u = F(x)$", title)
    ends = [span[0], *jumps, span[1]]
    for start, end in zip(ends, ends[1:], strict=False):
        xs = np.linspace(start, np.nextafter(end, start), 400)
        ax.plot(xs, evaluate(cdf, xs), color=EXACT, zorder=3)
    for x in jumps:
        ax.plot(x, cdf(np.nextafter(x, -np.inf)), "o", color=EXACT, mfc="white", zorder=4)
        ax.plot(x, cdf(x), "o", color=EXACT, zorder=4)
    ax.set(xlim=span, ylim=(0, 1.04))
    return ax


@styled
def through_cdf(
    cdf: Curve,
    quantile: Curve,
    uniforms: Sequence[float],
    span: tuple[float, float],
    *,
    jumps: Sequence[float] = (),
    title: str = "",
    ax: Axes | None = None,
) -> None:
    """Plot a path from each u across to the cdf and down to its x. Label them if they are few."""
    ax = _cdf_axes(cdf, span, jumps, title, ax)
    for u in uniforms:
        x = quantile(u)
        ax.plot([span[0], x, x], [u, u, 0], color=BLUE, lw=1)
        ax.plot(span[0], u, ">", color=BLUE, ms=5, clip_on=False, zorder=5)
        ax.plot(x, 0, "o", color=BLUE, ms=5, clip_on=False, zorder=5)
        if len(uniforms) <= 4:
            text = rf"${u:g} \mapsto {x:.3g}$"
            ax.annotate(text, (x, u), (9, -13), textcoords="offset points", color=INK)


@styled
def interval_through_cdf(
    cdf: Curve, a: float, b: float, span: tuple[float, float], *, ax: Axes | None = None
) -> None:
    """Plot the cdf, and the range of uniforms that give a draw between `a` and `b`."""
    ax = _cdf_axes(cdf, span, (), "", ax)
    xs = np.linspace(a, b, 100)
    outline_x = [span[0], a, a, b, b, span[0]]
    outline_u = [cdf(a), cdf(a), 0, 0, cdf(b), cdf(b)]
    ax.fill(outline_x, outline_u, color=SAMPLE, alpha=0.45, lw=0)
    ax.plot(xs, np.zeros_like(xs), color=BLUE, lw=5, clip_on=False, solid_capstyle="butt")
    ax.plot([span[0]] * 2, [cdf(a), cdf(b)], color=BLUE, lw=5, clip_on=False, solid_capstyle="butt")
    ax.set_xticks([a, b], [f"$a = {a:g}$", f"$b = {b:g}$"])
    ax.set_yticks([0, cdf(a), cdf(b), 1], ["0", "$F(a)$", "$F(b)$", "1"])


@styled
def timelines(
    runs: Sequence[Sequence[float]], horizon: float, *, xlabel: str, ylabel: str = "run"
) -> None:
    """Plot a row of marks for each list of arrival times, with their number at the right."""
    ax = labelled(None, xlabel, ylabel)
    rows = range(1, len(runs) + 1)
    ax.hlines(rows, 0, horizon, color=GREY, lw=0.8)
    ax.eventplot(runs, lineoffsets=list(rows), linelengths=0.5, linewidths=1.5, colors=BLUE)
    for row, times in zip(rows, runs, strict=True):
        ax.text(1.01 * horizon, row, f"{len(times)} arrivals", va="center")
    ax.set(xlim=(0, horizon), ylim=(len(runs) + 0.6, 0.4), yticks=list(rows))
