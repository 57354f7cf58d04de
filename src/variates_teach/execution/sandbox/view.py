"""Which of the machine's files a confined kernel may read: Python and its libraries."""

import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from variates_teach.course.folder import SETTINGS_FILE
from variates_teach.course.template import template_root

DEVICES = [Path("/dev", name) for name in ("null", "zero", "full", "random", "urandom")]

_SYSTEM = ["/", "/usr", "/usr/local"]
# Never expose a whole prefix: it may be the course folder, or hold other conda environments.
_IN_A_PREFIX = ["bin", "sbin", "lib", "lib64", "libexec", "share", "pyvenv.cfg"]
_OTHERS = [
    "/etc/alternatives",
    "/etc/fonts",
    "/etc/ld.so.cache",
    "/etc/localtime",
    "/etc/matplotlibrc",
    "/nix/store",
    "/sys/devices/system/cpu",
]
_INSTRUCTORS = ["variates_answers", "variates_teach"]


@dataclass(frozen=True)
class View:
    """The paths that a kernel may read (`shown`), and those that it may not (`hidden`).

    If one path is inside another, the inner one decides. For example, a shown environment may be
    inside a hidden home folder.
    """

    shown: list[Path]
    hidden: list[Path]

    @classmethod
    def of_this_python(cls, hide: Iterable[str]) -> "View":
        prefixes = {*_SYSTEM, sys.prefix, sys.base_prefix, sys.exec_prefix}
        libraries = [*sys.path, *os.environ.get("LD_LIBRARY_PATH", "").split(":")]
        shown = {Path(prefix, name) for prefix in prefixes for name in _IN_A_PREFIX}
        shown |= {Path(os.path.normpath(entry)) for entry in [*libraries, *_OTHERS]}
        shown = {path for path in shown if path.is_absolute() and path.exists()}
        shown |= {path.resolve() for path in shown}

        installs = shown | {
            path for prefix in prefixes for path in Path(prefix).glob("lib*/python*/*-packages")
        }
        hidden = {Path(path) for path in hide} | {template_root()}
        hidden |= {folder / name for folder in installs for name in [*_INSTRUCTORS, ".git"]}
        hidden |= {folder for folder in shown if _is_there(folder / SETTINGS_FILE)}
        hidden = {path.resolve() for path in hidden if _is_there(path) and path.is_dir()}
        return cls(sorted(path for path in shown if path.resolve() not in hidden), sorted(hidden))

    def layers(self) -> list[tuple[Path, Path | None]]:
        """The view as (mount point, source) pairs, parents first. None mounts an empty folder."""
        places: dict[Path, Path | None] = {path: path.resolve() for path in self.shown}
        for path in self.shown:
            real = path.resolve()
            for secret in self.hidden:
                if secret.is_relative_to(real):
                    places[path / secret.relative_to(real)] = None
        layers: dict[Path, Path | None] = {}
        for place, source in sorted(places.items()):
            above = next((layers[parent] for parent in place.parents if parent in layers), None)
            if (source is None) != (above is None):
                layers[place] = source
        return list(layers.items())

    def trees(self) -> Iterator[tuple[Path, bool]]:
        """The view as Landlock rules: (path, whether the files under it may be read)."""
        pending = sorted({path.resolve() for path in self.shown})
        while pending:
            path = pending.pop()
            if path in self.hidden:
                continue
            whole = not any(secret.is_relative_to(path) for secret in self.hidden)
            yield path, whole
            if not whole:
                pending += [child for child in path.iterdir() if not child.is_symlink()]


def _is_there(path: Path) -> bool:
    return os.access(path, os.F_OK)
