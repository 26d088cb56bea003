"""The interval methods, explained. se is the standard error of the mean."""

from knowledge.sources import ALEXOPOULOS, GOLDSMAN, PAWLIKOWSKI
from knowledge.topics.topic import Topic

METHODS = {
    "replications": Topic(
        "Replication/deletion",
        "Drop each run's warm-up and treat the runs' means as independent values. Outside "
        "--textbook, longer runs weigh more.",
        "se² = Σ(X̄ᵢ − X̄)² / (k·(k − 1)) for k runs of equal length",
        "Any bias left in every run stays, while more runs tighten the interval around it.",
        PAWLIKOWSKI,
    ),
    "batch-means": Topic(
        "Batch means",
        "Cut one run into batches so long that their means are nearly independent.",
        "se² = m·s² / n, with s² the variance of the means of batches of m",
        "Batches shorter than the output's memory make the interval too narrow.",
        PAWLIKOWSKI,
    ),
    "overlapping-batch-means": Topic(
        "Overlapping batch means",
        "Use every window of one batch's length, for half as many degrees of freedom again.",
        "se² = Σ(X̄ⱼ(m) − X̄)² / ((n/m − 1)·(n − m + 1))",
        "Windows shorter than the output's memory make the interval too narrow.",
        PAWLIKOWSKI,
    ),
    "uncorrelated-sampling": Topic(
        "Uncorrelated sampling",
        "Keep values so far apart that they are independent; all of them, if they already are.",
        "se² = s² / K for K kept values",
        "It throws most of a correlated run away, and a few lopsided values are far from normal.",
        PAWLIKOWSKI,
    ),
    "regenerative": Topic(
        "Regenerative cycles",
        "Each time a queue empties it starts afresh, so the cycles between are independent. "
        "Outside --textbook, the ratio below is jackknifed.",
        "X̄ = ΣY / ΣT and se² = s²(Y − X̄·T) / (T̄²·N), for N cycles of sum Y and length T",
        "In a busy system returns are rare, and a few huge cycles decide the mean. With several "
        "servers a zero wait is not a fresh start.",
        PAWLIKOWSKI,
    ),
    "spectral": Topic(
        "Spectral (Heidelberger-Welch)",
        "The variance of the mean is the spectrum at frequency zero; extrapolate to it.",
        "se² = C₁·exp(a₀) / n, with a₀ the intercept of a polynomial through the log periodogram",
        "It has few degrees of freedom, so its intervals are wide and vary a lot. It cannot see a "
        "swing that is longer than the run.",
        PAWLIKOWSKI,
    ),
    "autoregressive": Topic(
        "Autoregressive",
        "Predict each value from the last few, and work out the variance that this model implies.",
        "se² = σ² / ((n − q)·(1 − φ₁ − … − φq)²)",
        "A slow component under noise, or a queue's long excursions, fit no short model.",
        PAWLIKOWSKI,
    ),
    "standardized-time-series": Topic(
        "Standardized time series",
        "Within each batch the partial sums form a Brownian bridge, whose area or maximum "
        "measures the variance.",
        "se² = 12·ΣAᵢ² / ((m³ − m)·k·n)",
        "It needs longer batches than batch means do.",
        PAWLIKOWSKI,
    ),
    "lbatch": Topic(
        "LBATCH",
        "As the run doubles, double the batch size until the means first look independent; then "
        "grow size and number alike.",
        "m ← 2m until von Neumann's test passes, then m ← √2·m",
        "One lucky early pass leaves the batches too short.",
        ALEXOPOULOS,
    ),
    "abatch": Topic(
        "ABATCH",
        "As LBATCH, but test again at every doubling.",
        "m ← 2m after a failed test, m ← √2·m after a passed one",
        "The test has little power on a few batches.",
        ALEXOPOULOS,
    ),
    "asap": Topic(
        "ASAP-style",
        "Grow 96 batches until they look independent, or normal enough to model their correlation.",
        "se² = s² / k, times (1 + φ)/(1 − φ) when the batch means have correlation φ",
        "Lopsided output needs very long runs to pass either test.",
        ALEXOPOULOS,
    ),
    "asap2": Topic(
        "ASAP2-style",
        "Grow 256 batches until their means look normal, and always allow for their correlation.",
        "se² = (s² / k)·(1 + φ)/(1 − φ), for batch means with correlation φ",
        "Lopsided output needs very long runs to pass the test, and then one φ may be too few.",
        ALEXOPOULOS,
    ),
    "autocovariance": Topic(
        "The autocovariance sum",
        "Add up how much each value goes with those before it, as far back as that is seen.",
        "se² = (R(0) + 2·Σ(1 − k/n)·R(k)) / n, for k = 1 to L",
        "In a short run the covariances come out too small, and the sum ends too soon.",
        PAWLIKOWSKI,
    ),
    "lag-window": Topic(
        "Spectral window",
        "Add up the autocovariances, trusting each less the further back it reaches.",
        "se² = (R(0) + 2·Σw(k)·R(k)) / n, with w(k) = (1 + cos(πk/L))/2 or 1 − k/L",
        "A window shorter than the output's memory makes the interval too narrow.",
        PAWLIKOWSKI,
    ),
    "fishman-batches": Topic(
        "Fishman's batch size",
        "Double the batch size until the batch means pass von Neumann's test.",
        "m ← 2m until z is under its limit; then se² = s² / k",
        "The test passes batches that are still correlated, above all when they are few.",
        PAWLIKOWSKI,
    ),
    "fishman-cycles": Topic(
        "Fishman's groups of cycles",
        "Join regeneration cycles into groups so large that their means look normal.",
        "X̄ = ΣY / ΣT and se² = s²(Y − X̄·T) / (T̄²·N), for N groups of sum Y and length T",
        "It needs 800 cycles or more, and a few groups pass the test whatever their shape.",
        PAWLIKOWSKI,
    ),
    "naive": Topic(
        "Naive interval",
        "Treat all values as independent, warm-up included. It is shown only as a warning.",
        "se = s / √n",
        "Simulation output is correlated, so it is often ten times too narrow.",
        GOLDSMAN,
    ),
}
