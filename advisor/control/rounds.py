"""An experiment's rounds of runs. They depend on the results alone, never on the workers."""

import math
import time
import zlib
from collections import Counter, deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from numpy.random import SeedSequence

from advisor.control.appending import header
from advisor.control.calls import Call, Pace, python_call
from advisor.control.design import Setting
from advisor.control.interrupts import uninterrupted
from advisor.control.journal import Key
from advisor.control.looks import Look, has_a_question, names_asked
from advisor.control.progress import Report
from advisor.control.replications import child_seed, ended_early, refuse_timeouts
from advisor.control.rows import Rows, saved_lines
from advisor.control.runner import Runner
from advisor.control.study_journal import StudyJournal
from advisor.errors import InputError, ModelError, choose
from advisor.readers.cells import named
from advisor.readers.formats.saved_run import Mark, experiment_table, parse
from advisor.records.advice import Results
from advisor.series.output import Output
from advisor.series.reading import read_table
from advisor.study.results import analyze_outputs
from knowledge import thresholds as T
from knowledge.control import Stop
from knowledge.experiment import EXPERIMENT, Round
from knowledge.trace import Firing
from reports.figures import count
from reports.record.advice import Control
from reports.record.options import Options, ReadOptions

PROCEDURE = "experiment"
_MOST_CHARACTERS = 2**30  # of the runs' rows, which are held in memory
_FEWEST_RUNS = 2  # of each setting, before a budget of time can end it
_STATUS_SECONDS = 0.2
_NAMED_IN_STATUS = 2

Caller = Callable[[Setting, str, SeedSequence], Call]


@dataclass(frozen=True)
class Brief:
    """What an experiment is asked, and may spend. `is_drawn`: each setting is one run's inputs."""

    settings: Sequence[Setting]
    options: Options
    reading: ReadOptions
    max_runs: int
    is_drawn: bool = False

    @property
    def form(self) -> str:
        return "drawn" if self.is_drawn else "settings"

    @property
    def shares_seeds(self) -> bool:
        return self.options.paired is not False and not self.is_drawn


class Rounds:
    def __init__(self, brief: Brief, root: SeedSequence, progress: Report | None = None) -> None:
        self.brief, self.root, self.progress = brief, root, progress
        self.finished: dict[Key, Rows | None] = {}  # as in `Runner`
        self.stopped = ""
        self._ending = "ended"
        self._by_key = {setting.key: setting for setting in brief.settings}
        self._used: dict[Key, Rows | None] = {}  # those that the answer rests on
        self._results: Counter[Setting] = Counter()
        self._timeouts: Counter[Setting] = Counter()
        self._titles: tuple[str, ...] = ()
        self._characters = self._looks = 0
        self._trace: list[Firing] = []
        self._doubt, self._shown = "a pilot of every setting", -math.inf
        self._due = deque(self._pilot())

    def _pilot(self) -> list[Key]:
        settings = self.brief.settings
        if self.brief.max_runs < len(settings):
            raise InputError(
                f"max_runs is {self.brief.max_runs:,} in all, and there are {len(settings):,} "
                "settings. Allow at least one run of each."
            )
        if self.brief.is_drawn:
            return [(setting.key, number) for number, setting in enumerate(settings)]
        return self._towards(dict.fromkeys(self._by_key.values(), T.PILOT_RUNS))

    def _towards(self, goals: dict[Setting, int]) -> list[Key]:
        """Run by run through all the settings, so that a round cut short is still even."""
        keys = [
            (setting.key, number + self._timeouts[setting])
            for setting, goal in goals.items()
            for number in range(self._results[setting], goal)
        ]
        return sorted(keys, key=lambda key: key[1])[: self.brief.max_runs - len(self._used)]

    def seed(self, key: Key) -> SeedSequence:
        """A setting's own seeds go by its cells, so that others can be added beside it."""
        apart = not self.brief.shares_seeds and not self.brief.is_drawn
        return child_seed(self.root, *[zlib.crc32(key[0].encode())] * apart, key[1])

    def _name(self, key: Key) -> str:
        return f"Replication {key[1] + 1} of {self._by_key[key[0]]}"

    def drive(
        self,
        caller: Caller,
        executor: Executor | None,
        journal: StudyJournal | None,
        seconds: float | None,
        pace: Pace | None = None,
    ) -> None:
        """Ctrl-C keeps what has finished, once every setting has a result."""

        def call(key: Key) -> Call:
            return caller(self._by_key[key[0]], self._name(key), self.seed(key))

        if journal:
            journal.of_design(self.brief.settings, self.brief.form)
        runner = Runner(call, executor, journal, pace, finished=self.finished)
        deadline = time.monotonic() + (seconds or math.inf)
        try:
            self._advance()
            while not self.stopped:
                with closing(runner.results(list(self._due))) as results:
                    for _ in results:
                        self._advance()
                        if is_late := time.monotonic() > deadline and self._has_enough():
                            break
                if is_late:
                    self.end("time")
                    return
        except KeyboardInterrupt:
            self.end("interrupted")
            if not self.has_an_answer:
                raise
        except ModelError as error:
            self.end(ended_early(error))
            raise

    def _has_enough(self) -> bool:
        return len(self._used) >= _FEWEST_RUNS * (1 if self.brief.is_drawn else len(self._by_key))

    @property
    def has_an_answer(self) -> bool:
        return len(self._results) >= (_FEWEST_RUNS if self.brief.is_drawn else len(self._by_key))

    def end(self, ending: str) -> None:
        """With what has finished, up to the first gap."""
        self._ending = ending
        with suppress(ModelError):
            self._advance()

    def _advance(self) -> None:
        while not self.stopped:
            if not self._due:
                self._look()
            elif self._due[0] not in self.finished:
                self._show()
                return
            else:
                with uninterrupted():
                    self._use(self._due[0])
                    self._due.popleft()

    def _use(self, key: Key) -> None:
        setting, rows = self._by_key[key[0]], self.finished[key]
        if rows is None:
            refuse_timeouts(self._timeouts[setting] + 1, self._results[setting], f" of {setting}")
            self._timeouts[setting] += 1
        else:
            if not self._titles:
                self._check_names(rows)
            self._titles = self._titles or rows.titles
            rows = rows.under(self._titles, self._name(key))
            self._results[setting] += 1
            self._characters += len(rows.text)
        self._used[key] = rows

    def _check_names(self, first: Rows) -> None:
        """So that a slip in a target costs one run. Of a log, further figures are derived."""
        if "\n" in first.text or self.brief.reading.column:
            return
        known = [named(title).name for title in (*first.titles, *self.brief.settings[0].labels)]
        for name in names_asked(self.brief.options):
            if not any(own.casefold() in name.casefold() for own in known):
                choose("output", name, known)

    def _look(self) -> None:
        brief = self.brief
        look = Look({s: self._results[s] for s in self._by_key.values()}, brief.options)
        if not self.has_an_answer:
            raise ModelError("every run of some setting ran out of time. Give a longer --timeout")
        if not brief.is_drawn:
            look.at(self._outputs())
        goals = {s: look.goals[s] for s in look.runs if s in look.goals}
        room = self._characters < _MOST_CHARACTERS
        fact = Round(
            looks=self._looks + 1,
            wanted=sum(max(0, goal - look.runs[s]) for s, goal in goals.items()),
            left=(brief.max_runs - len(self._used)) * room,
            given_up=look.given_up,
            question=has_a_question(brief.options),
            fixed=brief.is_drawn,
        )
        consultation = EXPERIMENT.consult([fact])
        with uninterrupted():
            self._looks += 1
            self._trace += [*look.trace, *consultation.trace]
            self.stopped = consultation.last(Stop, "reason", "")
            self._due = deque(self._towards(goals))
        names = [*map(str, goals)][:_NAMED_IN_STATUS] + ["…"] * (len(goals) > _NAMED_IN_STATUS)
        self._doubt = f"in doubt: {len(goals):,} of {len(look.runs):,} ({'; '.join(names)})"
        self._shown = -math.inf

    def _show(self) -> None:
        if self.progress and time.monotonic() > self._shown + _STATUS_SECONDS:
            self._shown = time.monotonic()
            made = count(len(self._used), "run")
            self.progress(f"{made}, {len(self._due):,} to the next look; {self._doubt}")

    def _outputs(self) -> list[Output]:
        """Read from the very text that a saved file would have."""
        brief, places = self.brief, {key: place for place, key in enumerate(self._by_key)}
        keys = sorted(self._used, key=lambda key: key[1] if brief.is_drawn else places[key[0]])
        titles = [*brief.settings[0].labels, "run", *self._titles, "seed"]
        lines = [header(titles, Mark("live", brief.form))]
        for key in keys:
            seed = f"{'' if brief.shares_seeds else places[key[0]]}/{key[1]}"
            lines.append(saved_lines(key, seed, self._used[key], len(self._titles)))
        try:
            table = experiment_table(parse("".join(lines).encode(errors="replace")), brief.reading)
            return read_table(table, brief.reading).everything()
        except InputError as error:
            raise error.within("What the model gave") from None

    def so_far(self) -> Results | None:
        """After a failure, which must not be hidden by another."""
        with suppress(InputError):
            return self.outcome() if self.has_an_answer else None
        return None

    def outcome(self) -> Results:
        outputs, brief = self._outputs(), self.brief
        how = outputs[0].origin.reading.removesuffix(".").split("; ")[1:]
        how = [part for part in how if part.startswith(("time from", "averaged", "weighted"))]
        said = "; ".join([self._work(), *how]) + "."
        outputs = [replace(o, origin=replace(o.origin, reading=said)) for o in outputs]
        found = analyze_outputs(outputs, brief.options)
        ending = self.stopped or self._ending
        control = Control(PROCEDURE, ending, (), brief.max_runs, str(self.root.entropy))
        advice = tuple(replace(own, control=control) for own in found.advice)
        steps = {firing.rule: firing for firing in self._trace}.values()
        study = found.study and replace(found.study, trace=(*found.study.trace, *steps))
        return replace(found, advice=advice, study=study)

    def _work(self) -> str:
        made, brief = f"Made {count(self._results.total(), 'run')}", self.brief
        if brief.is_drawn:
            return f"{made}, at the points of a Latin hypercube"
        if len(self._by_key) == 1:
            return made
        fewest, most = min(self._results.values()), max(self._results.values())
        each = f"{fewest:,}" if fewest == most else f"{fewest:,} to {most:,}"
        seeds = "shared seeds" if brief.shares_seeds else "seeds of their own"
        return f"{made}: {each} of each of {count(len(self._by_key), 'setting')}, with {seeds}"


def calling(task: Callable[[Setting, SeedSequence], Any]) -> Caller:
    """For a model in Python."""
    return lambda setting, name, seed: python_call(name, partial(task, setting, seed), seed)
