"""The regenerative method: a ratio of sums over independent cycles."""

from typing import Literal

import numpy as np

from estimators.diagnostics.regeneration import Cycles, commonest_value, split_cycles
from estimators.results import NORMAL_FREEDOM, Array, Estimate, Obstacle, require

Estimator = Literal["classical", "jackknife"]
Multiplier = Literal["z", "t"]


def regenerative(
    values: Array,
    *,
    state: float | None = None,
    highest_state: float | None = None,
    estimator: Estimator = "classical",
    multiplier: Multiplier = "z",
) -> Estimate:
    """Every visit to the `state`, by default the commonest value, starts a cycle.

    With a `highest_state`, every entry to the states from one to the other does.
    """
    state = commonest_value(values)[0] if state is None else state
    cycles = split_cycles(values, state, highest_state)
    return from_cycles(cycles, estimator, multiplier).noting(**states(state, highest_state))


def regenerative_level(
    values: Array,
    times: Array,
    *,
    state: float | None = None,
    highest_state: float | None = None,
    estimator: Estimator = "classical",
    multiplier: Multiplier = "z",
) -> Estimate:
    """Every entry to the `state` starts a cycle, whose Y is its area and T its duration.

    By default that is the state in which most time is spent.
    """
    durations = np.append(np.diff(times), 0.0)
    if state is None:
        levels, places = np.unique(values, return_inverse=True)
        state = float(levels[np.bincount(places, durations).argmax()])
    inside = (values >= state) & (values <= (state if highest_state is None else highest_state))
    entries = np.flatnonzero(inside & np.append(True, ~inside[:-1]))
    entries = entries[np.append(True, np.diff(times[entries]) > 0)[: len(entries)]]
    require(len(entries) >= 3, Obstacle.NO_REGENERATION)
    areas = np.add.reduceat((values * durations)[: entries[-1]], entries[:-1])
    cycles = Cycles(areas, np.diff(times[entries]))
    return from_cycles(cycles, estimator, multiplier).noting(**states(state, highest_state))


def states(state: float, highest: float | None) -> dict[str, float]:
    return {"state": state} if highest is None else {"state": state, "highest_state": highest}


def from_cycles(cycles: Cycles, estimator: Estimator, multiplier: Multiplier) -> Estimate:
    """r = Ȳ/T̄ over N cycles (29).

    Classical: Var(r) = s²(Y − rT)/(T̄²N); (35) misprints the divisor. Jackknife (Iglehart 1975):
    the mean and s²/N of the pseudo-values Nr − (N − 1)r₋ᵢ. The `multiplier` is the normal z of
    (34), or Student's t on N − 1.
    """
    count, total_length = len(cycles.lengths), float(cycles.lengths.sum())
    ratio = float(cycles.totals.sum()) / total_length
    residuals = cycles.totals - ratio * cycles.lengths
    if estimator == "classical":
        mean, spread = ratio, float(residuals.var(ddof=1)) * (count / total_length) ** 2
    else:
        # r − r₋ᵢ = (Yᵢ − rTᵢ)/(ΣT − Tᵢ), which avoids subtracting near-equal ratios.
        shifts = (count - 1) * residuals / (total_length - cycles.lengths)
        mean, spread = ratio + float(shifts.mean()), float(shifts.var(ddof=1))
    found = Estimate(mean, spread / count, count - 1 if multiplier == "t" else NORMAL_FREEDOM)
    return found.noting(cycles=count, estimator=estimator, multiplier=multiplier)
