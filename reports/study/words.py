"""A study in sentences: what was run, what to run next, and each notice once."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from knowledge.thresholds import USUAL_PRECISION
from knowledge.vocabulary import SECONDS, untitled
from reports import sentences
from reports.figures import count, figure, joined, percent, plural, range_of, some
from reports.record.advice import Advice
from reports.record.study import Plan, Study
from reports.study.answers import several
from reports.study.grid import AS_RUN, ONE_RUN, WORDS
from reports.subject import Subject

ROUGH = "A rough figure shows the general size, and large gaps; do not quote its range."
OF_ONE_RUN = f"“{ONE_RUN}” is what a single run gave; another may differ."
_MOST_PLANNED = 12  # settings that are listed
_COSTLY = 30  # times the work so far, from which a plan says how to ask for less


def lasting(time: float, unit: str | None) -> str:
    """In the clock's unit, which is what a model is set in; and in days, where that is round."""
    shown = f"{time:,.10g}" if float(f"{time:.6g}") == time else figure(time)
    step = SECONDS.get(unit or "", 0)
    days = time * step / SECONDS["d"] if step < SECONDS["d"] else 0
    own = f"{shown} {unit or 'time units'}"
    return f"{own} ({count(days, 'day')})" if days >= 1 and days % 1 == 0 else own


def opening(subject: Subject, *, in_full: bool = False) -> str:
    results, study, grid = subject.results, subject.study, subject.grid
    most: dict[str, int] = defaultdict(int)  # a run may lack an output
    for result in results:
        key = str(result.setting or result.name)
        most[key] = max(most[key], result.runs)
    runs, settings = list(most.values()), len(grid.settings)
    outputs = {untitled(result.name, result.per_run) for result in results}
    noun = "scenario" if [name.lower() for name in grid.factors] == ["scenario"] else "setting"
    noun = "subgroup" if set(grid.factors) <= set(subject.subgroups) else noun
    parts = [count(settings, noun) if settings > 1 else count(len(outputs), "output")]
    each = " each" if settings > 1 and noun != "subgroup" else ""
    parts.append(f"{range_of(runs)} {plural('run', max(runs))}{each}")
    if study and study.duration:
        parts.append(f"{lasting(study.duration, study.time_unit)} a run")
    return " ".join([f"{', '.join(parts)}.", *_left_out(results, study, in_full=in_full)])


def _left_out(results: Sequence[Advice], study: Study | None, *, in_full: bool) -> Iterator[str]:
    series = [r for r in results if not sentences.by_runs(r) and r.interval]
    options, unit = results[0].options, study.time_unit if study else None
    keys = study.key_outputs if study and not in_full else ()
    if keys and all(result.per_run for result in results if result.title in keys[:1]):
        return  # the runs end, and only minor figures are for the long run
    if study and study.warmup_time:
        first = lasting(study.warmup_time, unit)
        opening = "For the long-run figures, the" if any(r.per_run for r in results) else "The"
        why = f", set by {study.warmup_set_by}" * in_full
        yield f"{opening} first {first} are left out as warm-up{why}."
    elif options.warmup_time:
        yield f"The first {lasting(options.warmup_time, unit)} are left out, as you asked."
    elif any(cuts := [result.warmup for result in series]):
        yield f"The first {range_of(cuts)} observations of a run are left out as warm-up."
    elif series and in_full:
        yield "No warm-up is left out."
    if ended := [result for result in series if result.cooldown]:
        names = some(result.output for result in ended)
        yield f"For {names}, the end of each run is left out."


def level(subject: Subject) -> str:
    options = subject.results[0].options
    return f"{'jointly ' if options.joint else ''}{percent(options.confidence)}"


def legend(subject: Subject, *, marked: bool = False) -> str:
    """`marked`: every figure has its verdict beside it."""
    grid = subject.grid
    verdicts = {cell.verdict for cell in grid.cells.values()}
    verdicts |= {own.verdict for own in subject.differences if own.verdict == "provisional"}
    said = [f"Means with {level(subject)} intervals."]
    shown = {cell.stands_in for cell in grid.cells.values()}
    verdicts |= {"provisional" for words in shown if "rough" in words}
    if len(grid.settings) > 1 and not marked and "reliable" in verdicts:
        said.append(
            "All are reliable." if len(verdicts) == 1 else "Those with no word are reliable."
        )
    if "provisional" in verdicts:
        said.append(ROUGH)
    if any(words.startswith(AS_RUN) for words in shown):
        said.append(
            f"“{AS_RUN}” is what the runs gave over their own length, and no long-run value."
        )
    if ONE_RUN in shown:
        said.append(OF_ONE_RUN)
    return " ".join(said)


def baseline(subject: Subject) -> str:
    found, is_guess = subject.baseline, any(f.name == "first-of-a-few" for f in subject.trace)
    unless = ", unless --baseline names another" * is_guess
    return (found.get("output") or subject.names.setting(found)) + unless


def against(subject: Subject) -> str:
    """What the differences are, or how to get some."""
    if not (study := subject.study):
        return ""
    every = [difference.shown for difference in study.differences]
    found = [difference for difference in every if difference.interval]
    if not study.baseline:
        open_ = (f for f in study.trace if f.name == "no-evident-baseline")
        return " ".join(f"{firing.finding} {firing.consequence}" for firing in open_)
    said = f"The baseline is {baseline(subject)}."
    if not found:
        bare = any(difference.estimate is not None for difference in every)
        rest = "Changes between single runs may be chance."
        return f"{said} {rest if bare else 'Nothing can be held against it yet.'}"
    confidence = percent(subject.results[0].options.confidence)
    paired = [difference.output for difference in found if difference.paired]
    which = f" for {some(paired)}" if len(paired) < len(found) else ""
    at_once = f" for all {len(found):,} at once" if len(found) > 1 else ""
    kinds = {each.over_the_run is None for each in study.differences if each.shown.interval}
    at_once = f" at once, and so have those marked “{AS_RUN}”" if len(kinds) > 1 else at_once
    held = {name for each in study.differences for name in (each.name, each.baseline_name)}
    alone = some(result.name for result in subject.results if result.name not in held)
    return joined(
        said,
        f"Changes from it have {confidence} confidence{at_once}.",
        f"Runs are paired{which}." if paired else "",
        f"It has no counterpart to {alone}." if alone else "",
    )


def next_step(subject: Subject, *, in_full: bool = False) -> Iterator[str]:
    """What the first output needs comes before a plan for the others."""
    if not (study := subject.study):
        return
    if study.plan.question:
        yield from to_settle(subject)
        return
    first = [result for result in subject.ranked if result.title == subject.titles[0]]
    away = {own.name: own.reason for own in study.plan.left_out}
    stuck = [own for own in first if own.verdict == "unsteady" and own.name in away]
    if 2 * len(stuck) > len(first):
        output = subject.names.output(first[0].title)
        yield (
            f"Next: more runs like these will not help {output}. "
            "If they are meant to end here, give --horizon finite."
        )
        yield from (
            _for_a_precision(study, subject, "Otherwise") if in_full and study.plan.runs else ()
        )
    elif study.plan.runs is None:
        name = subject.names.result(first[0])
        yield joined(f"Next: no plan can be made for {name}.", away.get(first[0].name, ""))
    else:
        yield from _for_a_precision(study, subject, "Next")


def _for_a_precision(study: Study, subject: Subject, opening: str) -> Iterator[str]:
    found, results = study.plan, subject.results
    goals = [f"±{percent(found.precision)}"] if found.precision else []
    goals += [f"±{found.absolute_precision:g}"] if found.absolute_precision else []
    goal, scope = " and ".join(goals), _scope(study, subject)
    away = {own.name for own in found.left_out}
    planned = [result for result in subject.ranked if result.name not in away]
    if found.action == "none":
        doubted = any(result.verdict == "provisional" for result in planned)
        rest = " More runs would not remove the doubts below." if doubted else ""
        yield f"{opening}: no more runs are needed for {goal} on {scope}.{rest}"
        return
    is_precise = not found.absolute_precision and all(
        result.precision is not None and result.precision <= (found.precision or 0)
        for result in planned
    )
    aim = f"to make {scope} reliable" if is_precise else f"for {goal} on {scope}"
    is_doubted = any(result.verdict != "reliable" for result in planned)
    aim = aim if is_doubted else f"for {goal} on {scope}"
    yield f"{opening}: {aim}, {_steps(found, study, results)}."
    if found.is_guess and found.runs == 1 and results[0].setting:
        yield "If the runs are meant to end here, make ten of each instead, with --horizon finite."
    else:
        yield _limit(found, subject)


def _scope(study: Study, subject: Subject) -> str:
    """What the plan provides for."""
    results, away = subject.results, {own.name for own in study.plan.left_out}
    roles = {output.title: output.role for output in study.outputs}
    unplanned = {
        roles.get(r.title, "key") for r in results if r.name in away and r.verdict != "constant"
    }
    if "key" in unplanned:
        planned = [result.title for result in results if result.name not in away]
        is_whole = not {*planned} & {result.title for result in results if result.name in away}
        return some(map(subject.names.output, planned)) if is_whole else "most figures"
    return "the key outputs" if "other" in unplanned else "everything"


def plan(subject: Subject) -> Iterator[str]:
    yield from next_step(subject, in_full=True)
    reasons, names = defaultdict(list), subject.names
    short = {result.name: names.result(result) for result in subject.results}
    for result in subject.study.plan.left_out if subject.study else ():
        reasons[result.reason].append(short.get(result.name, result.name))
    for reason, own in reasons.items():
        yield f"The plan leaves out {some(own)}. {reason}"


def to_settle(subject: Subject) -> Iterator[str]:
    """The plan, if it aims at a question."""
    if not (study := subject.study) or not (found := study.plan).question:
        return
    undecided = any(own.standing == "undecided" for own in study.agreements)
    if found.runs is None or (found.action == "none" and undecided):
        yield "Next: more runs like these would not settle what is still open."
    elif found.action == "none":
        small = f" Each difference is clear, or under {percent(USUAL_PRECISION)}."
        small *= found.question == "baseline"
        yield f"Next: no more runs are needed. The matter is settled.{small}"
    else:
        designs = {
            str({k: v for k, v in r.setting.items() if k not in study.subgroups})
            for r in subject.results
        }
        steps = _steps(found, study, subject.results)
        if 0 < len(found.settings) < len(designs):
            which = (
                "only this setting"
                if len(found.settings) == 1
                else f"only these {len(found.settings):,} settings"
            )
            steps = steps.replace("for each setting", f"for {which}")
            steps += f": {several(found.settings, subject.names, _MOST_PLANNED)}"
        yield f"Next: to settle what is still open, {steps}. A near tie may never settle."


def _steps(found: Plan, study: Study, results: Sequence[Advice]) -> str:
    unit, length = study.time_unit, found.run_length
    steps = []
    if found.warmup_time:
        steps.append(f"set a warm-up of {lasting(found.warmup_time, unit)}")
    elif found.warmup:
        steps.append(f"set a warm-up of {count(found.warmup, 'observation')}")
    runs = count(found.runs or 0, "run")
    if length is not None:
        timed = found.warmup_time is not None
        runs += f" of {lasting(length, unit) if timed else count(length, 'observation')}"
    factors = {key for result in results for key in result.setting} - {*study.subgroups}
    total = ", counting those already made" if found.action == "more-runs" else ""
    each = " for each setting" if factors else ""
    return " and ".join([*steps, f"make {runs}{each}{total}"])


def _limit(found: Plan, subject: Subject) -> str:
    results, names = subject.results, subject.names
    limit = next((r for r in results if found.is_limited_by(r.title, r.setting)), None)
    said = f"{names.result(limit) if limit else found.limited_by} needs that much"
    if found.is_guess:
        said += ", at a first guess"
    elif limit and limit.verdict == "provisional":
        said += ", to become reliable"
    away = {own.name for own in found.left_out}
    met = {result.title for result in results if result.name not in away} - {*found.short}
    if ready := [names.output(title) for title in subject.key_outputs if title in met]:
        said += f"; {some(ready)} {'are' if ready[1:] else 'is'} there already"
    if (growth := found.growth or 0) > _COSTLY:
        said += f". It is {figure(growth, growth)} times the work so far"
        said += "; a wider --precision takes less"
    return f"{said}."


def tally(results: Sequence[Advice]) -> str:
    verdicts = Counter(result.verdict.value for result in results)
    counts = (f"{verdicts[name]:,} {word}" for name, word in WORDS.items() if verdicts[name])
    return f"{len(results):,} results: {', '.join(counts)}."


def notes(results: Sequence[Advice]) -> list[str]:
    return list(dict.fromkeys(note for result in results for note in result.origin.notes))
