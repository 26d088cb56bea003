"""A paragraph for a paper's methods section, with items 4.1 to 4.3 of the STRESS-DES checklist."""

from collections.abc import Iterator, Sequence

from knowledge import sources, topics
from reports import sentences
from reports.figures import as_date, count, percent, plural, range_of, some
from reports.record.advice import Advice
from reports.record.study import Difference, Study
from reports.study import words
from reports.subject import Subject

_CORRECTIONS = {
    "second-opinion": "the standard error was replaced by a larger one from the low-frequency "
    "spectrum",
    "within-runs": "the standard error pooled the variation within and between runs",
    "own-levels": "the variation between runs was added to that within them",
    "exact": "proportions were given Clopper and Pearson's (1934) exact interval",
    "counts": "rare counts were given Fay and Feuer's (1997) gamma interval",
}


def paragraph(subject: Subject) -> tuple[str, list[str]]:
    """The text, and the references that it cites."""
    results, study = subject.results, subject.study
    version = results[0].versions.get("output-advisor", "")
    parts = [
        f"Output was analysed with Output Advisor {version}, and is described here as the "
        f"STRESS-DES checklist of {sources.STRESS} asks.",
        *_initialisation(results, study),
        _length(results, study),
        *_estimation(results, subject.differences),
    ]
    text = " ".join(parts)
    every = sources.REFERENCES | sources.FOR_PAPERS
    return text, [long for short, long in every.items() if short in text]


def _cited(names: Sequence[str | None]) -> str:
    known = (topics.TOPICS[name] for name in dict.fromkeys(names) if name and name in topics.TOPICS)
    return " and ".join(f"“{topic.title}”, as described in {topic.source}" for topic in known)


def _initialisation(results: Sequence[Advice], study: Study | None) -> Iterator[str]:
    series = [result for result in results if not sentences.by_runs(result)]
    if not series:
        yield "Each replication was treated as terminating, and the analysis deleted no warm-up."
    else:
        time = (study and study.warmup_time) or max(r.warmup_time or 0 for r in series)
        if as_date(time, series[0].time_unit):  # which is no length of time
            time = 0
        cuts = [result.warmup for result in series]
        period = f"{range_of(cuts)} {plural('observation', max(cuts))}"
        period = words.lasting(time, series[0].time_unit) if time else period
        rules = [r.truncation for r in series if r.warmup and r.truncation != "none"]
        chosen = f"found by the rule {_cited(rules)}" if _cited(rules) else "as set beforehand"
        chosen = "as set by the authors" if "manual" in rules else chosen
        opening = "The system was treated as non-terminating"
        if any(cuts):
            yield f"{opening}. A warm-up of {period} was deleted from each run, {chosen}."
        elif all(result.interval for result in series):
            yield f"{opening}, and no warm-up was deleted."
        else:
            yield f"{opening}, and no warm-up period was established."
        if any(ends := [result.cooldown for result in series]):
            yield f"Up to {count(max(ends), 'observation')} were deleted from the end of a run."
    yield "[State the model's initial conditions.]"


def _length(results: Sequence[Advice], study: Study | None) -> str:
    series = [result for result in results if result.kind != "replications"]
    if not series:
        return "[State the length or stopping condition of a run.]"
    included = ", warm-up included" if any(result.warmup for result in series) else ""
    duration = study.duration if study else None
    if time := duration or _span(series[0]):
        unit = (study.time_unit if study else None) or series[0].time_unit
        whose = "A run" if duration or series[0].runs == 1 else "The longest run"
        return f"{whose} lasted about {words.lasting(time, unit)}{included}."
    values = f"{range_of([r.observations / r.runs for r in series])} observations"
    return f"A run gave {values}{' on average' if series[0].runs > 1 else ''}{included}."


def _span(result: Advice) -> float:
    """In model time, to three digits, or 0 if the record does not show it."""
    curves = result.evidence.curves if result.evidence else {}
    if result.kind == "level" and not sentences.by_runs(result) and "series" in curves:
        times = curves["series"].x
    elif "clock" in curves:
        times = curves["clock"].y
    else:
        return 0
    return float(f"{times[-1] - times[0]:.3g}")


def _estimation(results: Sequence[Advice], differences: Sequence[Difference]) -> Iterator[str]:
    runs, options = [result.runs for result in results], results[0].options
    made = f"{range_of(runs)} independent replications" if max(runs) > 1 else "one run"
    each = " of each scenario" if any(result.setting for result in results) else ""
    yield f"Estimates rest on {made}{each}."
    if taken := [result.title for result in results if result.per_run not in (None, "mean")]:
        yield f"A replication's result was its {some(taken)}."
    if answered := [result for result in results if result.interval and result.calculation]:
        level = f"{'joint ' if options.joint else ''}{percent(options.confidence)}"
        undeleted = [r for r in answered if r.method == "replications" and not r.warmup]
        ways = ["from Student's t on the replications' means"] if undeleted else []
        if len(undeleted) < len(answered):
            used = [r.method for r in answered if r.method != "replications" or r.warmup]
            ways.append(f"by the method {_cited(used)}")
        yield f"Means are given with {level} confidence intervals, {', or '.join(ways)}."
        if levels := [r.output or r.name for r in answered if r.kind == "level"]:
            yield f"Values of {some(levels)} were weighted by how long they lasted."
        sums = [result.calculation for result in answered if result.calculation]
        changes = [_CORRECTIONS[s.error_source] for s in sums if s.error_source in _CORRECTIONS]
        skewed = f"one arm was lengthened for skewness, following {sources.WILLINK}"
        changes += [skewed for each in sums if each.skewness]
        if changes:
            opening = "Where the checks called for it," if len(sums) > 1 else "In addition,"
            yield f"{opening} {', and '.join(dict.fromkeys(changes))}."
    if found := [d for d in differences if d.interval]:
        paired = ""
        if any(difference.paired for difference in found):
            paired = ", with replications paired where they were correlated"
        yield f"Intervals for differences from the baseline hold simultaneously{paired}."
    if doubted := [r.name for r in results if r.verdict not in sentences.SURE]:
        yield f"The data did not support a reliable interval for {some(doubted)}."
