"""Detecting and undoing changes to the code that tests rely on.

A change is *vital* if it touches the checks, Python's built-in functions, the kernel, or a name
that a test uses. Other changes, such as the mistake `np.random.seed = 1`, are undone without a
flag. Changes that a library makes to itself or to another library are allowed.
"""

import builtins
import dis
import sys
from collections.abc import Collection, Iterator, Mapping
from operator import is_
from types import CodeType, FunctionType, ModuleType
from typing import Any

# A copy, so that this module still works when the student's code has replaced `len` or `all`.
globals()["__builtins__"] = dict(vars(builtins))

_BUILTIN_NAMES = frozenset(vars(builtins))
_ABSENT = object()
_IMMUTABLE_TYPE = 1 << 8
_LIBRARIES = tuple(entry for entry in sys.path if entry)


class _Names:
    """A snapshot of the attributes of one module or class, from which they can be restored."""

    def __init__(self, owner: Any, label: str, vital: bool) -> None:
        self.owner, self.label, self.vital = owner, label, vital
        self.current: Mapping[str, Any] = vars(owner)
        self.remember()

    def remember(self) -> None:
        self.known, self.values = set(self.current), list(self.current.values())
        with_data = self.label.startswith("variates.check")
        self.saved = {
            name: value
            for name, value in self.current.items()
            if callable(value)
            or isinstance(value, ModuleType | float | property | classmethod)
            or (with_data and not name.startswith("__"))
        }

    def restore(self, allowed: Collection[str], used: Collection[str], lenient: bool) -> list[str]:
        current, saved = self.current, self.saved
        if len(current) == len(self.values) and all(map(is_, current.values(), self.values)):
            return []
        changed = [name for name in saved if current.get(name, _ABSENT) is not saved[name]]
        changed += [name for name in current.keys() - self.known if self._intrudes(name)]
        changed = [n for n in changed if n not in allowed and not self._is_libraries_own(n, used)]
        base: Any = type if isinstance(self.owner, type) else object
        for name in changed:
            if lenient and not self.vital and name not in used:
                continue
            if name in saved:
                base.__setattr__(self.owner, name, saved[name])
            else:
                base.__delattr__(self.owner, name)
        self.remember()
        return changed

    def _is_libraries_own(self, name: str, used: Collection[str]) -> bool:
        """Whether a library made the change: to its own global variable, or by wrapping `name`."""
        if self.vital:
            return False
        value = self.current.get(name)
        if name not in used and isinstance(value, FunctionType):
            home = sys.modules.get(str(value.__globals__.get("__name__")))
            if str(getattr(home, "__file__", "")).startswith(_LIBRARIES):
                return True
        members = list(self.saved.values())
        members += [m for each in members if isinstance(each, type) for m in vars(each).values()]
        functions = [each for each in members if isinstance(each, FunctionType)]
        return any(_sets(f.__code__, name) for f in functions if f.__globals__ is self.current)

    def _intrudes(self, name: str) -> bool:
        """Whether a new attribute may shadow something. Caches and lazy imports do not count."""
        value = self.current[name]
        home = str(getattr(value, "__module__", "")).partition(".")[0]
        if self.owner is builtins or not callable(value) or home == self.label.partition(".")[0]:
            return False
        return self.vital or name in _BUILTIN_NAMES or home == "__main__"


def _sets(code: CodeType, name: str) -> bool:
    """Whether the code declares `name` global and assigns to it."""
    if name in code.co_names and any(
        step.opname == "STORE_GLOBAL" and step.argval == name for step in dis.get_instructions(code)
    ):
        return True
    return any(_sets(each, name) for each in code.co_consts if isinstance(each, CodeType))


class Guard:
    """Watches modules, classes and functions, and restores those that a cell changes.

    If `lenient` is set, changes that are not vital are reported but not undone.
    """

    def __init__(self) -> None:
        self.used_by_tests: Collection[str] = ()
        self.lenient = False
        self._seen: set[int] = set()
        self._names: list[_Names] = []
        # Attributes that are in no dictionary, such as a function's code, as parallel lists.
        self._owners: list[Any] = []
        self._attributes: list[str] = []
        self._values: list[Any] = []
        self._labels: list[str] = []
        self._modules: dict[str, ModuleType] = {}

    def watch_module(self, module: ModuleType, *, vital: bool, listed: bool = True) -> None:
        """Watch a module's names. If `vital`, also watch the code of its functions and classes."""
        if not self._is_new(module):
            return
        name = module.__name__
        if listed and sys.modules.get(name) is module:
            self._modules[name] = module
        self._names.append(_Names(module, name, vital))
        self._watch_attribute(module, "__class__", name)
        for key, value in list(vars(module).items()) if vital else []:
            if getattr(value, "__module__", None) == name:
                self.watch(value, f"{name}.{key}")

    def watch(self, value: object, label: str) -> None:
        """Watch a function's code, or a class's methods and their code. Ignore other values."""
        if isinstance(value, type):
            self.watch_methods(value)
            for name, member in vars(value).items():
                if isinstance(member, FunctionType):
                    self.watch(member, f"{label}.{name}")
        elif isinstance(value, FunctionType) and self._is_new(value):
            self._watch_attribute(value, "__code__", label)
            self.watch(getattr(value, "__wrapped__", None), label)

    def watch_methods(self, leaf: type) -> None:
        for kind in leaf.__mro__:
            if not kind.__flags__ & _IMMUTABLE_TYPE and self._is_new(kind):
                self._names.append(_Names(kind, f"{kind.__module__}.{kind.__name__}", True))

    def is_watching(self, value: object) -> bool:
        return id(value) in self._seen

    def accept_reload(self, module: ModuleType) -> None:
        for names in self._names:
            if names.owner is module:
                names.remember()

    def restore(self, allowed: Collection[str] = ()) -> dict[str, bool]:
        """Undo all changes, except to `allowed` names. Map each change to whether it was vital."""
        return {
            label: vital or label.rpartition(".")[2] in self.used_by_tests
            for label, vital in list(self._undo(allowed))
        }

    def _undo(self, allowed: Collection[str]) -> Iterator[tuple[str, bool]]:
        if not all(map(is_, map(getattr, self._owners, self._attributes), self._values)):
            rows = zip(self._owners, self._attributes, self._values, self._labels, strict=True)
            for owner, attribute, value, label in rows:
                if getattr(owner, attribute) is not value:
                    object.__setattr__(owner, attribute, value)
                    yield label, True
        for names in self._names:
            for name in names.restore(allowed, self.used_by_tests, self.lenient):
                yield f"{names.label}.{name}", names.vital
        for name, module in self._modules.items():
            if sys.modules.get(name) is not module:
                sys.modules[name] = module
                yield f"the module {name}", True

    def _watch_attribute(self, owner: object, attribute: str, label: str) -> None:
        self._owners.append(owner)
        self._attributes.append(attribute)
        self._values.append(getattr(owner, attribute))
        self._labels.append(label)

    def _is_new(self, value: object) -> bool:
        known = id(value) in self._seen
        self._seen.add(id(value))
        return not known


class ShellGuard:
    """Restores IPython's hooks, which a cell could use to rewrite or silence later cells."""

    def __init__(self, shell: Any) -> None:
        self._shell = shell
        transformers = shell.input_transformer_manager
        self._hooks = [
            (owner, name, getattr(owner, name).copy())
            for owner, names in [
                (shell, ["ast_transformers", "input_transformers_post"]),
                (shell.kernel, ["shell_handlers"]),
                (transformers, ["cleanup_transforms", "line_transforms", "token_transformers"]),
            ]
            for name in names
        ]
        owners = [shell, shell.kernel, shell.kernel.session, shell.compile, transformers]
        self._objects = [(owner, dict(vars(owner))) for owner in owners]
        self._streams = (sys.stdout, sys.stderr)

    def restore(self, *, trusted: bool) -> dict[str, bool]:
        """A `trusted` cell may redirect the output of the cells below it."""
        if trusted:
            self._streams = (sys.stdout, sys.stderr)
        sys.stdout, sys.stderr = self._streams
        return {f"IPython's {name}": True for name in list(self._undo())}

    def _undo(self) -> Iterator[str]:
        if sys.gettrace() or sys.getprofile():
            sys.settrace(None)
            sys.setprofile(None)
            yield "trace function"
        for owner, name, saved in self._hooks:
            if getattr(owner, name) != saved:
                setattr(owner, name, saved.copy())
                yield name
        for owner, before in self._objects:
            for name, value in list(vars(owner).items()):
                overrides = isinstance(getattr(type(owner), name, None), FunctionType)
                if overrides and value is not before.get(name):
                    del vars(owner)[name]
                    yield name
        if self._shell.custom_exceptions:
            self._shell.set_custom_exc((), None)
            yield "exception handler"
        for event, callbacks in self._shell.events.callbacks.items():
            for callback in list(callbacks):
                if getattr(callback, "__module__", None) == "__main__":
                    callbacks.remove(callback)
                    yield f"{event} hook"
