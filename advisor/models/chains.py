"""Inventories and repair shops: finite Markov chains, whose exact answers come from algebra."""

from bisect import bisect
from collections.abc import Iterator

import numpy as np
from scipy import special

from advisor.models.model import Model, Rng, need
from estimators.results import Array

_MOST_STATES = 1000


def stationary(transitions: Array) -> Array:
    """π with πP = π and Σπ = 1."""
    size = len(transitions)
    return np.asarray(
        np.linalg.solve((np.eye(size) - transitions + 1).T, np.ones(size)), dtype=np.float64
    )


def _chain(
    description: str, measure: str, transitions: Array, values: Array, start: int | None
) -> Model:
    """A `start` of None is drawn from the steady state.

    With f the centred values and (I − P + 1π)g = f, the long-run variance is Σπ(2fg − f²).
    """
    pi = stationary(transitions)
    centred = values - pi @ values
    solved = np.linalg.solve(np.eye(len(pi)) - transitions + pi, centred)
    thresholds = np.cumsum(transitions, axis=1)[:, :-1].tolist()

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        state = bisect(np.cumsum(pi)[:-1].tolist(), rng.random()) if start is None else start
        while True:
            yield values[[state := bisect(thresholds[state], u) for u in rng.random(size).tolist()]]

    variance = float(pi @ (2 * centred * solved - centred**2))
    return Model(description, measure, chunks, float(pi @ values), variance)


def inventory(*, reorder: int = 10, target: int = 60, demand: float = 4.0) -> Model:
    """(s, S) with Poisson demand and lost sales: stock at the end of each day, starting full."""
    need(
        0 <= reorder < target < _MOST_STATES and demand > 0,
        "reorder < target < 1000, and a positive demand",
    )
    stock = np.arange(target + 1)
    sold = np.where(stock <= reorder, target, stock)[:, None] - stock
    possible = np.maximum(sold, 0)
    transitions = np.where(
        sold >= 0, np.exp(possible * np.log(demand) - demand - special.gammaln(possible + 1)), 0
    )
    transitions[:, 0] = 1 - transitions[:, 1:].sum(axis=1)
    return _chain(
        f"({reorder}, {target}) inventory, demand {demand:g} a day",
        "stock",
        transitions,
        stock.astype(float),
        target,
    )


def production(
    *, capacity: int = 10, failure: float = 0.2, repair: float = 0.7, steady: bool = False
) -> Model:
    """Schruben's model 3: a plant makes two parts a day while it works; one a day is sold."""
    need(
        0 < capacity < _MOST_STATES / 2 and 0 < failure < 1 and 0 < repair < 1,
        "a capacity from 1 to 499, and probabilities between 0 and 1",
    )
    levels = capacity + 1
    transitions = np.zeros((2 * levels, 2 * levels))  # state: stock, plus `levels` while down
    for stock in range(levels):
        for state, works in ((stock, 1 - failure), (levels + stock, repair)):
            transitions[state, min(stock + 1, capacity)] += works
            transitions[state, levels + max(stock - 1, 0)] += 1 - works
    stocks = np.tile(np.arange(levels, dtype=float), 2)
    return _chain(
        f"a plant that breaks down, with room for {capacity}",
        "stock",
        transitions,
        stocks,
        None if steady else 0,
    )


def machine_repair(*, machines: int = 10, repairers: int = 2, failure: float = 0.2) -> Model:
    """Machines down, seen at the ticks of a Poisson clock. Repairs take one unit on average."""
    need(
        0 < machines < _MOST_STATES and repairers > 0 and failure > 0,
        "1 to 999 machines, a repairer and a positive failure rate",
    )
    down = np.arange(machines + 1)
    breaks, mends = failure * (machines - down), np.minimum(down, repairers)
    clock = failure * machines + repairers
    transitions = (
        np.diag(breaks[:-1], 1) + np.diag(mends[1:], -1) + np.diag(clock - breaks - mends)
    ) / clock
    return _chain(
        f"{machines} machines and {repairers} repairers",
        "machines-down",
        transitions,
        down.astype(float),
        0,
    )
