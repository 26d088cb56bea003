"""Draws observations from the models for a selection procedure."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator, SeedSequence

from advisor.analysis.advise import advise
from advisor.control.calls import Call, python_call
from advisor.control.journal import Journal, Key
from advisor.control.replications import as_output, as_result, child_seed
from advisor.control.rows import columns_of
from advisor.control.runner import Runner, Unsaved
from advisor.errors import InputError, ModelError, choose, listed
from advisor.readers.arrays import as_record, is_one_table, refuse_tuple
from advisor.records.advice import Advice
from advisor.series.output import Output
from estimators.results import Array, NotApplicable, Obstacle
from knowledge import thresholds as T
from knowledge.selection import Pilot
from knowledge.trace import Verdict
from reports.record.options import Options

Model = Callable[[Generator], Any]
_LONGEST_PILOT = 2**23  # observations
_MOST_RAW = 2**26  # in all, which are held in memory


def _attempt(model: Model, column: str | None, seed: SeedSequence) -> Array | Unsaved:
    """One endless run cannot be sent between processes."""
    returned = model(np.random.default_rng(seed))
    if isinstance(returned, Iterator):
        return Unsaved.ENDLESS
    return as_result(_chosen(returned, column))


def _chosen(returned: Any, column: str | None) -> Any:
    """The output to select by, among those of a mapping, a record, or a log of them."""
    if not (isinstance(returned, Mapping) or as_record(returned) or is_one_table(returned)):
        return returned
    named = columns_of(returned)
    outputs = {str(name): own for name, own in named.items() if not isinstance(own, str)}
    if column is None and len(outputs) != 1:
        raise InputError(
            f"The model gives {listed(outputs) or 'no outputs'}. Name the one to select by, as "
            "column=. To choose by one with targets on others, use experiment()."
        )
    return outputs[min(outputs) if column is None else choose("output", column, outputs)]


def _mean(result: Array) -> float:
    return float(result[0] if len(result) == 1 else result.mean())


class _Stream:
    """One continuing run, of numbers or of arrays."""

    def __init__(self, model: Model, column: str | None, seed: SeedSequence) -> None:
        self._items = (_chosen(item, column) for item in model(np.random.default_rng(seed)))
        self._spare: list[Any] = []

    def take(self, count: int) -> Array:
        held = sum(map(len, self._spare))
        while held < count:
            item = next(self._items, None)
            if item is None:
                raise EOFError("its run ended, but must go on for as long as it is asked")
            refuse_tuple(item)
            # A copy, since the model may refill its array.
            self._spare.append(np.array(item) if np.iterable(item) else [item])
            held += len(self._spare[-1])
        values = as_result(np.concatenate(self._spare))
        self._spare = [values[count:]]
        return values[:count]

    def batch_mean(self, size: int) -> Array:
        return np.array([self.take(size).mean()])


class Sampler:
    """Replication r of system i has the seed (i, r); under common random numbers, just (r)."""

    def __init__(
        self,
        models: Mapping[str, Model],
        root: SeedSequence,
        *,
        paired: bool,
        sign: int,
        limit: int,
        executor: Executor | None,
        journal: Journal | None = None,
        column: str | None = None,
    ) -> None:
        self.names, self._models = list(models), list(models.values())
        self._root, self._paired, self._sign = root, paired, sign
        self._limit, self._column = limit, column
        self._stores = [np.zeros(0) for _ in models]
        self.samples = [np.zeros(0) for _ in models]  # signed, so that larger is better
        self._cuts = [0] * len(models)
        self._batches: dict[int, Callable[[], Array]] = {}
        self._total = 0
        self._streams: dict[int, _Stream] = {}
        self.batch_size = 1  # that the pilots of endless runs found
        self._places = {name: place for place, name in enumerate(self.names)}
        # Of a series only the mean is held, since a selection may make millions.
        self._runner = Runner(self._call, executor, journal, brief=_mean)

    def _seed(self, system: int, replication: int) -> SeedSequence:
        return child_seed(self._root, *((replication,) if self._paired else (system, replication)))

    def _call(self, key: Key) -> Call:
        system, replication = self._places[key[0]], key[1]
        name = f"Replication {replication + 1} of {self.names[system]}"
        if system in self._batches:
            return Call(name, self._batches[system])
        seed = self._seed(system, replication)
        return python_call(name, partial(_attempt, self._models[system], self._column, seed), seed)

    def _results(self, wanted: list[tuple[int, int]]) -> Iterator[Any]:
        try:
            yield from self._runner.results([(self.names[i], run) for i, run in wanted])
        except ModelError as error:
            error.results = {name: [] for name in self.names}
            for (name, _), result in sorted(self._runner.finished.items()):
                error.results[name].append(float(np.mean(result)))
            raise

    def prepare(self, first_stage: int, horizon: str) -> list[Pilot]:
        """Run the first stage, and find the warm-up of each model that gives series."""
        systems = range(len(self.names))
        firsts = list(self._results([(system, 0) for system in systems]))
        finite = [system for system in systems if firsts[system] is not Unsaved.ENDLESS]
        rest = self._results([(system, r) for system in finite for r in range(1, first_stage)])
        pilots = []
        for system in finite:
            runs = [firsts[system], *(next(rest) for _ in range(1, first_stage))]
            if horizon == "steady" and any(len(run) > 1 for run in runs):
                advice, _ = advise(as_output(runs), Options())
                self._cuts[system] = advice.warmup
                pilots.append(
                    self._pilot(system, advice, "means over runs", len(runs[0]) - advice.warmup)
                )
            for run in runs:
                self._store(system, run)
        return pilots + self._prepare_streams(
            [system for system in systems if system not in finite]
        )

    def _prepare_streams(self, systems: list[int]) -> list[Pilot]:
        """The pilots' values are then left behind. One batch size keeps paired runs in step."""
        if not systems:
            return []
        streams, found = {}, {}
        self._runner.executor = None  # a continuing run lives in this process
        for system in systems:
            pilot = Call(f"The pilot run of {self.names[system]}", partial(self._run_pilot, system))
            streams[system], found[system] = pilot.result()
        size = max(_batch_size(advice) for advice in found.values())
        self._streams, self.batch_size = streams, size
        longest = max(advice.observations for advice in found.values())
        for system, stream in streams.items():
            self._batches[system] = partial(stream.batch_mean, size)
            if self._paired and (behind := longest - found[system].observations):
                Call(self.names[system], partial(stream.take, behind)).result()
        return [self._pilot(system, found[system], "batch means", size) for system in systems]

    def _run_pilot(self, system: int) -> tuple[_Stream, Advice]:
        stream = _Stream(self._models[system], self._column, self._seed(system, 0))
        values = stream.take(T.FIRST_LENGTH)
        while True:
            advice, _ = advise(Output((values,)), Options())
            enough = (
                advice.verdict == Verdict.RELIABLE and _effective(advice) >= T.ADVISED_EFFECTIVE
            )
            futile = advice.recommended_length is None and len(values) >= T.FUTILE_LENGTH
            if enough or futile or len(values) >= _LONGEST_PILOT:
                return stream, advice
            values = np.concatenate((values, stream.take(len(values))))

    def _pilot(self, system: int, advice: Advice, form: str, size: int) -> Pilot:
        return Pilot(
            name=self.names[system], verdict=advice.verdict, form=form, cut=advice.warmup, size=size
        )

    def _store(self, system: int, run: Array) -> None:
        kept = run[self._cuts[system] :] if len(run) > self._cuts[system] else run[-1:]
        self._append(system, [self._sign * _mean(kept)])

    def _append(self, system: int, values: Sequence[float] | Array) -> None:
        count, store = len(self.samples[system]), self._stores[system]
        end = count + len(values)
        if end > len(store):  # doubling keeps a procedure that adds one at a time linear
            store = self._stores[system] = np.resize(store, 2 * end + 16)
        store[count:end] = values
        self.samples[system] = store[:end]
        self._total += len(values)

    def draw_raw(self, counts: Mapping[int, int]) -> list[Array]:
        """Single observations of endless runs. The limit counts batches' worth of them."""
        if len(self._streams) < len(self.names):
            raise InputError("A raw procedure needs each model to yield one endless run.")
        more = {i: count - len(self.samples[i]) for i, count in counts.items()}
        if self._total + sum(more.values()) > min(self._limit * self.batch_size, _MOST_RAW):
            raise NotApplicable(Obstacle.TOO_FEW_VALUES)
        for system, count in ((i, count) for i, count in more.items() if count > 0):
            fresh = Call(self.names[system], partial(self._streams[system].take, count)).result()
            self._append(system, self._sign * fresh)
        return self.samples

    def draw(self, counts: Mapping[int, int]) -> list[Array]:
        missing = {
            system: range(len(self.samples[system]), count) for system, count in counts.items()
        }
        if self._total + sum(map(len, missing.values())) > self._limit:
            raise NotApplicable(Obstacle.TOO_FEW_VALUES)
        wanted = [(system, replication) for system, span in missing.items() for replication in span]
        for (system, _), run in zip(wanted, self._results(wanted), strict=True):
            self._store(system, run)
        return self.samples


def _effective(advice: Advice) -> float:
    return advice.measured("Effective sample size") or 0.0


def _batch_size(advice: Advice) -> int:
    kept = advice.observations - advice.warmup
    return math.ceil(T.BATCH_EFFECTIVE * kept / (_effective(advice) or kept))
