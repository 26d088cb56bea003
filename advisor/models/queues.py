"""Queues with Poisson arrivals and a mean service time of one."""

import heapq
import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal

import numpy as np

from advisor.models.model import Model, Rng, need
from estimators.results import Array

Measure = Literal["wait", "time-in-system", "number-in-system"]
Service = Callable[[Rng, int], Array]
_MOST_CUSTOMERS = 10**7


def _exponential(rng: Rng, count: int) -> Array:
    return rng.exponential(size=count)


def first_come_first_served(arrivals: Array, services: Array, free: list[float]) -> Array:
    """Each customer's wait. `free` is a heap of when each server comes free, and is updated."""
    if len(free) == 1 and len(arrivals):
        # Lindley's recursion, unrolled: the server's idle time so far is a running maximum.
        work = np.cumsum(services)
        slack = arrivals - (work - services)
        idle = np.maximum(np.maximum.accumulate(slack), free[0])
        free[0] = float(idle[-1] + work[-1])
        waits: Array = idle - slack
        return waits
    found = []
    for arrival, service in zip(arrivals.tolist(), services.tolist(), strict=True):
        found.append(max(free[0] - arrival, 0.0))
        heapq.heapreplace(free, arrival + found[-1] + service)
    return np.array(found)


def _station(
    rng: Rng,
    size: int,
    *,
    load: float,
    servers: int,
    backlog: int,
    service: Service,
    measure: Measure,
) -> Iterator[Array]:
    free = [0.0] * servers
    waiting = service(rng, backlog)
    leaving = first_come_first_served(np.zeros(backlog), waiting, free) + waiting
    while True:
        arrivals = np.cumsum(rng.exponential(1 / (load * servers), size))
        services = service(rng, size)
        waits = first_come_first_served(arrivals, services, free)
        if measure == "number-in-system":
            present = len(leaving) + np.arange(size)
            leaving = np.sort(np.concatenate((leaving, arrivals + waits + services)))
            yield (present - np.searchsorted(leaving, arrivals, side="right")).astype(np.float64)
            leaving = leaving[leaving > arrivals[-1]] - arrivals[-1]
        else:
            yield waits if measure == "wait" else waits + services
        free[:] = [time - arrivals[-1] for time in free]  # restart the clock, to keep its digits


def _mean(wait: float, rate: float, measure: Measure) -> float:
    """Little's law gives the number present, which Poisson arrivals see as it is."""
    means = {"wait": wait, "time-in-system": wait + 1, "number-in-system": rate * (wait + 1)}
    return means[measure]


def erlang_c(servers: int, load: float) -> float:
    """The probability of waiting, through Erlang's B recursion."""
    blocking = 1.0
    for count in range(1, servers + 1):
        blocking = servers * load * blocking / (count + servers * load * blocking)
    return blocking / (1 - load * (1 - blocking))


def mms(
    *, load: float = 0.8, servers: int = 1, backlog: int = 0, measure: Measure = "wait"
) -> Model:
    """M/M/s, starting with `backlog` customers present. The mean wait is C(s, ρ)/(s(1 − ρ))."""
    need(
        load > 0 and 1 <= servers <= 10_000 and backlog <= _MOST_CUSTOMERS,
        "a positive load, 1 to 10,000 servers and a backlog of at most ten million",
    )
    chunks = partial(
        _station, load=load, servers=servers, backlog=backlog, service=_exponential, measure=measure
    )
    description = f"M/M/{servers} queue at load {load:g}"
    if backlog:
        description += f", {backlog} present at the start"
    if load >= 1:
        return Model(description, measure, chunks, None)
    wait = erlang_c(servers, load) / (servers * (1 - load))
    daley = load * (2 + 5 * load - 4 * load**2 + load**3) / (1 - load) ** 4
    known = servers == 1 and measure == "wait"
    return Model(
        description, measure, chunks, _mean(wait, load * servers, measure), daley if known else None
    )


def mg1(
    *, load: float = 0.8, service_scv: float = 4.0, backlog: int = 0, measure: Measure = "wait"
) -> Model:
    """M/G/1 with gamma service. Pollaczek-Khinchine: the mean wait is ρ(1 + C²)/(2(1 − ρ))."""
    need(
        load > 0 and service_scv >= 0 and backlog <= _MOST_CUSTOMERS,
        "a positive load, a service_scv from 0 up and a backlog of at most ten million",
    )

    def service(rng: Rng, count: int) -> Array:
        return rng.gamma(1 / service_scv, service_scv, count) if service_scv else np.ones(count)

    chunks = partial(
        _station, load=load, servers=1, backlog=backlog, service=service, measure=measure
    )
    mean = _mean(load * (1 + service_scv) / (2 * (1 - load)), load, measure) if load < 1 else None
    return Model(f"M/G/1 queue at load {load:g}, service C² {service_scv:g}", measure, chunks, mean)


def lifo(*, load: float = 0.7) -> Model:
    """M/M/1 serving the latest arrival first. The order changes the spread but not the mean."""
    need(0 < load < 1, "a load between 0 and 1")

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        stack: list[float] = []
        clock, arrival = 0.0, 0.0
        gaps = (gap for _ in itertools.count() for gap in rng.exponential(1 / load, 1024).tolist())
        while True:
            waits = []
            for service in rng.exponential(size=size).tolist():
                clock = clock if stack else max(clock, arrival)
                while arrival <= clock:
                    stack.append(arrival)
                    arrival += next(gaps)
                waits.append(clock - stack.pop())
                clock += service
            yield np.array(waits)

    return Model(
        f"last-come-first-served M/M/1 at load {load:g}", "wait", chunks, load / (1 - load)
    )


def tandem(*, load: float = 0.7, stations: int = 3) -> Model:
    """M/M/1 queues in series. By Burke's theorem each adds 1/(1 − ρ) to the time in the system."""
    need(0 < load < 1 and 1 <= stations <= 1000, "a load between 0 and 1, and 1 to 1,000 stations")

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        free = [[0.0] for _ in range(stations)]
        while True:
            times = arrivals = np.cumsum(rng.exponential(1 / load, size))
            for server in free:
                services = rng.exponential(size=size)
                times = times + first_come_first_served(times, services, server) + services
                server[0] -= arrivals[-1]
            yield times - arrivals

    description = f"{stations} M/M/1 queues in series at load {load:g}"
    return Model(description, "time-in-system", chunks, stations * (1 / (1 - load)))
