"""Phase diagrams for lecture 09. A circle is an exponential time, and an arrow is a transition."""

from matplotlib.axes import Axes
from matplotlib.patches import Circle

from variates.plots.style import BLUE, INK, panels, styled

Point = tuple[float, float]
RADIUS = 0.36


def _canvas(width: float, low: float, high: float) -> Axes:
    ax = panels(1, height=0.72 * (high - low))[0]
    ax.set(xlim=(-0.1, width + 0.1), ylim=(low, high), aspect="equal")
    ax.set_axis_off()
    return ax


def _text(ax: Axes, at: Point, latex: str, align: str = "center") -> None:
    ax.text(*at, f"${latex}$", ha=align, va="center", fontsize=13)


def _phase(ax: Axes, at: Point, rate: str) -> None:
    ax.add_patch(Circle(at, RADIUS, facecolor="#DDEFF9", edgecolor=BLUE, lw=2))
    _text(ax, at, rate)


def _arrow(ax: Axes, *path: Point) -> None:
    ax.plot(*zip(*path[:-1], strict=True), color=INK, lw=1.2)
    style = {"arrowstyle": "-|>", "color": INK, "lw": 1.2, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", path[-1], path[-2], arrowprops=style)


def _in_series(rates: list[str], onward: list[str], exits: list[str]) -> None:
    """Draw phases in a row. An empty rate stands for omitted phases, an empty exit for no exit."""
    step = 1.9
    end = step * len(rates) + 0.4
    ax = _canvas(end, -1.25, 0.6)
    for i, (rate, chance, leave) in enumerate(zip(rates, onward, exits, strict=True)):
        x = step * i + 1.1
        _arrow(ax, (max(x - step + RADIUS, 0), 0), (x - RADIUS, 0))
        if rate:
            _phase(ax, (x, 0), rate)
        else:
            _text(ax, (x, 0), r"\cdots")
        if chance:
            _text(ax, (x + step / 2, 0.25), chance)
        if leave:
            _arrow(ax, (x, -RADIUS), (x, -1.1))
            _text(ax, (x + 0.1, -0.7), leave, "left")
    first_exit = step * next(i for i, leave in enumerate(exits) if leave) + 1.1
    ax.plot([x, x, first_exit], [-RADIUS, -1.1, -1.1], color=INK, lw=1.2)
    _arrow(ax, (x, -1.1), (end, -1.1))


@styled
def mixed_erlang_diagram(k: int) -> None:
    """Draw a mixed Erlang: k stages of one rate. The last is skipped with probability p."""
    before = [""] * (k - 2)
    _in_series([r"\mu"] * k, [*before, "1 - p", ""], [*before, "p", ""])


@styled
def coxian_diagram() -> None:
    """Draw a Coxian with k phases. After phase j, the next one follows with probability p_j."""
    _in_series(
        [r"\mu_1", r"\mu_2", "", r"\mu_k"],
        ["p_1", "p_2", "p_{k-1}", ""],
        ["1 - p_1", "1 - p_2", "", ""],
    )


@styled
def hyperexponential_diagram() -> None:
    """Draw a hyperexponential with k phases. Only one is used: phase j, with probability p_j."""
    ax = _canvas(6, -1.6, 1.6)
    for y, j in [(1.15, "1"), (0.3, "2"), (-1.15, "k")]:
        _arrow(ax, (0, 0), (1, 0), (1, y), (3 - RADIUS, y))
        _text(ax, (1.8, y + 0.22), f"p_{j}")
        _phase(ax, (3, y), rf"\mu_{j}")
        _arrow(ax, (3 + RADIUS, y), (5, y), (5, 0), (6, 0))
    _text(ax, (3, -0.45), r"\vdots")
