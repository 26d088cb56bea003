"""R3, the relaxation-time rule."""

import math

from estimators.diagnostics.autocorrelation import autocorrelation
from estimators.results import Array, Obstacle, Truncation, require


def _odoni_roth(load: float, arrival_scv: float, service_scv: float) -> float:
    """τ = (Cₐ² + Cₛ²)/(2.8(1 − √ρ)²) service times (68); C² is a squared variation coefficient."""
    require(load < 1, Obstacle.NO_END)
    return (arrival_scv + service_scv) / (2.8 * (1 - math.sqrt(load)) ** 2)


def relaxation(
    values: Array,
    *,
    residue: float = 0.02,
    relaxation_time: float | None = None,
    load: float | None = None,
    arrival_scv: float = 1.0,
    service_scv: float = 1.0,
) -> Truncation:
    """Drop −τ·ln(residue) observations.

    τ is `relaxation_time`, in observations; or Odoni and Roth's for a queue at `load`, counted in
    arrivals; or else that of the exponential decay with the second half's integrated time T,
    which is −1/ln((T − 1)/(T + 1)).
    """
    if relaxation_time is None and load is not None:
        relaxation_time = load * _odoni_roth(load, arrival_scv, service_scv)
    if relaxation_time is None:
        time = autocorrelation(values[len(values) // 2 :]).integrated_time
        relaxation_time = -1 / math.log((time - 1) / (time + 1)) if time > 1 else 0.0
    point = math.ceil(-relaxation_time * math.log(residue))
    return Truncation(point, {"relaxation_time": relaxation_time, "residue": residue})
