"""The operators and functions that compile, for each kind of number. All others are refused.

The code that they write calls the guarded functions of `arithmetic` by name.
"""

import ast
import contextlib
import functools
import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from variates.compiling.kinds import (
    BOOL,
    FLOAT,
    INT,
    MIXED,
    Form,
    Known,
    Number,
    Row,
    Table,
    Untranslatable,
    Value,
    convert,
    describe,
    join,
    literal,
    number,
)

# Each operator's name in `operator` and in `arithmetic`.
OPERATORS: dict[type[ast.operator], str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.Pow: "pow"},
    **{ast.FloorDiv: "floordiv", ast.Mod: "mod", ast.LShift: "lshift", ast.RShift: "rshift"},
    **{ast.BitAnd: "and_", ast.BitOr: "or_", ast.BitXor: "xor"},
}
FLOAT_SIGNS = {"add": "+", "sub": "-", "mul": "*", "truediv": "/"}
BIT_SIGNS = {"and_": "&", "or_": "|", "xor": "^"}
COMPARISONS: dict[type[ast.cmpop], str] = {
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="},
    **{ast.Eq: "==", ast.NotEq: "!="},
}
# Python passes these to the C library. It has code of its own for gamma, lgamma and hypot.
C_FUNCTIONS = (
    *("exp", "exp2", "expm1", "log", "log1p", "log2", "log10", "cbrt", "erf", "erfc"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"),
    *("asinh", "acosh", "atanh"),
)
C_FUNCTIONS_OF_TWO = ("pow", "atan2", "fmod")
UFUNCS = (
    *("exp", "exp2", "expm1", "log", "log1p", "log2", "log10", "sqrt", "cbrt", "hypot"),
    *("sin", "cos", "tan", "arcsin", "arccos", "arctan", "arctan2", "sinh", "cosh", "tanh"),
)
# Given only ints, these would return an int.
UFUNCS_OF_FLOATS = ("power", "square", "absolute", "floor", "ceil", "sign", "minimum", "maximum")


def truth(value: Value) -> str:
    if number(value, or_bool=True).form == "bool":
        return value.code
    return f"({convert(value, FLOAT)} != 0.0)"


def index(value: Value) -> str:
    """An index, or a bound of a range. NumPy would take a bool for a mask."""
    number(value)
    return convert(value, INT)


def binary(op: ast.operator, left: Value, right: Value) -> Value:
    name = OPERATORS.get(type(op), "")
    # NumPy's bools have an arithmetic of their own, in which True + True is True.
    a, b = (number(side, or_bool=name in FLOAT_SIGNS | BIT_SIGNS) for side in (left, right))
    numpy, forms = a.numpy or b.numpy, {a.form, b.form}
    if not name or (forms == {"bool"} and numpy and name not in BIT_SIGNS):
        raise Untranslatable(f"the operator {type(op).__name__} is not compiled for these numbers")
    if None not in (left.constant, right.constant) and (
        name not in ("pow", "lshift") or abs(right.constant) <= 1100
    ):
        with contextlib.suppress(ArithmeticError, TypeError, ValueError):
            return literal(getattr(operator, name)(left.constant, right.constant))
    if name in BIT_SIGNS:
        kind = Number("bool" if forms == {"bool"} else "int", numpy)
        return Value(f"({convert(left, kind)} {BIT_SIGNS[name]} {convert(right, kind)})", kind)

    form: Form = "float" if "float" in forms else "mixed" if "mixed" in forms else "int"
    if name.endswith("shift"):
        form = "int"
    elif name == "pow" and form == "int" and not numpy and (right.constant or -1) < 0:
        form = "mixed"  # a negative power of an int is a float
    elif name == "pow" and form != "int" and any(k.numpy and k.form != "float" for k in (a, b)):
        raise Untranslatable("NumPy has its own power of an int and a float")
    x, y = convert(left, Number(form)), convert(right, Number(form))
    is_plain = form == "float" and name in FLOAT_SIGNS
    code = f"({x} {FLOAT_SIGNS[name]} {y})" if is_plain else f"{name}_{form}({x}, {y})"
    form = "float" if name == "truediv" else form
    if numpy and form != "int":  # NumPy warns of an overflow
        code = f"finite_{form}({code})"
    return Value(code, Number(form, numpy))


def unary(op: ast.unaryop, value: Value) -> Value:
    kind = number(value)
    if isinstance(op, ast.UAdd):
        return value
    if isinstance(op, ast.Invert):
        return Value(f"(~{index(value)})", Number("int", kind.numpy))
    if value.constant is not None:
        return literal(-value.constant)
    return Value(f"{'-' if kind.form == 'float' else 'neg_' + kind.form}({value.code})", kind)


def compare(op: ast.cmpop, left: Value, right: Value) -> Value:
    if type(op) not in COMPARISONS:
        raise Untranslatable(f"the comparison {type(op).__name__} is not compiled")
    sign, sides = COMPARISONS[type(op)], (left, right)
    a, b = (number(side, or_bool=True) for side in sides)
    kind = Number("bool", a.numpy or b.numpy)
    if {a.form, b.form} <= {"int", "bool"}:
        return Value(f"({convert(left, INT)} {sign} {convert(right, INT)})", kind)
    if all(number(s, or_bool=True).form == "float" or _is_small_constant(s) for s in sides):
        return Value(f"({convert(left, FLOAT)} {sign} {convert(right, FLOAT)})", kind)
    return Value(f"(order({convert(left, MIXED)}, {convert(right, MIXED)}) {sign} 0.0)", kind)


def _is_small_constant(value: Value) -> bool:
    return value.constant is not None and abs(value.constant) <= 2**53


def uniform_row(value: Value) -> tuple[str, Number]:
    """The code of a row with all its numbers in one kind, so that any of them can be picked."""
    kind = join(*value.kind.items) if isinstance(value.kind, Row) else value.kind
    if not isinstance(value.kind, Row) or not isinstance(kind, Number):
        raise Untranslatable(f"a sequence of numbers is needed, not {describe(value.kind)}")
    return convert(value, Row((kind,) * len(value.kind.items))), kind


def table_item(code: str, table: Table) -> Value:
    is_mixed = isinstance(table.item, Number) and table.item.form == "mixed"
    return Value(f"mixed_from_pair({code})" if is_mixed else code, table.item)


def subscript(value: Value, place: Value) -> Value:
    if isinstance(value.kind, Table):
        code = f"{value.code}[position(len({value.code}), {index(place)})]"
        return table_item(code, value.kind)
    if isinstance(value.kind, Row) and type(place.constant) is int:
        count = len(value.kind.items)
        if -count <= place.constant < count:
            at = place.constant % count
            return Value(f"{value.code}[{at}]", value.kind.items[at])
    code, kind = uniform_row(value)
    return Value(f"{code}[{index(place)}]", kind)  # Numba always checks an index of a tuple


def _length(value: Value) -> Value:
    if not isinstance(value.kind, Row | Table):
        raise Untranslatable(f"the length of {describe(value.kind)} is not compiled")
    return Value(f"len({value.code})", INT)


def _float(value: Value) -> Value:
    number(value, or_bool=True)
    return Value(convert(value, FLOAT), FLOAT)


def _rounding(name: str, value: Value) -> Value:
    kind = number(value, or_bool=name == "int")
    if name != "int" and kind.numpy and kind.form != "float":
        raise Untranslatable(f"{name} of a NumPy int is not compiled")
    if kind.form in ("int", "bool"):
        return Value(convert(value, INT), INT)
    if kind.form == "mixed":
        value = Value(f"exact_float({value.code})", FLOAT)
    rounded = {"floor": "np.floor", "ceil": "np.ceil", "round": "np.rint"}.get(name, "")
    return Value(f"int_from_float({rounded}({value.code}))", INT)


def _absolute(value: Value) -> Value:
    form = number(value).form
    return Value(f"{'abs' if form == 'float' else 'abs_' + form}({value.code})", value.kind)


def _extreme(name: str, first: Value, *others: Value) -> Value:
    if not others:
        raise Untranslatable(f"{name} of a sequence is not compiled")
    for other in others:
        kind = join(number(first), number(other))
        form = number(Value("", kind)).form
        first = Value(f"{name}_{form}({convert(first, kind)}, {convert(other, kind)})", kind)
    return first


def _of_floats(template: str, kind: Number = FLOAT) -> Callable[..., Value]:
    def write(*values: Value) -> Value:
        if len(values) != template.count("{}"):
            raise TypeError
        return Value(template.format(*(_float(value).code for value in values)), kind)

    return write


def _logarithm(value: Value, base: Value | None = None) -> Value:
    log = _of_floats("finite_float(c_log({}))")
    return log(value) if base is None else binary(ast.Div(), log(value), log(base))


def _ufunc(name: str, *values: Value) -> Value:
    forms = [number(value).form for value in values]
    if name in UFUNCS_OF_FLOATS and "float" not in forms:
        raise Untranslatable(f"np.{name} of ints is not compiled")
    inputs = ", ".join(["finite_float({})"] * getattr(np, name).nin)
    return _of_floats(f"finite_float(np_{name}({inputs}))", Number("float", True))(*values)


_FUNCTIONS: dict[Any, Callable[..., Value]] = {
    len: _length,
    float: _float,
    bool: lambda value: Value(truth(value), BOOL),
    abs: _absolute,
    pow: lambda base, exponent: binary(ast.Pow(), base, exponent),
    **{f: functools.partial(_extreme, f.__name__) for f in (min, max)},
    **{
        f: functools.partial(_rounding, f.__name__)
        for f in (int, round, math.floor, math.ceil, math.trunc)
    },
    # Python raises an error only where the C library's result is not finite.
    **{getattr(math, f): _of_floats(f"finite_float(c_{f}({{}}))") for f in C_FUNCTIONS},
    **{
        getattr(math, f): _of_floats(f"finite_float(c_{f}(finite_float({{}}), finite_float({{}})))")
        for f in C_FUNCTIONS_OF_TWO
    },
    math.log: _logarithm,
    math.sqrt: _of_floats("finite_float(math.sqrt({}))"),
    math.fabs: _of_floats("abs({})"),
    math.copysign: _of_floats("math.copysign({}, finite_float({}))"),  # a NaN has no sure sign
    math.isnan: _of_floats("math.isnan({})", BOOL),
    math.isinf: _of_floats("math.isinf({})", BOOL),
    math.isfinite: _of_floats("math.isfinite({})", BOOL),
    **{getattr(np, f): functools.partial(_ufunc, f) for f in (*UFUNCS, *UFUNCS_OF_FLOATS)},
}
FUNCTIONS = {Known(function): write for function, write in _FUNCTIONS.items()}


def call(function: Known, arguments: list[Value], keywords: dict[str, Value]) -> Value:
    """A call of a built-in function, or of one from `math` or NumPy."""
    if function not in FUNCTIONS:
        raise Untranslatable(f"{describe(function)} is not compiled")
    if not keywords:
        with contextlib.suppress(TypeError):  # the wrong number of arguments
            return FUNCTIONS[function](*arguments)
    raise Untranslatable(f"{describe(function)} is not compiled with these arguments")
