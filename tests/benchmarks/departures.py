"""Each place where the advisor departs from a paper, measured both ways on the same runs."""

import statistics
import time

import numpy as np

import advisor
from advisor.lab.coverage import NAIVE, Case, Contender, measure
from advisor.models import build
from estimators.methods import METHODS, TEXTBOOK_METHODS
from estimators.methods.replications import replications
from estimators.truncation import TEXTBOOK_RULES, TRUNCATION_RULES
from tests.benchmarks.common import arguments, in_parallel, table

METHOD_CASES = [
    ("batch-means", {"batch_size": 400}, Case("ar1", 2399, {"start": 10})),
    ("lbatch", {}, Case("ar1", 4000, {"phi": 0.5, "start": 10})),
    ("abatch", {}, Case("ar1", 8000, {"start": 10})),
    ("asap", {}, Case("ar1", 20_000, {"start": 10})),
    ("standardized-time-series", {}, Case("ar1", 5000, {"start": 10})),
    ("regenerative", {}, Case("mm1", 200, {"load": 0.7})),
    ("autoregressive", {}, Case("hidden-drift", 40_000, {"phi": 0.995, "share": 0.1})),
]
RULE_CASES = [
    ("R6", Case("cyclic", 2400, {"start": 1000, "period": 4})),
    ("R11", Case("mm1", 4000, {"backlog": 60})),
]
VERDICT_CASES = [
    ("mm1", {}, 20_000),
    ("mm1", {"backlog": 150}, 20_000),
    ("ar1", {}, 5000),
    ("hidden-drift", {}, 10_000),
]
CHOICES = [
    {},
    *({"warmup": 50, "method": "batch-means", "settings": {"batches": k}} for k in (20, 200)),
]


def forms(case, options, method, truncation="none", settings=None):
    contenders = [Contender(method, truncation, settings or {}, textbook=t) for t in (True, False)]
    return [outcome.row() for outcome in measure([case], contenders, **options)]


def described(case):
    return f"{build(case.model, case.settings).description}; {case.length:,} values"


def seconds(function, values, **settings):
    start = time.perf_counter()
    function(values, **settings)
    return f"{time.perf_counter() - start:.2f} s"


def unequal_runs(repeats, seed):
    rng, lengths = np.random.default_rng(seed), np.array([1000.0, 1000, 1000, 100, 100])
    means = rng.normal(0, lengths**-0.5, (repeats, len(lengths)))
    return [
        f"{statistics.fmean(replications(row, weights).mean ** 2 for row in means):.5f}"
        for weights in (None, lengths)
    ]


def verdicts(choice, repeats, seed):
    """How often the textbook's interval misses, is called reliable, and both."""
    rng, found = np.random.default_rng(seed), []
    for name, settings, length in VERDICT_CASES:
        model = build(name, settings)
        for _ in range(repeats // len(VERDICT_CASES)):
            advice = advisor.analyze(model.sample(rng, length), textbook=True, **choice)
            missed, reliable = model.mean not in advice.interval, advice.verdict == "reliable"
            found.append((missed, reliable, missed and reliable))
    return [f"{share:.1%}" for share in np.mean(found, axis=0)]


def main():
    options = vars(arguments(__doc__, 1000))
    table(
        ["Method", "Measured on", "The paper's", "The advisor's"],
        [
            [name, described(case)]
            + [
                f"{r.coverage:.1%} / {r.half_width:.3f} / {r.squared_error:.4f}"
                for r in forms(case, options, name, settings=settings)
            ]
            for name, settings, case in METHOD_CASES
        ],
    )
    table(
        ["Rule", "Measured on", "The paper's", "The advisor's"],
        [
            [name, described(case)]
            + [
                f"{r.answered:.0%} / {r.squared_error or 0:.2f}"
                for r in forms(case, options, NAIVE, name)
            ]
            for name, case in RULE_CASES
        ],
    )
    values = build("ar1").sample(np.random.default_rng(options["seed"]), 10**7)
    papers, own = TEXTBOOK_RULES | TEXTBOOK_METHODS, TRUNCATION_RULES | METHODS
    rows = [
        [n, seconds(papers[n], values), seconds(own[n], values)]
        for n in ("R10", "welch", "spectral")
    ]
    name = "overlapping-batch-means"
    rows.append([name, seconds(papers[name], values), seconds(own[name], values, step=None)])
    table(["On ten million values", "The paper's", "Condensed"], rows)
    print("Unequal runs, plain and weighted:", *unequal_runs(options["repeats"], options["seed"]))
    tasks = [(choice, options["repeats"], options["seed"]) for choice in CHOICES]
    table(
        ["--textbook with", "Missed", "Called reliable", "Both"],
        [
            [
                f"a warm-up of 50 and {c['settings']['batches']} batches" if c else "nothing named",
                *found,
            ]
            for c, found in zip(CHOICES, in_parallel(verdicts, tasks, options["jobs"]), strict=True)
        ],
    )


if __name__ == "__main__":
    main()
