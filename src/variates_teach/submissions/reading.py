"""Reading a submitted notebook, however it was saved."""

import codecs
import json
import re
from typing import Any

from nbformat import NotebookNode, from_dict

from variates_teach.support.status import Status

MAX_NOTEBOOK_MB = 50
MAX_CELLS = 2000

_MARKED_ENCODINGS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_UNWRITABLE = re.compile("[\x00\ud800-\udfff]")


class Unreadable(Exception):
    """A file that cannot be graded. `message` completes a sentence that begins with its name."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(status, message)
        self.status = status
        self.message = message

    def __str__(self) -> str:
        return self.message


def read_notebook(data: bytes) -> NotebookNode:
    """The cells of a notebook, in version 4 form, without their saved outputs.

    Every cell has a `cell_type`, a `source` with plain newlines and a `metadata` mapping, and
    keeps its `id` and `attachments` if it had any. The result is not checked against the schema.
    """
    if len(data) > MAX_NOTEBOOK_MB * 2**20:
        raise Unreadable(
            Status.TOO_LARGE, f"is over the limit of {MAX_NOTEBOOK_MB} MB for a notebook"
        )
    content = _parse(data)
    cells = _raw_cells(content)
    if not cells:
        raise Unreadable(Status.EMPTY, "is a notebook with no cells")
    if len(cells) > MAX_CELLS:
        raise Unreadable(Status.TOO_LARGE, f"has {len(cells)} cells, over the limit of {MAX_CELLS}")
    notebook: NotebookNode = from_dict(
        {
            "nbformat": 4,
            "nbformat_minor": 5,
            "metadata": _shallow(content.get("metadata")),
            "cells": [_cell(raw) for raw in cells],
        }
    )
    return notebook


def _parse(data: bytes) -> Any:
    if b"%PDF-" in data[:16]:
        raise Unreadable(Status.PDF, "is a PDF, not a notebook")
    if data.startswith(b"PK\x03\x04"):
        raise Unreadable(
            Status.NOT_A_NOTEBOOK, "is a zip archive or an Office file, not a notebook"
        )
    text = _decode(data).strip("\ufeff\x00\x1a \t\r\n")
    if not text:
        raise Unreadable(Status.EMPTY, "is empty")
    if re.match(r"<(!doctype|html|head|body|meta|div|!--|\?xml)", text, re.IGNORECASE):
        raise Unreadable(Status.HTML, "is an HTML page, not a notebook")
    if not text.startswith("{") or text.startswith("{\\rtf"):
        raise Unreadable(
            Status.NOT_A_NOTEBOOK, "is not a notebook: it does not hold a notebook's JSON"
        )
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        if error.msg.startswith("Unterminated") or not re.search(r"[]}\n]", text[error.pos :]):
            raise Unreadable(Status.TRUNCATED, "is truncated: it ends part way through") from None
        raise Unreadable(
            Status.DAMAGED, f"is damaged at line {error.lineno}: {error.msg}"
        ) from None
    except (RecursionError, ValueError):
        raise Unreadable(Status.DAMAGED, "is damaged: its JSON cannot be read") from None


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if data[:2].count(0) == 1:
        return data.decode(json.detect_encoding(data), errors="replace")
    # Decode incrementally, so that a file cut inside a character is reported as truncated.
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(data)
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    # If most non-ASCII characters are invalid UTF-8, the file is in a code page.
    return data.decode("cp1252", errors="replace") if 2 * faults > beyond_ascii else text


def _raw_cells(content: dict[str, Any]) -> list[dict[str, Any]]:
    cells = content.get("cells")
    sheets = content.get("worksheets")
    if cells is None and isinstance(sheets, list) and sheets and isinstance(sheets[0], dict):
        cells = sheets[0].get("cells")
    if not isinstance(cells, list):
        raise Unreadable(
            Status.NOT_A_NOTEBOOK, "is JSON, but not a notebook: it has no list of cells"
        )
    if not all(isinstance(cell, dict) for cell in cells):
        raise Unreadable(Status.DAMAGED, "is damaged: its list of cells holds something else")
    return cells


def _cell(raw: dict[str, Any]) -> dict[str, Any]:
    kind = raw.get("cell_type")
    if kind not in ("code", "markdown", "raw"):
        kind = "code" if "outputs" in raw else "markdown"
    cell: dict[str, Any] = {
        "cell_type": kind,
        "source": _text(raw.get("source", raw.get("input"))),
        "metadata": _shallow(raw.get("metadata")),
    }
    if not isinstance(cell["metadata"].get("nbgrader", {}), dict):
        del cell["metadata"]["nbgrader"]
    if not isinstance(cell["metadata"].get("nbgrader", {}).get("grade_id", ""), str):
        del cell["metadata"]["nbgrader"]["grade_id"]
    if isinstance(raw.get("id"), str):
        cell["id"] = raw["id"]
    if kind == "code":
        cell.update(outputs=[], execution_count=None)
    elif isinstance(raw.get("attachments"), dict):
        cell["attachments"] = _shallow(raw["attachments"])
    return cell


def _text(source: Any) -> str:
    if isinstance(source, list) and all(isinstance(line, str) for line in source):
        source = "".join(source)
    if not isinstance(source, str | None):
        raise Unreadable(Status.DAMAGED, "is damaged: a cell's source is not text")
    return _UNWRITABLE.sub("\ufffd", re.sub(r"\r+\n?", _newlines, source or "")).lstrip("\ufeff")


def _newlines(match: re.Match[str]) -> str:
    return "\n" if match[0].endswith("\n") else "\n" * len(match[0])


def _shallow(mapping: Any) -> dict[str, Any]:
    """A copy of `mapping` cut off at 8 levels, so that deep nesting cannot overflow the stack."""

    def pruned(value: Any, depth: int) -> Any:
        if isinstance(value, dict):
            return {key: pruned(item, depth - 1) for key, item in value.items() if depth}
        if isinstance(value, list):
            return [pruned(item, depth - 1) for item in value if depth]
        return value

    return dict(pruned(mapping, 8)) if isinstance(mapping, dict) else {}
