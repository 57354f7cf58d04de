"""HTML without anything that can run.

Formgrader shows students' text inside the instructor's session, where a script could start kernels.
"""

import base64
import html
import re
import string

import nh3
from pygments.token import STANDARD_TYPES

TAGS = nh3.ALLOWED_TAGS | {"tfoot", "font"}
_ATTRIBUTES = {
    **nh3.ALLOWED_ATTRIBUTES,
    "*": {"align", "class", "id", "style", "title"},
    "a": {"href", "name"},
    "details": {"open"},
    "font": {"color"},
}
# Any other class could make formgrader's scripts take the element for one of their own.
_CLASSES = {
    *STANDARD_TYPES.values(),
    *("source", "tex", "display", "embedded", "not-shown"),
    *("alert", "alert-info", "alert-success", "alert-warning", "alert-danger"),
}
# None of these can load a URL or place one element over another.
_STYLES = {
    *("color", "background-color", "border", "padding", "width", "max-width", "text-align"),
    *("font-size", "font-style", "font-weight", "text-decoration", "vertical-align"),
}
# A single letter is the drive in a Windows path.
_SCHEMES = {"http", "https", "mailto", "data", "attachment", "file", *string.ascii_lowercase}

_PLAYER = re.compile(
    r"""<(?:iframe|embed|object|video|audio|source)\b[^<>]*?\s(?:src|data)\s*=\s*
    (?:"([^"<>]*)"|'([^'<>]*)'|([^\s<>]+))[^<>]*>(?:\s*</(?:iframe|object|video|audio)>)?""",
    re.IGNORECASE | re.VERBOSE,
)
_DRAWING = re.compile(r"<svg\b(?:(?!<svg\b).)*?</svg>", re.IGNORECASE | re.DOTALL)
# In "a<b and c>d" there is no tag, for its supposed attributes have no values.
_NO_TAG = re.compile(
    rf"<(?!!--|/?(?:{'|'.join(sorted(TAGS))}|style)(?:(?: open)?\s*/?>|\s[^<>=]*=))", re.IGNORECASE
)


def safe_html(markup: str, *, keep_as_text: bool = False) -> str:
    """Sanitise HTML.

    An inline SVG becomes an <img>. A frame or media player becomes a link of class "embedded".
    Other forbidden tags are dropped. With `keep_as_text` they are shown as typed, since in prose
    "<n>" is more often a placeholder than a tag.
    """
    markup = _PLAYER.sub(_link, _DRAWING.sub(_picture, markup))
    return nh3.clean(
        _NO_TAG.sub("&lt;", markup) if keep_as_text else markup,
        tags=TAGS,
        attributes=_ATTRIBUTES,
        attribute_filter=_known_classes,
        filter_style_properties=_STYLES,
        url_schemes=_SCHEMES,
    )


def _known_classes(tag: str, attribute: str, value: str) -> str | None:
    if attribute != "class":
        return value
    return " ".join(name for name in value.split() if name in _CLASSES) or None


def _link(player: re.Match[str]) -> str:
    address = html.escape(html.unescape(player[1] or player[2] or player[3] or ""))
    return f'<a class="embedded" href="{address}">{address[:200]}</a>'


def _picture(drawing: re.Match[str]) -> str:
    # In an <img>, a browser runs none of an SVG's scripts and fetches none of its parts.
    encoded = base64.b64encode(drawing[0].encode(errors="replace")).decode()
    return f'<img alt="A drawing" src="data:image/svg+xml;base64,{encoded}">'
