"""Each rule and method on a model that suits it and on one that does not, measured afresh.

Every figure comes with the `advisor coverage` command that gives it.
"""

from dataclasses import dataclass

import numpy as np

from advisor.lab.coverage import NAIVE, Case, Contender, attempt, measure
from advisor.lab.explanations.example import DRAWN_POINTS, curve, misses_picture, set_flags
from advisor.models import build
from estimators.batching import condense
from estimators.truncation import TEXTBOOK_RULES
from reports import shell
from reports.figures import figure
from reports.lesson import Plot

_REPEATS, _SEED = 200, 1  # the command's defaults

_WILD = Case("independent", 200, {"law": "normal", "first": 50})
_DECAY = Case("ar1", 2000, {"phi": 0.95, "start": -100})
_RAMP = Case("ar2", 2000, {"ramp": 200, "depth": 6})
_BRIEF = Case("ar2", 2000, {"ramp": 20, "depth": 20})
_FAINT = Case("ar2", 4000, {"ramp": 1500, "depth": 1.5})
_BACKLOG = Case("mm1", 10_000, {"backlog": 150})
_MILD = Case("ar1", 500, {"start": 5}, runs=10)
_SHARED = Case("ar1", 1000, {"start": -20}, runs=10)
_SETTLED = Case("ar1", 5000, {"start": 10})
_BRISK = Case("ar1", 5000, {"phi": 0.3, "start": 10})
_SHORT = Case("ar1", 300, {"phi": 0.95, "start": 10})
_LIGHT = Case("mm1", 20_000, {"load": 0.5})
_HEAVY = Case("mm1", 3000, {"load": 0.95})
_HIDDEN = Case("hidden-drift", 10_000, {"phi": 0.995, "share": 0.1})
# Where each works, and where it fails.
_CASES = {
    "R1": (_WILD, _RAMP),
    "R2": (
        Case("cyclic", 2400, {"start": 100}),
        Case("cyclic", 2400, {"start": 1000, "period": 4}),
    ),
    "R3": (_DECAY, _BACKLOG),
    "R4": (_RAMP, _FAINT),
    "R5": (_BRIEF, _FAINT),
    "R6": (_BRIEF, _BACKLOG),
    "R7": (_RAMP, _FAINT),
    "R8": (_FAINT, _WILD),
    "R9": (Case("ar2", 2000, {"ramp": 20, "depth": 2}), _DECAY),
    "R10": (_MILD, _RAMP),
    "R11": (_RAMP, _FAINT),
    "mser": (_BACKLOG, _FAINT),
    "welch": (_SHARED, Case("mm1", 2000, {"backlog": 300})),
    "none": (Case("mm1", 20_000), _SHARED),
    "replications": (Case("ar1", 500, {"start": 10}, runs=10), Case("mm1", 100, runs=50)),
    "batch-means": (_SETTLED, _SHORT),
    "overlapping-batch-means": (_SETTLED, _SHORT),
    "uncorrelated-sampling": (_SETTLED, _HEAVY),
    "regenerative": (_LIGHT, _HEAVY),
    "spectral": (_HIDDEN, _HEAVY),
    "autoregressive": (_SHORT, _HIDDEN),
    "standardized-time-series": (_SETTLED, _SHORT),
    "lbatch": (_BRISK, _HIDDEN),
    "abatch": (_SETTLED, _HEAVY),
    "asap": (_SHORT, _HEAVY),
    "asap2": (_SETTLED, _HIDDEN),
    "autocovariance": (_SETTLED, _HEAVY),
    "lag-window": (_SETTLED, _SHORT),
    "fishman-batches": (_BRISK, _HEAVY),
    "fishman-cycles": (_LIGHT, Case("mm1", 7000, {"load": 0.85})),
    NAIVE: (Case("independent", 1000, {"law": "normal"}), _LIGHT),
}


@dataclass(frozen=True)
class Finding:
    finding: str
    command: str
    picture: Plot


def measured(name: str) -> tuple[Finding, Finding]:
    """Where it works, and where it fails."""
    trial = _of_rule if name in TEXTBOOK_RULES else _of_method
    works, fails = (trial(name, case) for case in _CASES[name])
    return works, fails


def _opening(case: Case) -> str:
    model = build(case.model, case.settings)
    size = f"{case.runs} runs" if case.runs > 1 else "one run"
    return (
        f"Measured on {size} of {case.length:,}, {_REPEATS} times over ({model.description}; true "
        f"mean {model.mean:.4g}):"
    )


def _command(case: Case, *choices: str) -> str:
    words = ["advisor", "coverage", case.model, "--textbook", "-n", str(case.length), *choices]
    words += ["--runs", str(case.runs)] if case.runs > 1 else []
    return shell.command([*words, *set_flags(case.settings)])


def _of_rule(rule: str, case: Case) -> Finding:
    rules = list(dict.fromkeys([rule, "none"]))
    contenders = [Contender(NAIVE, each, textbook=True) for each in rules]
    rows = [o.row() for o in measure([case], contenders, repeats=_REPEATS, seed=_SEED)]
    own, uncut = rows[0], figure(rows[-1].bias, abs(rows[-1].bias or 0))
    if rule == "none":
        found = f"the mean is off by {uncut} on average."
    elif not own.answered:
        found = f"it never finds a cut, and the mean stays off by {uncut}."
    else:
        often = "" if own.answered == 1 else f"finds a cut in {own.answered:.0%} of them, "
        found = (
            f"it {often}drops {own.dropped:.1%} of the values, and leaves the mean off by "
            f"{figure(own.bias, abs(rows[-1].bias or 0))} on average. With no cut it is off by "
            f"{uncut}."
        )
    command = _command(case, "--truncation", ",".join(rules), "--method", NAIVE)
    return Finding(f"{_opening(case)} {found}", command, _cut_picture(contenders[0], case))


def _cut_picture(contender: Contender, case: Case) -> Plot:
    model, rng = build(case.model, case.settings), np.random.default_rng(_SEED)
    runs = tuple(model.sample(rng, case.length) for _ in range(case.runs))
    trial = attempt(contender, runs, 0.95)
    means, size = condense(np.mean(runs, axis=0), DRAWN_POINTS)
    return Plot(
        f"{contender.truncation} where it fails",
        "Where the cut is, against where the output reaches the truth.",
        f"It drops {trial.cut:,}." if trial else "It finds no cut.",
        ("value number", f"mean of {size} values" if size > 1 else "value"),
        {"": curve(means, size / 2, size)},
        marks={"cut": trial.cut} if trial else {},
        levels={"truth": model.mean or 0.0},
    )


def _of_method(method: str, case: Case) -> Finding:
    (outcome,) = measure([case], [Contender(method, textbook=True)], repeats=_REPEATS, seed=_SEED)
    row = outcome.row()
    often = "" if row.answered == 1 else f"it gives an interval in {row.answered:.0%}, and "
    found = f"{often}{row.coverage:.0%} of its 95% intervals hold the truth."
    command = _command(case, "--method", method)
    picture = misses_picture(method, [own.interval for own in outcome.given], outcome.truth or 0.0)
    return Finding(f"{_opening(case)} {found}", command, picture)
