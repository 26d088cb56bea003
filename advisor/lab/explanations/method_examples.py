"""Each method on a dozen numbers. The interval is the method's own; the steps retrace it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from advisor.lab.explanations.example import Example, curve, listing, shown
from estimators.batching import batch_means, window_means
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.diagnostics.regeneration import split_cycles
from estimators.intervals import t_interval, t_multiplier
from estimators.methods import TEXTBOOK_METHODS
from estimators.methods.replications import replications
from estimators.methods.spectral import spectral_constants
from estimators.results import NORMAL_FREEDOM, Array, Estimate
from reports.lesson import Line, Plot

WAITS = np.array([0.0, 2, 5, 3, 0, 1, 0, 4, 6, 7, 4, 0])
_CONFIDENCE = 0.95


def _example(
    name: str,
    settings: Mapping[str, Any],
    chosen: str,
    steps: Sequence[str],
    found: Estimate | None = None,
    **overlay: Line,
) -> Example:
    found = found or TEXTBOOK_METHODS[name](WAITS, **settings)
    freedom, interval = found.degrees_of_freedom, t_interval(found, _CONFIDENCE)
    times = shown(t_multiplier(_CONFIDENCE, freedom))
    law = f"The degrees of freedom are {freedom:.3g} and t = {times}"
    ending = (
        f"{f'z = {times}' if freedom == NORMAL_FREEDOM else law}, so the 95% interval is "
        f"{shown(found.mean)} ± {times} × {shown(found.standard_error)}: {shown(interval.low)} to "
        f"{shown(interval.high)}."
    )
    picture = Plot(
        f"{name} on a dozen numbers",
        "How much steadier the orange points are than the values." if overlay else "The waits.",
        f"The mean is {shown(found.mean)}.",
        ("customer", "wait"),
        {"waits": curve(WAITS)} | {key.replace("_", " "): line for key, line in overlay.items()},
        levels={"estimate": found.mean},
    )
    given = f"Take the waits {listing(WAITS)}. {chosen}".strip()
    return Example(WAITS, settings, given, [*steps, ending], (interval.low, interval.high), picture)


def _as_a_sample(what: str, means: Array) -> list[str]:
    count, spread = len(means), means.std(ddof=1)
    return [
        f"The {what} are {listing(means)}.",
        f"Their mean is {shown(means.mean())} and s = {shown(spread)}, so se = {shown(spread)}/"
        f"√{count} = {shown(spread / math.sqrt(count))}.",
    ]


def _centred(means: Array, size: int, first: int = 0) -> Line:
    return curve(means, first + (size + 1) / 2, size)


def _replications() -> Example:
    runs = WAITS.reshape(3, 4)
    means = runs.mean(axis=1)
    worked = _example(
        "replications",
        {},
        "Let them be three runs of four, with no warm-up.",
        _as_a_sample("runs' means", means),
        replications(means),
        run_means=_centred(means, 4),
    )
    reading = (*worked.reading, "--replication", "columns", "--time", "none")
    return replace(worked, values=runs, reading=reading, saved="with a column for each run")


def _batch_means() -> Example:
    size = 3
    means = batch_means(WAITS, size)
    return _example(
        "batch-means",
        {"batch_size": size},
        f"Use batches of {size}.",
        _as_a_sample("batch means", means),
        batch_means=_centred(means, size),
    )


def _overlapping() -> Example:
    size, n = 3, len(WAITS)
    means = window_means(WAITS, size)
    squares = float(np.sum((means - WAITS.mean()) ** 2))
    steps = [
        f"The mean is {shown(WAITS.mean())}, and the {len(means)} windows have {listing(means)}.",
        f"Their squared distances from it add up to {shown(squares)}, so se² = {shown(squares)}/"
        f"({n // size - 1} × {len(means)}) = {shown(squares / (n / size - 1) / len(means))}.",
    ]
    return _example(
        "overlapping-batch-means",
        {"batch_size": size},
        f"Use windows of {size}.",
        steps,
        window_means=curve(means, (size + 1) / 2),
    )


def _uncorrelated() -> Example:
    spacing = 2
    kept = WAITS[::spacing]
    steps = _as_a_sample("kept values", kept)
    chosen = f"Let ν = {spacing}."
    worked = _example(
        "uncorrelated-sampling", {"spacing": spacing}, chosen, steps, kept=curve(kept, 1, spacing)
    )
    return replace(worked, picture=replace(worked.picture, look_for="Which values are kept."))


def _regenerative() -> Example:
    cycles = split_cycles(WAITS, 0)
    totals, lengths, count = cycles.totals, cycles.lengths, len(cycles.totals)
    mean = totals.sum() / lengths.sum()
    residuals = totals - mean * lengths
    spread = residuals.std(ddof=1)
    steps = [
        f"There are {count} whole cycles, with Y = {listing(totals)} and T = {listing(lengths)}. "
        "The last zero begins one that is unfinished.",
        f"X̄ = {shown(totals.sum())}/{shown(lengths.sum())} = {shown(mean)}.",
        f"Y − X̄·T is {listing(residuals)}, with s = {shown(spread)}. So se = {shown(spread)}/"
        f"({shown(lengths.mean())} × √{count}) = {shown(spread / lengths.mean() / count**0.5)}.",
    ]
    worked = _example("regenerative", {"state": 0}, "Each zero starts a cycle.", steps)
    return replace(worked, picture=replace(worked.picture, look_for="The returns to zero."))


def _spectral() -> Example:
    points, degree, n = 3, 1, len(WAITS)
    periodogram = np.abs(np.fft.rfft(WAITS)[1 : 2 * points + 1]) ** 2 / n
    logs = np.log(batch_means(periodogram, 2)) + 0.270
    frequencies = (4 * np.arange(1, points + 1) - 1) / (2 * n)
    intercept = float(np.polyfit(frequencies, logs, degree)[-1])
    correction, _ = spectral_constants(points, degree)
    steps = [
        f"The periodogram at 1/12 to 6/12 is {listing(periodogram)}.",
        f"The logarithms of its pairs' means, plus 0.270, are {listing(logs)}.",
        f"The line through them, at frequencies {listing(frequencies)}, has a₀ = "
        f"{shown(intercept)}.",
        f"Here C₁ = {correction}, so se² = {correction} × exp({shown(intercept)})/{n} = "
        f"{shown(correction * math.exp(intercept) / n)}.",
    ]
    chosen = f"A dozen gives only K = {points} points, so fit a straight line."
    return _example("spectral", {"points": points, "degree": degree}, chosen, steps)


def _autoregressive() -> Example:
    centred, n = WAITS - WAITS.mean(), len(WAITS)
    own, next_door = centred @ centred / n, centred[1:] @ centred[:-1] / (n - 1)
    phi = next_door / own
    surprises = centred[1:] - phi * centred[:-1]
    noise = surprises.var(ddof=1)
    steps = [
        f"X̄ = {shown(WAITS.mean())}, R̂(0) = {shown(own)} and R̂(1) = {shown(next_door)}, which "
        f"divides by n − 1. So φ = {shown(phi)} and C = {shown(1 - phi)}.",
        f"The {n - 1} surprises are {listing(surprises)}, with variance σ² = {shown(noise)}.",
        f"se² = {shown(noise)}/({n - 1} × {shown(1 - phi)}²) = "
        f"{shown(noise / (n - 1) / (1 - phi) ** 2)}.",
    ]
    predicted = curve(WAITS.mean() + phi * centred[:-1], 2)
    worked = _example("autoregressive", {"order": 1}, "Let q = 1.", steps, predicted=predicted)
    look_for = "The gaps between the lines, which are the surprises."
    return replace(worked, picture=replace(worked.picture, look_for=look_for))


def _standardized() -> Example:
    size, n = 4, len(WAITS)
    weights, count = np.arange(1, size + 1) - (size + 1) / 2, n // size
    areas = WAITS.reshape(count, size) @ weights
    squares = float(areas @ areas)
    steps = [
        f"The weights are {listing(weights)}, so the areas are {listing(areas)}.",
        f"Their squares add up to {shown(squares)}, so se² = 12 × {shown(squares)}/"
        f"({size**3 - size} × {count} × {n}) = "
        f"{shown(12 * squares / (size**3 - size) / count / n)}.",
    ]
    return _example(
        "standardized-time-series",
        {"batch_size": size},
        f"Use batches of {size}.",
        steps,
        batch_means=_centred(batch_means(WAITS, size), size),
    )


def _reviews(name: str) -> Example:
    first, level = 3, 0.1
    steps, size, passed = [], 1.0, False
    for length in (first, 2 * first):
        means = batch_means(WAITS[:length], round(size))
        opening = f"The first {length} values, in batches of {round(size)}, give {listing(means)}."
        if passed and name == "lbatch":
            outcome = "The test has passed once, and is not made again"
        else:
            test = von_neumann(means, level)
            passed = not test.rejected
            result = "passes" if passed else "fails"
            outcome = f"z = {shown(test.statistic)}, so the test {result}"
        size *= math.sqrt(2) if passed else 2
        steps.append(f"{opening} {outcome}, and m becomes {shown(size)}.")
    means = batch_means(WAITS, round(size))
    steps += _as_a_sample(f"means of the last review, in batches of {round(size)},", means)
    chosen = f"Start with {first} batches of one. At the {level:.0%} level, z may be up to 1.28."
    line = _centred(means, round(size))
    return _example(name, {"batches": first}, chosen, steps, batch_means=line)


def _asap() -> Example:
    batches, size, discarded = 6, 2, 2
    means = batch_means(WAITS, size)[discarded:]
    test = von_neumann(means)
    steps = _as_a_sample(f"means after the first {discarded} batches", means)
    steps.insert(
        1, f"They have z = {shown(test.statistic)}, under the 20% limit of 0.84, so they pass."
    )
    return _example(
        "asap",
        {"batches": batches, "batch_size": size},
        f"Use {batches} batches of {size} in place of 96.",
        steps,
        batch_means=_centred(means, size, discarded * size),
    )


def _asap2() -> Example:
    centred, n = WAITS - WAITS.mean(), len(WAITS)
    own, phi = centred @ centred / n, (centred[1:] @ centred[:-1]) / (centred @ centred)
    noise = own * (1 - phi**2)
    steps = [
        "Every third mean looks normal, and so do the sums of neighbours.",
        f"The means have variance {shown(own)} about X̄ = {shown(WAITS.mean())}, and φ = "
        f"{shown(phi)}.",
        f"Two of the {n} went to X̄ and φ, so se² = {shown(own)} × (1 + {shown(phi)})/((1 − "
        f"{shown(phi)}) × {n - 2}) = {shown(noise / (n - 2) / (1 - phi) ** 2)}.",
    ]
    settings = {"batches": n, "batch_size": 1, "discarded": 0, "normality_level": 0.001}
    chosen = "Use them as 12 batches of one, discard none, and test at the 0.1% level."
    return _example("asap2", settings, chosen, steps)


def _lag_sum(name: str, lags: int, weights: Array) -> Example:
    centred, n = WAITS - WAITS.mean(), len(WAITS)
    found = np.array([centred[k:] @ centred[: n - k] / (n - k) for k in range(len(weights) + 1)])
    total = found[0] + 2 * weights @ found[1:]
    steps = [
        f"X̄ = {shown(WAITS.mean())}, and R(0) to R({len(weights)}) are {listing(found)}.",
        f"From lag 1, their weights are {listing(weights)}.",
        f"R(0) and twice the weighted rest come to {shown(total)}, so se² = {shown(total)}/{n} = "
        f"{shown(total / n)}.",
    ]
    return _example(name, {"lags": lags}, f"Let L = {lags}.", steps)


def _fishman_batches() -> Example:
    steps, size = [], 1
    while (test := von_neumann(batch_means(WAITS, size), 0.1)).rejected:
        steps.append(f"Batches of {size} have z = {shown(test.statistic)}, and fail.")
        size *= 2
    steps.append(f"Batches of {size} have z = {shown(test.statistic)}, and pass.")
    means = batch_means(WAITS, size)
    chosen = "Allow as few as 3 batches. At the 10% level, z may be up to 1.28."
    steps += _as_a_sample("batch means", means)
    line = _centred(means, size)
    return _example("fishman-batches", {"batches": 3}, chosen, steps, batch_means=line)


def _fishman_cycles() -> Example:
    cycles = split_cycles(WAITS, 0)
    ratio, count = cycles.totals.sum() / cycles.lengths.sum(), len(cycles.lengths)
    residuals = cycles.totals - ratio * cycles.lengths
    spread, length = residuals.std(ddof=1), cycles.lengths.mean()
    steps = [
        f"The groups have sums {listing(cycles.totals)} and lengths {listing(cycles.lengths)}.",
        f"Their means, {listing(cycles.totals / cycles.lengths)}, pass Shapiro and Wilk's test.",
        f"X̄ = {shown(ratio)}, and Y − X̄·T is {listing(residuals)}, with s = {shown(spread)}.",
        f"se = {shown(spread)}/({shown(length)} × √{count}) = "
        f"{shown(spread / length / math.sqrt(count))}.",
    ]
    chosen = "They hold three cycles, so let each be a group."
    return _example("fishman-cycles", {"group_size": 1, "groups": 3}, chosen, steps)


def _naive() -> Example:
    found = TEXTBOOK_METHODS["uncorrelated-sampling"](WAITS, spacing=1)
    return _example("naive", {}, "", _as_a_sample("values", WAITS), found)


METHOD_EXAMPLES: dict[str, Callable[[], Example]] = {
    "replications": _replications,
    "batch-means": _batch_means,
    "overlapping-batch-means": _overlapping,
    "uncorrelated-sampling": _uncorrelated,
    "regenerative": _regenerative,
    "spectral": _spectral,
    "autoregressive": _autoregressive,
    "standardized-time-series": _standardized,
    "lbatch": partial(_reviews, "lbatch"),
    "abatch": partial(_reviews, "abatch"),
    "asap": _asap,
    "asap2": _asap2,
    "autocovariance": partial(_lag_sum, "autocovariance", 1, np.array([1 - 1 / len(WAITS)])),
    "lag-window": partial(_lag_sum, "lag-window", 3, np.array([0.75, 0.25])),
    "fishman-batches": _fishman_batches,
    "fishman-cycles": _fishman_cycles,
    "naive": _naive,
}
