"""The one way in which anything is left out: a suspect is measured, and a rule judges it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from advisor.readers.aside import Aside
from estimators.batching import thinned
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.omissions import OMISSIONS, Extreme, Marked, Mend, Omit
from knowledge.trace import Firing
from knowledge.vocabulary import is_never_negative
from reports.record.options import NONE, ReadOptions

_NINES = (99, 999, 9999, 99999, 999999, 9999999, 999.9, 9999.9, 99.99, 999.99, 999.25)
_USUAL = {-1, -9, 2**16 - 1, 2**31 - 1, -(2**31), 2**32 - 1, *_NINES[1:], *(-n for n in _NINES)}

Doubt = tuple[str, float | None, Firing]  # of an output, or of one value in it


class Judge:
    """`trace` has the rules that fired, and `doubts` those that left values in doubt."""

    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.trace: list[Firing] = []
        self.doubts: list[Doubt] = []

    def judged(self, fact: Fact) -> tuple[Aside | None, str]:
        """What leaves the rows out, or else how they are to be mended, if either."""
        consultation = OMISSIONS.consult([fact])
        omit = next(iter(consultation.all(Omit)), None)
        if omit and omit["guessed"] and NONE in self.options.missing:
            return None, ""
        self.trace += consultation.trace
        if omit is None:
            return None, consultation.last(Mend, "how", "")
        rule = consultation.trace[0].rule
        return Aside(omit["reason"], rule=rule, guessed=omit["guessed"]), ""

    def marks(
        self, name: str, numbers: Array, output: str, declared: Sequence[float], level: bool
    ) -> Iterator[tuple[float, Aside]]:
        """The numbers that stand for no data in one measure. One may lay bare another."""
        given = self.options.missing_values(name, output)
        if NONE in self.options.missing and not given:
            return
        for value in dict.fromkeys([*given, *declared]):
            if (marked := numbers == value).any():
                numbers = np.where(marked, np.nan, numbers)
                yield value, Aside(f"values of {value:g} in {name}", by_user=value in given)
        seen: set[float] = set()
        while not given:
            found = _extremes(name, numbers, level=level)
            if (fact := next((f for f in found if f["value"] not in seen), None)) is None:
                return
            seen.add(value := fact["value"])
            aside, how = self.judged(fact)
            if aside:
                numbers = np.where(numbers == value, np.nan, numbers)
                yield value, replace(aside, missing=(f"{name}={value!r}".removesuffix(".0"),))
            elif how:
                self.doubts.append((output, value, self.trace[-1]))

    def with_rules(self, asides: Sequence[Aside]) -> tuple[Aside, ...]:
        """What a reader or the user set aside is put to the rules too, to be given one."""
        counts: Counter[tuple[str, bool]] = Counter()
        for aside in (aside for aside in asides if not aside.rule):
            counts[aside.reason, aside.by_user] += aside.count
        marked = [
            Marked(reason=r, by_user=user, count=count) for (r, user), count in counts.items()
        ]
        trace = OMISSIONS.consult(marked).trace if marked else []
        self.trace += trace
        rules = {firing.values["reason"]: firing.rule for firing in trace}
        return tuple(replace(own, rule=own.rule or rules[own.reason]) for own in asides)


def _extremes(name: str, values: Array, *, level: bool) -> Iterator[Extreme]:
    """The least or the greatest, if programs write it for "no data"."""
    ends = float(np.fmin.reduce(values)), float(np.fmax.reduce(values))
    usual = [end for end in ends if end in _USUAL or T.HUGE_PLACEHOLDER <= abs(end) < np.inf]
    codes = _negative_codes(thinned(values, T.SAMPLE)) if ends[0] < 0 else []
    for value in dict.fromkeys([*codes, *usual]):
        rest = values[(values >= 0 if value in codes else values != value) & np.isfinite(values)]
        if len(np.unique(thinned(rest, T.SAMPLE))) > T.FEW_LEVELS - 1:  # else it is a code itself
            least, most = float(rest.min()) / 2, float(rest.max()) / 2
            yield Extreme(
                name=name,
                value=value,
                count=int(np.count_nonzero(values == value)),
                gap=min(1e6, max(least - value / 2, value / 2 - most) / (most - least)),
                signed=value < 0 <= least,
                whole=not np.any(thinned(rest, T.SAMPLE) % 1),
                never_negative=is_never_negative(name),
                level=level,
            )


def _negative_codes(sample: Array) -> list[float]:
    """A few whole numbers that make up nearly all the negative values, among fractions."""
    sample = sample[np.isfinite(sample)]
    values, counts = np.unique(sample[sample < 0], return_counts=True)
    coded = (counts > 1) & (values % 1 == 0)
    if coded.sum() > T.FEW_LEVELS or counts[coded].sum() <= T.CODED_SHARE * counts.sum():
        return []
    return values[coded].tolist() if np.mean(sample % 1 != 0) > T.FRACTION_SHARE else []
