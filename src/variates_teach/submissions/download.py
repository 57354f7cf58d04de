"""Listing and reading the files of a download, which is a zip or a folder.

Nothing is extracted to a path that the zip names, and no link is followed.
"""

import io
import os
import re
import stat
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import IO

from variates_teach.course.folder import Course
from variates_teach.course.settings import as_number, bad_setting, table
from variates_teach.support.errors import CourseError
from variates_teach.support.files import MB
from variates_teach.support.status import Status

CLUTTER = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini", ".ds_store", ".ipynb_checkpoints"}
CLUTTER |= {".git", ".venv", ".virtual_documents"}
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OSError)


@dataclass(frozen=True)
class SizeLimits:
    """The [collect] table. Sizes are those after unpacking."""

    file_mb: float = 50
    student_mb: float = 200
    student_files: float = 1000
    download_mb: float = 5000
    download_files: float = 50_000

    @classmethod
    def of(cls, course: Course) -> "SizeLimits":
        settings = table(course, "collect", [field.name for field in fields(cls)])
        for key, value in settings.items():
            if not as_number(value, f"collect.{key}", "a number above 0"):
                raise bad_setting(f"collect.{key}", value, "a number above 0")
        return cls(**settings)


class Refused(Exception):
    """Why a file or a submission cannot be graded. `cause` follows the file's name."""

    def __init__(self, status: Status, cause: str, file: str = "") -> None:
        super().__init__(cause)
        self.status, self.cause, self.file = status, cause, file


@dataclass(frozen=True)
class Member:
    """A file or folder in a download.

    `parts` is its path, which is untrusted: never write to it. A link has no `opener`. Folders are
    listed so that an empty one is noticed.
    """

    parts: tuple[str, ...]
    size: int
    opener: Callable[[], IO[bytes]] | None
    is_folder: bool = False

    @property
    def path(self) -> str:
        return "/".join(self.parts)

    @property
    def escapes(self) -> bool:
        return ".." in self.parts or not self.parts[0] or self.parts[0][1:] == ":"

    def start(self, size: int) -> bytes:
        """The first bytes, or none when they cannot be read."""
        if self.opener:
            with suppress(Refused, *ZIP_ERRORS), self.opener() as stream:
                return stream.read(size)
        return b""

    def read(self, limits: SizeLimits) -> bytes:
        if self.opener is None:
            raise Refused(Status.LINK, "is a link or a special file, and is not followed")
        if self.size > limits.file_mb * MB:
            raise Refused(Status.TOO_LARGE, over_limit(self.size, limits, "file_mb"))
        try:
            with self.opener() as stream:
                # Read no more than the stated size, in case the zip understates it.
                return stream.read(self.size + 1)
        except ZIP_ERRORS as error:
            cause = error.strerror if isinstance(error, OSError) and error.strerror else error
            raise Refused(Status.DAMAGED, f"cannot be read ({cause})") from None


def over_limit(amount: float, limits: SizeLimits, key: str) -> str:
    limit = f"the limit of {getattr(limits, key):g}"
    where = f"({key} under [collect] in variates.toml)"
    if key.endswith("_mb"):
        return f"is {amount / MB:,.1f} MB unpacked, over {limit} MB {where}"
    return f"has more files than {limit} {where}"


@contextmanager
def open_download(source: Path, limits: SizeLimits) -> Iterator[list[Member]]:
    if source.is_dir():
        yield _within_limits(source, _walk(source), limits)
        return
    if not source.is_file():
        raise CourseError(f"There is no zip or folder {source}.")
    try:
        archive = zipfile.ZipFile(source)
    except ZIP_ERRORS:
        raise CourseError(
            f"{source} is not a folder or a whole zip file. Download it again; or, if it is "
            "one student's notebook, add --student ID."
        ) from None
    with archive:
        yield _within_limits(source, _listed(archive), limits)


def single_file(path: Path) -> Member:
    return Member((path.name,), path.stat().st_size, partial(_open_file, path))


def inner_members(data: bytes, limits: SizeLimits) -> list[Member]:
    """The files in a zip that a student handed in."""
    # Parsing a zip with very many entries is slow, so first count their signatures.
    if data.count(b"PK\x01\x02") > 50 * limits.student_files:
        raise Refused(Status.TOO_LARGE, over_limit(0, limits, "student_files"))
    try:
        return [m for m in _listed(zipfile.ZipFile(io.BytesIO(data))) if not m.is_folder]
    except ZIP_ERRORS:
        raise Refused(Status.DAMAGED, "is a zip that is damaged or cut short") from None


def _within_limits(source: Path, found: Iterator[Member], limits: SizeLimits) -> list[Member]:
    members, total = [], 0
    for member in found:
        members.append(member)
        if len(members) > limits.download_files:
            raise CourseError(f"{source} {over_limit(0, limits, 'download_files')}.")
        # A file over the limit for one file is never read, so it does not count in the total.
        total += member.size if member.size <= limits.file_mb * MB else 0
    if total > limits.download_mb * MB:
        raise CourseError(f"{source} {over_limit(total, limits, 'download_mb')}.")
    return sorted(members, key=lambda member: member.parts)


def _walk(root: Path) -> Iterator[Member]:
    folders = [root]
    while folders:
        folder = folders.pop()
        with os.scandir(folder) as listing:
            entries = [entry for entry in listing if not _is_clutter(entry.name)]
        for entry in entries:
            path = folder / entry.name
            parts = tuple(map(_composed, path.relative_to(root).parts))
            if entry.is_dir(follow_symlinks=False):
                folders.append(path)
                yield Member(parts, 0, None, is_folder=True)
            elif entry.is_file(follow_symlinks=False):
                yield Member(parts, entry.stat().st_size, partial(_open_file, path))
            else:
                yield Member(parts, 0, None)


def _listed(archive: zipfile.ZipFile) -> Iterator[Member]:
    for info in archive.infolist():
        name = info.filename
        if not info.flag_bits & 0x800:
            # macOS and many servers write UTF-8 names without saying so.
            with suppress(UnicodeError):
                name = name.encode("cp437").decode("utf-8")
        parts = tuple(part for part in re.split(r"[/\\]+", _composed(name)) if part != ".")
        if any(map(_is_clutter, parts)):
            parts = (*takewhile(lambda part: not _is_clutter(part), parts), "")
        if not any(parts):
            continue
        if not parts[-1]:
            yield Member(parts[:-1], 0, None, is_folder=True)
        else:
            link = stat.S_ISLNK(info.external_attr >> 16)
            yield Member(
                parts, info.file_size, None if link else partial(_open_member, archive, info)
            )


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def _open_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    if info.flag_bits & 1:
        raise Refused(Status.DAMAGED, "is locked with a password")
    # Python does not limit the memory that other compression methods use.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Refused(Status.DAMAGED, "is compressed in an unusual way; zip it again as usual")
    return archive.open(info)


def _is_clutter(name: str) -> bool:
    return name.casefold() in CLUTTER or name.startswith("._")


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())
