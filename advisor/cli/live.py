"""What `advisor run` does with its command: follow one long run, or make replications."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any

import numpy as np

from advisor.analysis.options import precision_goal
from advisor.cli import console
from advisor.control.calls import Pace
from advisor.control.child import SeededCommand, command_seed, numbers_from
from advisor.control.executors import cluster_executor
from advisor.control.journal import Journal, StreamJournal
from advisor.control.monitor import Monitor
from advisor.control.outputs import PROCEDURE, Outputs
from advisor.control.processes import stop_all
from advisor.control.progress import Report
from advisor.control.replications import FAILED, MOST_RUNS, child_seed
from advisor.errors import InputError, ModelError
from advisor.layout.sampling import mixed_in_stream
from advisor.records.advice import Advice, Results
from estimators.results import Array
from knowledge.thresholds import FIRST_LENGTH

Ending = tuple[Advice | Results, ModelError | None]

_MONITOR_OPTIONS = (
    "precision absolute_precision confidence max_observations procedure name unit textbook"
)


def follow(given: dict[str, Any], journal: StreamJournal | None, show: Report) -> Ending:
    options = {n: given[n] for n in _MONITOR_OPTIONS.split() if given[n] is not None}
    monitor = Monitor(**options, progress=show, sink=journal, settings=given["settings"])
    timed = given["kind"] == "level"
    kept = journal.kept if journal else np.zeros((0, 1))
    opening: list[float] = []

    def feed(rows: Array) -> bool:
        if len(opening) < FIRST_LENGTH:
            opening.extend(rows[: FIRST_LENGTH - len(opening), -1])
            if len(opening) == FIRST_LENGTH and not given["kind"]:
                _refuse_mixed(opening)
        return monitor.extend(rows[:, -1], rows[:, 0] if timed else None)

    ending, failure = "ended", None
    try:
        if not (len(kept) and feed(kept)):
            with closing(numbers_from(given["command"], 1 + timed)) as blocks:
                any(map(feed, _beyond(kept, blocks)))
    except KeyboardInterrupt:
        ending = "interrupted"
    except ModelError as error:
        if not opening:
            raise InputError(f"{error}, before any observation.") from None
        ending, failure = FAILED.format(error), error
    if len(opening) < FIRST_LENGTH and not given["kind"]:
        _refuse_mixed(opening)
    if journal:
        journal.complete = ending == "ended"
    return monitor.advice(ending), failure


def _refuse_mixed(values: list[float]) -> None:
    for doubt in mixed_in_stream(np.array(values)):
        raise InputError(f"{doubt.finding} {doubt.consequence}")


def _beyond(kept: Array, blocks: Iterable[Array]) -> Iterator[Array]:
    """A run cannot be entered halfway, so it is repeated, and must repeat what was saved."""
    for rows in blocks:
        common = min(len(kept), len(rows))
        if common and not np.array_equal(kept[:common], rows[:common]):
            raise InputError(
                "The simulation does not repeat the saved values, so this run cannot be resumed. "
                "The file is intact, and `advisor analyze` reads it. Next time, fix the seed."
            )
        kept = kept[common:]
        if len(rows) > common:
            yield rows[common:]


def replicate(given: dict[str, Any], journal: Journal | None, show: Report) -> Ending:
    options = precision_goal(
        given["precision"],
        given["absolute_precision"],
        given["confidence"],
        given["horizon"] or "steady",
        textbook=given["textbook"],
    )
    most = MOST_RUNS if given["max_runs"] is None else given["max_runs"]
    seed = journal.seed if journal else given["seed"]
    runs = Outputs(options, given["name"], given["unit"], seed, most, show, given["settings"])
    failure = None
    command = SeededCommand(tuple(given["command"]), given["timeout"])
    try:
        with _executor(given["jobs"], given["scheduler"]) as executor:
            runs.drive(command, executor, journal, Pace(console.say), command.call)
    except ModelError as error:
        if not runs.results:
            raise
        runs.ending, failure = FAILED.format(error.args[0]), error
    seeds = tuple(str(command_seed(child_seed(runs.root, number))) for number in runs.numbers)
    return runs.outcome(PROCEDURE, seeds=seeds), failure


@contextmanager
def _executor(jobs: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    """Each replication is a process already, so locally a thread only has to wait for it."""
    if scheduler:
        with cluster_executor(scheduler) as executor:
            yield executor
        return
    pool = ThreadPoolExecutor(jobs or 1)
    try:
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        stop_all()
        stop_all()  # a thread may have been about to start its child during the first pass
        pool.shutdown()
