"""`advisor demo study`: an experiment whose answers are known."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from advisor.records.advice import Results

RUNS, HOURS, BACKLOG = 10, 960, 30
DESCRIPTION = (
    "The model: a clinic with 5 patients an hour, 3 doctors and visits of half an hour, which "
    f"opens with {BACKLOG} waiting. It is an M/M/c queue, so every true value is known."
)


def log_text(seed: int | None) -> str:
    """The scenarios share their seeds, so that each run meets the same patients."""
    import numpy as np
    import polars as pl

    from advisor.models.clinic import SCENARIOS

    frames = []
    for name, clinic in SCENARIOS.items():
        for run, sequence in enumerate(np.random.SeedSequence(seed).spawn(RUNS), 1):
            log = clinic.log(np.random.default_rng(sequence), HOURS, BACKLOG)
            times = pl.DataFrame({f"{key} (hours)": values for key, values in log.items()})
            frames.append(
                times.select(pl.lit(name).alias("scenario"), pl.lit(run).alias("run"), pl.all())
            )
    return pl.concat(frames).write_csv(float_precision=4)


def score(results: "Results") -> str:
    from advisor.models.clinic import SCENARIOS

    truth = {a.name: SCENARIOS[a.setting["scenario"]].truth[a.output] for a in results.advice}
    means = [truth[a.name] in a.interval for a in results.advice if a.interval]
    changes = [
        truth[found.name] - truth[found.baseline_name] in found.interval
        for found in results.differences
        if found.interval
    ]
    waits = ", ".join(f"{clinic.truth['wait']:.3f}" for clinic in SCENARIOS.values())
    return (
        f"{DESCRIPTION} The waits are {waits} hours. The intervals hold {sum(means)} of "
        f"{len(means)} means and {sum(changes)} of {len(changes)} differences. With shared seeds, "
        "they tend to hit or miss together."
    )
