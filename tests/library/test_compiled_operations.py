"""Each operation that compiles, at the edges of each kind of number: Python's result, or none."""

import itertools
import math
import warnings

import numpy as np
import pytest

from tests.library.compiled import THOROUGH, define
from variates.compiling import operations
from variates.compiling.kinds import Untranslatable
from variates.compiling.loop import Loop
from variates.compiling.program import Program

INTS = [0, 1, -1, 2, 3, -7, 62, 63, 64, 2**31, 2**53, 2**53 + 1, -(2**62), 2**63 - 1, -(2**63)]
FLOATS = [0.0, -0.0, 0.1, 0.5, -1.0, 1.0, 2.0, 2.5, -3.5, 710.0, 2.0**53, 2.0**63, -(2.0**63)]
FLOATS += [1e308, -1e-320, math.inf, -math.inf, math.nan, *np.random.default_rng(0).random(12)]
FLOATS = [float(x) for x in FLOATS]
# How a sampler reads an operand from the arrays of ints and of floats, and the choices for it.
OPERANDS = {
    "int": ("int(ints[{0}])", range(len(INTS))),
    "float": ("float(floats[{0}])", range(len(FLOATS))),
    "mixed": (
        "float(floats[{0}]) if {0} >= 0 else int(ints[{0}])",
        range(-len(INTS), len(FLOATS)),
    ),
    "bool": ("{0} > 0", range(2)),
    "np.int64": ("ints[{0}]", range(len(INTS))),
    "np.float64": ("floats[{0}]", range(len(FLOATS))),
    "np.bool": ("ints[{0}] > 0", range(2)),
}
OF_ONE = [
    *("-a", "+a", "~a", "not a", "a ** 2", "a ** -1", "a ** 0.5", "2 ** a", "a < 3"),
    *(f"{f}(a)" for f in ("abs", "int", "float", "bool", "round")),
    *(f"math.{f}(a)" for f in ("floor", "ceil", "trunc", "sqrt", "fabs", *operations.C_FUNCTIONS)),
    *(f"math.{f}(a)" for f in ("isnan", "isinf", "isfinite")),
]
OF_TWO = [
    *(f"a {sign} b" for sign in ("+", "-", "*", "/", "//", "%", "**", "<<", ">>")),
    *(f"a {sign} b" for sign in ("&", "|", "^", "<", "<=", "==", "!=", "and", "or")),
    *(f"{f}(a, b)" for f in ("min", "max", "math.log", "math.copysign")),
    *(f"math.{f}(a, b)" for f in operations.C_FUNCTIONS_OF_TWO),
    "sum([a, b, a])",
    "(1, 2.5, 3)[a] + b",
]
for name in (*operations.UFUNCS, *operations.UFUNCS_OF_FLOATS):
    if getattr(np, name).nin == 1:
        OF_ONE.append(f"np.{name}(a)")
    else:
        OF_TWO.append(f"np.{name}(a, b)")

PAIRS = [
    *((kind, kind) for kind in OPERANDS),
    *(("int", "float"), ("np.float64", "int"), ("float", "np.int64"), ("np.bool", "int")),
]
CASES = {
    **{f: [(kind, "bool") for kind in OPERANDS] for f in OF_ONE},
    **dict.fromkeys(OF_TWO, PAIRS),
}
if not THOROUGH:
    CASES = {f: [("mixed", "mixed")] for f in ("a / b", "a < b")}


@pytest.mark.parametrize("expression", CASES)
def test_the_result_is_pythons_or_is_left_to_python(expression):
    results = 0
    for kinds in CASES[expression]:
        (first, firsts), (second, seconds) = (OPERANDS[kind] for kind in kinds)
        sampler = define(
            "def sampler(rng, ints, floats, at):\n    i, j = int(at[0]), int(at[1])\n"
            f"    a = {first.format('i')}\n    b = {second.format('j')}\n    return {expression}\n"
        )
        at = np.zeros(2, np.int64)
        arguments = np.array(INTS), np.array(FLOATS), at
        try:
            program = Program(sampler, arguments, {})
        except Untranslatable:
            continue
        loop, generator = Loop(program), np.random.default_rng(0)
        form = program.draw.kind.form
        for at[:] in itertools.product(firsts, seconds if "b" in expression[1:] else [0]):
            # A mixed result goes into an array of ints if it is an int.
            for dtype in (int, float) if form == "mixed" else (form,):
                out = np.empty(1, dtype)
                if loop.fill(generator, out, 1):
                    with warnings.catch_warnings():
                        warnings.simplefilter("error")
                        expected = np.array([sampler(generator, *arguments)])
                    assert repr(out.tolist()) == repr(expected.tolist()), (kinds, at)
                    results += 1
                    break
    assert results > 0
