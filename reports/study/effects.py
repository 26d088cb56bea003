"""What matters, and where an output turns, in sentences and as a table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from knowledge.thresholds import FEW_SETTINGS
from reports.figures import count, figure, joined, listed, some
from reports.record.answers import Effect, Response
from reports.record.study import Difference
from reports.study.figure import Figure, figures_in
from reports.study.grid import with_interval
from reports.study.names import as_number
from reports.subject import Subject

Moved = TypeVar("Moved", Effect, Difference)

_MOST_FACTORS = 2  # whose sizes are told
_MANY = 4  # times, from which a rise is not given in percent
_LITTLE = 0.05  # of the variation
_NEXT_TO_NOTHING = 0.01


def size_of(found: Moved) -> str:
    """Of a fall as of a rise, with no sign."""
    if found.interval is None or (found.estimate or 0) >= 0:
        return with_interval(found)
    interval = replace(found.interval, low=-found.interval.high, high=-found.interval.low)
    return with_interval(replace(found, estimate=-(found.estimate or 0), interval=interval))


def in_proportion(before: float, after: float) -> str:
    """Empty where a share of the first would mean nothing."""
    if before <= 0 or after < 0:
        return ""
    if after >= _MANY * before:
        return f"{figure(float(f'{after / before:.2g}'))} times"
    share = abs(after / before - 1)
    return f"{share:.0%}" if _NEXT_TO_NOTHING <= share <= 0.995 or share >= 1 else f"{share:.1%}"


def what_matters(own: Figure, *, with_design: bool) -> str:
    """`with_design`: and which factors cannot be told apart, which is the same for every output."""
    mains = own.mains
    clear = [effect for effect in mains if effect.clear]
    name = f"{own.name} (as run)" if own.effects[0].as_run else own.name
    large = [e for e in clear if e.share >= _LITTLE or e is clear[0]][:_MOST_FACTORS]
    said = []
    for effect in large:
        factor = effect.factors[0]
        if len(mains) == 1:
            size = _size(effect, own, name, f"{factor} ")
            said.append(f"G{size[1:]}." if size.startswith("going from") else f"{size}.")
        elif effect is clear[0]:
            most = " most" * (len(clear) > 1)
            said.append(f"For {name}, {factor} matters{most}: {_size(effect, own, 'it')}.")
        else:
            is_larger = abs(effect.estimate or 0) > abs(clear[0].estimate or 0)
            opening = f"{factor} matters nearly as much" if is_larger else f"Next is {factor}"
            said.append(f"{opening}: {_size(effect, own, 'it')}.")
    if rest := [effect for effect in clear if effect not in large]:
        how = "too" if rest[0].share >= _LITTLE else "a little"
        said.append(f"{_factors(rest)} {'matter' if rest[1:] else 'matters'} {how}.")
    pairs = sorted(
        (e for e in own.effects if e.factors[1:] and e.clear and e.share >= _NEXT_TO_NOTHING),
        key=lambda effect: -effect.share,
    )
    if pairs:
        first, second = pairs[0].factors
        said.append(f"What {first} does{'' if clear else f' to {name}'} depends on {second}.")
    joint = {factor for effect in pairs for factor in effect.factors}
    if idle := [e for e in mains if not (e.clear or e.factors[0] in joint or e.bound is None)]:
        opening = "" if said else f"For {name}, "
        verb = "make" if idle[1:] else "makes"
        said.append(f"{opening}{_factors(idle)} {verb} {_none(idle, own.unit)}.")
    return joined(*said, *(confounded(own) if with_design else ()))


def confounded(own: Figure) -> list[str]:
    mains, said = own.mains, []
    is_fitted = any(effect.interval or effect.clear for effect in mains)
    if blurred := [effect for effect in mains if effect.estimate is None and not effect.share]:
        told = f"The design cannot tell {_factors(blurred)} from the other factors."
        said += [told if is_fitted else f"What matters cannot be said. {blurred[0].reason}"]
    if len({effect.reason for effect in mains}) > 1:  # a doubt about the runs is the same for all
        said += [effect.reason for effect in mains if effect.verdict == "provisional"][-1:]
    entangled = {frozenset(e.factors + e.moves_with): e for e in mains if e.moves_with}
    said += [
        f"{e.factors[0]} changes with {some(e.moves_with)}, so their effects cannot be told apart."
        for e in entangled.values()
    ]
    return said


def _factors(effects: Sequence[Effect]) -> str:
    return some(effect.factors[0] for effect in effects)


def _none(idle: Sequence[Effect], unit: str) -> str:
    bound = max(effect.bound or 0 for effect in idle)
    under = f"{figure(bound, bound)}{unit}"
    return f"no clear difference (under {under})" if bound else "no difference"


def _size(effect: Effect, own: Figure, name: str, factor: str = "") -> str:
    means, interval, key = effect.means, effect.interval, effect.factors[0]
    levels = [own.names.value(key, level) for level in effect.levels]
    if not means or not interval:
        return f"{name} changes with {key}, by an amount that this design cannot show"
    shape = effect.response.shape if effect.response else ""
    if 0 not in interval and (shape in ("rises", "falls") or len(levels) == 2):
        verb = "raises" if means[-1] > means[0] else "lowers"
        part = in_proportion(means[0], means[-1])
        part = f", to {part} as much" if part.endswith("times") else part and f", or {part}"
        way = f"going from {factor}{levels[0]} to {levels[-1]}"
        return f"{way} {verb} {name} by {size_of(effect)}{own.unit}{part}"
    low, high = (means.index(end) for end in (min(means), max(means)))
    least, most = (figure(means[place], interval.half_width) for place in (low, high))
    return (
        f"{name} is as low as {least}{own.unit} at {factor}{levels[low]}, and as high as {most} at "
        f"{levels[high]}"
    )


def where_it_turns(own: Figure) -> str:
    if not (effect := own.turning) or not effect.response:
        return ""
    found, short = effect.response, partial(own.names.value, effect.factors[0])
    shown = replace(
        found,
        turn=tuple(map(short, found.turn)),
        steepest=tuple(map(short, found.steepest)),
        level_from=found.level_from and short(found.level_from),
        overloaded=tuple(map(short, found.overloaded)),
    )
    return f"Along {effect.factors[0]}, {own.name} {listed(_turns(shown))}."


def _turns(found: Response) -> Iterator[str]:
    if found.turn:
        first, last = found.turn
        where = f"at {first}" if first == last else f"somewhere from {first} to {last}"
        yield f"is {'highest' if found.shape == 'peak' else 'lowest'} {where}"
    if found.shape == "wavy":
        yield "goes both up and down"
    if found.steepest:
        yield f"changes fastest between {found.steepest[0]} and {found.steepest[1]}"
    if found.level_from:
        ends = [found.level_from, *found.steepest[1:]]
        yield f"levels off from {max(ends, key=lambda level: as_number(level) or 0)}"
    if levels := found.overloaded:
        where = levels[0] if len(levels) == 1 else f"{levels[0]} to {levels[-1]}"
        yield f"never settles at {where}, as when the system is overloaded"


def _swept(subject: Subject) -> list[Figure]:
    """One factor of names, of two levels, or of a few alike says no more than differences do."""

    def adds(own: Sequence[Effect]) -> bool:
        curve, most = own[0].response, 2 if own[0].clear else FEW_SETTINGS
        return len(own) > 1 or bool(curve and (len(own[0].levels) > most or curve.overloaded))

    titles = dict.fromkeys(own.title for own in subject.effects)
    return [own for own in figures_in(subject, list(titles)) if own.effects and adds(own.effects)]


def every_effect(subject: Subject) -> Iterator[str]:
    figures = _swept(subject)
    told = [own for own in figures if any(effect.interval for effect in own.effects)]
    for own in told:
        yield from filter(
            None, [what_matters(own, with_design=own is told[0]), where_it_turns(own)]
        )
    if rough := [e for own in told for e in own.effects if e.verdict == "provisional"]:
        yield f"The effects on {some(e.title for e in rough)} are only rough. {rough[0].reason}"
    if figures and not told:
        yield f"What matters cannot be said. {figures[0].effects[0].reason}"
    if told and (untold := len(figures) - len(told)):
        yield f"For {count(untold, 'other output')}, what matters cannot be said."


def effect_rows(subject: Subject) -> list[list[str]]:
    """A title row, then each factor, and each pair that clearly acts together."""
    rows = [["output", "factor", "matters", "share", "from first to last", "largest possible gap"]]
    for own in _swept(subject):
        for effect in sorted(own.effects, key=lambda effect: -effect.share):
            if not effect.clear and effect.factors[1:]:
                continue
            word = "clearly" if effect.clear else "no sign" if effect.interval else "cannot tell"
            word += ", rough" if effect.verdict == "provisional" else ""
            ends = "" if effect.factors[1:] else f" ({' to '.join(own.ends(effect))})"
            size = f"{with_interval(effect, signed=True)}{ends}" if effect.interval else "–"
            share = f"{effect.share:.0%}" if effect.share >= _NEXT_TO_NOTHING else "under 1%"
            bound = figure(effect.bound, effect.bound)
            rows.append([own.name, " with ".join(effect.factors), word, share, size, bound])
    return rows if rows[1:] else []
