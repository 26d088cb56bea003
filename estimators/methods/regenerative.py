"""The regenerative method: a ratio of sums over independent cycles."""

from typing import Literal

from estimators.diagnostics.regeneration import commonest_value, split_cycles
from estimators.results import NORMAL_FREEDOM, Array, Estimate


def regenerative(
    values: Array,
    *,
    state: float | None = None,
    estimator: Literal["classical", "jackknife"] = "classical",
    multiplier: Literal["z", "t"] = "z",
) -> Estimate:
    """r = Ȳ/T̄ over N cycles that start at `state`, by default the commonest value (29).

    Classical: Var(r) = s²(Y − rT)/(T̄²N); (35) misprints the divisor. Jackknife (Iglehart 1975):
    the mean and s²/N of the pseudo-values Nr − (N − 1)r₋ᵢ. The `multiplier` is the normal z of
    (34), or Student's t on N − 1.
    """
    state = commonest_value(values)[0] if state is None else state
    cycles = split_cycles(values, state)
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
    return found.noting(state=state, cycles=count, estimator=estimator, multiplier=multiplier)
