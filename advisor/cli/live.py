"""What `advisor run` does with its command: follow one long run, or make replications of it."""

import math
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from advisor.analysis.options import precision_goal
from advisor.cli import console
from advisor.control.calls import Pace
from advisor.control.child import SEED_MARK, SeededCommand, command_seed, numbers_from
from advisor.control.executors import cluster_executor
from advisor.control.journal import Journal, StreamJournal
from advisor.control.monitor import MOST_OBSERVATIONS, Monitor
from advisor.control.outputs import PROCEDURE, Outputs
from advisor.control.processes import stop_all
from advisor.control.progress import Report
from advisor.control.replications import MOST_RUNS, child_seed, ended_early
from advisor.errors import InputError, ModelError, choose
from advisor.records.advice import Advice, Results
from advisor.series.sampling import mixed_in_stream
from estimators.results import Array
from knowledge.thresholds import FIRST_LENGTH

Ending = tuple[Advice | Results, ModelError | None]

_ONE_RUN_ONLY = ("procedure", "max_observations", "kind")
_REPLICATIONS_ONLY = ("seed", "scheduler", "max_runs", "jobs", "horizon", "timeout")


@dataclass(frozen=True)
class Simulation:
    """The command, and the options on how to run it. None stands for one that was not given."""

    command: tuple[str, ...]
    confidence: float
    name: str
    precision: float
    textbook: bool = False
    unit: str | None = None
    absolute_precision: float | None = None
    settings: Mapping[str, float | str] | None = None
    procedure: str | None = None
    max_observations: int | None = None
    kind: str | None = None
    seed: int | None = None
    scheduler: str | None = None
    max_runs: int | None = None
    jobs: int | None = None
    horizon: str | None = None
    timeout: float | None = None

    @property
    def is_replicated(self) -> bool:
        return any(SEED_MARK in word for word in self.command)

    @property
    def is_timed(self) -> bool:
        return self.kind == "level"

    def checked(self) -> Self:
        if self.is_replicated:
            self._refuse(_ONE_RUN_ONLY, "one long run; remove {seed} from the command")
        else:
            self._refuse(_REPLICATIONS_ONLY, "replications; put {seed} in the command")
        if self.scheduler and self.jobs:
            raise InputError("--jobs and --scheduler each say where to run. Give only one of them.")
        if self.timeout is not None and not 0 < self.timeout < math.inf:
            raise InputError(f"--timeout takes seconds above zero, not {self.timeout:g}.")
        kind = choose("kind", self.kind, ("observations", "level")) if self.kind else None
        return replace(self, kind=kind)

    def _refuse(self, options: Iterable[str], purpose: str) -> None:
        for option in options:
            if getattr(self, option) is not None:
                raise InputError(f"--{option.replace('_', '-')} is for {purpose}.")


def follow(given: Simulation, journal: StreamJournal | None, show: Report) -> Ending:
    most = MOST_OBSERVATIONS if given.max_observations is None else given.max_observations
    monitor = Monitor(
        precision=given.precision,
        absolute_precision=given.absolute_precision,
        confidence=given.confidence,
        max_observations=most,
        procedure=given.procedure,
        name=given.name,
        unit=given.unit,
        progress=show,
        sink=journal,
        textbook=given.textbook,
        settings=given.settings,
    )
    kept = journal.kept if journal else np.zeros((0, 1))
    opening: list[float] = []

    def feed(rows: Array) -> bool:
        if len(opening) < FIRST_LENGTH:
            opening.extend(rows[: FIRST_LENGTH - len(opening), -1])
            if len(opening) == FIRST_LENGTH and not given.kind:
                _refuse_mixed(opening)
        return monitor.extend(rows[:, -1], rows[:, 0] if given.is_timed else None)

    ending, failure = "ended", None
    try:
        if not (len(kept) and feed(kept)):
            with closing(numbers_from(given.command, 2 if given.is_timed else 1)) as blocks:
                for rows in _beyond(kept, blocks):
                    if feed(rows):
                        break
    except KeyboardInterrupt:
        ending = "interrupted"
    except ModelError as error:
        if not opening:
            raise InputError(f"{error}, before any observation.") from None
        ending, failure = ended_early(error), error
    if len(opening) < FIRST_LENGTH and not given.kind:
        _refuse_mixed(opening)
    return monitor.advice(ending), failure


def _refuse_mixed(values: list[float]) -> None:
    if doubts := mixed_in_stream(np.array(values)):
        raise InputError(f"{doubts[0].finding} {doubts[0].consequence}")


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


def replicate(given: Simulation, journal: Journal | None, show: Report) -> Ending:
    options = precision_goal(
        given.precision,
        given.absolute_precision,
        given.confidence,
        given.horizon or "steady",
        textbook=given.textbook,
    )
    most = MOST_RUNS if given.max_runs is None else given.max_runs
    seed = journal.seed if journal else given.seed
    runs = Outputs(options, given.name, given.unit, seed, most, show, given.settings)
    failure = None
    command = SeededCommand(given.command, given.timeout)
    try:
        with executor_for(given.jobs, given.scheduler) as executor:
            runs.drive(command, executor, journal, Pace(console.say), command.call)
    except ModelError as error:
        if not runs.results:
            raise
        runs.ending, failure = ended_early(error), error
    seeds = tuple(str(command_seed(child_seed(runs.root, number))) for number in runs.numbers)
    return runs.outcome(PROCEDURE, seeds=seeds), failure


@contextmanager
def executor_for(jobs: int | None, scheduler: str | None) -> Iterator[Executor | None]:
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
