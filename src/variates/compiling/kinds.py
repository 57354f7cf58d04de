"""The types that compiled code knows, and how a value of one is written as another."""

import math
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

Form = Literal["bool", "int", "float", "mixed"]


class Untranslatable(Exception):
    """The plain loop must run this sampler. The message says why."""


@dataclass(frozen=True)
class Number:
    """A "mixed" number is an int on some branches and a float on others, and carries which.

    With `numpy` it may be a NumPy scalar, which warns where a Python float overflows silently.
    """

    form: Form
    numpy: bool = False


@dataclass(frozen=True)
class Row:
    """A tuple or a list that the sampler writes out. Nothing that compiles can change a list."""

    items: tuple["Kind", ...]


@dataclass(frozen=True)
class Table:
    """A list, tuple or array of numbers from outside the sampler, held in an array."""

    item: "Number | Table"
    is_array: bool


@dataclass(frozen=True, eq=False)
class Known:
    """Any other object, such as a function, a module or a string. Only the translator sees it."""

    value: Any

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Known) and other.value is self.value

    def __hash__(self) -> int:
        return id(self.value)


Kind = Number | Row | Table | Known
BOOL, INT, FLOAT, MIXED = Number("bool"), Number("int"), Number("float"), Number("mixed")
NOTHING, SOURCE = Known(None), Known(object())
SCALARS: dict[type, Number] = {
    bool: BOOL,
    int: INT,
    float: FLOAT,
    np.bool_: Number("bool", numpy=True),
    np.int64: Number("int", numpy=True),
    np.float64: Number("float", numpy=True),
}


class Value(NamedTuple):
    """An expression for Numba, its kind, and the number itself if that is a constant."""

    code: str
    kind: Kind
    constant: Any = None


def describe(kind: Kind) -> str:
    if isinstance(kind, Known):
        return str(getattr(kind.value, "__name__", f"a value of type {type(kind.value).__name__}"))
    return f"a number ({kind.form})" if isinstance(kind, Number) else "a sequence"


def number(value: Value, *, or_bool: bool = False) -> Number:
    """The kind of `value`, which must be a number."""
    if not isinstance(value.kind, Number) or (value.kind.form == "bool" and not or_bool):
        raise Untranslatable(f"an int of 64 bits or a float is needed, not {describe(value.kind)}")
    return value.kind


def scalar_kind(value: object) -> Number | None:
    if type(value) is int and abs(value) >= 2**63:
        return None
    return SCALARS.get(type(value))


def literal(value: Any) -> Value:
    kind = scalar_kind(value)
    if kind is None:
        return Value("None", Known(value))
    plain = value.item() if kind.numpy else value
    if math.isnan(plain):
        return Value("math.nan", kind)
    return Value(f"({plain!r})".replace("inf", "math.inf"), kind, None if kind.numpy else value)


def as_table(items: Any) -> tuple[Any, Table] | None:
    """`items` as a read-only array with its kind, if the array loses nothing."""
    if type(items) is np.ndarray:
        if items.ndim == 0 or items.dtype not in (np.bool_, np.int64, np.float64):
            return None
        array, kind = np.ascontiguousarray(items).view(), Table(SCALARS[items.dtype.type], True)
        for _ in range(items.ndim - 1):
            kind = Table(kind, True)
    elif type(items) not in (list, tuple, range) or not 0 < len(items) <= 10**7:
        return None
    elif (types := set(map(type, items))) <= SCALARS.keys():
        item = join(*(SCALARS[each] for each in types))
        assert isinstance(item, Number)
        limit = 2**53 if item.form == "mixed" else 2**63
        if item.form != "float" and any(
            not isinstance(x, float) and abs(int(x)) >= limit for x in items
        ):
            return None
        kind = Table(item, False)
        pairs = item.form == "mixed"
        array = np.array([(not isinstance(x, float), x) for x in items] if pairs else items)
    else:
        rows = [table for table in map(as_table, items) if table]
        if len(rows) < len(items) or len({(row.shape, kind) for row, kind in rows}) > 1:
            return None
        array, kind = np.array([row for row, _ in rows]), Table(rows[0][1], False)
    array.flags.writeable = False
    return array, kind


def join(first: Kind, *others: Kind) -> Kind:
    """The kind that holds a value of any of these kinds."""
    for other in others:
        if isinstance(first, Row) and isinstance(other, Row):
            if len(first.items) != len(other.items):
                raise Untranslatable("the length of a tuple or list varies")
            first = Row(tuple(map(join, first.items, other.items)))
        elif isinstance(first, Number) and isinstance(other, Number):
            if (first.form == "bool") != (other.form == "bool"):
                raise Untranslatable("a value is sometimes a bool and sometimes another number")
            form = first.form if first.form == other.form else "mixed"
            first = Number(form, first.numpy or other.numpy)
        elif first != other:
            raise Untranslatable(f"a value may be {describe(first)} or {describe(other)}")
    return first


def convert(value: Value, kind: Kind) -> str:
    """The code of `value` as a `kind`. To an int, anything but an int or a bool fails a guard."""
    if isinstance(value.kind, Row) and isinstance(kind, Row) and value.kind != kind:
        items = (Value(f"{value.code}[{i}]", item) for i, item in enumerate(value.kind.items))
        return f"({', '.join(map(convert, items, kind.items))},)"
    if not isinstance(value.kind, Number) or not isinstance(kind, Number):
        return value.code
    match value.kind.form, kind.form:
        case have, want if have == want:
            return value.code
        case "bool", _:
            return convert(Value(f"(1 if {value.code} else 0)", INT), kind)
        case "int", "float":
            return f"float({value.code})"
        case "mixed", "float":
            return f"{value.code}[2]"
        case have, "mixed":
            return f"mixed_from_{have}({value.code})"
    return f"int_from_mixed({convert(value, MIXED)})"
