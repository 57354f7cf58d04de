"""Writing generated files into a folder, without overwriting the user's own files."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from variates_teach.support.errors import CourseError
from variates_teach.support.files import write_atomically


def write_generated(folder: Path, maker: str, files: Mapping[str, bytes]) -> None:
    """Replace what `maker` wrote to `folder` last time by `files`.

    A manifest of checksums tells its files from all others, which are never changed or removed.
    """
    manifest = folder / f".variates-{maker}.json"
    known = _read_manifest(manifest)
    fresh = {name: [_digest(content)] for name, content in files.items()}
    ours = {name: known.get(name, []) + fresh.get(name, []) for name in known | fresh}

    def is_ours(name: str) -> bool:
        path = folder / name
        return path.is_file() and not path.is_symlink() and _digest(path.read_bytes()) in ours[name]

    for name in files:
        path = folder / name
        blocked = [parent for parent in path.parents if parent.exists() and not parent.is_dir()]
        if blocked or ((path.exists() or path.is_symlink()) and not is_ours(name)):
            raise CourseError(
                f"{[*blocked, path][0]} is in the way: this command did not write it, or it has "
                "been edited. Move it, or choose another --output."
            )

    # With both versions in the manifest, a run that is killed halfway can be repeated.
    write_atomically(manifest, json.dumps(ours))
    for name, content in files.items():
        write_atomically(folder / name, content)
    for name in known.keys() - files.keys():
        if (folder / name).resolve().is_relative_to(folder.resolve()) and is_ours(name):
            (folder / name).unlink()
    write_atomically(manifest, json.dumps(fresh))


def _read_manifest(path: Path) -> dict[str, list[str]]:
    try:
        return {name: list(digests) for name, digests in json.loads(path.read_bytes()).items()}
    except (OSError, ValueError, AttributeError, TypeError):
        return {}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
