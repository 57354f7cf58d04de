"""Python's arithmetic in 64 bits. Each function gives Python's result to the last bit, or raises.

Any exception hands the work to the plain loop, Numba's own ZeroDivisionError too. A mixed number
is (whether it is an int, that int, its value as a float).
"""

import math
import operator
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from variates.compiling.native import c_function, inlined, overflows

Mixed = tuple[bool, int, float]

LEAST_INT = -(2**63)
# Floats hold every whole number up to here.
EXACT = 2**53
SUM_IS_COMPENSATED = sys.version_info >= (3, 12)

c_pow, c_fmod = c_function("pow", 2), c_function("fmod", 2)
add_overflows, sub_overflows, mul_overflows = map(overflows, ("add", "sub", "mul"))


class HandOver(Exception):
    """Compiled code met something that only the plain loop can handle."""


@inlined
def guard(holds: Any) -> None:
    if not holds:
        raise HandOver


@inlined
def finite_float(x: float) -> float:
    guard(abs(x) < math.inf)
    return x


@inlined
def int_from_float(x: float) -> int:
    guard(abs(x) < 2.0**63)
    return int(x)


@inlined
def position(length: int, index: int) -> Any:
    if np.uint64(index) < np.uint64(length):  # the usual case, in one comparison
        return np.uint64(index)
    guard(-length <= index < 0)
    return np.uint64(index + length)


@inlined
def range_bound(n: int) -> int:
    guard(-(2**61) < n < 2**61)  # Numba subtracts the bounds
    return n


@inlined
def add_int(a: int, b: int) -> int:
    guard(not add_overflows(a, b))
    return a + b


@inlined
def sub_int(a: int, b: int) -> int:
    guard(not sub_overflows(a, b))
    return a - b


@inlined
def mul_int(a: int, b: int) -> int:
    guard(not mul_overflows(a, b))
    return a * b


@inlined
def neg_int(a: int) -> int:
    guard(a != LEAST_INT)
    return -a


@inlined
def abs_int(a: int) -> int:
    guard(a != LEAST_INT)
    return abs(a)


@inlined
def truediv_int(a: int, b: int) -> float:
    guard(-EXACT <= a <= EXACT and -EXACT <= b <= EXACT)  # Python rounds only the quotient
    return float(a) / float(b)


@inlined
def floordiv_int(a: int, b: int) -> int:
    guard(a != LEAST_INT)
    return a // b


@inlined
def mod_int(a: int, b: int) -> int:
    guard(a != LEAST_INT)
    return a % b


@inlined
def pow_int(base: int, exponent: int) -> int:
    guard(exponent >= 0)
    result = 1
    while exponent:
        if exponent & 1:
            result = mul_int(result, base)
        exponent >>= 1
        if exponent:
            base = mul_int(base, base)
    return result


@inlined
def lshift_int(a: int, places: int) -> int:
    guard(0 <= places < 63)
    return mul_int(a, 1 << places)


@inlined
def rshift_int(a: int, places: int) -> int:
    guard(0 <= places < 64)
    return a >> places


@inlined
def pow_float(base: float, exponent: float) -> float:
    return finite_float(c_pow(base, exponent))


@inlined
def mod_float(a: float, b: float) -> float:
    rest = finite_float(c_fmod(a, finite_float(b)))
    if rest == 0:
        return math.copysign(0.0, b)
    return rest if (rest < 0) == (b < 0) else rest + b


@inlined
def floordiv_float(a: float, b: float) -> float:
    rest = finite_float(c_fmod(a, finite_float(b)))
    quotient = (a - rest) / b
    if rest != 0 and (rest < 0) != (b < 0):
        quotient -= 1
    if quotient == 0:
        return math.copysign(0.0, a / b)
    whole = float(np.floor(quotient))
    return whole + 1 if quotient - whole > 0.5 else whole


@inlined
def min_float(a: Any, b: Any) -> Any:
    return b if b < a else a  # with a NaN or a tie, Python keeps the first


@inlined
def max_float(a: Any, b: Any) -> Any:
    return b if b > a else a


min_int, max_int = min_float, max_float


@inlined
def mixed_from_int(n: int) -> Mixed:
    return True, n, float(n)


@inlined
def mixed_from_float(x: float) -> Mixed:
    return False, 0, x


@inlined
def mixed_from_pair(pair: Any) -> Mixed:
    """An item of a list of ints and floats, as `kinds.as_table` stores it."""
    return pair[0] != 0, int(pair[1]) if pair[0] else 0, pair[1]


@inlined
def int_from_mixed(a: Mixed) -> int:
    guard(a[0])
    return a[1]


@inlined
def exact_float(a: Mixed) -> float:
    guard(-EXACT <= a[1] <= EXACT)
    return a[2]


@inlined
def finite_mixed(a: Mixed) -> Mixed:
    finite_float(a[2])
    return a


@inlined
def order(a: Mixed, b: Mixed) -> float:
    """A float that compares with 0 as `a` does with `b`."""
    if a[2] != b[2]:
        return a[2] - b[2]
    # Python compares an int with a float exactly, and rounding may have made this tie.
    guard(-EXACT <= a[1] <= EXACT and -EXACT <= b[1] <= EXACT)
    return 0.0


@inlined
def min_mixed(a: Mixed, b: Mixed) -> Mixed:
    return b if order(b, a) < 0 else a


@inlined
def max_mixed(a: Mixed, b: Mixed) -> Mixed:
    return b if order(b, a) > 0 else a


@inlined
def neg_mixed(a: Mixed) -> Mixed:
    return mixed_from_int(neg_int(a[1])) if a[0] else mixed_from_float(-a[2])


@inlined
def abs_mixed(a: Mixed) -> Mixed:
    return a[0], abs_int(a[1]), abs(a[2])


@inlined
def truediv_mixed(a: Mixed, b: Mixed) -> float:
    return truediv_int(a[1], b[1]) if a[0] and b[0] else a[2] / b[2]


@inlined
def pow_mixed(a: Mixed, b: Mixed) -> Mixed:
    if a[0] and b[0] and b[1] >= 0:
        return mixed_from_int(pow_int(a[1], b[1]))
    return mixed_from_float(pow_float(a[2], b[2]))


def _on_mixed(on_ints: Callable[..., int], on_floats: Callable[..., float]) -> Any:
    def operation(a: Mixed, b: Mixed) -> Mixed:
        if a[0] and b[0]:
            return mixed_from_int(on_ints(a[1], b[1]))
        return mixed_from_float(on_floats(a[2], b[2]))

    return inlined(operation)


add_mixed = _on_mixed(add_int, operator.add)
sub_mixed = _on_mixed(sub_int, operator.sub)
mul_mixed = _on_mixed(mul_int, operator.mul)
floordiv_mixed = _on_mixed(floordiv_int, floordiv_float)
mod_mixed = _on_mixed(mod_int, mod_float)


@inlined
def add_term(total: Mixed, lost: float, term: Mixed) -> tuple[Mixed, float]:
    """A step of `sum`. From Python 3.12 it keeps what rounding has `lost`, by Neumaier's method."""
    after = add_mixed(total, term)
    if SUM_IS_COMPENSATED:
        # How ints among floats are added depends on the version of Python.
        guard(total[0] or not term[0])
        if total[0]:
            guard(term[0] or total[1] == 0)
        elif abs(total[2]) >= abs(term[2]):
            lost += (total[2] - after[2]) + term[2]
        else:
            lost += (term[2] - after[2]) + total[2]
    return after, lost


@inlined
def finish_sum(total: Mixed, lost: float) -> Mixed:
    return mixed_from_float(total[2] + finite_float(lost)) if lost != 0 else total
