"""One output of a simulation, ready for analysis."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from advisor.readers.members import Members
from advisor.records.names import formerly
from estimators.results import Array
from knowledge.trace import Firing
from knowledge.vocabulary import titled
from reports.record.layout import Layout
from reports.record.origin import Origin


def spelt(setting: Mapping[str, object]) -> str:
    return ", ".join(f"{key}={value}" for key, value in setting.items())


def meant(label: str) -> object:
    """The same for a level and for what a reading may respell it as, such as 2.0 and 2."""
    with suppress(ValueError):
        if math.isfinite(number := float(label)):
            return number
    return label.casefold()


@dataclass(frozen=True, eq=False)
class Output:
    """The values of one measure, with an array for each independent run.

    One with no runs could not be analysed. It only keeps its setting's place in a choice.
    """

    runs: tuple[Array, ...]
    times: tuple[Array, ...] | None = None
    measure: str = "output"
    group: str = ""  # the scenario, resource or node that it belongs to
    quantity: str = ""  # in a long table, the measure that `group` names
    factors: Mapping[str, str] = field(default_factory=dict)  # the rest of `group`, by column
    unit: str | None = None
    implied: Mapping[str, str] = field(default_factory=dict)  # by `factors`, and not in its name
    time_unit: str | None = None
    kind: str | None = None  # as marked by the layout it was read from
    warmup: int | None = None  # likewise
    warmup_time: float | None = None
    hint: str = ""  # the file's name, when the values have none of their own
    seeds: tuple[str, ...] = ()  # of each replication, where they are known
    run_names: tuple[str, ...] = ()  # likewise, as its table or its files call them
    gaps: tuple[float, ...] = ()  # where rows have a time but no value, as shares of their run
    stride: int = 1  # observations behind each value, when a live run was rebatched
    origin: Origin = field(default_factory=Origin)
    denominators: tuple[Array, ...] | None = None  # of a ratio of means; `runs` are its numerators
    subgroups: tuple[str, ...] = ()  # the factors that part the rows within each run
    derived: bool = False  # from other columns, so that its kind is certain
    doubts: tuple[Firing, ...] = ()  # about its own values, beside those about its table
    members: tuple[Members, ...] = ()  # for each run, if its values are means over agents
    loose_end: float = 0.0  # time at the end of each run in which its log does not show the system
    member: Callable[[str], "Output | None"] | None = None  # finds a module that it combines
    lists: tuple[Array, ...] = ()  # for each run, if its result is the mean of a list in one cell
    inputs: Mapping[str, Array] = field(default_factory=dict)  # drawn at random for each run
    unasked: bool = False  # a running total, or the share of runs with a value
    per_run: str | None = None  # what was taken of each run, if these are such results

    @property
    def name(self) -> str:
        return self._with_group(titled(self.measure, self.per_run))

    @property
    def plain_name(self) -> str:
        """Whatever is taken of each run."""
        return self._with_group(self.measure)

    def _with_group(self, title: str) -> str:
        return f"{title} [{self.group}]" if self.group else title

    @property
    def is_conditional(self) -> bool:
        """Whether it lacks the runs in which its event never happened."""
        columns = self.origin.layout.columns if self.origin.layout else ()
        return self.origin.skipped > 0 and any(column.happens for column in columns)

    @property
    def design(self) -> dict[str, str]:
        """Its setting, less what only parts the rows of its runs."""
        return {key: value for key, value in self.factors.items() if key not in self.subgroups}

    @property
    def figure(self) -> tuple[str, str, str]:
        """What is the same under every setting."""
        return self.measure, self.quantity, self.per_run or ""

    def called(self, name: str) -> "Output":
        """Under a name of the user's, which has no parts."""
        return replace(self, measure=name, group="", quantity="", factors={}, subgroups=())

    def noting(self, notes: Sequence[str]) -> "Output":
        origin = replace(self.origin, notes=(*self.origin.notes, *notes))
        return replace(self, origin=origin) if notes else self

    @cached_property
    def extremes(self) -> tuple[float, float]:
        """The least and the greatest value."""
        ends = [(run.min(), run.max()) for run in self.runs]
        return float(min(low for low, _ in ends)), float(max(high for _, high in ends))

    @property
    def has_both_signs(self) -> bool:
        return self.extremes[0] < 0 < self.extremes[1]

    @property
    def observations(self) -> int:
        return sum(map(len, self.runs)) * self.stride


class Reading(dict[str, Output]):
    """The outputs found, by name. `str()` says in one line how the input was understood."""

    layouts: tuple[tuple[tuple[str, ...], Layout], ...] = ()  # each with the files that it is of
    unasked: tuple[Output, ...] = ()  # further outputs, which only a whole study takes up
    unusable: tuple[Output, ...] = ()  # those with no runs

    def everything(self) -> list[Output]:
        return [*self.unasked, *self.values(), *self.unusable]

    def __missing__(self, name: str) -> Output:
        member = next((output.member for output in self.values() if output.member), None)
        if member and (found := member(str(name))):
            return found
        return self[formerly(name, ((o.name, o.measure, o.factors) for o in self.values()))]

    def __str__(self) -> str:
        return next(iter(self.values())).origin.reading

    def __repr__(self) -> str:
        return f"Reading({list(self)})"
