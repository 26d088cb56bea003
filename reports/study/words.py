"""A study in sentences: what was run, what to run next, and each notice once."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from knowledge.vocabulary import CONTENT, SECONDS
from reports import sentences
from reports.figures import Record, count, figure, percent
from reports.study.grid import WORDS, Grid, limits, needing_attention, study_of

_MOST_NAMED = 3
_MOST_REASONS = 4
_COSTLY = 30  # times the work so far, from which a plan says how to ask for less


def lasting(time: float, unit: str | None) -> str:
    """In the clock's unit, which is what a model is set in; and in days, where that is round."""
    shown = f"{time:,.10g}" if float(f"{time:.6g}") == time else figure(time)
    step = SECONDS.get(unit or "", 0)
    days = time * step / SECONDS["d"] if step < SECONDS["d"] else 0
    own = f"{shown} {unit or 'time units'}"
    return f"{own} ({count(days, 'day')})" if days >= 1 and days % 1 == 0 else own


def some(names: Iterable[str]) -> str:
    every = list(dict.fromkeys(names))
    if len(every) > _MOST_NAMED:
        return f"{', '.join(every[: _MOST_NAMED - 1])} and {len(every) - _MOST_NAMED + 1:,} more"
    return " and ".join(filter(None, [", ".join(every[:-1]), *every[-1:]]))


def range_of(numbers: Sequence[float]) -> str:
    least, most = (f"{end:,.0f}" for end in (min(numbers), max(numbers)))
    return least if least == most else f"{least} to {most}"


def opening(document: Record, grid: Grid) -> str:
    results, study = document["results"], study_of(document)
    runs, settings = [result["runs"] for result in results], len(grid.settings)
    noun = "scenario" if [name.lower() for name in grid.factors] == ["scenario"] else "setting"
    noun = "subgroup" if set(grid.factors) <= set(study.get("subgroups", ())) else noun
    parts = [count(settings, noun) if settings > 1 else count(len(results), "output")]
    each = " each" * (settings > 1 and noun != "subgroup")
    parts.append(f"{range_of(runs)} run{'s' * (max(runs) > 1)}{each}")
    if study.get("duration"):
        parts.append(f"{lasting(study['duration'], study['time_unit'])} a run")
    return " ".join([f"{', '.join(parts)}.", *_left_out(results, study)])


def _left_out(results: Sequence[Record], study: Record) -> Iterator[str]:
    series = [r for r in results if not sentences.by_runs(r) and r["interval"]]
    options, unit = results[0]["options"], study.get("time_unit")
    if study.get("warmup_time"):
        first = lasting(study["warmup_time"], unit)
        yield f"The first {first} are left out as warm-up, set by {study['warmup_set_by']}."
    elif options["warmup_time"]:
        yield f"The first {lasting(options['warmup_time'], unit)} are left out, as you asked."
    elif any(cuts := [result["warmup"] for result in series]):
        yield f"The first {range_of(cuts)} observations of a run are left out as warm-up."
    elif series:
        yield "No warm-up is left out."
    if ended := [result for result in series if result["cooldown"]]:
        names = some(result["output"] for result in ended)
        yield f"For {names}, the end of each run is left out."


def legend(document: Record, grid: Grid, *, marked: bool = False) -> str:
    """`marked`: every figure has its verdict beside it."""
    options, verdicts = document["results"][0]["options"], {c.verdict for c in grid.cells.values()}
    level = f"{'jointly ' * options['joint']}{percent(options['confidence'])}"
    said = [f"Means with {level} intervals."]
    if len(grid.settings) > 1 and not marked and "reliable" in verdicts:
        said.append(
            "All are reliable." if len(verdicts) == 1 else "Those with no word are reliable."
        )
    if "provisional" in verdicts:
        said.append("Rough means provisional: do not quote it.")
    return " ".join(said)


def against(document: Record) -> str:
    """What the differences are, or how to get some."""
    study = study_of(document)
    found = [difference for difference in study.get("differences", ()) if difference["interval"]]
    if not study.get("baseline"):
        open_ = (f for f in study.get("trace", ()) if f["name"] == "no-evident-baseline")
        return " ".join(f"{firing['finding']} {firing['consequence']}" for firing in open_)
    names = (
        f"{key}={value}" * (key != "output") or value for key, value in study["baseline"].items()
    )
    said = f"The baseline is {', '.join(names)}."
    if not found:
        return f"{said} Nothing can be held against it yet."
    level = percent(document["results"][0]["options"]["confidence"])
    paired = [difference["output"] for difference in found if difference["paired"]]
    pairing = f" Runs are paired{f' for {some(paired)}' * (len(paired) < len(found))}."
    at_once = f" for all {len(found):,} at once" * (len(found) > 1)
    held = {d[key] for d in study["differences"] for key in ("name", "baseline_name")}
    alone = some(result["name"] for result in document["results"] if result["name"] not in held)
    unmatched = f" It has no counterpart to {alone}." * bool(alone)
    pairing *= bool(paired)
    return f"{said} Changes from it have {level} confidence{at_once}.{pairing}{unmatched}"


def plan(document: Record) -> Iterator[str]:
    study = study_of(document)
    if not (found := study.get("plan")):
        return
    goals = [f"±{percent(found['precision'])}"] if found["precision"] else []
    goals += [f"±{found['absolute_precision']:g}"] if found["absolute_precision"] else []
    goal, scope = " and ".join(goals), "everything else" if found["left_out"] else "everything"
    if found["runs"] is None:
        yield "Next: no plan can be made from these runs."
    elif found["action"] == "none":
        doubted = any(result["verdict"] == "provisional" for result in document["results"])
        rest = " More runs would not remove the doubts below." * doubted
        yield f"Next: no more runs are needed. {scope.capitalize()} is within {goal}.{rest}"
    else:
        yield f"Next: for {goal} on {scope}, {_steps(found, study, document['results'])}."
        yield _limit(found, document["results"])
    reasons = defaultdict(list)
    for result in found["left_out"]:
        reasons[result["reason"]].append(result["name"])
    for reason, names in reasons.items():
        yield f"The plan leaves out {some(names)}. {reason}"


def _steps(found: Record, study: Record, results: Sequence[Record]) -> str:
    unit, length = study["time_unit"], found["run_length"]
    steps = []
    if found["warmup_time"]:
        steps.append(f"set a warm-up of {lasting(found['warmup_time'], unit)}")
    elif found["warmup"]:
        steps.append(f"set a warm-up of {count(found['warmup'], 'observation')}")
    runs = count(found["runs"], "run")
    if length is not None:
        timed = found["warmup_time"] is not None
        runs += f" of {lasting(length, unit) if timed else count(length, 'observation')}"
    factors = {key for result in results for key in result["setting"]} - {*study["subgroups"]}
    total = ", counting those already made" * (found["action"] == "more-runs")
    return " and ".join([*steps, f"make {runs}{' for each setting' * bool(factors)}{total}"])


def _limit(found: Record, results: Sequence[Record]) -> str:
    where = ", ".join(f"{key}={value}" for key, value in found["limiting_setting"].items())
    said = f"{found['limited_by']}{f' [{where}]' * bool(where)} is what needs that much"
    if any(limits(r, found) and r["verdict"] == "provisional" for r in results):
        said += ", to become reliable"
    left_out = {result["name"] for result in found["left_out"]}
    others = {r["output"] for r in results if r["name"] not in left_out} - {found["limited_by"]}
    if others:
        short = others & set(found["short"])
        said += f"; the other outputs {'need less' if short else 'are there already'}"
    guess = " That is a first guess, since a run that is too short cannot show what it needs."
    costly = ""
    if (growth := found["growth"] or 0) > _COSTLY:
        costly = f" It is about {figure(growth, growth)} times the work so far; "
        costly += "a wider --precision, or fewer outputs with --column, would take less."
    return f"{said}.{guess * found['is_guess']}{costly}"


def tally(results: Sequence[Record]) -> str:
    verdicts = Counter(result["verdict"] for result in results)
    counts = (f"{verdicts[name]:,} {word}" for name, word in WORDS.items() if verdicts[name])
    return f"{len(results):,} results: {', '.join(counts)}."


def notices(results: Sequence[Record]) -> list[str]:
    """Why some results cannot be relied on, and what was guessed; each said once."""
    reasons: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for result in (results[place] for place in needing_attention(results)):
        if not (result["origin"].get("layout") or {}).get("doubts"):
            reasons[result["verdict"], result["reason"], result["remedy"]].append(result["name"])
    for result in results:
        if result["verdict"] == "constant":
            reasons["constant", result["reason"], result["remedy"]].append(result["name"])
        for found in (*result["quantiles"].values(), *result["exceedances"].values()):
            if found["verdict"] != "reliable" == result["verdict"]:
                reasons[found["verdict"], found["reason"], ""].append(f"a tail of {result['name']}")
    lines = [
        f"{WORDS[verdict].capitalize()}: {some(names)}. {reason} {remedy}".strip()
        for (verdict, reason, remedy), names in reasons.items()
    ]
    if (more := len(lines) - _MOST_REASONS) > 0:
        lines[_MOST_REASONS:] = [f"--why gives {count(more, 'more reason')}."]
    return [*lines, *_guesses(results), *_stops(results)]


def _guesses(results: Sequence[Record]) -> Iterator[str]:
    for kind, taken in (
        ("level", "weighted by time"),
        ("observations", "counted once for each row"),
    ):
        if names := [
            r["output"] or r["name"] for r in results if r["kind_guessed"] and r["kind"] == kind
        ]:
            verb = "is" if len(set(names)) == 1 else "are"
            yield f"It is a guess that {some(names)} {verb} to be {taken}. --kind settles it."


def _stops(results: Sequence[Record]) -> Iterator[str]:
    reasons = [result["control"]["stopped"] for result in results if result["control"]]
    # What ended the run early matters more than which outputs were content.
    early = [reason for reason in reasons if reason not in CONTENT]
    for reason in early[:1] or ["precision"] * ("precision" in reasons) or reasons[:1]:
        yield sentences.STOPS.get(reason, reason)


def notes(results: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(note for result in results for note in result["origin"]["notes"]))
