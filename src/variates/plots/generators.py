"""Lecture 02's figures: a generator's cycle, its output over time, and its pairs and triples."""

import math
from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from variates.plots.style import BLUE, GREY, INK, SAMPLE, labelled, panels, styled


@styled
def orbit(states: Sequence[int], *, title: str = "", ax: Axes | None = None) -> None:
    """Plot successive `states`, with arrows that lead into their cycle. A state must repeat."""
    distinct = list(dict.fromkeys(states))
    if len(distinct) == len(states):
        raise ValueError(f"states must go on until one is repeated, got {len(states)} distinct")
    tail = distinct.index(states[len(distinct)])
    period = len(distinct) - tail
    angles = math.pi - 2 * math.pi * np.arange(period) / period
    places = [(-1 - 0.9 * (tail - i), 0.0) for i in range(tail)]
    places += zip(np.cos(angles), np.sin(angles), strict=True)
    ax = ax or panels(1)[0]
    arrow = {"arrowstyle": "-|>", "color": INK, "shrinkA": 16, "shrinkB": 16}
    for i, (state, place) in enumerate(zip(distinct, places, strict=True)):
        ax.plot(*place, "o", ms=28, mec=GREY, mfc=SAMPLE if i >= tail else "white")
        ax.text(*place, str(state), ha="center", va="center")
        ax.annotate("", places[i + 1 if i + 1 < len(places) else tail], place, arrowprops=arrow)
    ax.set(xlim=(places[0][0] - 0.4, 1.4), ylim=(-1.3, 1.3), aspect="equal")
    ax.set_title(title, loc="center")
    ax.set_axis_off()


@styled
def walk(uniforms: ArrayLike, *, title: str = "", ax: Axes | None = None) -> None:
    """Plot the running sum of U - 1/2. A sequence that repeats gives a shape that repeats."""
    ax = labelled(ax, "draws", "running sum of $U - 1/2$", title)
    ax.plot(np.cumsum(np.asarray(uniforms) - 0.5), color=BLUE, lw=0.8)


@styled
def pairs(uniforms: ArrayLike, *, title: str = "", ax: Axes | None = None) -> None:
    """Plot the pairs (U1, U2), (U3, U4), ... as points in the unit square."""
    values = np.asarray(uniforms, dtype=float)
    ax = labelled(ax, "first of the pair", "second of the pair", title)
    ax.plot(values[:-1:2], values[1::2], "o", color=BLUE, ms=3.5, mew=0)
    ax.set(xlim=(0, 1), ylim=(0, 1), aspect="equal", xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
    ax.spines[["top", "right"]].set_visible(True)


@styled
def triples(uniforms: ArrayLike, edge_on_to: tuple[float, float, float]) -> None:
    """Plot triples that do not overlap as points in the unit cube, from two directions.

    `edge_on_to` is the normal vector of a family of planes. The second view looks along those
    planes, so that they appear as lines.
    """
    values = np.asarray(uniforms, dtype=float)
    points = values[: len(values) // 3 * 3].reshape(-1, 3)
    a, b, c = edge_on_to
    elevation = math.radians(15)
    # The line of sight (cos e cos z, cos e sin z, sin e) must be at right angles to the normal.
    azimuth = math.atan2(b, a) + math.acos(-c * math.tan(elevation) / math.hypot(a, b))
    views = {"From one side": azimuth - math.pi / 2, "Turned by 90 degrees": azimuth}
    figure = plt.figure(figsize=(9.5, 4))
    for index, (title, angle) in enumerate(views.items(), 1):
        ax = figure.add_subplot(1, 2, index, projection="3d", proj_type="ortho")
        ax.plot(*points.T, "o", color=BLUE, ms=1.5, mew=0)
        ax.view_init(math.degrees(elevation), math.degrees(angle))
        ax.set(xlim=(0, 1), ylim=(0, 1), zlim=(0, 1), xticks=[0, 1], yticks=[0, 1], zticks=[0, 1])
        ax.set_xlabel("$U_1$", labelpad=-8)
        ax.set_ylabel("$U_2$", labelpad=-8)
        ax.set_zlabel("$U_3$", labelpad=-8)
        ax.set_box_aspect((1, 1, 1))
        ax.set_title(title, loc="center")
        ax.grid(False)
