"""How often the advisor answers, how often it misleads, and how wide its intervals are."""

import statistics
from collections import Counter
from functools import cache

import numpy as np

from advisor.lab.coverage import ADVISOR, Case, Contender, measure
from advisor.models import build
from tests.benchmarks.common import arguments, table

WORTHS = (10, 25, 50, 250, 2000)
STEADY = [
    ("independent", {}),
    ("independent", {"law": "normal", "first": 50}),
    ("ar1", {"phi": 0.95}),
    ("ar1", {"phi": -0.5}),
    ("ar2", {"ramp": 20, "depth": 6}),
    ("hidden-drift", {}),
    ("cyclic", {"period": 12, "start": 40}),
    ("rare-event", {"probability": 0.1}),
    ("mm1", {"load": 0.7}),
    ("mm1", {"load": 0.85, "backlog": 60}),
    ("mms", {"load": 0.75}),
    ("mms", {"load": 0.7, "servers": 5, "measure": "number-in-system"}),
    ("mg1", {"load": 0.7}),
    ("lifo", {}),
    ("tandem", {}),
    ("inventory", {}),
    ("production", {}),
    ("machine-repair", {}),
]
UNSTEADY = [("overloaded", {}), ("overloaded", {"load": 1.0}), ("random-walk", {})]


def ideal_half_width(long_run_variance, observations):
    """At 95%, for somebody who knew the variance and had no warm-up."""
    return 1.96 * (long_run_variance / observations) ** 0.5


@cache
def variances(index):
    """Of one value, and long-run. Without a formula, 2,000 long batches give the latter."""
    model = build(*STEADY[index])
    values = model.sample(np.random.default_rng(index), 6_000_000)[3000:]
    batches = values.reshape(-1, 3000).mean(axis=1)
    return values.var(), model.long_run_variance or 3000 * batches.var()


def case_worth(index, worth):
    """A run with as much information as that many independent draws, and at least 100 values."""
    variance, long_run = variances(index)
    model, settings = STEADY[index]
    return Case(model, max(100, round(worth * max(1, long_run / variance))), settings)


def summarise(cases, options):
    outcomes = measure(cases, [Contender(ADVISOR)], **options)
    rows = [outcome.row() for outcome in outcomes]
    answered = statistics.fmean(row.answered for row in rows)
    misled = statistics.fmean(row.misled for row in rows)
    return outcomes, rows, answered, misled


def main():
    options = vars(arguments(__doc__, 400))
    lines, chosen = [], Counter()
    for worth in WORTHS:
        cases = [case_worth(index, worth) for index in range(len(STEADY))]
        outcomes, rows, answered, misled = summarise(
            cases, options | {"seed": options["seed"] + worth}
        )
        widths = [
            row.half_width / ideal_half_width(variances(index)[1], row.length)
            for index, row in enumerate(rows)
            if row.half_width
        ]
        worst = max(rows, key=lambda row: row.misled)
        slow = [row for row in rows if row.length > 100 and row.length > 5 * worth]
        wrong = sum(row.misled for row in slow) / (sum(row.answered for row in slow) or 1)
        chosen += sum((outcome.choices for outcome in outcomes), Counter())
        lines.append(
            [
                f"{worth:,}",
                f"{answered:.1%}",
                f"{misled:.1%}",
                f"{statistics.median(widths):.2f}",
                f"{worst.misled:.1%} ({worst.model})",
                f"{wrong:.0%}",
            ]
        )
    cases = [
        Case(model, length, settings) for model, settings in UNSTEADY for length in (1000, 20_000)
    ]
    _, _, answered, misled = summarise(cases, options)
    lines.append(["no steady state", f"{answered:.1%}", f"{misled:.1%}", "", "", ""])
    table(
        [
            "Run worth",
            "Called reliable",
            "Reliable yet missed",
            "Width ÷ ideal",
            "Worst process",
            "Wrong among reliable, long memory",
        ],
        lines,
    )
    print("Chosen:", ", ".join(f"{name} {count:,}" for name, count in chosen.most_common()))


if __name__ == "__main__":
    main()
