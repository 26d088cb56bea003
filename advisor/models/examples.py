"""Simulated output with known answers, as files that a newcomer can start from."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl

from advisor.models import build, epidemic
from advisor.models.clinic import SCENARIOS

RUNS, HOURS, BACKLOG = 10, 960, 30
OUTBREAKS = 60
DESCRIPTION = (
    "The model: a clinic with 5 patients an hour, 3 doctors and visits of half an hour, which "
    f"opens with {BACKLOG} waiting. It is an M/M/c queue, so every true value is known."
)
EPIDEMIC = (
    "The model: Reed and Frost's epidemic among 200 people, in which distancing takes a case's "
    "contacts from 2 to 1.6. It is a Markov chain, so the true values are known."
)


def study_text(seed: int | None) -> str:
    """The scenarios share their seeds, so that each run meets the same patients."""
    frames, sequences = [], np.random.SeedSequence(seed).spawn(RUNS)
    for name, clinic in SCENARIOS.items():
        for run, sequence in enumerate(sequences, 1):
            log = clinic.log(np.random.default_rng(sequence), HOURS, BACKLOG)
            times = pl.DataFrame({f"{key} (hours)": values for key, values in log.items()})
            frames.append(
                times.select(pl.lit(name).alias("scenario"), pl.lit(run).alias("run"), pl.all())
            )
    return pl.concat(frames).write_csv(float_precision=4)


def epidemic_text(seed: int | None) -> str:
    rng = np.random.default_rng(seed)
    frames = (
        pl.DataFrame({"scenario": name, "run": run, **model.run(rng)})
        for name, model in epidemic.SCENARIOS.items()
        for run in range(1, OUTBREAKS + 1)
    )
    return pl.concat(frames).write_csv()


def _queue_text(seed: int | None) -> str:
    waits = build("mm1", {"backlog": 150}).sample(np.random.default_rng(seed), 60_000)
    return pl.DataFrame({"wait (min)": waits}).write_csv(float_precision=4)


@dataclass(frozen=True)
class Example:
    title: str
    summary: str
    file: str
    text: Callable[[int | None], str]


EXAMPLES = {
    "queue": Example(
        "One long run", "Waits at a desk that opens with a backlog.", "desk.csv", _queue_text
    ),
    "study": Example(
        "A study of three scenarios",
        "Does a clinic gain more from an extra doctor, or from shorter visits?",
        "clinic.csv",
        study_text,
    ),
    "epidemic": Example(
        "Runs that end",
        "How much does distancing lower an epidemic's peak and its toll?",
        "epidemic.csv",
        epidemic_text,
    ),
}
