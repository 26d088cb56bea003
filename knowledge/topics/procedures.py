"""Procedures that drive a simulation, explained."""

from knowledge.sources import ALEXOPOULOS, GOLDSMAN, KOKSALAN, PAWLIKOWSKI, SCHRUBEN
from knowledge.topics.topic import Topic

PROCEDURES = {
    "DetectInitialTransient": Topic(
        "Pawlikowski's search for the end of the warm-up",
        "Run until R11, started from R5, accepts a stretch as steady.",
        "nₜ = max(γᵥ·nᵥ, γ·n₀*)",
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
    "RegenerativeAnalysis": Topic(
        "Fishman's regenerative run control",
        "Run until groups of cycles look normal, and their interval is narrow enough.",
        "X̄ = ΣY / ΣT and se² = s²(Y − X̄·T) / (T̄²·N)",
        "A run that has missed the rare long cycles looks both normal and precise.",
        PAWLIKOWSKI,
    ),
    "bias-test": Topic(
        "Schruben, Singh and Tierney's test",
        "Add up how far the mean so far lies from the whole run's, weighting most the places "
        "where the suspected bias changes fastest. aₖ is that bias at value k. Run it with "
        "`advisor bias-test`.",
        "T = Σ(aₖ − aₖ₊₁)·k·(Ȳₙ − Ȳₖ) / (σ·√Σ(aₖ − ā)²), a t statistic",
        "With σ from a run that is short for its memory, it rejects sound runs too often.",
        SCHRUBEN,
    ),
    "indirect": Topic(
        "Indirect estimation",
        "Estimate only the wait Wq, and add what is known exactly: the arrival rate λ, with "
        "--arrival-rate, and the mean service time E[S], with --service-time.",
        "W = Wq + E[S], Lq = λ·Wq and L = λ·W",
        "It gains little in a busy system. λ must count only those who are served.",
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
    "rinott-raw": Topic(
        "Rinott on one long run",
        "Rinott's two stages on single observations. The first stage is n₀ batches of m, whose "
        "means have the variance Sᵢ². The tutorial only names it.",
        "Nᵢ = max(m·n₀, ⌈m·(h·Sᵢ/δ)²⌉)",
        "Batches that are short for the output's memory understate the variance.",
        ALEXOPOULOS,
    ),
    "kn-raw": Topic(
        "KN on one long run",
        "KN on single observations, so that a system can be dropped within a batch. The variance "
        "comes from a first stage of batches of m. The tutorial only names it.",
        "keep i if Ȳᵢ ≥ Ȳⱼ − max(0, δ/(2r)·(h²·m·Sᵢⱼ²/δ² − r)) for every j",
        "Batches that are short for the output's memory understate the variance.",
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
