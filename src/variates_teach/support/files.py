"""Listing files, checking their names, and writing them atomically."""

import os
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from fnmatch import fnmatch
from pathlib import Path, PurePosixPath

MB = 2**20
# What Windows forbids too, so that a class folder can be moved to any system.
_FORBIDDEN = re.compile(r'[\x00-\x1f\x7f\\:*?"<>|\ud800-\udfff]')


def is_plain_path(name: str) -> bool:
    """Whether `name` is a safe relative path: not hidden, not too long, and inside its folder."""
    if _FORBIDDEN.search(name) or len(name.encode()) > 800:
        return False
    return all(0 < len(part.encode()) <= 200 and part[0] != "." for part in name.split("/"))


def is_ignored(name: str | Path, patterns: Collection[str]) -> bool:
    """Whether a file, or a folder above it, fits one of nbgrader's `ignore` patterns."""
    return any(fnmatch(part, pattern) for part in Path(name).parts for pattern in patterns)


def merge_files(lower: Mapping[str, Path], upper: Mapping[str, Path]) -> dict[str, Path]:
    """Merge two sets of files. Where their paths conflict, the `upper` file is kept."""
    folders = {parent for name in upper for parent in _parents(name)}
    kept = {
        name: path
        for name, path in lower.items()
        if name not in folders and upper.keys().isdisjoint(_parents(name))
    }
    return {**kept, **upper}


def _parents(name: str) -> list[str]:
    return [parent.as_posix() for parent in PurePosixPath(name).parents][:-1]


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path. It replaces `path` if the block ends without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def visible_files(folder: Path) -> list[Path]:
    """Every file under `folder` but hidden ones, checkpoints and bytecode, in a fixed order."""
    return sorted(
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not any(
            part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts
        )
    )


def read_folder(folder: Path) -> dict[str, bytes]:
    """The content of each visible file, by its relative name with forward slashes."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in visible_files(folder)
    }
