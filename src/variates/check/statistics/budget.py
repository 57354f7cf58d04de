"""The false-alarm budget. `rejects` makes every statistical decision, and records its level."""

from collections import Counter

# The significance level of one case of one check. A homework with 100 cases stays within 1e-6.
LEVEL = 1e-8

_uses: Counter[float] = Counter()


def rejects(p: float, level: float) -> bool:
    """Whether a test with the p-value `p` fails at `level`."""
    _uses[level] += 1
    return bool(p <= level)


def spent() -> float:
    """The sum of the levels of all tests so far. It bounds the probability of any false alarm."""
    return sum(level * uses for level, uses in _uses.items())
