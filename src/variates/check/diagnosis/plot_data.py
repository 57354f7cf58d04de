"""The plot that goes with a failure, as plain data. `plotting` draws it."""

import numpy as np
from numpy.typing import ArrayLike

from variates.check.aliases import Plot

KINDS = ("bars", "line", "points")
MOST_PANELS = 2
MOST_SERIES = 6
MOST_POINTS = 2000
LARGEST = 1e150


def series(kind: str, label: str, x: ArrayLike, y: ArrayLike) -> Plot:
    """Bars centred on `x`, a line, or points. Values that are too large or NaN are left out."""
    points = np.array([x, y], dtype=float)
    points = points[:, (np.abs(points) < LARGEST).all(axis=0)][:, :MOST_POINTS]
    xs, ys = points.tolist()
    return {
        "kind": kind,
        "label": label,
        "x": [float(f"{value:.10g}") for value in xs],
        "y": [float(f"{value:.6g}") for value in ys],
    }


def panel(title: str, xlabel: str, ylabel: str, *drawn: Plot) -> Plot:
    return {"title": title, "xlabel": xlabel, "ylabel": ylabel, "series": list(drawn)}


def figure(*panels: Plot) -> Plot:
    return {"panels": list(panels)}
