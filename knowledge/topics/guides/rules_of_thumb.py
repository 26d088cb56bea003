"""Guides to R1 to R7."""

from knowledge.sources import PAWLIKOWSKI
from knowledge.topics.guides.guide import Guide

RULES_OF_THUMB = {
    "R1": Guide(
        why="While a model is still filling up, each value is lower than all that come after it; "
        "while it drains, each is higher. So the first value that is neither marks the point "
        "at which the output has stopped moving one way. It needs no setting and no "
        "arithmetic, which made it the first rule that people used.",
        steps=(
            "Take the first value.",
            "If it is the largest or the smallest of all that remain, drop it and look at the "
            "next.",
            "Stop at the first value that is neither, and keep everything from there.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "xᵢ": "the i-th value",
            "n": "the length of the run",
        },
        settings={},
        works="A few values at the start are far out of line, and the rest are steady.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R1; it is Conway's",
    ),
    "R2": Guide(
        why="Many systems go round in cycles: a day, a week, a production round. A model that has "
        "been through a few of them has filled and emptied every part of itself, and has "
        "probably forgotten how it began. The rule takes no notice of the values. It only "
        "counts turns.",
        steps=(
            "Find the length of the longest cycle, in values.",
            "Multiply it by three or four.",
            "Drop that many values.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "period": "the number of values in one cycle",
            "cycles": "how many turns to wait for",
        },
        settings={
            "period": "the length of a cycle; otherwise it is found in the data",
            "cycles": "turns to drop",
        },
        works="The output has a cycle, and the start fades within a few turns of it.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R2; it is Tocher's",
    ),
    "R3": Guide(
        why="A cup of tea cools quickly at first, then ever more slowly: in each relaxation time "
        "it loses the same share of the heat that it has left. Many systems forget their "
        "start like that. After one relaxation time 37% of the first gap remains, and after "
        "four under 2%. Decide what share you can live with, and wait that long.",
        steps=(
            "Get the relaxation time τ, counted in values: from theory, from the queue's load, or "
            "from the autocorrelation.",
            "Choose the residue β, the share of the first gap that may remain.",
            "Drop −τ·ln β values, rounded up.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "τ": "the relaxation time, in which the gap shrinks to 1/e of itself",
            "residue": "β, the share of the gap that may remain",
            "ρ": "the queue's load",
            "μ": "its service rate, which cancels once τ is counted in arrivals",
            "Cₐ², Cₛ²": "the squared coefficients of variation of the times between arrivals, "
            "and of service",
        },
        settings={
            "residue": "β",
            "relaxation_time": "τ, in values",
            "load": "ρ, to take τ from Odoni and Roth's formula",
            "arrival_scv": "Cₐ²",
            "service_scv": "Cₛ²",
        },
        works="The gap does shrink by a fixed share at each step, as in an autoregression.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R3 and equation (68)",
    ),
    "R4": Guide(
        why="Watch the average of everything so far. During the warm-up it keeps moving, because "
        "each new value is unlike the old ones. Once it has all but stopped for a good many "
        "values, call the warm-up over. The catch is that an average of many values moves "
        "slowly whatever happens, so the rule cannot tell a settled output from a stiff "
        "average.",
        steps=(
            "Work out the running mean after every value.",
            "Take the k running means that follow a candidate n₀, starting from n₀ = 0.",
            "If each is within a share δ of the last of them, drop n₀ values.",
            "Otherwise add one to n₀, and try again.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "X̄(i)": "the mean of the first i values",
            "k": "how many running means must agree",
            "δ": "how closely, as a share of the last",
        },
        settings={
            "window": "k",
            "tolerance": "δ",
        },
        works="The mean is well away from zero and data are cheap, since it drops far more than "
        "it needs to.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R4 and equation (70)",
    ),
    "R5": Guide(
        why="A steady series wanders back and forth across its own average. One that is still "
        "climbing crosses it only once. So count the crossings: the more there have been, the "
        "surer you can be that the output is wandering and not travelling. The mean is that "
        "of the values so far, so it changes at each step and the count starts afresh.",
        steps=(
            "Take the first n values, and their mean.",
            "Count how often two neighbours lie on opposite sides of that mean. One that equals it "
            "is on neither.",
            "If the count has reached k, drop all n values. Otherwise take one more, and count "
            "again.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "X̄(n)": "the mean of the first n values",
            "k": "the crossings wanted: 25 has been recommended for an M/M/1 queue, and 7 for "
            "one with little room",
        },
        settings={
            "count": "k",
        },
        works="The trend is large beside the noise, so that nothing crosses until it is over.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R5; it is Fishman's",
    ),
    "R6": Guide(
        why="If the output has settled, the next few values are as likely to be above the average "
        "so far as below it, like tosses of a coin. If it is still climbing, nearly all will "
        "be above. A χ² test says whether a batch is more one-sided than a fair coin would "
        "make it.",
        steps=(
            "Let n₀ be one batch, and take the mean of the first n₀ values.",
            "In the next batch, count the values above that mean and those below it.",
            "If χ² is within its limit, drop n₀ values.",
            "Otherwise add a batch to n₀, and try again.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "above, below": "the counts in the batch after n₀",
            "χ²₁": "the limit on one degree of freedom: 3.84 at the 5% level",
        },
        settings={
            "batch_size": "the values in a batch; the survey asks for at least 10",
            "level": "of the test",
        },
        works="The values are symmetric and nearly independent, as the test assumes.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R6",
    ),
    "R7": Guide(
        why="Single values are too noisy to show whether the level has stopped moving, so average "
        "them in batches and watch those. Unlike a running mean, a batch mean forgets the "
        "past. When the last few batch means all fit in a narrow band, the level is taken to "
        "be steady. The batches that showed it are dropped too.",
        steps=(
            "Cut the run into batches of m values, and take the mean of each.",
            "From the k-th batch on, take the largest less the smallest of the last k means.",
            "At the first batch b₀ where that is within the width, drop n₀ = b₀·m values.",
        ),
        symbols={
            "n₀": "how many values are dropped",
            "m": "the values in a batch",
            "k": "how many batch means must agree",
            "width": "δ₁, the band, in the output's units",
        },
        settings={
            "batch_size": "m",
            "batches": "k",
            "width": "δ₁; otherwise two standard deviations of the later batch means",
        },
        works="The level moves by more than the band in k batches until the warm-up is over.",
        place=f"{PAWLIKOWSKI}, 2.1, rule R7 and equation (71); it is Schriber's",
    ),
}
