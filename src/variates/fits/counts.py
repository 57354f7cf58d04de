"""The four families of distributions that `fit_discrete` chooses from."""

import math
from dataclasses import dataclass

import numpy as np

from variates import require
from variates.count_quantiles import binomial_quantile
from variates.discrete import binomial_by_search, poisson_by_search
from variates.fits.erlang import erlang_density, erlang_tails, standard_erlang
from variates.fits.law import Array, DiscreteFit, require_between, require_count
from variates.inversion import exponential
from variates.sources import Source

MOST_PARTS = 1e30
MOST_MEAN = 2e12
MOST_ODDS = 2e13


@dataclass(frozen=True)
class MixedBinomial(DiscreteFit):
    """A mixture of two binomial distributions, with k and k + 1 trials.

    The mean is (k + 1 - q) p. The class has the methods of `Fit`, and the probability mass
    function `pmf(x)`.

    Parameters
    ----------
    k : int
        The smaller number of trials, from 1 to 1e30. The product k p is at most 2e12.
    q : float
        The probability of k trials, from 0 to 1. Otherwise there are k + 1.
    p : float
        The probability of a success, from 0 to 1.

    Examples
    --------
    With one or two fair coins, P(X = 0) = (1/2 + 1/4)/2:

    >>> from variates import MixedBinomial
    >>> fit = MixedBinomial(k=1, q=0.5, p=0.5)
    >>> fit.pmf([0, 1, 2]).round(3).tolist()
    [0.375, 0.5, 0.125]
    """

    k: int
    q: float
    p: float

    def __post_init__(self) -> None:
        require_count("k", self.k, MOST_PARTS)
        require.probability("q", self.q)
        require.probability("p", self.p)
        require_between("k * p", self.k * self.p, 0, MOST_MEAN)

    def draw(self, rng: Source) -> int:
        """Draw by the composition method, using two uniforms. A large k is fast too.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        int
            The number of successes, from 0 to k + 1.
        """
        trials = self.k if rng.random() < self.q else self.k + 1
        if trials > require.LARGEST_WHOLE:  # a fit whose variance is just below its mean
            return binomial_quantile(rng.random(), float(trials), float(self.p))
        return binomial_by_search(rng, trials, self.p)

    @property
    def variance(self) -> float:
        """The variance, mean (1 - p) + q (1 - q) p^2."""
        return self.mean * (1 - self.p) + self.q * (1 - self.q) * self.p * self.p

    def _factorial_moment(self, order: int) -> float:
        shared = math.prod((self.k - i) * self.p for i in range(order - 1))
        return shared * (self.k + 1 - order + (1 - self.q) * order) * self.p

    def _pmf(self, counts: Array) -> Array:
        from scipy import stats

        fewer, more = (stats.binom.pmf(counts, float(n), self.p) for n in (self.k, self.k + 1))
        return np.asarray(self.q * fewer + (1 - self.q) * more)

    def _tails(self, x: Array) -> tuple[Array, Array]:
        from scipy import special

        lower, upper = np.zeros_like(x), np.zeros_like(x)
        for weight, trials in ((self.q, float(self.k)), (1 - self.q, float(self.k + 1))):
            # X > i when the (i + 1)th smallest of the trials' uniforms is below p.
            counts = np.minimum(np.floor(x), trials - 1)
            shapes = counts + 1, np.maximum(trials - counts, 1)
            lower += weight * np.where(x < trials, special.betaincc(*shapes, self.p), 1)
            upper += weight * np.where(x < trials, special.betainc(*shapes, self.p), 0)
        return lower, upper


@dataclass(frozen=True)
class Poisson(DiscreteFit):
    """The Poisson distribution.

    The class has the methods of `Fit`, and the probability mass function `pmf(x)`.

    Parameters
    ----------
    lam : float
        The mean, from 0 to 2e12.

    Examples
    --------
    P(X = 0) is exp(-2), and the median is 2:

    >>> from variates import Poisson
    >>> fit = Poisson(lam=2)
    >>> round(fit.pmf(0), 4), fit.quantile(0.5)
    (0.1353, 2)
    """

    lam: float

    def __post_init__(self) -> None:
        require_between("lam", self.lam, 0, MOST_MEAN)

    def draw(self, rng: Source) -> int:
        """Draw by the inverse transform method, using one uniform.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        int
            One of 0, 1, 2, ...
        """
        return poisson_by_search(rng, self.lam)

    @property
    def variance(self) -> float:
        """The variance, which equals the mean `lam`."""
        return float(self.lam)

    def _factorial_moment(self, order: int) -> float:
        return math.prod([float(self.lam)] * order)

    def _pmf(self, counts: Array) -> Array:
        return erlang_density(counts + 1, self.lam)

    def _tails(self, x: Array) -> tuple[Array, Array]:
        # X <= i when arrival number i + 1 comes after time lam.
        return erlang_tails(np.minimum(np.floor(x), 1e100) + 1, self.lam)[::-1]


@dataclass(frozen=True)
class MixedNegativeBinomial(DiscreteFit):
    """A mixture of two negative binomial distributions: sums of k and of k + 1 geometrics.

    Each geometric takes the value i = 0, 1, 2, ... with probability (1 - p) p^i. The `p` of
    `scipy.stats.nbinom` is 1 - p here. The mean is (k + 1 - q) odds. The class has the methods
    of `Fit`, and the probability mass function `pmf(x)`.

    Parameters
    ----------
    k : int
        The smaller number of geometrics, from 1 to 1e30.
    q : float
        The probability of k geometrics, from 0 to 1. Otherwise there are k + 1.
    odds : float
        The mean p/(1 - p) of one geometric, from 1e-300 to 2e12/k. Unlike p, it stays accurate
        when p is near 1.

    Examples
    --------
    With one or two geometrics and p = 1/2, P(X = 0) = (1/2 + 1/4)/2:

    >>> from variates import MixedNegativeBinomial
    >>> fit = MixedNegativeBinomial(k=1, q=0.5, odds=1)
    >>> fit.p, fit.mean, round(fit.pmf(0), 4)
    (0.5, 1.5, 0.375)
    """

    k: int
    q: float
    odds: float

    def __post_init__(self) -> None:
        require_count("k", self.k, MOST_PARTS)
        require.probability("q", self.q)
        require.positive("odds", self.odds)
        require_between("k * odds", self.k * self.odds, 0, MOST_MEAN)

    def draw(self, rng: Source) -> int:
        """Choose k or k + 1, and then draw a Poisson count whose mean is a gamma variable.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        int
            One of 0, 1, 2, ...

        Notes
        -----
        Uses about four uniforms, however large k is.
        """
        parts = self.k if rng.random() < self.q else self.k + 1
        return poisson_by_search(rng, self.odds * standard_erlang(rng, float(parts)))

    @property
    def p(self) -> float:
        """The parameter p = odds/(1 + odds) of each geometric."""
        return self.odds / (1 + self.odds)

    @property
    def variance(self) -> float:
        """The variance, mean (1 + odds) + q (1 - q) odds^2."""
        return self.mean * (1 + self.odds) + self.q * (1 - self.q) * self.odds * self.odds

    def _factorial_moment(self, order: int) -> float:
        shared = math.prod((self.k + i) * self.odds for i in range(1, order))
        return shared * (self.k + (1 - self.q) * order) * self.odds

    def _pmf(self, counts: Array) -> Array:
        from scipy import stats

        counts, total = np.minimum(counts, 1e100), np.zeros_like(counts)
        for weight, parts in self._parts():
            # Pass SciPy the smaller of p and 1 - p, which has the smaller rounding error.
            events, chance = (counts, self.p) if self.odds < 1 else (parts, 1 / (1 + self.odds))
            trials = parts + counts
            total += weight * parts / trials * stats.binom.pmf(events, trials, chance)
        return total

    def _tails(self, x: Array) -> tuple[Array, Array]:
        from scipy import special

        needed = np.minimum(np.floor(x), 1e100) + 1
        lower, upper = np.zeros_like(x), np.zeros_like(x)
        for weight, parts in self._parts():
            if self.odds < 1:
                lower += weight * special.betaincc(needed, parts, self.p)
                upper += weight * special.betainc(needed, parts, self.p)
            else:
                lower += weight * special.betainc(parts, needed, 1 / (1 + self.odds))
                upper += weight * special.betaincc(parts, needed, 1 / (1 + self.odds))
        return lower, upper

    def _parts(self) -> list[tuple[float, float]]:
        return [(self.q, float(self.k)), (1 - self.q, float(self.k + 1))]


@dataclass(frozen=True)
class MixedGeometric(DiscreteFit):
    """A mixture of two geometric distributions on 0, 1, 2, ...

    A geometric with parameter p takes the value i with probability (1 - p) p^i. Its mean is the
    odds p/(1 - p). The class has the methods of `Fit`, and the probability mass function
    `pmf(x)`.

    Parameters
    ----------
    q : float
        The probability of the first geometric, from 0 to 1.
    odds1, odds2 : float
        The means of the two geometrics, each from 1e-300 to 2e13.

    Examples
    --------
    Here P(X = 0) = (1/2 + 1/4)/2:

    >>> from variates import MixedGeometric
    >>> fit = MixedGeometric(q=0.5, odds1=1, odds2=3)
    >>> fit.p1, fit.p2, fit.mean, round(fit.pmf(0), 4)
    (0.5, 0.75, 2.0, 0.375)
    """

    q: float
    odds1: float
    odds2: float

    def __post_init__(self) -> None:
        require.probability("q", self.q)
        require_between("odds1", self.odds1, require.SMALLEST, MOST_ODDS)
        require_between("odds2", self.odds2, require.SMALLEST, MOST_ODDS)

    def draw(self, rng: Source) -> int:
        """Draw by the composition method, using two uniforms.

        The chosen geometric is drawn as the whole part of an exponential with rate -ln(p).

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        int
            One of 0, 1, 2, ...
        """
        odds = self.odds1 if rng.random() < self.q else self.odds2
        return int(exponential(rng, math.log1p(1 / odds)))

    @property
    def p1(self) -> float:
        """The parameter p = odds1/(1 + odds1) of the first geometric."""
        return self.odds1 / (1 + self.odds1)

    @property
    def p2(self) -> float:
        """The parameter p = odds2/(1 + odds2) of the second geometric."""
        return self.odds2 / (1 + self.odds2)

    @property
    def variance(self) -> float:
        """The variance of the mixture."""
        return self._moment(2) - self.mean * self.mean

    def _factorial_moment(self, order: int) -> float:
        return sum(
            math.prod((i * odds for i in range(1, order + 1)), start=weight)
            for weight, odds in self._branches()
        )

    def _pmf(self, counts: Array) -> Array:
        first, second = (
            weight * np.exp(-math.log1p(1 / odds) * counts) / (1 + odds)
            for weight, odds in self._branches()
        )
        return first + second

    def _tails(self, x: Array) -> tuple[Array, Array]:
        lower, upper = np.zeros_like(x), np.zeros_like(x)
        for weight, odds in self._branches():
            log_beyond = -math.log1p(1 / odds) * (np.floor(x) + 1)
            lower -= weight * np.expm1(log_beyond)
            upper += weight * np.exp(log_beyond)
        return lower, upper

    def _branches(self) -> list[tuple[float, float]]:
        return [(self.q, self.odds1), (1 - self.q, self.odds2)]
