"""Answers what a study was asked, and aims its plan at what is still open."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from advisor.analysis.api import Analysed
from advisor.analysis.interval import ratio
from advisor.errors import InputError
from advisor.series.output import Output
from advisor.study.baseline import Contrast
from advisor.study.clock import Clock
from advisor.study.decision import Decider
from advisor.study.plan import asks_a_precision, make_plan, plan_to_settle
from advisor.study.reality import Reality
from knowledge.study import STUDY
from knowledge.study.plan import Aim, Asked, Change, InDoubt
from knowledge.trace import Firing, Verdict
from reports.record.answers import Agreement, Decision
from reports.record.options import Options
from reports.record.study import Difference, Plan


@dataclass(frozen=True)
class Answered:
    decision: Decision | None
    agreements: tuple[Agreement, ...]
    plan: Plan
    trace: list[Firing]


def answered(
    results: Sequence[Analysed],
    unusable: Sequence[Output],
    differences: Sequence[tuple[Difference, Contrast]],
    roles: Mapping[str, str],
    clock: Clock | None,
    options: Options,
) -> Answered:
    if options.tolerance and not options.observed:
        raise InputError("A tolerance is for the gap from what was observed. Give --observed too.")
    decider, reality = Decider(results, unusable, options), Reality(results, options)
    decision = decider.decision() if options.has_a_choice else None
    agreements = reality.agreements() if options.observed else ()
    asked = Asked(
        precision=asks_a_precision(options),
        choice=options.has_a_choice,
        reality=bool(options.observed),
        baseline=options.baseline is not None and any(own.interval for own, _ in differences),
    )
    consultation = STUDY.consult([asked])
    trace = [*decider.trace, *reality.trace, *consultation.trace]
    if (question := consultation.last(Aim, "question")) is None:
        plan, planning = make_plan(results, roles, clock, options)
    else:
        unsettled = reality.open | decider.open
        if question == "baseline":
            unsettled = _unclear(
                results,
                [d for d in differences if roles[results[d[1].other].advice.title] == "key"],
                trace,
            )
        plan, planning = plan_to_settle(question, unsettled, results, clock, options)
        if decider.is_open and not unsettled:  # by a setting with no result, which runs cannot mend
            plan = replace(plan, runs=None)
    return Answered(decision, agreements, plan, trace + planning)


def _unclear(
    results: Sequence[Analysed],
    differences: Sequence[tuple[Difference, Contrast]],
    trace: list[Firing],
) -> dict[Analysed, float]:
    """Both sides of each difference that is in doubt."""
    found: dict[Analysed, float] = {}
    for own, contrast in differences:
        reach = own.relative_interval
        sides = results[contrast.other], results[contrast.base]
        doubted = [side.advice for side in sides if side.advice.verdict != Verdict.RELIABLE]
        change = Change(
            curable=not doubted or any(a.recommended_runs or a.recommended_length for a in doubted),
            verdict=own.verdict,
            clear=own.is_clear,
            reach=max(-reach.low, reach.high) if reach else 0.0,
        )
        consultation = STUDY.consult([change])
        trace += consultation.trace
        for doubt in consultation.all(InDoubt):
            size = abs(own.relative or 0)
            times = ratio(reach.half_width, max(size, doubt["small"] - size)) if reach else 0.0
            for side in sides:
                found[side] = max(found.get(side, 0), times)
    return found
