"""Guides to the methods that work with the means of batches or of runs."""

from knowledge.sources import ALEXOPOULOS, PAWLIKOWSKI
from knowledge.topics.guides.guide import Guide
from knowledge.topics.guides.settings import ASAP, BATCH_SEARCH

# LBATCH and ABATCH share these.
_REVIEW_SYMBOLS = {
    "m": "the batch size",
    "C": "von Neumann's statistic, 1 − Σ(Yᵢ − Yᵢ₋₁)²/(2·Σ(Yᵢ − Ȳ)²), which is near 0 for "
    "independent means",
    "z": "von Neumann's test of k means Yᵢ: C·√((k² − 1)/(k − 2)), which is standard "
    "normal if they are independent",
}
_REVIEW_SETTINGS = {
    "batches": "the batches of the first review",
    "batch_size": "their size",
    "level": "of von Neumann's test",
    "leftover": "dropped or counted: what becomes of values after the last review",
}

BATCHING = {
    "replications": Guide(
        why="Values within a run depend on each other, but runs with different seeds do not. So "
        "reduce each run to one number, its mean, and you have an ordinary sample to which "
        "the first-year formula applies. Nothing has to be assumed about the correlation. The "
        "price is that every run starts with a warm-up of its own.",
        steps=(
            "Drop the same warm-up from each run.",
            "Take the mean of each run.",
            "Take the mean X̄ and the standard deviation s of those k means.",
            "The interval is X̄ ± t·s/√k, on k − 1 degrees of freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "X̄ᵢ": "the mean of run i",
            "X̄": "the mean of those",
            "k": "the number of runs",
        },
        settings={
            "cuts": "under --textbook, own applies the truncation rule to each run, as in (20)"
        },
        works="The warm-up has been removed, or there is none, and each run is long enough for "
        "its mean to be about normal.",
        place=f"{PAWLIKOWSKI}, section 1, (16) to (20); {ALEXOPOULOS}, 4.1",
    ),
    "batch-means": Guide(
        why="One wait says a lot about the next, but this morning's average says little about "
        "this afternoon's. So cut one long run into stretches, and treat their means as if "
        "they were separate runs. There is only one warm-up to pay for. Everything hangs on "
        "the batches being long enough, and 10 to 30 long ones are better than many short "
        "ones.",
        steps=(
            "Drop the warm-up, and cut the rest into k batches of m values. Leave out any values "
            "after the last batch.",
            "Take the mean of each batch.",
            "Take the mean X̄ and the standard deviation s of those k means.",
            "The interval is X̄ ± t·s/√k, on k − 1 degrees of freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "m": "the values in a batch",
            "k": "the number of batches",
            "n": "k·m, so that se² is s²/k",
            "s²": "the variance of the batch means",
        },
        settings={
            "sizing": "fixed; at-least, for as many batches of that size as fit; square-root, "
            "for m = √n; or search, for Pawlikowski's test of sizes",
            "batches": "k; 30 if neither this nor batch_size is given",
            "batch_size": "m",
            "period": "make each batch a whole number of cycles of this length",
            "leftover": "dropped or counted: what becomes of values after the last batch",
            **BATCH_SEARCH,
        },
        works="A batch is five to ten times as long as the output's memory.",
        place=f"{PAWLIKOWSKI}, section 1, (16) to (19), and 3.2; {ALEXOPOULOS}, 4.3",
    ),
    "overlapping-batch-means": Guide(
        why="Where the batches happen to begin is arbitrary, and a different choice would give a "
        "slightly different answer. So use them all: a batch starting at the first value, one "
        "at the second, and so on. These means are far from independent, but that does no "
        "harm to their spread. The variance comes out the same on average, and a third less "
        "noisy.",
        steps=(
            "Take the mean X̄ of all n values.",
            "Take the mean of each of the n − m + 1 windows of m neighbours.",
            "Average their squared distances from X̄, and divide by n/m − 1. That is se².",
            "The interval is X̄ ± t·se, on 1.5·(⌊n/m⌋ − 1) degrees of freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "m": "the values in a window",
            "n": "the values in the run",
            "X̄ⱼ(m)": "the mean of the window that starts at value j",
        },
        settings={
            "batches": "n/m; 30 if neither this nor batch_size is given",
            "batch_size": "m",
            "step": "how far each window is from the last",
        },
        works="A window is five to ten times as long as the output's memory.",
        place=f"{PAWLIKOWSKI}, section 1, (23) to (25)",
    ),
    "standardized-time-series": Guide(
        why="Inside a batch, add up how far each value is from the batch's mean. That running "
        "total starts and ends at zero, and in between it bulges. The more the output "
        "wanders, the larger the bulge, in a way that theory knows exactly. So the bulges "
        "measure the variance of the mean, without comparing one batch with another.",
        steps=(
            "Cut the run into k batches of m values.",
            "In each, weight the j-th value by j − (m + 1)/2, and add up. That is its area Aᵢ.",
            "se² is 12·ΣAᵢ²/((m³ − m)·k·n).",
            "The interval is X̄ ± t·se, on k degrees of freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "Aᵢ": "the area of batch i's bulge",
            "m": "the values in a batch",
            "k": "the number of batches",
            "n": "k·m",
        },
        settings={
            "batches": "k; 10 if neither this nor batch_size is given",
            "batch_size": "m",
            "estimator": "area, or maximum for the bulge's height, on 3k degrees of freedom",
            "combined": "pool it with the batch means' own variance",
        },
        works="The batches are very long: tens of times the output's memory.",
        place=f"{PAWLIKOWSKI}, section 1, (59) to (66); {ALEXOPOULOS}, 4.6",
    ),
    "lbatch": Guide(
        why="Nobody knows the right batch size in advance, so let the data find it. Look at the "
        "start of the run, then at twice as much, and so on. While the batch means look "
        "correlated, put all the new data into longer batches. Once they pass a test, share "
        "it between longer batches and more of them, and never test again.",
        steps=(
            "Review the first k₁ batches of m₁ values, with von Neumann's test.",
            "If it finds correlation, double m. If not, or if it has ever passed, multiply m by "
            "√2.",
            "Review twice as many values with the new m, rounded, for as long as they fit in the "
            "run.",
            "Give the batch-means interval of the last review.",
        ),
        symbols=_REVIEW_SYMBOLS,
        settings=_REVIEW_SETTINGS,
        works="The correlation is slight, so that an early pass is deserved.",
        place=f"{ALEXOPOULOS}, 4.5; it is Fishman and Yarberry's",
    ),
    "abatch": Guide(
        why="A test on eight batch means is easily fooled, and LBATCH never takes back a pass. "
        "ABATCH tests at every review. If correlation shows up later, when there are more "
        "batches to see it with, it goes back to doubling their length. It ends with longer "
        "batches than LBATCH, and so with a wider and more honest interval.",
        steps=(
            "Review the first k₁ batches of m₁ values, with von Neumann's test.",
            "If it finds correlation, double m. If not, multiply m by √2.",
            "Review twice as many values with the new m, rounded, for as long as they fit in the "
            "run.",
            "Give the batch-means interval of the last review.",
        ),
        symbols=_REVIEW_SYMBOLS,
        settings=_REVIEW_SETTINGS,
        works="The run is long enough for several reviews after the batches outgrow the output's "
        "memory.",
        place=f"{ALEXOPOULOS}, 4.5; it is Fishman and Yarberry's",
    ),
    "asap": Guide(
        why="As batches grow, their means become normal well before they become independent. "
        "Normal means can be modelled, so there is no need to wait for independence: measure "
        "how much each depends on the last, and widen the interval to match. The tutorial "
        "only outlines the procedure, so this follows that outline and is not the published "
        "program.",
        steps=(
            "Take 96 batches, and discard the first two as warm-up.",
            "If the other 94 means pass von Neumann's test, give their batch-means interval.",
            "If not, but they look normal, widen that interval for their lag-one correlation.",
            "If neither, make the batches √2 times as long, and start again.",
            "Under `advisor run --procedure ASAP`, add batches until the precision is reached.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "s²": "the variance of the batch means",
            "k": "how many are kept",
            "C": "von Neumann's statistic, 1 − Σ(Yᵢ − Yᵢ₋₁)²/(2·Σ(Yᵢ − Ȳ)²)",
            "z": "von Neumann's test of k means Yᵢ: C·√((k² − 1)/(k − 2)), which is standard "
            "normal if they are independent",
            "φ": "the correlation of each with the next",
        },
        settings=ASAP,
        works="The output is fairly symmetric, so that its batch means are soon normal.",
        place=f"{ALEXOPOULOS}, 4.5; it is Steiger and Wilson's",
    ),
}
