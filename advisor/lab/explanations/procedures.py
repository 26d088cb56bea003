"""Each sequential procedure on one seeded run, and on many, measured afresh."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from advisor.control.procedure import Procedure
from advisor.control.sequential import started
from advisor.lab.explanations.example import DRAWN_POINTS, curve, misses_picture, set_flags, shown
from advisor.models import build
from estimators.batching import condense
from estimators.intervals import t_interval
from estimators.results import Array, Estimate
from reports import shell
from reports.lesson import Plot
from reports.record.options import Options

_PRECISION, _LIMIT, _SEED, _REPEATS = 0.1, 200_000, 1, 100
_MOST_STEPS = 5

Case = tuple[str, Mapping[str, Any]]

_QUEUE: Case = ("mm1", {"load": 0.7, "backlog": 20})
_LIGHT: Case = ("mm1", {"load": 0.5})
_SLOW: Case = ("hidden-drift", {"phi": 0.9999, "share": 0.003})
# Where each works, and where it fails.
_CASES: dict[str, tuple[Case, Case]] = {
    "DetectInitialTransient": (
        ("ar2", {"ramp": 200, "depth": 6}),
        ("ar2", {"ramp": 1500, "depth": 1.5}),
    ),
    "SpectralAnalysis": (_LIGHT, ("mm1", {"load": 0.9})),
    "BatchMeansAnalysis": (_LIGHT, _SLOW),
    "RegenerativeAnalysis": (_LIGHT, ("mm1", {"load": 0.85})),
}


@dataclass(frozen=True)
class Followed:
    """`looks` are the length of the run and the estimate, at each checkpoint that gave one."""

    procedure: Procedure
    values: Array
    looks: list[tuple[int, Estimate]]


@dataclass(frozen=True)
class Worked:
    given: str
    steps: list[str]
    command: str
    picture: Plot
    followed: Followed


def _follow(name: str, values: Array) -> Followed:
    procedure = started(name, Options(precision=_PRECISION), _LIMIT, {})
    seen, looks = 0, list[tuple[int, Estimate]]()
    while not procedure.ending and procedure.wanted <= len(values):
        before, seen, last = seen, procedure.wanted, procedure.estimate
        procedure.feed(values[before:seen])
        if procedure.estimate and procedure.estimate is not last:
            looks.append((seen, procedure.estimate))
    return Followed(procedure, values[:seen], looks)


def worked(name: str) -> Worked:
    model = build(*_QUEUE)
    found = _follow(name, np.concatenate([own for _, own in model.seeded(_SEED, 1, _LIMIT)]))
    cut, settings = found.procedure.cut or 0, found.procedure.cut_settings
    steps = [f"The first {cut:,} values come before the first cycle, and are left out."]
    if settings:
        steps = [
            f"R5 guesses {settings['guess']:,}, so stretches of {settings['tested']:,} are tested.",
            f"The one after {cut:,} passes, so that is the warm-up.",
        ]
    looks = found.looks
    for place in np.unique(
        np.linspace(0, len(looks) - 1, min(len(looks), _MOST_STEPS)).astype(int)
    ):
        count, estimate = looks[place]
        width, own = t_interval(estimate, 0.95).half_width, estimate.settings
        size = (
            f"groups of {own['group_size']:,}"
            if "group_size" in own
            else f"batches of {own['batch_size']:,}"
        )
        steps.append(
            f"At {count:,} values, {size} give {shown(estimate.mean)} ± {shown(width)}, or "
            f"{width / estimate.mean:.1%}."
        )
    steps.append(f"It stops after {len(found.values):,} values.")
    means, size_drawn = condense(found.values, DRAWN_POINTS)
    picture = Plot(
        f"{name} on one run",
        "How much is dropped, and how much it takes to stop.",
        steps[-1],
        ("customer", f"mean of {size_drawn} waits"),
        {"": curve(means, size_drawn / 2, size_drawn)},
        marks={"cut": cut},
        levels={"truth": model.mean or 0.0},
    )
    simulate = ["advisor", "simulate", _QUEUE[0], "--length", str(_LIMIT), "--seed", str(_SEED)]
    simulate += set_flags(_QUEUE[1])
    run = ["advisor", "run", "--textbook", "--procedure", name, "--precision", f"{_PRECISION:.0%}"]
    command = shell.command([*run, "--max-observations", str(_LIMIT), "--", *simulate])
    given = (
        f"Ask for ±{_PRECISION:.0%} of one run ({model.description}; true mean {model.mean:.4g})."
    )
    return Worked(given, steps, command, picture, found)


def measured(name: str) -> list[tuple[str, Plot]]:
    """Where it works, and where it fails."""
    return [_trial(name, case) for case in _CASES[name]]


def _trial(name: str, case: Case) -> tuple[str, Plot]:
    model, rng = build(*case), np.random.default_rng(_SEED)
    truth, runs = model.mean or 0.0, (model.sample(rng, _LIMIT) for _ in range(_REPEATS))
    ended = [own for run in runs if (own := _follow(name, run)).procedure.ending == "satisfied"]
    length = np.median([len(own.values) for own in ended])
    said = (
        f"Measured {_REPEATS} times ({model.description}; true mean {truth:.4g}): {len(ended)} "
        f"stop within {_LIMIT:,} values, typically at {length:,.0f}"
    )
    if not ended[0].looks:
        cuts = sorted(own.procedure.cut or 0 for own in ended)
        end, found = case[1]["ramp"], f"The typical cut is {np.median(cuts):,.0f}."
        axes, line = ("run, in order of its cut", "cut"), {"": curve(cuts)}
        plot = Plot(
            f"{name} where it fails",
            "Cuts under the dashed line.",
            found,
            axes,
            line,
            levels={"end of the warm-up": end},
        )
        return f"{said}. {found} The warm-up lasts {end:,}.", plot
    intervals = [t_interval(own.looks[-1][1], 0.95) for own in ended]
    plot = misses_picture(name, intervals, truth)
    share = np.mean([truth in own for own in intervals])
    return f"{said}, and {share:.0%} of their 95% intervals hold the truth.", plot
