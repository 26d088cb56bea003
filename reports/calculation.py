"""The sum behind an interval, line by line, for a reader with a calculator."""

import math
from collections.abc import Iterator

from reports.figures import Record

_SAME = 1e-6  # relative; the figures are shown to seven digits


def steps(result: Record) -> Iterator[str]:
    sums, mean = result["calculation"], result["estimate"]
    error, arms = sums["standard_error"], {"low": sums["lower_arm"], "high": sums["upper_arm"]}
    t = min(arms.values())
    yield f"se   = {error:.9g}"
    freedom = f"{sums['degrees_of_freedom']:.9g} degrees of freedom"
    yield f"t    = Student's quantile {(1 + result['confidence']) / 2:.9g} on {freedom} = {t:.9g}"
    if bend := sums.get("bend"):
        yield f"β    = {_bend(sums)}"
        root = f"∛(1 − 6 × {bend:.12g} × ({t:.12g} + {bend:.12g}))"
        figures = f"(1 − {root}) / (2 × {bend:.12g})"
        yield f"arm  = (1 − ∛(1 − 6β(t + β))) / (2β) = {figures} = {max(arms.values()):.9g}"
    for end, sign, bound in (("low", "−", sums.get("floor")), ("high", "+", sums.get("ceiling"))):
        arm, value = arms[end], result["interval"][end]
        figures = f"{mean:.12g} {sign} {arm:.9g} × {error:.9g}"
        line = f"{end:4} = estimate {sign} {'t' if arm == t else 'arm'} × se = {figures}"
        yield f"{line} = {value:.12g}" if bound is None else f"{line}, held at {bound:g}"


def _bend(sums: Record) -> str:
    free = abs(sums["skewness"]) / 6
    line = f"|skewness| / 6 = {abs(sums['skewness']):.9g} / 6 = {free:.9g}"
    return (
        line
        if math.isclose(free, sums["bend"])
        else f"{line}, held at its limit of {sums['bend']:.12g}"
    )


def against_the_error(result: Record) -> str:
    """Why the spread of the listed means is, or is not, the standard error."""
    sums, plain = result["calculation"], result["evidence"]["means_error"]
    if math.isclose(plain, sums["standard_error"], rel_tol=_SAME):
        return "That is the standard error used."
    if math.isclose(plain, sums["textbook_standard_error"], rel_tol=_SAME):
        return "That is the method's own standard error."
    return (
        f"That takes these means as equal in weight and independent. The {result['method']} method "
        "works otherwise, so its figure should be of this size but not the same."
    )


def against_the_estimate(result: Record) -> str:
    if math.isclose(result["evidence"]["means_average"], result["estimate"], rel_tol=_SAME):
        return "That is the estimate."
    if (spacing := result["calculation"]["method_settings"].get("spacing", 1)) != 1:
        return f"The estimate differs, since it uses only one value in every {spacing}."
    return (
        "The estimate differs, since it weighs runs by their length, or does not stop at the same "
        "whole batch or cycle."
    )
