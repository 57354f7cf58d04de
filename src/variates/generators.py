"""Lecture 02: linear congruential generators, in exact integer arithmetic."""

import math
from numbers import Integral

import numpy as np

from variates import require
from variates.uniforms import NEARLY_ONE

__all__ = ["LCG", "meets_hull_dobell", "minimal_standard", "randu"]

LARGEST_TRIAL_DIVISOR = 2**20


class LCG:
    """A linear congruential generator.

    Each step replaces the state x by (a x + c) mod m, and gives the uniform number x/m. The
    seed itself is not an output. The arithmetic is exact for any modulus. An `LCG` can be the
    `rng` of any sampler.

    Parameters
    ----------
    seed : int
        The first state, from 0 to m - 1. It cannot be 0 if c mod m is 0.
    a : int
        The multiplier, at least 0.
    c : int
        The increment, at least 0.
    m : int
        The modulus, at least 2.

    Attributes
    ----------
    state : int
        The current state.

    Examples
    --------
    The first step gives (17 * 27 + 43) mod 100 = 2:

    >>> from variates import LCG
    >>> rng = LCG(seed=27, a=17, c=43, m=100)
    >>> rng.states(4)
    [2, 77, 52, 27]
    >>> rng.random()
    0.02
    >>> rng.period()
    4
    """

    def __init__(self, seed: int, a: int, c: int, m: int) -> None:
        self.a, self.c, self.m = _parameters(a, c, m)
        self.state = _exact("seed", seed)
        if self.state >= self.m:
            require.refuse("seed", seed, f"less than m = {self.m}")
        if self.state == 0 and self.c % self.m == 0:
            require.refuse("seed", seed, "at least 1 when c = 0, or every state is 0")

    def __repr__(self) -> str:
        return f"LCG(seed={self.state}, a={self.a}, c={self.c}, m={self.m})"

    def step(self) -> int:
        """Move to the next state.

        Returns
        -------
        int
            The new state, from 0 to m - 1.
        """
        self.state = (self.a * self.state + self.c) % self.m
        return self.state

    def random(self) -> float:
        """Move to the next state, and return it as a uniform number.

        Returns
        -------
        float
            The new state divided by m, a number in [0, 1).
        """
        u = self.step() / self.m
        return u if u < 1 else NEARLY_ONE  # above m = 2^53 the quotient can round up to 1

    def states(self, n: int) -> list[int]:
        """Take `n` steps, and list the states.

        Parameters
        ----------
        n : int
            The number of steps, at least 0.

        Returns
        -------
        list of int
            The state after each step.
        """
        return [self.step() for _ in range(_exact("n", n))]

    def jump(self, steps: int) -> int:
        """Skip ahead by many steps, in a time that grows as log(steps).

        Parameters
        ----------
        steps : int
            The number of steps, at least 0.

        Returns
        -------
        int
            The new state.
        """
        self.state = self._after(self.state, _exact("steps", steps))
        return self.state

    def period(self) -> int:
        """Find the length of the cycle that the generator reaches from its current state.

        The state does not change.

        Returns
        -------
        int
            The period, from 1 to m.

        Notes
        -----
        The period is computed from the prime factors of m. At most one of them may exceed 2^20,
        and that one must be below about 2^40. There is no such limit for a generator that meets
        the Hull-Dobell conditions.
        """
        if meets_hull_dobell(self.a, self.c, self.m):
            return self.m
        # Modulo p^k, the sequence enters its cycle within k steps.
        # The length of that cycle divides p^k (p - 1).
        start = self._after(self.state, self.m.bit_length())
        primes = _prime_factors(self.m)
        length = self.m * math.prod(p - 1 for p in primes)
        for prime in primes.union(*(_prime_factors(p - 1) for p in primes)):
            while length % prime == 0 and self._after(start, length // prime) == start:
                length //= prime
        return length

    def _after(self, state: int, steps: int) -> int:
        # Two steps of (a, c) are one step of (a^2, a c + c), so square and multiply.
        a, c, m = self.a, self.c, self.m
        while steps:
            if steps % 2:
                state = (a * state + c) % m
            a, c, steps = a * a % m, (a * c + c) % m, steps // 2
        return state


def minimal_standard(seed: int = 1) -> LCG:
    """Make the "minimal standard" generator of Lewis, Goodman and Miller.

    It has a = 7^5 = 16807, c = 0 and m = 2^31 - 1. Its period is m - 1.

    Parameters
    ----------
    seed : int, default 1
        The first state, from 1 to 2^31 - 2.

    Returns
    -------
    LCG
        A new generator.

    Examples
    --------
    >>> from variates import minimal_standard
    >>> rng = minimal_standard(seed=1)
    >>> rng.states(2)
    [16807, 282475249]
    >>> rng.period() == 2**31 - 2
    True
    """
    return LCG(seed, a=7**5, c=0, m=2**31 - 1)


def randu(seed: int = 1) -> LCG:
    """Make IBM's RANDU, a well-known example of a bad generator.

    It has a = 65539, c = 0 and m = 2^31. All its triples of successive numbers lie on 15 planes
    in the unit cube. Do not use it in a simulation.

    Parameters
    ----------
    seed : int, default 1
        The first state, from 1 to 2^31 - 1.

    Returns
    -------
    LCG
        A new generator.

    Examples
    --------
    Three successive states always satisfy the same linear equation:

    >>> from variates import randu
    >>> x, y, z = randu(seed=12345).states(3)
    >>> (9 * x - 6 * y + z) % 2**31
    0
    """
    return LCG(seed, a=65539, c=0, m=2**31)


def meets_hull_dobell(a: int, c: int, m: int) -> bool:
    """Test whether a linear congruential generator has the full period m.

    By the Hull-Dobell theorem, the period is m exactly when three conditions hold. First, c and
    m have no common prime factor. Second, every prime factor of m divides a - 1. Third, if 4
    divides m, then 4 divides a - 1.

    Parameters
    ----------
    a : int
        The multiplier, at least 0.
    c : int
        The increment, at least 0.
    m : int
        The modulus, at least 2.

    Returns
    -------
    bool
        True if the generator visits all m states.

    Examples
    --------
    The prime factors of 100 are 2 and 5. Both divide 21 - 1, but 5 does not divide 17 - 1:

    >>> from variates import meets_hull_dobell
    >>> meets_hull_dobell(a=21, c=43, m=100)
    True
    >>> meets_hull_dobell(a=17, c=43, m=100)
    False
    """
    a, c, m = _parameters(a, c, m)
    # Every prime factor of m divides a - 1 exactly when m divides a high power of a - 1.
    primes_divide = pow(a - 1, m.bit_length(), m) == 0
    return math.gcd(c, m) == 1 and primes_divide and (m % 4 != 0 or a % 4 == 1)


def _parameters(a: int, c: int, m: int) -> tuple[int, int, int]:
    return _exact("a", a), _exact("c", c), _exact("m", m, least=2)


def _exact(name: str, value: object, least: int = 0) -> int:
    """Convert `value` to a Python integer, which cannot overflow as a NumPy integer can."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        if abs(float(value)) >= 2 ** (np.finfo(type(value)).nmant + 1):
            require.refuse(name, value, "an int, since a float this large may have lost digits")
        value = int(value)
    if not isinstance(value, Integral) or int(value) < least:
        require.refuse(name, value, f"a whole number, at least {least}")
    return int(value)


def _prime_factors(number: int) -> set[int]:
    primes = set()
    rest, divisor = number, 2
    while divisor * divisor <= rest:
        if divisor > LARGEST_TRIAL_DIVISOR:
            require.refuse("m", number, "easy to factor, to find a period: see LCG.period")
        if rest % divisor:
            divisor += 1
        else:
            primes.add(divisor)
            rest //= divisor
    return (primes | {rest}) - {1}
