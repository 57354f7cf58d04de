"""Lecture 02: statistical tests of a sequence of uniform numbers. Each returns a p-value.

For independent uniform numbers, a p-value is itself about uniform on (0, 1). A p-value very
near 0 means that the sequence fails the test. So does a chi-square p-value very near 1: it
shows that the counts are too even to be random.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variates import require

__all__ = ["frequency_test", "runs_test", "scorecard", "serial_test"]

# With fewer numbers, the chi-square and normal approximations are poor.
LEAST_PER_CELL = 5
LEAST_FOR_RUNS = 20


def frequency_test(uniforms: ArrayLike, bins: int = 100) -> float:
    """Test whether numbers are spread evenly over [0, 1).

    This is a chi-square test on the counts in `bins` intervals of equal length.

    Parameters
    ----------
    uniforms : array_like
        A sequence of numbers in [0, 1), at least 5 for each bin.
    bins : int, default 100
        The number of intervals, at least 2.

    Returns
    -------
    float
        The p-value.

    Examples
    --------
    The two halves hold 60 and 40 numbers, where 50 are expected. The statistic is
    (100 + 100)/50 = 4, with one degree of freedom:

    >>> from variates import frequency_test
    >>> round(frequency_test([0.25] * 60 + [0.75] * 40, bins=2), 4)
    0.0455
    """
    return serial_test(uniforms, dim=1, bins=bins)


def serial_test(uniforms: ArrayLike, dim: int = 2, bins: int = 10) -> float:
    """Test whether pairs, triples or longer tuples are spread evenly over the unit cube.

    The sequence is cut into tuples that do not overlap. A chi-square test then compares the
    counts in bins^dim equal cells. Numbers after the last full tuple are not used.

    Parameters
    ----------
    uniforms : array_like
        A sequence of numbers in [0, 1), at least 5 * dim * bins^dim of them.
    dim : int, default 2
        The length of a tuple, from 1 to 64.
    bins : int, default 10
        The number of intervals along each axis, at least 2.

    Returns
    -------
    float
        The p-value.

    Examples
    --------
    A good generator passes. The same numbers fail if each is given twice:

    >>> import numpy as np
    >>> from variates import serial_test
    >>> u = np.random.default_rng(1).random(1000)
    >>> round(serial_test(u, dim=2, bins=5), 2)
    0.37
    >>> round(serial_test(np.repeat(u, 2), dim=2, bins=5), 2)
    0.0
    """
    from scipy import special

    require.whole("dim", dim, 1, 64)
    require.whole("bins", bins, 2)
    dim, bins = int(dim), int(bins)
    cells = bins**dim
    values = _checked(uniforms, least=LEAST_PER_CELL * cells * dim)
    points = values[: len(values) // dim * dim].reshape(-1, dim)
    indices = (points * bins).astype(np.int64) @ bins ** np.arange(dim)
    expected = len(points) / cells
    statistic = np.sum((np.bincount(indices, minlength=cells) - expected) ** 2) / expected
    return float(special.chdtrc(cells - 1, statistic))


def runs_test(uniforms: ArrayLike) -> float:
    """Test whether a sequence changes between rising and falling as often as it should.

    This is the two-sided test of runs up and down. For n independent numbers, the number of
    runs is about normal, with mean (2n - 1)/3 and variance (16n - 29)/90. A tie counts as a
    fall.

    Parameters
    ----------
    uniforms : array_like
        A sequence of at least 20 numbers in [0, 1).

    Returns
    -------
    float
        The p-value.

    Examples
    --------
    A good generator passes. The same numbers fail when sorted, since they then form one run:

    >>> import numpy as np
    >>> from variates import runs_test
    >>> u = np.random.default_rng(1).random(1000)
    >>> round(runs_test(u), 2)
    0.73
    >>> round(runs_test(np.sort(u)), 2)
    0.0
    """
    values = _checked(uniforms, least=LEAST_FOR_RUNS)
    n = len(values)
    rising = values[1:] > values[:-1]
    runs = 1 + np.count_nonzero(rising[1:] != rising[:-1])
    z = (runs - (2 * n - 1) / 3) / math.sqrt((16 * n - 29) / 90)
    return math.erfc(abs(z) / math.sqrt(2))


def scorecard(uniforms: ArrayLike) -> dict[str, float]:
    """Run four tests of randomness on one sequence.

    They are `frequency_test` with 100 bins, `serial_test` on pairs and on triples with 20 bins
    along each axis, and `runs_test`.

    Parameters
    ----------
    uniforms : array_like
        A sequence of at least 120,000 numbers in [0, 1).

    Returns
    -------
    dict of str to float
        The p-values, under the keys "frequency", "pairs", "triples" and "runs".

    Examples
    --------
    The p-value near 0 shows that RANDU fails the test of triples:

    >>> from variates import randu, sample, scorecard, uniform
    >>> u = sample(uniform, 120_000, rng=randu())
    >>> {name: round(p, 2) for name, p in scorecard(u).items()}
    {'frequency': 0.45, 'pairs': 0.93, 'triples': 0.0, 'runs': 0.01}
    """
    values = _checked(uniforms, least=LEAST_PER_CELL * 20**3 * 3)
    return {
        "frequency": frequency_test(values, bins=100),
        "pairs": serial_test(values, dim=2, bins=20),
        "triples": serial_test(values, dim=3, bins=20),
        "runs": runs_test(values),
    }


def _checked(uniforms: ArrayLike, least: int) -> NDArray[np.float64]:
    values = np.asarray(uniforms, dtype=float)
    if values.ndim != 1:
        require.refuse("the shape of uniforms", values.shape, "that of one sequence, (n,)")
    if len(values) < least:
        require.refuse("the number of uniforms", len(values), f"at least {least:,} for this test")
    outside = values[~((values >= 0) & (values < 1))]
    if len(outside):
        require.refuse("each of uniforms", outside[0], "in [0, 1)")
    return values
