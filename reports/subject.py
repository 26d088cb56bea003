"""What a report is about: a record, in the one shape that every rendering reads."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from knowledge.trace import Firing
from reports.record.advice import Advice
from reports.record.answers import Agreement, Decision, Effect
from reports.record.comparison import Comparison
from reports.record.findings import Finding, RankedOutput
from reports.record.study import Difference, Study
from reports.sentences import SURE
from reports.study.grid import Grid, grid_of
from reports.study.names import Names

RECORD_OPENING = '<script type="application/json" id="record">'
# These keep the report of 400 results small enough to email.
_MOST_IN_FULL = 12  # results with all their evidence
_MOST_DOUBTED = 3  # of those, in a larger study
_MOST_DRAWN = 40
_MOST_EXPLAINED = 60  # later ones are in the embedded record only


class Depth(Enum):
    """How much of the evidence on a result a report shows, and so how much is gathered for it."""

    FULL = auto()
    SERIES = auto()
    NONE = auto()


@dataclass(frozen=True)
class Subject:
    """In a `comparison`, the `results` are its systems' own analyses; a selection has none.

    With no `study`, the parts of one are empty.
    """

    results: Sequence[Advice]
    study: Study | None = None
    comparison: Comparison | None = None

    @property
    def is_one_series(self) -> bool:
        return len(self.results) == 1 and self.comparison is None

    @property
    def is_textbook(self) -> bool:
        return any(result.otherwise for result in self.results[:1])

    @property
    def subgroups(self) -> Sequence[str]:
        return self.study.subgroups if self.study else ()

    @property
    def differences(self) -> Sequence[Difference]:
        return self.study.differences if self.study else ()

    @property
    def baseline(self) -> Mapping[str, str]:
        return self.study.baseline if self.study else {}

    @property
    def effects(self) -> Sequence[Effect]:
        return self.study.effects if self.study else ()

    @property
    def decision(self) -> Decision | None:
        return self.study.decision if self.study else None

    @property
    def agreements(self) -> Sequence[Agreement]:
        return self.study.agreements if self.study else ()

    @property
    def findings(self) -> Sequence[Finding]:
        return self.study.findings if self.study else ()

    @property
    def outputs(self) -> Sequence[RankedOutput]:
        return self.study.outputs if self.study else ()

    @property
    def key_outputs(self) -> Sequence[str]:
        return self.study.key_outputs if self.study else ()

    @property
    def trace(self) -> Sequence[Firing]:
        return self.study.trace if self.study else ()

    @cached_property
    def names(self) -> Names:
        return Names(self.results)

    @cached_property
    def by_name(self) -> Mapping[str, Advice]:
        return {result.name: result for result in self.results}

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.results, self.names, self.study)

    @property
    def advisors_own(self) -> Subject:
        """Under --textbook, what the advisor gives when left to itself. Otherwise this."""
        if not self.is_textbook:
            return self
        own = tuple(replace(each.otherwise or each, origin=each.origin) for each in self.results)
        compared = self.comparison.otherwise if self.comparison else None
        study = self.study.otherwise if self.study else None
        return Subject(own, study, replace(compared, analyses=own) if compared else None)

    @property
    def focus(self) -> int:
        """The place of the result that limits the plan, or else of the first."""
        if not self.study:
            return 0
        limits = self.study.plan.is_limited_by
        return next((i for i, r in enumerate(self.results) if limits(r.title, r.setting)), 0)

    def depths(self) -> list[Depth]:
        """How much evidence a report needs on each result.

        In a large study, only the focus and the first few in doubt are examined in full.
        """
        own = self.advisors_own
        if len(own.results) <= _MOST_IN_FULL:
            return [Depth.FULL] * len(own.results)
        places = {id(result): place for place, result in enumerate(own.results)}
        doubted = [places[id(r)] for r in own.ranked if r.verdict not in SURE]
        return self._with_full({own.focus, *doubted[:_MOST_DOUBTED]}, _MOST_DRAWN)

    def shown(self) -> list[Depth]:
        """How much of each result's evidence is shown. A stored record may hold more."""
        whole = [i for i, r in enumerate(self.results) if r.evidence and r.evidence.is_whole]
        return self._with_full(() if self.comparison else whole[:_MOST_IN_FULL], _MOST_EXPLAINED)

    def told(self) -> set[int]:
        """The places of the results that have a section of their own."""
        return {place for place, depth in enumerate(self.shown()) if depth is not Depth.NONE}

    @cached_property
    def ranked(self) -> list[Advice]:
        """The results that are not folded away, the most telling output first."""
        places = {output.title: place for place, output in enumerate(self.outputs)}
        away = {output.title for output in self.outputs if output.is_folded}
        shown = (result for result in self.results if result.title not in away)
        return sorted(shown, key=lambda result: places.get(result.title, 0))

    @cached_property
    def titles(self) -> list[str]:
        return list(dict.fromkeys(result.title for result in self.ranked))

    def _with_full(self, examined: Container[int], most: int) -> list[Depth]:
        first = {id(result) for result in [*self.ranked, *self.results][:most]}
        rest = [Depth.SERIES if id(result) in first else Depth.NONE for result in self.results]
        return [Depth.FULL if i in examined else depth for i, depth in enumerate(rest)]
