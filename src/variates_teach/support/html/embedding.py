"""Rendering students' Markdown and HTML with embedded pictures, so a browser fetches nothing."""

import html
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

from bs4 import BeautifulSoup, Tag

from variates_teach.support.files import visible_files
from variates_teach.support.html.file_links import files_meant, is_web_address, is_work_file
from variates_teach.support.html.markdown import markdown_html
from variates_teach.support.html.pictures import (
    NotShown,
    Picture,
    PictureFitter,
    refuse_large_file,
    stored_bytes,
)
from variates_teach.support.html.sanitising import safe_html
from variates_teach.support.html.stored_markdown import as_typed
from variates_teach.support.wording import printable

# In characters, not counting pictures: for one cell or output, and for a notebook.
LONGEST_TEXT = 100_000
MOST_TEXT = 1_000_000
MOST_REFERENCES = 500

_PASTED = re.compile(r"data:[\w/.+-]{0,60};base64,(?:[\w+/=%\n]++(?=[)\"'])|[\w+/=%]++)")
_PASTED_MARK = "data:pasted,"


@dataclass
class Reference:
    """A picture that a text asks for. `cause` says why it is not shown, if it is not.

    `file` is the submitted file that the address was taken to mean.
    """

    address: str
    name: str
    file: str = ""
    cause: str = ""

    def __str__(self) -> str:
        return f"{printable(self.name[:150])} {self.cause}"


def files_in(folder: Path) -> dict[str, Path]:
    paths = [path for path in visible_files(folder) if not path.is_symlink()]
    return {path.relative_to(folder).as_posix(): path for path in paths}


class Embedder:
    """Renders the text of one notebook or page, and embeds its pictures.

    It reads only `files`, whatever address a text gives. `references` records each picture that was
    asked for.
    """

    def __init__(self, files: Mapping[str, Path]) -> None:
        self.references: list[Reference] = []
        self._files, self._fitter = files, PictureFitter()
        self._fitted: dict[str | bytes, Picture] = {}
        self._text_room = MOST_TEXT

    def markdown(self, source: str, attachments: Mapping[str, Any] | None = None) -> BeautifulSoup:
        return self._page(as_typed(source), markdown_html, attachments or {})

    def html(self, markup: str) -> BeautifulSoup:
        return self._page(markup, lambda text: BeautifulSoup(safe_html(text), "html.parser"), {})

    def picture(self, stored: object) -> BeautifulSoup:
        """An <img> element for a picture output, given as a notebook stores it."""
        page = BeautifulSoup('<img src="attachment:plot" alt="A picture">', "html.parser")
        self._embed(page, {"plot": {"image/*": stored}}, {})
        return page

    def _page(
        self, text: str, render: Callable[[str], BeautifulSoup], attachments: Mapping[str, Any]
    ) -> BeautifulSoup:
        pasted: dict[str, str] = {}

        # Colab pastes pictures into the text itself. Take them out, so that parsing is fast.
        def set_aside(match: re.Match[str]) -> str:
            pasted[mark := f"{_PASTED_MARK}{len(pasted)}"] = match[0]
            return mark

        # The pictures inside an inline SVG must stay where they are.
        text = text if "<image" in text and "</svg>" in text else _PASTED.sub(set_aside, text)
        if len(text) > min(LONGEST_TEXT, self._text_room):
            reference = Reference("", "the formatted text", cause="is past the limit on length")
            self.references.append(reference)
            source = f"<pre>{html.escape(text)}</pre>" if render is markdown_html else ""
            page = BeautifulSoup(f"<mark></mark>{source}", "html.parser")
            _make_notice(page.select("mark")[0], reference)
            return page
        self._text_room -= len(text)
        page = render(text)
        for element in page.select("[id], [name]"):
            # In formgrader, a student's id attribute could clash with that of a score box.
            element.attrs = {k: v for k, v in element.attrs.items() if k not in ("id", "name")}
        for link in page.select("a[href]"):
            _settle_link(page, link)
        self._embed(page, attachments, pasted)
        return page

    def _embed(
        self, page: BeautifulSoup, attachments: Mapping[str, Any], pasted: Mapping[str, str]
    ) -> None:
        for element in page.select("img"):
            address = str(element.get("src", "")).strip()
            is_inside = address.lower().startswith("data:") or not address
            reference = Reference(address, "a picture" if is_inside else unquote(address))
            self.references.append(reference)
            try:
                found = self._find(pasted.get(address, address), attachments, reference)
                element["src"] = found.address
                element["alt"] = element.get("alt") or reference.name
            except NotShown as refusal:
                reference.cause = str(refusal)
                _make_notice(element, reference)

    def _find(self, address: str, attachments: Mapping[str, Any], reference: Reference) -> Picture:
        if len(self.references) > MOST_REFERENCES:
            raise NotShown(f"is past the limit of {MOST_REFERENCES} places that show a picture")
        if not address:
            raise NotShown("has no address that can be followed")
        if is_web_address(address):
            raise NotShown("is a web address, which is not fetched")
        if address.lower().startswith("data:"):
            kind, _, content = address.partition(",")
            if kind.lower().endswith(";base64"):
                return self._fit(stored_bytes(unquote(content)))
            return self._fit(unquote_to_bytes(content))
        name = address.removeprefix("attachment:")
        attached, files = files_meant(name, attachments), files_meant(name, self._files)
        if attached and (name != address or not files):
            bundle = attachments[attached[0]]
            kinds = bundle.values() if isinstance(bundle, dict) else []
            return self._fit(stored_bytes(next(iter(kinds), None)))
        if len(files) > 1:
            raise NotShown(f"could be {printable(files[0])} or {printable(files[1])}")
        if not files:
            raise NotShown("was not handed in" if name == address else "is not in the notebook")
        reference.file = files[0]
        return self._fit(files[0])

    def _fit(self, content: bytes | str) -> Picture:
        """Fit a picture for the page, with a cache. `content` is its bytes or its file's name."""
        if content in self._fitted:
            self._fitter.count(self._fitted[content])
        elif isinstance(content, bytes):
            self._fitted[content] = self._fitter.fit(content)
        else:
            refuse_large_file(self._files[content].stat().st_size)
            self._fitted[content] = self._fitter.fit(self._files[content].read_bytes())
        return self._fitted[content]


def _settle_link(page: BeautifulSoup, link: Tag) -> None:
    """Turn a link to a scan into the picture. Keep web and mail links, and make others text."""
    address = str(link["href"])
    is_frame = "embedded" in link.get_attribute_list("class")
    if is_frame:
        link.clear()
    elif re.match(r"https?://|mailto:", address, re.IGNORECASE):
        return
    if is_frame or (is_work_file(address) and not link.find("img", src=address)):
        link.extend([" ", page.new_tag("img", src=address)])
    link.name, link.attrs = "span", {}


def _make_notice(element: Tag, reference: Reference) -> None:
    """Turn `element` into a "Not shown" notice.

    It is changed in place, because replacing many elements takes quadratic time.
    """
    element.name, element.attrs = "mark", {"class": "not-shown"}
    element.string = f"[Not shown: {reference}.]"
