"""The one chart that shows a study's findings."""

from collections.abc import Iterator

from reports.charts.axis import Axis
from reports.charts.canvas import BLUE, DASHED, GREY, ORANGE, Pen
from reports.charts.chart import Chart, bar, captioned, label, value_label, with_rows
from reports.charts.endings import curve_charts, spread_charts
from reports.charts.story import story_chart
from reports.charts.study import difference_charts, sweep_charts
from reports.figures import count
from reports.record.answers import Decision
from reports.record.findings import Finding
from reports.study.figure import Figure, figures_in
from reports.study.names import Names
from reports.subject import Subject

_MOST_ROWS = 14
_LIMIT = Pen(ORANGE, 1.4, DASHED)


def lead_chart(subject: Subject) -> Chart | None:
    """That of the first finding which can be drawn."""
    return next((chart for own in subject.findings for chart in _charts(own, subject)), None)


def _charts(finding: Finding, subject: Subject) -> Iterator[Chart]:
    kind = finding.kind
    if kind == "decision" and subject.decision:
        yield from _against_a_target(subject.decision, subject.names)
    if kind == "reality":
        yield from _against_reality(subject)
    for own in figures_in(subject, finding.outputs[:1] or subject.key_outputs[:1]):
        if kind in ("course", "overload", "change"):
            yield from curve_charts(subject, own.results)
        if kind in ("effect", "factor") and len(own.mains) > 1 and not _is_a_curve(own):
            yield from _effects(own)
        if kind == "change" and not own.turning:
            yield from difference_charts(subject, [own.title])
        along = own.turning or next(iter(own.mains), None)
        yield from sweep_charts(subject, own.results, along.factors[0] if along else "")
        yield from _effects(own) if len(own.results) == 1 else _side_by_side(own)
        yield from spread_charts(subject, own.results)
        yield from filter(None, [story_chart(own.results[0], "series")])


def _is_a_curve(own: Figure) -> bool:
    """One factor does nearly everything, and not along a straight line."""
    return own.turning is own.mains[0] and len(own.results) > 1 and not own.mains[2:]


def _effects(own: Figure) -> Iterator[Chart]:
    if not (shown := [effect for effect in own.mains if effect.interval][:_MOST_ROWS]):
        return
    rows = [f"{e.factors[0]} {'→'.join(own.ends(e))}" for e in shown]
    canvas = with_rows(Axis(f"change in {value_label(own.results[0])}"), rows, row=24)
    for row, effect in enumerate(shown):
        assert effect.interval is not None
        points = effect.interval.low, effect.estimate or 0, effect.interval.high
        bar(canvas, row, points, chosen=effect.clear)
    canvas.mark(0, Pen(GREY, 1))
    look_for = "Bars far from the line at zero. Diamonds mark the factors that clearly matter."
    seen = f"{sum(effect.clear for effect in own.mains)} of {count(len(own.mains), 'factor')} do."
    yield captioned(canvas, f"What each factor does to {own.name}", look_for, seen)


def _side_by_side(own: Figure) -> Iterator[Chart]:
    known = [result for result in own.results if result.shown.estimate is not None]
    known.sort(key=lambda result: result.shown.estimate or 0)
    half = _MOST_ROWS // 2
    if not (shown := known if len(known) <= _MOST_ROWS else [*known[:half], *known[-half:]]):
        return
    canvas = with_rows(Axis(value_label(known[0])), [own.names.setting(r.setting) for r in shown])
    for row, found in enumerate(result.shown for result in shown):
        value, interval = found.estimate or 0, found.interval
        points = (interval.low, value, interval.high) if interval else (value,) * 3
        bar(canvas, row, points, chosen=False)
    seen = "" if shown is known else f"These are the lowest and highest of {len(known):,}."
    yield captioned(canvas, f"{own.name} in each setting", "Bars that do not overlap.", seen)


def _against_a_target(found: Decision, names: Names) -> Iterator[Chart]:
    """Of many settings, those nearest to the first target."""
    every = [(each, own) for each in found.standings for own in each.checks if own.interval]
    if not every or (limit := every[0][1].limit) is None:
        return
    target, best = every[0][1].target, found.choice or found.leader
    every = [pair for pair in every if pair[1].target == target]
    every.sort(key=lambda own: (own[0].setting != best, abs((own[1].estimate or 0) - limit)))
    shown = sorted(every[:_MOST_ROWS], key=lambda pair: pair[1].estimate or 0)
    keys = ", ".join(shown[0][0].setting)
    rows = [
        ", ".join(map(names.value, each.setting, each.setting.values())) or "the runs"
        for each, _ in shown
    ]
    canvas = with_rows(Axis(label(target)), rows)
    for row, (each, check) in enumerate(shown):
        assert check.interval is not None
        points = check.interval.low, check.estimate or 0, check.interval.high
        colour = BLUE if check.standing == "meets" else GREY
        bar(canvas, row, points, chosen=each.setting == best, colour=colour)
    canvas.mark(limit, _LIMIT, "target")
    look_for = "Bars wholly on the good side of the dashed line, which are blue."
    look_for += " The diamond is the best so far." if best else ""
    seen = f"The rows are by {keys}." if keys else ""
    seen += f" These {len(shown)} of {len(every):,} are nearest." if every[_MOST_ROWS:] else ""
    yield captioned(canvas, f"The settings against {target}", look_for, seen)


def _against_reality(subject: Subject) -> Iterator[Chart]:
    """Gaps share an axis only as percentages."""
    shown = [own for own in subject.agreements if own.interval and own.observed][:_MOST_ROWS]
    if not shown:
        return
    names = subject.names
    held = [subject.by_name[own.name] for own in shown]
    is_one = len({result.title for result in held}) == 1 and all(own.setting for own in held)
    short = {own.name: names.setting(own.setting) if is_one else names.result(own) for own in held}
    canvas = with_rows(Axis("model less reality, %"), [short[own.name] for own in shown], row=24)
    for row, own in enumerate(shown):
        assert own.interval is not None
        times = 100 / abs(own.observed)
        ends = [(side * times * (own.tolerance or 0), row - 0.4, row + 0.4) for side in (-1, 1)]
        canvas.uprights(ends if own.tolerance else [], _LIMIT, "tolerance" if own.tolerance else "")
        points = [
            times * point for point in (own.interval.low, own.estimate or 0, own.interval.high)
        ]
        bar(canvas, row, points, chosen=own.standing == "agrees")
    canvas.mark(0, Pen(GREY, 1))
    look_for = "Bars that lie wholly within the tolerance, which are drawn with diamonds."
    yield captioned(canvas, "The model against reality", look_for, "")
