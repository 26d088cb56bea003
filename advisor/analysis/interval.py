"""From an estimate to an interval, with every figure that a reader needs to repeat the sum."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

from advisor.series.output import Output
from estimators import Interval
from estimators.intervals import (
    arms,
    bend,
    exact_interval,
    gamma_interval,
    t_interval,
    t_multiplier,
)
from estimators.methods.replications import pooled_variance
from estimators.results import Array, Estimate
from knowledge.analysis import facts
from knowledge.thresholds import THREE_RUNS_FREEDOM, WITHIN_RUNS_ALLOWANCE
from reports.record.advice import Calculation
from reports.record.options import Options

COUNTED = ("exact", "counts")  # sources of intervals that come from counting events
_LARGEST_RATIO = 1e6  # stands in for a division by zero


def ratio(numerator: float, denominator: float) -> float:
    return numerator / max(denominator, numerator / _LARGEST_RATIO) if numerator else 0.0


@dataclass(frozen=True)
class Outcome:
    """In the output's own units."""

    mean: float
    interval: Interval
    calculation: Calculation
    most_bend: float

    def bounded(self, side: str, bound: float) -> Self:
        if side == "below":
            interval = replace(self.interval, low=bound)
            calculation = replace(self.calculation, floor=bound)
        else:
            interval = replace(self.interval, high=bound)
            calculation = replace(self.calculation, ceiling=bound)
        return replace(self, interval=interval, calculation=calculation)

    def counted(self, results: Array, confidence: float) -> Self:
        """For results that are all 0 or 1, or are small counts."""
        sums, runs, total = self.calculation, len(results), float(results.sum())
        if sums.error_source == "exact":
            interval = exact_interval(round(total), runs, confidence)
        else:
            own = {
                "sum": total,
                "squares": float(results @ results),
                "largest": float(results.max()),
            }
            found = gamma_interval(own["sum"], own["squares"], own["largest"], confidence)
            interval = Interval(found.low / runs, found.high / runs)
            sums = replace(sums, method_settings={**sums.method_settings, **own})
        lower, upper = self.mean - interval.low, interval.high - self.mean
        sums = replace(
            sums, lower_arm=lower / sums.standard_error, upper_arm=upper / sums.standard_error
        )
        return replace(self, interval=interval, calculation=sums)


def error_from(source: str, own: Estimate, second_opinion: Estimate, confidence: float) -> Estimate:
    """From "own-levels" the half-width is √((1.05·t_w·w)² + t_b²·max(0, b² − w²)), for the standard
    errors w from within the runs and b from between them."""
    if source == "own-levels":
        between = t_multiplier(confidence, THREE_RUNS_FREEDOM)
        within = t_multiplier(confidence, second_opinion.degrees_of_freedom)
        excess = max(0.0, own.variance - second_opinion.variance) * (between / within) ** 2
        variance = second_opinion.variance * WITHIN_RUNS_ALLOWANCE**2 + excess
        return replace(second_opinion, variance=variance)
    if source != "within-runs":
        return second_opinion if source == "second-opinion" else own
    both = pooled_variance(own, second_opinion)
    return replace(both, variance=both.variance * WITHIN_RUNS_ALLOWANCE**2)


def outcome(
    own: Estimate,
    used: Estimate,
    source: str,
    *,
    confidence: float,
    scale: float,
    skewness: float,
    most_bend: float,
) -> Outcome:
    """The mean is the method's `own`; the standard error is that of `used`."""
    multiplier = t_multiplier(confidence, used.degrees_of_freedom)
    lower, upper = arms(confidence, used.degrees_of_freedom, skewness, most_bend)
    mean, error = own.mean * scale, used.standard_error * scale
    textbook = t_interval(own, confidence)
    calculation = Calculation(
        standard_error=error,
        degrees_of_freedom=float(used.degrees_of_freedom),
        lower_arm=lower,
        upper_arm=upper,
        skewness=skewness,
        error_source=source,
        textbook_interval=Interval(textbook.low * scale, textbook.high * scale),
        textbook_standard_error=own.standard_error * scale,
        textbook_degrees_of_freedom=float(own.degrees_of_freedom),
        method_settings=dict(own.settings),
        multiplier=multiplier,
        bend=bend(skewness, multiplier, most_bend),
    )
    return Outcome(
        mean, Interval(mean - lower * error, mean + upper * error), calculation, most_bend
    )


def precisions(found: Outcome, options: Options) -> Iterator[facts.Precision]:
    sums = found.calculation
    relative = None if options.precision is None else options.precision * abs(found.mean)
    for name, wanted in (("relative", relative), ("absolute", options.absolute_precision)):
        if wanted is not None:
            shortfall = ratio(found.interval.half_width, wanted)
            # With more data the mean is less lopsided and its variance better known.
            root = max(1.0, shortfall)
            freedom, skewness = sums.degrees_of_freedom * root, sums.skewness / root
            later = arms(options.confidence, freedom, skewness, found.most_bend)
            projected = ratio(sum(later) / 2 * sums.standard_error, wanted)
            yield facts.Precision(scale=name, shortfall=shortfall, projected=projected)


def reach(interval: Interval, output: Output, scale: float) -> Iterator[facts.Width | facts.Bounds]:
    """Whether the interval passes zero, or the 1 or 100 of a share, where no value does."""
    passed = [bound for bound in (0.0, 1.0, 100.0) if interval.low < bound < interval.high]
    least, most = (end * scale for end in output.extremes)
    if 0 in passed and least >= 0:
        yield facts.Bounds(side="below", bound=0.0, end=interval.low)
    for bound in passed:
        is_share = least >= 0 and (most == bound or (bound == 1 and most <= 1))
        is_ceiling = most <= 0 if bound == 0 else is_share
        if is_ceiling:
            yield facts.Bounds(side="above", bound=bound, end=interval.high)
    yield facts.Width(spans_zero=0 in interval, mixed_signs=0 in passed and least < 0 < most)
