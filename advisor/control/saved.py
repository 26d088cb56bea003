"""A live run's record tied to its saved file, and the same run repeated from that file."""

import csv
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from advisor.analysis.options import checked, precision_goal
from advisor.control import rounds
from advisor.control.design import Setting
from advisor.control.journal import results_in
from advisor.control.monitor import Monitor
from advisor.control.outputs import PROCEDURE, Outputs
from advisor.control.replications import root_seed
from advisor.control.study_journal import runs_in
from advisor.errors import InputError
from advisor.readers.formats.saved_run import Saved, labels_in, parse
from advisor.readers.source import describe
from advisor.records.advice import Advice, Results
from knowledge.control import CHOOSING_RULE
from knowledge.experiment import STOPPED_BY_RULES
from knowledge.vocabulary import CONTENT
from reports.record.options import Options
from reports.record.origin import Origin

_FAILED_READ = "it does not hold the observations of this run"


def saved_in(record: Advice | Results, path: Path, name: str | None = None) -> Advice | Results:
    source = describe(path)
    source = replace(source, name=name or source.name)
    reading = f"The simulation's output was saved in {source.name}."
    if is_an_experiment(record.results()[0]):
        assert isinstance(record, Results)
        origins = (replace(each.origin, inputs=(source,)) for each in record.advice)
        pairs = zip(record.advice, origins, strict=True)
        return replace(record, advice=tuple(replace(each, origin=own) for each, own in pairs))
    origin = Origin((source,), reading, notes=record.results()[0].origin.notes)
    if isinstance(record, Advice):
        return replace(record, origin=origin)
    return replace(record, advice=tuple(replace(each, origin=origin) for each in record.advice))


def is_an_experiment(advice: Advice) -> bool:
    return advice.control is not None and advice.control.procedure == rounds.PROCEDURE


def replay(every: Sequence[Advice], path: str, options: Options) -> Advice | Results:
    """Go through the same checkpoints with the saved values. `options` are an experiment's."""
    saved, first = parse(Path(path).read_bytes()), every[0]
    if saved.cells.is_empty():
        raise InputError(_FAILED_READ)
    fresh: Advice | Results
    if is_an_experiment(first):
        fresh = _experiment(first, saved, options)
    elif saved.titles[0] == "run":
        fresh = _replications(every, saved)
    else:
        fresh = _stream(first, saved)
    return saved_in(fresh, Path(path), first.origin.inputs[0].name)


def _experiment(first: Advice, saved: Saved, options: Options) -> Results:
    control, mark, found = first.control, saved.mark, runs_in(saved)
    if not (control and mark and mark.seed):
        raise InputError(_FAILED_READ)
    factors = saved.titles[: saved.titles.index("run")]
    keys = [key for key, _ in found]
    cells = csv.reader(keys if mark.form == "drawn" else dict.fromkeys(keys))
    settings = [Setting(dict(zip(factors, labels_in(own), strict=True)), {}) for own in cells]
    if mark.form == "drawn" and control.stopped != "planned":
        settings.append(settings[0])  # stands for the points that were not reached
    brief = rounds.Brief(
        settings, checked(options), first.origin.read_options, control.limit, mark.form == "drawn"
    )
    again = rounds.Rounds(brief, root_seed(int(mark.seed)))
    again.finished = {key: rows for key, (_, rows) in found.items()}
    again.end(control.stopped if control.stopped not in STOPPED_BY_RULES else "ended")
    if not again.has_an_answer:
        raise InputError(_FAILED_READ)
    return again.outcome()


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
    runs.finished = {("", number): result for number, (_, result) in found.items()}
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
