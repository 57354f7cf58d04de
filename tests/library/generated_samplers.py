"""Random samplers, whose rare branches meet the edges of Python's arithmetic."""

import math
import random

import numpy as np

INTS = ["0", "1", "2", "3", "-1", "-7", "10", "63", "64"]
EDGE_INTS = ["2**53", "2**53 + 1", "2**62", "-(2**62)", "3037000500", "(-(2**62) - k * 0) * 2"]
FLOATS = ["0.5", "1.0", "2.0", "-1.5", "0.1", "7.25"]
EDGE_FLOATS = ["0.0", "-0.0", "1e308", "5e-324", "math.inf", "math.nan", "2.0**53", "-9.3e18"]
GLOBALS = {
    "INT_LIST": [3, -1, 0, 2**62],
    "FLOAT_LIST": (0.25, -2.0, 1e200, 0.0),
    "MIXED_LIST": [1, 0.5, 0, -2.5],
    "INT_ARRAY": np.array([5, 0, -3, 2**62]),
    "FLOAT_ARRAY": np.array([0.5, 0.0, 1e300, -math.inf]),
    "MATRIX": np.array([[1.0, 2.0], [0.0, -4.0]]),
    "SINGLE": np.float32(0.1),
    "SMALL": np.int32(2**31 - 1),
    "UNSIGNED": np.uint64(3),
}
TABLES = [name for name in GLOBALS if name.endswith(("LIST", "ARRAY"))]
OF_ONE = [
    *("-", "+", "abs", "int", "float", "round", "math.floor", "math.ceil", "math.trunc"),
    *("math.log", "math.exp", "math.sqrt", "math.log1p", "math.sin", "math.acos", "math.erfc"),
    *("math.cosh", "math.fabs", "np.log", "np.exp", "np.sqrt", "np.tan", "helper"),
]
OF_TWO = ["min", "max", "pow", "math.pow", "math.atan2", "math.fmod", "math.copysign", "math.log"]
NOT_COMPILED = [
    *("SINGLE * x", "SMALL + k", "UNSIGNED - k", "math.gamma(x)", "math.hypot(x, y)", "None"),
    *("rng.normal()", "round(x, 1)", "True", "10**30", "[k].pop()", "sum(FLOAT_ARRAY)"),
]


class Writer:
    """A sampler has a float `x`, an int `k`, and `y`, which may be either."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def pick(self, *options):
        return self.random.choice(options)

    def atom(self):
        table = self.pick(*TABLES)
        return self.pick(
            *("x", "y", "k", "x", "y", "k", "rng.random()", "MATRIX[k % 2, -1]"),
            *(f"({self.pick(*numbers)})" for numbers in (INTS, FLOATS, EDGE_INTS, EDGE_FLOATS)),
            f"{table}[{self.pick('k % 4', 'k % 4', 'k - 5', '-1', 'k')}]",
        )

    def test(self, depth):
        a, b, c = (self.wild(depth) for _ in range(3))
        first, second = (self.pick("<", "<=", ">", ">=", "==", "!=") for _ in range(2))
        return self.pick(
            *[f"{a} {first} {b}"] * 3,
            f"{a} {first} {b} {second} {c}",
            f"{a} {first} {b} {self.pick('and', 'or')} not {c}",
            a,
        )

    def wild(self, depth):
        """An expression that may well overflow or raise."""
        if depth == 0:
            return self.atom()
        a, b = self.wild(depth - 1), self.wild(self.random.randrange(depth))
        return self.pick(
            *(f"({a} {self.pick('+', '-', '*', '/', '//', '%')} {b})" for _ in range(5)),
            *(f"{self.pick(*OF_ONE)}({a})" for _ in range(4)),
            f"{self.pick(*OF_TWO)}({a}, {self.pick('x', 'k', '-k', '2', '0.5')})",
            f"{self.pick('min', 'max')}({a}, {b})",
            f"(({a}) ** {self.pick('2', '3', '-1', '0.5', 'k', '(k - 3)', 'x')})",
            f"(int({a}) {self.pick('<<', '>>', '&', '^', '|')} {self.pick('k', '62', '(k - 2)')})",
            f"({a} if {self.test(0)} else {b})",
            f"({a} {self.pick('and', 'or')} {b})",
            f"(({self.test(0)}) * {a})",
            f"({a}, {b})[k % 2]",
            f"sum([{self.pick('k', 'x', '2**62', 'y')}, k, {self.pick('2**62', 'x', '1')}])",
            f"sum({self.pick('x / (i + 1)', 'i * k', 'rng.random()')} for i in range(k) if i != 2)",
        )

    def tame(self):
        """An expression that is safe for the usual values of the variables."""
        return self.pick(
            *("x * x - k", "x ** 3", "math.log(1 + x)", "np.exp(x)", "max(0, x - 0.5)", "k // 2"),
            *("k / 3", "x % 0.3", "MIXED_LIST[k % 4]", "round(10 * x)", "rng.random() + k"),
        )

    def rare(self):
        """The body of a rare branch."""
        wild = self.wild(self.pick(1, 2, 2))
        return self.pick(
            *[[f"y = {wild}"]] * 6,
            *[[f"return {self.result(wild)}"]] * 3,
            [f"y {self.pick('+', '*', '-', '/', '//')}= {wild}"],
            [f"if {self.test(1)}:", f"    y = {wild}", "else:", "    y = -y"],
            [f"x, y = float({wild}), x"],
            [f"assert {self.test(1)}, 'rare'"],
            [f"if {self.test(0)}:", f"    {self.pick('raise KeyError(y)', 'return', 'fail(y)')}"],
            [f"for i in range(k - 3, {self.pick('4', '-4, -2', '2, k')}):", f"    y = {wild} + i"],
            ["for i, w in enumerate(MIXED_LIST):", "    if w > x * k:", "        break"]
            + ["    y += w * i", "else:", f"    y = {wild}"],
            ["while rng.random() < 0.7:", "    if rng.random() < 0.3:", "        continue"]
            + [f"    y = {self.wild(1)}", "    if not y:", "        break", "else:", "    k += 1"],
            self.pick(
                [f"y = {self.pick(*NOT_COMPILED)}"],
                ["for j in range(k):", "    pass", "y = j"],
                ["if k > 1:", "    late = 1", "y = late"],
                ["try:", f"    y = {wild}", "except ArithmeticError:", "    y = 0"],
            ),
        )

    def result(self, value):
        return self.shape.format(value)

    def sampler(self):
        self.shape = self.pick("{}", "{}", "{}", "({}, k)", "{} > 0.5")
        lines = ["x = rng.random()", "k = int(7 * rng.random())", f"y = {self.tame()}"]
        for _ in range(self.pick(1, 2, 3)):
            lines += ["if rng.random() < 0.002:", *(f"    {line}" for line in self.rare())]
        lines += [f"return {self.result('y')}"]
        return (
            "def fail(value):\n    raise ValueError(value)\n"
            f"def helper(value, scale={self.pick('2', '0.5')}):\n"
            "    if value > 0:\n        return value * scale\n"
            f"    {self.pick('return 0', 'return -value', 'pass')}\n"
            "def sampler(rng):\n" + "".join(f"    {line}\n" for line in lines)
        )
