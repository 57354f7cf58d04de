"""The test that the gaps between arrivals are independent and exponential."""

from collections.abc import Sequence

import numpy as np

from variates.check.aliases import Floats
from variates.check.statistics import uniform_tests


def rescaled_gaps(runs: Sequence[Floats], horizon: float) -> Floats:
    """The gaps, transformed to independent standard exponentials if the runs are Poisson.

    The runs are joined end to end into one process. Given their number, its times T_k are sorted
    uniforms. Then the k ln(T_(k+1)/T_k) are exactly independent standard exponentials (Malmquist).
    Each is close to the gap times the rate.
    """
    times = np.concatenate([run + index * horizon for index, run in enumerate(runs)])
    gaps = np.diff(times, append=len(runs) * horizon)
    return np.asarray(np.arange(1, len(times) + 1) * np.log1p(gaps / times))


def gaps_p(gaps: Floats) -> float:
    """The p-value of the hypothesis that `gaps` are independent standard exponentials."""
    t = -np.expm1(-gaps)
    tests = [*uniform_tests.uniformity(t).values(), uniform_tests.successive(t)]
    return min(1.0, len(tests) * min(tests))
