"""The library's public names, a line each, with the parameters of those that can be called."""

import ast
import contextlib
import dataclasses
import importlib
import inspect
import pkgutil
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import variates
from variates_teach.web.reference import reference_pages

# Public, though the reference has no page that lists their names.
PACKAGES = ("variates.check.topics", "variates_answers")
MODULES = ("variates_teach.nbgrader_setup",)
OPERATORS = {"__call__", "__contains__", "__getitem__", "__iter__", "__len__", "__next__"}


def describe_library(checkout: Path) -> list[str]:
    pages = "".join(reference_pages().values())
    shown = re.findall(r"automodule:: (\S+)", pages)
    others = [name for package in PACKAGES for name in _modules_of(package)] + list(MODULES)
    notebooks = [*checkout.glob("notebooks/**/*.ipynb"), *checkout.glob("solutions/*/*.ipynb")]
    used = {word for path in notebooks for word in re.findall(r"\w+", path.read_text("utf-8"))}

    lines = {"variates.__version__"}
    for name in (*shown, *others):
        module = importlib.import_module(name)
        lines.add(name)
        # The reference lists no constants. Of its modules' constants, keep those that notebooks
        # use.
        constants = [each for each in _constants(module) if name in others or each in used]
        for member in getattr(module, "__all__", [*_definitions(module), *constants]):
            value = getattr(module, member)
            lines.add(f"{name}.{member}{parameters_of(value)}")
            if inspect.isclass(value) and module is not variates:
                lines |= {f"{name}.{member}{line}" for line in describe_class(value)}
    return sorted(lines)


def describe_class(cls: type) -> Iterator[str]:
    """Its methods and fields, and the built-in types that a caller can treat it as."""
    for base in cls.__mro__[1:-1]:
        if base.__module__ == "builtins":
            # Unpacking a named tuple breaks when it gains a field.
            length = f" of {len(cls._fields)}" if hasattr(cls, "_fields") else ""
            yield f" is {base.__name__}{length}"
    ours = [base for base in cls.__mro__ if base.__module__.startswith("variates")]
    names = {name for base in ours for name in (*vars(base), *_fields(base))}
    for name in sorted(names):
        if name in OPERATORS or not name.startswith("_"):
            value = getattr(cls, name, None)
            bound = inspect.isfunction(inspect.getattr_static(cls, name, None))
            yield f".{name}{parameters_of(value, skip=bound)}"


def parameters_of(value: Any, skip: int = 0) -> str:
    """The signature of `value` without annotations, or "" if it cannot be called."""
    if not callable(value):
        return ""
    try:
        parameters = list(inspect.signature(value).parameters.values())[skip:]
    except ValueError:
        return ""
    plain = [p.replace(annotation=p.empty, default=_default(p)) for p in parameters]
    return str(inspect.Signature(plain))


class _Text(str):
    def __repr__(self) -> str:
        return str(self)


def _default(parameter: inspect.Parameter) -> Any:
    """A literal, a function's name, or `...` for a value that has no stable text."""
    value = parameter.default
    if value is parameter.empty:
        return value
    text = getattr(value, "__name__", repr(value))
    with contextlib.suppress(SyntaxError):
        return _Text(ast.unparse(ast.parse(text, mode="eval")))
    return _Text("...")


def _modules_of(package: str) -> list[str]:
    found = pkgutil.iter_modules(importlib.import_module(package).__path__, f"{package}.")
    return [package, *(module.name for module in found)]


def _definitions(module: ModuleType) -> list[str]:
    return [
        name
        for name, value in vars(module).items()
        if not name.startswith("_") and getattr(value, "__module__", None) == module.__name__
    ]


def _constants(module: ModuleType) -> list[str]:
    return re.findall(r"^([A-Z][A-Z\d_]*)(?::.*)? = ", inspect.getsource(module), re.MULTILINE)


def _fields(cls: type) -> set[str]:
    """The names of a class's dataclass fields, and of the attributes that it sets on `self`."""
    declared = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    tree = ast.parse(textwrap.dedent(inspect.getsource(cls)))
    return {field.name for field in declared} | {
        node.attr
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node.value) == "self"
    }
