"""Which factors matter for each output, and by how much."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from advisor.records.names import shared_start
from advisor.study.cells import Cells
from advisor.study.response import Contrasts, response
from estimators import Interval
from estimators.diagnostics.drawn import rank_correlation
from estimators.effects import (
    Design,
    Factor,
    Noise,
    Term,
    in_levels,
    kinked,
    residual_noise,
    shared_noise,
    smooth,
)
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.engine import Consultation, Rulebook
from knowledge.layout.names import hint
from knowledge.study import ANSWERS, STUDY
from knowledge.study import effects as facts
from knowledge.study.differences import Pairing
from knowledge.trace import Firing, Verdict
from reports.record.answers import Effect
from reports.record.options import Options
from reports.study.names import as_number

_FILES = ("file", "sheet", "group")  # factors whose levels are whole names, such as temp-38


@dataclass(frozen=True, eq=False)
class _Named:
    name: str
    factor: Factor
    labels: tuple[str, ...]
    positions: Array | None  # of the levels, if they are numbers


def effects(
    figures: Sequence[Cells], options: Options, baseline: dict[str, str]
) -> tuple[tuple[Effect, ...], list[Firing]]:
    """The chance of a false claim is shared among all outputs, mostly to their single factors."""
    trace: list[Firing] = []
    fits = [
        _Fit(cells, options, baseline, trace) for cells in figures if cells.factors or cells.inputs
    ]
    fits = [fit for fit in fits if fit.named and not fit.is_idle]
    counts = [sum(len(t.places) == size for fit in fits for t in fit.terms) for size in (1, 2)]
    miss = (1 - options.confidence) * T.EFFECT_ALLOWANCE
    shares = (1 - T.PAIRS_SHARE, T.PAIRS_SHARE) if counts[1] else (1.0, 0.0)
    limits = [miss * share / max(1, count) for share, count in zip(shares, counts, strict=True)]
    return tuple(effect for fit in fits for effect in fit.effects(limits)), trace


class _Fit:
    """With drawn inputs, each run is a cell. Means are scaled to at most 1."""

    def __init__(
        self, cells: Cells, options: Options, baseline: dict[str, str], trace: list[Firing]
    ) -> None:
        self.cells, self.options, self.baseline, self.trace = cells, options, baseline, trace
        self.inputs = cells.inputs
        values = cells.each_run() if self.inputs else cells.means()
        self.scale = float(np.abs(values).max()) or 1.0
        self.means = values / self.scale
        self.repeated = 0.0 if self.inputs else float(cells.repeated().mean())
        self.matched = 1.0 if self.inputs else cells.matched()
        self.is_idle = not np.ptp(self.means) and all(own.is_fixed for own in cells.shown)
        self.named = list(self._factors())

    def _consult(self, *given: Fact, rulebook: Rulebook = ANSWERS) -> Consultation:
        consultation = rulebook.consult(given)
        self.trace += consultation.trace
        return consultation

    def _factors(self) -> Iterator[_Named]:
        names, count = self.cells.factors, len(self.means)
        rows = count / (len(names) + len(self.inputs))
        degree = int(np.clip(rows // T.ROWS_PER_DEGREE, 2, T.MOST_DEGREE))
        sizes = [own.advice.runs if self.inputs else 1 for own in self.cells.shown]
        spent = sum(len({own.output.factors[n] for own in self.cells.results}) - 1 for n in names)
        for name in names:
            given = [own.output.factors[name] for own in self.cells.results]
            labels = list(dict.fromkeys(given))
            stem = shared_start(labels) if name in _FILES else 0
            numbers = {own: n for own in labels if (n := as_number(own[stem:])) is not None}
            numeric = len(set(numbers.values())) == len(labels)
            alone = len(labels) > T.HALF * count
            levels = facts.Levels(
                count=len(labels),
                numeric=numeric,
                alone=alone,
                crowded=spent >= count,
                repeated=self.repeated,
            )
            way = self._consult(levels).last(facts.Fitted, "way")
            if way == "curve":
                values = np.repeat([numbers[label] for label in given], sizes)
                pieces = min(len(labels), rows) // T.LEVELS_PER_PIECE
                factor, knots = kinked(values, int(np.clip(pieces, 2, T.MOST_PIECES)))
                spelling = {number: label for label, number in numbers.items()}
                yield _Named(name, factor, tuple(spelling[knot] for knot in knots), knots)
            elif way == "levels":
                labels.sort(
                    key=lambda own: numbers[own] if numeric else own != self.baseline.get(name)
                )
                codes = np.repeat([labels.index(label) for label in given], sizes)
                positions = np.array([numbers[label] for label in labels]) if numeric else None
                yield _Named(name, in_levels(codes), tuple(labels), positions)
        for name in self.inputs:
            drawn = self.cells.drawn(name)
            values, codes = np.unique(drawn, return_inverse=True)
            if len(values) > degree + 1:
                factor, places = smooth(drawn, degree)
                yield _Named(name, factor, tuple(f"{own:.4g}" for own in places), places)
            else:
                yield _Named(name, in_levels(codes), tuple(f"{v:g}" for v in values), values)

    @cached_property
    def design(self) -> Design:
        return Design([own.factor for own in self.named])

    @cached_property
    def _models(self) -> dict[bool, Array]:
        return {pairs: self.design.model(pairs=pairs) for pairs in (False, True)}

    @cached_property
    def basis(self) -> Consultation:
        count, left = len(self.means), [0, 0]
        leak = 0.0
        if self.matched < T.HALF:
            mains = (self.design.main(place, pairs=False) for place in range(len(self.named)))
            leak = max(
                (own for term in mains for own in self.design.leaks(term).values()), default=0.0
            )
        if self.repeated < 1 or self.matched < T.HALF:
            left = [count - model.shape[1] for model in self._models.values()]
        cells = facts.Cells(
            count=count,
            repeated=self.repeated,
            matched=self.matched,
            leak=leak,
            left=left[0],
            left_by_pairs=left[1],
        )
        return self._consult(cells, self.cells.grounds())

    @cached_property
    def noise(self) -> Noise | None:
        (yardstick,) = self.basis.all(facts.Yardstick)
        if yardstick["source"] != "runs":
            model = self._models[yardstick["pairs"]]
            return residual_noise(model, self.means) if yardstick["source"] == "residuals" else None
        own, (rows, evidence) = self.cells.own_noise(self.scale), self.cells.pairing(self.options)
        paired = rows is not None and self._consult(*evidence, rulebook=STUDY).last(
            Pairing, "paired"
        )
        fewest = min(cell.advice.runs for cell in self.cells.shown)
        return shared_noise(own, rows / self.scale, fewest) if paired and rows is not None else own

    @cached_property
    def terms(self) -> list[Term]:
        pairs = self.basis.last(facts.Yardstick, "pairs")
        design = self.design
        if self.basis.all(facts.Scattered):
            design = Design(design.factors, by_like_cells=False)
        mains = [design.main(place, pairs=pairs) for place in range(len(self.named))]
        return mains + (design.interactions() if pairs else [])

    @cached_property
    def _variation(self) -> float:
        by_runs = self.noise and self.basis.last(facts.Yardstick, "source") == "runs"
        within = self.cells.within_runs(self.noise) if self.noise and by_runs else 0.0
        return len(self.means) * float(self.means.var()) + within

    def effects(self, limits: Sequence[float]) -> list[Effect]:
        """`limits` are the chances of a false claim for a single factor, and for a pair."""
        found = {own: self._effect(own, limits[len(own.places) - 1]) for own in self.terms}
        clear = {term.places[0] for term, own in found.items() if own.clear and not term.places[1:]}
        for term, effect in found.items():
            is_claimed = effect.clear and effect.verdict == Verdict.RELIABLE
            if self.matched < 1 and is_claimed and not term.places[1:]:
                found[term] = self._unless_mimicked(effect, term, clear)
        return list(found.values())

    def _unless_mimicked(self, effect: Effect, term: Term, clear: set[int]) -> Effect:
        """Only factors that matter are thought likely to act together."""
        leaks = {pair: own for pair, own in self.design.leaks(term).items() if {*pair} <= clear}
        if not leaks:
            return effect
        pair = max(leaks, key=leaks.__getitem__)
        first, second = (self.named[place].name for place in pair)
        source = self.basis.last(facts.Yardstick, "source")
        fact = facts.Mimic(
            name=effect.factors[0], first=first, second=second, leak=leaks[pair], source=source
        )
        consultation = self._consult(fact)
        if not (doubts := consultation.reasons(facts.Faith)):
            return effect
        return replace(
            effect, verdict=consultation.last(facts.Faith, "verdict"), reason=doubts[0].finding
        )

    def _effect(self, term: Term, limit: float) -> Effect:
        named, first = [self.named[place] for place in term.places], self.cells.results[0]
        p_value = term.p_value(self.means, self.noise) if self.noise and term.span.size else 1.0
        tested = self._consult(
            facts.Tested(distinct=bool(term.span.size), p_value=p_value, limit=limit)
        )
        aliased = tested.last(facts.Matters, "aliased")
        doubts = tested.reasons(facts.Matters) if aliased else self.basis.reasons(facts.Faith)
        verdict = self.basis.last(facts.Faith, "verdict", Verdict.RELIABLE)
        found = Effect(
            output=first.advice.output,
            factors=tuple(own.name for own in named),
            clear=tested.last(facts.Matters, "clear"),
            share=min(1.0, term.squares(self.means) / (self._variation or 1)),
            levels=named[0].labels,
            estimate=None,
            interval=None,
            verdict=Verdict.TOO_SHORT if aliased else verdict,
            reason=doubts[0].finding if doubts else "",
            per_run=first.advice.per_run,
            unit=first.advice.unit,
            as_run=self.cells.as_run,
            moves_with=self._moving_with(named[0].name) if len(named) == 1 else (),
        )
        return found if term.levels is None else self._sized(found, term.levels, named, limit)

    def _moving_with(self, name: str) -> tuple[str, ...]:
        outputs = [own.output for own in self.cells.results]
        if name in self.inputs:
            drawn = {own: self.cells.drawn(own) for own in self.inputs}
            alike = {own: rank_correlation(drawn[name], drawn[own]) for own in self.inputs}
            return tuple(own for own, r in alike.items() if own != name and abs(r) >= T.ENTANGLED)

        def is_fixed_by(other: str) -> bool:
            pairs = {(own.factors.get(name), own.implied.get(other)) for own in outputs}
            return len(pairs) == len(dict(pairs)) == len(set(dict(pairs).values())) > 1

        is_a_label = hint(name) == "setting" or name in _FILES
        return () if is_a_label else tuple(filter(is_fixed_by, outputs[0].implied))

    def _sized(self, found: Effect, levels: Array, named: Sequence[_Named], limit: float) -> Effect:
        own, factor = levels @ self.means, named[0].factor
        found = replace(found, estimate=float(own[-1]) * self.scale)
        if len(named) == 1:
            usual = own.mean() if factor.codes is None else own[factor.codes].mean()
            found = replace(
                found, means=tuple(((own - usual + self.means.mean()) * self.scale).tolist())
            )
        if self.noise is None:
            return found
        contrasts = Contrasts(levels, self.means, self.noise, limit)
        low, high = (ends * self.scale for ends in contrasts.between([0], [len(own) - 1]))
        widest = max(map(abs, contrasts.between([int(own.argmin())], [int(own.argmax())])))
        bound = max(float(widest[0]) * self.scale, abs(float(low[0])), abs(float(high[0])))
        found = replace(found, interval=Interval(float(low[0]), float(high[0])), bound=bound)
        if len(named) > 1 or named[0].positions is None:
            return found
        curve, trace = response(
            contrasts,
            named[0].labels,
            named[0].positions,
            self.cells,
            named[0].name,
            fitted=factor.codes is None,
        )
        self.trace += trace
        return replace(found, response=curve)
