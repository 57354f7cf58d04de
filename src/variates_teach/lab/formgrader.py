"""nbconvert filters that let formgrader show students' text and pictures safely."""

from pathlib import Path

from jinja2 import pass_context
from jinja2.runtime import Context

from variates_teach.support.html.embedding import Embedder, files_in


@pass_context
def markdown_filter(context: Context, source: str) -> str:
    page = _embedder(context).markdown(source, context.get("cell", {}).get("attachments"))
    # Put the dollar signs back, so that both KaTeX and nbgrader's MathJax find the formula.
    for formula in page.select(".tex"):
        dollars = "$$" if "display" in formula.get_attribute_list("class") else "$"
        formula.string = f"{dollars}{formula.get_text()}{dollars}"
    return str(page)


@pass_context
def html_filter(context: Context, markup: str) -> str:
    return str(_embedder(context).html(str(markup)))


def _embedder(context: Context) -> Embedder:
    """The page's embedder, made on first use. It reads files beside the autograded notebook."""
    resources = context["resources"]
    if "embedder" not in resources:
        folder = resources.get("metadata", {}).get("path")
        resources["embedder"] = Embedder(files_in(Path(folder)) if folder else {})
    embedder: Embedder = resources["embedder"]
    return embedder
