"""Lecture 11: a queue with one server, who serves the customers in order of arrival.

The queue starts empty at time 0. `gaps[0]` is the time of the first arrival, and `gaps[i]` is
the time from arrival i - 1 to arrival i. `services[i]` is the service time of customer i. A
waiting time does not include the service.
"""

import heapq
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from variates import require
from variates.prefetch import sample_prefetched
from variates.sources import Source

__all__ = [
    "QueueEvent",
    "pollaczek_khinchine",
    "queue_events",
    "simulate_waits",
    "waits_by_events",
    "waits_by_lindley",
]

Sampler = Callable[[Source], float]

MOST_CUSTOMERS = 10_000_000


class QueueEvent(NamedTuple):
    """One event in the history of a queue, as `queue_events` gives it.

    Attributes
    ----------
    time : float
        The time of the event.
    kind : str
        "arrival", "start" (of a service) or "departure".
    customer : int
        The number of the customer, counted from 0.
    present : int
        The number of customers in the system after the event, with the one in service included.

    Examples
    --------
    >>> from variates import QueueEvent, queue_events
    >>> first = next(queue_events(gaps=[2], services=[5]))
    >>> first == QueueEvent(time=2.0, kind="arrival", customer=0, present=1)
    True
    """

    time: float
    kind: str
    customer: int
    present: int


def queue_events(gaps: ArrayLike, services: ArrayLike) -> Iterator[QueueEvent]:
    """List the events of a single-server queue, by discrete-event simulation.

    The clock jumps from each event to the next, until the last customer has left. At equal
    times, the event of the earlier customer comes first.

    Parameters
    ----------
    gaps : array_like
        The time before each arrival, counted from the previous arrival. Each is from 0 to
        1e300.
    services : array_like
        The service time of each customer, from 0 to 1e300. There is one for each gap.

    Returns
    -------
    iterator of QueueEvent
        Each arrival, start of service and departure, in order of time.

    Examples
    --------
    The second customer arrives at time 2, and waits until time 4:

    >>> from variates import queue_events
    >>> for event in queue_events(gaps=[1, 1], services=[3, 2]):
    ...     print(event.time, event.kind, event.customer)
    1.0 arrival 0
    1.0 start 0
    2.0 arrival 1
    4.0 departure 0
    4.0 start 1
    6.0 departure 1
    """
    return _events(*_durations(gaps, services))


def waits_by_events(gaps: ArrayLike, services: ArrayLike) -> NDArray[np.float64]:
    """Compute the waiting times in a single-server queue by discrete-event simulation.

    A waiting time runs from a customer's arrival to the start of service in `queue_events`.

    Parameters
    ----------
    gaps : array_like
        The time before each arrival, counted from the previous arrival. Each is from 0 to
        1e300.
    services : array_like
        The service time of each customer, from 0 to 1e300. There is one for each gap.

    Returns
    -------
    ndarray
        The waiting time of each customer.

    Examples
    --------
    The customers arrive at times 1, 2 and 7. Their services start at times 1, 4 and 7:

    >>> from variates import waits_by_events
    >>> waits_by_events(gaps=[1, 1, 5], services=[3, 2, 1]).tolist()
    [0.0, 2.0, 0.0]
    """
    arrived: deque[float] = deque()
    waits = []
    for event in queue_events(gaps, services):
        if event.kind == "arrival":
            arrived.append(event.time)
        elif event.kind == "start":
            waits.append(event.time - arrived.popleft())
    return np.array(waits, dtype=float)


def waits_by_lindley(gaps: ArrayLike, services: ArrayLike) -> NDArray[np.float64]:
    """Compute the waiting times in a single-server queue by Lindley's recursion.

    The recursion is W[0] = 0 and W[i] = max(0, W[i-1] + services[i-1] - gaps[i]). Apart from
    rounding, the result is that of `waits_by_events`.

    Parameters
    ----------
    gaps : array_like
        The time before each arrival, counted from the previous arrival. Each is from 0 to
        1e300.
    services : array_like
        The service time of each customer, from 0 to 1e300. There is one for each gap.

    Returns
    -------
    ndarray
        The waiting time of each customer.

    Examples
    --------
    Here W[1] = max(0, 0 + 3 - 1) and W[2] = max(0, 2 + 2 - 5):

    >>> from variates import waits_by_lindley
    >>> waits_by_lindley(gaps=[1, 1, 5], services=[3, 2, 1]).tolist()
    [0.0, 2.0, 0.0]
    """
    between, serving = _durations(gaps, services)
    waits = [0.0] * len(between)
    for i in range(1, len(waits)):
        wait = waits[i - 1] + serving[i - 1] - between[i]
        if wait > 0:
            waits[i] = wait
    return np.array(waits, dtype=float)


def simulate_waits(
    gap_rng: Source,
    service_rng: Source,
    gap: Sampler,
    service: Sampler,
    customers: int,
    warm_up: int = 0,
) -> NDArray[np.float64]:
    """Simulate one run of a single-server queue, and return the waiting times.

    Arrivals and services have separate sources. So two designs that are run with the same seeds
    get the same arrivals, which is the method of common random numbers.

    Parameters
    ----------
    gap_rng : Source
        The source for the times between arrivals.
    service_rng : Source
        The source for the service times.
    gap : callable
        The sampler of one time between arrivals. It is called as `gap(gap_rng)`.
    service : callable
        The sampler of one service time. It is called as `service(service_rng)`.
    customers : int
        The number of waiting times to return, from 1 to 10^7.
    warm_up : int, default 0
        The number of earlier customers who are simulated but not returned, from 0 to 10^7.

    Returns
    -------
    ndarray
        The waiting times. Those of one run are not independent, so use `replicate` to get a
        standard error.

    Notes
    -----
    Calls each sampler warm_up + customers times.

    Examples
    --------
    With arrivals at rate 1 and services at rate 2, the long-run mean wait is 0.5:

    >>> from functools import partial
    >>> from variates import estimate_mean, exponential, replicate, simulate_waits
    >>> gap, service = partial(exponential, rate=1), partial(exponential, rate=2)
    >>> def mean_wait(gap_rng, service_rng):
    ...     return simulate_waits(gap_rng, service_rng, gap, service, 1000, warm_up=100).mean()
    >>> print(f"{estimate_mean(replicate(mean_wait, runs=20, seed=1, streams=2)):.2f}")
    0.49 (standard error 0.01)
    """
    require.whole("customers", customers, 1, MOST_CUSTOMERS)
    require.whole("warm_up", warm_up, 0, MOST_CUSTOMERS)
    total = int(warm_up) + int(customers)
    gaps = sample_prefetched(gap, total, gap_rng)
    services = sample_prefetched(service, total, service_rng)
    return waits_by_lindley(gaps, services)[int(warm_up) :]


def pollaczek_khinchine(arrival_rate: float, mean: float, cv: float) -> float:
    """Compute the long-run mean waiting time of a single-server queue with Poisson arrivals.

    This is the Pollaczek-Khinchine formula for the M/G/1 queue. With the load
    rho = arrival_rate * mean, the mean wait is mean * rho (1 + cv^2)/(2 (1 - rho)).

    Parameters
    ----------
    arrival_rate : float
        The mean number of arrivals per unit of time, from 1e-300 to 1e300.
    mean : float
        The mean service time, at least 0. The load must be below 1.
    cv : float
        The coefficient of variation of the service time (standard deviation over mean), at
        least 0.

    Returns
    -------
    float
        The mean time from arrival to the start of service.

    Examples
    --------
    Constant service times (cv = 0) give half the wait of exponential ones (cv = 1):

    >>> from variates import pollaczek_khinchine
    >>> pollaczek_khinchine(arrival_rate=1, mean=0.5, cv=1)
    0.5
    >>> pollaczek_khinchine(arrival_rate=1, mean=0.5, cv=0)
    0.25
    """
    require.positive("arrival_rate", arrival_rate)
    require.non_negative("mean", mean)
    require.non_negative("cv", cv)
    load = float(arrival_rate) * float(mean)
    if not load < 1:
        require.refuse("arrival_rate * mean", load, "below 1, or the queue grows without end")
    wait = load / (1 - load) * (1 + float(cv) * float(cv)) / 2 * float(mean)
    require.finite("the mean wait for this mean and cv", wait)
    return wait


def _events(gaps: list[float], services: list[float]) -> Iterator[QueueEvent]:
    calendar = [(gaps[0], 0, "arrival")] if gaps else []
    present: deque[int] = deque()
    while calendar:
        # At equal times the earlier customer goes first, so a departure precedes an arrival.
        clock, customer, kind = heapq.heappop(calendar)
        if kind == "arrival":
            present.append(customer)
            if customer + 1 < len(gaps):
                heapq.heappush(calendar, (clock + gaps[customer + 1], customer + 1, "arrival"))
        else:
            present.popleft()
        yield QueueEvent(clock, kind, customer, len(present))
        if len(present) == 1 or (present and kind == "departure"):
            heapq.heappush(calendar, (clock + services[present[0]], present[0], "departure"))
            yield QueueEvent(clock, "start", present[0], len(present))


def _durations(gaps: ArrayLike, services: ArrayLike) -> tuple[list[float], list[float]]:
    between, serving = _times("gaps", gaps), _times("services", services)
    if len(serving) != len(between):
        require.refuse("the length of services", len(serving), f"that of gaps, {len(between)}")
    return between, serving


def _times(name: str, times: ArrayLike) -> list[float]:
    values = np.asarray(times, dtype=float)
    if values.ndim != 1:
        require.refuse(f"the shape of {name}", values.shape, "that of one sequence, (n,)")
    bad = values[~((values >= 0) & (values <= require.LARGEST))]
    if len(bad):
        require.non_negative(f"each of {name}", bad[0])
    return list(values.tolist())
