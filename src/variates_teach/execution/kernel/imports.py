"""Importing the modules that tests rely on from the right file, and then guarding them."""

import os
import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from variates_teach.execution.kernel.preload import GUARD, watch_library


class GuardedImports(MetaPathFinder):
    """An import hook that stops a student's file from replacing a module that tests use.

    `modules` are those that the instructor's cells import. `helpers` are the instructor's Python
    files. They are read once at the start, so later edits have no effect.
    """

    def __init__(self, modules: Collection[str], helpers: Collection[str]) -> None:
        self._folder = Path.cwd()
        self._sources = {str(self._folder / name): Path(name).read_bytes() for name in helpers}
        parts = [name.split(".") for name in modules]
        self._guarded = {".".join(each[: end + 1]) for each in parts for end in range(len(each))}
        self._waiting = set(self._guarded)
        self._depth = 0
        self._watch_new()
        sys.meta_path.insert(0, self)
        # Where IPython puts the working folder: after the standard library.
        installed = (i for i, entry in enumerate(sys.path) if entry.endswith("-packages"))
        sys.path.insert(next(installed, len(sys.path)), "")

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self._guarded and not self._depth:
            return None
        spec = self._helper(name, path) or self._search(name, path, target)
        if spec is None or spec.loader is None:
            return spec
        if spec.origin in self._sources:
            spec.loader = _FixedSource(name, spec.origin, self._sources[spec.origin])
        elif spec.origin and self._is_handed_in(spec.origin):
            self._guarded.discard(name)
            self._waiting.discard(name)
        if name in self._guarded and hasattr(spec.loader, "exec_module"):
            spec.loader = _Reporting(spec.loader, self)
        return spec

    def restore(self, *, trusted: bool) -> dict[str, bool]:
        """Remove fake modules that an untrusted cell put in `sys.modules`, and report them."""
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        planted = [] if trusted else [name for name in self._waiting if self._is_planted(name)]
        for name in planted:
            del sys.modules[name]
        self._watch_new()
        return {f"the module {name}": True for name in planted}

    @contextmanager
    def importing(self, module: ModuleType) -> Iterator[None]:
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
        GUARD.accept_reload(module)
        # Wait until the outermost import ends, since a package may still change its modules.
        if not self._depth:
            self._watch_new()

    def _watch_new(self) -> None:
        for name in sorted(name for name in self._waiting if name in sys.modules):
            self._waiting.remove(name)
            if isinstance(module := sys.modules[name], ModuleType):
                watch_library(module)
            # So that a regrade gives the same mark to code that uses the global generators.
            if name in ("random", "numpy.random"):
                module.seed(0)

    def _is_planted(self, name: str) -> bool:
        """Whether `name` got into `sys.modules` without passing through this hook.

        A namespace package does not count. It has no code to run, so the hook never sees it load.
        """
        spec = getattr(sys.modules.get(name), "__spec__", None)
        is_namespace = isinstance(spec, ModuleSpec) and spec.origin is None
        return name in sys.modules and not (is_namespace and spec and spec.name == name)

    def _helper(self, name: str, path: Sequence[str] | None) -> ModuleSpec | None:
        if name in sys.stdlib_module_names:
            return None
        for folder in [self._folder] if path is None else path:
            stem = Path(folder, name.rpartition(".")[2]).absolute()
            for file in (stem / "__init__.py", stem.with_name(f"{stem.name}.py")):
                if str(file) in self._sources:
                    return spec_from_file_location(name, file)
        return None

    def _search(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None
    ) -> ModuleSpec | None:
        """Find a module as Python does, but search the working folder last."""
        others = [finder for finder in sys.meta_path if finder is not self]
        found = (each.find_spec(name, path, target) for each in others)
        spec = next(filter(None, found), None)
        if path is not None or not (spec and spec.origin and self._is_handed_in(spec.origin)):
            return spec
        elsewhere = [entry for entry in sys.path if Path(entry).absolute() != self._folder]
        if library := PathFinder.find_spec(name, elsewhere):
            return library if library.origin else spec
        package = f"{self._folder / name}{os.sep}"
        if any(source.startswith(package) for source in self._sources):
            spec = ModuleSpec(name, None, is_package=True)
            spec.submodule_search_locations = [package]
        return spec

    def _is_handed_in(self, origin: str) -> bool:
        return origin not in self._sources and Path(origin).is_relative_to(self._folder)


class _FixedSource(SourceFileLoader):
    def __init__(self, name: str, path: str, source: bytes) -> None:
        super().__init__(name, path)
        self._source = source

    def get_code(self, name: str) -> CodeType:
        return compile(self._source, self.path, "exec", dont_inherit=True)


class _Reporting(Loader):
    """Wraps a module's loader, to tell `GuardedImports` when the module's code runs."""

    def __init__(self, loader: Any, imports: GuardedImports) -> None:
        self._loader, self._imports = loader, imports

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def create_module(self, spec: ModuleSpec) -> Any:
        return self._loader.create_module(spec)

    def exec_module(self, module: ModuleType) -> None:
        if module.__spec__ is not None:
            module.__spec__.loader = module.__loader__ = self._loader
        with self._imports.importing(module):
            self._loader.exec_module(module)
