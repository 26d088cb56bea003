"""What settings mean, where several guides share them or their procedure has no guide."""

TRANSIENT_SEARCH = {
    "guess": "n₀*, the first guess at the warm-up",
    "guess_rule": "the rule that otherwise gives it, R1 to R10",
    "count": "R5's crossings",
    "variance_length": "nᵥ, the values that give the variance",
    "safety": "γᵥ, the tested stretch over nᵥ",
    "exchange": "γ, the share of the guess that each rejection drops",
    "level": "αₜ, of the test",
    "bias": "the side on which the start is suspected to lie: negative, positive or either",
    "warmup_share": "n_o,max over n_max, the share of the run within which the stretch must end",
    "points": "of the periodogram, for the spectral method",
    "degree": "of the polynomial through them",
    "least_step": "the least share of the stretch that a rejection drops; the paper has none",
}
BATCH_SEARCH = {
    "reference_size": "m₀, the first size that the search tries, and its step",
    "tested_batches": "k_b0, the batch means that it tests",
    "lags": "L, the correlations that it tests",
    "correlation_level": "β, the level of those tests together",
}
STATES = {
    "state": "the value that starts a cycle; otherwise the commonest",
    "highest_state": "with state, a set of states; each entry to it starts an almost fresh cycle",
}
ASAP = {
    "batches": "how many, before any are discarded",
    "batch_size": "their first size; otherwise 16, or what fits",
    "discarded": "the batches left out at the start",
    "independence_level": "of von Neumann's test",
    "normality_level": "of Shapiro-Wilk's test",
    "leftover": "dropped, or counted to lengthen the batches that passed",
}
CHOW_ROBBINS = {"first_runs": "k₀, the runs before the first look"}
