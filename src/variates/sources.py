"""Sources of uniform numbers. Every sampler takes a source as its first argument."""

from collections.abc import Iterable
from numbers import Integral
from typing import Protocol

import numpy as np

__all__ = ["CountingSource", "ScriptedSource", "Source"]


class Source(Protocol):
    """The interface of a source of uniform numbers.

    A source is any object whose method `random()` returns the next number in [0, 1). A NumPy
    `Generator`, a `random.Random` and an `LCG` are sources. A class need not inherit from this
    one.

    Examples
    --------
    This source always gives 0.25:

    >>> from variates import Source, uniform
    >>> class Quarter(Source):
    ...     def random(self):
    ...         return 0.25
    >>> uniform(Quarter(), low=0, high=8)
    2.0
    """

    def random(self) -> float:
        """Return the next uniform number.

        Returns
        -------
        float
            A number in [0, 1).
        """
        ...


def as_source(rng: Source | int | None) -> Source:
    """Return a source unchanged, or make a NumPy generator from a seed (None: a fresh seed)."""
    if rng is None:
        return np.random.default_rng()
    if isinstance(rng, Integral) and int(rng) >= 0:
        return np.random.default_rng(int(rng))
    if isinstance(rng, int) or not callable(getattr(rng, "random", None)):
        raise ValueError(
            f"rng must be a seed (a whole number >= 0) or have a random() method, got {rng!r}"
        )
    return rng


class ScriptedSource:
    """A source that gives the numbers that you list, in order.

    Use it to check an algorithm against a calculation on paper.

    Parameters
    ----------
    uniforms : iterable of float
        The numbers to give, each in [0, 1).

    Attributes
    ----------
    count : int
        How many numbers have been used.

    Examples
    --------
    >>> from variates import ScriptedSource, uniform
    >>> rng = ScriptedSource([0.25, 0.5])
    >>> uniform(rng, low=0, high=8)
    2.0
    >>> rng.count
    1
    >>> rng.random()
    0.5
    """

    def __init__(self, uniforms: Iterable[float]) -> None:
        self.uniforms = [float(u) for u in uniforms]
        self.count = 0
        for u in self.uniforms:
            if not 0 <= u < 1:
                raise ValueError(f"uniforms must lie in [0, 1), got {u!r}")

    def random(self) -> float:
        """Return the next number of the list.

        Returns
        -------
        float
            A number in [0, 1).

        Raises
        ------
        IndexError
            If all the numbers have been used.
        """
        if self.count == len(self.uniforms):
            raise IndexError(f"all {self.count} scripted uniforms are used up")
        self.count += 1
        return self.uniforms[self.count - 1]


class CountingSource:
    """A source that counts the uniform numbers that it takes from another source.

    Parameters
    ----------
    rng : Source or int, optional
        The other source, or a seed (at least 0) for a NumPy generator. By default the seed is
        different each time.

    Attributes
    ----------
    count : int
        How many numbers have been used.

    Examples
    --------
    A sum of three exponentials uses three uniforms:

    >>> from variates import CountingSource, erlang_by_sum
    >>> rng = CountingSource(1)
    >>> x = erlang_by_sum(rng, stages=3, rate=1)
    >>> rng.count
    3
    """

    def __init__(self, rng: Source | int | None = None) -> None:
        self.source = as_source(rng)
        self.count = 0

    def random(self) -> float:
        """Return the next number of the other source, and add 1 to `count`.

        Returns
        -------
        float
            A number in [0, 1).
        """
        self.count += 1
        return self.source.random()
