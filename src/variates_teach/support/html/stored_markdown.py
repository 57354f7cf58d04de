"""Making students' Markdown harmless before it is stored in an autograded notebook.

A formgrader started without the course's settings does not filter Markdown. So `disarmed` inserts a
hair space (U+200A) into each tag and each link that could be a script, which makes them plain text.
Our own pages remove the spaces with `as_typed`, and then sanitise.
"""

import re

_SPACE = "\u200a"
_HARMLESS = r"""\s*+(?:https?://|attachment:|data:image/|[\w./%\ -]*+(?:[)"']|$))"""
_ARMED = re.compile(rf"<(?=[A-Za-z/!?])|\](?=[(:](?!{_HARMLESS}))", re.MULTILINE)


def neutralise_markup(markdown: str) -> str:
    return _ARMED.sub(rf"\g<0>{_SPACE}", markdown)


def as_typed(markdown: str) -> str:
    return re.sub(rf"(?<=[<\]]){_SPACE}", "", markdown)
