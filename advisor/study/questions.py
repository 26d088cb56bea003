"""The targets, aims and tolerances that a user writes, and the results that they name."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from advisor.analysis.api import Analysed
from advisor.errors import InputError, choose
from advisor.series.output import Output
from knowledge.vocabulary import PER_RUN, titled, words
from reports.record.options import Options

_TARGET = re.compile(
    r"\s*((?P<share>\d+(\.\d+)?) ?% of )?(?P<name>.+?)\s*(?P<sign><=|>=|<|>|≤|≥)\s*"
    r"(?P<limit>[^<>]+?)\s*"
)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


@dataclass(frozen=True)
class Target:
    """`share` of the values, or else their mean, is to lie `below` the limit or above it."""

    text: str
    name: str
    below: bool
    strict: bool
    limit: float
    share: float | None = None
    in_percent: bool = False

    @property
    def quantile(self) -> float | None:
        return self.share if self.share is None or self.below else round(1 - self.share, 12)

    def limit_for(self, results: Sequence[Analysed]) -> float:
        """5% is 0.05 of a share, and 5 of an output that is itself in percent."""
        first = results[0].advice
        is_share = max(abs(own.advice.raw_mean) for own in results) <= 1
        is_share &= not re.search(r"%|per ?cent|pct", f"{first.output} {first.unit}", re.IGNORECASE)
        return self.limit / 100 if self.in_percent and is_share else self.limit

    def admits(self, value: float, limit: float) -> bool:
        return not self.strict if value == limit else (value < limit) == self.below


def target(text: str) -> Target:
    found = _TARGET.fullmatch(text)
    if not found or (limit := amount(found["limit"].removesuffix("%"))) is None:
        raise InputError(
            f'The target {text!r} is not understood. Write it like "wait < 10", "served >= 400" or '
            '"90% of wait < 20", in quotes.'
        )
    share = round(float(found["share"]) / 100, 12) if found["share"] else None
    if share is not None and not 0 < share < 1:
        raise InputError(f"The share in {text!r} must lie between 0% and 100%, and be neither.")
    below, strict = found["sign"][0] in "<≤", found["sign"] in ("<", ">")
    in_percent = found["limit"].endswith("%")
    return Target(" ".join(text.split()), found["name"], below, strict, limit, share, in_percent)


def amount(text: str) -> float | None:
    text = text.strip()
    try:
        number = float(text.replace(",", "") if _THOUSANDS.fullmatch(text) else text)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def results_wanted(options: Options, outputs: Sequence[Output]) -> tuple[str, ...]:
    """What to take of each run, if all that the question names are such results or factors."""
    own = {words(output.quantity or output.measure) for output in outputs}
    factors = {words(key) for output in outputs for key in (*output.factors, *output.implied)}
    taken = {words(titled(name, per_run)): per_run for per_run in PER_RUN for name in own}
    names = [*(target(text).name for text in options.targets), *options.least, *options.most]
    wanted = [name for name in map(words, names) if name not in factors]
    if any(name in own or name not in taken for name in wanted):
        return ()
    return tuple(dict.fromkeys(taken[name] for name in wanted))


def named(name: str, results: Sequence[Analysed], others: Iterable[str] = ()) -> list[Analysed]:
    """The results of one figure. An output's own name gives its mean, or else its first result."""
    if found := named_if_any(name, results):
        return found
    outputs = dict.fromkeys(result.advice.output for result in results)
    for per_run in PER_RUN:
        if any(words(titled(output, per_run)) == words(name) for output in outputs):
            raise InputError(f"{name} was not taken of the runs. Add --per-run {per_run}.")
    titles = dict.fromkeys(result.advice.title for result in results)
    return named_if_any(choose("output", name, [*titles, *others]), results)


def named_if_any(name: str, results: Sequence[Analysed]) -> list[Analysed]:
    def alike(own: str) -> bool:
        return own.casefold() == name.strip().casefold()

    by_title = [result for result in results if alike(result.advice.title)]
    by_output = [result for result in results if alike(result.advice.output)]
    settings = {str(result.advice.setting) for result in by_output}
    if by_title and len(by_title) >= len(settings):
        return by_title
    return [own for own in by_output if own.advice.title == by_output[0].advice.title]
