"""The truncation rules, explained."""

from knowledge.sources import ALEXOPOULOS, DEFINITION, PAWLIKOWSKI, SCHRUBEN
from knowledge.topics.topic import Topic

TRUNCATION = {
    "R1": Topic(
        "First typical value",
        "Drop values until one is neither the largest nor the smallest of those that remain.",
        "n₀ + 1 = first i with min(xᵢ, …, xₙ) < xᵢ < max(xᵢ, …, xₙ)",
        "Noise ends it almost at once, so it finds only a few stray values.",
        PAWLIKOWSKI,
    ),
    "R2": Topic(
        "Whole cycles",
        "Let the longest cycle in the system go round three or four times.",
        "n₀ = cycles × period",
        "It needs a cycle, and a backlog can outlast any fixed number of them.",
        PAWLIKOWSKI,
    ),
    "R3": Topic(
        "Relaxation time",
        "The start is forgotten exponentially; wait until only a small residue is left. The "
        "relaxation time τ comes from the autocorrelation, from you, or from a queue's load.",
        "n₀ = −τ·ln(residue); for a queue, τ = (Cₐ² + Cₛ²) / (2.8·μ·(1 − √ρ)²)",
        "A large backlog drains along a line, and some systems fill far more slowly than they mix.",
        PAWLIKOWSKI,
    ),
    "R4": Topic(
        "Settled running mean",
        "Wait until the running mean stays within a tolerance for k values.",
        "|X̄(n₀ + k) − X̄(i)| < δ·|X̄(n₀ + k)| for n₀ < i ≤ n₀ + k",
        "Every running mean stiffens with age, settled or not, and a mean near zero never passes.",
        PAWLIKOWSKI,
    ),
    "R5": Topic(
        "Crossings of the mean",
        "Wait until the series has crossed its own mean k times.",
        "n₀ = first n at which x₁, …, xₙ has crossed X̄(n) k times",
        "The right k depends on the system: noise around a slow trend crosses often.",
        PAWLIKOWSKI,
    ),
    "R6": Topic(
        "Even split",
        "Wait for a batch with about as many values above the running mean as below.",
        "(above − below)² / (above + below) ≤ χ²₁",
        "Correlated or lopsided values split unevenly even in steady state.",
        PAWLIKOWSKI,
    ),
    "R7": Topic(
        "Batch means within a band",
        "Wait until the latest k batch means all lie within a narrow band.",
        "max − min of the last k batch means ≤ width",
        "A slow trend fits inside the band for k batches at a time.",
        PAWLIKOWSKI,
    ),
    "R8": Topic(
        "Zero slope",
        "Move a window of batch means back from the end for as long as a flat line fits it.",
        "|slope / its standard error| ≤ t, by generalised least squares",
        "It assumes a steady approach from one side. A brief start hardly tilts a long window, and "
        "chance slopes make it stop early.",
        PAWLIKOWSKI,
    ),
    "R9": Topic(
        "Slope of the standard error",
        "In steady state the standard error falls as 1/√n; find where it starts to.",
        "d log(s(n)/√n) / d log n = −0.5 ± tolerance",
        "A large start inflates s(n) for most of the run, so it cuts far too much or finds no end.",
        PAWLIKOWSKI,
    ),
    "R10": Topic(
        "One independent observation",
        "Drop as many values as are worth one independent one.",
        "n₀ = 2·Σ(1 − k/n)·ρ(k), cut off where the correlation dies out",
        "It ignores how far off the start was, and usually cuts too little.",
        PAWLIKOWSKI,
    ),
    "R11": Topic(
        "Stationarity test",
        "Start from another rule's guess, and drop more until the next stretch tests as steady. "
        "The same test checks every cut that the advisor makes.",
        "T = √45 / (n^1.5·σ) · Σ k·(1 − k/n)·(X̄(n) − X̄(k))",
        "It needs the steady-state variance before the steady state is found. On stretches "
        "shorter than the output's memory it passes or fails by chance, and it misses a trend that "
        "is slow beside the stretch.",
        SCHRUBEN,
    ),
    "mser": Topic(
        "Marginal standard error",
        "Cut where what remains has the smallest naive standard error.",
        "d = argmin Σᵢ>d (Yᵢ − Ȳ)² / (k − d)²",
        "It will cut an ordinary busy spell near the start, and misses a bias smaller than the "
        "noise.",
        "White (1997)",
    ),
    "welch": Topic(
        "Welch's moving average",
        "Average the runs, smooth the result, and cut where it reaches its plateau.",
        "Ȳᵢ(w) = (Ȳᵢ₋w + … + Ȳᵢ₊w) / (2w + 1)",
        "A wide window smears a short warm-up, and a narrow one stops at a chance crossing. A "
        "warm-up that reaches into the second half spoils the plateau.",
        ALEXOPOULOS,
    ),
    "none": Topic(
        "Keep everything",
        "Cut nothing. A small warm-up costs less than the data that it would take to remove it.",
        "n₀ = 0",
        "A real warm-up biases the mean, and replications make that worse.",
        DEFINITION,
    ),
}
