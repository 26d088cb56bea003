"""The sum behind an interval, line by line, for a reader with a calculator."""

import math
from collections.abc import Iterator

from estimators import Interval
from reports.record.advice import Advice, Calculation

_SAME = 1e-6  # relative; the figures are shown to seven digits


def steps(result: Advice, sums: Calculation, interval: Interval) -> Iterator[str]:
    mean, error = result.estimate, sums.standard_error
    if sums.error_source == "exact":
        yield from _exact(result, interval)
        return
    if sums.error_source == "counts":
        yield from _counts(result, sums, interval)
        return
    t, longer = sorted((sums.lower_arm, sums.upper_arm))
    yield f"se   = {error:.9g}"
    freedom = f"{sums.degrees_of_freedom:.9g} degrees of freedom"
    yield f"t    = Student's quantile {(1 + result.confidence) / 2:.9g} on {freedom} = {t:.9g}"
    if bend := sums.bend:
        yield f"β    = {_bend(sums.skewness, bend)}"
        root = f"∛(1 − 6 × {bend:.12g} × ({t:.12g} + {bend:.12g}))"
        figures = f"(1 − {root}) / (2 × {bend:.12g})"
        yield f"arm  = (1 − ∛(1 − 6β(t + β))) / (2β) = {figures} = {longer:.9g}"
    for end, sign, arm, value, bound in (
        ("low", "−", sums.lower_arm, interval.low, sums.floor),
        ("high", "+", sums.upper_arm, interval.high, sums.ceiling),
    ):
        figures = f"{mean:.12g} {sign} {arm:.9g} × {error:.9g}"
        line = f"{end:4} = estimate {sign} {'t' if arm == t else 'arm'} × se = {figures}"
        yield f"{line} = {value:.12g}" if bound is None else f"{line}, held at {bound:g}"


def _exact(result: Advice, interval: Interval) -> Iterator[str]:
    yes, tail = round((result.estimate or 0) * result.runs), (1 - result.confidence) / 2
    no = result.runs - yes
    yield f"low  = BETA.INV({tail:.9g}, {yes}, {no + 1}) = {interval.low:.12g}"
    yield f"high = BETA.INV({1 - tail:.9g}, {yes + 1}, {no}) = {interval.high:.12g}"


def _counts(result: Advice, sums: Calculation, interval: Interval) -> Iterator[str]:
    y, v, w = (float(sums.method_settings[name] or 0) for name in ("sum", "squares", "largest"))
    tail, runs = (1 - result.confidence) / 2, result.runs
    ends = ("low ", tail, y, v, interval.low), ("high", 1 - tail, y + w, v + w * w, interval.high)
    for end, chance, total, squares, value in ends:
        law = f"{total:g}^2/{squares:g}, {squares:g}/{total:g}"
        yield f"{end} = GAMMA.INV({chance:.9g}, {law}) / {runs} = {value:.12g}"


def _bend(skewness: float, bend: float) -> str:
    free = abs(skewness) / 6
    line = f"|skewness| / 6 = {abs(skewness):.9g} / 6 = {free:.9g}"
    return line if math.isclose(free, bend) else f"{line}, held at its limit of {bend:.12g}"


def against_the_error(result: Advice, sums: Calculation, plain: float) -> str:
    """Why `plain`, from the spread of the listed means, is or is not the standard error."""
    if math.isclose(plain, sums.standard_error, rel_tol=_SAME):
        return "That is the standard error used."
    if math.isclose(plain, sums.textbook_standard_error, rel_tol=_SAME):
        return "That is the method's own standard error."
    return (
        f"That takes these means as equal in weight and independent. The {result.method} method "
        "works otherwise, so its figure should be of this size but not the same."
    )


def against_the_estimate(result: Advice, sums: Calculation, average: float) -> str:
    if math.isclose(average, result.estimate or 0, rel_tol=_SAME):
        return "That is the estimate."
    if (spacing := sums.method_settings.get("spacing", 1)) != 1:
        return f"The estimate differs, since it uses only one value in every {spacing}."
    return (
        "The estimate differs, since it weighs runs by their length, or does not stop at the same "
        "whole batch or cycle."
    )
