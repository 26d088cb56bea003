"""What `compare` and `select` return."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from advisor.records.advice import FORMAT, Advice, Renderable
from advisor.records.serialise import to_plain
from reports.record import comparison as stored
from reports.subject import Subject


@dataclass(frozen=True, repr=False)
class Comparison(Renderable, stored.Comparison):
    """Which system is best, or which are still in contention and how much more to run."""

    analyses: tuple[Advice, ...] = ()
    otherwise: "Comparison | None" = None

    def results(self) -> list[Advice]:
        return list(self.analyses)

    def _with_results(self, results: Sequence[Advice]) -> Self:
        return replace(self, analyses=tuple(results))

    def subject(self) -> Subject:
        return Subject(self.analyses, comparison=self)

    def document(self) -> dict[str, Any]:
        return {"format": FORMAT, "results": [to_plain(self)]}

    def all_reliable(self) -> bool:
        agreed = self.best is not None and (self.otherwise or self).best == self.best
        return agreed and super().all_reliable()

    def __repr__(self) -> str:
        return f"Comparison(best={self.best!r}, contenders={self.contenders!r})"
