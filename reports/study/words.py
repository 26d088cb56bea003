"""A study in sentences: what was run, what to run next, and each notice once."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from knowledge.thresholds import USUAL_PRECISION
from knowledge.vocabulary import CONTENT, SECONDS, untitled
from reports import sentences
from reports.figures import count, figure, joined, percent, plural, range_of, some
from reports.record.advice import Advice
from reports.record.study import Plan, Study
from reports.study.answers import several
from reports.study.grid import AS_RUN, ONE_RUN, WORDS, Grid, needing_attention
from reports.subject import Subject

_MOST_REASONS = 4
_MOST_PLANNED = 12  # settings that are listed
_COSTLY = 30  # times the work so far, from which a plan says how to ask for less


def lasting(time: float, unit: str | None) -> str:
    """In the clock's unit, which is what a model is set in; and in days, where that is round."""
    shown = f"{time:,.10g}" if float(f"{time:.6g}") == time else figure(time)
    step = SECONDS.get(unit or "", 0)
    days = time * step / SECONDS["d"] if step < SECONDS["d"] else 0
    own = f"{shown} {unit or 'time units'}"
    return f"{own} ({count(days, 'day')})" if days >= 1 and days % 1 == 0 else own


def opening(subject: Subject, grid: Grid) -> str:
    results, study = subject.results, subject.study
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
    return " ".join([f"{', '.join(parts)}.", *_left_out(results, study)])


def _left_out(results: Sequence[Advice], study: Study | None) -> Iterator[str]:
    series = [r for r in results if not sentences.by_runs(r) and r.interval]
    options, unit = results[0].options, study.time_unit if study else None
    if study and study.warmup_time:
        first = lasting(study.warmup_time, unit)
        opening = "For the long-run figures, the" if any(r.per_run for r in results) else "The"
        yield f"{opening} first {first} are left out as warm-up, set by {study.warmup_set_by}."
    elif options.warmup_time:
        yield f"The first {lasting(options.warmup_time, unit)} are left out, as you asked."
    elif any(cuts := [result.warmup for result in series]):
        yield f"The first {range_of(cuts)} observations of a run are left out as warm-up."
    elif series:
        yield "No warm-up is left out."
    if ended := [result for result in series if result.cooldown]:
        names = some(result.output for result in ended)
        yield f"For {names}, the end of each run is left out."


def legend(subject: Subject, grid: Grid, *, marked: bool = False) -> str:
    """`marked`: every figure has its verdict beside it."""
    options, verdicts = subject.results[0].options, {c.verdict for c in grid.cells.values()}
    changes = subject.study.differences if subject.study else ()
    verdicts |= {change.verdict for change in changes if change.verdict == "provisional"}
    level = f"{'jointly ' if options.joint else ''}{percent(options.confidence)}"
    said = [f"Means with {level} intervals."]
    shown = {cell.stands_in for cell in grid.cells.values()}
    verdicts |= {"provisional" for words in shown if "rough" in words}
    if len(grid.settings) > 1 and not marked and "reliable" in verdicts:
        said.append(
            "All are reliable." if len(verdicts) == 1 else "Those with no word are reliable."
        )
    if "provisional" in verdicts:
        said.append("Rough means provisional: do not quote it.")
    if any(words.startswith(AS_RUN) for words in shown):
        said.append(
            f"“{AS_RUN}” is what the runs gave over their own length, and no long-run value. "
            "--per-run final gives how they end."
        )
    if ONE_RUN in shown:
        said.append(f"“{ONE_RUN}” is what a single run gave; another may differ.")
    return " ".join(said)


def against(subject: Subject) -> str:
    """What the differences are, or how to get some."""
    if not (study := subject.study):
        return ""
    every = [difference.over_the_run or difference for difference in study.differences]
    found = [difference for difference in every if difference.interval]
    if not study.baseline:
        open_ = (f for f in study.trace if f.name == "no-evident-baseline")
        return " ".join(f"{firing.finding} {firing.consequence}" for firing in open_)
    names = (
        value if key == "output" else f"{key}={value}" for key, value in study.baseline.items()
    )
    first = any(firing.name == "first-of-a-few" for firing in study.trace)
    said = f"The baseline is {', '.join(names)}{', unless --baseline names another' * first}."
    if not found:
        bare = any(difference.estimate is not None for difference in every)
        rest = "Changes between single runs may be chance."
        return f"{said} {rest if bare else 'Nothing can be held against it yet.'}"
    level = percent(subject.results[0].options.confidence)
    paired = [difference.output for difference in found if difference.paired]
    which = f" for {some(paired)}" if len(paired) < len(found) else ""
    at_once = f" for all {len(found):,} at once" if len(found) > 1 else ""
    kinds = {
        each.over_the_run is None
        for each in study.differences
        if (each.over_the_run or each).interval
    }
    at_once = f" at once, and so have those marked “{AS_RUN}”" if len(kinds) > 1 else at_once
    held = {name for each in study.differences for name in (each.name, each.baseline_name)}
    alone = some(result.name for result in subject.results if result.name not in held)
    return joined(
        said,
        f"Changes from it have {level} confidence{at_once}.",
        f"Runs are paired{which}." if paired else "",
        f"It has no counterpart to {alone}." if alone else "",
    )


def plan(subject: Subject) -> Iterator[str]:
    if not (study := subject.study):
        return
    found = study.plan
    goals = [f"±{percent(found.precision)}"] if found.precision else []
    goals += [f"±{found.absolute_precision:g}"] if found.absolute_precision else []
    goal, scope = " and ".join(goals), "everything else" if found.left_out else "everything"
    if found.question:
        yield from to_settle(subject)
    elif found.runs is None:
        yield "Next: no plan can be made from these runs."
    elif found.action == "none":
        doubted = any(result.verdict == "provisional" for result in subject.results)
        rest = " More runs would not remove the doubts below." if doubted else ""
        yield f"Next: no more runs are needed. {scope.capitalize()} is within {goal}.{rest}"
    else:
        yield f"Next: for {goal} on {scope}, {_steps(found, study, subject.results)}."
        yield _limit(found, subject.results)
    reasons = defaultdict(list)
    for result in found.left_out:
        reasons[result.reason].append(result.name)
    for reason, names in reasons.items():
        yield f"The plan leaves out {some(names)}. {reason}"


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
            steps += f": {several(found.settings, _MOST_PLANNED)}"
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


def _limit(found: Plan, results: Sequence[Advice]) -> str:
    where = ", ".join(f"{key}={value}" for key, value in found.limiting_setting.items())
    said = joined(found.limited_by or "", f"[{where}]" if where else "", "is what needs that much")
    if any(found.is_limited_by(r.title, r.setting) and r.verdict == "provisional" for r in results):
        said += ", to become reliable"
    left_out = {result.name for result in found.left_out}
    others = {r.title for r in results if r.name not in left_out} - {found.limited_by}
    if others:
        short = others & set(found.short)
        said += f"; the other outputs {'need less' if short else 'are there already'}"
    guess = " That is a first guess, since a run that is too short cannot show what it needs."
    costly = ""
    if (growth := found.growth or 0) > _COSTLY:
        costly = f" It is about {figure(growth, growth)} times the work so far; "
        costly += "a wider --precision, or fewer outputs with --column, would take less."
    return f"{said}.{guess if found.is_guess else ''}{costly}"


def tally(results: Sequence[Advice]) -> str:
    verdicts = Counter(result.verdict.value for result in results)
    counts = (f"{verdicts[name]:,} {word}" for name, word in WORDS.items() if verdicts[name])
    return f"{len(results):,} results: {', '.join(counts)}."


def notices(results: Sequence[Advice]) -> list[str]:
    """Why some results cannot be relied on, and what was guessed; each said once."""
    reasons: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for result in (results[place] for place in needing_attention(results)):
        if not (result.origin.layout and result.origin.layout.doubts):
            reasons[result.verdict, result.reason, result.remedy].append(result.name)
    for result in results:
        if result.verdict == "constant":
            reasons["constant", result.reason, result.remedy].append(result.name)
        for found in (*result.quantiles.values(), *result.exceedances.values()):
            if result.verdict == "reliable" and found.verdict != "reliable":
                reasons[found.verdict, found.reason, ""].append(f"a tail of {result.name}")
    lines = [
        f"{WORDS[verdict].capitalize()}: {some(names)}. {reason} {remedy}".strip()
        for (verdict, reason, remedy), names in reasons.items()
    ]
    if (more := len(lines) - _MOST_REASONS) > 0:
        lines[_MOST_REASONS:] = [f"--why gives {count(more, 'more reason')}."]
    return [*lines, *_two_ways(results), *_guesses(results), *_stops(results)]


def _two_ways(results: Sequence[Advice]) -> Iterator[str]:
    found = [(r.name, f) for r in results for f in r.trace if f.name == "two-ways-to-end"]
    for name, firing in found[:1]:
        others = f" So they do for {some(name for name, _ in found[1:])}." if found[1:] else ""
        yield f"{name}: {firing.finding} {firing.consequence}{others}"


def _guesses(results: Sequence[Advice]) -> Iterator[str]:
    for kind, taken in (
        ("level", "weighted by time"),
        ("observations", "counted once for each row"),
    ):
        if names := [r.output or r.name for r in results if r.kind_guessed and r.kind == kind]:
            verb = "is" if len(set(names)) == 1 else "are"
            yield f"It is a guess that {some(names)} {verb} to be {taken}. --kind settles it."


def _stops(results: Sequence[Advice]) -> Iterator[str]:
    reasons = [result.control.stopped for result in results if result.control]
    # What ended the run early matters more than which outputs were content.
    early = [reason for reason in reasons if reason not in CONTENT]
    if reasons:
        reason = early[0] if early else "precision" if "precision" in reasons else reasons[0]
        yield sentences.STOPS.get(reason, reason)


def notes(results: Sequence[Advice]) -> list[str]:
    return list(dict.fromkeys(note for result in results for note in result.origin.notes))
