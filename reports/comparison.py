"""The sentences and the table that describe a comparison."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from reports import endings
from reports.figures import count, estimate, figure, joined, listed, percent, span, without_figures
from reports.record.advice import Advice
from reports.record.comparison import Comparison, Entrant
from reports.study.names import READABLE, distinct_parts
from reports.terminal import fits, fitted

_MOST_NAMED = 6


def short_names(found: Comparison) -> dict[str, str]:
    names = [system.name for system in found.systems]
    is_long = max(map(len, names)) > READABLE and not any("=" in name for name in names)
    return dict(zip(names, distinct_parts(names) if is_long else names, strict=True))


def _listed(found: Comparison, names: Iterable[str], many: str = "") -> str:
    """Best first. `many` takes their number, if they are too many to name."""
    short, wanted = short_names(found), set(names)
    shown = [short[system.name] for system in ranked(found) if system.name in wanted]
    is_long = any("," in name for name in shown)
    most = _MOST_NAMED // 2 if is_long else _MOST_NAMED
    if len(shown) > most and many:
        return many.format(f"{len(shown):,}")
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1:,} others"]
    return "; ".join(shown) if is_long else listed(shown)


def ranked(found: Comparison) -> list[Entrant]:
    sign = -1 if found.question.best == "max" else 1
    return sorted(
        found.systems,
        key=lambda own: (own.name != found.best, own.estimate is None, sign * (own.estimate or 0)),
    )


def findings(found: Comparison) -> list[str]:
    """The record of an earlier release has none stored."""
    told = [own.text for own in found.findings] or (say(found) for say in SENTENCES.values())
    return list(filter(None, told))


def leader(found: Comparison) -> str:
    first, *others = ranked(found)
    if first.estimate is None:
        return ""
    short, unit = short_names(found), f" {found.unit}" if found.unit else ""
    most = "least" if found.question.best == "min" else "greatest"
    so_far = "" if found.best else " so far"
    said = f"{short[first.name]} has the {most} {found.name}{so_far}: {estimate(first)}{unit}"
    if others and others[0].estimate is not None:
        said += f", against {estimate(others[0])} for {short[others[0].name]}"
    return f"{said}."


def answer(found: Comparison) -> str:
    question, rivals = found.question, _listed(found, found.contenders, "The leading {} systems")
    best = short_names(found).get(found.best or "")
    unit, confidence = f" {found.unit}" if found.unit else "", percent(question.confidence)
    if found.outcome == "best":
        by = f", by {span(found.margin)}{unit} ({confidence} confidence)" if found.margin else ""
        return f"{best} is best{by}."
    if found.outcome == "good":
        zone = f"{question.indifference:g}{unit}"
        return f"{best} is best, or within {zone} of the best ({confidence} confidence)."
    if found.outcome == "subset":
        zone = f"{question.indifference:g}{unit}"
        return f"{rivals} hold the best, or one within {zone} of it ({confidence} confidence)."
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


def next_step(found: Comparison) -> str:
    needs: dict[str, list[str]] = {}
    for system in found.systems:
        if found.best is None and (more := _more(found, system)):
            needs.setdefault(more, []).append(system.name)
    steps = (
        f"{more} of {'each of ' if len(names) > 1 else ''}{_listed(found, names, '{} systems')}"
        for more, names in needs.items()
    )
    run = "; ".join(steps) if len(needs) <= _MOST_NAMED // 2 else "more of each, as the table says"
    dropped = {system.name for system in found.systems} - {*found.contenders}
    return joined(
        f"Run {run}." if needs else "",
        f"{_listed(found, dropped, 'The other {}')} can be dropped."
        if dropped and found.best is None
        else "",
    )


def remarks(found: Comparison, *, merged: bool = True) -> Iterator[str]:
    """If `merged`, each reason is given once, for all the systems that have it."""
    doubted: dict[str, list[Advice]] = {}
    for advice in (own for own in found.analyses if own.verdict != "reliable"):
        key = without_figures(advice.reason) if merged else advice.name
        doubted.setdefault(key, []).append(advice)
    short = short_names(found)
    for first, *others in doubted.values():
        who = (
            _listed(found, [own.name for own in (first, *others)]) if others else short[first.name]
        )
        as_run = "" if others else endings.as_run(first)
        yield joined(f"{who}: {first.verdict}. {first.reason}", as_run)
    if any(advice.over_the_run and not advice.per_run for advice in found.analyses):
        yield "To compare what the runs gave over their own length, give --horizon finite."
    yield from endings.choices([replace(own, output=found.name) for own in found.analyses[:1]])
    if baseline := found.question.baseline:
        yield f"The baseline is {baseline}."
    if (saved := found.variance_saved) is not None:
        yield (
            f"Pairing saved {saved:.0%} of the variance." if saved > 0 else "Pairing saved nothing."
        )


def _behind(system: Entrant, *, is_dropped: bool) -> str:
    """One that was dropped is behind, though the least that it is behind by may not be known."""
    if not (gap := system.behind) or not (gap.low or gap.high):
        return "–"
    return f"up to {figure(gap.high, gap.half_width)}" if is_dropped and not gap.low else span(gap)


def against_the_standard(found: Comparison) -> str:
    """The best has the least or the most, so the standard is a ceiling or a floor."""
    gaps = {own.name: own.versus_standard for own in found.systems if own.versus_standard}
    below, standard = found.question.best == "min", f"{found.question.standard or 0:g}"
    meets = [name for name, gap in gaps.items() if (gap.high < 0 if below else gap.low > 0)]
    fails = [name for name, gap in gaps.items() if (gap.low > 0 if below else gap.high < 0)]
    if not gaps or meets:
        verb = "meets" if len(meets) == 1 else "meet"
        return f"{_listed(found, meets)} {verb} the standard of {standard}." if meets else ""
    known = "meets" if len(fails) == len(found.systems) else "is yet known to meet"
    return f"{'But none' if found.best else 'None'} {known} the standard of {standard}."


def rows(found: Comparison) -> list[list[str]]:
    """Titles first, then the best. A column that would be empty is left out."""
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
    short, contenders = short_names(found), set(found.contenders)
    for system in ranked(found):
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
                short[name],
                estimate(system),
                span(system.interval),
                f"{found.replications[name]:,}",
                _behind(system, is_dropped=name not in contenders),
                *(span(own if own and (own.low or own.high) else None) for own in intervals),
                standing,
            ]
        )
    used = [i for i in range(len(table[0])) if any(row[i] != "–" for row in table[1:])]
    return [[row[i] for i in used] for row in table]


def narrowed(table: list[list[str]], width: int) -> list[list[str]]:
    """Without the columns that matter least, as far as need be."""
    for title in ("runs", "interval", "behind the best"):
        if title in table[0] and not fits(table, width):
            place = table[0].index(title)
            table = [[*row[:place], *row[place + 1 :]] for row in table]
    return fitted(table, width)


SENTENCES = {"decision": answer, "standard": against_the_standard, "level": leader}
