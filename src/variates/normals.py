"""Lecture 08: exact methods for the normal distribution, and distributions built from normals.

A rejection method here raises a `RuntimeError` after 1,000 rejections in a row. That happens
only with a faulty source.
"""

import math

from variates import require
from variates.sources import Source
from variates.uniforms import open_uniform

__all__ = [
    "chi_square_by_normals",
    "fisher_f_by_normals",
    "half_normal_by_rejection",
    "normal_by_box_muller",
    "normal_by_polar",
    "normal_by_rejection",
    "normal_pair_by_box_muller",
    "normal_pair_by_polar",
    "student_t_by_normals",
]

# A trial fails with probability below 1/4, so only a faulty source fails this many times in a row.
MOST_TRIALS = 1000
MOST_DEGREES = 100_000


def half_normal_by_rejection(rng: Source) -> float:
    """Draw the absolute value of a standard normal by the acceptance-rejection method.

    The proposal Y is exponential with rate 1. It is accepted if U <= exp(-(Y - 1)^2/2).

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    float
        A number that is at least 0. The mean is sqrt(2/pi).

    Notes
    -----
    Uses two uniforms for each trial, and sqrt(2e/pi) = 1.3155 trials on average.

    Examples
    --------
    The proposal is ln(2). It is accepted, since 0.9 <= exp(-(ln(2) - 1)^2/2) = 0.954:

    >>> from variates import ScriptedSource, half_normal_by_rejection
    >>> round(half_normal_by_rejection(ScriptedSource([0.5, 0.9])), 4)
    0.6931
    """
    for _ in range(MOST_TRIALS):
        y = -math.log1p(-rng.random())
        if rng.random() <= math.exp(-(y - 1) * (y - 1) / 2):
            break
    else:
        require.give_up("no proposal accepted in {} trials: is rng stuck?", MOST_TRIALS)
    return y


def normal_by_rejection(rng: Source, mean: float = 0.0, sd: float = 1.0) -> float:
    """Draw from the normal distribution by the acceptance-rejection method.

    `half_normal_by_rejection` gives the absolute value of a standard normal Z. One more uniform
    gives its sign, which is positive if U < 1/2.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    mean : float, default 0
        The mean, from -1e300 to 1e300.
    sd : float, default 1
        The standard deviation, from 1e-300 to 1e300.

    Returns
    -------
    float
        The draw, mean + sd Z.

    Notes
    -----
    Uses 3.63 uniforms on average.

    Examples
    --------
    The first two uniforms give the absolute value ln(2). The third makes it negative:

    >>> from variates import ScriptedSource, normal_by_rejection
    >>> round(normal_by_rejection(ScriptedSource([0.5, 0.9, 0.7]), mean=100, sd=10), 2)
    93.07
    """
    require.finite("mean", mean)
    require.positive("sd", sd)
    size = half_normal_by_rejection(rng)
    return mean + sd * (size if rng.random() < 0.5 else -size)


def normal_pair_by_box_muller(rng: Source) -> tuple[float, float]:
    """Draw two independent standard normals by the Box-Muller method.

    The pair is the point with radius sqrt(-2 ln(U1)) and angle 2 pi U2.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    tuple of float
        The two coordinates of the point.

    Notes
    -----
    Uses two uniforms.

    Examples
    --------
    The radius is 2 and the angle is 60 degrees, so the pair is (1, sqrt(3)):

    >>> import math
    >>> from variates import ScriptedSource, normal_pair_by_box_muller
    >>> x, y = normal_pair_by_box_muller(ScriptedSource([math.exp(-2), 1 / 6]))
    >>> round(x, 3), round(y, 3)
    (1.0, 1.732)
    """
    radius = math.sqrt(-2 * math.log(open_uniform(rng)))
    angle = 2 * math.pi * rng.random()
    return radius * math.cos(angle), radius * math.sin(angle)


def normal_by_box_muller(rng: Source, mean: float = 0.0, sd: float = 1.0) -> float:
    """Draw from the normal distribution by the Box-Muller method.

    The standard normal is Z = sqrt(-2 ln(U1)) cos(2 pi U2). The second normal of the pair is
    not used.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    mean : float, default 0
        The mean, from -1e300 to 1e300.
    sd : float, default 1
        The standard deviation, from 1e-300 to 1e300.

    Returns
    -------
    float
        The draw, mean + sd Z.

    Notes
    -----
    Uses two uniforms.

    Examples
    --------
    Here Z = 2 cos(pi) = -2:

    >>> import math
    >>> from variates import ScriptedSource, normal_by_box_muller
    >>> round(normal_by_box_muller(ScriptedSource([math.exp(-2), 0.5]), mean=100, sd=15), 2)
    70.0
    """
    require.finite("mean", mean)
    require.positive("sd", sd)
    return mean + sd * normal_pair_by_box_muller(rng)[0]


def normal_pair_by_polar(rng: Source) -> tuple[float, float]:
    """Draw two independent standard normals by Marsaglia's polar method.

    Draw uniform points (V1, V2) in the square [-1, 1]^2 until S = V1^2 + V2^2 is between 0 and
    1. Then multiply the point by sqrt(-2 ln(S)/S). No sine or cosine is needed.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.

    Returns
    -------
    tuple of float
        The two normals.

    Notes
    -----
    Uses 8/pi = 2.55 uniforms on average.

    Examples
    --------
    The point (0.5, -0.5) has S = 0.5, so it is multiplied by sqrt(4 ln(2)) = 1.665:

    >>> from variates import ScriptedSource, normal_pair_by_polar
    >>> x, y = normal_pair_by_polar(ScriptedSource([0.75, 0.25]))
    >>> round(x, 3), round(y, 3)
    (0.833, -0.833)
    """
    for _ in range(MOST_TRIALS):
        v1 = 2 * rng.random() - 1
        v2 = 2 * rng.random() - 1
        s = v1 * v1 + v2 * v2
        if 0 < s < 1:
            break
    else:
        require.give_up("no point inside the disc in {} trials: is rng stuck?", MOST_TRIALS)
    stretch = math.sqrt(-2 * math.log(s) / s)
    return v1 * stretch, v2 * stretch


def normal_by_polar(rng: Source, mean: float = 0.0, sd: float = 1.0) -> float:
    """Draw from the normal distribution by Marsaglia's polar method.

    The standard normal Z is the first of the pair from `normal_pair_by_polar`. The second is
    not used.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    mean : float, default 0
        The mean, from -1e300 to 1e300.
    sd : float, default 1
        The standard deviation, from 1e-300 to 1e300.

    Returns
    -------
    float
        The draw, mean + sd Z.

    Notes
    -----
    Uses 8/pi = 2.55 uniforms on average.

    Examples
    --------
    The point (0.5, -0.5) gives Z = sqrt(ln(2)) = 0.833:

    >>> from variates import ScriptedSource, normal_by_polar
    >>> round(normal_by_polar(ScriptedSource([0.75, 0.25]), mean=100, sd=10), 2)
    108.33
    """
    require.finite("mean", mean)
    require.positive("sd", sd)
    return mean + sd * normal_pair_by_polar(rng)[0]


def chi_square_by_normals(rng: Source, df: int) -> float:
    """Draw from the chi-square distribution as a sum of squared standard normals.

    The normals come from the Box-Muller method.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    df : int
        The degrees of freedom, from 1 to 100,000. For other values, use `chi_square_by_gamma`.

    Returns
    -------
    float
        A positive number. The mean is `df`.

    Notes
    -----
    Uses 2 df uniforms.

    Examples
    --------
    The exact mean is 3:

    >>> from variates import chi_square_by_normals, estimate_mean, sample
    >>> print(f"{estimate_mean(sample(chi_square_by_normals, 10_000, df=3, rng=1)):.2f}")
    3.02 (standard error 0.03)
    """
    _require_degrees("df", df)
    total = 0.0
    for _ in range(int(df)):
        # In floats Box-Muller's cosine is never exactly 0, so t and F can divide by the sum.
        z = normal_pair_by_box_muller(rng)[0]
        total += z * z
    return total


def student_t_by_normals(rng: Source, df: int) -> float:
    """Draw from Student's t distribution, using standard normals.

    The draw is Z/sqrt(V/df). Here Z is standard normal, and V is an independent draw of
    `chi_square_by_normals`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    df : int
        The degrees of freedom, from 1 to 100,000. For other values, use `student_t_by_gamma`.

    Returns
    -------
    float
        The draw.

    Notes
    -----
    Uses 2 df + 2 uniforms.

    Examples
    --------
    With 5 degrees of freedom, 95% of the distribution lies between -2.571 and 2.571:

    >>> from variates import estimate_mean, sample, student_t_by_normals
    >>> draws = sample(student_t_by_normals, 10_000, df=5, rng=1)
    >>> print(f"{estimate_mean(abs(draws) < 2.571):.3f}")
    0.947 (standard error 0.002)
    """
    return normal_by_box_muller(rng) / math.sqrt(chi_square_by_normals(rng, df) / df)


def fisher_f_by_normals(rng: Source, df1: int, df2: int) -> float:
    """Draw from the F distribution, using standard normals.

    The draw is (V1/df1)/(V2/df2), where V1 and V2 are independent draws of
    `chi_square_by_normals`.

    Parameters
    ----------
    rng : Source
        The source of uniform numbers.
    df1, df2 : int
        The degrees of freedom of the numerator and of the denominator. Each is from 1 to
        100,000. For other values, use `f_by_gammas`.

    Returns
    -------
    float
        A positive number. If df2 > 2, the mean is df2/(df2 - 2).

    Notes
    -----
    Uses 2 (df1 + df2) uniforms.

    Examples
    --------
    The exact mean is 10/8 = 1.25:

    >>> from variates import estimate_mean, fisher_f_by_normals, sample
    >>> draws = sample(fisher_f_by_normals, 5000, df1=3, df2=10, rng=1)
    >>> print(f"{estimate_mean(draws):.2f}")
    1.25 (standard error 0.02)
    """
    _require_degrees("df1", df1)
    _require_degrees("df2", df2)
    return (chi_square_by_normals(rng, df1) / df1) / (chi_square_by_normals(rng, df2) / df2)


def _require_degrees(name: str, df: int) -> None:
    if not (1 <= df <= MOST_DEGREES and df == int(df)):
        require.refuse(name, df, "a whole number from 1 to 100,000 (variates.gammas takes others)")
