"""`advisor.compare`: systems whose data are already in hand."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any, Unpack

from advisor.analysis.api import Analysed, beside_the_textbook, left_to_itself
from advisor.analysis.options import checked
from advisor.errors import InputError, choose, listed
from advisor.options.declared import Comparing, Table
from advisor.options.given import analysis_of, reading_of
from advisor.options.option import taking
from advisor.records.arguments import number
from advisor.records.comparison import Comparison
from advisor.records.versions import versions
from advisor.series.output import Output
from advisor.study.contest import contested
from advisor.study.findings import with_outcome
from advisor.study.horizon import each_alike, with_horizons
from advisor.study.over_the_run import as_run, with_a_number
from advisor.study.systems import as_systems
from knowledge.comparison import Outcome
from knowledge.vocabulary import titled
from reports.record.comparison import Criteria
from reports.record.options import Options


class Keywords(Table, Comparing, total=False):
    pass


@taking(Keywords, settings=None)
def compare(systems: Any, *, best: str, **keywords: Unpack[Keywords]) -> Comparison:
    """Say which system is best, or which are still in contention and how much more to run.

    Each system's data are analysed as by `analyze`. `best` is "min" or "max". `paired` declares
    common random numbers; it is never assumed from equal counts. `indifference` is the smallest
    difference that matters. `baseline` names a system, and `standard` gives a fixed value, to hold
    every system against.

    `systems` maps each name to its data. It may also be what `read` returned, or a data frame whose
    settings are the systems. The other keywords are those of `read` and `analyze`.
    """
    unit = keywords.pop("unit", None)
    outputs = {
        name: replace(output, unit=unit or output.unit)
        for name, output in as_systems(systems, reading_of(keywords)).items()
    }
    return compare_outputs(outputs, *as_asked({**keywords, "best": best}))


def as_asked(given: Mapping[str, Any]) -> tuple[Criteria, Options]:
    """The baseline and the pairing belong to the question, and not to each system's analysis."""
    question = Criteria(**{f.name: given[f.name] for f in fields(Criteria) if f.name in given})
    return question, replace(analysis_of(given), baseline=None, paired=None)


def checked_question(question: Criteria, names: list[str]) -> Criteria:
    q = question
    return Criteria(
        best=choose("direction", q.best, ("min", "max")),
        confidence=number("confidence", q.confidence, 0, 1),
        indifference=None if q.indifference is None else number("indifference", q.indifference, 0),
        paired=None if q.paired is None else bool(q.paired),
        baseline=None if q.baseline is None else _system_named(str(q.baseline), names),
        standard=None if q.standard is None else number("standard", q.standard),
    )


def _system_named(given: str, names: list[str]) -> str:
    """One setting, such as c=1, will do for a system whose name lists several."""
    having = [name for name in names if given.casefold() in name.casefold().split(", ")]
    return having[0] if len(having) == 1 and given not in names else choose("system", given, names)


def compare_outputs(
    outputs: Mapping[str, Output], question: Criteria, options: Options
) -> Comparison:
    if len(units := {output.unit for output in outputs.values()} - {None}) > 1:
        raise InputError(
            f"The systems are in different units: {listed(sorted(map(str, units)))}. Use one."
        )
    question, options = checked_question(question, list(outputs)), checked(options)
    own = left_to_itself(options)
    if len(options.per_run) > 1:
        raise InputError(f"Systems are compared on one result, not on {listed(options.per_run)}.")
    usable = {name: output for name, output in outputs.items() if output.runs}
    results = _analysed(usable, replace(own, horizon_given=options.textbook or own.horizon_given))
    found = _compared(outputs, results, question, own)
    if not options.textbook:
        return found
    results = {name: beside_the_textbook(result, options) for name, result in results.items()}
    otherwise = replace(found, analyses=())  # each of the textbook's analyses has its own
    return replace(_compared(outputs, results, question, options), otherwise=otherwise)


def _analysed(outputs: Mapping[str, Output], options: Options) -> dict[str, Analysed]:
    """If the runs end, on the first result that the rules take of them."""
    named = (replace(o.called(name), hint=o.hint or o.measure) for name, o in outputs.items())
    found = {}
    for measure in with_horizons(each_alike(list(named), options), options, lambda _: None):
        standing_in = as_run(measure, options)
        for result in measure.results[: len(measure.given)]:
            name, advice = (
                result.output.plain_name,
                with_a_number(result, standing_in.get(result)),
            )
            asked = replace(options, horizon=advice.options.horizon)
            found[name] = replace(result, advice=replace(advice, name=name, options=asked))
    return {name: found[name] for name in outputs}


def _compared(
    outputs: Mapping[str, Output],
    results: Mapping[str, Analysed],
    question: Criteria,
    options: Options,
) -> Comparison:
    contest, consultation = contested(results, question, [n for n in outputs if n not in results])
    outcome, first = consultation.last(Outcome, "result"), next(iter(outputs.values()))
    taken = next(iter(results.values())).advice
    compared = Comparison(
        name=titled(first.quantity or first.measure, taken.per_run),
        best=contest.leader if outcome in ("best", "good") else None,
        contenders=tuple(contest.contenders),
        replications={
            name: results[name].advice.runs if name in results else 0 for name in outputs
        },
        outcome=outcome,
        systems=tuple(contest.entrants.values()),
        question=question,
        procedure="paired" if contest.paired else "welch",
        paired=contest.paired,
        trace=tuple(consultation.trace),
        versions=versions(),
        unit=next(filter(None, (result.advice.unit for result in results.values())), None),
        margin=contest.margin() if outcome == "best" else None,
        variance_saved=contest.variance_saved,
        options=replace(options, horizon=taken.options.horizon),
        analyses=tuple(result.advice for result in results.values()),
    )
    return with_outcome(compared)
