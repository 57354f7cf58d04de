"""Comparing people's names, as rosters and downloads spell them."""

import re
import unicodedata
from collections.abc import Sequence
from os.path import commonprefix
from typing import Protocol


class Named(Protocol):
    """Anything with a name. Canvas gives only `squashed`: lower case, with no spaces."""

    name: str
    squashed: str


def same_name(a: Named, b: Named) -> bool:
    """Whether two names match. Word order and a missing middle name do not matter."""
    ours, theirs = words(a.name), words(b.name)
    if ours and theirs:
        return _within(ours, theirs) or _within(theirs, ours) or _joined(ours, theirs)
    if not ours and not theirs:
        return words(a.squashed) == words(b.squashed) != []
    name, squashed = (a.name, b.squashed) if ours else (b.name, a.squashed)
    letters = "".join(words(squashed))
    # In a quiz's download Canvas drops every letter that is not in ASCII.
    for parts in (words(name), words(name.encode("ascii", "ignore").decode())):
        held = [part for part in parts if part in letters]
        if held and (len(held) == len(parts) or (held[1:] and len("".join(held)) >= len(letters))):
            return True
    return False


def words(name: str) -> list[str]:
    """The words of a name, without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    plain = "".join(c for c in letters if not unicodedata.combining(c) and c not in "'’")
    return re.findall(r"[^\W_]+", plain)


def contradict(a: Named, b: Named, strictly: bool) -> bool:
    """Whether the names must belong to different people.

    If `strictly`, any two names that do not match do. Otherwise one shared part is enough to agree,
    since a surname may have changed.
    """
    ours, theirs = (words(person.name or person.squashed) for person in (a, b))
    if not ours or not theirs or same_name(a, b):
        return False
    if strictly:
        return True
    if _script(ours) != _script(theirs):
        return False
    if a.name and b.name:
        return not {*ours} & {*theirs}
    one, other = "".join(ours), "".join(theirs)
    if not a.name and not b.name:
        return all(len(commonprefix([one[::way], other[::way]])) < 3 for way in (1, -1))
    parts, letters = (ours, other) if a.name else (theirs, one)
    return not any(
        letters.startswith(part) or letters.endswith(part) or (part[3:] and part in letters)
        for part in parts
        if part[1:]
    )


def _within(few: Sequence[str], many: Sequence[str]) -> bool:
    """Whether every word of `few`, except initials, is in `many`, and they share a word."""
    return {word for word in few if word[1:] or not word.isascii()} <= {*many} and bool(
        {*few} & {*many}
    )


def _script(name: Sequence[str]) -> str:
    """The name's writing system, such as LATIN, CYRILLIC or CJK."""
    letters = (c for c in "".join(name) if c.isalpha())
    return unicodedata.name(next(letters, "a"), "").partition(" ")[0]


def _joined(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """Whether the names have the same letters, up to rotation: Li Maryann is Mary Ann Li."""
    one, other = "".join(ours), "".join(theirs)
    return len(one) == len(other) and one in other * 2
