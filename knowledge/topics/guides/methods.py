"""Guides to the methods that use no batches."""

from knowledge.sources import GOLDSMAN, PAWLIKOWSKI
from knowledge.topics.guides.guide import Guide
from knowledge.topics.guides.settings import STATES

METHODS = {
    "uncorrelated-sampling": Guide(
        why="If neighbours are too alike, skip them. Keep one value, pass over enough for the "
        "output to forget it, keep the next, and so on. What is kept is an ordinary sample. "
        "It is the simplest cure for correlation and the most wasteful, and unlike a batch "
        "mean, a kept value is no more normal than any other.",
        steps=(
            "Keep the first value, and every ν-th one after it.",
            "Take the mean X̄ and the standard deviation s of those K values.",
            "The interval is X̄ ± t·s/√K, on K − 1 degrees of freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "ν": "the spacing",
            "K": "how many values are kept",
            "s²": "their variance",
        },
        settings={
            "spacing": "ν; otherwise it doubles until von Neumann's test finds no correlation",
        },
        works="The values are about normal, and the run is long enough to leave a good many.",
        place=f"{PAWLIKOWSKI}, section 1, (26) to (28)",
    ),
    "regenerative": Guide(
        why="A customer who finds the queue empty and the server idle meets the same future as "
        "the very first customer did. Nothing before that moment matters any more. The "
        "stretches between such moments are therefore exactly independent, with no batch size "
        "to choose and no warm-up to find. They differ in length, so the mean is a ratio: "
        "all the waiting over all the customers.",
        steps=(
            "Start a cycle at each return to the state, such as a wait of zero. Leave out any "
            "unfinished one.",
            "For each cycle, note its sum Y and its number of values T.",
            "The estimate is X̄ = ΣY/ΣT.",
            "Take the standard deviation s of the N numbers Y − X̄·T. Then se = s/(T̄·√N).",
            "The interval is X̄ ± z·se, with z from the normal law.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "Y": "the sum of a cycle's values",
            "T": "how many it has",
            "T̄": "the mean of T",
            "N": "the number of cycles",
            "s²(Y − X̄·T)": "the variance of that difference, over the cycles",
        },
        settings={
            **STATES,
            "estimator": "classical, or jackknife for less bias",
            "multiplier": "z, or t on N − 1 degrees of freedom",
        },
        works="The system really does start afresh, some hundreds of times or more.",
        place=f"{PAWLIKOWSKI}, section 1, (29) to (38); its (35) has a misprint",
    ),
    "spectral": Guide(
        why="Any series can be taken apart into waves of every speed. Fast waves cancel out in a "
        "long mean, and only the slowest move it. The periodogram gives the strength of each "
        "wave that fits in the run. The one that matters, of no speed at all, cannot be seen, "
        "so fit a curve through the slowest that can and read it at zero.",
        steps=(
            "Work out the periodogram at the 2K lowest frequencies j/n. It is ((Σxₛ·cos θₛ)² + "
            "(Σxₛ·sin θₛ)²)/n, with θₛ = 2π·j·s/n.",
            "Average them in pairs, take logarithms, and add 0.270, which undoes the logarithm's "
            "bias.",
            "Fit a polynomial to those K points, at the frequencies (4j − 1)/(2n). Its value at "
            "zero is a₀.",
            "se² is C₁·exp(a₀)/n. For K = 25 and degree 2, C₁ is 0.882 and there are 7 degrees of "
            "freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "K": "the points that are fitted",
            "a₀": "the fitted value at frequency zero",
            "C₁": "exp(−v/2), which undoes the bias of exp; the degrees of freedom are 2/(exp(v) − "
            "1), rounded",
            "v": "the variance of a₀, when each fitted point has variance 0.645",
            "n": "the values in the run",
        },
        settings={
            "points": "K; otherwise 25, or n/4 if that is less",
            "degree": "of the polynomial",
            "batch_size": "work on means of this many values",
        },
        works="The spectrum is smooth near zero. It copes with shorter runs than batch means do.",
        place=f"{PAWLIKOWSKI}, section 1, (41) to (50), and appendix B",
    ),
    "autoregressive": Guide(
        why="Suppose that each value is a fixed mix of the last few, plus a fresh surprise. Find "
        "that mix, and take it away: what is left are the surprises, which are independent. "
        "Their variance is easy to estimate. Each surprise echoes on through later values, "
        "and the mix says by how much, so it also says what they do to the mean.",
        steps=(
            "Work out the autocovariances R̂(k), as far as the order q.",
            "Solve Σφᵢ·R̂(k − i) = R̂(k), for k = 1 to q.",
            "The surprises are yᵢ = (xᵢ − X̄) − Σφₖ·(xᵢ₋ₖ − X̄). Their variance is σ².",
            "se² is σ²/((n − q)·C²), with C = 1 − Σφₖ.",
            "With c₀ = 1 and cⱼ = −φⱼ, there are n·C/(2·Σ(q − 2j)·cⱼ) degrees of freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "q": "the order: how many earlier values count",
            "φₖ": "the weight of the value k back",
            "σ²": "the variance of the surprises",
            "n": "the values in the run",
        },
        settings={
            "order": "q; otherwise it is chosen from the data",
            "order_level": "of the χ² test that chooses it, under --textbook",
            "batch_size": "work on means of this many values; not under --textbook",
        },
        works="The output is close to a short autoregression. It then needs less data than any "
        "other method.",
        place=f"{PAWLIKOWSKI}, section 1, (51) to (58); it is Fishman's",
    ),
    "naive": Guide(
        why="This is the interval from a first course in statistics, and what a spreadsheet "
        "gives. It assumes that each value is fresh news. In a queue, a long wait is followed "
        "by more long waits, so a thousand values may hold the news of ten. The formula "
        "still divides by the root of a thousand. A longer run does not mend it, since it "
        "stays too narrow by the same factor.",
        steps=(
            "Take the mean X̄ and the standard deviation s of all n values.",
            "The interval is X̄ ± t·s/√n, on n − 1 degrees of freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "s": "the standard deviation of the values",
            "n": "how many there are",
        },
        settings={},
        works="The values really are independent, as the results of separate runs are.",
        place=f"{GOLDSMAN}, section 1; {PAWLIKOWSKI}, (1) to (4)",
    ),
}
