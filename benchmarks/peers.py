"""The usual ways to test a sampler, for comparison with the checks."""

from typing import Any

import numpy as np
from scipy import stats

from variates.check.aliases import Floats
from variates.check.targets.distributions import Law


def mean_p(values: Floats, law: Law) -> float:
    """The p-value of Student's t test of the mean.

    The true mean is computed from the mass function or the quantile function.
    """
    if law.mass is not None:
        points = np.arange(law.low, float(law.quantile(1 - 1e-14)) + 1)
        mean = points @ law.mass(points)
    else:
        # Substitute u = Phi(z), which makes the tails smooth, and integrate over |z| <= 7.5.
        z = np.linspace(-7.5, 7.5, 3001)
        mean = np.average(law.quantile(stats.norm.cdf(z)), weights=stats.norm.pdf(z))
    if np.ptp(values) == 0:
        return float(np.isclose(values[0], mean))
    return float(stats.ttest_1samp(values, mean).pvalue)


def ks_p(values: Floats, law: Law) -> float:
    """The Kolmogorov-Smirnov p-value. The distance is measured on both sides of each jump."""
    distinct, counts = np.unique(values, return_counts=True)
    up_to = np.cumsum(counts) / len(values)
    gaps = np.r_[up_to - law.cdf(distinct), up_to - counts / len(values) - law.below(distinct)]
    return float(stats.kstwobign.sf(np.abs(gaps).max() * np.sqrt(len(values))))


def differs_on_a_fixed_seed(values: Any, expected: Any) -> bool:
    """Whether the first ten values differ from those of the instructor's answer."""
    return not np.allclose(values[:10], expected[:10], rtol=1e-7, atol=0)
