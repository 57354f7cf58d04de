"""The `rng` that an answer gets. It has `random` and `uniform`, and counts the uniforms taken."""

import math
from collections.abc import Iterable, Sized
from typing import Any

import numpy as np

MOST_UNIFORMS = 200_000
LARGEST_BLOCK = 8192


class NotOffered(AttributeError):
    """An answer asked `rng` for something other than uniforms."""


# These two do not derive from Exception, so an answer's `except Exception` does not catch them.
class Exhausted(BaseException):
    """An answer wanted more uniforms than the script holds."""


class Endless(BaseException):
    """One call of an answer has used too much time or too many uniforms."""


class CheckSource:
    """Returns the uniforms in `pending`, from its end, and calls `refill` when it is empty."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.pending: list[float] = []
        self.issued = 0
        self.runs = 0
        self.progress: Sized = ()

    def follow(self, progress: Sized) -> None:
        """Start a run. `progress` is a list that gains an item after each call of the answer."""
        self.progress = progress
        self.runs += 1

    @property
    def count(self) -> int:
        return self.issued - len(self.pending)

    def random(self, size: Any = None) -> Any:
        if size is not None:
            return self._array(size)
        try:
            return self.pending.pop()
        except IndexError:
            self.refill(1)
            return self.pending.pop()

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        if isinstance(low, (float, int)) and isinstance(high, (float, int)):
            return low + (high - low) * self.random(size)
        low, high = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
        if size is None:
            size = np.broadcast(low, high).shape or None
        return low + (high - low) * self.random(size)

    def _array(self, size: Any) -> Any:
        wanted = size if type(size) is int else math.prod(np.atleast_1d(size).tolist())
        if not isinstance(wanted, int) or wanted < 0:
            raise TypeError(f"size must be a whole number or a tuple of them, got {size!r}")
        if wanted > len(self.pending):
            self.refill(wanted - len(self.pending))
        start = len(self.pending) - wanted
        taken = self.pending[start:]
        del self.pending[start:]
        taken.reverse()
        return np.array(taken) if type(size) is int else np.array(taken).reshape(size)

    def refill(self, least: int) -> None:
        raise Exhausted

    def __getattr__(self, name: str) -> Any:
        raise NotOffered(f"rng.{name}")

    def __repr__(self) -> str:
        return "<the checks' rng>"


class Script(CheckSource):
    """A source that returns the given uniforms in order, and then raises Exhausted."""

    def __init__(self, uniforms: Iterable[float] = ()) -> None:
        super().__init__(seed=0)
        self.pending.extend(reversed([float(u) for u in uniforms]))
        self.issued = len(self.pending)


class Stream(CheckSource):
    """A seeded source that never returns 0. One call may take about `limit` uniforms."""

    def __init__(self, seed: int, limit: int = MOST_UNIFORMS) -> None:
        super().__init__(seed)
        self.limit = limit
        self._generator = np.random.default_rng(seed)
        self._finished = -1
        self._issued_before = 0

    def follow(self, progress: Sized) -> None:
        super().follow(progress)
        self._finished = -1

    def refill(self, least: int) -> None:
        if len(self.progress) != self._finished:
            self._finished, self._issued_before = len(self.progress), self.issued
        if self.issued - self._issued_before + least > self.limit:
            raise Endless(f"asked for more than {self.limit:,} uniforms in one call")
        size = max(least, min(LARGEST_BLOCK, 256 + self.issued))
        self.pending[:0] = np.maximum(self._generator.random(size), 2.0**-53)[::-1].tolist()
        self.issued += size
