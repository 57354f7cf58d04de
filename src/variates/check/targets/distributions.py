"""The target of a check: a frozen scipy.stats law, a cdf or a table, behind one interface."""

import functools
import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from variates import require
from variates.check.aliases import Floats
from variates.check.calling.binding import call_with

Curve = Callable[[Any], Any]

# Answers must be right to six digits, which leaves room for any sound algebra and for bisection.
DIGITS = 1e-6
# Probabilities near 1 are known to 1e-16 at best, and sums of them to less.
PROBABILITY_FLOOR = 1e-11


@dataclass(frozen=True)
class Law:
    """`mass` is the pmf of a discrete law, and None for any other."""

    cdf: Curve
    quantile: Curve
    low: float
    high: float
    mass: Curve | None = None

    @property
    def discrete(self) -> bool:
        return self.mass is not None

    @functools.cached_property
    def landmarks(self) -> Floats:
        """The quantiles at 1%, 25%, 50%, 75% and 99%."""
        return np.asarray(self.quantile(np.array([0.01, 0.25, 0.5, 0.75, 0.99])), dtype=float)

    @property
    def whole(self) -> bool:
        """Whether the values are counts."""
        return self.discrete and bool(np.all(self.landmarks % 1 == 0) and not self.high % 1 > 0)

    def slack(self, x: Any) -> Any:
        """How far a right answer may stray from the value `x`."""
        if self.discrete:
            return 0.0
        _, lower, median, upper, _ = self.landmarks
        return DIGITS * (upper - lower + np.abs(x - median)) + 4 * np.spacing(np.abs(x))

    def below(self, x: Any) -> Any:
        """P(X < x)."""
        if self.mass is None:
            return self.cdf(np.nextafter(x, -math.inf))
        return self.cdf(x) - self.mass(x)

    def span(self, x: Floats) -> tuple[Floats, Floats]:
        """The least and greatest u that inversion may turn into each `x`."""
        if self.mass is None:
            slack = self.slack(x)
            least, greatest = np.split(self.cdf(np.concatenate([x - slack, x + slack])), 2)
            return least, greatest
        distinct, index = np.unique(x, return_inverse=True)
        greatest = self.cdf(distinct)
        return (greatest - self.mass(distinct))[index], greatest[index]

    def uniformised(self, x: Floats) -> Floats:
        """F(x), spread at random over each jump of F: exactly uniform if `x` has this law."""
        if self.discrete:
            least, greatest = self.span(x)
        else:
            greatest = np.asarray(self.cdf(x), dtype=float)
            # Only a repeated value can be an atom that matters.
            ordered = np.sort(x)
            repeated = np.isin(x, ordered[1:][ordered[1:] == ordered[:-1]])
            if not repeated.any():
                return greatest
            least = greatest.copy()
            least[repeated] = self.below(x[repeated])
            # What lies between the lower end and the next float is rounded down to that end.
            greatest[x == self.low] = self.cdf(np.nextafter(self.low, math.inf))
        # Seeded by the data, so that two samples are not spread alike and made to look dependent.
        spread = np.random.default_rng(zlib.crc32(x.tobytes())).random(len(x))
        return least + (greatest - least) * spread


def probability_slack(u: Any) -> Any:
    return PROBABILITY_FLOOR + DIGITS * np.minimum(u, 1 - u)


def continuous(cdf: Curve, low: float = -math.inf, high: float = math.inf) -> Law:
    """The law with this `cdf`, which takes arrays and is used only between `low` and `high`."""
    if not low < high:
        require.refuse_order("low", low, "high", high)

    def whole_cdf(x: Any) -> Any:
        inside = np.clip(cdf(np.clip(x, low, high)), 0, 1)
        return np.where(x < low, 0.0, np.where(x >= high, 1.0, inside))

    def quantile(u: Any) -> Any:
        # Bisection on asinh(x) covers every scale that a float can have.
        left = np.full(np.shape(u), math.asinh(max(low, -1e100)))
        right = np.full(np.shape(u), math.asinh(min(high, 1e100)))
        for _ in range(80):
            middle = (left + right) / 2
            short = whole_cdf(np.sinh(middle)) < u
            left, right = np.where(short, middle, left), np.where(short, right, middle)
        return np.sinh(right)

    return Law(whole_cdf, quantile, low, high)


def discrete(values: Sequence[float], probabilities: Sequence[float]) -> Law:
    """The law that takes each of `values` with the matching probability."""
    require.probabilities("probabilities", probabilities)
    if len(values) != len(probabilities) or len(set(values)) != len(values):
        require.refuse("values", values, "distinct, and as many as the probabilities")
    table = np.array(sorted(zip(values, probabilities, strict=True)), dtype=float)
    points, masses = table[table[:, 1] > 0].T
    totals = np.concatenate([[0.0], np.cumsum(masses)[:-1], [1.0]])

    def mass(x: Any) -> Any:
        index = np.minimum(np.searchsorted(points, x), len(points) - 1)
        return np.where(points[index] == x, masses[index], 0.0)

    return Law(
        cdf=lambda x: totals[np.searchsorted(points, x, side="right")],
        quantile=lambda u: points[np.searchsorted(totals[1:-1], u)],
        low=points[0],
        high=points[-1],
        mass=mass,
    )


def given_above(law: Any, bound: float) -> Law:
    """The frozen scipy.stats `law`, given that its value is above `bound`."""
    whole, kept = as_law(law, {}), float(law.sf(bound))
    if not kept > 0:
        require.refuse("bound", bound, "below some values of the law")
    mass = whole.mass
    return Law(
        cdf=lambda x: np.maximum(1 - law.sf(x) / kept, 0),
        quantile=lambda u: law.isf(kept * (1 - u)),
        low=max(whole.low, math.floor(bound) + 1 if whole.whole else bound),
        high=whole.high,
        mass=mass and (lambda x: np.where(x > bound, mass(x) / kept, 0.0)),
    )


def is_family(law: Any) -> bool:
    """Whether `law` is a function from parameters to a law."""
    return callable(law) and not hasattr(law, "cdf")


def as_law(law: Any, parameters: Mapping[str, Any]) -> Law:
    """`law` at `parameters`."""
    if is_family(law):
        law = call_with(law, parameters)
    if isinstance(law, Law):
        return law
    if not (hasattr(law, "cdf") and hasattr(law, "support")):
        require.refuse("law", law, "a frozen scipy.stats law, or a function that returns one")
    low, high = map(float, law.support())
    if not low <= high:
        require.refuse("law", dict(parameters), "given parameters that scipy.stats accepts")
    if hasattr(law, "ppf"):
        return Law(law.cdf, law.ppf, low, high, getattr(law, "pmf", None))
    # SciPy's newer distribution objects all have a pmf, which is 0 for a continuous law.
    return Law(law.cdf, law.icdf, low, high, law.pmf if law.pmf(law.median()) > 0 else None)
