"""A single-server queue that starts empty: service distributions, targets and known mistakes."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

import variates
from variates.check.aliases import Floats
from variates.check.diagnosis.mistakes import Mistake
from variates.check.targets.formulas import named
from variates.check.targets.quantity import Quantity

Quantile = Callable[[Any], Any]

FORBIDDEN = ("variates.queueing", "variates.replications", "variates.estimates")
# With these grids a mean wait is right to five digits, which is far more than a check needs.
CELLS = 2**13
UNIFORMS = (np.arange(2**16) + 0.5) / 2**16


def exponential(mean: float) -> Quantile:
    """The quantile function of an exponential service time."""
    return named(f"<exponential, mean {mean:g}>", lambda u: -mean * np.log1p(-u))


def uniform(low: float, high: float) -> Quantile:
    """The quantile function of a uniform service time."""
    return named(f"<uniform from {low:g} to {high:g}>", lambda u: low + (high - low) * u)


def either(short: float, long: float) -> Quantile:
    """The quantile function of a service time that is `short` or `long`, with equal probability."""
    return named(f"<{short:g} or {long:g}>", lambda u: short + (long - short) * (u > 0.5))


def waits(gaps: Sequence[float], services: Sequence[float]) -> Floats:
    """Each customer's wait, from the gaps between arrivals and the service times."""
    # The event-driven version, rounded so that a wait of 1e-16 counts as none.
    return np.round(variates.waits_by_events(gaps, services), 11)


def wait_moments(arrival_rate: float, service: Quantile, customers: int) -> tuple[Floats, Floats]:
    """The mean and standard deviation of each customer's wait, computed on a fine grid."""
    services, gaps = service(UNIFORMS), -np.log1p(-UNIFORMS) / arrival_rate
    reach = 2 * services.max() + 2 * customers * services.mean()
    step = reach / CELLS

    def spectrum(times: Floats) -> Any:
        # Each time is split between its two neighbours on the grid, so that the mean stays the
        # same.
        below, part = np.divmod(np.minimum(times, reach - step) / step, 1)
        cells = np.r_[below, below + 1].astype(int)
        return np.fft.rfft(np.bincount(cells, np.r_[1 - part, part]) / len(times), 4 * CELLS)

    change, grid = spectrum(services) * spectrum(gaps).conj(), step * np.arange(CELLS)
    laws = [np.eye(1, CELLS)[0]]
    for _ in range(customers - 1):
        moved = np.fft.irfft(np.fft.rfft(laws[-1], 4 * CELLS) * change)
        laws.append(np.r_[moved[0] + moved[3 * CELLS :].sum(), moved[1:CELLS]])
    means = np.array(laws) @ grid
    return means, np.sqrt(np.maximum(np.array(laws) @ grid**2 - means**2, 0))


def average_wait(arrival_rate: float, service: Quantile, customers: int) -> Quantity:
    """The expected average wait of the first `customers`, with the error allowed for one run."""
    means, sds = wait_moments(arrival_rate, service, customers)
    # However the waits depend on each other, the sd of their mean is at most their mean sd.
    return Quantity(float(means.mean()), 1.01 * float(sds.mean()))


def difference(
    arrival_rate: float,
    service_a: Quantile,
    service_b: Quantile,
    customers: int,
    runs: int,
    level: float,
) -> Quantity:
    """The average wait with service A minus that with B, with the error allowed for `runs` runs."""
    a, b = (average_wait(arrival_rate, service, customers) for service in (service_a, service_b))
    # With common random numbers, two waits differ by at most the sum of the differences of the
    # earlier services.
    apart = np.abs(service_a(UNIFORMS) - service_b(UNIFORMS))
    weights = np.arange(customers) / customers
    square = (apart.mean() * weights.sum()) ** 2 + apart.var() * weights @ weights
    value = a.value - b.value
    return Quantity(value, 1.01 * math.sqrt((square - value**2) / runs))


WAIT_MISTAKES = [
    Mistake(
        "gap-off-by-one",
        "Each gap is taken for the one after the customer",
        "gaps[i] is the time before customer i arrives, so gaps[0] changes no wait.",
        lambda gaps, services: waits([0, *gaps[:-1]], services),
    ),
    Mistake(
        "service-off-by-one",
        "Customers wait for their own service",
        "Customer i waits for the service of customer i - 1.",
        lambda gaps, services: waits(gaps, [*services[1:], 0]),
    ),
    Mistake(
        "service-included",
        "The service is counted as waiting",
        "The wait ends when the service begins.",
        lambda gaps, services: waits(gaps, services) + services,
    ),
    Mistake(
        "idle-time-banked",
        "Idle time is saved up",
        "A server who was idle cannot work ahead. Take the maximum with 0 at every step.",
        lambda gaps, services: np.maximum(
            np.cumsum([0.0, *np.subtract(services[:-1], gaps[1:])]), 0
        ),
    ),
]

AVERAGE_MISTAKES = [
    Mistake(
        "rate-for-mean",
        "The rate was taken for the mean",
        "The gaps have the mean 1/arrival_rate.",
        lambda arrival_rate, service, customers: (
            average_wait(1 / arrival_rate, service, customers).value
        ),
    ),
    Mistake(
        "first-customer-left-out",
        "The first customer is left out",
        "The first wait is 0, and it counts in the average.",
        lambda arrival_rate, service, customers: wait_moments(arrival_rate, service, customers)[0][
            1:
        ].mean(),
    ),
    Mistake(
        "last-wait-only",
        "Only the last wait is returned",
        "Return the average over all the customers.",
        lambda arrival_rate, service, customers: wait_moments(arrival_rate, service, customers)[0][
            -1
        ],
    ),
    Mistake(
        "service-included",
        "The service is counted as waiting",
        "The wait ends when the service begins.",
        lambda arrival_rate, service, customers: (
            average_wait(arrival_rate, service, customers).value + service(UNIFORMS).mean()
        ),
    ),
]

DIFFERENCE_MISTAKES = [
    Mistake(
        "designs-swapped",
        "The difference is B minus A",
        "Subtract B's average wait from A's.",
        lambda arrival_rate, service_a, service_b, customers, runs, level: (
            difference(arrival_rate, service_b, service_a, customers, runs, level).value
        ),
    ),
    Mistake(
        "rate-for-mean",
        "The rate was taken for the mean",
        "The gaps have the mean 1/arrival_rate.",
        lambda arrival_rate, service_a, service_b, customers, runs, level: (
            difference(1 / arrival_rate, service_a, service_b, customers, runs, level).value
        ),
    ),
]
