"""A notebook's cell as HTML that needs no other file: pictures are embedded."""

import base64
import html
import mimetypes
import re
from collections.abc import Callable, Iterator
from itertools import chain, repeat
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from variates_teach.support.html.markdown import COLOUR_CODE, code_html, markdown_html

HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"]


def cell_html(cell: NotebookNode, folder: Path) -> BeautifulSoup:
    """The cell as HTML. Pictures that it names by path are read from `folder`."""
    if cell.cell_type == "markdown":
        page = markdown_html(cell.source)
        _embed_pictures(page, cell, folder)
        return page
    if cell.cell_type != "code":
        return BeautifulSoup("", "html.parser")
    alt = cell.metadata.get("alt") or "A figure"
    alts = repeat(alt) if isinstance(alt, str) else chain(alt, repeat(alt[-1]))
    code = re.sub(r"\n{3,}", "\n\n", cell.source)
    source = code_html(code, "python") if code.strip() else ""
    outputs = "".join(_output_html(output, alts) for output in cell.outputs)
    return BeautifulSoup(f'<div class="cell">{source}{outputs}</div>', "html.parser")


def title_html(notebook: NotebookNode, default: str) -> str:
    """The notebook's first heading."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and (heading := markdown_html(cell.source).find(HEADINGS)):
            return heading.decode_contents()
    return html.escape(default)


def relink(page: BeautifulSoup, address: Callable[[str], str | None]) -> None:
    """Point each link to a local file at its `address`, or make it plain text if it has none."""
    for link in page.select("a[href]"):
        parts = urlsplit(str(link["href"]))
        if parts.scheme or parts.netloc or not parts.path:
            continue
        target = address(unquote(parts.path))
        if target is None:
            link.unwrap()
        else:
            link["href"] = quote(target) + (f"#{parts.fragment}" if parts.fragment else "")


def _output_html(output: NotebookNode, alts: Iterator[str]) -> str:
    if output.output_type == "stream":
        return _text_html(output.text)
    if output.output_type == "error":
        return _text_html(f"{output.ename}: {output.evalue}")
    data = output.data
    for kind in ("image/png", "image/jpeg", "image/svg+xml"):
        if kind in data:
            alt = html.escape(next(alts))
            return f'<img class="figure" alt="{alt}" src="{_data_address(kind, data[kind])}">'
    if "text/html" in data:
        return f'<div class="output">{data["text/html"]}</div>'
    if text := data.get("text/markdown") or data.get("text/latex"):
        return f'<div class="output">{markdown_html(text)}</div>'
    return _text_html(data.get("text/plain", ""))


def _text_html(text: str) -> str:
    plain = COLOUR_CODE.sub("", text).strip("\n")
    return f'<pre class="output">{html.escape(plain)}</pre>' if plain else ""


def _data_address(kind: str, stored: str) -> str:
    # A notebook stores SVG as text and every other picture in base64.
    encoded = base64.b64encode(stored.encode()).decode() if kind == "image/svg+xml" else stored
    return f"data:{kind};base64,{''.join(encoded.split())}"


def _embed_pictures(page: BeautifulSoup, cell: NotebookNode, folder: Path) -> None:
    for picture in page.select("img[src]"):
        name = unquote(str(picture["src"]))
        attached = cell.get("attachments", {}).get(name.removeprefix("attachment:"))
        kind = mimetypes.guess_type(name)[0] or ""
        if attached:
            picture["src"] = _data_address(*next(iter(attached.items())))
        elif not urlsplit(name).scheme and kind.startswith("image/") and (folder / name).is_file():
            encoded = base64.b64encode((folder / name).read_bytes()).decode()
            picture["src"] = f"data:{kind};base64,{encoded}"
