"""Procedures that drive a simulation, explained."""

from knowledge.sources import ALEXOPOULOS, GOLDSMAN, KOKSALAN, PAWLIKOWSKI
from knowledge.topics.topic import Topic

PROCEDURES = {
    "DetectInitialTransient": Topic(
        "Pawlikowski's search for the end of the warm-up",
        "Run until R11, started from R5, accepts a stretch as steady.",
        "see R11",
        "It tests stretches that may be far shorter than the output's memory.",
        PAWLIKOWSKI,
    ),
    "SpectralAnalysis": Topic(
        "Pawlikowski's spectral run control",
        "After the warm-up, stop at the first checkpoint where the spectral interval is narrow "
        "enough.",
        "ωₖ₊₁ = n₀ + 1.5·(ωₖ − n₀)",
        "With seven degrees of freedom, it often stops on a lucky narrow interval.",
        PAWLIKOWSKI,
    ),
    "BatchMeansAnalysis": Topic(
        "Pawlikowski's batch-means run control",
        "After the warm-up, find a batch size with uncorrelated means, then add batches until the "
        "interval is narrow enough.",
        "r̂ = 2·r(whole) − (r(first half) + r(second half))/2, at lags 1 to 10, passed twice "
        "running",
        "The test passes batches that are still somewhat correlated.",
        PAWLIKOWSKI,
    ),
    "chow-robbins": Topic(
        "Sequential replications",
        "Add replications until the interval is narrow enough, never stopping on fewer than "
        "thirty. Under --textbook it stops at the first narrow interval, from five runs for an "
        "absolute precision and from ten for a relative one.",
        "t·s/√k ≤ ε at two checkpoints running, with ε = γ/(1 + γ)·|X̄| for a relative precision γ",
        "Rare extreme results may not have appeared by the time it stops.",
        ALEXOPOULOS,
    ),
    "antithetic": Topic(
        "Antithetic pairs",
        "Run each replication again with 1 − U for every uniform U, so that luck partly cancels.",
        "Var((X + X′)/2) = (1 + ρ)·Var(X)/2",
        "It needs an output that rises or falls steadily with the uniforms.",
        GOLDSMAN,
    ),
    "abr": Topic(
        "Antithetic bias reduction",
        "Start a companion run as far beyond the first run's mean as the first began short of it. "
        "The first starts at x⁻ and has mean X̄₁; the companion starts at x⁺ and has mean X̄₂.",
        "x⁺ = x⁻ + 2·(X̄₁ − x⁻), and the result is (X̄₁ + X̄₂)/2",
        "In short runs X̄₁ is itself biased, so some bias stays.",
        KOKSALAN,
    ),
    "wabr": Topic(
        "Weighted antithetic bias reduction",
        "As ABR, with a weight that removes the bias exactly for an AR(1) process. The companion "
        "starts at x⁻ + w·(X̄₁ − x⁻). Each run has m steps, and α is the correlation of each state "
        "with the last.",
        "w = 2m(1 − α) / (m(1 − α) − α(1 − αᵐ))",
        "A queue is no AR(1) process: from a backlog it drains along a line, and the biases do not "
        "cancel.",
        KOKSALAN,
    ),
    "rinott": Topic(
        "Rinott's two stages",
        "Measure each system's variance, then run each as often as that variance demands.",
        "Nᵢ = max(n₀, ⌈(h·Sᵢ/δ)²⌉)",
        "It spends as much on hopeless systems as on good ones.",
        ALEXOPOULOS,
    ),
    "subset-rinott": Topic(
        "Subset + Rinott",
        "Drop the clearly worse systems after the first stage, then apply Rinott to the rest.",
        "keep i if Ȳᵢ ≥ Ȳⱼ − max(0, t·√((Sᵢ² + Sⱼ²)/n₀) − δ) for every j",
        "It splits the error between two steps, so it costs more when nothing can be dropped.",
        ALEXOPOULOS,
    ),
    "group-screening": Topic(
        "Group screening",
        "Take the systems a group at a time, screening each against the best so far.",
        "keep i if Ȳᵢ ≥ Ȳⱼ − max(0, t·√(Sᵢ²/Nᵢ + Sⱼ²/Nⱼ) − δ) for every j met so far",
        "It saves little if the good systems come last.",
        ALEXOPOULOS,
    ),
    "nelson-matejcik": Topic(
        "Nelson-Matejcik",
        "Two stages under common random numbers, with one variance for all differences.",
        "N = max(n₀, ⌈(g·S/δ)²⌉)",
        "It assumes that every difference has the same variance. When the first stage says "
        "otherwise, a costlier Bonferroni size is used.",
        "Nelson and Matejcik (1995)",
    ),
    "kn": Topic(
        "Kim-Nelson (KN)",
        "Add one replication at a time, and drop a system as soon as it falls clearly behind.",
        "keep i if Ȳᵢ ≥ Ȳⱼ − max(0, δ/(2r)·(h²·Sᵢⱼ²/δ² − r)) for every j",
        "It switches between systems at every step, and assumes normal results.",
        ALEXOPOULOS,
    ),
    "ocba": Topic(
        "Optimal computing budget allocation",
        "Spend a fixed budget on the systems that are close to the best, or noisy.",
        "Nᵢ ∝ (Sᵢ / (Ȳ_best − Ȳᵢ))², and N_best = S_best·√Σ(Nᵢ/Sᵢ)²",
        "It guarantees nothing about the chance of being right.",
        "Chen, Lin, Yücesan and Chick (2000)",
    ),
}
