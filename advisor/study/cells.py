"""One figure under all its settings, as the cells of a design. It decides nothing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np

from advisor.analysis.api import Analysed
from advisor.study.horizon import lacks_a_long_run
from advisor.study.over_the_run import AsRun
from advisor.study.pairing import matched_runs, run_values, share_seeds
from estimators.differences import correlation_score
from estimators.effects import Noise
from estimators.results import Array
from knowledge.compat import Fact
from knowledge.facts import Override
from knowledge.study.differences import Runs
from knowledge.study.effects import Grounds
from knowledge.trace import Verdict
from reports.record.options import Options
from reports.study.names import as_number

# Doubts that more cells do not average away.
BIASING = {"layout", "kind", "unfinished", "no mean", "carried over"}
_PAIRS_TRIED = 100


@dataclass(frozen=True, eq=False)
class Cells:
    """`shown` are the analyses that give the means: the `results`, or what stands in for them.

    `aside` are the results at levels of a factor at which nothing settles.
    """

    results: Sequence[Analysed]
    shown: Sequence[Analysed]
    aside: Sequence[Analysed] = ()

    def overloaded(self, factor: str) -> tuple[str, ...]:
        """Its numeric levels at one end, at which every setting is unsteady."""
        every = [(own.output.factors.get(factor, ""), own) for own in (*self.results, *self.aside)]
        numbers = {label: n for label, _ in every if (n := as_number(label)) is not None}
        labels = sorted(numbers, key=numbers.__getitem__)
        steady = {label for label, own in every if own.advice.verdict != Verdict.UNSTEADY}
        first, last = (
            tuple(takewhile(lambda own: own not in steady, way)) for way in (labels, labels[::-1])
        )
        return last[::-1] or first

    @property
    def as_run(self) -> bool:
        return self.shown[0] is not self.results[0]

    @property
    def factors(self) -> list[str]:
        """Those that every cell has, at more than one level."""
        settings = [result.output.factors for result in self.results]
        found = ({setting.get(name) for setting in settings} for name in settings[0])
        return [
            n for n, own in zip(settings[0], found, strict=True) if None not in own and len(own) > 1
        ]

    @property
    def inputs(self) -> list[str]:
        """Those that were drawn, and that are known for every run."""
        pairs = [(own.output.inputs, own.advice.runs) for own in self.shown]
        names = (n for n in pairs[0][0] if all(len(own.get(n, ())) == runs for own, runs in pairs))
        return [name for name in names if np.ptp(self.drawn(name)) > 0]

    def matched(self) -> float:
        """The least share, over the factors, of cells that have another alike in all else."""
        names = self.factors
        rows = [tuple(own.output.factors[name] for name in names) for own in self.results]
        strata = (Counter(row[:n] + row[n + 1 :] for row in rows) for n in range(len(names)))
        alone = max((sum(size == 1 for size in own.values()) for own in strata), default=0)
        return 1 - alone / len(rows)

    def drawn(self, name: str) -> Array:
        return np.concatenate([own.output.inputs[name] for own in self.shown])

    def means(self) -> Array:
        return np.array([_mean(own) for own in self.shown])

    def each_run(self) -> Array:
        return np.concatenate([run_values(own) for own in self.shown])

    def repeated(self) -> Array:
        """Whether each shows its own noise, or that it has none."""
        return np.array([own.advice.estimate is not None for own in self.shown])

    def own_noise(self, scale: float) -> Noise:
        """A single run takes the others' mean variance, or that in proportion to its own square."""
        means, errors, freedoms, skewnesses = np.array([own.moments for own in self.shown]).T
        known, runs = self.repeated(), np.array([own.advice.runs for own in self.shown])
        variances, squares = (errors / scale) ** 2, (self.means() / scale) ** 2
        if is_yes_or_no(self.shown):  # that all said no does not show that none could say yes
            share = 2 / (runs + 4)
            freedoms = np.where(variances > 0, freedoms, runs)
            variances = np.where(
                variances > 0, variances, share * (1 - share) / (runs + 4) / scale**2
            )
        usual = float(np.mean((variances * runs)[known]))
        grown = usual * squares / (float(np.mean((means[known] / scale) ** 2)) or 1)
        return Noise(np.where(known, variances, np.maximum(usual, grown)), freedoms, skewnesses)

    def within_runs(self, noise: Noise) -> float:
        """The runs' squares about their cells' means, for each run of a cell."""
        return float(noise.variances @ [own.advice.runs - 1 for own in self.shown])

    def pairing(self, options: Options) -> tuple[Array | None, list[Fact]]:
        """A row of runs for each cell if they can be lined up, and the evidence for doing so."""
        rows, outputs = matched_runs(self.shown), [own.output for own in self.shown]
        pairs = (
            [] if rows is None else [np.array(two) for two in pairwise(rows[: _PAIRS_TRIED + 1])]
        )
        correlation, score = correlation_score(pairs)
        runs = Runs(
            output=self.results[0].advice.title,
            matched=len(pairs),
            within=bool(outputs[0].subgroups),
            same_seeds=share_seeds(outputs),
            correlation=correlation,
            score=score,
        )
        told = [] if options.paired is None else [Override(topic="paired", option=options.paired)]
        return rows, [runs, *told]

    def grounds(self) -> Grounds:
        seeds = {own.output.seeds for own in self.shown}
        doubted = [own.advice.verdict == Verdict.PROVISIONAL for own in self.shown]
        return Grounds(
            doubted=float(np.mean(doubted)),
            biased=any(own.doubts & BIASING for own in self.shown),
            one_seed=len(seeds) == 1 and len(*seeds) == 1,
        )


def is_yes_or_no(results: Sequence[Analysed]) -> bool:
    """Whether it is 0 in some runs and 1 in the others."""
    if not all(own.bench.prepared.results for own in results):
        return False
    values = np.concatenate([own.bench.series.pooled for own in results])
    return bool(np.isin(values, (0, 1)).all()) and not all(own.is_fixed for own in results)


def _mean(result: Analysed) -> float:
    estimate, bench = result.advice.estimate, result.bench
    return float(bench.series.pooled.mean()) * bench.scale if estimate is None else estimate


def each_figure(
    results: Sequence[Analysed], standing_in: Mapping[Analysed, AsRun]
) -> Iterator[Cells]:
    """A long-run figure that was kept for a few settings of runs that end is left out, and so is
    one that some setting has no number for."""
    figures: dict[tuple[str, ...], list[Analysed]] = defaultdict(list)
    for result in results:
        figures[result.output.figure].append(result)
    for (measure, quantity, per_run), own in figures.items():
        ended = any(key[:2] == (measure, quantity) and key[2] for key in figures)
        if ended and not per_run and not own[0].bench.prepared.results:
            continue
        whole = Cells(own, own)
        beyond = {name: whole.overloaded(name) for name in whole.factors}
        aside = [r for r in own if any(r.output.factors[n] in beyond[n] for n in beyond)]
        rest = [result for result in own if result not in aside]
        rest, aside = (rest, aside) if len(rest) > 1 else (own, [])
        shown = rest
        if any(map(lacks_a_long_run, rest)):
            if not all(result in standing_in for result in rest):
                continue
            instead = [standing_in[result] for result in rest]
            are_alike = len({each.figure for each in instead}) == 1
            shown = [each.shown if are_alike else each.whole for each in instead]
        yield Cells(rest, shown, aside)
