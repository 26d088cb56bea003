"""The regenerative method: a ratio of sums over independent cycles."""

from typing import Literal

from estimators.diagnostics.regeneration import commonest_value, split_cycles
from estimators.results import Array, Estimate


def regenerative(
    values: Array,
    *,
    state: float | None = None,
    estimator: Literal["classical", "jackknife"] = "jackknife",
) -> Estimate:
    """r = Ȳ/T̄ over N cycles that start at `state`, by default the commonest value (29).

    Classical: Var(r) = s²(Y − rT)/(T̄²N); (35) misprints the divisor. Jackknife (Iglehart 1975):
    the mean and s²/N of the pseudo-values Nr − (N − 1)r₋ᵢ.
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
    settings: dict[str, float | str] = {"state": state, "cycles": count, "estimator": estimator}
    return Estimate(mean, spread / count, count - 1, settings)
