"""Each kind of finding as whole sentences, in the user's names and units."""

from collections.abc import Callable, Iterable, Sequence

from knowledge.trace import Verdict
from knowledge.vocabulary import RUNAWAY, WORST_FIRST, names_a_backlog
from reports import endings, sentences
from reports.figures import count, figure, half_width, joined, listed, some
from reports.record.advice import Advice
from reports.record.findings import Finding
from reports.record.study import Difference
from reports.study import answers, effects
from reports.study.figure import Figure
from reports.study.grid import with_interval
from reports.subject import Subject

TOLD_TOGETHER = ("same", "overload", "level")  # one finding does for all such outputs
_MOST_CHANGES = 4
_MOST_CURVES = 3

Told = tuple[str, Iterable[Verdict | None]]


def finding(kind: str, figures: Sequence[Figure], subject: Subject) -> Finding:
    text, every = _KINDS[kind](figures, subject)
    verdicts = list(every)
    known = [verdict for verdict in verdicts if verdict]
    verdict = min(known, key=WORST_FIRST.index) if known and None not in verdicts else None
    return Finding(kind, text, tuple(own.title for own in figures), verdict)


def _marked(text: str, verdicts: Iterable[Verdict]) -> Told:
    every = list(verdicts)
    return joined(text, answers.ONLY_ROUGH if text and Verdict.PROVISIONAL in every else ""), every


def _decision(_: Sequence[Figure], subject: Subject) -> Told:
    found = subject.decision
    assert found is not None
    return joined(*answers.decision(found, subject)), [found.verdict]


def _reality(_: Sequence[Figure], subject: Subject) -> Told:
    found = subject.agreements
    return joined(*answers.agreements(subject, brief=True)), (own.verdict for own in found)


def _effect(figures: Sequence[Figure], subject: Subject) -> Told:
    (own,) = figures
    said = effects.what_matters(own, with_design=own.title == subject.titles[0])
    return _marked(said, (e.verdict for e in own.effects if e.clear))


def _turn(figures: Sequence[Figure], _: Subject) -> Told:
    (own,) = figures
    return _marked(effects.where_it_turns(own), [own.turning.verdict] if own.turning else [])


def _change(figures: Sequence[Figure], subject: Subject) -> Told:
    (own,) = figures
    clear = sorted((d for d in own.differences if d.is_clear), key=lambda d: -abs(d.estimate or 0))

    def who(found: Difference) -> str:
        return own.names.quoted(found.setting)

    def part(found: Difference) -> str:
        before = subject.by_name[found.baseline_name].shown.estimate or 0
        return effects.in_proportion(before, before + (found.estimate or 0))

    def verb(found: Difference) -> str:
        return "raises" if found.change == "higher" else "cuts" if part(found) else "lowers"

    def by(found: Difference) -> str:
        share = part(found)
        return f"to {share} as much" if share.endswith("times") else f"by {share or amount(found)}"

    def amount(found: Difference) -> str:
        return f"{effects.size_of(found)}{own.unit}"

    first, *others = clear[:_MOST_CHANGES]
    as_run = " (as run)" if subject.by_name[first.name].over_the_run else ""
    base = own.names.quoted(subject.baseline)
    exactly = "" if not part(first) else f", or {'by ' * by(first).startswith('to')}{amount(first)}"
    said = [f"Against {base}, {who(first)} {verb(first)} {own.name}{as_run} {by(first)}{exactly}."]
    if others:
        said.append(f"{listed(f'{who(found)} {verb(found)} it {by(found)}' for found in others)}.")
    if more := clear[_MOST_CHANGES:]:
        said.append(f"{len(more):,} more clearly differ.")
    text, verdicts = _marked(joined(*said), (found.verdict for found in clear[:_MOST_CHANGES]))
    rest = [found for found in own.differences if found.change == "unclear" and not more]
    rough = [who(found) for found in rest if found.verdict == Verdict.PROVISIONAL]
    same = [who(found) for found in rest if found.verdict != Verdict.PROVISIONAL]
    return joined(
        text,
        f"{some(same)} {'make' if same[1:] else 'makes'} no clear difference." * bool(same),
        f"For {some(rough)}, the figures are too rough to tell." * bool(rough),
    ), verdicts


def _factor(figures: Sequence[Figure], subject: Subject) -> Told:
    (own,) = figures
    effect = own.crossed(subject.baseline)
    assert effect is not None
    key, means = effect.factors[0], dict(zip(effect.levels, effect.means, strict=True))
    base, arm = means.pop(subject.baseline[key]), half_width(effect.interval)

    def told(level: str) -> str:
        gap = means[level] - base
        share = effects.in_proportion(base, means[level]) if abs(gap) > (arm or 0) else ""
        way = "as much" if share.endswith("times") else "more" if gap > 0 else "less"
        change = f" ({share} {way})" if share else ""
        return f"{figure(means[level], arm)} with {own.names.quoted({key: level})}{change}"

    levels = sorted(means, key=lambda level: -abs(means[level] - base))[:_MOST_CHANGES]
    name, unit = own.name + " (as run)" * effect.as_run, own.results[0].unit or ""
    said = (
        f"{key} matters for {name}. Averaged over the other factors, it is "
        f"{joined(figure(base, arm), unit)} with {own.names.quoted(subject.baseline)}, against "
        f"{listed(map(told, levels))}."
    )
    return _marked(said, [effect.verdict])


def _same(figures: Sequence[Figure], _: Subject) -> Told:
    first = figures[0]
    tested = [own for own in first.differences if own.interval]
    bounds = [effect.bound for effect in first.mains if effect.bound is not None]
    bounds = bounds or [max(-d.interval.low, d.interval.high) for d in tested if d.interval]
    bound, names = max(bounds), some(own.name for own in figures)
    which = "the settings" if len(first.results) > 1 else some(e.factors[0] for e in first.mains)
    verdicts = [*(effect.verdict for effect in first.mains), *(own.verdict for own in tested)]
    said = f"There is no clear sign that {which} change {names}."
    if not bound:
        return f"{names} did not change with {which}.", verdicts
    where = f" in {first.name}" if figures[1:] else ""
    gap = f"A gap of up to {figure(bound, bound)}{first.unit}{where} could still be there."
    return _marked(f"{said} {gap}", verdicts)


def _value(result: Advice) -> str:
    shown = result.shown
    words = [] if shown is result else ["as run" if shown.verdict else "in one run"]
    words += ["rough"] if shown.verdict == "provisional" else []
    return joined(with_interval(shown), result.unit or "", f"({', '.join(words)})" if words else "")


def _range(figures: Sequence[Figure], _: Subject) -> Told:
    (own,) = figures
    known = [result for result in own.results if result.shown.estimate is not None]
    if len({result.shown.estimate for result in known}) < 2:
        return "", []
    ends = [pick(known, key=lambda result: result.shown.estimate or 0) for pick in (min, max)]
    verdicts = [result.shown.verdict for result in ends]
    is_sure = all(r.verdict in sentences.SURE and not r.over_the_run for r in ends)

    def told(result: Advice) -> str:
        bare = joined(figure(float(f"{result.shown.estimate:.3g}")), result.unit or "")
        return f"with {own.names.quoted(result.setting)}, at {_value(result) if is_sure else bare}"

    said = f"{own.name} is lowest {told(ends[0])}, and highest {told(ends[1])}."
    if max(result.runs for result in ends) == 1 and not is_sure:
        return f"{said} With one run of each, that may be chance.", verdicts
    as_run = "Those hold for runs of this length." if any(r.over_the_run for r in ends) else ""
    return joined(said, "" if is_sure else as_run or "Those are only rough."), verdicts


def _overload(figures: Sequence[Figure], _: Subject) -> Told:
    first, verb = figures[0], "keep" if figures[1:] else "keeps"
    trends = [float(f.values["trend"] or 0) for own in figures for _, f in own.firing(*RUNAWAY)]
    way = "growing" if min(trends) > 0 else "falling" if max(trends) < 0 else "moving"
    where = [first.names.setting(result.setting) for result, _ in first.firing(*RUNAWAY)]
    every = {str(r.setting) for own in figures for r, _ in own.firing(*RUNAWAY)}
    under = f" under {count(len(every), 'setting')}" if every - {"{}"} else ""
    under = f" with {where[0]}" if under and len(every) == 1 else under
    is_backlog = way == "growing" and any(names_a_backlog(own.title) for own in figures)
    why = ", as when a system is overloaded" * is_backlog
    said = f"{some(own.name for own in figures)} {verb} {way} to the end of the run{under}{why}."
    return f"{said} There is no long-run value there.", [Verdict.UNSTEADY]


def _course(figures: Sequence[Figure], subject: Subject) -> Told:
    (own,) = figures
    curves = own.curves
    name, verdicts = own.names.output(curves[0].output), [p.verdict for p in curves[0].profile]
    where = f" with {own.names.quoted(curves[0].setting)}" if curves[0].setting else ""
    parted = endings.partings(subject, curves[0].output, _MOST_CURVES)
    is_told = parted and not curves[0].over_the_run  # by the figure that was taken of each run
    course = "" if is_told else endings.course_in_words(curves[0], name, where)
    return joined(course, parted), verdicts


def _two_ways(figures: Sequence[Figure], _: Subject) -> Told:
    (own,) = figures
    (result, firing), *others = own.firing("two-ways-to-end")
    more = f" The same goes for {count(len(others), 'other setting')}." if others else ""
    said = f"For {own.names.result(result)}, r{firing.finding[1:]}{more}"
    return said, [result.verdict]


def _level(figures: Sequence[Figure], _: Subject) -> Told:
    known = [own for own in figures if own.results[0].shown.estimate is not None]
    told: dict[str, list[str]] = {}
    for own in known:
        stand_in = own.results[0].over_the_run
        is_last = stand_in and stand_in.per_run == "final" and not own.results[0].per_run
        opening = "At the end" if is_last else "On average"
        told.setdefault(opening, []).append(f"{own.name} is {_value(own.results[0])}")
    said = (f"{opening}, {listed(parts)}." for opening, parts in told.items())
    tails = (
        f"For {figures[0].name}, {own[0].lower()}{own[1:]}"
        for own in sentences.tails(figures[0].results[0], brief=True)
    )
    verdicts = [own.results[0].shown.verdict for own in known]
    return joined(*said, *tails), verdicts


def _steady(figures: Sequence[Figure], _: Subject) -> Told:
    (own,) = figures
    result = own.results[0]
    when = "After its warm-up" if result.warmup else "From the start"
    return _marked(f"{when}, {own.name} holds that level, with no clear drift.", [result.verdict])


def _trust(_: Sequence[Figure], subject: Subject) -> Told:
    keys = set(subject.key_outputs)
    results = [result for result in subject.ranked if result.title in keys]
    sure = [own for own in results if own.verdict in sentences.SURE and own is own.shown]
    verdicts = [result.verdict for result in results]
    if len(sure) == len(results):
        if any(own.verdict == "provisional" for own in subject.differences if own.title in keys):
            return "The averages themselves are reliable, and can be quoted.", verdicts
        return (
            f"{'These figures are reliable, and' if results[1:] else 'That'} can be quoted.",
            verdicts,
        )
    if not sure:
        return "No figure here should be quoted yet. Each is a rough guide at best.", verdicts
    quotable = {result.name for result in sure}
    rest = some(subject.names.result(own) for own in results if own.name not in quotable)
    return f"The figures can be quoted, except for {rest}.", verdicts


def _spread(figures: Sequence[Figure], _: Subject) -> Told:
    (own,) = figures
    spread, unit = endings.spread_of(own.results[0]), own.results[0].unit or ""
    assert spread is not None
    if not spread.sd or not half_width(own.results[0].shown.interval):
        return "", []
    said = (
        f"In one more run, {own.name} may be anywhere from {joined(endings.reach(spread), unit)}."
    )
    return said, [own.results[0].shown.verdict]


_KINDS: dict[str, Callable[[Sequence[Figure], Subject], Told]] = {
    "decision": _decision,
    "reality": _reality,
    "effect": _effect,
    "turn": _turn,
    "change": _change,
    "factor": _factor,
    "same": _same,
    "range": _range,
    "overload": _overload,
    "course": _course,
    "two-ways": _two_ways,
    "level": _level,
    "spread": _spread,
    "steady": _steady,
    "trust": _trust,
}
