"""Confidence intervals from a mean and its standard error."""

import math
from functools import lru_cache

from scipy import special

from estimators import Interval
from estimators.results import NORMAL_FREEDOM, Estimate

_ROUNDING = 1e-9


@lru_cache(maxsize=1024)  # a study asks for the same few, thousands of times
def t_quantile(probability: float, degrees_of_freedom: float) -> float:
    if degrees_of_freedom >= NORMAL_FREEDOM:
        return float(special.ndtri(probability))
    return float(special.stdtrit(degrees_of_freedom, probability))


def t_multiplier(confidence: float, degrees_of_freedom: float) -> float:
    return t_quantile((1 + confidence) / 2, degrees_of_freedom)


def t_interval(estimate: Estimate, confidence: float) -> Interval:
    """The textbook interval, mean ± t·se (18)."""
    arm = t_multiplier(confidence, estimate.degrees_of_freedom) * estimate.standard_error
    return Interval(estimate.mean - arm, estimate.mean + arm)


def bend(skewness: float, t: float, most: float = math.inf) -> float:
    """β = |skewness|/6, held so that βt is at most `most`, and at (√(t² + 2/3) − t)/2.

    There the cube root in `arms` reaches zero, and past it the arm is no longer monotone in β.
    """
    return min(abs(skewness) / 6, most / t, (math.sqrt(t * t + 2 / 3) - t) / 2)


def arms(
    confidence: float, degrees_of_freedom: float, skewness: float, most_bend: float = math.inf
) -> tuple[float, float]:
    """Standard errors below and above a mean whose own distribution has this skewness.

    Willink's (2005) transformation is G(z) = (∛(1 + 6β(z − β)) − 1)/(2β), with arms G(t) and
    −G(−t). The short arm is kept at t.
    """
    t = t_multiplier(confidence, degrees_of_freedom)
    beta = bend(skewness, t, most_bend)
    if beta < 1e-9:
        return t, t
    # At the limit of β this is zero, where a cube root would blow rounding up to the sixth digit.
    cube = 1 - 6 * beta * (t + beta)
    long_arm = (1 - (math.cbrt(cube) if cube > _ROUNDING else 0.0)) / (2 * beta)
    return (t, long_arm) if skewness > 0 else (long_arm, t)


def johnson_arm(t: float, skewness: float) -> float:
    """The long arm to first order in the mean's skewness γ: t + |γ|(2t² + 1)/6 (Johnson 1978)."""
    return t + abs(skewness) * (2 * t * t + 1) / 6


def bend_for(arm: float, t: float) -> float:
    """The β at which the long arm L of `arms` is this: the lesser root of
    (4/3)L³β² − (2L² + 1)β + (L − t) = 0, or else the limit of β."""
    a, b = 4 * arm**3 / 3, 2 * arm * arm + 1
    limit, square = bend(math.inf, t), b * b - 4 * a * (arm - t)
    return min(limit, 2 * (arm - t) / (b + math.sqrt(square))) if square > 0 else limit


def exact_interval(successes: int, trials: int, confidence: float) -> Interval:
    """For a proportion (Clopper and Pearson 1934): the α/2 quantile of Beta(s, n − s + 1), and the
    1 − α/2 quantile of Beta(s + 1, n − s). It holds for any n."""
    tail, failures = (1 - confidence) / 2, trials - successes
    low = special.betaincinv(successes, failures + 1, tail) if successes else 0.0
    high = special.betaincinv(successes + 1, failures, 1 - tail) if failures else 1.0
    return Interval(float(low), float(high))


def gamma_interval(total: float, squares: float, largest: float, confidence: float) -> Interval:
    """For the expected sum y of rare events of several sizes (Fay and Feuer 1997).

    With v their sum of squares, the low end is from a gamma law of mean y and variance v. For the
    high end, one more event of the largest size is added to both.
    """

    def end(mean: float, variance: float, chance: float) -> float:
        return float(special.gammaincinv(mean * mean / variance, chance)) * variance / mean

    tail = (1 - confidence) / 2
    return Interval(end(total, squares, tail), end(total + largest, squares + largest**2, 1 - tail))


def wilson_interval(successes: int, trials: int, confidence: float = 0.95) -> Interval:
    """For a proportion (Wilson 1927): (s + z²/2 ± z·√(s(n − s)/n + z²/4))/(n + z²)."""
    z = float(special.ndtri((1 + confidence) / 2))
    arm = z * math.sqrt(successes * (trials - successes) / trials + z * z / 4)
    centre, total = successes + z * z / 2, trials + z * z
    return Interval(max(0.0, (centre - arm) / total), min(1.0, (centre + arm) / total))


def chance_within(interval: Interval, estimate: Estimate) -> float:
    """F((high − X̄)/se) − F((low − X̄)/se), with F Student's law on the estimate's own freedom."""
    if not estimate.variance:
        return float(estimate.mean in interval)
    low, high = (
        special.stdtr(estimate.degrees_of_freedom, (end - estimate.mean) / estimate.standard_error)
        for end in (interval.low, interval.high)
    )
    return float(high - low)
