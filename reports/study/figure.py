"""One output under all its settings, with what the study holds on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from knowledge.trace import Firing
from reports import endings
from reports.record.advice import Advice
from reports.record.answers import Effect
from reports.record.study import Difference
from reports.study.names import Names
from reports.subject import Subject


@dataclass(frozen=True)
class Figure:
    """`differences` are those that are shown: of the runs as they were, where there is no other."""

    title: str
    names: Names
    results: list[Advice] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    effects: list[Effect] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.names.output(self.title)

    @property
    def unit(self) -> str:
        """Of a change, with the space that goes before it."""
        unit = self.results[0].unit or ""
        return " points" if unit == "%" else unit and f" {unit}"

    @property
    def mains(self) -> list[Effect]:
        """Of single factors, the largest first."""
        return sorted((e for e in self.effects if len(e.factors) == 1), key=lambda e: -e.share)

    def crossed(self, baseline: Mapping[str, str]) -> Effect | None:
        """The clear effect of the baseline's one factor, if there are others to average over."""
        own = (e for e in self.mains if e.factors == tuple(baseline) and e.clear and e.interval)
        found = next((e for e in own if baseline[e.factors[0]] in e.levels), None)
        return found if self.mains[1:] else None

    @property
    def turning(self) -> Effect | None:
        """The largest effect that does more than rise or fall."""
        return next((own for own in self.mains if own.response and own.response.turns), None)

    @property
    def is_overloaded_along_a_factor(self) -> bool:
        return bool(self.turning and self.turning.response and self.turning.response.overloaded)

    @property
    def curves(self) -> list[Advice]:
        return list(filter(endings.has_curve, self.results))

    def ends(self, effect: Effect) -> list[str]:
        """Its first and last levels, as they are shown."""
        return [self.names.value(effect.factors[0], effect.levels[end]) for end in (0, -1)]

    def firing(self, *names: str) -> list[tuple[Advice, Firing]]:
        return [(own, f) for own in self.results for f in own.trace if f.name in names]


def figures_in(subject: Subject, titles: Sequence[str]) -> list[Figure]:
    found = {title: Figure(title, subject.names) for title in titles}
    for result in subject.results:
        if result.title in found:
            found[result.title].results.append(result)
    for difference in subject.differences:
        if (title := subject.by_name[difference.name].title) in found:
            found[title].differences.append(difference.shown)
    for effect in subject.effects:
        if effect.title in found:
            found[effect.title].effects.append(effect)
    return list(found.values())
