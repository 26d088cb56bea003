"""Runs that end, in sentences: what was taken of each, what they gave, and how their curves go."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from knowledge.vocabulary import untitled
from reports import sentences
from reports.figures import count, estimate, figure, joined, percent, some, span
from reports.record.advice import Advice
from reports.record.figures import Spread
from reports.record.study import Parting
from reports.study.names import Names
from reports.subject import Subject

_BARS = "▁▂▃▄▅▆▇█"
_TWO_DIGITS = 10  # the least spread that is shown with no decimals
_CHOICES = ("HORIZON", "RESULT")  # the rules that say why runs end, and what is taken of each


def choices(results: Sequence[Advice]) -> Iterator[str]:
    """Why the runs are taken to end, once; and each reason for a result, with its outputs."""
    ending, taken = {}, defaultdict(list)
    for result in results:
        for firing in (own for own in result.trace if own.prominent):
            said = f"{firing.finding} {firing.consequence}"
            if firing.rule.startswith(_CHOICES[0]):
                ending[firing.rule] = said
            elif firing.rule.startswith(_CHOICES[1]):
                taken[said].append(result.output)
    yield from sorted(ending.values(), key=lambda said: "runs end" not in said)[:1]
    yield from (f"{some(outputs)}: {said}" for said, outputs in taken.items())


def as_run(result: Advice) -> str:
    """What stands in for an estimate."""
    if not (found := result.over_the_run):
        return ""
    value = f"{estimate(found)} {result.unit or ''}".strip()
    since = f"From its start at about {figure(found.since)}" if found.since is not None else ""
    if found.verdict is None:
        what = "ended on" if found.per_run == "final" and not result.per_run else "gave"
        what = "averaged" if found.per_run == "mean" else what
        opening = f"{since}, this" if since else "This"
        return f"{opening} one run {what} {value}. Another run may give something else."
    what = "ended on" if found.per_run == "final" else "averaged"
    said = f"{since or 'Over their own length'}, the {count(result.runs, 'run')} {what} {value}"
    if found.interval:
        said += f" ({percent(result.confidence)} confidence: {span(found.interval)})"
    if found.verdict == "reliable":
        return f"{said}. That is reliable for runs like these, and says nothing of longer ones."
    return f"{said}. That is a rough guide only. {found.reason}".removesuffix(f" {result.reason}")


def spread_of(result: Advice) -> Spread | None:
    return result.spread or (result.over_the_run.spread if result.over_the_run else None)


def reach(spread: Spread) -> str:
    is_whole = bool(spread.results) and not any(result % 1 for result in spread.results)
    size = max(spread.sd, _TWO_DIGITS) if is_whole else spread.sd
    return f"{figure(spread.low, size)} to {figure(spread.high, size)}"


def one_more(result: Advice) -> str:
    if not (spread := spread_of(result)):
        return ""
    return (
        "That says how well the average is known. One more run may give "
        f"{reach(spread)}{sentences.unit(result)}, and more runs will not narrow this."
    )


def has_curve(result: Advice) -> bool:
    """Over the whole run, and not within a cycle."""
    return bool(result.profile) and result.options.profile in (None, "run")


def curves(results: Sequence[Advice]) -> dict[str, list[Advice]]:
    """By output, the results that hold a curve over the whole run."""
    found = defaultdict(list)
    for result in filter(has_curve, results):
        found[result.output].append(result)
    return dict(found)


def _landmarks(result: Advice) -> list[tuple[str, str, float]]:
    """Its first and last mean, and any peak or trough between: as text, a time, and a number."""
    phases = [phase for phase in result.profile if phase.estimate is not None]
    means = [phase.estimate or 0.0 for phase in phases]
    if not means:
        return []
    size = (max(means) - min(means)) / 10
    places = {0, len(means) - 1}
    turns = (means.index(max(means)), means.index(min(means)))
    turn = max(turns, key=lambda place: min(abs(means[place] - means[end]) for end in places))
    said = {place: (figure(means[place], size), "") for place in places}
    if min(abs(means[turn] - means[end]) for end in places) > size:
        said[turn] = figure(means[turn], size), figure(float(f"{phases[turn].middle:.3g}"))
    return [(*said[place], means[place]) for place in sorted(said)]


def course(result: Advice) -> str:
    return ", then ".join(f"{at} near {time}" if time else at for at, time, _ in _landmarks(result))


def course_in_words(result: Advice, name: str, where: str = "") -> str:
    """Empty if the end of each run was left out, since the curve then misleads there."""
    if result.cooldown or len(marks := _landmarks(result)) < 2:
        return ""
    when = f" {result.time_unit}" if result.time_unit else ""
    turn = "".join(
        f", {'rises' if value > marks[0][2] else 'falls'} to {at} at about "
        f"{'' if when else 'time '}{time}{when}"
        for at, time, value in marks[1:-1]
    )
    said = (
        f"Over the run{where}, {name} starts near {marks[0][0]}{turn} and ends near {marks[-1][0]}."
    )
    return joined(said, *(_blurred(result, value, when) for _, _, value in marks[1:-1]))


def _blurred(result: Advice, turn: float, unit: str) -> str:
    """A turn that shows in only one stretch of the curve may be far sharper than its mean."""
    phases = [phase for phase in result.profile if phase.estimate is not None]
    gaps = [abs((phase.estimate or 0) - turn) for phase in phases]
    own = phases[gaps.index(0)]
    if sum(gap < max(gaps) / 2 for gap in gaps) > 1 or own.time == own.start:
        return ""
    stretch = f"from {figure(own.start)} to {figure(own.end)}{unit}"
    return f"That turn is the mean {stretch}, and may be sharper."


def lead(result: Advice) -> str:
    """For one series whose course is all that can be said of it."""
    is_all = result.estimate is None and has_curve(result)
    return course_in_words(result, result.output or result.name) if is_all else ""


def sparklines(results: Sequence[Advice]) -> Iterator[str]:
    """On one scale."""
    starts = sorted({phase.start for result in results for phase in result.profile})
    means = [{p.start: p.estimate for p in r.profile if p.estimate is not None} for r in results]
    every = [mean for each in means for mean in each.values()] or [0.0]
    least, step = min(every), (max(every) / 2 - min(every) / 2) / (len(_BARS) - 1) or 1.0
    for each in means:
        heights = (round((each[s] - least) / 2 / step) if s in each else None for s in starts)
        yield "".join(" " if height is None else _BARS[height] for height in heights)


def small_curves(results: Sequence[Advice]) -> list[list[str]]:
    """A row for each, with the settings of an output on one scale."""
    rows, names = [], Names(results)
    for output, own in curves(results).items():
        for result, bars in zip(own, sparklines(own), strict=True):
            name, setting = output if result is own[0] else "", names.setting(result.setting)
            rows.append([name, *filter(None, [setting]), bars, course(result)])
    return rows if len(set(map(len, rows))) == 1 else [[" ".join(r[:-2]), *r[-2:]] for r in rows]


def curves_title(results: Sequence[Advice]) -> str:
    own = [result for each in curves(results).values() for result in each]
    first = min(result.profile[0].start for result in own)
    last = max(p.end if p.time is None else p.time for result in own for p in result.profile)
    unit = f" {own[0].time_unit}" if own[0].time_unit else ""
    return f"The mean over the runs, in stretches from {figure(first)} to {figure(last)}{unit}:"


def _parting(found: Parting, subject: Subject) -> str:
    by_name, names = subject.by_name, subject.names
    one, base = by_name[found.name], by_name[found.baseline_name]
    own, other = (names.setting(r.setting) or untitled(r.name, r.per_run) for r in (one, base))
    if found.start is None or found.end is None:
        return f"no sign that {own} parts from {other}"
    how = "differs, both ways, from" if found.change == "both" else f"is {found.change} than"
    to_the_end = found.end >= min(r.profile[-1].end for r in (one, base))
    until = "on" if to_the_end else f"to {figure(found.end)}"
    rough = "" if found.verdict == "reliable" else " (rough)"
    return f"{own} {how} {other} from {figure(found.start)} {until}{rough}"


def partings(subject: Subject, output: str, most: int | None = None) -> str:
    """With `most`, those that part come first."""
    every = subject.study.partings if subject.study else ()
    found = [each for each in every if subject.by_name[each.name].output == output]
    if most:
        found = sorted(found, key=lambda each: each.start is None)[:most]
    said = "; ".join(_parting(each, subject) for each in found)
    return f"In {output} over time, {said}." if said else ""
