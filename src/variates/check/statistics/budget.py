"""The false-alarm budget. Every statistical decision is made, and booked, by `rejects`."""

from collections import Counter

# What one case of one check may spend. A homework can hold a hundred and stay within 1e-6.
LEVEL = 1e-8

_uses: Counter[float] = Counter()


def rejects(p: float, level: float) -> bool:
    """Whether a test with the p-value `p` fails at `level`."""
    _uses[level] += 1
    return bool(p <= level)


def spent() -> float:
    """The sum of the levels of all tests so far: a bound on the chance of any false alarm."""
    return sum(level * uses for level, uses in _uses.items())
