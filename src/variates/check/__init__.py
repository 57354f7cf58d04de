"""Checks for the answers to homework on random variates.

A check calls a student's function with its own `rng`, and judges the distribution and the method.
It never compares with the values of one seed. It prints one line when it passes, and raises
`CheckFailed` with a diagnosis when it fails.

Examples
--------
>>> import math
>>> from scipy import stats
>>> from variates import check
>>> def wait(rng, rate):
...     return -math.log(rng.random()) / rate
>>> check.inversion(wait, stats.expon(scale=1 / 2), rate=2)
wait: the right law, by inversion.
"""

from variates.check import topics
from variates.check.checks.arrivals import arrival_window, poisson_process
from variates.check.checks.combined import inversion, rejection, sampler
from variates.check.checks.common_numbers import common_numbers
from variates.check.checks.distribution import any_law, law, support
from variates.check.checks.estimates import estimate, monte_carlo
from variates.check.checks.exact_values import exact
from variates.check.checks.improper_integrals import reaches_infinity
from variates.check.checks.intervals import interval_centre, replications, two_valued_interval
from variates.check.checks.methods import by_inversion, by_rejection, method
from variates.check.checks.pairs import joint_law, margins
from variates.check.checks.preloading import preload
from variates.check.checks.standard_errors import standard_error
from variates.check.diagnosis.mistakes import Mistake
from variates.check.failure import CheckFailed
from variates.check.targets.any_of import AnyOf
from variates.check.targets.distributions import continuous, discrete, given_above
from variates.check.targets.formulas import named
from variates.check.targets.joint import Joint
from variates.check.targets.quantity import Quantity

__all__ = [
    "AnyOf",
    "CheckFailed",
    "Joint",
    "Mistake",
    "Quantity",
    "any_law",
    "arrival_window",
    "by_inversion",
    "by_rejection",
    "common_numbers",
    "continuous",
    "discrete",
    "estimate",
    "exact",
    "given_above",
    "interval_centre",
    "inversion",
    "joint_law",
    "law",
    "margins",
    "method",
    "monte_carlo",
    "named",
    "poisson_process",
    "preload",
    "reaches_infinity",
    "rejection",
    "replications",
    "sampler",
    "standard_error",
    "support",
    "topics",
    "two_valued_interval",
]
