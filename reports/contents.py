"""A record in the one shape that every rendering reads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from advisor.records.advice import Advice
    from advisor.records.comparison import Comparison
    from advisor.records.study import Difference, Study

RECORD_OPENING = '<script type="application/json" id="record">'
_MOST_IN_FULL = 12  # results with all their evidence
_MOST_DRAWN = 100  # results with a chart. These two keep a large study's report fit to email


class Depth(Enum):
    """How much of the evidence on a result a report shows, and so how much is gathered for it."""

    FULL = auto()
    SERIES = auto()
    NONE = auto()


@dataclass(frozen=True)
class Contents:
    """In a `comparison`, the `results` are its systems' own analyses; a selection has none."""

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
    def advisors_own(self) -> Contents:
        """Under --textbook, what the advisor gives when left to itself. Otherwise this."""
        if not self.is_textbook:
            return self
        own = tuple(replace(each.otherwise or each, origin=each.origin) for each in self.results)
        compared = self.comparison.otherwise if self.comparison else None
        study = self.study.otherwise if self.study else None
        return Contents(own, study, replace(compared, analyses=own) if compared else None)

    @property
    def focus(self) -> int:
        """The place of the result that limits the plan, or else of the first."""
        if not self.study:
            return 0
        limits = self.study.plan.is_limited_by
        return next((i for i, r in enumerate(self.results) if limits(r.output, r.setting)), 0)

    def depths(self) -> list[Depth]:
        """One for each result."""
        focus = self.advisors_own.focus

        def depth(place: int) -> Depth:
            if place < _MOST_IN_FULL or place == focus:
                return Depth.FULL
            return Depth.SERIES if place < _MOST_DRAWN else Depth.NONE

        return [depth(place) for place in range(len(self.results))]
