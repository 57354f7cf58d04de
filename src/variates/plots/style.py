"""The style of every figure: one palette, one size that fits a slide, and labelled axes."""

import functools
from collections.abc import Callable
from typing import Any, ParamSpec

import matplotlib as mpl
import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.axes import Axes

# Okabe and Ito's palette, which stays distinct under the common forms of colour blindness.
BLUE = "#0072B2"
SKY = "#56B4E9"
VERMILION = "#D55E00"
ORANGE = "#E69F00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
GREY = "#6E6E6E"
INK = "#222222"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)

SAMPLE = SKY
EXACT = VERMILION

SIZE = (8.0, 3.2)

STYLE: dict[Any, Any] = {
    "figure.figsize": SIZE,
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 11,
    "text.color": INK,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "lines.linewidth": 2,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.0,
}

P = ParamSpec("P")


def use_style() -> None:
    """Set Matplotlib's colours, fonts and figure size to those of the course.

    The settings apply to all later figures. The functions in `variates.plots` call this
    themselves.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> from variates import plots
    >>> plots.use_style()
    >>> plt.rcParams["figure.figsize"]
    [8.0, 3.2]
    """
    # Starting the notebook backend resets some settings, so it goes first.
    plt.get_backend()
    plt.install_repl_displayhook()
    mpl.rcParams.update(STYLE)


def styled(draw: Callable[P, object]) -> Callable[P, None]:
    """Decorate a drawing function so that it uses the course's style and returns None."""

    @functools.wraps(draw)
    def draw_in_style(*args: P.args, **kwargs: P.kwargs) -> None:
        use_style()
        draw(*args, **kwargs)

    return draw_in_style


def panels(count: int = 2, *, height: float = SIZE[1], **options: Any) -> list[Axes]:
    """Make a new figure with several axes side by side.

    Parameters
    ----------
    count : int, default 2
        The number of axes.
    height : float, default 3.2
        The height of the figure, in inches.
    **options
        More arguments for `matplotlib.pyplot.subplots`, such as `sharey=True`.

    Returns
    -------
    list of Axes
        The axes, from left to right. Pass one to a plot as `ax`.

    Examples
    --------
    >>> from variates import plots
    >>> left, right = plots.panels(2)
    >>> plots.curves({"pdf": lambda x: 2 * x}, (0, 1), ylabel="density", ax=left)
    >>> plots.curves({"cdf": lambda x: x * x}, (0, 1), ylabel="probability", ax=right)
    """
    use_style()
    width = SIZE[0] if count == 1 else 9.5
    _, grid = plt.subplots(1, count, figsize=(width, height), squeeze=False, **options)
    return list(grid[0])


def labelled(ax: Axes | None, xlabel: str, ylabel: str, title: str = "") -> Axes:
    """Set the labels of `ax` and return it. If `ax` is None, make a new figure."""
    ax = ax or panels(1)[0]
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.set_title(title)
    return ax
