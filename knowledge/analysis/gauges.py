"""The measurements that a record lists, each with the threshold that the rules hold it against."""

from dataclasses import dataclass

from knowledge import thresholds as T
from knowledge.analysis import facts
from knowledge.facts import Finding


@dataclass(frozen=True)
class Gauge:
    name: str
    fact: type[Finding]
    field: str
    threshold: float | None
    reading: str

    def threshold_for(self, fact: Finding) -> float | None:
        found = fact.get("threshold", self.threshold)
        return None if found is None else float(found)


def _gauges(fact: type[Finding], *rows: tuple[str, str, float | None, str]) -> list[Gauge]:
    return [Gauge(name, fact, field, threshold, text) for name, field, threshold, text in rows]


GAUGES = (
    *_gauges(
        facts.Transient,
        ("Transient: evidence", "evidence", T.WARMUP_EVIDENCE, "standard errors; above, a warm-up"),
        ("Transient: length", "extent", None, "observations in the stretch that differs most"),
        ("Transient: size", "size", None, "standard deviations that the start is displaced"),
    ),
    *_gauges(
        facts.Stationarity,
        ("Schruben-Singh-Tierney test", "p_value", T.STATIONARITY_LEVEL, "p; below, bias remains"),
    ),
    *_gauges(facts.Drift, ("Drift", "energy_ratio", T.DRIFT_ENERGY, "above, slow swings dominate")),
    *_gauges(
        facts.Cycle,
        ("Cycle: strength", "strength", None, "above, a regular cycle"),
        ("Cycle: period", "period", None, "observations; 0 if there is none"),
    ),
    *_gauges(
        facts.Correlation,
        (
            "Autocorrelation: integrated time",
            "integrated_time",
            T.INDEPENDENT_TIME,
            "above, dependent",
        ),
        ("Von Neumann test", "p_value", T.INDEPENDENCE_LEVEL, "p; below, dependent"),
    ),
    *_gauges(
        facts.Memory,
        ("Effective sample size", "effective", T.RELIABLE_EFFECTIVE, "below, too little data"),
        ("Slow swings in a run", "spans", T.RELIABLE_SPANS, "below, too few to average out"),
    ),
    *_gauges(
        facts.Distribution,
        ("Normality: skewness of values", "skewness", T.SYMMETRIC, "beyond ±, not normal"),
        (
            "Normality: skewness of the mean",
            "mean_skewness",
            T.NEGLIGIBLE_SKEWNESS,
            "beyond ±, one arm is lengthened",
        ),
        ("Tail shape", "tail_shape", T.HEAVY_TAIL, "above, a heavy tail"),
    ),
    *_gauges(
        facts.Normality,
        ("Normality: Shapiro-Wilk test", "p_value", T.MODEL_LEVEL, "p; below, not normal"),
    ),
    *_gauges(
        facts.Shape,
        (
            "Regeneration: frequency",
            "commonest_share",
            T.FREQUENT_STATE,
            "above, a candidate state",
        ),
    ),
    *_gauges(
        facts.Regeneration,
        ("Regeneration: state", "state", None, "the value that the output returns to"),
        ("Regeneration: cycles", "cycles", T.FEWEST_REGENERATIONS, "below, too few"),
        ("Regeneration: independence", "p_value", T.MODEL_LEVEL, "p; below, cycles are dependent"),
    ),
)
