"""The methods that the papers only outline. Each guide says what had to be filled in."""

from knowledge.sources import ALEXOPOULOS, PAWLIKOWSKI
from knowledge.topics.guides.guide import Guide
from knowledge.topics.guides.settings import ASAP, STATES

_OF_LAGS = {
    "se": "the standard error of the mean",
    "R(k)": "the mean product of two values k apart, each less the mean; it divides by n − k",
    "n": "the number of values",
    "L": "the last lag",
}
_CONDENSING = "use means of so many values; otherwise a long run is condensed, unless lags is given"

OUTLINED = {
    "asap2": Guide(
        why="ASAP can be fooled by a test of independence that passes by luck. ASAP2 does not "
        "make that test. It waits only for normal batch means, and then always allows for how "
        "much each depends on the last. The tutorial gives it one sentence, so this is ASAP's "
        "outline with those changes, and not the published program.",
        steps=(
            "Take 256 batches, and discard the first two as warm-up.",
            "If spaced means, or sums of neighbours, do not look normal, make the batches √2 "
            "times as long and start again.",
            "Measure the lag-one correlation φ of the means.",
            "Widen their batch-means interval for it.",
            "Under `advisor run --procedure ASAP2`, add batches until the precision is reached.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "s²": "the variance of the batch means",
            "k": "how many are kept",
            "φ": "the correlation of each with the next",
        },
        settings={name: meaning for name, meaning in ASAP.items() if name != "independence_level"},
        works="The output is fairly symmetric, or the run very long.",
        place=f"{ALEXOPOULOS}, 4.5; it is Steiger and Wilson's",
    ),
    "autocovariance": Guide(
        why="The variance of a mean is the sum of the covariances of every pair of values, so it "
        "can be measured directly. But the far lags are noise, and over all of them the sum "
        "cancels to nothing. It has to be cut off. The survey does not say where, nor give the "
        "degrees of freedom, so those are ours.",
        steps=(
            "Subtract the mean from every value.",
            "For each lag k, average the products of values k apart. That is R(k).",
            "Stop at L: unless given, before the first pair of lags whose sum is not positive.",
            "Add them up as in the formula, and use t on n/(2L + 1) degrees of freedom.",
        ),
        symbols=_OF_LAGS,
        settings={"lags": "L", "batch_size": _CONDENSING},
        works="The correlation is positive, and dies out within a small part of the run.",
        place=f"{PAWLIKOWSKI}, section 1, (39) and (40)",
    ),
    "lag-window": Guide(
        why="A sum of autocovariances that is cut off sharply can jump about, or even fall below "
        "zero. A window fades the lags out instead. Bartlett's fades along a line, and gives "
        "nearly what overlapping batches of L values do. Tukey and Hanning's keeps the near "
        "lags almost whole, so it has less bias. The survey names the windows only; their "
        "forms and degrees of freedom are Jenkins and Watts's, and the default L is ours.",
        steps=(
            "Work out R(k) for each lag under L, as for the autocovariance sum.",
            "Weigh each by the window w(k).",
            "Add them up as in the formula.",
            "Use t on 8n/(3L) degrees of freedom, or 3n/L for Bartlett's window.",
        ),
        symbols={**_OF_LAGS, "w(k)": "the window, which falls from 1 to 0 at L"},
        settings={
            "lags": "L; otherwise a twentieth of the values",
            "window": "tukey-hanning or bartlett",
            "batch_size": _CONDENSING,
        },
        works="L is several times the output's memory, and a small part of the run.",
        place=f"{PAWLIKOWSKI}, section 1, (41) to (44)",
    ),
    "fishman-batches": Guide(
        why="Batches should be just long enough for their means to be independent, so test "
        "that, and double them until it holds. The test is easily passed, and the batches can "
        "come out too short. Kleijnen therefore asks for at least 100 values in each, and Welch "
        "for five times the size that passed. The survey gives only this outline.",
        steps=(
            "Start with batches of one value, or of the least size.",
            "Give their means von Neumann's test.",
            "If they fail, double the size and test again, while eight batches are left.",
            "Multiply the size by any factor, as far as leaves ten batches, and give the "
            "batch-means interval.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "m": "the values in a batch",
            "z": "von Neumann's test of the batch means, which is standard normal if they are "
            "independent",
            "s²": "their variance",
            "k": "their number",
        },
        settings={
            "least_size": "the first size; Kleijnen's is 100",
            "factor": "of the size that passed; Welch's is 5",
            "batches": "the fewest that are tested",
            "level": "of the test",
            "leftover": "dropped or counted: what becomes of values after the last batch",
        },
        works="The run has room for hundreds of independent batches.",
        place=f"{PAWLIKOWSKI}, section 1, on selecting the batch size",
    ),
    "fishman-cycles": Guide(
        why="Regeneration cycles are independent, but far from normal: most are tiny and a few "
        "are huge. Groups of a hundred are nearer to normal, and that can be tested. The survey "
        "gives only the first size and the test. Doubling, the least of eight groups and the "
        "interval are ours.",
        steps=(
            "Cut the run into cycles, as for the regenerative method.",
            "Join them into groups of 100, and take each group's mean Y/T.",
            "If those fail Shapiro and Wilk's test, double the groups and test again.",
            "Give the regenerative interval of the groups, with t on N − 1 degrees of freedom.",
        ),
        symbols={
            "se": "the standard error of the mean",
            "Y": "the sum of a group's values",
            "T": "how many it has",
            "T̄": "the mean of T",
            "N": "the number of groups",
            "s²(Y − X̄·T)": "the variance of that difference, over the groups",
        },
        settings=STATES
        | {
            "group_size": "the cycles in a group, at first",
            "groups": "the fewest that are tested",
            "normality_level": "of the test",
        },
        works="The system starts afresh thousands of times.",
        place=f"{PAWLIKOWSKI}, section 1, after (38); it is Fishman's of 1977",
    ),
}
