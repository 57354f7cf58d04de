"""Storing a cell's outputs: a limited amount, and only kinds that need no scripts.

HTML is stored unchanged. `grading.verdicts.unseen_pictures` sanitises it before the notebook is
written.
"""

import json
import re
from typing import Any

from nbformat import NotebookNode

from variates_teach.support.files import MB
from variates_teach.support.html.pictures import SVG, NotShown, PictureFitter, stored_bytes
from variates_teach.support.html.stored_markdown import neutralise_markup
from variates_teach.support.wording import printable

FAILURE_TYPE = "application/vnd.variates.failure+json"
PICTURE_TYPES = ("image/png", "image/jpeg", SVG, "image/gif", "image/webp", "image/bmp")
MARKUP_TYPES = ("text/html", "text/markdown", "text/latex")
KEPT_TEXT = 60_000
KEPT_RICH_MB = 6
KEPT_OUTPUTS = 100
LARGEST_PLOT = MB

_NEEDS_SCRIPTS = re.compile(r"<(script|canvas)\b|\ssrcdoc=", re.IGNORECASE)
# Placeholder texts that the kernel sends instead of an output, and what each means.
_STANDS_FOR = {
    "<IPython.core.display.Image object>": "is a picture whose file was not found",
    "[An output too large to keep.]": "is too large to keep",
}
_UNWRITABLE = re.compile("[\x00\ud800-\udfff]")


def as_text(value: object, longest: int) -> str:
    """A value from a kernel as text of at most `longest` characters, valid in UTF-8.

    A value that is not a string gives "".
    """
    return _UNWRITABLE.sub("\ufffd", value[:longest]) if isinstance(value, str) else ""


def error_output(name: str, text: str, frames: list[str] | None = None) -> NotebookNode:
    lines = [*(frames or []), f"{name}: {text}"]
    return NotebookNode(output_type="error", ename=name, evalue=text, traceback=lines)


class Outputs:
    """The outputs of one cell.

    `failure` is the last diagnosis that a check displayed. `lost` describes the outputs that cannot
    be shown.
    """

    def __init__(self) -> None:
        self.kept: list[NotebookNode] = []
        self.failure: dict[str, Any] = {}
        self.lost: list[str] = []
        self._text_room, self._rich_room = KEPT_TEXT, KEPT_RICH_MB * MB
        self._fitter = PictureFitter()

    def add(self, kind: str, content: dict[str, Any]) -> None:
        data = content.get("data")
        if kind == "stream":
            self._add_stream(content)
        elif kind in ("display_data", "execute_result") and isinstance(data, dict):
            if isinstance(data.get(FAILURE_TYPE), dict):
                self._set_failure(data[FAILURE_TYPE])
            elif len(self.kept) < KEPT_OUTPUTS:
                self._add_display(data)
            elif data.keys() - {"text/plain"}:
                self._lose(f"an output is past the limit of {KEPT_OUTPUTS} for a cell")

    def _add_stream(self, content: dict[str, Any]) -> None:
        text = self._fit(content.get("text"))
        # Store everything as stdout, since nbgrader fails a test that writes to stderr.
        if self.kept and self.kept[-1].output_type == "stream":
            self.kept[-1].text += text
        elif text:
            self.kept.append(NotebookNode(output_type="stream", name="stdout", text=text))

    def _add_display(self, data: dict[str, Any]) -> None:
        try:
            bundle = self._rich_form(data)
        except NotShown as refusal:
            bundle, what = {}, f"an output {refusal}"
            self._lose(what)
            data = {"text/plain": f"[Not shown: {what}.]"}
        if text := self._fit(data.get("text/plain")):
            bundle["text/plain"] = text
        if bundle:
            output = NotebookNode(output_type="display_data", metadata=NotebookNode())
            output.data = bundle
            self.kept.append(output)

    def _rich_form(self, data: dict[str, Any]) -> dict[str, str]:
        """The best form of an output other than plain text, if it has one."""
        for kind in PICTURE_TYPES:
            if kind in data:
                picture = self._fitter.fit(stored_bytes(data[kind]))
                self._take_room(len(picture.data))
                if picture.kind in PICTURE_TYPES[:3]:
                    return {picture.kind: picture.stored}
                # nbconvert knows no other kinds of picture.
                return {"text/html": f'<img alt="A picture" src="{picture.address}">'}
        for kind in MARKUP_TYPES:
            if text := as_text(data.get(kind), KEPT_RICH_MB * MB + 1):
                if kind == "text/html" and _NEEDS_SCRIPTS.search(text) and "<table" not in text:
                    raise NotShown("is interactive")
                self._take_room(len(text))
                return {kind: neutralise_markup(text) if kind == "text/markdown" else text}
        if cause := _STANDS_FOR.get(as_text(data.get("text/plain"), 100)):
            raise NotShown(cause)
        for kind in data.keys() - {"text/plain", *MARKUP_TYPES}:
            is_interactive = "vnd." in kind or "javascript" in kind
            raise NotShown(
                "is interactive" if is_interactive else f"is of the type {printable(kind[:50])}"
            )
        return {}

    def _take_room(self, size: int) -> None:
        if size > self._rich_room:
            raise NotShown(f"is past the limit of {KEPT_RICH_MB} MB for a cell")
        self._rich_room -= size

    def _lose(self, what: str) -> None:
        if what not in self.lost:
            self.lost.append(what)

    def _set_failure(self, failure: dict[str, Any]) -> None:
        plot = failure.get("plot")
        self.failure = {
            "diagnosis": as_text(failure.get("diagnosis"), 100),
            "title": as_text(failure.get("title"), 300),
            "message": as_text(failure.get("message"), 4000),
            "plot": plot if isinstance(plot, dict) and _is_within_limits(plot) else None,
        }

    def _fit(self, value: object) -> str:
        text = as_text(value, self._text_room)
        self._text_room -= len(text)
        return text


def _is_within_limits(plot: dict[str, Any]) -> bool:
    level: list[Any] = [plot]
    for _ in range(10):
        nested = [each for each in level if isinstance(each, dict | list)]
        level = [x for each in nested for x in (each.values() if isinstance(each, dict) else each)]
    return not level and len(json.dumps(plot)) <= LARGEST_PLOT
