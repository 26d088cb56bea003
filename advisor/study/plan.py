"""One warm-up, run length and number of runs that serve every result."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from advisor.analysis.api import Analysed
from advisor.analysis.measure import misreadings
from advisor.series.output import spelt
from advisor.study.clock import Clock
from advisor.study.needs import Need
from estimators.effort import roundest
from knowledge import thresholds as T
from knowledge.study import STUDY
from knowledge.study.plan import Action, Effort, Exempt, Guess, StillWarming
from knowledge.trace import Firing, Verdict
from reports.record.options import Options
from reports.record.study import LeftOut, Plan

_RUNS_TRIED = (10, 15, 20, 30, 40)  # beyond 40, Student's t has little more to give
_ROUNDS = 8  # the number of runs needed depends on itself, through t


@dataclass(frozen=True)
class Design:
    runs: int
    length: float
    limit: Need

    @property
    def work(self) -> float:
        return self.runs * self.length


def make_plan(
    results: Sequence[Analysed], roles: Mapping[str, str], clock: Clock | None, options: Options
) -> tuple[Plan, list[Firing]]:
    goal = options if asks_a_precision(options) else replace(options, precision=T.USUAL_PRECISION)
    plan = Plan(
        None, None, None, None, precision=goal.precision, absolute_precision=goal.absolute_precision
    )
    told = asks_a_precision(options)
    needs = _needs(results, clock, goal)
    ranked = [replace(need, role=roles[need.result.advice.title], told=told) for need in needs]
    return _provided_for(ranked, plan, clock)


def asks_a_precision(options: Options) -> bool:
    return options.precision is not None or options.absolute_precision is not None


def plan_to_settle(
    question: str,
    shortfalls: Mapping[Analysed, float],
    results: Sequence[Analysed],
    clock: Clock | None,
    options: Options,
) -> tuple[Plan, list[Firing]]:
    """For only the results in doubt. Each has its half-width, over the one that would settle it."""

    def narrowed(need: Need) -> Need:
        interval = need.result.advice.interval
        times = min(max(shortfalls[need.result], 1) * T.PRECISION_MARGIN**0.5, T.MOST_NARROWING)
        wanted = interval.half_width / times if interval else None
        return replace(need, goal=replace(options, absolute_precision=wanted))

    plan = Plan(None, None, None, None, question=question)
    if not shortfalls:
        return replace(plan, runs=max(result.advice.runs for result in results)), []
    shortfalls = {r: own for r, own in shortfalls.items() if not misreadings(r.output)}
    needs = [
        narrowed(need) for need in _needs(results, clock, options) if need.result in shortfalls
    ]
    plan, trace = _provided_for([need for need in needs if not need.result.is_fixed], plan, clock)
    # The bound on an event that no run has shown falls with their number, and not with its root.
    unseen = [
        r.advice.runs * times * T.PRECISION_MARGIN for r, times in shortfalls.items() if r.is_fixed
    ]
    if (runs := min(max(unseen, default=0), T.MOST_UNSEEN_RUNS)) > (plan.runs or 0):
        runs = math.ceil(roundest(runs, runs * T.PLAN_ROUNDING))
        plan = replace(
            plan, runs=runs, action="more-runs" if plan.action == "none" else plan.action
        )
    left_out = {each.name for each in plan.left_out}
    designs = (own.output.design for own in shortfalls if own.advice.name not in left_out)
    return replace(
        plan, settings=tuple({spelt(own): own for own in designs if own}.values())
    ), trace


def _provided_for(
    every: Sequence[Need], plan: Plan, clock: Clock | None
) -> tuple[Plan, list[Firing]]:
    needs, left_out, trace = _planned_for(every)
    plan = replace(plan, left_out=tuple(left_out))
    if not needs:
        return plan, trace
    designs = Designs(needs)
    short = [need.result.advice for need in needs if not need.is_met]
    consultation = STUDY.consult([designs.effort(len(short))])
    action = consultation.last(Action, "action")
    design = designs.for_action(action)
    limit = design.limit.result.advice
    plan = replace(
        plan,
        runs=design.runs,
        limited_by=limit.title,
        action=action,
        limiting_setting=limit.setting,
        short=tuple(dict.fromkeys(advice.title for advice in short)),
        growth=design.work / (designs.runs * designs.length),
        is_guess=any(need.least_length or not need.result.advice.interval for need in needs),
    )
    if designs.series:
        plan = _with_lengths(plan, design, designs, clock)
    return plan, trace + consultation.trace


def _needs(results: Sequence[Analysed], clock: Clock | None, goal: Options) -> Iterator[Need]:
    """With no clock, an output's longest runs have a length of one."""
    longest = _longest(results)
    series = [result for result in results if not result.bench.prepared.results]
    duration = clock.typical_duration(series) if clock else 1.0
    for result in results:
        advice = result.advice
        if result.bench.prepared.results:
            yield Need(result, 1.0, 0.0, 0.0, goal)
        elif clock:
            own = clock.duration(result)
            cooldown = max(0.0, (advice.cooldown_time or 0.0) - max(0.0, own - duration))
            yield Need(result, min(own, duration), clock.warmup(result), cooldown, goal)
        else:
            counts = (advice.observations / advice.runs, advice.warmup, advice.cooldown)
            length, warmup, cooldown = (count / longest[advice.output] for count in counts)
            yield Need(result, length, warmup, cooldown, goal)


def _longest(results: Sequence[Analysed]) -> dict[str, float]:
    longest: dict[str, float] = defaultdict(float)
    for advice in (result.advice for result in results if not result.output.per_run):
        longest[advice.output] = max(longest[advice.output], advice.observations / advice.runs)
    return longest


def _planned_for(needs: Sequence[Need]) -> tuple[list[Need], list[LeftOut], list[Firing]]:
    largest: dict[str, float] = defaultdict(float)
    for advice in (need.result.advice for need in needs):
        largest[advice.title] = max(largest[advice.title], abs(advice.estimate or 0))
    totals = [any(f.name == "a-running-total" for f in n.result.advice.trace) for n in needs]
    others = [need.result.advice for need, total in zip(needs, totals, strict=True) if not total]
    ended = sum(bool(advice.per_run) for advice in others) > T.HALF * len(others)
    counted, left_out, trace = [], [], []
    for need in needs:
        advice = need.result.advice
        consultation = STUDY.consult([need.fact(largest[advice.title], ended=ended)])
        trace += consultation.trace
        if reasons := consultation.reasons(Exempt):
            left_out.append(LeftOut(advice.name, reasons[0].finding))
        elif growth := consultation.last(Guess, "growth"):
            warmup = need.length if consultation.all(StillWarming) else need.warmup
            counted.append(replace(need, warmup=warmup, least_length=growth * need.length))
        else:
            counted.append(need)
    return counted, left_out, trace


class Designs:
    """The ways to meet these needs."""

    def __init__(self, needs: Sequence[Need]) -> None:
        self.needs = needs
        self.series = [need for need in needs if not need.result.bench.prepared.results]
        self.runs = max(need.result.advice.runs for need in needs)
        self.length = max((need.length for need in self.series), default=1.0)
        # One that is too short does not know its warm-up.
        settled = [n for n in self.series if n.result.advice.verdict != Verdict.TOO_SHORT]
        self.warmup = max((need.warmup for need in settled), default=0.0)
        self.overhead = self.warmup + max((need.cooldown for need in settled), default=0.0)

    def effort(self, short: int) -> Effort:
        more = self._more_runs
        return Effort(
            short=short,
            series=bool(self.series),
            runs=self.runs,
            more=more.runs,
            cost=more.work / self._longer_runs.work if self.series else 1.0,
            overhead=self.overhead / self.length,
            lengthen=any(need.least[0] > self.length for need in self.series),
        )

    def for_action(self, action: str) -> Design:
        if action == "none":
            return replace(self._more_runs, runs=self.runs)
        return self._more_runs if action == "more-runs" else self._longer_runs

    def _runs_for(self, need: Need, runs: int) -> float:
        kept = max(self.length - self.overhead, T.LEAST_KEPT * self.length)
        each = 1.0 if need.result.bench.prepared.results else kept
        return max(need.total(runs) / each, need.least[1])

    def _enough_runs(self, needs: Sequence[Need]) -> tuple[int, Need]:
        limit = max(needs, key=lambda need: self._runs_for(need, max(self.runs, _RUNS_TRIED[-1])))
        runs = max(self.runs, _RUNS_TRIED[-1])
        for _ in range(_ROUNDS):
            needed = max(self._runs_for(need, runs) for need in needs)
            runs, before = max(self.runs, math.ceil((needed * runs) ** 0.5), 2), runs
            if runs == before:
                break
        if runs == self.runs:
            return runs, limit
        runs = max(runs, math.ceil(self._runs_for(limit, runs)))
        return math.ceil(roundest(runs, runs * T.PLAN_ROUNDING)), limit

    @cached_property
    def _more_runs(self) -> Design:
        runs, limit = self._enough_runs(self.needs)
        return Design(runs, self.length, limit)

    @cached_property
    def _longer_runs(self) -> Design:
        """One run stays one run. Several may become more, where that saves work."""
        finite = [need for need in self.needs if need.result.bench.prepared.results]
        fewest = self._enough_runs(finite)[0] if finite else self.runs
        counts = [fewest, *(runs for runs in _RUNS_TRIED if runs > fewest > 1)]
        return min(map(self._lengthened, counts), key=lambda design: design.work)

    def _lengthened(self, runs: int) -> Design:
        lengths = {
            need: max(self.overhead + need.total(runs) / runs, need.least[0])
            for need in self.series
        }
        limit = max(lengths, key=lengths.__getitem__)
        return Design(runs, max(lengths[limit], self.length), limit)


def _with_lengths(plan: Plan, design: Design, designs: Designs, clock: Clock | None) -> Plan:
    results = [need.result for need in designs.series]
    rounding = T.PLAN_ROUNDING if design.length > designs.length else 1.0
    if clock:
        longer = clock.rounded(design.length, design.length * rounding)
        return replace(
            plan,
            warmup_time=_period(designs, clock),
            run_length=longer if rounding > 1 else clock.typical_duration(results),
        )
    longest = _longest(results)
    count = longest.get(plan.limited_by or "", max(longest.values()))
    length, warmup = round(design.length * count), round(designs.warmup * count)
    return replace(
        plan,
        warmup=math.ceil(roundest(warmup, warmup * T.WARMUP_ROUNDING)),
        run_length=roundest(length, length * rounding),
    )


def _period(designs: Designs, clock: Clock) -> float:
    """One that the rules or the user already chose is round, and stays."""
    chosen = designs.series[0].goal.warmup_time
    benches = (need.result.bench for need in designs.series)
    until = max((bench.until for bench in benches if bench.until), default=chosen)
    warmup = designs.warmup
    if until is not None and (chosen is not None or until - clock.origin >= warmup):
        return until - clock.origin
    return clock.rounded(warmup, warmup * T.WARMUP_ROUNDING)
