"""Figures of estimates and their errors, for lectures 01, 03 and 11."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from variates.estimates import Estimate
from variates.plots.laws import Curve, evaluate
from variates.plots.style import BLUE, EXACT, GREY, INK, SAMPLE, labelled, styled

MARKERS = "osD^v"


@styled
def heights(f: Curve, xs: ArrayLike, span: tuple[float, float], *, ax: Axes | None = None) -> None:
    """Plot the values of `f` at `xs`, and a rectangle whose height is their mean."""
    ax = labelled(ax, "$x$", "$f(x)$")
    points, grid = np.asarray(xs, dtype=float), np.linspace(*span, 401)
    values = evaluate(f, points)
    mean = float(values.mean())
    ax.fill_between(span, mean, color=SAMPLE, alpha=0.3, lw=0, label=f"mean height {mean:.3f}")
    ax.plot(grid, evaluate(f, grid), color=EXACT, label="$f$")
    ax.vlines(points, 0, values, color=BLUE, lw=1)
    ax.plot(points, values, "o", color=BLUE, ms=4, label=f"{len(points)} random heights")
    ax.set(xlim=span, ylim=(min(0, values.min()), None))
    ax.legend(loc="upper left")


@styled
def running_mean(
    terms: ArrayLike,
    exact: float,
    *,
    span: tuple[float, float] | None = None,
    band: bool = True,
    xlabel: str = "$n$",
    title: str = "",
    ax: Axes | None = None,
) -> None:
    """Plot the mean of the first n terms for n >= 10, with a band of two standard errors."""
    values = np.asarray(terms, dtype=float) - exact  # centring avoids cancellation below
    n = np.unique(np.geomspace(10, len(values), 2000).round().astype(int))
    means = np.cumsum(values)[n - 1] / n
    errors = np.sqrt(np.maximum(np.cumsum(values**2)[n - 1] / n - means**2, 0) / (n - 1))
    ax = labelled(ax, xlabel, "estimate", title)
    ax.plot(n, exact + means, color=BLUE, lw=1.3, label="estimate", zorder=3)
    ax.axhline(exact, color=EXACT, lw=1.5, ls="--", label="exact")
    if band:
        low, high = exact + means - 2 * errors, exact + means + 2 * errors
        ax.fill_between(n, low, high, color=SAMPLE, alpha=0.4, lw=0, label="± 2 standard errors")
    bottom, top = ax.get_ylim()
    ax.set(xscale="log", xlim=(10, len(values)), ylim=span or (bottom, top + 0.15 * (top - bottom)))
    ax.legend(loc="upper right", ncols=3)


@styled
def intervals(
    estimates: Sequence[Estimate],
    exact: float,
    *,
    span: tuple[float, float] | None = None,
    ylabel: str = "95% interval",
    title: str = "",
    ax: Axes | None = None,
) -> None:
    """Plot each estimate's 95% interval. Those that miss `exact` are dark, and have a cross."""
    ax = labelled(ax, "run", ylabel, title)
    for covers, name, colour, marker in [(True, "cover", SAMPLE, "."), (False, "miss", INK, "x")]:
        rows = [
            (run, estimate.value, estimate.half_width())
            for run, estimate in enumerate(estimates, 1)
            if estimate.covers(exact) == covers
        ]
        x, y, half = np.reshape(rows, (-1, 3)).T
        ax.errorbar(x, y, half, fmt=marker, color=colour, lw=1.3, ms=4, label=f"{len(x)} {name}")
    ax.axhline(exact, color=EXACT, lw=1.5, ls="--", label="exact")
    if span:
        ax.set_ylim(span)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)


@styled
def errors(
    xs: Sequence[float],
    series: Mapping[str, ArrayLike],
    *,
    theory: Mapping[str, Curve] | None = None,
    xlabel: str = "$n$",
    ylabel: str = "error",
    log_x: bool = True,
    ax: Axes | None = None,
) -> None:
    """Plot measured errors on a logarithmic axis, with the curves of `theory` as dashed lines."""
    ax = labelled(ax, xlabel, ylabel)
    for name, curve in (theory or {}).items():
        ax.plot(xs, evaluate(curve, xs), "--", color=GREY, lw=1.5, label=name)
    for index, (name, values) in enumerate(series.items()):
        marker = MARKERS[index % len(MARKERS)]
        ax.plot(xs, values, marker=marker, ls="" if theory else "-", label=name)
    ax.set(xscale="log" if log_x else "linear", yscale="log")
    bottom, top = np.log10(ax.get_ylim())
    ax.set_ylim(10 ** np.floor(bottom), 10 ** np.ceil(top))
    if not log_x:
        ax.set_xticks(xs)
    ax.legend()
