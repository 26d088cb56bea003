"""Tells the rules what a record holds, and stores the findings that they choose."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from advisor.records.comparison import Comparison
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.study import FINDINGS
from knowledge.study.findings import (
    Across,
    Contested,
    Gathered,
    Noted,
    Settled,
    Shown,
    Tell,
    is_filler,
)
from knowledge.vocabulary import RUNAWAY
from reports.comparison import SENTENCES
from reports.endings import spread_of
from reports.record.advice import Advice
from reports.record.findings import Finding
from reports.record.options import Options
from reports.record.study import Study
from reports.sentences import by_runs
from reports.study.figure import Figure, figures_in
from reports.study.findings import TOLD_TOGETHER, finding
from reports.subject import Subject

_MOST_WEIGHED = 100  # outputs


def with_findings(study: Study, results: Sequence[Advice], options: Options) -> Study:
    subject = Subject(results, study)
    figures = figures_in(subject, subject.titles[:_MOST_WEIGHED])
    facts: list[Fact] = [Settled(kind="decision")] if study.decision else []
    facts += [Settled(kind="reality")] if study.agreements else []
    alone = all(len(figure.results) == 1 for figure in figures)
    for place, figure in enumerate(figures):
        facts += _facts(place, figure, study.baseline, options, alone=alone)

    def stages(consultation: Consultation) -> Iterator[list[Fact]]:
        yield facts
        ranks = (rank for rank, _ in _noted(consultation).values())
        yield [Gathered(wanted=sum(not is_filler(rank) for rank in ranks))]

    consultation = FINDINGS.consult_in_stages(stages)
    found = (
        finding(kind, [figures[place] for place in sorted(places) if place >= 0], subject)
        for (kind, _), (_, places) in _noted(consultation).items()
    )
    told = tuple(islice((own for own in found if own.text), consultation.last(Tell, "count")))
    firings = {firing.rule: firing for firing in consultation.trace}
    return replace(study, findings=told, trace=(*study.trace, *firings.values()))


def with_outcome(found: Comparison) -> Comparison:
    consultation = FINDINGS.consult([Contested(standard=found.question.standard is not None)])
    told = (
        Finding(kind, SENTENCES[kind](found), (found.name,)) for kind, _ in _noted(consultation)
    )
    findings = tuple(own for own in told if own.text)
    return replace(found, findings=findings, trace=(*found.trace, *consultation.trace))


def _noted(consultation: Consultation) -> dict[tuple[str, int], tuple[int, set[int]]]:
    """In order of rank: each finding's kind and place, with its rank and its outputs' places."""
    found: dict[tuple[str, int], tuple[int, set[int]]] = {}
    for own in sorted(consultation.all(Noted), key=lambda own: own["rank"]):
        key = own["kind"], -1 if own["kind"] in TOLD_TOGETHER else own["place"]
        found.setdefault(key, (own["rank"], set()))[1].add(own["place"])
    return found


def _facts(
    place: int, figure: Figure, baseline: Mapping[str, str], options: Options, *, alone: bool
) -> Iterator[Fact]:
    results, mains = figure.results, figure.mains
    yield Shown(
        place=place,
        alone=alone and len(results) == 1,
        as_run=results[0].over_the_run is not None,
        long_run=not by_runs(results[0]) and results[0].interval is not None,
        runaway=bool(figure.firing(*RUNAWAY)) and not figure.is_overloaded_along_a_factor,
        curve=bool(figure.curves),
        two_ways=len(figure.firing("two-ways-to-end")) / len(results),
        spread=spread_of(results[0]) is not None,
    )
    if len(results) > 1 or mains:
        turning = figure.turning
        yield Across(
            place=place,
            pair=len(results) == 2,
            sweep=len(mains) > 1 or any(own.response and own.levels[2:] for own in mains),
            effect=any(effect.clear for effect in figure.effects),
            change=any(own.is_clear for own in figure.differences),
            told=options.baseline is not None,
            crossed=len(figure.differences) if figure.crossed(baseline) else 0,
            turns=turning is not None,
            tested=any(own.bound is not None for own in mains)
            or {own.interval is not None for own in figure.differences} == {True},
            bare=sum(own.shown.verdict is None or own.shown.estimate is None for own in results)
            / len(results),
        )
