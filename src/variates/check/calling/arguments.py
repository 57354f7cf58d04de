"""Copying the arguments of an answer, and detecting whether the answer changed them.

Containers, arrays and records are data, and are copied. A function is passed as it is and never
compared. So is an object whose own methods change it, such as a generator, a counter or a
distribution with a cache.
"""

import cmath
import copy
import dataclasses
import dis
import functools
import inspect
import itertools
from collections import deque
from collections.abc import Mapping, Set
from enum import Enum
from numbers import Integral, Number
from types import CodeType, ModuleType
from typing import Any

import numpy as np

# A relative change up to this size is allowed, so an answer may normalise a list of probabilities
# in place.
ROUNDING = 1e-12
SEQUENCES = (list, tuple, deque)
LOADS = {"LOAD_ATTR", "LOAD_METHOD"}
STORES = {"STORE_ATTR", "STORE_SUBSCR", "DELETE_ATTR", "DELETE_SUBSCR"}
CHANGING_METHODS = {
    *("add", "append", "appendleft", "extend", "insert", "setdefault", "update"),
    *("clear", "pop", "popleft", "remove"),
}


def own_copy(value: Any) -> Any:
    """A deep copy of the data in `value`, or `value` itself if it cannot be copied."""
    # A dataclass that modifies itself is copied only when it is inside other data.
    if dataclasses.is_dataclass(value) and _changes_itself(value):
        return value
    shared: dict[int, Any] = {}
    _find_shared(value, shared, {})
    try:
        copied = copy.deepcopy(value, shared)
    except (TypeError, copy.Error):
        return value
    # If the copy already differs from the original, the answer would be blamed for it.
    return copied if unchanged(copied, value) else value


def unchanged(value: Any, original: Any, seen: set[tuple[int, int]] | None = None) -> bool:
    """Whether `value`, which began as an `own_copy` of `original`, still holds the same data."""
    seen = set() if seen is None else seen
    if value is original or (id(value), id(original)) in seen:
        return True
    if isinstance(value, Number) and isinstance(original, Number):
        return _same_number(value, original)
    if _is_array(value) or _is_array(original):
        return _same_array(value, original, seen)
    before, after = _parts(original), _parts(value)
    if before is None or after is None:
        return type(value) is type(original) and (value == original) is True
    seen.add((id(value), id(original)))
    if fields(original) is not None:
        # Reading a cached property adds an attribute, and a private one may be a cache.
        before = fields(original) or {}
        after = {name: after[name] for name in before if name in after}
    return before.keys() == after.keys() and all(
        unchanged(after[key], before[key], seen) for key in before
    )


def fields(value: Any) -> dict[str, Any] | None:
    """The public attributes of a record, such as a dataclass. None for anything else."""
    if isinstance(value, (*SEQUENCES, Mapping, Set)) or (attributes := _parts(value)) is None:
        return None
    return {name: item for name, item in attributes.items() if not name.startswith("_")}


def _is_array(value: Any) -> bool:
    return hasattr(type(value), "__array__") and not isinstance(value, np.generic)


def _parts(value: Any) -> dict[Any, Any] | None:
    """What a container or a record holds, by index, key or name."""
    if isinstance(value, Number | str | bytes | Enum | ModuleType) or callable(value):
        return None
    if isinstance(value, SEQUENCES):
        return dict(enumerate(value))
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Set):
        return dict.fromkeys(value)
    if not dataclasses.is_dataclass(value) and _changes_itself(value):
        return None
    # The state is the instance's __dict__, or a pair of that and its slots.
    state: Any = object.__getstate__(value)
    return {**(state[0] or {}), **state[1]} if isinstance(state, tuple) else state or None


def _changes_itself(value: Any) -> bool:
    """Whether a method or a property of `value` may modify an object."""
    return any(
        _changes_an_object(member.fget if isinstance(member, property) else member)
        for base in type(value).__mro__
        for name, member in vars(base).items()
        if name == "__next__" or not name.startswith("__")
    )


def _changes_an_object(method: Any) -> bool:
    return inspect.isfunction(method) and _stores(method.__code__)


@functools.cache
def _stores(code: CodeType) -> bool:
    """Whether `code` assigns to an attribute or an item, or calls a method such as `append`."""
    return any(
        step.opname in STORES
        or (last.opname == "LOAD_ATTR" and step.opname in LOADS and step.argval in CHANGING_METHODS)
        for last, step in itertools.pairwise(dis.get_instructions(code))
    )


def _find_shared(value: Any, shared: dict[int, Any], seen: dict[int, Any]) -> None:
    """Adds the parts of `value` that must not be copied to `shared`, the memo of deepcopy."""
    if isinstance(value, float | int | bytearray) or id(value) in seen:
        return
    seen[id(value)] = value
    if _is_array(value):
        parts = dict(enumerate(np.ravel(value))) if np.asarray(value).dtype == object else {}
    elif (held := _parts(value)) is not None:
        parts = held
    else:
        shared[id(value)] = value
        return
    for key, part in parts.items():
        # A dict may look a key up by identity, so keys are not copied.
        if not isinstance(key, int):
            shared[id(key)] = key
        _find_shared(part, shared, seen)


def _same_number(value: Any, original: Any) -> bool:
    if value == original or (isinstance(value, Integral) and isinstance(original, Integral)):
        return bool(value == original)
    try:
        both_nan = cmath.isnan(value) and cmath.isnan(original)
        return both_nan or cmath.isclose(value, original, rel_tol=ROUNDING)
    except OverflowError:
        return False


def _same_array(value: Any, original: Any, seen: set[tuple[int, int]]) -> bool:
    try:
        after, before = np.asarray(value), np.asarray(original)
    except ValueError:
        return False
    if after.shape != before.shape:
        return False
    kinds = {after.dtype.kind, before.dtype.kind}
    if "O" in kinds:
        return all(unchanged(*pair, seen) for pair in zip(after.flat, before.flat, strict=True))
    if kinds <= set("biufc") and kinds & set("fc"):
        return bool(np.allclose(after, before, ROUNDING, 0, equal_nan=True))
    if before.dtype.names and after.dtype == before.dtype:
        return all(_same_array(after[name], before[name], seen) for name in before.dtype.names)
    return bool(np.array_equal(after, before, equal_nan=kinds <= set("mM")))
