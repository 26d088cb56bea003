"""Gives the results that share a clock one warm-up period."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from advisor.analysis.api import Analysed, analysed_again
from advisor.study.clock import Clock
from knowledge import thresholds as T
from knowledge.analysis.facts import OtherStarts, SharedWarmup, Transient
from knowledge.analysis.warmup import is_chance
from knowledge.compat import Fact
from knowledge.facts import Override
from knowledge.study import STUDY
from knowledge.study.warmup import Period, Shares, Slowest, Span
from knowledge.trace import Firing
from reports.record.options import Options


@dataclass(frozen=True)
class Warmed:
    results: Sequence[Analysed]
    time: float | None = None
    set_by: str | None = None
    trace: list[Firing] = field(default_factory=list)


def with_one_warmup(
    results: Sequence[Analysed], clock: Clock | None, options: Options, show: Callable[[str], None]
) -> Warmed:
    results = _with_other_starts(results)
    if clock is None or not clock.in_step:
        return Warmed(results)
    consultation = STUDY.consult(_starts(results, clock, options))
    if not consultation.all(Period):
        return Warmed(results)
    (period,), trace = consultation.all(Period), consultation.trace
    time = clock.rounded(period["least"], period["most"])
    shared = SharedWarmup(until=clock.origin + time, elapsed=time, set_by=period["name"])
    warmed = []
    for result in results:
        if not result.bench.prepared.results:
            share = time / (clock.duration(result) or time)
            name, verdict = result.advice.name, result.advice.verdict
            found = STUDY.consult([Span(name=name, verdict=verdict, share=share)])
            trace += found.trace
            if found.all(Shares):
                show(f"Analysing {name} after the warm-up")
                result = analysed_again(result, [shared])
        warmed.append(result)
    return Warmed(warmed, time, period["name"], trace)


def _with_other_starts(results: Sequence[Analysed]) -> list[Analysed]:
    """Each result whose start stands out is judged again, beside its output's other settings."""
    stand_out: dict[str, list[bool]] = defaultdict(list)
    flags = [
        r.bench.consultation.last(Transient, "evidence", 0) >= T.WARMUP_EVIDENCE for r in results
    ]
    for result, flag in zip(results, flags, strict=True):
        stand_out[result.advice.output].append(flag)

    def again(result: Analysed) -> Analysed:
        own = stand_out[result.advice.output]
        others = OtherStarts(settings=len(own), share=sum(own) / len(own))
        (start,) = result.bench.consultation.all(Transient)[-1:]
        by_chance = is_chance(start["evidence"], start["late_skewness"], len(own), others["share"])
        return analysed_again(result, [others]) if by_chance else result

    return [again(result) if flag else result for result, flag in zip(results, flags, strict=True)]


def _starts(results: Sequence[Analysed], clock: Clock, options: Options) -> Iterator[Fact]:
    if (options.warmup, options.warmup_time, options.truncation) != (None, None, None):
        yield Override(topic="truncation", option="manual")
    cut = [result for result in results if result.advice.warmup]
    slowest: dict[str, Analysed] = {}
    for result in sorted(cut, key=clock.warmup, reverse=True):
        slowest.setdefault(result.advice.verdict, result)
    for verdict, result in slowest.items():
        if (end := clock.warmup(result)) > 0:
            yield Slowest(name=result.advice.name, verdict=verdict, end=end)
