"""A student's cell as HTML for the feedback page. A traceback is never shown."""

from dataclasses import dataclass

from bs4 import BeautifulSoup
from markupsafe import Markup

from variates_teach.execution.outputs import PICTURE_TYPES
from variates_teach.feedback.rendering import clipped, python_html, typeset_html
from variates_teach.feedback.work import Cell
from variates_teach.support.html.embedding import Embedder
from variates_teach.support.html.markdown import COLOUR_CODE, text_html

LONGEST_PRINTED = 3000


@dataclass(frozen=True)
class ShownCell:
    """A cell rendered as HTML.

    `has_figure` is true if there is a picture, or an output other than plain text.
    """

    source: Markup
    outputs: list[Markup]
    error: str
    has_figure: bool


def shown_cell(cell: Cell, embedder: Embedder) -> ShownCell:
    if cell["cell_type"] != "code":
        before = len(embedder.references)
        page = typeset_html(embedder.markdown(cell["source"], cell.get("attachments")))
        source = Markup('<div class="answer prose">{}</div>').format(page)
        return ShownCell(source, [], "", len(embedder.references) > before)
    source = Markup('<pre class="answer">{}</pre>').format(python_html(cell["source"]))
    outputs, has_figure = [], False
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if (figure := _figure(data, embedder)) is not None:
            outputs.append(Markup('<div class="prose">{}</div>').format(typeset_html(figure)))
            has_figure = True
        elif text := "".join(output.get("text") or data.get("text/plain", "")).strip("\n"):
            printed = clipped(COLOUR_CODE.sub("", text), LONGEST_PRINTED)
            outputs.append(Markup("<pre>{}</pre>").format(printed))
    error = first_error(cell)
    said = described(error) if error and error["ename"] != "NotImplementedError" else ""
    return ShownCell(source, outputs, said, has_figure)


def first_error(cell: Cell) -> Cell | None:
    return next((out for out in cell.get("outputs", []) if out["output_type"] == "error"), None)


def described(error: Cell) -> str:
    return COLOUR_CODE.sub("", f"{error['ename']}: {error['evalue']}".removesuffix(": "))


def _figure(data: Cell, embedder: Embedder) -> BeautifulSoup | None:
    for kind in PICTURE_TYPES:
        if kind in data:
            return embedder.picture(data[kind])
    if "text/html" in data:
        return embedder.html("".join(data["text/html"]))
    if "text/markdown" in data:
        return embedder.markdown("".join(data["text/markdown"]))
    if "text/latex" in data:
        return text_html(clipped("".join(data["text/latex"])))
    return None
