"""The glossary."""

from knowledge.sources import ACCURACY, ALEXOPOULOS, DEFINITION, GOLDSMAN, PAWLIKOWSKI
from knowledge.topics.topic import Topic

TERMS = {
    "steady-state": Topic(
        "Steady state",
        "The behaviour that a model settles into once it has forgotten how it started.",
        "μ = lim (x₁ + … + xₙ) / n",
        "An overloaded model has none.",
        GOLDSMAN,
    ),
    "warm-up": Topic(
        "Warm-up",
        "The start of a run, while the output still reflects the initial state.",
        "evidence = |mean of the head − mean of the rest| / standard error",
        "One that is faint and long looks like a slow swing.",
        PAWLIKOWSKI,
    ),
    "confidence-interval": Topic(
        "Confidence interval",
        "A range made so that, over many repeats, the stated share of such ranges hold the true "
        "mean. It is not the range of individual values.",
        "X̄ ± t·se",
        "It misses more often than it claims if se is too small or X̄ is biased.",
        GOLDSMAN,
    ),
    "standard-error": Topic(
        "Standard error",
        "How much the estimate would typically change with another random seed.",
        "se² = σ²·τ / n",
        "Leaving out τ is the commonest mistake in simulation studies.",
        GOLDSMAN,
    ),
    "autocorrelation": Topic(
        "Autocorrelation",
        "How much a value resembles earlier ones. After one long wait, the next is long too.",
        "ρ(k) = Cov(xᵢ, xᵢ₊ₖ) / Var(xᵢ), and the integrated time is τ = 1 + 2·Σρ(k)",
        "A short run understates it.",
        PAWLIKOWSKI,
    ),
    "effective-sample-size": Topic(
        "Effective sample size",
        "The number of independent values that would hold as much information as the run.",
        "n / τ",
        "A run that missed the rare busy spells overstates it.",
        PAWLIKOWSKI,
    ),
    "second-opinion": Topic(
        "Second opinion",
        "A standard error from the slowest swings in the run, averaged over every memory that "
        "they leave plausible. It is used when it is the more cautious.",
        "S(k) = A·(1 + R / (1 + (k/κ)²)) for the lowest cosine frequencies k; se² = S(0) / n",
        "It cannot see a swing much longer than the run.",
        ACCURACY,
    ),
    "skewness": Topic(
        "Skewness",
        "How lopsided values are. In a queue a quiet run has both a low mean and a low spread, "
        "so one arm of the interval is made longer.",
        "arm = −G(−t)·se, with G(z) = (∛(1 + 6β(z − β)) − 1) / (2β) and β = skewness / 6, "
        "held at (√(t² + 2/3) − t) / 2 or less",
        "A short run understates it.",
        "Willink (2005)",
    ),
    "degrees-of-freedom": Topic(
        "Degrees of freedom",
        "How well the standard error itself is known. With few, the interval is wider.",
        "ν = 2 / Var(estimated variance / true variance)",
        "Correlated batches have fewer than their number suggests.",
        GOLDSMAN,
    ),
    "p-value": Topic(
        "p-value",
        "How often chance alone would give a result this extreme. A large one is not proof.",
        "p = P(statistic at least this extreme, if nothing is amiss)",
        "With little data, even large effects give large p-values.",
        DEFINITION,
    ),
    "replication": Topic(
        "Replication",
        "A run of the same model with other random numbers.",
        "se = s / √k for k replications",
        "Runs that share a seed, or differ in their settings, are not replications.",
        GOLDSMAN,
    ),
    "level": Topic(
        "Level",
        "A state such as a queue length. Each value counts for as long as it lasted.",
        "X̄ = Σxᵢ·(tᵢ₊₁ − tᵢ) / (tₙ − t₁)",
        "Averaging the rows instead gives brief states too much weight.",
        ALEXOPOULOS,
    ),
    "quantile": Topic(
        "Quantile",
        "The value that a given share of the output stays at or below.",
        "x(p) = least x with F(x) ≥ p",
        "A high one needs many separate spells beyond it.",
        ALEXOPOULOS,
    ),
    "bonferroni": Topic(
        "Joint confidence",
        "To be confident of several statements at once, make each more cautious.",
        "each of m intervals has confidence 1 − α/m",
        "It is wider than need be when the outputs move together.",
        ALEXOPOULOS,
    ),
    "common-random-numbers": Topic(
        "Common random numbers",
        "Give every system the same random inputs, so that their difference is not drowned by "
        "luck.",
        "Var(X − Y) = Var(X) + Var(Y) − 2·Cov(X, Y)",
        "It gains nothing if the systems use the numbers for different purposes.",
        GOLDSMAN,
    ),
    "indifference-zone": Topic(
        "Indifference zone",
        "The smallest difference between systems that is worth detecting.",
        "P(correct selection) ≥ 1 − α whenever the best leads by at least δ",
        "Halving it takes four times the replications.",
        ALEXOPOULOS,
    ),
}
