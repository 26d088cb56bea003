"""Takes one result of each run."""

from dataclasses import replace

import numpy as np

from advisor.errors import InputError
from advisor.series.output import Output
from estimators.results import Array
from estimators.run_results import run_result

_OF_TIME = ("time-of-max", "end-time")


def clocks(output: Output) -> tuple[Array, ...]:
    """With no times, each run's rows are counted from zero."""
    return output.times or tuple(np.arange(len(run), dtype=np.float64) for run in output.runs)


def within_runs(output: Output) -> Output | None:
    """Of results that are each a mean over a run's agents, or over a list: those, as its runs."""
    runs = output.lists
    if output.members and output.members[0].times is None:
        own = output.members[0]
        runs = tuple(np.split(own.values, np.cumsum(own.sizes)[:-1]))
    inside = replace(output, runs=runs, kind="observations", members=(), lists=(), derived=False)
    return inside if runs else None


def of_each_run(output: Output, per_run: str, *, level: bool, scale: float = 1.0) -> Output:
    """The values have been divided by `scale`. A total is over every agent's own rows."""
    if output.denominators is not None:
        raise InputError(
            f"{output.measure} is a ratio of two means, so a run has no {per_run} of it. Ask for "
            "that of each column."
        )
    runs, times = output.runs, clocks(output)
    if per_run == "total" and output.members and not level:
        runs = tuple(_summed(output, place) for place in range(len(runs)))
    pairs = zip(runs, times, strict=True)
    results = np.array([run_result(per_run, run, own, level=level) for run, own in pairs])
    unit = None if level and per_run == "total" else output.unit
    with np.errstate(over="ignore"):
        results = results if per_run in _OF_TIME else results * scale
    if not np.isfinite(results).all():
        raise InputError(f"The {per_run} of {output.name} is too large to hold. Use a larger unit.")
    return replace(
        output,
        runs=(results,),
        times=None,
        unit=output.time_unit if per_run in _OF_TIME else unit,
        kind="replications",
        derived=True,
        per_run=per_run,
        members=(),
        lists=(),
        gaps=(),
        loose_end=0.0,
        warmup=None,
        warmup_time=None,
    )


def _summed(output: Output, place: int) -> Array:
    """Each mean over agents, times their number."""
    own = output.members[place]
    assert own.times is not None
    found: Array = output.runs[place] * own.sizes[np.searchsorted(own.times, clocks(output)[place])]
    return found
