"""What a study was asked, in sentences: which setting will do, is it like life, what matters."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from knowledge.thresholds import FEW_SETTINGS
from knowledge.vocabulary import titled
from reports.figures import count, figure, joined, percent, some
from reports.record.answers import Agreement, Decision, Effect, Response, Standing
from reports.record.options import Options
from reports.study.grid import WORDS, with_interval
from reports.subject import Subject

_MOST_OUTPUTS = 4  # whose effects are told; a table has the rest
_MOST_FACTORS = 3
_MOST_ROWS = 12
_AGREEING = {"agrees": "agreed", "undecided": "undecided", "differs": "differed"}
_VERBS = {"meets": "met", "undecided": "undecided", "fails": "failed"}
_MANY = 4  # times, from which a rise is not given in percent
_LITTLE = 0.05  # of the variation


def spelt(setting: Mapping[str, str]) -> str:
    return ", ".join(f"{key}={value}" for key, value in setting.items())


def several(settings: Sequence[Mapping[str, str]], most: int = 4) -> str:
    names = [spelt(setting) for setting in settings]
    more = [f"{len(names) - most + 1:,} more"] if len(names) > most else []
    return "; ".join([*names[: most - len(more)], *more])


def _doubt(verdict: str, reason: str = "") -> str:
    return "" if verdict in ("reliable", "constant") else joined("That is only rough.", reason)


def answers(subject: Subject) -> list[str]:
    if not (study := subject.study):
        return []
    options = subject.results[0].options
    decided = list(decision(study.decision, options)) if study.decision else []
    return [*decided, *agreements(study.agreements), *effects(study.effects)]


def decision(found: Decision, options: Options) -> Iterator[str]:
    targets, tally = " and ".join(options.targets), Counter(s.standing for s in found.standings)
    aims = " and ".join(
        [*(f"least {n}" for n in options.least), *(f"most {n}" for n in options.most)]
    )
    doubt = _doubt(found.verdict) if found.verdict == "provisional" else ""
    if len(found.standings) == 1:
        yield from map(_alone, found.standings if targets else ())
        return
    within = f" with {targets}" if targets else ""
    others = [setting for setting in found.contenders if setting != (found.choice or found.leader)]
    if tally["fails"] == len(found.standings):
        yield joined(f"None of the {len(found.standings):,} settings meets {targets}.", doubt)
    elif found.choice is not None:
        tied = f"It is tied with {several(others)}." if others else ""
        yield joined(f"The {aims}{within} is at {spelt(found.choice)}.", tied, doubt)
    elif found.leader is not None:
        so_far = f"The {aims}{within} is so far at {spelt(found.leader)}."
        yield joined(so_far, f"It could still be at {several(others)}.", doubt)
    elif aims and not tally["meets"]:
        yield f"No setting is yet known to meet {targets}. These could: {several(others)}."
    if targets and tally["fails"] < len(found.standings):
        said = (f"{tally[word]:,} {verb}" for word, verb in _VERBS.items() if tally[word])
        yield f"Against {targets}, the settings stand thus: {', '.join(said)}."
    is_short = 1 < len(found.front) < min(len(found.standings), _MOST_ROWS // 2)
    if is_short or (len(found.front) > 1 and len(options.least + options.most) > 1):
        both, listed = " and ".join(found.front_aims), several(found.front, _MOST_ROWS // 2)
        yield f"No other setting clearly beats these on both {both}: {listed}."


def _alone(found: Standing) -> str:
    def said(standing: str) -> str:
        return {"meets": "is met", "fails": "is not met"}.get(standing, "is undecided")

    return " ".join(
        joined(
            f"The target {own.target} {said(own.standing)}",
            f"({with_interval(own)})." if own.interval else "",
            _doubt(own.verdict, own.reason) if own.interval else f"({own.reason.rstrip('.')}).",
        )
        for own in found.checks
    )


def standing_rows(subject: Subject, most: int | None = _MOST_ROWS) -> list[list[str]]:
    """A title row, then the settings: all, or of many, those that could be the choice."""
    found = subject.study.decision if subject.study else None
    if not found or len(found.standings) < 2 or not any(s.checks for s in found.standings):
        return []
    shown = list(found.standings)
    if most and len(shown) > most:
        likely = [found.leader, *found.contenders]
        shown = [each for each in shown if each.standing != "fails"]
        shown = [each for each in shown if each.setting in likely] or shown
        shown.sort(key=lambda each: likely.index(each.setting) if each.setting in likely else 0)
        del shown[most:]
    targets = list(dict.fromkeys(check.target for each in found.standings for check in each.checks))
    rows = [["setting", *targets, "standing"]]
    for each in shown:
        cells = [
            "; ".join(with_interval(c) or WORDS[c.verdict] for c in each.checks if c.target == text)
            for text in targets
        ]
        rough = ", rough" if each.verdict == "provisional" else ""
        rows.append([spelt(each.setting), *(cell or "–" for cell in cells), each.standing + rough])
    return rows if shown else []


def agreements(found: Sequence[Agreement]) -> Iterator[str]:
    ranked = sorted(found, key=lambda own: ("agrees", "undecided", "differs").index(own.standing))
    for own in found if len(found) <= _MOST_ROWS // 2 else ranked[: _MOST_ROWS // 2]:
        real = f"the observed {figure(own.observed)}"
        tolerance = f"±{figure(own.tolerance)}" if own.tolerance else ""
        beyond = tolerance and f" by more than {tolerance}"
        opening = {
            "agrees": f"{own.name} agrees with {real}, within {tolerance}.",
            "differs": f"{own.name} differs from {real}{beyond}.",
        }.get(own.standing, f"Whether {own.name} agrees with {real} is undecided.")
        gap = f"The gap is {with_interval(own, signed=True)}." if own.interval else ""
        doubt = _doubt(own.verdict) if own.standing != "undecided" else ""
        yield joined(opening, gap, doubt, own.reason)
    if len(found) > _MOST_ROWS // 2:
        tally = Counter(own.standing for own in found)
        said = (f"{tally[word]:,} {verb}" for word, verb in _AGREEING.items() if tally[word])
        yield f"Of all {len(found):,}, {', '.join(said)}."


def _by_figure(found: Sequence[Effect]) -> dict[str, list[Effect]]:
    figures = defaultdict(list)
    for effect in found:
        figures[titled(effect.output, effect.per_run)].append(effect)
    return figures


def _adds_to_the_table(own: Sequence[Effect]) -> bool:
    """One factor of names, of two levels, or of a few alike says no more than the differences
    do."""
    curve = own[0].response
    most = 2 if own[0].clear else FEW_SETTINGS
    return len(own) > 1 or bool(curve and (len(own[0].levels) > most or curve.overloaded))


def effects(found: Sequence[Effect]) -> Iterator[str]:
    """The outputs that the factors move come first."""
    figures = {name: own for name, own in _by_figure(found).items() if _adds_to_the_table(own)}
    ranked = sorted(figures, key=lambda name: not any(own.clear for own in figures[name]))
    told = [name for name in ranked if any(own.interval for own in figures[name])]
    for name in told[:_MOST_OUTPUTS]:
        yield joined(*_of_one(name, figures[name]))
    every = (
        e for name in told[:_MOST_OUTPUTS] for e in figures[name] if e.verdict == "provisional"
    )
    if rough := list(every):
        names = some(titled(effect.output, effect.per_run) for effect in rough)
        yield f"The effects on {names} are only rough. {rough[0].reason}"
    if len(told) > _MOST_OUTPUTS:
        yield f"--report gives the effects on {count(len(told) - _MOST_OUTPUTS, 'more figure')}."
    for name in ranked[:1] if not told else ():
        yield f"What matters cannot be said. {figures[name][0].reason}"
    entangled = (own for own in found if own.moves_with and told)
    for effect in {frozenset(own.factors + own.moves_with): own for own in entangled}.values():
        others = some(effect.moves_with)
        yield f"{effect.factors[0]} changes with {others}, so their effects cannot be told apart."


def _of_one(name: str, own: Sequence[Effect]) -> Iterator[str]:
    mains = sorted((e for e in own if len(e.factors) == 1), key=lambda effect: -effect.share)
    clear, unit = [e for e in mains if e.clear], f" {own[0].unit}" if own[0].unit else ""
    name = f"{name} (as run)" if own[0].as_run else name
    large = [e for e in clear if e.share >= _LITTLE or e is clear[0]][:_MOST_FACTORS]
    for effect in large:
        factor, share = effect.factors[0], f"{_share(effect.share)} of the variation"
        if len(mains) == 1:
            yield f"Along {factor}, {name} {_size(effect, unit)}."
        elif effect is clear[0]:
            most = "most" if len(clear) > 1 else ""
            opening = joined(f"For {name},", factor, "matters", most)
            yield f"{opening} ({share}): it {_size(effect, unit)}."
        else:
            yield f"With {factor} ({share}), it {_size(effect, unit)}."
        yield from _along(effect.response, factor) if effect.response else ()
    if small := [effect.factors[0] for effect in clear if effect not in large]:
        yield f"{some(small)} {'matters' if len(small) == 1 else 'matter'} less."
    if pairs := sorted(
        (e for e in own if len(e.factors) > 1 and e.clear and e.share >= 0.01),
        key=lambda e: -e.share,
    ):
        first, second = pairs[0].factors
        more = f", as do {count(len(pairs) - 1, 'other pair')}" if pairs[1:] else ""
        how = f"what {first} does depends on {second}"
        opening = "" if clear else f"For {name}, "
        yield f"{opening}{first} and {second} act together ({_share(pairs[0].share)}){more}: {how}."
    joint = {factor for effect in pairs for factor in effect.factors}
    if idle := [e for e in mains if not (e.clear or e.factors[0] in joint or e.bound is None)]:
        names, bound = some(e.factors[0] for e in idle), max(e.bound or 0 for e in idle)
        size = (
            f"no clear difference (under {figure(bound, bound)}{unit})"
            if bound
            else "no difference"
        )
        opening = "" if clear or pairs else f"For {name}, "
        yield f"{opening}{names} {'makes' if len(idle) == 1 else 'make'} {size}."
        for effect in (effect for effect in idle if effect.response):
            yield from _overloaded(effect.response, effect.factors[0])
    if blurred := [e.factors[0] for e in mains if e.estimate is None and not e.share]:
        yield f"The design cannot tell {some(blurred)} from the other factors."


def _share(share: float) -> str:
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def _size(effect: Effect, unit: str) -> str:
    levels, means, interval = effect.levels, effect.means, effect.interval
    if not means or not interval:
        return "changes"
    shape = effect.response.shape if effect.response else ""
    if 0 not in interval and (shape in ("rises", "falls") or len(levels) == 2):
        verb, size = "rises" if means[-1] > means[0] else "falls", with_interval(effect)
        size = size if means[-1] > means[0] else _turned(effect)
        part = (
            f", or {abs(means[-1] / means[0] - 1):.0%}," if 0 < means[-1] < _MANY * means[0] else ""
        )
        return f"{verb} by {size}{unit}{part} from {levels[0]} to {levels[-1]}"
    low, high = (means.index(end) for end in (min(means), max(means)))
    least, most = (figure(means[place], interval.half_width) for place in (low, high))
    return f"goes from {least}{unit} at {levels[low]} to {most} at {levels[high]}"


def _turned(effect: Effect) -> str:
    """A fall, as a positive size."""
    assert effect.interval is not None
    interval = replace(effect.interval, low=-effect.interval.high, high=-effect.interval.low)
    return with_interval(replace(effect, estimate=-(effect.estimate or 0), interval=interval))


def _along(found: Response, factor: str) -> Iterator[str]:
    if found.turn:
        first, last = found.turn
        where = f"at {first}" if first == last else f"somewhere from {first} to {last}"
        yield f"It is {'highest' if found.shape == 'peak' else 'lowest'} with {factor} {where}."
    if found.shape == "wavy":
        yield "It goes both up and down."
    if found.steepest:
        yield f"It changes fastest between {found.steepest[0]} and {found.steepest[1]}."
    if found.level_from:
        yield f"It levels off from {found.level_from}."
    yield from _overloaded(found, factor)


def _overloaded(found: Response | None, factor: str) -> Iterator[str]:
    if found and (levels := found.overloaded):
        where = levels[0] if len(levels) == 1 else f"{levels[0]} to {levels[-1]}"
        yield f"With {factor} at {where} it never settles, as when the system is overloaded."


def effect_rows(subject: Subject) -> list[list[str]]:
    """A title row, then each factor, and each pair that clearly acts together."""
    rows = [["output", "factor", "matters", "share", "from first to last", "largest possible gap"]]
    figures = _by_figure(subject.study.effects if subject.study else ())
    for name, own in (item for item in figures.items() if _adds_to_the_table(item[1])):
        for effect in sorted(own, key=lambda effect: -effect.share):
            if effect.clear or len(effect.factors) == 1:
                word = "clearly" if effect.clear else "no sign"
                word = word if effect.interval or effect.clear else "cannot tell"
                word += ", rough" if effect.verdict == "provisional" else ""
                ends = (
                    f" ({effect.levels[0]} to {effect.levels[-1]})"
                    if len(effect.factors) == 1
                    else ""
                )
                size = f"{with_interval(effect, signed=True)}{ends}" if effect.interval else "–"
                bound = figure(effect.bound, effect.bound)
                rows.append(
                    [name, " with ".join(effect.factors), word, _share(effect.share), size, bound]
                )
    return rows if rows[1:] else []


def sureness(subject: Subject) -> str:
    level = percent(subject.results[0].options.confidence)
    return f"These intervals are wider than each result's own, so that all hold at once ({level})."
