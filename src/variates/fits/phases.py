"""Phase-type distributions, which are built from exponentials, and the constant distribution."""

import math
from dataclasses import dataclass

import numpy as np

from variates import require
from variates.convolution import erlang_by_product
from variates.fits.erlang import erlang_density, erlang_tails, standard_erlang
from variates.fits.law import Array, ContinuousFit, Fit, require_between, require_count
from variates.inversion import exponential
from variates.sources import Source

# With more stages than this, one gamma draw is cheaper than their sum.
FEW_STAGES = 8
SLOWEST, FASTEST = 1e-150, 1e150


@dataclass(frozen=True)
class MixedErlang(ContinuousFit):
    """A mixture of two Erlang distributions, with k - 1 and k stages of the same rate.

    The mean is (k - p)/mu. The class has the methods of `Fit`, and the density `pdf(x)`.

    Parameters
    ----------
    k : int
        The larger number of stages, from 1 to 1e100.
    p : float
        The probability of k - 1 stages, from 0 to 1. It must be 0 if k = 1.
    mu : float
        The rate of each exponential stage, from 1e-150 to 1e150.

    Examples
    --------
    The uniform 0.1 < p chooses two stages. Each takes the time ln(2)/2:

    >>> from variates import MixedErlang, ScriptedSource
    >>> fit = MixedErlang(k=3, p=0.5, mu=2)
    >>> round(fit.draw(ScriptedSource([0.1, 0.5, 0.5])), 4)
    0.6931
    >>> fit.mean
    1.25
    """

    k: int
    p: float
    mu: float

    def __post_init__(self) -> None:
        require_count("k", self.k, 1e100)
        require.probability("p", self.p)
        require_between("mu", self.mu, SLOWEST, FASTEST)
        if self.k == 1 and self.p > 0:
            require.refuse("p", self.p, "0 when k is 1")

    def draw(self, rng: Source) -> float:
        """Choose the number of stages, and then draw the sum of their times.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        float
            A number that is at least 0.

        Notes
        -----
        Uses one uniform, and then one for each stage. For more than eight stages it draws a
        gamma variable instead, and uses about three uniforms in all.
        """
        stages = self.k - 1 if rng.random() < self.p else self.k
        if stages > FEW_STAGES:
            return standard_erlang(rng, float(stages)) / self.mu
        return erlang_by_product(rng, stages, self.mu)

    @property
    def variance(self) -> float:
        """The variance, (k - p^2)/mu^2."""
        return (self.k - self.p * self.p) / self.mu / self.mu

    def _moment(self, order: int) -> float:
        shared = math.prod((self.k + i) / self.mu for i in range(order - 1))
        return shared * (self.k - 1 + (1 - self.p) * order) / self.mu

    def _tails(self, x: Array) -> tuple[Array, Array]:
        short, long = (erlang_tails(stages, self.mu * x) for stages in self._stages())
        return (
            self.p * short[0] + (1 - self.p) * long[0],
            self.p * short[1] + (1 - self.p) * long[1],
        )

    def _pdf(self, x: Array) -> Array:
        short, long = (erlang_density(stages, self.mu * x) for stages in self._stages())
        return self.mu * (self.p * short + (1 - self.p) * long)

    def _stages(self) -> tuple[float, float]:
        return float(max(self.k - 1, 1)), float(self.k)


@dataclass(frozen=True)
class Hyperexponential(ContinuousFit):
    """A mixture of two exponential distributions, also called H2.

    The mean is p1/mu1 + p2/mu2. The class has the methods of `Fit`, and the density `pdf(x)`.

    Parameters
    ----------
    p1, p2 : float
        The probabilities of the two exponentials, which sum to 1. Both are given because 1 - p1
        is not accurate when p2 is tiny.
    mu1, mu2 : float
        The rates of the two exponentials, each from 1e-150 to 1e150.

    Examples
    --------
    The uniform 0.9 chooses the second rate, and 0.5 gives ln(2)/2:

    >>> from variates import Hyperexponential, ScriptedSource
    >>> fit = Hyperexponential(p1=0.5, p2=0.5, mu1=1, mu2=2)
    >>> round(fit.draw(ScriptedSource([0.9, 0.5])), 4)
    0.3466
    >>> fit.mean
    0.75
    """

    p1: float
    p2: float
    mu1: float
    mu2: float

    def __post_init__(self) -> None:
        require.probabilities("p1 and p2", (self.p1, self.p2))
        require_between("mu1", self.mu1, SLOWEST, FASTEST)
        require_between("mu2", self.mu2, SLOWEST, FASTEST)

    def draw(self, rng: Source) -> float:
        """Draw by the composition method, using two uniforms.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        float
            A number that is at least 0.
        """
        return exponential(rng, self.mu1 if rng.random() < self.p1 else self.mu2)

    @property
    def variance(self) -> float:
        """The variance, 2 p1/mu1^2 + 2 p2/mu2^2 - mean^2."""
        return self._moment(2) - self.mean * self.mean

    def _moment(self, order: int) -> float:
        return sum(
            math.prod((i / mu for i in range(1, order + 1)), start=p) for p, mu in self._phases()
        )

    def _tails(self, x: Array) -> tuple[Array, Array]:
        return (
            -self.p1 * np.expm1(-self.mu1 * x) - self.p2 * np.expm1(-self.mu2 * x),
            self.p1 * np.exp(-self.mu1 * x) + self.p2 * np.exp(-self.mu2 * x),
        )

    def _pdf(self, x: Array) -> Array:
        first, second = (p * mu * np.exp(-mu * x) for p, mu in self._phases())
        return first + second

    def _phases(self) -> list[tuple[float, float]]:
        return [(self.p1, self.mu1), (self.p2, self.mu2)]


@dataclass(frozen=True)
class Coxian(ContinuousFit):
    """The Coxian distribution with two phases: one exponential time, and sometimes a second.

    The mean is 1/mu1 + p1/mu2. The class has the methods of `Fit`, and the density `pdf(x)`.

    Parameters
    ----------
    mu1 : float
        The rate of the first phase, from 1e-150 to 1e150.
    p1 : float
        The probability that the second phase follows the first, from 0 to 1.
    mu2 : float
        The rate of the second phase, from 1e-150 to 1e150.

    Examples
    --------
    The first phase takes ln(2). Since 0.1 < p1, the second phase adds ln(2)/2:

    >>> from variates import Coxian, ScriptedSource
    >>> fit = Coxian(mu1=1, p1=0.5, mu2=2)
    >>> round(fit.draw(ScriptedSource([0.5, 0.1, 0.5])), 4)
    1.0397
    >>> fit.mean
    1.25
    """

    mu1: float
    p1: float
    mu2: float

    def __post_init__(self) -> None:
        require_between("mu1", self.mu1, SLOWEST, FASTEST)
        require.probability("p1", self.p1)
        require_between("mu2", self.mu2, SLOWEST, FASTEST)

    def draw(self, rng: Source) -> float:
        """Draw the total time, using two uniforms, or three if there is a second phase.

        Parameters
        ----------
        rng : Source
            The source of uniform numbers.

        Returns
        -------
        float
            A number that is at least 0.
        """
        time = exponential(rng, self.mu1)
        if rng.random() < self.p1:
            time += exponential(rng, self.mu2)
        return time

    @property
    def variance(self) -> float:
        """The variance, 1/mu1^2 + p1 (2 - p1)/mu2^2."""
        return 1 / self.mu1 / self.mu1 + self.p1 * (2 - self.p1) / self.mu2 / self.mu2

    def _moment(self, order: int) -> float:
        total = 0.0
        for second in range(order + 1):
            means = [1 / self.mu2] * second + [1 / self.mu1] * (order - second)
            total += math.prod(means, start=self.p1 if second else 1.0)
        return math.factorial(order) * total

    def _tails(self, x: Array) -> tuple[Array, Array]:
        second = self._in_second_phase(x)
        return -np.expm1(-self.mu1 * x) - second, np.exp(-self.mu1 * x) + second

    def _pdf(self, x: Array) -> Array:
        first = np.exp(-self.mu1 * x)
        return (1 - self.p1) * self.mu1 * first + self.mu2 * self._in_second_phase(x)

    def _in_second_phase(self, x: Array) -> Array:
        """The chance of being in phase 2 at time x; the two rates may be close, or equal."""
        gap = abs(self.mu1 - self.mu2)
        span = -np.expm1(-gap * x) / gap if gap > 0 else x
        return np.exp(-min(self.mu1, self.mu2) * x) * span * self.mu1 * self.p1


@dataclass(frozen=True)
class Constant(Fit):
    """The distribution that always gives the same value.

    The class has the methods of `Fit`. It has no density.

    Parameters
    ----------
    value : float
        The value, from 0 to 1e300.

    Examples
    --------
    >>> from variates import Constant, ScriptedSource
    >>> fit = Constant(3)
    >>> fit.draw(ScriptedSource([]))
    3.0
    >>> fit.cdf([2.9, 3]).tolist()
    [0.0, 1.0]
    """

    value: float

    def __post_init__(self) -> None:
        require.non_negative("value", self.value)

    def draw(self, rng: Source) -> float:
        """Return the value, using no uniforms.

        Parameters
        ----------
        rng : Source
            Not used. It is there so that all fits are called in the same way.

        Returns
        -------
        float
            The value.
        """
        return float(self.value)

    @property
    def variance(self) -> float:
        """The variance, which is 0."""
        return 0.0

    def _moment(self, order: int) -> float:
        return math.prod([float(self.value)] * order)

    def _tails(self, x: Array) -> tuple[Array, Array]:
        reached = np.where(x >= self.value, 1.0, 0.0)
        return reached, 1 - reached
