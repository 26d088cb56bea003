"""The observations of a live run as a file, and the same run repeated from that file."""

from dataclasses import replace
from pathlib import Path
from typing import TextIO

import numpy as np
import polars as pl

from advisor.control.monitor import Monitor
from advisor.control.replications import Replications, analyse_results
from advisor.errors import InputError
from advisor.readers.source import describe
from advisor.records.advice import Advice
from advisor.records.options import Options
from advisor.records.origin import Origin
from estimators.results import Array

_FAILED_READ = "it does not hold the observations of this run"


class Saver:
    """Writes CSV with the columns `value`, `time,value` or `run,value`."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._titled = stream, False

    def __call__(self, values: Array, keys: Array | None = None, key: str = "time") -> None:
        frame = pl.DataFrame({"value": values} if keys is None else {key: keys, "value": values})
        self._stream.write(frame.write_csv(include_header=not self._titled))
        self._titled = True

    def runs(self, results: list[Array]) -> None:
        numbers = np.repeat(np.arange(1, len(results) + 1), [len(result) for result in results])
        self(np.concatenate(results), numbers, "run")  # type: ignore[arg-type]


def saved_in(advice: Advice, path: Path) -> Advice:
    source = describe(path)
    return replace(
        advice, origin=Origin((source,), f"The simulation's output was saved in {source.name}.")
    )


def replay(advice: Advice, path: str) -> Advice:
    """Go through the same checkpoints with the saved values."""
    control, options = advice.control, advice.options
    assert control is not None
    try:
        frame = pl.read_csv(Path(path).read_bytes(), infer_schema=False).cast(pl.Float64)
        values = frame["value"].to_numpy()
    except pl.exceptions.PolarsError:
        raise InputError(_FAILED_READ) from None
    goal = Options(
        None, options.horizon, options.confidence, options.precision, options.absolute_precision
    )
    if "run" in frame.columns:
        runs = Replications(
            lambda results: analyse_results(goal, advice.name, advice.unit, results),
            None,
            control.limit,
        )
        results = np.split(values, np.flatnonzero(np.diff(frame["run"].to_numpy())) + 1)
        while not runs.controller.stopped and runs.controller.due <= len(results):
            runs.results = results[: runs.controller.due]
            runs.review()
        runs.results = results
        fresh = runs.controller.conclude(
            runs.analyse(results),
            control.procedure,
            control.stopped,
            seed=control.seed,
            seeds=control.seeds,
        )
    else:
        monitor = Monitor(
            precision=goal.precision,
            absolute_precision=goal.absolute_precision,
            confidence=goal.confidence,
            max_observations=control.limit,
            procedure=control.procedure,
            name=advice.name,
            unit=advice.unit,
        )
        monitor.extend(values, frame["time"].to_numpy() if "time" in frame.columns else None)
        fresh = monitor.advice(control.stopped)
    return replace(fresh, origin=advice.origin)
