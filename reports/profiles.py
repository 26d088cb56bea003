"""The mean by time within a cycle, as a table."""

from collections.abc import Sequence

from knowledge.vocabulary import SECONDS
from reports import endings
from reports.figures import figure, joined, listed, percent
from reports.record.advice import Advice
from reports.record.figures import Phase
from reports.sentences import SURE
from reports.study.grid import WORDS, with_interval
from reports.subject import Subject
from reports.terminal import fits, spaced, table, wrapped

_MOST_DRAWN = 8  # lines of small curves
_SPREAD = ("sd", "runs")  # what a cell says of single runs; the last gives way first


def scale(result: Advice) -> tuple[str | None, float]:
    """The unit in which to show its times, and how many of the clock's units that is."""
    unit, hour = result.time_unit, SECONDS["h"]
    in_hours = unit == "s" and result.profile[-1].end > 2 * hour
    return ("hours", hour) if in_hours else (unit, 1.0)


def rows(results: Sequence[Advice], spread: Sequence[str] = _SPREAD) -> list[list[str]]:
    """A title row, then a row for each part of the cycle and a column for each result."""
    parts = [{(p.start, p.end): p for p in result.profile} for result in results]
    unit, step = scale(results[0])
    found = [[f"time ({unit})" if unit else "time", *(result.name for result in results)]]
    for start, end in sorted({part for own in parts for part in own}):
        cells = (_cell(own.get((start, end)), spread) for own in parts)
        found.append([f"{figure(start / step)} to {figure(end / step)}", *cells])
    return found


def _cell(phase: Phase | None, spread: Sequence[str]) -> str:
    if phase is None:
        return "–"
    word = "" if phase.verdict == "reliable" else WORDS[phase.verdict]
    parts = [f"{with_interval(phase)} {word}".strip()]
    if (own := phase.spread) and own.sd:
        said = {"sd": figure(own.sd, own.sd), "runs": endings.reach(own)}
        parts += [f"{name} {said[name]}" for name in spread]
    return ", ".join(parts)


def remark(results: Sequence[Advice], spread: Sequence[str] = _SPREAD) -> str:
    doubted = (p for r in results for p in r.profile if p.verdict not in SURE)
    reasons = list(dict.fromkeys(phase.reason for phase in doubted))
    said = "Each part of the profile has its own interval, and is reliable unless marked."
    if spread and any(p.spread and p.spread.sd for result in results for p in result.profile):
        said += (
            f" For how far a single run may lie from it, see {listed(f'“{s}”' for s in spread)}."
        )
    return " ".join([said, *reasons[:1]])


def as_text(subject: Subject, width: int) -> str:
    """Curves are drawn small. A profile that was asked for has its figures as well."""
    asked = [result for result in subject.results if result.profile and result.options.profile]
    return spaced([_drawn(subject, width), _figures(asked, width) if asked else ""])


def _drawn(subject: Subject, width: int) -> str:
    curves = endings.curves(subject.results)
    results: list[Advice] = []
    for own in curves.values():
        results += own if len(results) + len(own) <= _MOST_DRAWN else []
    if not results:
        return ""
    parts = [endings.partings(subject, output) for output in endings.curves(results)]
    level = percent(results[0].options.confidence)
    parts += [f"That has {level} confidence for all times at once."] if any(parts) else []
    parts += ["--report draws the others."] if len(endings.curves(results)) < len(curves) else []
    title, lines = endings.curves_title(results), endings.small_curves(results)
    blocks = wrapped([title], width), table(lines, width), wrapped([joined(*parts)], width)
    return "\n".join(filter(None, blocks))


def _figures(profiled: Sequence[Advice], width: int) -> str:
    ways = (_SPREAD[:number] for number in range(len(_SPREAD), -1, -1))
    spread = next((own for own in ways if fits(rows(profiled, own), width)), None)
    if spread is None and profiled[1:]:
        return "--report shows the profiles, or choose fewer with --column or --where."
    spread = _SPREAD if spread is None else spread
    return f"{table(rows(profiled, spread), width)}\n{wrapped([remark(profiled, spread)], width)}"
