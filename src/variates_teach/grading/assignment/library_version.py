"""A digest of the installed code that marks depend on. A new digest causes a regrade."""

import importlib.util
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from variates_teach.support.digests import digest, file_contents
from variates_teach.support.files import visible_files


def library_version(modules: Iterable[str]) -> str:
    """A digest of Python's version, Variates, all package versions and the files of `modules`."""
    own = {
        f"{name}/{path.relative_to(place).as_posix()}": path
        for name in ("variates", "variates_teach")
        for place in _places(name)
        for path in visible_files(place)
        if name == "variates" or path.suffix == ".py"
    }
    others = {name.partition(".")[0] for name in modules} - sys.stdlib_module_names - {"variates"}
    packages = {
        each.name for entry in sys.path if entry for each in Path(entry).glob("*.dist-info")
    }
    return digest([sys.version, *file_contents(own), *sorted(packages), *_stamps(others)])


def _stamps(names: Iterable[str]) -> Iterator[str]:
    """The size and modification time of each file of the packages `names`.

    A library may be too large to read on every run.
    """
    for place in (place for name in sorted(names) for place in _places(name)):
        for path in visible_files(place) if place.is_dir() else [place]:
            status = path.stat()
            yield f"{path.relative_to(place.parent)} {status.st_size} {status.st_mtime_ns}"


def _places(name: str) -> list[Path]:
    """A package's folders, or a module's file. Nothing is imported."""
    try:
        spec = importlib.util.find_spec(name)
    except (ImportError, ValueError):
        spec = None
    places = [] if spec is None else spec.submodule_search_locations or [spec.origin or ""]
    return [Path(place) for place in places if place and Path(place).exists()]
