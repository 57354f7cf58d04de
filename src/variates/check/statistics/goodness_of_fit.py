"""The p-values of the tests that a sample comes from a given distribution."""

import numpy as np

from variates.check.aliases import Floats
from variates.check.statistics import uniform_tests
from variates.check.statistics.bounds import least_binomial_p
from variates.check.targets.distributions import Law

# We assume that a right continuous sampler, which uses 53-bit uniforms, gives no float more than
# this probability beyond what the distribution gives it.
LARGEST_ATOM = 2.0**-40


def repeats(values: Floats, law: Law) -> tuple[float, int]:
    """For a continuous distribution: the p-value of the number of ties, and that number."""
    n = len(values)
    distinct, counts = np.unique(values, return_counts=True)
    repeated, counts = distinct[counts > 1], counts[counts > 1]
    if not len(repeated):
        return 1.0, 0
    # Ties are expected where floats are far apart for this distribution, or where it has an atom.
    ulps = 4 * np.spacing(np.abs(repeated))
    rare = law.cdf(repeated + ulps) - law.cdf(repeated - ulps) < LARGEST_ATOM
    ties = int((counts[rare] - 1).sum())
    # Each draw hits an earlier value with probability at most n LARGEST_ATOM.
    chance = n * LARGEST_ATOM
    return (least_binomial_p(ties, n, chance)[0] if ties > n * chance else 1.0), ties


def worst_value(values: Floats, law: Law) -> tuple[float, float]:
    """Test the count of each likely discrete value. Returns the p-value and the worst value."""
    assert law.mass is not None
    # The values are chosen without looking at the sample, which keeps the p-value valid.
    points = np.unique(law.quantile(uniform_tests.EDGES[1:-1]))
    if law.whole and points[-1] - points[0] < 2000:
        points = np.arange(points[0], points[-1] + 1)
    ordered = np.sort(values)
    counts = np.searchsorted(ordered, points, side="right") - np.searchsorted(ordered, points)
    p, worst = least_binomial_p(counts, len(values), law.mass(points))
    return p, points[worst]


def p_values(values: Floats, law: Law, serial: bool = True) -> dict[str, float]:
    """The p-value of every test that a sample must pass, by the name of the test."""
    t = law.uniformised(values)
    tests = {"values": worst_value(values, law)[0]} if law.discrete else {}
    tests |= uniform_tests.uniformity(t)
    if not law.discrete:
        tests["repeats"] = repeats(values, law)[0]
    if serial:
        tests["successive"] = uniform_tests.successive(t)
    return tests
