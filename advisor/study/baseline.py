"""Which setting the others are held against."""

import re
import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from advisor.errors import InputError, choose, listed
from advisor.records.names import same_value, shared_start
from advisor.series.output import Output, spelt
from knowledge.compat import Fact
from knowledge.facts import Override
from knowledge.layout.names import hint
from knowledge.study import STUDY
from knowledge.study.differences import Baseline, Settings, names_the_present_state
from knowledge.thresholds import FEW_SETTINGS
from knowledge.trace import Firing
from reports.study.names import as_number, distinct_parts

Setting = Mapping[str, str]
_BY_NAME = "output"  # the factor, when the outputs themselves are the settings


@dataclass(frozen=True)
class Contrast:
    """Places among the outputs. `within`: the two are subgroups of the same runs."""

    other: int
    base: int
    setting: Setting
    baseline: Setting
    within: bool
    measure: tuple[str, str, str]


def contrasts(
    outputs: Sequence[Output], given: str | None
) -> tuple[Setting, list[Contrast], list[Firing]]:
    """A baseline that leaves a factor open is matched on it, so like is held against like."""
    by_name = given is not None and not any(output.factors for output in outputs)
    settings = [{_BY_NAME: o.plain_name} if by_name else dict(o.factors) for o in outputs]
    subgroups = {name for output in outputs for name in output.subgroups}
    choices = _choices(settings, subgroups)
    asked: Fact = _settings_fact(settings, subgroups)
    if given is not None:
        asked = Override(topic="baseline", option=_named(given, outputs, settings, choices))
    consultation = STUDY.consult([asked])
    baseline = choices.get(consultation.last(Baseline, "name", ""))
    if not baseline:
        return {}, [], consultation.trace
    measures = [("", "", o.figure[2]) if by_name else o.figure for o in outputs]
    against_all = {**_implied(baseline, settings), **baseline}
    places = {(measures[i], frozenset(setting.items())): i for i, setting in enumerate(settings)}
    found = []
    for other, setting in enumerate(settings):
        against = {**setting, **against_all}
        base = places.get((measures[other], frozenset(against.items())), other)
        if base != other and len({outputs[base].unit, outputs[other].unit} - {None}) < 2:
            within = all(key in subgroups for key in baseline if setting.get(key) != baseline[key])
            found.append(Contrast(other, base, setting, against, within, measures[other]))
    return baseline, found, consultation.trace


def _implied(baseline: Setting, settings: Sequence[Setting]) -> Setting:
    """The factors that have just one value under the baseline, as its number of doctors has."""
    own = [setting for setting in settings if baseline.items() <= setting.items()]
    return {k: v for k, v in own[0].items() if all(setting.get(k) == v for setting in own)}


def _choices(settings: Sequence[Setting], subgroups: set[str]) -> dict[str, Setting]:
    """Each setting, and each value of each factor, by its full name."""
    parts = [{key: value} for setting in settings for key, value in setting.items()]
    own = [_without(subgroups, setting) for setting in settings]
    return {spelt(setting): setting for setting in (*own, *settings, *parts) if setting}


def _without(subgroups: set[str], setting: Setting) -> Setting:
    return {key: value for key, value in setting.items() if key not in subgroups}


def _settings_fact(settings: Sequence[Setting], subgroups: set[str]) -> Settings:
    own = [_without(subgroups, setting) for setting in settings]
    whole = list(dict.fromkeys(spelt(setting) for setting in own if setting))
    values = dict.fromkeys(item for setting in own for item in setting.items())
    shared = {key: shared_start([v for k, v in values if k == key]) for key in dict(values.keys())}
    named = [
        spelt({key: value})
        for key, value in values
        if names_the_present_state(value) or names_the_present_state(value[shared[key] :])
    ]
    zeros = [
        spelt({key: value})
        for key, value in values
        if re.fullmatch(r"0+", value[shared[key] :].lstrip(string.ascii_letters))
        and "setting" in (hint(key), hint(value.rstrip("0")))
    ]
    keys = list(dict.fromkeys(key for setting in own for key in setting))
    numeric = [key for key in keys if all(as_number(s.get(key, "")) is not None for s in own)]
    lowest = min(own, key=lambda setting: [as_number(setting[key]) or 0 for key in numeric])
    few = [setting for setting in {spelt(s): s for s in own}.values() if len(whole) <= FEW_SETTINGS]
    # Where one factor is changed at a time, all the others are held against the centre.
    centres = [s for s in few if all(len(s.items() - other.items()) < 2 for other in few)]
    lowest = centres[0] if len(centres) == 1 else lowest
    return Settings(
        count=len(whole),
        named=len(named),
        name="".join(named[:1]),
        first="".join(whole[:1]),
        lowest=spelt(lowest),
        zero=zeros[0] if len(zeros) == 1 else "",
    )


def _named(
    given: str, outputs: Sequence[Output], settings: Sequence[Setting], choices: dict[str, Setting]
) -> str:
    if len({spelt(setting) for setting in settings}) < 2:
        raise InputError(
            "Only one setting was found, so there is nothing to hold against a baseline. Name the "
            "scenarios' column with --by."
        )
    for output, setting in zip(outputs, settings, strict=True):
        if given in (output.name, output.plain_name) and setting:
            return spelt(setting)
    exact = [name for name, setting in choices.items() if [given] == list(setting.values())]
    parts = given.split(",")
    loose = [name for name, s in choices.items() if _is_called(s, [given]) or _is_called(s, parts)]
    # A column that the setting fixes, or the file's name, may stand for it too.
    own = [(spelt(s), {**o.implied, **s}) for o, s in zip(outputs, settings, strict=True)]
    pairs = [part.partition("=")[::2] for part in parts]
    implied = [n for n, s in own if all(same_value(s.get(k.strip(), "\0"), v) for k, v in pairs)]
    by_file = [spelt(o.factors) for o in outputs if given in (o.group, o.group.partition("=")[2])]
    fitting = exact or loose or list(dict.fromkeys([*implied, *by_file])) or _shown(given, choices)
    if len(fitting) > 1:
        raise InputError(f"The baseline {given!r} could be any of: {listed(fitting)}. Give one.")
    return fitting[0] if fitting else choose("setting", given, choices)


def _shown(given: str, choices: Mapping[str, Setting]) -> list[str]:
    """A screen names a value only by what tells it from the others."""
    found = []
    for key in dict.fromkeys(key for setting in choices.values() for key in setting):
        values = list(dict.fromkeys(own[key] for own in choices.values() if key in own))
        pairs = zip(values, distinct_parts(values), strict=True)
        found += [spelt({key: value}) for value, part in pairs if given in (part, f"{key}={part}")]
    return found


def _is_called(setting: Setting, parts: Sequence[str]) -> bool:
    """Each part is a value or NAME=VALUE. Those with names may come in any order."""

    def fits(part: str, key: str, value: str) -> bool:
        name, equals, rest = part.partition("=")
        return same_value(part, value) or (
            bool(equals) and same_value(name, key) and same_value(rest, value)
        )

    if len(parts) != len(setting):
        return False
    if all("=" in part for part in parts):
        return all(any(fits(part, *item) for part in parts) for item in setting.items())
    return all(fits(part, *item) for part, item in zip(parts, setting.items(), strict=True))
