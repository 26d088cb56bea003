"""`advisor.experiment`."""

import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import numpy as np
from numpy.random import SeedSequence

from advisor.analysis.options import checked
from advisor.control.design import Setting, settings_of
from advisor.control.identity import digest, model_name
from advisor.control.journal import journal_for
from advisor.control.looks import has_a_question, names_asked
from advisor.control.progress import Report
from advisor.control.replications import MOST_RUNS, root_seed, spare_seed
from advisor.control.rounds import Brief, Rounds, calling
from advisor.control.rows import Rows, rows_of
from advisor.control.study_journal import StudyJournal
from advisor.control.timeouts import within
from advisor.errors import InputError, ModelError
from advisor.options.declared import Analysing, Table
from advisor.options.given import analysis_of, reading_of
from advisor.options.option import taking
from advisor.readers.options import checked_reading
from advisor.records.advice import Results
from advisor.records.arguments import number, whole_number
from advisor.study.observed import observations
from advisor.study.plan import asks_a_precision
from reports.figures import printable
from reports.record.options import Options, ReadOptions


class Keywords(Table, Analysing, total=False):
    pass


@taking(Keywords, settings=None, observed=None)
def experiment(
    model: Callable[..., Any],
    factors: Mapping[str, Any] | Iterable[Mapping[str, Any]],
    *,
    samples: int | None = None,
    seed: int | None = None,
    max_runs: int = MOST_RUNS,
    max_time: float | None = None,
    timeout: float | None = None,
    executor: Executor | None = None,
    progress: Report | None = None,
    save: str | os.PathLike[str] | None = None,
    resume: bool = False,
    **keywords: Unpack[Keywords],
) -> Results:
    """Run `model(rng, **setting)` over a design, until the question is settled.

    `factors` is a grid, such as {"nurses": range(2, 8), "rule": ["fifo", "spt"]}, or a list of
    settings. With `samples`, it is a Latin hypercube of that many points, and a tuple of two
    numbers is a range. The model returns a number, a mapping, a data frame of one row, or a run's
    whole log, which is read as a file would be.

    The other keywords are those of `analyze`. After a pilot, runs go only to the settings that
    leave open the `targets`, `least` or `most`, the `baseline`, `observed` or the `precision`.
    With none of those, the key outputs are taken to ±10%, and a hypercube's points are run once.
    `max_runs` in all and `max_time` in seconds are budgets, and `timeout` limits one run.

    Run i of every setting gets `default_rng(SeedSequence(seed).spawn(i + 1)[i])`, on any executor;
    with `paired=False`, each setting has its own. Each result is appended to the file `save` as it
    arrives, and `resume` goes on from there. `progress` is told what is still in doubt, which is
    otherwise shown on a terminal or in a notebook.
    """
    if not callable(model):
        raise InputError("The model must be a function of a numpy Generator and the factors.")
    options, reading = asked(keywords)
    max_time, timeout = seconds("max_time", max_time), seconds("timeout", timeout)
    root = root_seed(seed)
    source = digest(model_name(model), samples, options.paired is False)
    with journal_for(StudyJournal, save, source, seed, resume=resume) as journal:
        root = root_seed(journal.seed) if journal else root
        brief = brief_of(factors, samples, root, options, reading, max_runs)
        with _status_line(progress) as show:
            rounds = Rounds(brief, root, show)
            try:
                rounds.drive(calling(partial(_run, model, timeout)), executor, journal, max_time)
            except ModelError as error:
                error.advice = rounds.so_far()
                raise
    return rounds.outcome()


def asked(keywords: Mapping[str, Any]) -> tuple[Options, ReadOptions]:
    """Checked as far as they can be, before anything is run."""
    options = checked(analysis_of({**keywords, "observed": observations(keywords.get("observed"))}))
    if options.textbook:
        raise InputError(
            "The textbook has no rule for an experiment. Analyse the saved runs by it."
        )
    names_asked(options)
    # The seeds show that they are shared, and the rules may then see where that does not help.
    return replace(options, paired=options.paired and None), checked_reading(reading_of(keywords))


def seconds(name: str, given: float | None) -> float | None:
    return None if given is None else number(name, given, 0)


def brief_of(
    factors: Any,
    samples: int | None,
    root: SeedSequence,
    options: Options,
    reading: ReadOptions,
    max_runs: int,
) -> Brief:
    settings = settings_of(factors, samples, spare_seed(root))
    is_drawn = samples is not None and not (has_a_question(options) or asks_a_precision(options))
    return Brief(settings, options, reading, whole_number("max_runs", max_runs, 1), is_drawn)


def _run(
    model: Callable[..., Any], timeout: float | None, setting: Setting, seed: SeedSequence
) -> Rows | None:
    rng = np.random.default_rng(seed)
    return within(timeout, lambda: rows_of(model(rng, **setting.values), setting.values))


@contextmanager
def _status_line(progress: Report | None) -> Iterator[Report | None]:
    is_watched = sys.stderr and (sys.stderr.isatty() or "ipykernel" in sys.modules)
    if progress or not is_watched:
        yield progress
        return
    width = shutil.get_terminal_size().columns - 1

    def show(status: str) -> None:
        sys.stderr.write(f"\r{printable(status):{width}.{width}}\r")
        sys.stderr.flush()

    try:
        yield show
    finally:
        show("")
