"""Importing the large libraries once, before any student's code, and putting them under guard.

Importing early is not always harmless. A library may remember `sys.stdout`, start a thread or
read a variable that the notebook sets. So only the libraries below are imported early, and any
other when a cell imports it.
"""

import builtins
import importlib
import sys
from collections.abc import Collection, Iterable
from contextlib import suppress
from types import ModuleType

from variates_teach.execution.kernel.guard import Guard

GUARD = Guard()
# The checks rely on these, whether or not a test names them.
ALWAYS_GUARDED = (
    *("math", "random", "numpy", "numpy.random", "numpy.testing"),
    *("variates", "scipy", "scipy.special", "scipy.stats"),
)

_IMPORTED_EARLY = ("matplotlib", "numpy", "scipy", "variates")
_INSTRUCTORS = ("variates_answers", "variates_teach")
_tried: set[str] = set()


def preload(modules: Iterable[str]) -> None:
    """Import and guard the large libraries among `modules`.

    Import errors are ignored here. The cell that needs the module will report them.
    """
    names = {name for name in modules if name.partition(".")[0] in _IMPORTED_EARLY}
    if _tried and names <= _tried:
        return
    for name in sorted(names):
        with suppress(Exception):
            module = importlib.import_module(name)
            if name == "variates.check" and name not in _tried:
                module.preload()
    _tried.update(names, [__name__])
    for name, module in list(sys.modules.items()):
        if name.startswith(("variates.check", f"{__package__}.")):
            GUARD.watch_module(module, vital=True, listed=not name.startswith(_INSTRUCTORS))
    for name in sorted({*names, *ALWAYS_GUARDED}):
        if library := sys.modules.get(name):
            watch_library(library)


def watch_library(module: ModuleType) -> None:
    GUARD.watch_module(module, vital=False)
    for name in vars(module).keys() & GUARD.used_by_tests:
        GUARD.watch(vars(module)[name], f"{module.__name__}.{name}")
    if module.__name__ == "scipy.stats" and not GUARD.is_watching(type(module.norm)):
        for law in (module.norm, module.norm(), module.poisson, module.poisson(1)):
            GUARD.watch_methods(type(law))


def guard_builtins(used_by_tests: Collection[str]) -> None:
    """Guard the built-in names, and block imports of the instructor's packages.

    Call this last before any student code, after IPython has added its own built-in names.
    """
    GUARD.used_by_tests = used_by_tests
    GUARD.watch_module(builtins, vital=True)
    for name in [*_INSTRUCTORS, *(name for name in sys.modules if name.startswith(_INSTRUCTORS))]:
        sys.modules[name] = None  # type: ignore[assignment]
