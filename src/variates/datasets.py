"""Lecture 09: published data sets to fit. Each names its source."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

__all__ = ["AIRCRAFT_A", "AIRCRAFT_B", "HORSE_KICKS", "MADISON_MAY", "SAXON_BOYS", "Dataset"]


@dataclass(frozen=True)
class Dataset:
    """A published set of observations, stored as a frequency table.

    Attributes
    ----------
    title : str
        What was observed.
    credit : str
        The author and the year of the publication.
    outcomes : tuple of int
        The different values, in increasing order.
    frequencies : tuple of int
        How often each of `outcomes` was observed.

    Examples
    --------
    >>> from variates.datasets import Dataset
    >>> data = Dataset("Goals in a match", "invented", outcomes=(0, 1, 2), frequencies=(2, 3, 1))
    >>> data.values.tolist()
    [0, 0, 1, 1, 1, 2]
    """

    title: str
    credit: str
    outcomes: tuple[int, ...]
    frequencies: tuple[int, ...]

    @property
    def values(self) -> NDArray[np.int64]:
        """An array with one entry for each observation, in increasing order."""
        return np.repeat(self.outcomes, self.frequencies)


def _listed(title: str, credit: str, values: str) -> Dataset:
    outcomes, frequencies = np.unique([int(word) for word in values.split()], return_counts=True)
    return Dataset(title, credit, tuple(outcomes.tolist()), tuple(frequencies.tolist()))


def _tallied(title: str, credit: str, *frequencies: int) -> Dataset:
    return Dataset(title, credit, tuple(range(len(frequencies))), frequencies)


AIRCRAFT_A = _listed(
    "Hours between failures of an aircraft's air conditioning",
    "Proschan (1963)",
    "3 5 7 18 43 85 91 98 100 130 230 487",
)
"""12 intervals between failures of an aircraft's air conditioning, in hours (Proschan 1963).

Examples
--------
>>> from variates import mean_and_cv
>>> from variates.datasets import AIRCRAFT_A
>>> mean, cv = mean_and_cv(AIRCRAFT_A.values)
>>> round(mean, 1), round(cv, 2)
(108.1, 1.26)
"""

AIRCRAFT_B = _listed(
    "Hours between failures of a second aircraft's air conditioning",
    "Proschan (1963)",
    "3 5 5 13 14 15 22 22 23 30 36 39 44 46 50 72 79 88 97 102 139 188 197 210",
)
"""24 intervals between failures of a second aircraft's air conditioning, in hours (Proschan 1963).

Examples
--------
>>> from variates import mean_and_cv
>>> from variates.datasets import AIRCRAFT_B
>>> mean, cv = mean_and_cv(AIRCRAFT_B.values)
>>> round(mean, 1), round(cv, 2)
(64.1, 0.98)
"""

SAXON_BOYS = _tallied(
    "Boys in Saxon families of 12 children",
    "Geissler (1889)",
    *(3, 24, 104, 286, 670, 1033, 1343, 1112, 829, 478, 181, 45, 7),
)
"""The number of boys in each of 6,115 Saxon families with 12 children (Geissler 1889).

Examples
--------
The variance is less than the mean:

>>> from variates import mean_and_variance
>>> from variates.datasets import SAXON_BOYS
>>> mean, variance = mean_and_variance(SAXON_BOYS.values)
>>> len(SAXON_BOYS.values), round(mean, 2), round(variance, 2)
(6115, 6.23, 3.49)
"""

HORSE_KICKS = _tallied(
    "Deaths by horse kick, per Prussian army corps and year",
    "von Bortkiewicz (1898)",
    *(109, 65, 22, 3, 1),
)
"""200 counts of deaths by horse kick, each for one Prussian army corps and one year.

The data are from von Bortkiewicz (1898).

Examples
--------
The variance is close to the mean, as for a Poisson distribution:

>>> from variates import mean_and_variance
>>> from variates.datasets import HORSE_KICKS
>>> mean, variance = mean_and_variance(HORSE_KICKS.values)
>>> len(HORSE_KICKS.values), round(mean, 2), round(variance, 2)
(200, 0.61, 0.61)
"""

MADISON_MAY = _tallied(
    'Uses of "may" per block of James Madison\'s text',
    "Mosteller and Wallace (1964)",
    *(156, 63, 29, 8, 4, 1, 1),
)
"""The number of uses of "may" in each of 262 blocks of text by James Madison.

The data are from Mosteller and Wallace (1964).

Examples
--------
The variance is greater than the mean:

>>> from variates import mean_and_variance
>>> from variates.datasets import MADISON_MAY
>>> mean, variance = mean_and_variance(MADISON_MAY.values)
>>> len(MADISON_MAY.values), round(mean, 2), round(variance, 2)
(262, 0.66, 1.01)
"""
