"""The pictures that students paste into Markdown cells."""

import base64
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from variates_teach.grading.repair.draft import SubmittedCell

_BASE64 = re.compile(r"[A-Za-z0-9+/=\s]*")


def well_formed(attachments: Mapping[str, Any]) -> dict[str, dict[str, str]]:
    """The attachments that have a valid name and type, with their data in base64.

    This does not check that the data is a picture.
    """
    kept = {}
    for name, bundle in attachments.items():
        for kind, stored in bundle.items() if isinstance(bundle, dict) else []:
            lines = stored if isinstance(stored, list) else [stored]
            is_text = all(isinstance(line, str) for line in lines)
            if is_text and name.isprintable() and re.fullmatch(r"[a-z]+/[a-z0-9.+-]+", kind):
                text = "".join(lines)
                if not _BASE64.fullmatch(text):
                    text = base64.b64encode(text.encode(errors="replace")).decode()
                kept[name] = {kind: text}
    return kept


def keep_names_apart(pieces: list[SubmittedCell]) -> None:
    """Rename attachments that share a name, before their cells are joined.

    Jupyter calls every pasted picture image.png.
    """
    taken: dict[str, Any] = {}
    for piece in pieces:
        renamed = {}
        for name, bundle in piece.attachments.items():
            if taken.setdefault(name, bundle) != bundle and name.isprintable():
                prefix = f"cell-{piece.number}-"
                spellings = f"{re.escape(name)}|{re.escape(quote(name))}"
                piece.source = re.sub(f"(?<=attachment:)(?={spellings})", prefix, piece.source)
                name = prefix + name
            renamed[name] = bundle
        piece.attachments = renamed
