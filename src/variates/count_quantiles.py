"""Binomial and Poisson quantiles, for means that are too large for a search from 0.

The quantile is the smallest k with F(k) > u. A normal approximation and a bound on its error
give an interval that contains k. Almost always the interval contains only one whole number.
Otherwise, bisection on the exact cdf finds k. This approach is that of Giles (2016, Algorithm
955).

Counts are stored as floats. The caller must check the parameters.
"""

import math

# With this many trials, a binomial equals the Poisson of the same mean to the precision of a float.
POISSON_TRIALS = 2.0**128
ROOT_TWO_PI = math.sqrt(2 * math.pi)
# A table, because `sample` does not compile lgamma.
LOG_FACTORIALS = tuple(math.lgamma(k + 1) for k in range(20))


def poisson_quantile(u: float, lam: float) -> int:
    return binomial_quantile(u, POISSON_TRIALS, lam / POISSON_TRIALS)


def binomial_quantile(u: float, n: float, p: float) -> int:
    if p == 1:
        return int(n)
    if u == 0 or n * p < 2.0**-54:
        return 0
    u = max(float(u), 1e-300)
    # Measure distances from a whole number near the mean, to avoid rounding errors.
    origin = float(int(n * p))
    centre, margin = _distance_from_mean(u, n, p)
    centre -= _excess(origin, n, p)
    low = min(max(origin + math.floor(centre - margin), 0.0), n)
    high = min(max(origin + math.floor(centre + margin), 0.0), n)
    while low < high:
        middle = low + math.floor((high - low) / 2)
        if _cdf_exceeds(u, middle, n, p):
            high = middle
        else:
            low = middle + 1
    return int(low)


def _excess(k: float, n: float, p: float) -> float:
    """Compute k - np. Use the rarer outcome, whose mean has the smaller rounding error."""
    return k - n * p if p <= 0.5 else n * (1 - p) - (n - k)


def _distance_from_mean(u: float, n: float, p: float) -> tuple[float, float]:
    """Return d and a margin. The quantile is floor(np + e), for some e within the margin of d."""
    pq = p * (1 - p)
    variance = n * pq
    tail = min(u, 1 - u)
    z = math.copysign(_normal_deviate(tail), u - 0.5)
    square = z * z
    if variance < 4 + square:
        surprise = -math.log(tail)  # Bernstein's inequality, which holds for any n and p
        return 0.0, math.sqrt(2 * variance * surprise) + surprise + 1
    sd = math.sqrt(variance)
    # The Cornish-Fisher expansion, with a correction for continuity.
    skew = (1 - 2 * p) * (square - 1) / 6
    bend = z * (2 * pq * (7 - square) - square - 2) / (72 * sd)
    # The first term left out is under a quarter of this margin; the rest is for the error in z.
    margin = (1 + square) * ((1 + square) / (10 * variance) + 2e-10 * sd)
    return sd * z + 0.5 + skew + bend, margin


def _normal_deviate(tail: float) -> float:
    """The z with P(Z > z) = `tail`: Abramowitz and Stegun's 26.2.23, then one Halley step."""
    t = math.sqrt(-2 * math.log(tail))
    top = 2.515517 + t * (0.802853 + t * 0.010328)
    z = t - top / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)))
    step = (math.erfc(z * math.sqrt(0.5)) / 2 - tail) * ROOT_TWO_PI * math.exp(z * z / 2)
    return z + step / (1 - z * step / 2)


def _cdf_exceeds(u: float, k: float, n: float, p: float) -> bool:
    """Test whether F(k) > u. Use the smaller tail, which is computed more accurately."""
    excess = _excess(k, n, p)
    if excess > -0.5:
        return _tail(k + 1, n - k - 1, p, 1 - p, excess + 1) < 1 - u
    return _tail(n - k, k, 1 - p, p, -excess) > u


def _tail(wins: float, losses: float, p: float, q: float, excess: float) -> float:
    """Compute the probability of at least `wins` successes in wins + losses trials.

    `excess` is `wins` minus the mean. The result is an incomplete beta function. Its continued
    fraction (DiDonato and Morris 1992) has only positive terms, and is evaluated by Lentz's
    method.
    """
    a, b = wins, losses + 1
    fraction = upper = a * (excess + q) / (a + 1)
    lower = change = m = 0.0
    while m < losses and abs(change - 1) > 1e-15:
        m += 1
        width = a + 2 * m - 1
        shared = m * (b - m) * p / width
        numerator = shared * (a + m - 1) * (a + b + m - 1) * p / width
        denominator = m + shared + (a + m) * (excess + q + m * (1 + q)) / (width + 2)
        lower = 1 / (denominator + numerator * lower)
        upper = denominator + numerator / upper
        change = upper * lower
        fraction *= change
    return a * q * _probability(wins, losses, p, q, excess) / fraction


def _probability(wins: float, losses: float, p: float, q: float, excess: float) -> float:
    """The binomial pmf in Loader's (2000) form, in which no large terms cancel."""
    if losses == 0:
        return math.exp(wins * (math.log(p) if p < 0.5 else math.log1p(-q)))
    n = wins + losses
    stirling = _stirling_error(n) - _stirling_error(wins) - _stirling_error(losses)
    deviance = _deviance(wins, n * p, excess) + _deviance(losses, n * q, -excess)
    return math.exp(stirling - deviance) * math.sqrt(n / (wins * losses)) / ROOT_TWO_PI


def _stirling_error(k: float) -> float:
    """Compute ln(k!) minus Stirling's approximation of it."""
    if k < 20:
        return LOG_FACTORIALS[int(k)] - (k + 0.5) * math.log(k) + k - math.log(ROOT_TWO_PI)
    s = 1 / (k * k)
    return (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / k


def _deviance(k: float, mean: float, excess: float) -> float:
    """k ln(k/mean) - excess, by a series where the two nearly cancel."""
    v = excess / (k + mean)
    if abs(v) > 0.1:
        return k * math.log(k / mean) - excess
    series = 0.0
    for odd in range(19, 1, -2):
        series = (series + 1 / odd) * v * v
    return v * (excess + 2 * k * series)
