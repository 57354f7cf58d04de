"""The student's other files, under the names by which the notebook can reach them."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import PurePosixPath

from variates_teach.course.timestamps import TIMESTAMP
from variates_teach.submissions.download import Refused
from variates_teach.support.files import is_plain_path
from variates_teach.support.status import Status

# What Canvas adds to the name of a second upload, and a browser to that of a second download.
_COPY_NUMBER = re.compile(r"(-\d+| ?\(\d+\))(?=\.\w+$)")


@dataclass(frozen=True)
class OwnFile:
    """A student's supporting file. `origin` is its submitted name, and `number` is Canvas's."""

    origin: str
    content: bytes
    number: int | None


def beside_notebooks(
    notebooks: Sequence[str], text: str, files: Sequence[OwnFile], zips: Collection[str]
) -> dict[str, OwnFile]:
    """The student's files, keyed by their paths relative to the nearest notebook.

    `notebooks` are the submitted names, and `text` is the text of their cells. A zip's contents go
    in the folder that held the zip. A file outside the notebooks' folders goes beside them.
    Raises `Refused` if two notebooks each have their own version of a file that the code names.
    """
    homes = [_parts(notebook, zips)[:-1] for notebook in notebooks]
    text = "\n".join(
        [text, *(f.content.decode("latin-1") for f in files if f.origin.endswith(".py"))]
    )
    named = []
    local: dict[str, tuple[list[str], OwnFile]] = {}
    for file in files:
        parts = _parts(file.origin, zips)
        common = max(_shared_length(home, parts[:-1]) for home in homes)
        relative = "/".join(parts[common:])
        if parts[:common] in homes and _is_named(relative, text):
            home, other = local.setdefault(relative, (parts[:common], file))
            if home != parts[:common] and other.content != file.content:
                cause = "differ, but all the notebooks of a homework run in one folder"
                raise Refused(Status.AMBIGUOUS, cause, f"{other.origin} and {file.origin}")
        for name in _names(relative, text):
            named.append((-common, -(file.number or 0), file.origin.count("/"), name, file))
    placed: dict[str, OwnFile] = {}
    # nbgrader takes the hand-in time from timestamp.txt, so a student's must never be placed.
    taken, folders = {TIMESTAMP}, set[str]()
    for *_, name, file in sorted(named, key=lambda row: row[:4]):
        path = PurePosixPath(name.casefold())
        above = {parent.as_posix() for parent in path.parents}
        # Names that differ only in letter case are one name on Windows and macOS.
        if is_plain_path(name) and str(path) not in taken | folders and taken.isdisjoint(above):
            placed[name] = file
            taken.add(str(path))
            folders |= above
    return placed


def _shared_length(a: list[str], b: list[str]) -> int:
    return len(list(takewhile(lambda two: two[0] == two[1], zip(a, b, strict=False))))


def _parts(name: str, zips: Collection[str]) -> list[str]:
    parts = name.split("/")
    return [
        part
        for end, part in enumerate(parts, 1)
        if end == len(parts) or "/".join(parts[:end]) not in zips
    ]


def _names(name: str, text: str) -> Iterator[str]:
    """The names to give a file. tools-1.py is also named tools.py, if the code uses that name.

    A notebook gets a name only if the code uses it.
    """
    plain = _COPY_NUMBER.sub("", name)
    if not name.endswith(".ipynb") or _is_named(name, text):
        yield name
    if plain != name and not _is_named(name, text) and _is_named(plain, text):
        yield plain


def _is_named(name: str, text: str) -> bool:
    path = PurePosixPath(name)
    if path.name in text:
        return True
    importing = rf"^\s*(import|from|%run)\b.*\b{re.escape(path.stem)}\b"
    return path.suffix in (".py", ".ipynb") and bool(re.search(importing, text, re.MULTILINE))
