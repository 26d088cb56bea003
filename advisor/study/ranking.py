"""Measures what bears on each output's place in a study, and ranks them as the rules say."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from advisor.analysis.api import Analysed
from advisor.study.questions import named_if_any, target
from estimators.diagnostics.likeness import Likeness, likeness
from estimators.results import Array, Indices
from knowledge.study import FINDINGS
from knowledge.study.key_outputs import Candidate, Merit, Ranked, Role
from knowledge.study.prominence import marked, sense
from knowledge.thresholds import KEY_OUTPUTS
from knowledge.trace import Firing, Verdict
from reports.record.answers import Effect
from reports.record.findings import RankedOutput
from reports.record.options import Options
from reports.record.study import Difference

_SAMPLED = 512  # values of an output, to hold against another's
_MOST_SETTINGS = 32  # that they are drawn from
_MOST_COMPARED = 200  # earlier outputs


def ranked_outputs(
    results: Sequence[Analysed],
    differences: Sequence[Difference],
    effects: Sequence[Effect],
    options: Options,
) -> tuple[tuple[RankedOutput, ...], list[Firing]]:
    figures: dict[str, list[Analysed]] = defaultdict(list)
    for result in results:
        figures[result.advice.title].append(result)
    asked = _asked(results, options)
    moved = {effect.title for effect in effects if effect.clear}
    moved |= {own.title for own in differences if own.shown.is_clear}
    settings, merits, trace = max(map(_designs, figures.values())), {}, []
    for title, own in figures.items():
        means = [_figure(result) for result in own]
        candidate = Candidate(
            asked=title in asked,
            marked=marked(own[0].advice.output),
            sense=sense(own[0].advice.output),
            moved=title in moved,
            reach=(max(means) / 2 - min(means) / 2) / (max(map(abs, means)) / 2 or 1),
            present=_designs(own) / settings,
            settings=settings,
        )
        consultation = FINDINGS.consult([candidate])
        merits[title] = sum(merit["points"] for merit in consultation.all(Merit))
        trace += consultation.trace
    order = sorted(figures, key=lambda title: -merits[title])
    # A long list of columns only says which are outputs. Outputs may be settings themselves.
    columns = results[0].advice.origin.read_options.column
    if 0 < len(columns) <= KEY_OUTPUTS or any(own.setting.get("output") for own in differences):
        asked = set(figures)
    ranked, roles = _with_roles({title: figures[title] for title in order}, asked, settings)
    return ranked, trace + roles


def _designs(results: Sequence[Analysed]) -> int:
    return len({tuple(result.output.design.items()) for result in results})


def _figure(result: Analysed) -> float:
    advice = result.advice
    return advice.raw_mean if advice.estimate is None else advice.estimate


def _asked(results: Sequence[Analysed], options: Options) -> set[str]:
    names = [*(target(text).name for text in options.targets), *options.least, *options.most]
    names += [observed.output for observed in options.observed]
    return {own.advice.title for name in names for own in named_if_any(name, results)}


def _with_roles(
    figures: dict[str, list[Analysed]], asked: set[str], settings: int
) -> tuple[tuple[RankedOutput, ...], list[Firing]]:
    fixed = {
        title for title, own in figures.items() if _designs(own) == settings and _is_fixed(own)
    }
    ranked: list[RankedOutput] = []
    earlier: dict[bytes, dict[str, Array]] = defaultdict(dict)  # by how their values are grouped
    trace, ahead = [], 0
    for title, own in figures.items():
        values, groups = _sample(own)
        others = earlier[groups.tobytes()]
        twin = likeness(values, np.array(list(others.values())), groups)
        fact = Ranked(
            asked=title in asked,
            marked=marked(own[0].advice.output),
            sense=sense(own[0].advice.output),
            count=len(figures),
            lively=len(figures) - len(fixed),
            ahead=ahead,
            fixed=title in fixed,
            zeros=_zeros(own),
            misfit=min(float(twin.misfit), 1.0) if twin else 1.0,
        )
        consultation = FINDINGS.consult([fact])
        trace += consultation.trace
        role = consultation.last(Role, "role", "other")
        ranked.append(_ranked(title, role, twin, list(others)))
        ahead += role == "key"
        if not ranked[-1].is_folded and len(others) < _MOST_COMPARED:
            others[title] = values
    return tuple(ranked), trace


def _ranked(title: str, role: str, twin: Likeness | None, others: Sequence[str]) -> RankedOutput:
    if role != "duplicate" or not twin:
        return RankedOutput(title, role)
    return RankedOutput(title, role, others[twin.place], twin.times, twin.plus)


def _is_fixed(results: Sequence[Analysed]) -> bool:
    """One that stopped varying partway is not idle, since that may be a deadlock."""
    first = results[0].output.runs[0][0]
    unvarying = (Verdict.CONSTANT, Verdict.TOO_SHORT)
    return all(own.advice.verdict in unvarying for own in results) and all(
        (run == first).all() for own in results for run in own.output.runs
    )


def _zeros(results: Sequence[Analysed]) -> float:
    """The least under any setting, so that what happens under just one is not idle."""

    def share(result: Analysed) -> float:
        runs = result.output.runs
        if result.advice.kind == "replications":
            return float(np.mean(runs[0] == 0))
        return sum(not run.any() for run in runs) / len(runs)

    return min(map(share, results)) if share(results[0]) else 0.0


def _sample(results: Sequence[Analysed]) -> tuple[Array, Indices]:
    """Values spread over its settings and along their first runs, and the setting of each."""
    runs = [own.output.runs[0] for own in results[:: -(-len(results) // _MOST_SETTINGS)]]
    parts = [run[:: -(-len(run) * len(runs) // _SAMPLED)] for run in runs]
    return np.concatenate(parts), np.repeat(np.arange(len(parts)), list(map(len, parts)))
