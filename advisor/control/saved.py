"""The observations of a live run as a file, and the same run repeated from that file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import polars as pl

from advisor.control.monitor import Monitor
from advisor.control.outputs import Outputs
from advisor.errors import InputError
from advisor.readers.source import describe
from advisor.records.advice import Advice, Results
from advisor.records.options import Options
from advisor.records.origin import Origin
from estimators.results import Array
from knowledge.vocabulary import CONTENT

_FAILED_READ = "it does not hold the observations of this run"


class Saver:
    """Writes CSV with the columns `value`, `time,value`, `run,value`, or `run` and each output."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._titled = stream, False

    def __call__(self, values: Array, keys: Array | None = None, key: str = "time") -> None:
        frame = pl.DataFrame({"value": values} if keys is None else {key: keys, "value": values})
        self._stream.write(frame.write_csv(include_header=not self._titled))
        self._titled = True

    def runs(self, results: list[Any]) -> None:
        if isinstance(results[0], dict):
            frames = (_padded(number, result) for number, result in enumerate(results, 1))
            self._stream.write(pl.concat(frames, how="diagonal").write_csv())
            return
        numbers = np.repeat(np.arange(1, len(results) + 1), [len(result) for result in results])
        self(np.concatenate(results), numbers, "run")  # type: ignore[arg-type]


def _padded(number: int, result: dict[str, Array]) -> pl.DataFrame:
    longest = max(map(len, result.values()))
    columns = {k: pl.Series(v).extend_constant(None, longest - len(v)) for k, v in result.items()}
    return pl.DataFrame({"run": np.full(longest, number), **columns})


def _from(origin: Origin, record: Advice | Results) -> Advice | Results:
    if isinstance(record, Advice):
        return replace(record, origin=origin)
    return replace(record, advice=tuple(replace(each, origin=origin) for each in record.advice))


def saved_in(record: Advice | Results, path: Path) -> Advice | Results:
    source = describe(path)
    return _from(Origin((source,), f"The simulation's output was saved in {source.name}."), record)


def replay(every: Sequence[Advice], path: str) -> Advice | Results:
    """Go through the same checkpoints with the saved values."""
    advice = every[0]
    try:
        frame = pl.read_csv(Path(path).read_bytes(), infer_schema=False).cast(pl.Float64)
        fresh = _replications(every, frame) if "run" in frame.columns else _stream(advice, frame)
    except pl.exceptions.PolarsError:
        raise InputError(_FAILED_READ) from None
    return _from(advice.origin, fresh)


def _replications(every: Sequence[Advice], frame: pl.DataFrame) -> Advice | Results:
    first, controls = every[0], [advice.control for advice in every if advice.control]
    options, control = first.options, controls[0]
    goal = Options(
        None, options.horizon, options.confidence, options.precision, options.absolute_precision
    )
    runs = Outputs(goal, first.name, first.unit, None, max(each.limit for each in controls))
    results: list[Any] = [
        {column.name: column.drop_nulls().to_numpy() for column in run}
        for run in frame.partition_by("run", include_key=False)
    ]
    if frame.columns == ["run", "value"]:
        results = [result["value"] for result in results]
    while not runs.controller.stopped and runs.controller.due <= len(results):
        runs.results = results[: runs.controller.due]
        runs.review()
    early = (each.stopped for each in controls if each.stopped not in CONTENT)
    runs.results, runs.ending = results, next(early, control.stopped)
    return runs.outcome(control.procedure, seed=control.seed, seeds=control.seeds)


def _stream(advice: Advice, frame: pl.DataFrame) -> Advice:
    control, options = advice.control, advice.options
    assert control is not None
    monitor = Monitor(
        precision=options.precision,
        absolute_precision=options.absolute_precision,
        confidence=options.confidence,
        max_observations=control.limit,
        procedure=control.procedure,
        name=advice.name,
        unit=advice.unit,
    )
    times = frame["time"].to_numpy() if "time" in frame.columns else None
    monitor.extend(frame["value"].to_numpy(), times)
    return monitor.advice(control.stopped)
