"""Drawing the plot of a failure. The data may come from a student's kernel, so it is validated."""

import io
import warnings
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from variates.check.diagnosis.plot_data import KINDS, LARGEST, MOST_PANELS, MOST_POINTS, MOST_SERIES
from variates.plots.style import BLUE, EXACT, GREEN, GREY, PURPLE, SAMPLE, STYLE

LONGEST_TEXT = 100
COLOURS = {"bars": [SAMPLE, GREY], "line": [EXACT, GREY, GREEN], "points": [BLUE, PURPLE]}


def render_png(plot: Any) -> bytes:
    """The PNG of a failure's `plot`. Raises ValueError if the data is malformed."""
    panels = _items(plot, "panels", MOST_PANELS)
    style: dict[Any, Any] = {**STYLE, "text.parse_math": False, "text.usetex": False}
    with mpl.rc_context(style), warnings.catch_warnings(action="ignore"):
        figure = Figure(figsize=(9.5 if len(panels) > 1 else 6.0, 3.2))
        for ax, panel in zip(
            figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True
        ):
            _draw(ax, panel)
        png = io.BytesIO()
        try:
            figure.savefig(png, format="png", dpi=90, metadata={"Software": None})
        except (ArithmeticError, TypeError, RuntimeError) as error:
            raise ValueError(f"the plot cannot be drawn: {error}") from None
    return png.getvalue()


def _draw(ax: Axes, panel: Any) -> None:
    drawn: list[str] = []
    for series in _items(panel, "series", MOST_SERIES):
        kind, label = _text(series, "kind"), _text(series, "label")
        x, y = _numbers(series, "x"), _numbers(series, "y")
        if kind not in KINDS or len(x) != len(y):
            raise ValueError(f"a series needs as many x as y, and a kind among {KINDS}")
        colour = COLOURS[kind][drawn.count(kind) % len(COLOURS[kind])]
        # Points on bars are the exact values.
        colour = EXACT if kind == "points" and "bars" in drawn else colour
        drawn.append(kind)
        if kind == "line":
            ax.plot(x, y, color=colour, label=label)
        elif kind == "points":
            ax.plot(x, y, "o", color=colour, label=label, markersize=5 if len(x) <= 60 else 2)
        else:
            gaps = np.diff(np.unique(x))
            half = 0.46 * (gaps.min() if len(gaps) else 1.0)
            outline = np.add.outer(x, [-half, -half, half, half]), np.outer(y, [0, 1, 1, 0])
            ax.fill(outline[0].ravel(), outline[1].ravel(), color=colour, label=label, linewidth=0)
    ax.set(xlabel=_text(panel, "xlabel"), ylabel=_text(panel, "ylabel"))
    ax.set_title(_text(panel, "title"))
    if ax.get_legend_handles_labels()[1]:
        # Leave space above the data for the legend.
        bottom, top = ax.get_ylim()
        ax.set_ylim(bottom, top + 0.16 * (top - bottom))
        ax.legend(loc="upper right", ncols=3, borderaxespad=0)


def _field(data: Any, key: str, kind: type) -> Any:
    if not isinstance(data, dict) or not isinstance(data.get(key), kind):
        raise ValueError(f"plot data needs {key!r}, a {kind.__name__}")
    return data[key]


def _items(data: Any, key: str, most: int) -> list[Any]:
    items: list[Any] = _field(data, key, list)
    if not 1 <= len(items) <= most:
        raise ValueError(f"plot data needs 1 to {most} {key}")
    return items


def _text(data: Any, key: str) -> str:
    return "".join(filter(str.isprintable, _field(data, key, str)[:LONGEST_TEXT]))


def _numbers(data: Any, key: str) -> list[float]:
    values = _field(data, key, list)
    sound = all(type(value) in (int, float) and abs(value) <= LARGEST for value in values)
    if not sound or len(values) > MOST_POINTS:
        raise ValueError(f"{key!r} must hold at most {MOST_POINTS} finite numbers")
    return [float(value) for value in values]
