"""The procedures that stop one long run, as fully as the rules and methods."""

from knowledge.sources import PAWLIKOWSKI
from knowledge.topics.guides.guide import Guide
from knowledge.topics.guides.outlined import OUTLINED
from knowledge.topics.guides.settings import BATCH_SEARCH, TRANSIENT_SEARCH

_FIRST = "Find the warm-up n₀ by DetectInitialTransient, whose settings apply too."

SEQUENTIAL = {
    "DetectInitialTransient": Guide(
        why="A rule of thumb guesses where the warm-up ends, but cannot tell when it is wrong. A "
        "test can tell, but must be told where to look. This joins them while the model runs: "
        "it tests the stretch after the guess, and slides that on until it passes. Only the "
        "stretch is kept in memory.",
        steps=(
            "Run until the output has crossed its own mean 25 times (R5). That is the guess n₀*.",
            "Collect a stretch of nₜ more values.",
            "Estimate σ² from the last nᵥ of them, by the spectral method.",
            "Give the stretch Schruben, Singh and Tierney's test.",
            "If it passes, all before it is warm-up. If not, drop γ·n₀* values, collect as many, "
            "and test again.",
        ),
        symbols={
            "n₀*": "the first guess",
            "nₜ": "the tested stretch",
            "nᵥ": "the values that give the variance, 100",
            "γ, γᵥ": "0.5 and 2",
        },
        settings=TRANSIENT_SEARCH,
        works="The start is plainly unlike the rest, and the output forgets within a few values.",
        place=f"{PAWLIKOWSKI}, 3.1",
    ),
    "SpectralAnalysis": Guide(
        why="Nobody knows beforehand how long to run, so look now and then, and stop when the "
        "interval is narrow enough. The looks come further and further apart, since every one is "
        "a chance to stop on a fluke. The spectral method needs no independent batches, so 100 to "
        "200 batch means are all that has to be stored, however long the run.",
        steps=(
            _FIRST,
            "Collect batch means. Whenever there are 2M, join them in pairs.",
            "At a checkpoint, give the last nᵥ of them to the spectral method, for the variance.",
            "Stop if the half-width is within the precision. Otherwise set the next checkpoint.",
        ),
        symbols={"ωₖ": "the length of the run at checkpoint k", "n₀": "the warm-up", "M": "100"},
        settings={
            "fewest_batches": "M; between M and 2M batch means are kept",
            "growth": "γₐ, from one checkpoint to the next",
            "first_checkpoint": "ω₁, in values after the warm-up; otherwise max(2M, 2n₀)",
        },
        works="The precision is fine enough to need several checkpoints.",
        place=f"{PAWLIKOWSKI}, 3.2, (77)",
    ),
    "BatchMeansAnalysis": Guide(
        why="Batch means are simple, but only if the batches are long enough, and that can be "
        "tested. So first lengthen 100 batches until their means show no correlation, twice "
        "running in case of luck. Then keep that size, and add batches until the interval is "
        "narrow enough. The search alone takes 10,000 values or more.",
        steps=(
            _FIRST,
            "Take 100 batches of 50 values, then of 100, of 150 and so on.",
            "At each size, test the correlations at lags 1 to 10. Two passes in a row accept it.",
            "Stop if the batch-means interval is within the precision. Otherwise add a batch.",
            "At every 30th batch, also try 30 longer batches made of them.",
        ),
        symbols={"r": "a correlation of the batch means", "r̂": "the same, with less bias"},
        settings={**BATCH_SEARCH, "batches": "the longer batches of the second test of precision"},
        works="The output's memory is a few hundred values at most.",
        place=f"{PAWLIKOWSKI}, 3.2, (79)",
    ),
    "RegenerativeAnalysis": Guide(
        why="This is fishman-cycles while the model runs. Cycles need no warm-up, and only each "
        "group's sum and length are stored. It does not stop until the groups look normal. The "
        "survey only outlines Fishman's procedure, so the checkpoints are ours.",
        steps=(
            "Take the state that is named, or else the commonest of the first values.",
            "Each time the run has grown by a tenth, form its cycles into groups of 100.",
            "Double the groups until they pass Shapiro and Wilk's test, while eight are left.",
            "Stop if they pass, and their interval is within the precision.",
        ),
        symbols=OUTLINED["fishman-cycles"].symbols,
        settings=OUTLINED["fishman-cycles"].settings,
        works="The system empties often.",
        place=f"{PAWLIKOWSKI}, section 1, after (38)",
    ),
}
