"""Figures for lecture 09: observations, and the distributions that were fitted to them."""

import math
from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from variates.empirical import mean_and_variance, observations
from variates.fits import Hyperexponential, MixedErlang, fit_continuous
from variates.plots.laws import LINE_STYLES
from variates.plots.style import (
    BLUE,
    EXACT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    SAMPLE,
    labelled,
    panels,
    styled,
)

Laws = Mapping[str, Any]


@styled
def against_steps(
    data: ArrayLike, laws: Laws, *, xlabel: str, title: str = "", ax: Axes | None = None
) -> None:
    """Plot the empirical cdf of `data`, and the cdf of each named distribution."""
    values = observations(data)
    xs = np.linspace(min(values[0], 0), 1.15 * values[-1], 801)
    ax = labelled(ax, xlabel, "cdf", title)
    heights = np.arange(len(values) + 1) / len(values)
    ax.stairs(heights, [xs[0], *values, xs[-1]], baseline=None, color=BLUE, lw=2, label="steps")
    for (name, law), colour, line in zip(laws.items(), cycle([EXACT, GREEN]), cycle(["-", "--"])):
        ax.plot(xs, law.cdf(xs), color=colour, ls=line, lw=1.6, label=name)
    ax.set_ylim(0, 1.04)
    ax.legend(loc="lower right")


@styled
def qq(data: ArrayLike, law: Any, *, unit: str, title: str = "", ax: Axes | None = None) -> None:
    """Draw a Q-Q plot: the i-th smallest of n observations against the quantile at (i - 1/2)/n."""
    values = observations(data)
    fitted = [law.quantile((i + 0.5) / len(values)) for i in range(len(values))]
    ax = labelled(ax, f"fitted quantile, {unit}", f"observed, {unit}", title)
    ax.axline((0, 0), slope=1, color=EXACT, lw=1.5, label="perfect agreement")
    ax.plot(fitted, values, "o", color=BLUE, ms=5)
    ax.legend(loc="upper left")


@styled
def tails(
    laws: Laws, span: tuple[float, float], *, title: str = "", ax: Axes | None = None
) -> None:
    """Plot P(X > x) for each named distribution, on a logarithmic scale."""
    ax = labelled(ax, "$x$", "$P(X > x)$", title)
    xs = np.linspace(*span, 401)
    for (name, law), line in zip(laws.items(), cycle(LINE_STYLES)):
        ax.semilogy(xs, np.maximum(law.sf(xs), 1e-300), ls=line, label=name)
    ax.set_ylim(1e-8, 1.5)
    ax.legend(loc="upper right", ncols=2)


@styled
def two_moment_fit(mean: float, c2: float) -> None:
    """Plot the density and the tail of the fit with this squared cv, and of an exponential."""
    fit = fit_continuous(mean, math.sqrt(c2))
    if isinstance(fit, MixedErlang):
        name = f"mixed Erlang, k = {fit.k}, p = {fit.p:.2f}"
    elif isinstance(fit, Hyperexponential):
        name = f"$H_2$, $p_1$ = {fit.p1:.2f}"
    else:
        raise ValueError(f"c2 must be positive, got {c2!r}")
    laws = {"fit": fit, "exponential": fit_continuous(mean, 1)}
    left, right = panels(2)
    labelled(left, "$x$", "density", f"$c^2$ = {c2:g}: {name}")
    xs = np.linspace(0, 4 * mean, 401)
    left.plot(xs, fit.pdf(xs), label="fit")
    left.plot(xs, np.exp(-xs / mean) / mean, "--", label="exponential")
    left.set_ylim(0, max(2 / mean, left.get_ylim()[1]))
    left.legend()
    tails(laws, (0, 15 * mean), title="The tail", ax=right)


@styled
def observed_counts(
    data: ArrayLike, laws: Laws, *, xlabel: str, title: str = "", ax: Axes | None = None
) -> None:
    """Plot how often each count was observed, and how often each distribution expects it."""
    seen = np.bincount(observations(data))
    counts = np.arange(len(seen))
    ax = labelled(ax, xlabel, "frequency", title)
    ax.bar(counts, seen, color=SAMPLE, label="observed")
    marks = cycle([("o", EXACT), ("x", INK)])
    for (name, law), (mark, colour) in zip(laws.items(), marks, strict=False):
        ax.plot(counts, seen.sum() * law.pmf(counts), mark, color=colour, ms=5, label=name)
    ax.xaxis.set_major_locator(MaxNLocator(7, integer=True))
    ax.set_ylim(0, 1.45 * ax.get_ylim()[1])
    ax.legend(loc="upper right")


@styled
def family_map(data: Mapping[str, ArrayLike]) -> None:
    """Plot which family `fit_discrete` uses for each mean and variance. Data sets are points."""
    ax = labelled(None, "mean $m$", "variance")
    m = np.linspace(0, 7, 701)
    least = (m % 1) * (1 - m % 1)
    borders = [0 * m, least, m, m + m * m, 0 * m + 60]
    for low, high, colour in zip(borders, borders[1:], [INK, SAMPLE, GREEN, ORANGE], strict=False):
        ax.fill_between(m, low, high, color=colour, alpha=0.7 if colour == INK else 0.25, lw=0)
    ax.plot(m, m, color=EXACT)
    ax.plot(m, m + m * m, color=GREY, lw=1)
    ax.text(0.08, 3.6, "geometrics\n$a \\geq 1$")
    ax.text(1.85, 3.6, "negative binomials\n$0 < a < 1$")
    ax.text(2.75, 2.4, "Poisson, $a = 0$", color=EXACT)
    ax.text(4.2, 1.4, "binomials\n$-1 \\leq a < 0$")
    ax.annotate("no law", (6.5, 0.15), (6.2, 0.7), arrowprops={"arrowstyle": "-", "color": INK})
    for name, values in data.items():
        point = mean_and_variance(values)
        ax.plot(*point, "o", color=INK, ms=5)
        offset = (-30, 7) if point[1] > 1.1 * point[0] else (8, -6)  # avoid the diagonal
        ax.annotate(name, point, offset, textcoords="offset points", style="italic", fontsize=10)
    ax.set(xlim=(0, 7), ylim=(0, 4.6))
