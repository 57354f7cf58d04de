"""Lecture 07: the acceptance-rejection method.

To draw from a density f, take a density g and a constant c such that f <= c g. Each trial draws
a proposal Y from g and a uniform U. It accepts Y if U c g(Y) < f(Y). The inequality is strict,
so that U = 0 cannot accept a point where f is 0.

A sampler whose name ends in `_with_trials` also returns the number of trials.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NoReturn, TypeVar

import numpy as np

from variates import require
from variates.discrete import CumulativeTable, index_by_bisection
from variates.sources import Source

__all__ = [
    "RejectionTable",
    "box_rejection",
    "box_rejection_with_trials",
    "by_rejection",
    "by_rejection_with_trials",
    "discrete_rejection",
    "discrete_rejection_with_trials",
]

Number = TypeVar("Number", int, float)

# With the smallest valid c, f equals c g at some point. Rounding may put f just above it there.
BOUND_TOLERANCE = 1e-9
# A trial takes from nanoseconds to milliseconds, so one limit on trials cannot suit every density.
# A draw therefore stops after MOST_SECONDS of processor time, or after MOST_TRIALS. Compiled code
# cannot read the clock, so it leaves a long draw to the plain loop.
MOST_SECONDS = 2.0
MOST_TRIALS = 50_000_000
TRIALS_BETWEEN_CHECKS = 256


def _deadline_after(trials: int, deadline: float) -> float:
    """Set the time limit at a draw's first check. At later checks, raise if it has passed."""
    now = time.process_time()
    if now > deadline or trials >= MOST_TRIALS:
        require.give_up(
            "nothing was accepted in {:,} trials: is the density 0 wherever the proposals fall, "
            "the bound far too high, or rng stuck?",
            trials,
        )
    return min(deadline, now + MOST_SECONDS)


def _refuse_density(name: str, x: float, value: float) -> NoReturn:
    require.refuse(f"{name}({x})", value, "a number from 0 up")


def _refuse_constant(c: float, y: float, f: float, g: float) -> NoReturn:
    if not f >= 0:
        _refuse_density("density", y, f)
    if not g >= 0:
        _refuse_density("proposal_density", y, g)
    ratio = f / g if g > 0 else math.inf
    require.refuse(
        "c", c, f"an upper bound on density/proposal_density, which is {ratio:.10g} at {y:.10g}"
    )


def _refuse_height(height: float, x: float, f: float) -> NoReturn:
    if not f >= 0:
        _refuse_density("density", x, f)
    require.refuse(
        "height", height, f"an upper bound on the density, which is {f:.10g} at {x:.10g}"
    )


def by_rejection_with_trials(
    rng: Source,
    density: Callable[[Number], float],
    propose: Callable[[Source], Number],
    proposal_density: Callable[[Number], float],
    c: float,
) -> tuple[Number, int]:
    """Draw by the acceptance-rejection method, and count the trials.

    The method and the draw are those of `by_rejection`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    density : callable
        The target density or pmf `f(x)`.
    propose : callable
        The sampler of the proposal. It takes `rng` and returns a finite number.
    proposal_density : callable
        The density or pmf `g(x)` of the proposal.
    c : float
        A constant such that f(x) <= c g(x) for every x, from 1e-300 to 1e300.

    Returns
    -------
    x : float or int
        The accepted proposal.
    trials : int
        The number of proposals, with the accepted one included.

    Raises
    ------
    RuntimeError
        If nothing is accepted in 2 seconds of processor time, or in 50 million trials.

    Notes
    -----
    Each trial uses one proposal and one more uniform.

    Examples
    --------
    For f(x) = 2x, g(x) = 1 and c = 2, a trial accepts Y if U < Y. It takes Y first, then U:

    >>> from variates import ScriptedSource, by_rejection_with_trials, uniform
    >>> rng = ScriptedSource([0.2, 0.9, 0.8, 0.5])
    >>> by_rejection_with_trials(rng, lambda x: 2 * x, uniform, lambda x: 1, c=2)
    (0.8, 2)
    """
    require.positive("c", c)
    trials, deadline = 0, math.inf
    while True:
        trials += 1
        y = propose(rng)
        require.finite("each draw of propose", y)
        f, g = float(density(y)), float(proposal_density(y))
        bound = float(c) * g
        if not (0 <= f <= bound * (1 + BOUND_TOLERANCE) and g >= 0):
            _refuse_constant(c, y, f, g)
        if rng.random() * bound < f:
            return y, trials
        if trials % TRIALS_BETWEEN_CHECKS == 0:
            deadline = _deadline_after(trials, deadline)


def by_rejection(
    rng: Source,
    density: Callable[[Number], float],
    propose: Callable[[Source], Number],
    proposal_density: Callable[[Number], float],
    c: float,
) -> Number:
    """Draw from a density or a pmf by the acceptance-rejection method.

    Each trial draws a proposal Y from g, and accepts it if U c g(Y) < f(Y). Neither f nor g
    needs to be normalised. So you can also pass an envelope of f as `proposal_density`, with
    c = 1.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    density : callable
        The target density or pmf `f(x)`.
    propose : callable
        The sampler of the proposal. It takes `rng` and returns a finite number.
    proposal_density : callable
        The density or pmf `g(x)` of the proposal.
    c : float
        A constant such that f(x) <= c g(x) for every x, from 1e-300 to 1e300.

    Returns
    -------
    float or int
        The first accepted proposal.

    Raises
    ------
    ValueError
        If f(Y) > c g(Y) at a proposal Y, or if f(Y) or g(Y) is negative.
    RuntimeError
        If nothing is accepted in 2 seconds of processor time, or in 50 million trials.

    Notes
    -----
    Each trial uses one proposal and one more uniform. If f and g are both normalised, a draw
    takes c trials on average.

    Examples
    --------
    For f(x) = 2x, g(x) = 1 and c = 2, a trial accepts Y if U < Y. Here U = 0.9 rejects Y = 0.2,
    and then U = 0.5 accepts Y = 0.8:

    >>> from variates import ScriptedSource, by_rejection, uniform
    >>> rng = ScriptedSource([0.2, 0.9, 0.8, 0.5])
    >>> by_rejection(rng, lambda x: 2 * x, uniform, lambda x: 1, c=2)
    0.8
    """
    return by_rejection_with_trials(rng, density, propose, proposal_density, c)[0]


def box_rejection_with_trials(
    rng: Source, density: Callable[[float], float], low: float, high: float, height: float
) -> tuple[float, int]:
    """Draw by acceptance-rejection with a uniform proposal, and count the trials.

    The method and the draw are those of `box_rejection`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    density : callable
        The target density `f(x)`. It need not be normalised.
    low, high : float
        The ends of the interval that holds the distribution, with low < high. Each is from
        -1e300 to 1e300.
    height : float
        An upper bound on `density` in that interval, from 1e-300 to 1e300.

    Returns
    -------
    x : float
        The accepted proposal.
    trials : int
        The number of proposals, with the accepted one included.

    Raises
    ------
    RuntimeError
        If nothing is accepted in 2 seconds of processor time, or in 50 million trials.

    Notes
    -----
    Uses two uniforms for each trial.

    Examples
    --------
    The point (0.2, 1.8) is above the density 2x. The point (0.8, 1.0) is below it:

    >>> from variates import ScriptedSource, box_rejection_with_trials
    >>> rng = ScriptedSource([0.2, 0.9, 0.8, 0.5])
    >>> box_rejection_with_trials(rng, lambda x: 2 * x, low=0, high=1, height=2)
    (0.8, 2)
    """
    require.interval("low", low, "high", high)
    require.positive("height", height)
    trials, deadline = 0, math.inf
    while True:
        trials += 1
        x = min(low + (high - low) * rng.random(), float(high))
        f = float(density(x))
        if not 0 <= f <= height * (1 + BOUND_TOLERANCE):
            _refuse_height(height, x, f)
        if rng.random() * height < f:
            return x, trials
        if trials % TRIALS_BETWEEN_CHECKS == 0:
            deadline = _deadline_after(trials, deadline)


def box_rejection(
    rng: Source, density: Callable[[float], float], low: float, high: float, height: float
) -> float:
    """Draw from a bounded density on an interval by the acceptance-rejection method.

    Each trial draws a uniform point (x, y) in the box [low, high] by [0, height]. It accepts x
    if the point is below the density.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    density : callable
        The target density `f(x)`. It need not be normalised.
    low, high : float
        The ends of the interval that holds the distribution, with low < high. Each is from
        -1e300 to 1e300.
    height : float
        An upper bound on `density` in that interval, from 1e-300 to 1e300.

    Returns
    -------
    float
        A number from `low` to `high`.

    Raises
    ------
    ValueError
        If the density is negative or exceeds `height` at a proposal.
    RuntimeError
        If nothing is accepted in 2 seconds of processor time, or in 50 million trials.

    Notes
    -----
    Uses two uniforms for each trial. If the density is normalised, a draw takes
    height * (high - low) trials on average.

    Examples
    --------
    The point (0.2, 1.8) is above the density 2x. The point (0.8, 1.0) is below it:

    >>> from variates import ScriptedSource, box_rejection
    >>> rng = ScriptedSource([0.2, 0.9, 0.8, 0.5])
    >>> box_rejection(rng, lambda x: 2 * x, low=0, high=1, height=2)
    0.8
    """
    return box_rejection_with_trials(rng, density, low, high, height)[0]


@dataclass(frozen=True, eq=False)
class RejectionTable:
    """A target pmf and a proposal pmf on 0, 1, 2, ..., for `discrete_rejection`.

    Parameters
    ----------
    probs : sequence of float
        The target probabilities. Each is from 0 to 1, and their sum is within 1e-9 of 1.
    proposal_probs : sequence of float, optional
        The probabilities of the proposal, one for each of `probs`. They must be positive
        wherever `probs` is. By default they are all equal.
    c : float, optional
        The rejection constant. It is finite, and at least the largest ratio
        probs[j]/proposal_probs[j]. That ratio is the default and the best choice.

    Attributes
    ----------
    proposal : CumulativeTable
        The table from which proposals are drawn.
    acceptance : ndarray
        The probability of accepting each index, probs[j]/(c proposal_probs[j]).

    Examples
    --------
    The uniform proposal gives each index the probability 0.25, so c = 0.4/0.25:

    >>> from variates import RejectionTable
    >>> table = RejectionTable([0.1, 0.2, 0.3, 0.4])
    >>> table.c
    1.6
    >>> table.acceptance.round(2).tolist()
    [0.25, 0.5, 0.75, 1.0]
    """

    probs: require.Floats
    proposal_probs: require.Floats | None = None
    c: float | None = None
    proposal: CumulativeTable = field(init=False, repr=False)
    acceptance: require.Floats = field(init=False, repr=False)

    def __post_init__(self) -> None:
        require.probabilities("probs", self.probs)
        p = np.array(self.probs, dtype=float)
        if self.proposal_probs is None:
            q = np.full(len(p), 1 / len(p))
        else:
            require.probabilities("proposal_probs", self.proposal_probs)
            q = np.array(self.proposal_probs, dtype=float)
        if len(q) != len(p):
            require.refuse("proposal_probs", q, "as many as probs")
        if np.any((p > 0) & (q < require.SMALLEST)):
            require.refuse("proposal_probs", q, "positive wherever probs is")
        ratios = np.divide(p, q, out=np.zeros_like(p), where=p > 0)
        best = float(ratios.max())
        c = best if self.c is None else float(self.c)
        if not best <= c * (1 + BOUND_TOLERANCE) < math.inf:
            require.refuse("c", c, f"finite, and at least max(probs/proposal_probs) = {best:.12g}")
        object.__setattr__(self, "probs", p)
        object.__setattr__(self, "proposal_probs", q)
        object.__setattr__(self, "c", c)
        object.__setattr__(self, "proposal", CumulativeTable(q))
        object.__setattr__(self, "acceptance", ratios / c)


def discrete_rejection_with_trials(rng: Source, table: RejectionTable) -> tuple[int, int]:
    """Draw an index by the acceptance-rejection method, and count the trials.

    The method and the draw are those of `discrete_rejection`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    table : RejectionTable
        The target, the proposal and the constant c.

    Returns
    -------
    j : int
        The accepted index, counted from 0.
    trials : int
        The number of proposals, with the accepted one included.

    Raises
    ------
    RuntimeError
        If nothing is accepted in 2 seconds of processor time, or in 50 million trials.

    Notes
    -----
    Uses two uniforms for each trial.

    Examples
    --------
    Index 0 is rejected, since 0.5 > 0.25. Index 2 is accepted, since 0.5 < 0.75:

    >>> from variates import RejectionTable, ScriptedSource, discrete_rejection_with_trials
    >>> table = RejectionTable([0.1, 0.2, 0.3, 0.4])
    >>> discrete_rejection_with_trials(ScriptedSource([0.1, 0.5, 0.6, 0.5]), table)
    (2, 2)
    """
    trials, deadline = 0, math.inf
    while True:
        trials += 1
        j = index_by_bisection(rng, table.proposal)
        if rng.random() < table.acceptance[j]:
            return j, trials
        if trials % TRIALS_BETWEEN_CHECKS == 0:
            deadline = _deadline_after(trials, deadline)


def discrete_rejection(rng: Source, table: RejectionTable) -> int:
    """Draw an index with given probabilities by the acceptance-rejection method.

    Each trial draws an index j from the proposal, and accepts it if U < `table.acceptance[j]`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    table : RejectionTable
        The target, the proposal and the constant c.

    Returns
    -------
    int
        The index j, counted from 0, with probability `table.probs[j]`.

    Raises
    ------
    RuntimeError
        If nothing is accepted in 2 seconds of processor time, or in 50 million trials.

    Notes
    -----
    Uses two uniforms for each trial, and c trials on average.

    Examples
    --------
    The uniform 0.6 proposes index 2. It is accepted, since 0.5 < 0.3/0.4:

    >>> from variates import RejectionTable, ScriptedSource, discrete_rejection
    >>> discrete_rejection(ScriptedSource([0.6, 0.5]), RejectionTable([0.1, 0.2, 0.3, 0.4]))
    2
    """
    return discrete_rejection_with_trials(rng, table)[0]
