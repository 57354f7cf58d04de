"""A reveal.js deck for each lecture, from its cells' slide types and saved outputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from variates_teach.course.notebooks import START_PAGE
from variates_teach.support.errors import CourseError
from variates_teach.web.assets import assets, templates
from variates_teach.web.cells import HEADINGS, cell_html, relink, title_html

# A code cell with this tag shows only its output on a slide.
OUTPUT_ONLY = "output-only"


@dataclass
class Slide:
    """One slide. `steps` and `notes` are HTML. The first step shows at once, the rest in turn."""

    first_cell: int
    opens_lecture: bool
    running_head: str
    steps: list[str] = field(default_factory=lambda: [""])
    notes: str = ""


def page_name(notebook_name: str) -> str:
    return f"{Path(notebook_name).stem}.html"


def deck_files(lectures: Mapping[str, NotebookNode], folder: Path, title: str) -> dict[str, bytes]:
    """The decks of `lectures`, which are in `folder`, with a list of them and their assets."""
    decks = {name: notebook for name, notebook in lectures.items() if name != START_PAGE}
    if not decks:
        raise CourseError(f"There is no lecture in {folder}.")
    addresses = {name: page_name(name) for name in decks}
    titles = {page_name(name): title_html(decks[name], Path(name).stem) for name in decks}
    pages = {"index.html": templates.get_template("decks.html").render(title=title, decks=titles)}
    for name, notebook in decks.items():
        pages[page_name(name)] = templates.get_template("deck.html").render(
            title=titles[page_name(name)],
            course=title,
            slides=split_into_slides(notebook, folder, addresses),
        )
    needed = assets("vendor/reveal/", "static/deck.")
    return {
        **{name: page.encode() for name, page in pages.items()},
        **{f"assets/{name}": content for name, content in needed.items()},
    }


def split_into_slides(
    notebook: NotebookNode, folder: Path, addresses: Mapping[str, str]
) -> list[Slide]:
    """The notebook's slides. Subslides become ordinary slides, so the right arrow skips none."""
    typed = any(_slide_type(cell) in ("slide", "subslide") for cell in notebook.cells)
    slides: list[Slide] = []
    section = early_notes = ""
    for number, cell in enumerate(notebook.cells):
        kind = _slide_type(cell)
        if kind == "skip":
            continue
        page = cell_html(cell, folder)
        relink(page, addresses.get)
        if kind == "notes":
            _unfold(page, as_step=False)
            if slides:
                slides[-1].notes += str(page)
            else:
                early_notes += str(page)
            continue
        if OUTPUT_ONLY in cell.metadata.get("tags", []):
            for source in page.select(".cell > .source"):
                source.decompose()
        top = page.find(True)
        heading = top if top is not None and top.name in HEADINGS else None
        if kind in ("slide", "subslide") or not slides or not typed:
            level = heading.name if heading else ""
            starts_section = level in ("h1", "h2")
            slides.append(Slide(number, level == "h1", "" if starts_section else section))
            if heading and starts_section:
                section = heading.decode_contents()
        elif kind == "fragment":
            slides[-1].steps.append("")
        # If a folded answer starts a step, show it with that step and not on a second key press.
        opens_step = len(slides[-1].steps) > 1 and not slides[-1].steps[-1]
        _unfold(page, as_step=not (opens_step and top is not None and top.name == "details"))
        slides[-1].steps[-1] += str(page)
    if slides:
        slides[0].notes = early_notes + slides[0].notes
    return slides


def _slide_type(cell: NotebookNode) -> str:
    return str(cell.metadata.get("slideshow", {}).get("slide_type", "-"))


def _unfold(page: BeautifulSoup, *, as_step: bool) -> None:
    for folded in page.select("details"):
        folded.name = "div"
        folded.attrs = {"class": "answer fragment" if as_step else "answer"}
    for label in page.select("summary"):
        label.name = "div"
        label.attrs = {"class": "label"}
