"""Figures for lecture 08: pairs of normals in the plane, and the errors of approximations."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from variates.approximation import PiecewiseLinear
from variates.plots.laws import Curve, evaluate
from variates.plots.style import BLUE, EXACT, GREY, ORANGE, SAMPLE, labelled, panels, styled
from variates.sources import ScriptedSource, Source

CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 200))


def _plane(ax: Axes | None, title: str, reach: float) -> Axes:
    ax = labelled(ax, "$Z_1$", "$Z_2$", title)
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    return ax


@styled
def under_envelope(
    density: Curve, envelope: Curve, span: tuple[float, float], labels: tuple[str, str]
) -> None:
    """Plot a density under its envelope, with the accepted and the rejected areas shaded."""
    ax = labelled(None, "$x$", "density")
    xs = np.linspace(*span, 401)
    low, high = evaluate(density, xs), evaluate(envelope, xs)
    ax.plot(xs, high, "--", color=BLUE, label=labels[1])
    ax.plot(xs, low, color=EXACT, label=labels[0])
    ax.fill_between(xs, low, color=SAMPLE, alpha=0.5, lw=0, label="accepted")
    ax.fill_between(xs, low, high, color=GREY, alpha=0.25, lw=0, label="rejected")
    ax.set(xlim=span, ylim=(0, None))
    ax.legend()


@styled
def square_to_plane(transform: Callable[[Source], tuple[float, float]]) -> None:
    """Plot a grid on the unit square, and its image under a sampler of pairs. Shade one cell."""
    left, right = panels(2)
    labelled(left, "$U_1$", "$U_2$", "Two uniforms").set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
    _plane(right, "Two normals", 2.8)

    def both(us: ArrayLike, vs: ArrayLike) -> list[tuple[Axes, ArrayLike]]:
        points = np.column_stack(np.broadcast_arrays(us, vs))
        images = np.array([transform(ScriptedSource(point)) for point in points])
        return [(left, points.T), (right, images.T)]

    whole = np.linspace(1e-4, 1 - 1e-9, 200)
    for level in np.arange(10) / 10:
        for ax, line in both(whole, level):
            ax.plot(*np.asarray(line), color=GREY, lw=0.8)
        for ax, line in both(level, whole) if level > 0 else []:
            ax.plot(*np.asarray(line), color=BLUE, lw=1)
    arc = np.linspace(0.1, 0.2, 20)
    for ax, outline in both(np.repeat([0.1, 0.2], 20), np.concatenate([arc, arc[::-1]])):
        ax.fill(*np.asarray(outline), color=ORANGE, lw=0)


@styled
def pair_cloud(pairs: ArrayLike, *, title: str = "", ax: Axes | None = None) -> None:
    """Plot pairs that should be independent standard normals as points in the plane."""
    points = np.asarray(pairs, dtype=float)
    _plane(ax, title, 4).plot(*points.T, ".", color=BLUE, ms=2.5, mew=0)


@styled
def disc_in_square(points: ArrayLike, *, ax: Axes | None = None) -> None:
    """Plot points of the square (-1, 1)^2, as dots inside the unit circle and crosses outside."""
    v1, v2 = np.asarray(points, dtype=float).T
    inside = v1 * v1 + v2 * v2 < 1
    ax = labelled(ax, "$V_1$", "$V_2$", f"{inside.sum():,} of {len(inside):,} are kept")
    ax.plot(v1[inside], v2[inside], ".", color=BLUE, ms=3, mew=0)
    ax.plot(v1[~inside], v2[~inside], "x", color=GREY, ms=3, mew=0.7)
    ax.plot(CIRCLE.real, CIRCLE.imag, color=EXACT)
    ax.set(xlim=(-1.02, 1.02), ylim=(-1.02, 1.02), aspect="equal")
    ax.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])


@styled
def sum_of_uniforms(k: int) -> None:
    """Compare the density and upper tail of a standardised sum of k uniforms with the normal."""
    from scipy import stats

    law = stats.irwinhall(k, loc=-math.sqrt(3 * k), scale=math.sqrt(12 / k))
    left, right = panels(2)
    labelled(left, "$z$", "density", f"k = {k}: the middle")
    labelled(right, "$z$", "chance of exceeding $z$", "The tail")
    zs = np.linspace(-4, 4, 201)
    left.fill_between(zs, law.pdf(zs), color=SAMPLE, lw=0, label="sum")
    left.plot(zs, stats.norm.pdf(zs), color=EXACT, label="normal")
    left.set_ylim(0, 0.45)
    zs = np.linspace(0, 6, 151)
    right.semilogy(zs, np.maximum(law.sf(zs), 1e-300), "--", color=BLUE, label="sum")
    right.semilogy(zs, stats.norm.sf(zs), color=EXACT, label="normal")
    right.set_ylim(1e-10, 1)
    left.legend()
    right.legend()


@styled
def segments(law: PiecewiseLinear, cdf: Curve, density: Curve) -> None:
    """Plot a piecewise-linear cdf and its density, together with the exact ones."""
    left, right = panels(2)
    xs = np.linspace(law.knots[0], law.knots[-1], 401)
    labelled(left, "$x$", "cdf").plot(xs, evaluate(cdf, xs), color=EXACT, label="exact")
    left.plot(law.knots, law.heights, "o--", color=BLUE, ms=5, lw=1.5, label="segments")
    labelled(right, "$x$", "density").plot(xs, evaluate(density, xs), color=EXACT, label="exact")
    right.stairs(law.slopes, law.knots, color=BLUE, ls="--", lw=1.5, label="slopes")
    left.legend()
    right.legend()


@styled
def error_against_knots(
    knots: Sequence[int], errors: Sequence[float], bounds: Sequence[float], floor: float
) -> None:
    """Plot measured errors against the number of knots, on logarithmic axes.

    Also show the bound on the interpolation error, and the probability of the tail that was cut
    off.
    """
    ax = labelled(None, "number of knots", "largest error in the cdf")
    ax.loglog(knots, bounds, color=EXACT, label="bound for the segments")
    ax.loglog(knots, errors, "o", color=BLUE, label="measured")
    ax.axhline(floor, color=GREY, ls=":", label="the tail that was cut off")
    ax.set_xticks(knots, [str(count) for count in knots])
    ax.set_xticks([], minor=True)
    ax.legend()
