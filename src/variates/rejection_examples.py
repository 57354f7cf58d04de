"""Lecture 07: worked examples of the acceptance-rejection method.

Each example uses the smallest valid constant c. A trial uses two uniforms. The first makes the
proposal, and the second decides whether to accept it. If no proposal is accepted for far too
long, the sampler raises a `RuntimeError`.
"""

import math

from variates import require
from variates.inversion import exponential, road_accident_density
from variates.rejection import box_rejection, by_rejection
from variates.sources import Source

__all__ = [
    "beta_2_4_by_rejection",
    "beta_4_3_by_rejection",
    "gamma_three_halves_by_rejection",
    "gamma_three_halves_constant",
    "hat_by_rejection",
    "road_accident_by_rejection",
    "ten_values_by_rejection",
]

TEN_PROBS = (0.11, 0.12, 0.09, 0.08, 0.10, 0.08, 0.10, 0.09, 0.11, 0.12)


def road_accident_by_rejection(rng: Source) -> float:
    """Draw the place of a road accident by the acceptance-rejection method.

    The density is 1/9 on miles [4, 7) and 2/9 on [7, 10). The proposal is uniform on [4, 10).
    It is accepted with probability 1/2 below mile 7, and always from mile 7 on.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    float
        The place in miles, from 4 to 10.

    Notes
    -----
    Uses two uniforms for each trial, and 4/3 trials on average.

    Examples
    --------
    The proposal 5.5 is rejected, since 0.9 > 1/2. The proposal 8.5 is accepted:

    >>> from variates import ScriptedSource, road_accident_by_rejection
    >>> road_accident_by_rejection(ScriptedSource([0.25, 0.9, 0.75, 0.9]))
    8.5
    """
    return box_rejection(rng, road_accident_density, 4.0, 10.0, 2 / 9)


def hat_density(x: float) -> float:
    return max(1 - abs(x), 0.0)


def hat_by_rejection(rng: Source) -> float:
    """Draw from the triangular density 1 - |x| by the acceptance-rejection method.

    The proposal Y is uniform on [-1, 1]. It is accepted if U < 1 - |Y|.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    float
        A number between -1 and 1.

    Notes
    -----
    Uses two uniforms for each trial, and 2 trials on average.

    Examples
    --------
    The proposal is -1 + 2 * 0.75 = 0.5. It is accepted, since 0.3 < 1 - 0.5:

    >>> from variates import ScriptedSource, hat_by_rejection
    >>> hat_by_rejection(ScriptedSource([0.75, 0.3]))
    0.5
    """
    return box_rejection(rng, hat_density, -1.0, 1.0, 1.0)


def _ten_pmf(value: int) -> float:
    return TEN_PROBS[value - 1]


def _one_to_ten(rng: Source) -> int:
    return int(10 * rng.random()) + 1


def _one_tenth(value: int) -> float:
    return 0.1


def ten_values_by_rejection(rng: Source) -> int:
    """Draw a whole number from 1 to 10 by the acceptance-rejection method.

    The probabilities are 0.11, 0.12, 0.09, 0.08, 0.10, 0.08, 0.10, 0.09, 0.11 and 0.12. The
    proposal is uniform. It is accepted if U is less than its probability divided by 0.12.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    int
        A number from 1 to 10.

    Notes
    -----
    Uses two uniforms for each trial, and 1.2 trials on average.

    Examples
    --------
    The proposal 4 is rejected, since 0.9 > 0.08/0.12. The proposal 2 is always accepted:

    >>> from variates import ScriptedSource, ten_values_by_rejection
    >>> ten_values_by_rejection(ScriptedSource([0.35, 0.9, 0.15, 0.9]))
    2
    """
    return by_rejection(rng, _ten_pmf, _one_to_ten, _one_tenth, 1.2)


def _beta_2_4_density(x: float) -> float:
    return 20 * x * (1 - x) * (1 - x) * (1 - x)


def beta_2_4_by_rejection(rng: Source) -> float:
    """Draw from the Beta(2, 4) distribution by the acceptance-rejection method.

    The density is 20 x (1 - x)^3. The proposal is uniform on (0, 1). The constant c = 135/64 is
    the largest value of the density, at x = 1/4.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    float
        A number between 0 and 1. The mean is 1/3.

    Notes
    -----
    Uses two uniforms for each trial, and 135/64 = 2.11 trials on average.

    Examples
    --------
    The density at the proposal 0.5 is 1.25. It is accepted, since 0.4 c = 0.84 is lower:

    >>> from variates import ScriptedSource, beta_2_4_by_rejection
    >>> beta_2_4_by_rejection(ScriptedSource([0.5, 0.4]))
    0.5
    """
    return box_rejection(rng, _beta_2_4_density, 0.0, 1.0, 135 / 64)


def _beta_4_3_density(x: float) -> float:
    return 60 * x * x * x * (1 - x) * (1 - x)


def beta_4_3_by_rejection(rng: Source) -> float:
    """Draw from the Beta(4, 3) distribution by the acceptance-rejection method.

    The density is 60 x^3 (1 - x)^2. The proposal is uniform on (0, 1). The constant c = 2.0736
    is the largest value of the density, at x = 0.6.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    float
        A number between 0 and 1. The mean is 4/7.

    Notes
    -----
    Uses two uniforms for each trial, and 2.0736 trials on average.

    Examples
    --------
    The density at the proposal 0.5 is 1.875. It is accepted, since 0.4 c = 0.83 is lower:

    >>> from variates import ScriptedSource, beta_4_3_by_rejection
    >>> beta_4_3_by_rejection(ScriptedSource([0.5, 0.4]))
    0.5
    """
    return box_rejection(rng, _beta_4_3_density, 0.0, 1.0, 2.0736)


def gamma_three_halves_constant(proposal_rate: float) -> float:
    """Compute the rejection constant for Gamma(3/2) with an exponential proposal.

    For the proposal rate r, the largest value of f/g is c = sqrt(2/(pi e (1 - r)))/r. This is
    smallest at r = 2/3.

    Parameters
    ----------
    proposal_rate : float
        The rate r of the proposal, at least 1e-300 and below 1.

    Returns
    -------
    float
        The smallest valid c, which is the mean number of trials.

    Examples
    --------
    >>> from variates import gamma_three_halves_constant
    >>> [round(gamma_three_halves_constant(rate), 4) for rate in (1 / 2, 2 / 3, 3 / 4)]
    [1.3688, 1.2573, 1.2905]
    """
    if not require.SMALLEST <= proposal_rate < 1:
        require.refuse("proposal_rate", proposal_rate, "between 0 and 1, or no c is finite")
    return math.sqrt(2 / (math.pi * math.e * (1 - proposal_rate))) / proposal_rate


def gamma_three_halves_by_rejection(rng: Source, proposal_rate: float = 2 / 3) -> float:
    """Draw from the gamma distribution of shape 3/2 and rate 1 by acceptance-rejection.

    The density is 2 sqrt(x/pi) exp(-x). The proposal is exponential.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    proposal_rate : float, default 2/3
        The rate of the proposal, between 0 and 1. The default needs the fewest trials. A rate
        for which `gamma_three_halves_constant` exceeds 10,000 is refused.

    Returns
    -------
    float
        A positive number. The mean is 3/2.

    Notes
    -----
    Uses two uniforms for each trial. At the default rate, a draw takes 1.2573 trials on
    average.

    Examples
    --------
    The exact mean is 1.5:

    >>> from variates import estimate_mean, gamma_three_halves_by_rejection, sample
    >>> draws = sample(gamma_three_halves_by_rejection, 10_000, rng=1)
    >>> print(f"{estimate_mean(draws):.3f}")
    1.485 (standard error 0.012)
    """
    c = gamma_three_halves_constant(proposal_rate)
    if c > 10_000:
        require.refuse("proposal_rate", proposal_rate, "near enough to 2/3 that c <= 10,000")
    trials = 0
    while True:
        trials += 1
        y = exponential(rng, proposal_rate)
        t = 2 * (1 - proposal_rate) * y  # y over the point where f touches c g
        u = rng.random()
        if u * u < t * math.exp(1 - t):  # the square of f/(c g)
            return y
        if trials > 50 * c:  # by chance, less than once in 1e21 draws
            require.give_up("nothing was accepted in {:,} trials: is rng stuck?", trials)
