"""Each truncation rule on a dozen numbers. The cut is the rule's own; the steps retrace it."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from advisor.lab.explanations.example import Example, curve, listing, shown
from estimators.batching import batch_means
from estimators.diagnostics.autocorrelation import autocovariances
from estimators.intervals import t_multiplier
from estimators.methods.spectral import spectral
from estimators.results import Array
from estimators.truncation import TEXTBOOK_RULES
from estimators.truncation.search import running_means
from estimators.truncation.stationarity import bias_statistic
from estimators.truncation.variance_slope import naive_errors
from estimators.truncation.welch import moving_average
from estimators.truncation.zero_slope import slope_statistic
from reports.lesson import Line, Plot

FILLING = np.array([2.0, 5, 9, 7, 11, 8, 13, 7, 10, 9, 12, 6])
_CYCLING = np.array([1.0, 4, 2, 3, 7, 4, 4, 8, 5, 4, 8, 5])
_CREEPING = np.array([1.0, 2, 4, 5, 8, 10, 9, 11, 9, 10, 11, 9])
_QUIET_AT_FIRST = np.array([9.0, 9, 8, 12, 7, 11, 8, 12, 7, 10, 11, 7])


def _cut(rule: str, values: Array, settings: Mapping[str, Any]) -> int:
    return TEXTBOOK_RULES[rule](values, **settings).point


def _example(
    rule: str,
    settings: Mapping[str, Any],
    chosen: str,
    steps: Sequence[str],
    values: Array = FILLING,
    **overlay: Line,
) -> Example:
    cut = _cut(rule, values, settings)
    kept = f"the other {len(values) - cut} have mean {shown(values[cut:].mean())}"
    ending = f"So n₀ = {cut}, and {kept}, where all twelve have {shown(values.mean())}."
    lines = {"values": curve(values)} | {k.replace("_", " "): v for k, v in overlay.items()}
    picture = Plot(
        f"{rule} on a dozen numbers",
        "What is left of the start, to the right of the cut.",
        f"It drops {cut}.",
        ("value number", "value"),
        lines,
        marks={"cut": cut + 0.5},
    )
    given = f"Take {listing(values)}. {chosen}".strip()
    last = ending if cut else f"So n₀ = 0, and the mean is {shown(values.mean())}."
    return Example(values, settings, given, [*steps, last], (cut,), picture)


def _r1() -> Example:
    cut = _cut("R1", FILLING, {})
    steps = [
        f"From value {i + 1} on, the least is {shown(FILLING[i:].min())} and the greatest "
        f"{shown(FILLING[i:].max())}. The value is {shown(FILLING[i])}: "
        + ("neither, so stop." if i == cut else "drop it.")
        for i in range(cut + 1)
    ]
    return _example("R1", {}, "", steps)


def _r2() -> Example:
    period, cycles = 3, 2
    steps = [
        f"The peaks come every {period} values, and the cycles have means "
        f"{listing(batch_means(_CYCLING, period))}.",
        f"{cycles} cycles of {period} are {cycles * period} values.",
    ]
    chosen = f"A dozen is short, so wait for {cycles} cycles in place of three."
    return _example("R2", {"period": period, "cycles": cycles}, chosen, steps, _CYCLING)


def _r3() -> Example:
    time, residue = 1.2, 0.05
    left = np.exp(-np.arange(1, 6) / time)
    steps = [
        f"After 1, 2, 3, 4 and 5 values, the share of the gap that is left is {listing(left)}.",
        f"It falls to {residue} at −{time} × ln {residue} = {shown(-time * math.log(residue))}.",
    ]
    chosen = f"Suppose that τ = {time}, and allow a residue of {residue}."
    return _example("R3", {"relaxation_time": time, "residue": residue}, chosen, steps)


def _r4() -> Example:
    settings: dict[str, Any] = {"window": 3, "tolerance": 0.1}
    window, means = settings["window"], running_means(FILLING)
    steps = [f"The running means are {listing(means)}."]
    cut = _cut("R4", FILLING, settings)
    for n in range(max(0, cut - 2), cut + 1):
        next_means = means[n : n + window]
        gap = np.abs(next_means - next_means[-1]).max() / next_means[-1]
        steps.append(
            f"After n₀ = {n} come {listing(next_means)}. The farthest is {gap:.1%} from the last: "
            + ("within δ." if n == cut else "too far.")
        )
    chosen = f"Let k = {window} and δ = {settings['tolerance']:.0%}."
    return _example("R4", settings, chosen, steps, running_mean=curve(means))


def _r5() -> Example:
    count = 3
    cut, steps = _cut("R5", FILLING, {"count": count}), []
    for n in range(cut - 2, cut + 1):
        sides = np.sign(FILLING[:n] - FILLING[:n].mean())
        signs = " ".join({1: "+", 0: "0", -1: "−"}[int(side)] for side in sides)
        crossed = np.count_nonzero(sides[1:] * sides[:-1] < 0)
        steps.append(
            f"The first {n} have mean {shown(FILLING[:n].mean())}, and lie {signs} of it. "
            f"Crossings: {crossed}."
        )
    mean = curve([FILLING[:cut].mean()] * 2, step=cut - 1)
    return _example("R5", {"count": count}, f"Let k = {count}.", steps, their_mean=mean)


def _r6() -> Example:
    size, steps = 4, []
    for n in range(size, _cut("R6", FILLING, {"batch_size": size}) + 1, size):
        mean, batch = FILLING[:n].mean(), FILLING[n : n + size]
        above, below = int(np.sum(batch > mean)), int(np.sum(batch < mean))
        steps.append(
            f"The first {n} have mean {shown(mean)}. Of {listing(batch)}, {above} are above it and "
            f"{below} below, so χ² = {shown((above - below) ** 2 / (above + below))}."
        )
    steps.append("That is the first χ² within the limit of 3.84.")
    means = curve(running_means(FILLING))
    return _example(
        "R6", {"batch_size": size}, f"Use batches of {size}.", steps, running_mean=means
    )


def _r7() -> Example:
    settings = {"batch_size": 2, "batches": 3, "width": 2}
    size, count = settings["batch_size"], settings["batches"]
    means = batch_means(FILLING, size)
    steps = [f"The batch means are {listing(means)}."]
    for last in range(count, _cut("R7", FILLING, settings) // size + 1):
        latest = means[last - count : last]
        steps.append(
            f"At batch {last} the latest are {listing(latest)}, which span {np.ptp(latest):g}."
        )
    chosen = f"Let m = {size}, k = {count} and the width be {settings['width']}."
    return _example("R7", settings, chosen, steps, batch_means=curve(means, 1.5, size))


def _r8() -> Example:
    settings = {"batch_size": 1, "window": 6}
    window, steps = settings["window"], []
    limit = t_multiplier(0.95, window - 2)
    for first in range(len(_CREEPING) - window, _cut("R8", _CREEPING, settings) - 2, -1):
        t = slope_statistic(_CREEPING[first : first + window])
        verdict = "flat" if abs(t) <= limit else "a slope, so stop short of this window"
        steps.append(f"Values {first + 1} to {first + window} give {shown(t)}: {verdict}.")
    chosen = (
        f"Let each be a batch, and w = {window}. The slope over its standard error may be up to "
        f"{shown(limit)} in size."
    )
    return _example("R8", settings, chosen, steps, _CREEPING)


def _r9() -> Example:
    tolerance, values = 0.4, _QUIET_AT_FIRST
    errors = naive_errors(values)
    steps = [f"For n = 2 to 12, s(n)/√n is {listing(errors)}."]
    for n in range(3, len(values) // 2 + 1):
        slope = math.log2(errors[2 * n - 2] / errors[n - 2])
        near = "within" if abs(slope + 0.5) < tolerance else "outside"
        steps.append(f"From n = {n} to {2 * n} the slope is {shown(slope)}: {near} the tolerance.")
    return _example("R9", {"tolerance": tolerance}, f"Allow −0.5 ± {tolerance}.", steps, values)


def _r10() -> Example:
    lags, covariances = 2, autocovariances(_CREEPING)
    terms = covariances[1 : lags + 1] / covariances[0]
    products = len(_CREEPING) * covariances
    steps = [
        f"The mean is {shown(_CREEPING.mean())}, and the squared deviations add up to "
        f"{shown(products[0])}.",
        f"The products of deviations 1 and 2 apart add up to {listing(products[1 : lags + 1])}.",
        f"Dividing gives (1 − k/n)·ρ(k) = {listing(terms)}. Twice their sum is "
        f"{shown(2 * terms.sum())}.",
    ]
    return _example("R10", {"lags": lags}, f"End the sum at lag {lags}.", steps, _CREEPING)


def _r11() -> Example:
    guess, late = 2, 4
    settings = {"guess": guess, "variance_length": late, "degree": 0, "warmup_share": 1}
    steps = []
    for start in range(guess, _cut("R11", _CREEPING, settings) + 1):
        stretch = _CREEPING[start : start + 2 * late]
        found = spectral(stretch[-late:], degree=0)
        statistic = bias_statistic(stretch, found.variance * late)
        limit = t_multiplier(0.95, found.degrees_of_freedom)
        steps.append(
            f"After n₀ = {start} come {listing(stretch)}. The last {late} give σ² = "
            f"{shown(found.variance * late)}, so T = {shown(statistic)} against a limit of "
            f"{shown(limit)}: " + ("steady." if abs(statistic) <= limit else "drop one more.")
        )
    chosen = (
        f"Guess n₀* = {guess}, and let nᵥ = {late}, so that {2 * late} values are tested and each "
        "step drops one. A dozen allows only a flat fit to the spectrum, and needs the whole run."
    )
    return _example("R11", settings, chosen, steps, _CREEPING)


def _mser() -> Example:
    scores = [FILLING[d:].var() / (len(FILLING) - d) for d in range(len(FILLING) // 2 + 1)]
    squares = [FILLING[d:].var() * (len(FILLING) - d) for d in range(len(scores))]
    steps = [
        f"For d = 0 to {len(scores) - 1}, the squared deviations of the rest add up to "
        f"{listing(squares)}.",
        f"Over (12 − d)² these are {listing(scores)}. The least is {shown(min(scores))}.",
    ]
    return _example("mser", {"batch_size": 1}, "Let each be a batch.", steps)


def _welch() -> Example:
    smooth = moving_average(FILLING, 1)
    late = smooth[len(smooth) // 2 :]
    floor = late.mean() - late.std()
    steps = [
        f"The moving averages are {listing(smooth)}.",
        f"The last {len(late)} have mean {shown(late.mean())} and standard deviation "
        f"{shown(late.std())}, so the curve is flat from {shown(floor)} up.",
        f"Point {int(np.argmax(smooth >= floor)) + 1} is the first to get there.",
    ]
    chosen = "Let them be the average of your runs, and w = 1."
    return _example("welch", {"window": 1}, chosen, steps, moving_average=curve(smooth))


def _none() -> Example:
    return _example("none", {}, "", ["Nothing is dropped, although the first two are low."])


RULE_EXAMPLES: dict[str, Callable[[], Example]] = {
    "R1": _r1,
    "R2": _r2,
    "R3": _r3,
    "R4": _r4,
    "R5": _r5,
    "R6": _r6,
    "R7": _r7,
    "R8": _r8,
    "R9": _r9,
    "R10": _r10,
    "R11": _r11,
    "mser": _mser,
    "welch": _welch,
    "none": _none,
}
