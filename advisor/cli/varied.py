"""What `advisor run --vary` does with its command: an experiment."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from numpy.random import SeedSequence

from advisor.cli import console
from advisor.cli.live import Ending, Simulation, executor_for
from advisor.control.calls import Call, Pace
from advisor.control.child import SEED_MARK, SeededCommand
from advisor.control.design import MOST_SETTINGS, Setting
from advisor.control.experiment import asked, brief_of, seconds
from advisor.control.named import named_cells
from advisor.control.progress import Report
from advisor.control.replications import MOST_RUNS, root_seed
from advisor.control.rounds import Rounds
from advisor.control.rows import Rows, rows_of
from advisor.control.study_journal import StudyJournal
from advisor.errors import InputError, ModelError
from advisor.study.questions import amount


def factors(texts: Iterable[str], command: Sequence[str], samples: int | None) -> dict[str, Any]:
    """A level reaches the command as it was typed."""
    found: dict[str, Any] = {}
    for text in texts:
        name, _, levels = (part.strip() for part in text.partition("="))
        if not name or not levels or name in found:
            raise InputError(f"--vary takes NAME=A,B,C, once for each factor, and not {text!r}.")
        found[name] = _levels(name, levels, samples)
    for mark in [*(f"{{{name}}}" for name in found), SEED_MARK] if found else ():
        if not any(mark in word for word in command):
            raise InputError(f"The command has no {mark}. Put that where the value is to go.")
    return found


def _levels(name: str, text: str, samples: int | None) -> Any:
    low, dots, high = text.partition("..")
    ends = amount(low), amount(high)
    if not dots or None in ends or "," in text:
        return [level.strip() for level in text.split(",")]
    if samples is not None:
        return ends
    if not re.fullmatch(r"-?\d+ ?\.\. ?-?\d+", text):
        raise InputError(f"{name}={text} is a range. List its levels, or add --samples N.")
    return range(int(low), min(int(high), int(low) + MOST_SETTINGS) + 1)


def _run(command: SeededCommand, name: str, setting: Setting, seed: SeedSequence) -> Rows | None:
    printed = command(seed)
    if printed is None:
        return None
    values = {
        n: label if (x := amount(label)) is None else x for n, label in setting.labels.items()
    }
    return rows_of(printed if isinstance(printed, dict) else {name: printed}, values)


def _call(given: Simulation, setting: Setting, name: str, seed: SeedSequence) -> Call:
    def filled(word: str) -> str:
        return re.sub(r"\{([^{}]+)\}", lambda mark: setting.labels.get(mark[1], mark[0]), word)

    command = SeededCommand(tuple(map(filled, given.command)), given.timeout, named_cells)
    return command.call(name, partial(_run, command, given.name, setting, seed), seed)


def experiment(
    given: Simulation,
    design: Mapping[str, Any],
    keywords: Mapping[str, Any],
    journal: StudyJournal | None,
    show: Report,
) -> Ending:
    options, reading = asked(keywords)
    root = root_seed(journal.seed if journal else given.seed)
    most = MOST_RUNS if given.max_runs is None else given.max_runs
    brief = brief_of(design, keywords.get("samples"), root, options, reading, most)
    rounds, budget = Rounds(brief, root, show), seconds("--max-time", keywords.get("max_time"))
    try:
        with executor_for(given.jobs, given.scheduler) as executor:
            rounds.drive(partial(_call, given), executor, journal, budget, Pace(console.say))
    except ModelError as error:
        if (so_far := rounds.so_far()) is None:
            raise
        return so_far, error
    return rounds.outcome(), None
