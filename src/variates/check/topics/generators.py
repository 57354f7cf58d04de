"""Congruential generators and coin flips: targets and known mistakes."""

import itertools
import math
from collections.abc import Callable, Sequence

from variates.check.diagnosis.mistakes import Mistake
from variates.check.targets.any_of import AnyOf
from variates.generators import LCG, meets_hull_dobell

FORBIDDEN = ("variates.generators", "variates.uniforms")


def states(seed: int, a: int, c: int, m: int, n: int) -> list[int]:
    """The `n` states after `seed` of the generator x -> (a x + c) mod m."""
    return LCG(seed, a, c, m).states(n)


def period(seed: int, a: int, c: int, m: int) -> int:
    """The length of the cycle that the generator enters from `seed`."""
    return LCG(seed, a, c, m).period()


def full_period(a: int, c: int, m: int) -> bool:
    """Whether the generator has period `m`, by the Hull-Dobell theorem."""
    return meets_hull_dobell(a, c, m)


def midpoint(flips: Sequence[bool]) -> float:
    """The middle of what is left of (0, 1), when each True keeps the lower half."""
    return 1 - sum(heads / 2**i for i, heads in enumerate([*flips, True], 1))


def _stepping(step: Callable[[int, int, int, int], int]) -> Callable[..., list[int]]:
    def run(seed: int, a: int, c: int, m: int, n: int) -> list[int]:
        return [*itertools.accumulate(range(n), lambda x, _: step(x, a, c, m), initial=seed)][1:]

    return run


STATE_MISTAKES = [
    Mistake(
        "seed-included",
        "The seed is listed as a state",
        "The seed is x_0. The list starts one step later.",
        lambda seed, a, c, m, n: AnyOf(
            *([seed, *states(seed, a, c, m, n)][:length] for length in (n, n + 1))
        ),
    ),
    Mistake(
        "uniforms-for-states",
        "The uniforms are returned in place of the states",
        "Return the integers x, not x/m.",
        lambda seed, a, c, m, n: [x / m for x in states(seed, a, c, m, n)],
    ),
    Mistake(
        "float-arithmetic",
        "The arithmetic is done in floats",
        "A float keeps 53 bits, and a x needs more. Keep x a Python int.",
        _stepping(lambda x, a, c, m: int((a * float(x) + c) % m)),
    ),
    Mistake(
        "integer-overflow",
        "The product overflows 64 bits",
        "NumPy's integers wrap around, and Python's do not. Keep x a Python int.",
        _stepping(lambda x, a, c, m: ((a * x + c + 2**63) % 2**64 - 2**63) % m),
    ),
]

COIN_MISTAKES = [
    Mistake(
        "halves-swapped",
        "Heads and tails are swapped",
        "Heads, True, keeps the lower half.",
        lambda flips: 1 - midpoint(flips),
    ),
    Mistake(
        "end-for-midpoint",
        "An end of the interval is returned",
        "After the last flip, take the middle of what is left.",
        lambda flips: AnyOf(
            *(midpoint(flips) + side / 2 ** (len(flips) + 1) for side in (-1, 1)),
            midpoint(flips[:-1]),
        ),
    ),
]

PERIOD_MISTAKES = [
    Mistake(
        "tail-counted",
        "The states before the cycle are counted",
        "The generator may pass through some states once only. Count from the first visit to "
        "the state that repeats.",
        lambda seed, a, c, m: AnyOf(
            len({seed, *states(seed, a, c, m, m)}), len({*states(seed, a, c, m, m)})
        ),
    ),
]

FULL_PERIOD_MISTAKES = [
    Mistake(
        "rule-for-four-missing",
        "The rule for 4 is missing",
        "When 4 divides m, it must divide a - 1 as well.",
        lambda a, c, m: math.gcd(c, m) == 1 and pow(a - 1, m, m) == 0,
    ),
    Mistake(
        "rule-for-four-overused",
        "The rule for 4 is applied too widely",
        "4 need divide a - 1 only when it divides m.",
        lambda a, c, m: AnyOf(
            *(full_period(a, c, m) and (a % 4 == 1 or odd) for odd in (m % 2 == 1, False))
        ),
    ),
    Mistake(
        "common-factor-ignored",
        "A common factor of c and m is overlooked",
        "c and m may share no factor: math.gcd(c, m) must be 1.",
        lambda a, c, m: AnyOf(full_period(a, 1, m), c != 0 and full_period(a, 1, m)),
    ),
    Mistake(
        "prime-factor-missed",
        "A prime factor of m is missed",
        "Every prime that divides m must divide a - 1, and one of them may exceed sqrt(m).",
        lambda a, c, m: AnyOf(
            full_period(a, c, m), math.gcd(c, m) == 1 and (m % 4 != 0 or a % 4 == 1)
        ),
    ),
]
