"""A result's interval at the stricter confidence that lets many of them hold at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from advisor.analysis.api import Analysed, analysed
from advisor.analysis.tail import quantile_of
from advisor.study.cells import BIASING, is_yes_or_no
from estimators import Interval
from estimators.intervals import arms, bend_for, exact_interval, johnson_arm, t_multiplier
from estimators.moderation import moderated
from knowledge import thresholds as T
from knowledge.study import ANSWERS
from knowledge.study.decision import FewRuns, Figure, Margin, Pool
from knowledge.trace import Firing, Verdict
from reports.record.figures import Answer


@dataclass(frozen=True)
class Company:
    """What all of an output's settings show. `yes_or_no`: it is 0 in some runs and 1 in the others.

    `steadied` has a standard error and its freedom, for those that have few runs of their own.
    """

    yes_or_no: bool
    steadied: Mapping[Analysed, tuple[float, float]]
    trace: list[Firing]


@dataclass(frozen=True)
class Held:
    """`times` is what the arms were multiplied by, for a doubt."""

    figure: Answer
    times: float
    trace: list[Firing]


def held(result: Analysed, confidence: float, quantile: float | None, company: Company) -> Held:
    advice = result.advice
    found = _own(result, confidence, quantile, company)
    conditional = result.output.is_conditional
    doubts = result.doubts - ({"no mean"} if quantile else set())
    fact = Figure(
        verdict=Verdict.PROVISIONAL if conditional else found.verdict,
        known=found.interval is not None,
        biased=bool(doubts & BIASING) or conditional,
        few=doubts == {"few results"},
    )
    consultation = ANSWERS.consult([fact])
    (margin,), interval = consultation.all(Margin), None
    if (times := margin["times"]) and found.interval and found.estimate is not None:
        ends = (found.interval.low, found.interval.high)
        interval = Interval(*(end + (times - 1) * (end - found.estimate) for end in ends))
    reason = "" if margin["verdict"] == Verdict.RELIABLE else found.reason or advice.reason
    reason = "It is of only the runs in which it happened." if conditional else reason
    return Held(
        Answer(margin["verdict"], found.estimate, interval, reason),
        times,
        company.trace + consultation.trace,
    )


def _own(result: Analysed, confidence: float, quantile: float | None, company: Company) -> Answer:
    advice, bench = result.advice, result.bench
    if result.is_fixed and (value := advice.estimate) is not None:
        interval = Interval(value, value)
        if company.yes_or_no and quantile is None:
            interval = exact_interval(round(value) * advice.runs, advice.runs, confidence)
        return Answer(advice.verdict, value, interval, advice.reason)
    if quantile is not None:
        return quantile_of(replace(advice, confidence=confidence), bench, quantile)
    if advice.interval is None:
        return Answer(advice.verdict, None, None, advice.reason)
    if bench.prepared.results and result not in company.steadied:
        options = replace(bench.options, confidence=confidence, quantiles=(), exceeds=())
        again = analysed(result.output, options, result.known)
        return Answer(advice.verdict, advice.estimate, again.advice.interval, advice.reason)
    mean, error, freedom, skewness = result.moments
    error, freedom = company.steadied.get(result, (error, freedom))
    t = t_multiplier(confidence, freedom)  # so large that the usual limit would leave no longer arm
    most_bend = max(T.MOST_BEND, t * bend_for(johnson_arm(t, skewness), t))
    lower, upper = arms(confidence, freedom, skewness, most_bend)
    low, high = (
        min(mean - lower * error, advice.interval.low),
        max(mean + upper * error, advice.interval.high),
    )
    return Answer(advice.verdict, mean, Interval(low, high), advice.reason)


def company_of(results: Sequence[Analysed]) -> Company:
    by_runs = [own for own in results if own.bench.prepared.results]
    yes_or_no = is_yes_or_no(results)
    few = [
        own
        for own in by_runs
        if (sums := own.advice.calculation)
        and sums.error_source == "method"
        and sums.standard_error
        if own.advice.runs < T.RELIABLE_RESULTS
    ]
    consultation = ANSWERS.consult([FewRuns(settings=len(few))])
    if not consultation.all(Pool):
        return Company(yes_or_no, {}, [])
    means, errors, freedoms, _ = np.array([own.moments for own in few]).T
    scale, runs = float(errors.max()), np.array([own.advice.runs for own in few])
    variances, gained = moderated(
        means / scale, (errors / scale) ** 2 * runs, freedoms, T.POOLED_FREEDOM
    )
    found = zip(few, np.sqrt(variances / runs) * scale, freedoms + gained, strict=True)
    return Company(
        yes_or_no, {own: (float(e), float(f)) for own, e, f in found}, consultation.trace
    )
