"""What a study was asked, in sentences: which setting will do, and is it like life."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from reports.figures import figure, joined, percent
from reports.record.answers import Decision, Standing
from reports.sentences import SURE
from reports.study.grid import WORDS, with_interval
from reports.study.names import Names
from reports.subject import Subject

_Key = frozenset[tuple[str, str]]

ONLY_ROUGH = "That is only rough."
_MOST_AGREEMENTS = 3
_MOST_ROWS = 12
_AGREEING = {"agrees": "agreed", "undecided": "undecided", "differs": "differed"}
_VERBS = {"meets": "met", "undecided": "undecided", "fails": "failed"}


def several(settings: Sequence[Mapping[str, str]], names: Names, most: int = 4) -> str:
    more = [f"{len(settings) - most + 1:,} more"] if len(settings) > most else []
    return "; ".join([*map(names.spelt, settings[: most - len(more)]), *more])


def _doubt(verdict: str, reason: str = "") -> str:
    return "" if verdict in SURE else joined(ONLY_ROUGH, reason)


def decision(found: Decision, subject: Subject) -> Iterator[str]:
    options, names = subject.results[0].options, subject.names
    targets, tally = " and ".join(options.targets), Counter(s.standing for s in found.standings)
    aims = " and ".join(
        [*(f"least {n}" for n in options.least), *(f"greatest {n}" for n in options.most)]
    )
    doubt = _doubt(found.verdict) if found.verdict == "provisional" else ""
    if len(found.standings) == 1:
        yield from map(_alone, found.standings if targets else ())
        return
    within = f" with {targets}" if targets else ""
    rivals = [setting for setting in found.contenders if setting != (found.choice or found.leader)]
    others = several(rivals, names)
    if tally["fails"] == len(found.standings):
        yield joined(f"None of the {len(found.standings):,} settings meets {targets}.", doubt)
    elif found.choice is not None:
        tied = f"It is tied with {others}." if others else ""
        yield joined(f"The {aims}{within} is at {names.spelt(found.choice)}.", tied, doubt)
    elif found.leader is not None:
        so_far = f"The {aims}{within} is so far at {names.spelt(found.leader)}."
        if doubt:
            so_far = f"Of those known well enough to compare, t{so_far[1:]}"
        yield joined(so_far, f"It could still be at {others}.", doubt)
    elif aims and not tally["meets"]:
        yield f"No setting is yet known to meet {targets}. These could: {others}."
    elif aims and len(options.least + options.most) == 1:
        yield f"The {aims}{within} cannot be told yet. It could be at {others}."
    if targets and tally["fails"] < len(found.standings):
        said = (f"{tally[word]:,} {verb}" for word, verb in _VERBS.items() if tally[word])
        yield f"Against {targets}, the settings stand thus: {', '.join(said)}."
    if len(found.front) > 1 and len(options.least + options.most) > 1:
        yield front(found, names)


def front(found: Decision, names: Names) -> str:
    both, best = " and ".join(found.front_aims), several(found.front, names, _MOST_ROWS // 2)
    return f"No other setting clearly beats these on both {both}: {best}."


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
    """A title row, then the settings: all, or of many, the likely and the close ones."""
    found = subject.decision
    if not found or len(found.standings) < 2 or not any(s.checks for s in found.standings):
        return []
    shown, names = list(found.standings), subject.names
    shown.sort(key=lambda each: [names.place(*part) for part in each.setting.items()])
    if most and len(shown) > most:
        likely = (_key(own) for own in (found.leader, *found.contenders) if own is not None)
        places = {key: place for place, key in enumerate(dict.fromkeys(likely))}
        shown.sort(key=lambda own: (places.get(_key(own.setting), len(places)), _miss(own)))
        del shown[most:]
    targets = list(dict.fromkeys(check.target for each in found.standings for check in each.checks))
    aims = _aims(subject, targets)
    rows = [["setting", *aims, *targets, "standing"]]
    for each in shown:
        cells = [
            "; ".join(with_interval(c) or WORDS[c.verdict] for c in each.checks if c.target == text)
            for text in targets
        ]
        rough = ", rough" if each.verdict == "provisional" else ""
        cells[:0] = (own.get(_key(each.setting), "") for own in aims.values())
        rows.append(
            [names.spelt(each.setting), *(cell or "–" for cell in cells), each.standing + rough]
        )
    return rows


def _key(setting: Mapping[str, str]) -> _Key:
    return frozenset(setting.items())


def _miss(standing: Standing) -> float:
    """How far it is from its limits, on either side, as a share of them."""
    gaps = (
        abs(own.estimate - own.limit) / (abs(own.limit) or 1)
        for own in standing.checks
        if own.estimate is not None and own.limit is not None
    )
    return max(gaps, default=math.inf)


def _aims(subject: Subject, targets: Sequence[str]) -> dict[str, dict[_Key, str]]:
    """By setting, each output that is chosen by and has no target."""
    options, found = subject.results[0].options, defaultdict[str, dict[_Key, str]](dict)
    wanted = {name.casefold() for name in (*options.least, *options.most)}
    for result in subject.results:
        title = result.title
        if title.casefold() in wanted and not any(text.startswith(title) for text in targets):
            found[title][_key(result.setting)] = with_interval(result.shown)
    return found


def agreements(subject: Subject, *, brief: bool = False) -> Iterator[str]:
    """In `brief`, most are only counted. Of settings, those that agree are the news."""
    found = subject.agreements
    order = list(_AGREEING)[:: 1 if subject.results[0].setting else -1]
    ranked = sorted(found, key=lambda own: order.index(own.standing))
    is_cut = brief and len(found) > _MOST_AGREEMENTS
    for own in ranked[: _MOST_AGREEMENTS - 1] if is_cut else found:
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
    if is_cut:
        tally = Counter(own.standing for own in found)
        said = (f"{tally[word]:,} {verb}" for word, verb in _AGREEING.items() if tally[word])
        yield f"Of all {len(found):,}, {', '.join(said)}."


def sureness(subject: Subject) -> str:
    level = percent(subject.results[0].options.confidence)
    return f"These intervals are wider than each result's own, so that all hold at once ({level})."
