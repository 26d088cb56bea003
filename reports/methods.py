"""A paragraph for a paper's methods section, with items 4.1 to 4.3 of the STRESS-DES checklist."""

from collections.abc import Iterator, Sequence

from knowledge import sources, topics
from reports import sentences
from reports.figures import Record, count, percent
from reports.study import grid, words

_CORRECTIONS = {
    "second-opinion": "the standard error was replaced by a larger one from the low-frequency "
    "spectrum",
    "within-runs": "the standard error pooled the variation within and between runs",
}


def paragraph(document: Record, results: Sequence[Record]) -> tuple[str, list[str]]:
    """The text, and the references that it cites."""
    study = grid.study_of(document)
    version = results[0]["versions"].get("output-advisor", "")
    parts = [
        f"Output was analysed with Output Advisor {version}, and is described here as the "
        f"STRESS-DES checklist of {sources.STRESS} asks.",
        *_initialisation(results, study),
        _length(results, study),
        *_estimation(results, study),
    ]
    text = " ".join(parts)
    every = sources.REFERENCES | sources.FOR_PAPERS
    return text, [long for short, long in every.items() if short in text]


def _cited(names: Sequence[str]) -> str:
    known = (topics.TOPICS[name] for name in dict.fromkeys(names) if name in topics.TOPICS)
    return " and ".join(f"“{topic.title}”, as described in {topic.source}" for topic in known)


def _initialisation(results: Sequence[Record], study: Record) -> Iterator[str]:
    series = [result for result in results if not sentences.by_runs(result)]
    if not series:
        yield "Each replication was treated as terminating, and the analysis deleted no warm-up."
    else:
        time = study.get("warmup_time") or max(r["warmup_time"] or 0 for r in series)
        cuts = [result["warmup"] for result in series]
        period = f"{words.range_of(cuts)} observation{'s' * (max(cuts) > 1)}"
        period = words.lasting(time, series[0]["time_unit"]) if time else period
        rules = [r["truncation"] for r in series if r["warmup"] and r["truncation"] != "none"]
        chosen = f"found by the rule {_cited(rules)}" if _cited(rules) else "as set beforehand"
        chosen = "as set by the authors" if "manual" in rules else chosen
        opening = "The system was treated as non-terminating"
        if any(cuts):
            yield f"{opening}. A warm-up of {period} was deleted from each run, {chosen}."
        elif all(result["interval"] for result in series):
            yield f"{opening}, and no warm-up was deleted."
        else:
            yield f"{opening}, and no warm-up period was established."
        if any(ends := [result["cooldown"] for result in series]):
            yield f"Up to {count(max(ends), 'observation')} were deleted from the end of a run."
    yield "[State the model's initial conditions.]"


def _length(results: Sequence[Record], study: Record) -> str:
    series = [result for result in results if result["kind"] != "replications"]
    if not series:
        return "[State the length or stopping condition of a run.]"
    included = ", warm-up included" * any(result["warmup"] for result in series)
    if time := study.get("duration") or _span(series[0]):
        unit = study.get("time_unit") or series[0]["time_unit"]
        whose = "A run" if study.get("duration") or series[0]["runs"] == 1 else "The longest run"
        return f"{whose} lasted about {words.lasting(time, unit)}{included}."
    values = f"{words.range_of([r['observations'] / r['runs'] for r in series])} observations"
    return f"A run gave {values}{' on average' * (series[0]['runs'] > 1)}{included}."


def _span(result: Record) -> float:
    """In model time, to three digits, or 0 if the record does not show it."""
    curves = (result["evidence"] or {}).get("curves", {})
    timed = result["kind"] == "level" and not sentences.by_runs(result) and "series" in curves
    times = curves["series"]["x"] if timed else curves.get("clock", {"y": [0]})["y"]
    return float(f"{times[-1] - times[0]:.3g}")


def _estimation(results: Sequence[Record], study: Record) -> Iterator[str]:
    runs, options = [result["runs"] for result in results], results[0]["options"]
    made = f"{words.range_of(runs)} independent replications" if max(runs) > 1 else "one run"
    yield f"Estimates rest on {made}{' of each scenario' * any(r['setting'] for r in results)}."
    if answered := [result for result in results if result["interval"] and result["calculation"]]:
        level = f"{'joint ' * options['joint']}{percent(options['confidence'])}"
        undeleted = [r for r in answered if r["method"] == "replications" and not r["warmup"]]
        ways = ["from Student's t on the replications' means"] * bool(undeleted)
        if len(undeleted) < len(answered):
            used = [r["method"] for r in answered if r["method"] != "replications" or r["warmup"]]
            ways.append(f"by the method {_cited(used)}")
        yield f"Means are given with {level} confidence intervals, {', or '.join(ways)}."
        if levels := [r["output"] or r["name"] for r in answered if r["kind"] == "level"]:
            yield f"Values of {words.some(levels)} were weighted by how long they lasted."
        sums = [result["calculation"] for result in answered]
        changes = [
            _CORRECTIONS[s["error_source"]] for s in sums if s["error_source"] in _CORRECTIONS
        ]
        skewed = f"one arm was lengthened for skewness, following {sources.WILLINK}"
        changes += [skewed for each in sums if each["skewness"]]
        if changes:
            opening = "Where the checks called for it," if len(sums) > 1 else "In addition,"
            yield f"{opening} {', and '.join(dict.fromkeys(changes))}."
    if found := [d for d in study.get("differences", ()) if d["interval"]]:
        paired = ", with replications paired where they were correlated"
        paired *= any(difference["paired"] for difference in found)
        yield f"Intervals for differences from the baseline hold simultaneously{paired}."
    if doubted := [r["name"] for r in results if r["verdict"] not in ("reliable", "constant")]:
        yield f"The data did not support a reliable interval for {words.some(doubted)}."
