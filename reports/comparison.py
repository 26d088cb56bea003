"""The sentences and the table that describe a comparison."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reports import endings
from reports.figures import count, estimate, figure, joined, percent, span
from reports.record.comparison import Comparison, Entrant

_MOST_NAMED = 6


def _listed(names: Sequence[str]) -> str:
    shown = (
        list(names)
        if len(names) <= _MOST_NAMED
        else [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} others"]
    )
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def answer(found: Comparison) -> str:
    question, best, rivals = found.question, found.best, _listed(found.contenders)
    unit, confidence = f" {found.unit}" if found.unit else "", percent(question.confidence)
    if found.outcome == "best":
        by = f", by {span(found.margin)}{unit} ({confidence} confidence)" if found.margin else ""
        return f"{best} is best{by}."
    if found.outcome == "good":
        zone = f"{question.indifference:g}{unit}"
        return f"{best} is best, or within {zone} of the best ({confidence} confidence)."
    if found.outcome == "likely":
        return f"{best} is the best guess. A fixed budget guarantees nothing."
    return (
        f"{rivals} are tied." if found.outcome == "tie" else f"{rivals} cannot be told apart yet."
    )


def _more(found: Comparison, system: Entrant) -> str:
    extra = (system.recommended_runs or 0) - found.replications[system.name]
    if system.recommended_length:
        return f"{system.recommended_length:,} observations in all"
    return count(extra, "more replication") if extra > 0 else ""


def details(found: Comparison) -> Iterator[str]:
    yield from filter(None, [_against_the_standard(found)])
    needs: dict[str, list[str]] = {}
    for system in found.systems:
        if found.best is None and (more := _more(found, system)):
            needs.setdefault(more, []).append(system.name)
    steps = [
        f"{more} of {'each of ' if len(names) > 1 else ''}{_listed(names)}"
        for more, names in needs.items()
    ]
    if steps:
        yield (
            f"Run {'; '.join(steps)}."
            if len(steps) <= _MOST_NAMED
            else "Run more of each, as the table says."
        )
    dropped = [s.name for s in found.systems if s.name not in found.contenders]
    if dropped and found.best is None:
        yield f"{_listed(dropped)} can be dropped."
    for advice in found.analyses:
        if advice.verdict != "reliable":
            yield joined(
                f"{advice.name}: {advice.verdict}. {advice.reason}", endings.as_run(advice)
            )
    if any(advice.over_the_run and not advice.per_run for advice in found.analyses):
        yield "To compare what the runs gave over their own length, give --horizon finite."
    yield from endings.choices([replace(own, output=found.name) for own in found.analyses[:1]])
    if baseline := found.question.baseline:
        yield f"The baseline is {baseline}."
    if (saved := found.variance_saved) is not None:
        yield (
            f"Pairing saved {saved:.0%} of the variance." if saved > 0 else "Pairing saved nothing."
        )


def _behind(system: Entrant, found: Comparison) -> str:
    """One that was dropped is behind, though the least that it is behind by may not be known."""
    if not (gap := system.behind) or not (gap.low or gap.high):
        return "–"
    is_dropped = system.name not in found.contenders
    return f"up to {figure(gap.high, gap.half_width)}" if is_dropped and not gap.low else span(gap)


def _against_the_standard(found: Comparison) -> str:
    """The best has the least or the most, so the standard is a ceiling or a floor."""
    gaps = {own.name: own.versus_standard for own in found.systems if own.versus_standard}
    below, standard = found.question.best == "min", f"{found.question.standard or 0:g}"
    meets = [name for name, gap in gaps.items() if (gap.high < 0 if below else gap.low > 0)]
    fails = [name for name, gap in gaps.items() if (gap.low > 0 if below else gap.high < 0)]
    if not gaps or meets:
        verb = "meets" if len(meets) == 1 else "meet"
        return f"{_listed(meets)} {verb} the standard of {standard}." if meets else ""
    known = "meets" if len(fails) == len(found.systems) else "is yet known to meet"
    return f"{'But none' if found.best else 'None'} {known} the standard of {standard}."


def rows(found: Comparison) -> list[list[str]]:
    """Titles first. A column that would be empty is left out."""
    question = found.question
    table = [
        [
            "system",
            "estimate",
            "interval",
            "runs",
            "behind the best",
            "less baseline",
            f"less {question.standard or 0:g}",
            "standing",
        ]
    ]
    for system in found.systems:
        name, more = system.name, _more(found, system)
        standing = "contender"
        if system.eliminated_at:
            standing = "dropped" if found.analyses else f"out after {system.eliminated_at:,}"
        if name == found.best:
            standing = "best"
        elif more and not found.best:
            standing += f"; {more}"
        intervals = (system.versus_baseline, system.versus_standard)
        table.append(
            [
                name,
                estimate(system),
                span(system.interval),
                f"{found.replications[name]:,}",
                _behind(system, found),
                *(span(own if own and (own.low or own.high) else None) for own in intervals),
                standing,
            ]
        )
    used = [i for i in range(len(table[0])) if any(row[i] != "–" for row in table[1:])]
    return [[row[i] for i in used] for row in table]
