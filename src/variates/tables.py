"""Lecture 10: guide tables and alias tables, for fast draws from a discrete distribution.

A table is built once. After that, the mean time of a draw does not grow with the number of
values.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from variates import require
from variates.discrete import CumulativeTable
from variates.sources import Source

__all__ = ["AliasTable", "GuideTable", "index_by_alias", "index_by_guide"]

# Extra guides cost little. With them, a search in a short table rarely needs a second comparison.
LEAST_GUIDES = 256


@dataclass(frozen=True, eq=False)
class GuideTable:
    """A guide table, for the indexed search of Chen and Asau (1974).

    The interval [0, 1) is cut into equal slices. For each slice, the table stores the index at
    which a sequential search can start. Draw from it with `index_by_guide`.

    Parameters
    ----------
    probs : sequence of float
        The probabilities. Each is from 0 to 1, and their sum is within 1e-9 of 1.

    Attributes
    ----------
    totals : ndarray
        The running totals of `probs`.
    starts : ndarray
        The starting index for each slice. The number of slices is a power of two. It is at
        least 256, and at least the number of probabilities.

    Examples
    --------
    Slice 128 of 256 begins at U = 0.5, so its search can skip index 0:

    >>> from variates import GuideTable
    >>> table = GuideTable([0.2, 0.5, 0.3])
    >>> len(table.starts), int(table.starts[128])
    (256, 1)
    """

    probs: require.Floats
    totals: NDArray[np.float64] = field(init=False, repr=False)
    starts: NDArray[np.intp] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        cumulative = CumulativeTable(self.probs)
        # With a power of two, slices * u is exact and never lands in the slice after its own.
        slices = max(LEAST_GUIDES, 1 << (len(cumulative.totals) - 1).bit_length())
        totals = np.minimum(cumulative.totals, 1.0)
        starts = np.searchsorted(totals, np.arange(slices) / slices, side="right")
        object.__setattr__(self, "probs", cumulative.probs)
        object.__setattr__(self, "totals", totals)
        object.__setattr__(self, "starts", starts)


def index_by_guide(rng: Source, table: GuideTable) -> int:
    """Draw an index with given probabilities, using a guide table.

    This is the inverse transform method. For the same uniform it gives the same index as
    `index_by_search`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    table : GuideTable
        The table of the probabilities.

    Returns
    -------
    int
        The index j, counted from 0, with probability `table.probs[j]`.

    Notes
    -----
    Uses one uniform, and at most two comparisons on average.

    Examples
    --------
    The totals are 0.2, 0.7 and 1. The first that exceeds 0.6 has index 1:

    >>> from variates import GuideTable, ScriptedSource, index_by_guide
    >>> index_by_guide(ScriptedSource([0.6]), GuideTable([0.2, 0.5, 0.3]))
    1
    """
    u = rng.random()
    j = int(table.starts[int(len(table.starts) * u)])
    while u >= table.totals[j]:
        j += 1
    return j


@dataclass(frozen=True, eq=False)
class AliasTable:
    """A table for Walker's alias method, built by Vose's algorithm.

    The k probabilities are rearranged into k columns of equal height. Each column holds at most
    two indices: its own, and one other that is called its alias. Draw from the table with
    `index_by_alias`.

    Parameters
    ----------
    probs : sequence of float
        The probabilities. Each is from 0 to 1, and their sum is within 1e-9 of 1.

    Attributes
    ----------
    keep : ndarray
        The fraction of column j that belongs to index j.
    alias : ndarray
        The index to which the rest of column j belongs.

    Examples
    --------
    Index 0 fills half of column 0. Index 1 fills the other half, and all of column 1:

    >>> from variates import AliasTable
    >>> table = AliasTable([0.25, 0.75])
    >>> table.keep.tolist(), table.alias.tolist()
    ([0.5, 1.0], [1, 1])
    """

    probs: require.Floats
    keep: NDArray[np.float64] = field(init=False, repr=False)
    alias: NDArray[np.intp] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        require.probabilities("probs", self.probs)
        probs = np.array(self.probs, dtype=float)
        heights = (probs * (len(probs) / probs.sum())).tolist()
        keep, alias = np.ones(len(probs)), np.arange(len(probs))
        short = [j for j, height in enumerate(heights) if height < 1]
        tall = [j for j, height in enumerate(heights) if height >= 1]
        # A column that is left at the end has height 1, apart from rounding.
        while short and tall:
            taker, giver = short.pop(), tall.pop()
            keep[taker], alias[taker] = heights[taker], giver
            heights[giver] -= 1 - heights[taker]
            (short if heights[giver] < 1 else tall).append(giver)
        object.__setattr__(self, "probs", probs)
        object.__setattr__(self, "keep", keep)
        object.__setattr__(self, "alias", alias)


def index_by_alias(rng: Source, table: AliasTable) -> int:
    """Draw an index with given probabilities by the alias method.

    For k values, the whole part of k U chooses a column. The fractional part chooses between
    the column's own index and its alias. Unlike in the inverse transform method, a larger U may
    give a smaller index.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    table : AliasTable
        The table of the probabilities.

    Returns
    -------
    int
        The index j, counted from 0, with probability `table.probs[j]`.

    Notes
    -----
    Uses one uniform and one comparison.

    Examples
    --------
    Both uniforms choose column 0, where `keep` is 0.5. The fractional parts are 0.2 and 0.8:

    >>> from variates import AliasTable, ScriptedSource, index_by_alias
    >>> table = AliasTable([0.25, 0.75])
    >>> rng = ScriptedSource([0.1, 0.4])
    >>> index_by_alias(rng, table), index_by_alias(rng, table)
    (0, 1)
    """
    place = len(table.keep) * rng.random()
    column = int(place)
    other = int(table.alias[column])
    return column if place - column < table.keep[column] else other
