"""A sampler and all that it refers to, as functions that Numba can compile."""

import dataclasses
import functools
import hashlib
import inspect
import types
from typing import Any

import numpy as np

from variates import rejection
from variates.compiling import operations
from variates.compiling.kinds import (
    SOURCE,
    Kind,
    Known,
    Number,
    Row,
    Untranslatable,
    Value,
    as_table,
    describe,
    literal,
    scalar_kind,
)
from variates.compiling.source import definition
from variates.compiling.statements import Body

LARGEST_FIXED_TABLE = 1024
# Compiled code has no clock, so it leaves a draw of this many trials to the plain loop.
MOST_TRIALS = 2**16


def _deadline_after(trials: int, deadline: float) -> float:
    if trials >= MOST_TRIALS:
        raise RuntimeError
    return deadline


def _name_after(prefix: str, content: str) -> str:
    return f"{prefix}_{hashlib.sha256(content.encode()).hexdigest()[:24]}"


class Program:
    """`draw` is the code of one draw, and `functions` has the text of what it calls, by name.

    Arguments, closures and large tables reach compiled code in the tuple `given`, so that other
    values need no new compiling. Global numbers and small global `tables` are part of the code.
    Functions and tables are named after their content, so a changed global makes a new function.
    """

    def __init__(self, sampler: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> None:
        if np.geterr()["under"] != "ignore":
            raise Untranslatable("NumPy is set to report underflow, which no guard looks for")
        self.given: list[Any] = []
        self.functions: dict[str, str] = {}
        self.tables: dict[str, Any] = {}
        self._outside: dict[tuple[int, object], tuple[object, Value]] = {}
        self._translated: dict[object, tuple[str, Kind] | None] = {}
        self.draw = self.call(
            Known(sampler),
            [Value("rng", SOURCE), *(self.outside(self, i, a) for i, a in enumerate(arguments))],
            {name: self.outside(self, name, value) for name, value in keywords.items()},
        )
        self.columns = self.draw.kind.items if isinstance(self.draw.kind, Row) else ()
        if not all(isinstance(kind, Number) for kind in self.columns or [self.draw.kind]):
            raise Untranslatable("a draw is neither a number nor a row of numbers")

    def outside(self, owner: object, place: object, value: Any, *, fixed: bool = False) -> Value:
        """The `value` that `owner` holds at `place`. A `fixed` one is compiled into the code."""
        key = id(owner), place
        if key not in self._outside:
            self._outside[key] = owner, self._admit(value, fixed)
        return self._outside[key][1]

    def _admit(self, value: Any, fixed: bool) -> Value:
        held: tuple[Any, Kind] | None = as_table(value)
        if not fixed and (kind := scalar_kind(value)):
            held = value, kind
        if held and fixed and held[0].size <= LARGEST_FIXED_TABLE:
            array = held[0].copy()
            name = _name_after("table", f"{array.dtype}{array.shape}{array.tobytes().hex()}")
            self.tables[name] = array
            return Value(name, held[1])
        if held:
            self.given.append(held[0])
            return Value(f"given[{len(self.given) - 1}]", held[1])
        return literal(value)

    def attribute(self, owner: Any, name: str) -> Value:
        """An attribute of a module, a dataclass or a named tuple, if reading it runs no code."""
        kind = type(owner)
        if kind is types.ModuleType:
            if owner.__name__ == "variates":  # it loads a name at its first use
                getattr(owner, name, None)
            if name in vars(owner):
                return self.outside(owner, name, vars(owner)[name], fixed=True)
        elif (dataclasses.is_dataclass(kind) or issubclass(kind, tuple)) and any(
            kind.__getattribute__ is plain.__getattribute__ for plain in (object, tuple)
        ):
            found = inspect.getattr_static(owner, name, self)
            if found is not self and (
                not hasattr(type(found), "__get__")
                or type(found).__name__ in ("function", "member_descriptor", "_tuplegetter")
            ):
                return self.outside(owner, name, getattr(owner, name))
        raise Untranslatable(f"the attribute {name} of {describe(Known(owner))} is not compiled")

    def call(self, callee: Known, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        function = callee.value
        if type(function) is functools.partial:
            first = [self.outside(function, i, value) for i, value in enumerate(function.args)]
            named = {
                name: self.outside(function, name, value)
                for name, value in function.keywords.items()
                if name not in keywords
            }
            return self.call(Known(function.func), first + arguments, named | keywords)
        if type(function) is types.MethodType:
            instance = self.outside(function, 0, function.__self__)
            return self.call(Known(function.__func__), [instance, *arguments], keywords)
        if type(function) is not types.FunctionType:
            return operations.call(callee, arguments, keywords)
        if function is rejection._deadline_after:
            function = _deadline_after
        bound = self._bind(function, arguments, keywords)
        return self.invoke(function, definition(function), bound)

    def _bind(
        self, function: types.FunctionType, arguments: list[Value], keywords: dict[str, Value]
    ) -> dict[str, Value]:
        """The value of each parameter, in the order in which the caller evaluates them."""
        code = function.__code__
        if code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS | inspect.CO_GENERATOR):
            raise Untranslatable(f"{code.co_name} has *arguments, **keywords or yield")
        names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
        positional = names[: code.co_argcount]
        defaults = dict(zip(positional[::-1], (function.__defaults__ or ())[::-1], strict=False))
        bound = dict(zip(positional, arguments, strict=False)) | keywords
        fits = len(bound) == len(arguments) + len(keywords)
        for name, value in (defaults | (function.__kwdefaults__ or {})).items():
            if name not in bound:
                bound[name] = self.outside(function, ("default", name), value)
        by_position = names[: code.co_posonlyargcount]
        if not fits or bound.keys() != set(names) or keywords.keys() & by_position:
            raise Untranslatable(f"a call of {code.co_name} does not fit its parameters")
        return bound

    def invoke(self, function: types.FunctionType, node: Any, bound: dict[str, Value]) -> Value:
        """A call of `node`, which is translated once for each set of kinds that it is given."""
        kinds = {name: value.kind for name, value in bound.items()}
        key = function, node, *kinds.items()
        if key not in self._translated:
            self._translated[key] = None
            lines, result = Body(self, function, node, kinds).translate()
            text = "\n    ".join(["", *lines])
            extra = ["given"] if "given" in text else []
            text = f"({', '.join([*extra, *(f'p_{name}' for name in kinds)])}):{text}"
            name = _name_after("function", text)
            self.functions[name] = f"def {name}{text}"
            self._translated[key] = f"{name}({'given, ' * len(extra)}", result
        translated = self._translated[key]
        if translated is None:
            raise Untranslatable(f"{function.__name__} calls itself")
        opening, result = translated
        return Value(f"{opening}{', '.join(value.code for value in bound.values())})", result)
