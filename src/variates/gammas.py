"""Lecture 10: the gamma distribution of any shape, and distributions built from it.

A sampler raises a `RuntimeError` after 1,000 rejections in a row. That happens only with a
faulty source.
"""

import math

from variates import require
from variates.sources import Source
from variates.ziggurat import MOST_TRIALS, standard_exponential, standard_normal

__all__ = [
    "beta_by_gammas",
    "chi_square_by_gamma",
    "f_by_gammas",
    "gamma_by_marsaglia_tsang",
    "student_t_by_gamma",
]

# For a larger shape, rounding errors make the acceptance test unreliable.
LARGEST_SHAPE = 1e12
# Below this many degrees of freedom a ratio could overflow.
LEAST_DF = 0.2


def gamma_by_marsaglia_tsang(rng: Source, shape: float, rate: float = 1.0) -> float:
    """Draw from the gamma distribution by the method of Marsaglia and Tsang (2000).

    This is acceptance-rejection, where the proposal is the cube of a normal variable. For a
    shape a below 1, a draw of shape a + 1 is multiplied by U^(1/a).

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    shape : float
        The shape, from 1e-300 to 1e12.
    rate : float, default 1
        The rate, from 1e-300 to 1e300. SciPy takes the scale, which is 1/rate. The mean,
        shape/rate, must be at most 1e300.

    Returns
    -------
    float
        A number that is at least 0. The mean is shape/rate, and the variance is shape/rate^2.

    Notes
    -----
    Uses about 2.1 uniforms on average, and about one more for a shape below 1.

    Examples
    --------
    The exact mean is 2.5/2 = 1.25:

    >>> from variates import estimate_mean, gamma_by_marsaglia_tsang, sample
    >>> draws = sample(gamma_by_marsaglia_tsang, 10_000, shape=2.5, rate=2, rng=1)
    >>> print(f"{estimate_mean(draws):.3f}")
    1.261 (standard error 0.008)
    """
    _require_shape("shape", shape, require.SMALLEST)
    require.positive("rate", rate)
    if shape > rate * require.LARGEST:
        require.refuse("rate", rate, "large enough that the mean, shape/rate, is below 1e300")
    return _standard_gamma(rng, shape) * (1 / rate)


def beta_by_gammas(rng: Source, a: float, b: float) -> float:
    """Draw from the beta distribution, using two gamma variables.

    The draw is X/(X + Y), where X and Y are independent gammas of shapes a and b. Its density
    is proportional to x^(a - 1) (1 - x)^(b - 1).

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    a, b : float
        The two shapes, each from 1e-300 to 1e12.

    Returns
    -------
    float
        A number from 0 to 1. The mean is a/(a + b).

    Notes
    -----
    Uses about 4.1 uniforms on average, and about 6.2 if a shape is below 1.

    Examples
    --------
    The exact mean is 2/5 = 0.4:

    >>> from variates import beta_by_gammas, estimate_mean, sample
    >>> print(f"{estimate_mean(sample(beta_by_gammas, 10_000, a=2, b=3, rng=1)):.3f}")
    0.397 (standard error 0.002)
    """
    _require_shape("a", a, require.SMALLEST)
    _require_shape("b", b, require.SMALLEST)
    if a >= 1 and b >= 1:
        x = _marsaglia_tsang(rng, a)
        return x / (x + _marsaglia_tsang(rng, b))
    # Gammas of a small shape underflow, and 0/0 would follow: take their ratio in logarithms.
    log_odds = _log_gamma_draw(rng, a) - _log_gamma_draw(rng, b)
    small = math.exp(-abs(log_odds))
    return (1.0 if log_odds > 0 else small) / (1 + small)


def chi_square_by_gamma(rng: Source, df: float) -> float:
    """Draw from the chi-square distribution, as twice a gamma variable of shape df/2.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    df : float
        The degrees of freedom, from 1e-300 to 1e12. It need not be a whole number.

    Returns
    -------
    float
        A number that is at least 0. The mean is `df`.

    Notes
    -----
    Uses about 2.1 uniforms on average, and about one more if df < 2.

    Examples
    --------
    The exact mean is 4.5:

    >>> from variates import chi_square_by_gamma, estimate_mean, sample
    >>> print(f"{estimate_mean(sample(chi_square_by_gamma, 10_000, df=4.5, rng=1)):.2f}")
    4.54 (standard error 0.03)
    """
    _require_shape("df", df, require.SMALLEST)
    return 2 * _standard_gamma(rng, df / 2)


def student_t_by_gamma(rng: Source, df: float) -> float:
    """Draw from Student's t distribution, using a normal and a gamma variable.

    The draw is Z/sqrt(V/df). Here Z is standard normal, and V is an independent chi-square,
    made from a gamma.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    df : float
        The degrees of freedom, from 0.2 to 1e12. It need not be a whole number.

    Returns
    -------
    float
        The draw.

    Notes
    -----
    Uses about 3.1 uniforms on average, and about one more if df < 2.

    Examples
    --------
    With 5 degrees of freedom, 95% of the distribution lies between -2.571 and 2.571:

    >>> from variates import estimate_mean, sample, student_t_by_gamma
    >>> draws = sample(student_t_by_gamma, 10_000, df=5, rng=1)
    >>> print(f"{estimate_mean(abs(draws) < 2.571):.3f}")
    0.951 (standard error 0.002)
    """
    _require_shape("df", df, LEAST_DF)
    return standard_normal(rng) / math.sqrt(_mean_square(rng, df))


def f_by_gammas(rng: Source, df1: float, df2: float) -> float:
    """Draw from the F distribution, using two gamma variables.

    The draw is (V1/df1)/(V2/df2), where V1 and V2 are independent chi-squares, made from
    gammas.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    df1, df2 : float
        The degrees of freedom of the numerator and of the denominator. Each is from 0.2 to
        1e12, and need not be a whole number.

    Returns
    -------
    float
        A number that is at least 0. If df2 > 2, the mean is df2/(df2 - 2).

    Notes
    -----
    Uses about 4.1 uniforms on average, and about one more for each df below 2.

    Examples
    --------
    The exact mean is 10/8 = 1.25:

    >>> from variates import estimate_mean, f_by_gammas, sample
    >>> print(f"{estimate_mean(sample(f_by_gammas, 10_000, df1=3, df2=10, rng=1)):.2f}")
    1.27 (standard error 0.01)
    """
    _require_shape("df1", df1, LEAST_DF)
    _require_shape("df2", df2, LEAST_DF)
    return _mean_square(rng, df1) / _mean_square(rng, df2)


def _require_shape(name: str, value: float, least: float) -> None:
    if not least <= value <= LARGEST_SHAPE:
        require.refuse_span(name, value, least, LARGEST_SHAPE)


def _mean_square(rng: Source, df: float) -> float:
    return _standard_gamma(rng, df / 2) * (2 / df)


def _standard_gamma(rng: Source, shape: float) -> float:
    x = _marsaglia_tsang(rng, shape if shape >= 1 else shape + 1)
    # A gamma of shape a + 1 times U^(1/a) has shape a.
    return x if shape >= 1 else x * math.exp(-standard_exponential(rng) / shape)


def _log_gamma_draw(rng: Source, shape: float) -> float:
    return math.log(_marsaglia_tsang(rng, shape + 1)) - standard_exponential(rng) / shape


def _marsaglia_tsang(rng: Source, shape: float) -> float:
    """Gamma of a shape >= 1, by rejection from the cube of a normal (Marsaglia and Tsang, 2000)."""
    d = shape - 1 / 3
    spread = 1 / math.sqrt(9 * d)
    for _ in range(MOST_TRIALS):
        z = standard_normal(rng)
        root = 1 + spread * z
        if root > 0:
            v = root * root * root
            u = 1 - rng.random()
            # The first test is a squeeze: it accepts most proposals without a logarithm.
            if u < 1 - 0.0331 * (z * z) * (z * z):
                break
            if math.log(u) < z * z / 2 + d * (1 - v + math.log(v)):
                break
    else:
        require.give_up("no proposal was accepted in {} trials: is rng stuck?", MOST_TRIALS)
    return d * v
