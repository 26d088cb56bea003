"""Measures what the papers make each of their rules and methods depend on.

A test that the values are too few for finds nothing amiss.
"""

from contextlib import suppress

import numpy as np

from advisor.analysis.interval import ratio
from estimators.batching import condense
from estimators.diagnostics.autocorrelation import autocorrelation
from estimators.diagnostics.cycle import dominant_cycle
from estimators.diagnostics.normality import normality, skewness
from estimators.diagnostics.regeneration import regeneration
from estimators.diagnostics.transient import approaches_from_one_side, initial_transient
from estimators.results import Array, NotApplicable
from knowledge.textbook.facts import Rest, Start


def _correlation(values: Array) -> tuple[float, float]:
    """The integrated time, and von Neumann's p."""
    try:
        found = autocorrelation(values)
    except NotApplicable:
        return 1.0, 1.0
    return found.integrated_time, found.von_neumann.p_value


def start_of(values: Array) -> Start:
    means, size = condense(values)
    late = values[len(values) // 2 :]
    evidence, length, period = 0.0, 0, 0.0
    with suppress(NotApplicable):
        found = initial_transient(means[None, :])
        evidence, length = found.evidence, found.length
        period = dominant_cycle(values).period or 0.0
    memory, p_value = _correlation(late)
    return Start(
        evidence=evidence,
        extent=length * size,
        monotone=approaches_from_one_side(means, length),
        period=period,
        memory=memory,
        p_value=p_value,
        skewness=skewness(late),
        clearance=ratio(abs(float(late.mean())), float(late.std())),
        floor_share=float(np.mean(late == late.min())),
    )


def rest_of(values: Array) -> Rest:
    memory, p_value = _correlation(values)
    normal_p, returns = 1.0, regeneration(values)
    with suppress(NotApplicable):
        normal_p = normality(values).shapiro_wilk.p_value
    return Rest(
        kept=len(values),
        effective=len(values) / memory,
        p_value=p_value,
        normal_p=normal_p,
        state_share=returns.frequency,
        cycles=returns.cycles,
        cycle_p=returns.independence_p_value,
    )
