"""Short digests that change when their inputs do."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path


def digest(items: Iterable[str | bytes]) -> str:
    total = hashlib.sha256()
    for item in items:
        data = item.encode(errors="backslashreplace") if isinstance(item, str) else item
        total.update(hashlib.sha256(data).digest())
    return total.hexdigest()


def file_contents(files: Mapping[str, Path]) -> Iterable[str | bytes]:
    for name, path in sorted(files.items()):
        with path.open("rb") as stream:
            yield from (name, hashlib.file_digest(stream, "sha256").digest())
