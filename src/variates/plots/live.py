"""Figures with sliders. Each also has a still picture, which is shown where no kernel runs."""

import base64
import io
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib.pyplot as plt


def explore(draw: Callable[..., object], **sliders: tuple[Sequence[Any], Any]) -> None:
    """Show the figure of `draw(**settings)` with a slider for each `name=(choices, start)`.

    Without ipywidgets only the picture at the starting values is shown.
    """
    from IPython.display import display

    settings = {name: start for name, (_, start) in sliders.items()}
    picture = _picture(draw, settings)
    bundle: dict[str, Any] = {
        "image/png": base64.b64encode(picture).decode(),
        "text/plain": f"<Live figure: {', '.join(sliders)}>",
    }
    try:
        import ipywidgets
    except ImportError:
        display(bundle, raw=True)
        return

    image = ipywidgets.Image(value=picture, format="png", layout={"object_fit": "contain"})
    image.layout.align_self = "flex-start"

    def redraw(change: dict[str, Any]) -> None:
        settings[change["owner"].description] = change["new"]
        image.value = _picture(draw, settings)

    controls = [
        ipywidgets.SelectionSlider(
            options=list(choices), value=start, description=name, continuous_update=False
        )
        for name, (choices, start) in sliders.items()
    ]
    for control in controls:
        control.observe(redraw, names="value")
    widget = ipywidgets.VBox([ipywidgets.HBox(controls), image])
    display({**widget._repr_mimebundle_(), **bundle}, raw=True)


def _picture(draw: Callable[..., object], settings: dict[str, Any]) -> bytes:
    draw(**settings)
    figure = plt.gcf()
    png = io.BytesIO()
    figure.savefig(png, format="png")
    plt.close(figure)
    return png.getvalue()
