"""A notebook as a Sphinx page: its headings as sections, and the rest as finished HTML."""

import html
import re
from collections.abc import Iterable

from bs4 import BeautifulSoup, Tag
from bs4.element import PageElement

from variates_teach.web.cells import HEADINGS

UNDERLINES = "=-~^+*"


def page_source(
    name: str, title: str, parts: Iterable[BeautifulSoup], links: str
) -> dict[str, str]:
    """The source files of the Sphinx page `name`.

    `title` is used if the page has no heading. `links` go under the title.
    """
    sections: list[tuple[Tag | None, list[str]]] = [(None, [])]
    for element in (element for part in parts for element in part.contents):
        if isinstance(element, Tag) and element.name in HEADINGS and element.get_text().strip():
            anchor = html.escape(_jupyter_anchor(element))
            sections[-1][1].append(f'<span id="{anchor}"></span>')
            sections.append((element, []))
        else:
            sections[-1][1].append(_markup(element))
    if len(sections) > 1:
        _, above_title = sections.pop(0)
        sections[0][1][:0] = above_title
    sections[0][1].insert(0, links)

    files, text = {}, [".. role:: tex\n"]
    open_levels: list[str] = []
    for number, (heading, body) in enumerate(sections):
        # The first heading is the page's title. Below it, heading levels must have no gaps.
        level = heading.name if heading is not None and number else ""
        open_levels = [*(above for above in open_levels if above < level), level][: len(UNDERLINES)]
        words = escaped(title) if heading is None else "".join(map(_inline, heading.contents))
        words = " ".join(words.split())
        files[f"{name}.{number}.part"] = "".join(body)
        text.append(f"{words}\n{UNDERLINES[len(open_levels) - 1] * 2 * len(words)}\n")
        text.append(f".. raw:: html\n   :file: {name}.{number}.part\n")
    return {**files, f"{name}.rst": "\n".join(text)}


def escaped(text: str) -> str:
    """`text` as reStructuredText that has no markup."""
    return re.sub(r"([^\w\s]|_)", r"\\\1", text)


def _inline(element: PageElement) -> str:
    text = escaped(element.get_text())
    if isinstance(element, Tag) and text.strip() and _is_formula(element):
        return f"\\ :tex:`{text.strip()}`\\ "
    return text


def _jupyter_anchor(heading: Tag) -> str:
    return "".join(
        f"${part.get_text()}$" if isinstance(part, Tag) and _is_formula(part) else part.get_text()
        for part in heading.contents
    ).replace(" ", "-")


def _is_formula(element: Tag) -> bool:
    return "tex" in element.get_attribute_list("class")


def _markup(element: PageElement) -> str:
    if not isinstance(element, Tag):
        return html.escape(element.get_text())
    # A wide table scrolls by itself, and leaves the page as wide as the screen.
    return f'<div class="output">{element}</div>' if element.name == "table" else str(element)
