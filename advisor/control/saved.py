"""A live run's record tied to its saved file, and the same run repeated from that file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from advisor.analysis.options import precision_goal
from advisor.control.journal import results_in
from advisor.control.monitor import Monitor
from advisor.control.outputs import PROCEDURE, Outputs
from advisor.errors import InputError
from advisor.readers.formats.saved_run import Saved, parse
from advisor.readers.source import describe
from advisor.records.advice import Advice, Results
from knowledge.control import CHOOSING_RULE
from knowledge.vocabulary import CONTENT
from reports.record.origin import Origin

_FAILED_READ = "it does not hold the observations of this run"


def saved_in(record: Advice | Results, path: Path, name: str | None = None) -> Advice | Results:
    source = describe(path)
    source = replace(source, name=name or source.name)
    reading = f"The simulation's output was saved in {source.name}."
    origin = Origin((source,), reading, notes=record.results()[0].origin.notes)
    if isinstance(record, Advice):
        return replace(record, origin=origin)
    return replace(record, advice=tuple(replace(each, origin=origin) for each in record.advice))


def replay(every: Sequence[Advice], path: str) -> Advice | Results:
    """Go through the same checkpoints with the saved values."""
    saved, first = parse(Path(path).read_bytes()), every[0]
    if saved.cells.is_empty():
        raise InputError(_FAILED_READ)
    fresh = _replications(every, saved) if saved.titles[0] == "run" else _stream(first, saved)
    return saved_in(fresh, Path(path), first.origin.inputs[0].name)


def _replications(every: Sequence[Advice], saved: Saved) -> Advice | Results:
    first, controls = every[0], [advice.control for advice in every if advice.control]
    options, control = first.options, controls[0]
    goal = precision_goal(
        options.precision,
        options.absolute_precision,
        options.confidence,
        options.horizon,
        textbook=options.textbook,
    )
    most = max(each.limit for each in controls)
    runs = Outputs(goal, first.name, first.unit, None, most, settings=control.settings)
    found = {number: entry for (_, number), entry in results_in(saved).items()}
    runs.finished = {number: result for number, (_, result) in found.items()}
    early = (each.stopped for each in controls if each.stopped not in CONTENT)
    runs.end(next(early, "ended"))
    if not runs.results:
        raise InputError(_FAILED_READ)
    if saved.mark is None:
        return runs.outcome(PROCEDURE, seed=control.seed, seeds=control.seeds)
    seeds = tuple(found[number][0] for number in runs.numbers)
    return runs.outcome(PROCEDURE, seed=saved.mark.seed, seeds=seeds)


def _stream(advice: Advice, saved: Saved) -> Advice:
    control, options = advice.control, advice.options
    assert control is not None
    was_named = all(firing.rule != CHOOSING_RULE for firing in advice.trace)
    monitor = Monitor(
        precision=options.precision,
        absolute_precision=options.absolute_precision,
        confidence=options.confidence,
        max_observations=control.limit,
        procedure=control.procedure if was_named else None,
        textbook=options.textbook,
        settings=control.settings,
        name=advice.name,
        unit=advice.unit,
    )
    rows = saved.cells.cast(pl.Float64, strict=False).to_numpy()
    monitor.extend(rows[:, -1], rows[:, 0] if saved.titles[0] == "time" else None)
    return monitor.advice("ended" if control.stopped in CONTENT else control.stopped)
