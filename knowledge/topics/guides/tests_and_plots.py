"""Guides to R8 to R11, MSER and Welch's plot."""

from knowledge.sources import ALEXOPOULOS, PAWLIKOWSKI, SCHRUBEN
from knowledge.topics.guides.guide import Guide
from knowledge.topics.guides.settings import TRANSIENT_SEARCH

TESTS_AND_PLOTS = {
    "R8": Guide(
        why="Fit a straight line to a stretch of the output. If its slope cannot be told from "
        "zero, that stretch is steady. Begin at the end of the run, where steadiness is "
        "likeliest, and walk back until a slope appears. Neighbouring values are correlated, "
        "which can pass for a slope, so the fit allows for that.",
        steps=(
            "Average the runs, and cut the result into batch means.",
            "Fit a line to the last w of them, and take the lag-one correlation r of its "
            "residuals. Fit again, after replacing each row (1, i, Yᵢ) by itself less r times the "
            "row before, and the first by √(1 − r²) times itself. Divide that slope by its "
            "standard error.",
            "If this is beyond Student's t, the run is too short.",
            "Otherwise move the window back one batch at a time, and stop before the first that "
            "has a slope. Drop all before it.",
        ),
        symbols={
            "w": "the batch means in the window",
            "slope": "of the line, fitted after taking out the residuals' lag-one correlation",
            "t": "Student's limit on w − 2 degrees of freedom",
        },
        settings={
            "batches": "how many batch means; otherwise up to 100",
            "batch_size": "the values in each",
            "window": "w; otherwise half of the batches",
            "level": "of the test",
        },
        works="The output climbs or falls steadily to its level, even if gently and for long.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R8; it is Kelton and Law's",
    ),
    "R9": Guide(
        why="With steady output, four times the data halve the standard error. On logarithmic "
        "axes, the standard error against the length is then a straight line with slope −0.5. "
        "A warm-up bends that line, so look for where it straightens. The plain formula s/√n "
        "is used, although it ignores correlation, because only its slope matters here.",
        steps=(
            "For each n, work out s(n)/√n from the first n values.",
            "The slope at n is log₂ of the error at 2n over the error at n.",
            "Drop the least n₀ values such that every slope from n₀ on is within the tolerance of "
            "−0.5.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "s(n)": "the standard deviation of the first n values",
            "tolerance": "how far from −0.5 a slope may be; the survey says only that it should "
            "be near",
        },
        settings={
            "tolerance": "as above",
        },
        works="The start is mild beside the noise. It then does little harm, and little good.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R9 and equation (72); it is Gordon's",
    ),
    "R10": Guide(
        why="Each value remembers a few before it, and so the first few remember the start. Add "
        "up the correlations at every distance, and you have the number of values that it "
        "takes to get one that is really new. Drop that many. The rule measures how long the "
        "memory is, but not how far off the start was.",
        steps=(
            "Work out the correlation between values 1, 2, 3, … apart.",
            "Add them up as far as they stay clear of the noise, and double the sum.",
            "Round up, and drop that many values.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "ρ(k)": "R̂(k)/R̂(0), the correlation between values k apart",
            "n": "the length of the run",
        },
        settings={
            "lags": "where the sum ends; otherwise by Geyer's initial sequence",
            "condensed": "work on at most 2,048 batch means",
        },
        works="The start is no further out than the output often goes by itself.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R10 and equation (73); it is Fishman's",
    ),
    "R11": Guide(
        why="Instead of trusting a rule of thumb, test its answer. If a stretch still holds some "
        "warm-up, the mean of its first few values is on the same side of its overall mean "
        "for a long time. The statistic adds up those gaps, with most weight near the start, "
        "and compares the sum with what chance would give. If it is too large, drop some more "
        "and test again.",
        steps=(
            "Get a first guess n₀* from another rule, and drop that many values.",
            "Take the next nₜ = max(γᵥ·nᵥ, γ·n₀*) values. Estimate σ² from the last nᵥ of them, as "
            "`advisor explain spectral` shows.",
            "Work out T. If it is within Student's limit, stop.",
            "Otherwise drop γ·n₀* more, and go back to step 2. Give up when the stretch would "
            "pass half the run.",
        ),
        symbols={
            "T": "the statistic; a low start makes it positive",
            "n": "nₜ, the length of the tested stretch",
            "X̄(k)": "the mean of its first k values",
            "σ": "the square root of nᵥ times the variance of the mean of its last nᵥ values",
        },
        settings={
            "batch_size": "test means of this many values",
            **TRANSIENT_SEARCH,
        },
        works="The tested stretch is much longer than the output's memory, and the start is plain "
        "within it.",
        place=f"{PAWLIKOWSKI}, 2.1 and 3.1; the test is from {SCHRUBEN}",
    ),
    "mser": Guide(
        why="Dropping odd values makes what is left less variable, and so narrows its interval. "
        "Dropping ordinary values only makes it shorter, and widens it. So try every cut, and "
        "take the one that leaves the narrowest naive interval. That interval is not to be "
        "believed; it only serves to rank the cuts. This rule is newer than the five papers, "
        "so --textbook uses it only when it is named.",
        steps=(
            "Cut the run into k batch means, usually of five values.",
            "For each d up to half of them, drop the first d, and divide the squared deviations "
            "of the rest by the square of their number.",
            "Take the d for which that is least.",
        ),
        symbols={
            "d": "the batches dropped",
            "k": "the number of batches",
            "Yᵢ": "the i-th batch mean",
            "Ȳ": "the mean of those that are kept",
        },
        settings={
            "batch_size": "the values in a batch",
        },
        works="The start stands clear of the noise, whatever its shape.",
        place="White (1997)",
    ),
    "welch": Guide(
        why="Every run has the same warm-up but its own noise, so averaging the runs keeps the "
        "one and cancels the other. A moving average smooths what noise is left. Then you "
        "look at the curve, and cut where it goes flat. Welch leaves that to the eye. Here "
        "the curve counts as flat once it is as near its late level as it usually is later "
        "on.",
        steps=(
            "Average the runs, value by value.",
            "Replace each point by the mean of the w before it, itself and the w after it. The "
            "first w points use as many on each side as there are.",
            "Take the mean and standard deviation of the second half of that curve.",
            "Cut at the first point of full width that is within one standard deviation of that "
            "mean, or beyond it.",
        ),
        symbols={
            "Ȳᵢ": "the mean of the runs' i-th values",
            "w": "the points taken on each side",
        },
        settings={
            "window": "w; otherwise a hundredth of the run",
            "tolerance": "the standard deviations that count as flat",
            "condensed": "without a window, work on at most 2,048 batch means",
        },
        works="There are several runs, or one long one, and the window is shorter than the "
        "warm-up.",
        place=f"{ALEXOPOULOS}, section 3",
    ),
    "none": Guide(
        why="Cutting has a price: fewer values, and so a wider interval. In one long run a short "
        "warm-up is a drop in the ocean, and leaving it in may be the better bargain. That "
        "stops being true with many short runs, since each brings its own warm-up while the "
        "interval keeps narrowing.",
        steps=("Keep every value.",),
        symbols={
            "n₀": "how many values are dropped",
        },
        settings={},
        works="The model starts in a typical state, or the run is very long beside its warm-up.",
        place=f"{PAWLIKOWSKI}, the opening of section 2",
    ),
}
