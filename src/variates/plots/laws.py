"""Plots of a sample against its exact distribution, and plots of functions."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from variates.plots.style import EXACT, SAMPLE, labelled, styled

Curve = Callable[[Any], Any]
LINE_STYLES = ("-", "--", "-.", ":")


def evaluate(function: Curve, xs: ArrayLike) -> NDArray[np.float64]:
    """Evaluate `function` at each x. It may be written for arrays or for one number."""
    points = np.asarray(xs)
    if hasattr(getattr(function, "__self__", None), "ppf"):  # SciPy's distributions take arrays
        return np.asarray(function(points), dtype=float)
    return np.array([function(x) for x in points.tolist()], dtype=float)


@styled
def histogram(
    draws: ArrayLike,
    density: Curve | None = None,
    *,
    bins: int = 50,
    span: tuple[float, float] | None = None,
    xlabel: str = "$x$",
    title: str = "",
    label: str = "exact density",
    log: bool = False,
    ax: Axes | None = None,
) -> None:
    """Plot a histogram of draws on the density scale, with the exact density over it.

    Parameters
    ----------
    draws : array_like
        The sample.
    density : callable, optional
        The exact density `density(x)`.
    bins : int, default 50
        The number of bars.
    span : tuple of float, optional
        The smallest and the largest x to show. Draws outside it still count in the total. By
        default all draws are shown.
    xlabel, title : str, optional
        The label of the x axis, and the title.
    label : str, optional
        The name of the density in the legend.
    log : bool, default False
        Whether the y axis is logarithmic.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.

    Examples
    --------
    >>> import math
    >>> from variates import exponential, plots, sample
    >>> draws = sample(exponential, 1000, rate=1, rng=1)
    >>> plots.histogram(draws, lambda x: math.exp(-x), span=(0, 5), xlabel="time")
    """
    values = np.asarray(draws, dtype=float)
    ax = labelled(ax, xlabel, "density", title)
    counts, edges = np.histogram(values, bins=bins, range=span)
    heights = counts / (values.size * np.diff(edges))
    ax.stairs(heights, edges, fill=True, color=SAMPLE, label=f"{values.size:,} draws")
    if density is not None:
        xs = np.linspace(edges[0], edges[-1], 801)
        ax.plot(xs, evaluate(density, xs), color=EXACT, label=label)
    if log:
        ax.set_yscale("log")
    else:
        ax.set_ylim(0, 1.22 * ax.get_ylim()[1])  # room for the legend
    ax.legend(loc="upper right", ncols=2)


@styled
def frequencies(
    draws: ArrayLike,
    pmf: Curve | None = None,
    *,
    span: tuple[int, int] | None = None,
    xlabel: str = "value",
    title: str = "",
    label: str = "exact",
    ax: Axes | None = None,
) -> None:
    """Plot the relative frequency of each whole number as a bar, and its probability as a dot.

    Parameters
    ----------
    draws : array_like
        The sample of whole numbers.
    pmf : callable, optional
        The exact probability `pmf(k)`.
    span : tuple of int, optional
        The smallest and the largest value to show. By default all draws are shown.
    xlabel, title : str, optional
        The label of the x axis, and the title.
    label : str, optional
        The name of the probabilities in the legend.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.

    Examples
    --------
    >>> from variates import discrete_uniform, plots, sample
    >>> rolls = sample(discrete_uniform, 600, low=1, high=6, rng=1)
    >>> plots.frequencies(rolls, lambda k: 1 / 6, xlabel="face of the die")
    """
    values = np.asarray(draws)
    low, high = span or (int(values.min()), int(values.max()))
    support = np.arange(low, high + 1)
    counts, _ = np.histogram(values, bins=np.arange(low, high + 2) - 0.5)
    ax = labelled(ax, xlabel, "probability", title)
    ax.bar(support, counts / values.size, color=SAMPLE, label=f"{values.size:,} draws")
    if pmf is not None:
        ax.plot(support, evaluate(pmf, support), "o", color=EXACT, ms=5, label=label, clip_on=False)
    ax.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    ax.set_ylim(0, 1.22 * ax.get_ylim()[1])
    ax.legend(loc="upper right", ncols=2)


@styled
def curves(
    functions: Mapping[str, Curve],
    span: tuple[float, float],
    *,
    xlabel: str = "$x$",
    ylabel: str,
    title: str = "",
    ax: Axes | None = None,
) -> None:
    """Plot several functions, each with its own colour and line style.

    Parameters
    ----------
    functions : dict of str to callable
        Each function `f(x)`, under its name for the legend.
    span : tuple of float
        The smallest and the largest x.
    xlabel, ylabel, title : str
        The labels of the axes, and the title. Only `ylabel` is required.
    ax : Axes, optional
        The axes to draw on. By default a new figure is made.

    Examples
    --------
    >>> from variates import plots
    >>> plots.curves({"pdf": lambda x: 2 * x, "cdf": lambda x: x * x}, (0, 1), ylabel="value")
    """
    ax = labelled(ax, xlabel, ylabel, title)
    xs = np.linspace(*span, 801)
    for index, (name, function) in enumerate(functions.items()):
        ax.plot(xs, evaluate(function, xs), ls=LINE_STYLES[index % 4], label=name)
    if len(functions) > 1:
        ax.legend()
