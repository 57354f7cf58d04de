"""Students' Markdown as it is stored in an autograded notebook: with nothing that can run.

A formgrader that was started without the course's settings shows Markdown unfiltered. For it, a
hair space makes plain text of a tag, and of a link that could be a script. Our own pages take the
space out, and then sanitise.
"""

import re

_SPACE = "\u200a"
_HARMLESS = r"""\s*+(?:https?://|attachment:|data:image/|[\w./%\ -]*+(?:[)"']|$))"""
_ARMED = re.compile(rf"<(?=[A-Za-z/!?])|\](?=[(:](?!{_HARMLESS}))", re.MULTILINE)


def disarmed(markdown: str) -> str:
    return _ARMED.sub(rf"\g<0>{_SPACE}", markdown)


def as_typed(markdown: str) -> str:
    return re.sub(rf"(?<=[<\]]){_SPACE}", "", markdown)
