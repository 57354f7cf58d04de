"""A target distribution. SciPy distributions, cdfs and tables all become a `Law`."""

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

# Answers must be right to six digits. That allows for rounding errors and for root-finding.
DIGITS = 1e-6
# The absolute error allowed in a probability. Near 1 a float has an error of 1e-16, and a sum has
# more.
PROBABILITY_FLOOR = 1e-11


@dataclass(frozen=True)
class Law:
    """A distribution on `low` to `high`. `mass` is its pmf, or None if it is not discrete."""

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
        """Whether the values are integers."""
        return self.discrete and bool(np.all(self.landmarks % 1 == 0) and not self.high % 1 > 0)

    def slack(self, x: Any) -> Any:
        """The error that is allowed in the value `x`."""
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
        """The smallest and largest u for which the inverse transform may give each `x`."""
        if self.mass is None:
            slack = self.slack(x)
            least, greatest = np.split(self.cdf(np.concatenate([x - slack, x + slack])), 2)
            return least, greatest
        distinct, index = np.unique(x, return_inverse=True)
        greatest = self.cdf(distinct)
        return (greatest - self.mass(distinct))[index], greatest[index]

    def uniformised(self, x: Floats) -> Floats:
        """F(x), randomised over each jump of F. It is uniform if `x` has this distribution."""
        if self.discrete:
            least, greatest = self.span(x)
        else:
            greatest = np.asarray(self.cdf(x), dtype=float)
            # Only a value that repeats can be an atom large enough to affect the tests.
            ordered = np.sort(x)
            repeated = np.isin(x, ordered[1:][ordered[1:] == ordered[:-1]])
            if not repeated.any():
                return greatest
            least = greatest.copy()
            least[repeated] = self.below(x[repeated])
            # What lies between the lower end and the next float is rounded down to that end.
            greatest[x == self.low] = self.cdf(np.nextafter(self.low, math.inf))
        # The data gives the seed. With one fixed seed, two samples would look dependent.
        spread = np.random.default_rng(zlib.crc32(x.tobytes())).random(len(x))
        return least + (greatest - least) * spread


def probability_slack(u: Any) -> Any:
    """The error that is allowed in the probability `u`."""
    return PROBABILITY_FLOOR + DIGITS * np.minimum(u, 1 - u)


def continuous(cdf: Curve, low: float = -math.inf, high: float = math.inf) -> Law:
    """Make a target distribution from its cdf.

    Parameters
    ----------
    cdf : callable
        The cdf. It must take a NumPy array, and is only called with values from `low` to `high`.
    low : float, optional
        The lower end of the support.
    high : float, optional
        The upper end of the support.

    Returns
    -------
    Law
        A target for the `law` argument of a check.

    Raises
    ------
    ValueError
        If `low` is not below `high`.

    Examples
    --------
    >>> from variates import check
    >>> def root(rng):
    ...     return rng.random() ** 0.5
    >>> check.law(root, check.continuous(lambda x: x**2, low=0, high=1))
    root: the values have the right law.
    """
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
    """Make a target distribution from a table of values and probabilities.

    Parameters
    ----------
    values : sequence of float
        The possible values, all different. If they are integers, the sampler must return ints.
    probabilities : sequence of float
        The probability of each value. They must add up to 1.

    Returns
    -------
    Law
        A target for the `law` argument of a check.

    Raises
    ------
    ValueError
        If a value repeats, the lengths differ, or the probabilities are not a distribution.

    Examples
    --------
    >>> from variates import check
    >>> def coin(rng):
    ...     u = rng.random()
    ...     return 1 if u < 0.5 else 2 if u < 0.8 else 5
    >>> check.law(coin, check.discrete([1, 2, 5], [0.5, 0.3, 0.2]))
    coin: the values have the right law.
    """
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
    """Make the conditional distribution of X, given that X > `bound`.

    Parameters
    ----------
    law : frozen scipy.stats distribution
        The distribution of X.
    bound : float
        The value that X must exceed.

    Returns
    -------
    Law
        A target for the `law` argument of a check.

    Raises
    ------
    ValueError
        If X is never above `bound`.

    Examples
    --------
    An exponential has no memory: given that it exceeds 3, it is 3 plus another exponential.

    >>> import math
    >>> from scipy import stats
    >>> from variates import check
    >>> def late(rng):
    ...     return 3 - math.log(rng.random())
    >>> check.law(late, check.given_above(stats.expon(), 3))
    late: the values have the right law.
    """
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
    """Whether `law` is a function from parameters to a distribution."""
    return callable(law) and not hasattr(law, "cdf")


def as_law(law: Any, parameters: Mapping[str, Any]) -> Law:
    """`law` as a Law. If it is a function of the parameters, it is called with `parameters`."""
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
    # SciPy's newer distribution objects all have a pmf, which is 0 if they are continuous.
    return Law(law.cdf, law.icdf, low, high, law.pmf if law.pmf(law.median()) > 0 else None)
