"""The papers' rules and methods, written out slowly from their equations, on plain lists.

A method gives its mean, the variance of that mean, and the degrees of freedom. Nothing here uses
the project's own code.
"""

import cmath
import math
from itertools import accumulate, count, pairwise, takewhile
from statistics import fmean, pstdev, variance

import numpy as np
from scipy import linalg, stats

# Heidelberger and Welch's table, by points and degree.
SPECTRAL = {
    (25, 1): (0.948, 18),
    (25, 2): (0.882, 7),
    (25, 3): (0.784, 3),
    (50, 1): (0.974, 37),
    (50, 2): (0.941, 16),
    (50, 3): (0.895, 8),
}


def means_of(x, size, batches=None):
    return [fmean(x[i * size : (i + 1) * size]) for i in range(batches or len(x) // size)]


def student(sample):
    return fmean(sample), variance(sample) / len(sample), len(sample) - 1


def interval(mean, spread, freedom, confidence=0.95):
    law = stats.norm() if freedom is None else stats.t(freedom)
    arm = law.ppf((1 + confidence) / 2) * math.sqrt(spread)
    return mean - arm, mean + arm


def covariance(x, lag):
    """Equations (22) and (40)."""
    mean = fmean(x)
    return fmean((x[i] - mean) * (x[i - lag] - mean) for i in range(lag, len(x)))


def von_neumann_z(x):
    n, mean = len(x), fmean(x)
    c = 1 - sum((b - a) ** 2 for a, b in pairwise(x)) / (2 * sum((v - mean) ** 2 for v in x))
    return c / math.sqrt((n - 2) / (n * n - 1))


def batch_means(x, batches=None, batch_size=None):
    size = batch_size or len(x) // (batches or 30)
    return student(means_of(x, size, batches or (None if batch_size else 30)))


def overlapping(x, batch_size):
    n, m, mean = len(x), batch_size, fmean(x)
    squares = sum((fmean(x[j : j + m]) - mean) ** 2 for j in range(n - m + 1))
    return mean, squares / (n / m - 1) / (n - m + 1), 1.5 * (n // m - 1)


def uncorrelated(x, spacing=None):
    spacings = (2**k for k in count())
    spacing = spacing or next(s for s in spacings if abs(von_neumann_z(x[::s])) < 1.6448536)
    return student(x[::spacing])


def cycles_of(x, state):
    starts = [i for i, value in enumerate(x) if value == state]
    return [sum(x[a:b]) for a, b in pairwise(starts)], [b - a for a, b in pairwise(starts)]


def regenerative(x, state=0):
    """(29) to (38), with the divisor of (35) corrected. z has no degrees of freedom."""
    y, t = cycles_of(x, state)
    r, (yy, yt), (_, tt) = fmean(y) / fmean(t), *np.cov(y, t)
    return r, (yy - 2 * r * yt + r * r * tt) / (fmean(t) ** 2 * len(y)), None


def spectral(x, points=25, degree=2):
    n = len(x)

    def ordinate(j):
        return abs(sum(v * cmath.exp(-2j * math.pi * s * j / n) for s, v in enumerate(x))) ** 2 / n

    js = range(1, points + 1)
    logs = [math.log((ordinate(2 * j - 1) + ordinate(2 * j)) / 2) + 0.270 for j in js]
    fit = np.polynomial.Polynomial.fit([(4 * j - 1) / (2 * n) for j in js], logs, degree)
    constant, freedom = SPECTRAL[points, degree]
    return fmean(x), constant * math.exp(fit(0)) / n, freedom


def yule_walker(r, order):
    """c₀..c_q from (55), and the variance that they leave."""
    c = (
        [1, *linalg.solve(linalg.toeplitz(r[:order]), [-v for v in r[1 : order + 1]])]
        if order
        else [1]
    )
    return c, sum(a * b for a, b in zip(c, r, strict=False))


def fishmans_freedom(c, n):
    q = len(c) - 1
    return n * sum(c) / 2 / sum((q - 2 * j) * c[j] for j in range(q + 1)) if q else n - 1


def biased_covariances(x, lags):
    return [covariance(x, k) * (len(x) - k) / len(x) for k in range(lags + 1)]


def order_by_test(x, level=0.05):
    top = min(20, len(x) // 10)
    r = biased_covariances(x, top)
    left = [yule_walker(r, q)[1] for q in range(top + 1)]
    enough = (
        q for q in range(top) if len(x) * (1 - left[top] / left[q]) < stats.chi2.isf(level, top - q)
    )
    return next(enough, top)


def autoregressive(x, order=None):
    n, mean, q = len(x), fmean(x), order_by_test(x) if order is None else order
    c, _ = yule_walker([covariance(x, k) for k in range(q + 1)], q)
    y = [sum(c[k] * (x[i - k] - mean) for k in range(q + 1)) for i in range(q, n)]
    return mean, variance(y) / (n - q) / sum(c) ** 2, fishmans_freedom(c, n)


def standardized(x, batches, batch_size=None, estimator="area"):
    k, m = batches, batch_size or len(x) // batches
    rows, n = [x[i * m : (i + 1) * m] for i in range(k)], k * m
    if estimator == "area":
        areas = [sum((j - 0.5 * (m + 1)) * row[j - 1] for j in range(1, m + 1)) for row in rows]
        return fmean(x[:n]), 12 / ((m * m - 1) * n * n) * sum(a * a for a in areas), k
    total = 0
    for row in rows:
        gaps = {j: fmean(row) - fmean(row[:j]) for j in range(1, m)}
        peak = max(gaps, key=lambda j, gaps=gaps: j * gaps[j])
        total += peak / (3 * k * k * (m - peak)) * max(0, gaps[peak]) ** 2
    return fmean(x[:n]), total, 3 * k


def reviewed(x, again, batches=8, batch_size=1, level=0.1):
    """LBATCH, or ABATCH if it tests `again` after a pass."""
    n, size, passed = batches * batch_size, batch_size, False
    while 2 * n <= len(x):
        if again or not passed:
            passed = von_neumann_z(means_of(x[:n], round(size))) <= stats.norm.isf(level)
        n, size = 2 * n, size * (math.sqrt(2) if passed else 2)
    return student(means_of(x[:n], round(size)))


def asap(x, batches=96, batch_size=16, discarded=2):
    """The size at which it stops, and whether the means were then independent."""
    size = min(batch_size, len(x) // batches)
    while True:
        y = means_of(x, size, batches)[discarded:]
        if von_neumann_z(y) <= stats.norm.isf(0.2):
            return y, size, True
        pairs = [a + b for a, b in pairwise(y)]
        if min(stats.shapiro(view[::3]).pvalue for view in (y, pairs)) >= 0.1:
            return y, size, False
        if size == len(x) // batches:
            return None
        size = min(math.ceil(size * math.sqrt(2)), len(x) // batches)


def jackknifed(y, lag):
    """(79)."""
    whole, first, second = (
        covariance(part, lag) / covariance(part, 0)
        for part in (y, y[: len(y) // 2], y[len(y) // 2 :])
    )
    return 2 * whole - (first + second) / 2


def passes_test_correlation(y, lags=10, level=0.1):
    found = []
    for lag in range(1, lags + 1):
        r, error = jackknifed(y, lag), math.sqrt((1 + 2 * sum(v * v for v in found)) / len(y))
        found.append(0 if abs(r) < stats.norm.isf(level / lags / 2) * error else r)
    return not any(found)


def searched_size(x, reference_size=50, tested_batches=100, lags=10, correlation_level=0.1):
    sizes = range(reference_size, len(x) // tested_batches + 1, reference_size)
    before = False
    for size in sizes:
        now = passes_test_correlation(means_of(x, size, tested_batches), lags, correlation_level)
        if now and before:
            return size
        before = now
    return None


def r1(x):
    return next(i for i, value in enumerate(x) if min(x[i:]) < value < max(x[i:]))


def r4(x, window=30, tolerance=0.01):
    means = [total / i for i, total in enumerate(accumulate(x), 1)]
    for n in range(len(x) - window + 1):
        last = means[n + window - 1]
        if all(abs(last - mean) / abs(last) < tolerance for mean in means[n : n + window]):
            return n
    return None


def r5(x, count=25):
    for n in range(2, len(x) + 1):
        mean = fmean(x[:n])
        if sum((a - mean) * (b - mean) < 0 for a, b in pairwise(x[:n])) >= count:
            return n
    return None


def r6(x, batch_size=30, level=0.05):
    for n in range(batch_size, len(x) - batch_size + 1, batch_size):
        mean, batch = fmean(x[:n]), x[n : n + batch_size]
        counts = [sum(v > mean for v in batch), sum(v < mean for v in batch)]
        if stats.chisquare(counts).pvalue >= level:
            return n
    return None


def r7(x, batch_size=30, batches=5, width=None):
    y = means_of(x, batch_size)
    width = width or 2 * pstdev(y[len(y) // 2 :])
    ends = range(batches, len(y) + 1)
    return (
        next(b for b in ends if max(y[b - batches : b]) - min(y[b - batches : b]) <= width)
        * batch_size
    )


def slope_t(y):
    """Generalised least squares, with the whole correlation matrix."""
    n, y = len(y), np.array(y)
    design = np.column_stack([np.ones(n), np.arange(n)])
    e = y - design @ np.linalg.lstsq(design, y)[0]
    precision = np.linalg.inv(linalg.toeplitz(min(e[1:] @ e[:-1] / (e @ e), 0.95) ** np.arange(n)))
    spread = np.linalg.inv(design.T @ precision @ design)
    b = spread @ design.T @ precision @ y
    e = y - design @ b
    return b[1] / math.sqrt(e @ precision @ e / (n - 2) * spread[1, 1])


def r8(x, batch_size, window, level=0.05, batches=None):
    y, cut = means_of(x, batch_size, batches), None
    for first in range(len(y) - window, -1, -1):
        if abs(slope_t(y[first : first + window])) > stats.t.isf(level / 2, window - 2):
            break
        cut = first * batch_size
    return cut


def r9(x, tolerance=0.15):
    def log_error(n):
        return math.log(np.var(x[:n], ddof=1) / n) / 2

    cut = None
    for n in range(len(x) // 2, 1, -1):
        if abs((log_error(2 * n) - log_error(n)) / math.log(2) + 0.5) >= tolerance:
            break
        cut = n
    return cut


def r10(x, lags=None):
    """(73), ended at `lags` or where the sums of neighbouring lags stop falling and positive."""
    n, first = len(x), covariance(x, 0)

    def term(k):
        return (1 - k / n) * covariance(x, k) / first

    if lags:
        return max(0, math.ceil(2 * sum(map(term, range(1, lags + 1)))))
    pairs = accumulate((term(k) + term(k + 1) for k in count(0, 2)), min)
    return max(0, math.ceil(2 * sum(takewhile(lambda pair: pair > 0, pairs)) - 2))


def schruben_t(y, variance_length, points=25, degree=2):
    n, whole = len(y), fmean(y)
    _, spread, freedom = spectral(y[-variance_length:], points, degree)
    sums = list(accumulate(y))
    total = sum(k * (1 - k / n) * (whole - sums[k - 1] / k) for k in range(1, n + 1))
    return math.sqrt(45) / (n**1.5 * variance_length**0.5 * spread**0.5) * total, freedom


def r11(
    x,
    guess=None,
    variance_length=100,
    safety=2,
    exchange=0.5,
    level=0.05,
    bias="either",
    warmup_share=0.5,
    limit=None,
    **fit,
):
    """Procedure DetectInitialTransient."""
    cut = guess = r5(x) if guess is None else guess
    tested = int(max(safety * variance_length, exchange * guess))
    while cut + tested <= warmup_share * (limit or len(x)):
        t, freedom = schruben_t(x[cut : cut + tested], variance_length, **fit)
        t, tail = {"negative": (t, level), "positive": (-t, level), "either": (abs(t), level / 2)}[
            bias
        ]
        if t <= stats.t.isf(tail, freedom):
            return cut
        cut += int(exchange * guess)
    return None


def mser(x, batch_size=5):
    y = means_of(x, batch_size)
    return batch_size * min(range(len(y) // 2 + 1), key=lambda d: np.var(y[d:]) / (len(y) - d))


def welch(x, window, tolerance=1):
    n, w = len(x), window
    curve = [fmean(x[j - min(j, w) : j + min(j, w) + 1]) for j in range(n - w)]
    late = curve[len(curve) // 2 :]
    level, band = fmean(late), tolerance * pstdev(late)
    side = 1 if curve[w] > level else -1
    return next(j for j in range(w, len(curve)) if side * (curve[j] - level) <= band)
