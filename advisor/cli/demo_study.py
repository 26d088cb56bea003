"""`advisor demo study` and `epidemic`: experiments whose answers are known."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from advisor.records.advice import Results


def score(results: "Results") -> str:
    from advisor.models.clinic import SCENARIOS
    from advisor.models.examples import DESCRIPTION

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


def score_epidemic(results: "Results") -> str:
    from advisor.models.epidemic import SCENARIOS
    from advisor.models.examples import EPIDEMIC

    truths = ((a, SCENARIOS[a.setting["scenario"]].truth.get(a.title)) for a in results.advice)
    held = [truth in a.interval for a, truth in truths if a.interval and truth is not None]
    cases = " and ".join(f"{model.truth['final cases']:.1f}" for model in SCENARIOS.values())
    return (
        f"{EPIDEMIC} The final cases average {cases}. The intervals hold {sum(held)} of the "
        f"{len(held)} totals, peaks and end times."
    )
