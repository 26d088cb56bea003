"""Rules that decide whether there is a warm-up."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import Doubt, OtherStarts, Sample, Transient, Unsettled, Warmup
from knowledge.compat import NOT, TEST
from knowledge.facts import Advise, Override, ask
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Whether there is a warm-up")
rule = CHAPTER.rule
_OPEN = NOT(Warmup())


def is_beyond_doubt(evidence: float, direct: bool) -> bool:
    return evidence >= (T.SHARED_SPELL_EVIDENCE if direct else T.BUSY_SPELL_EVIDENCE)


def is_chance(evidence: float, late_skewness: float, settings: int, share: float) -> bool:
    """Lopsided output is a queue's, which warms up slowly under its few heaviest loads alone."""
    few = settings >= T.MANY_STARTS and share <= T.CHANCE_WARMUP_SHARE
    return few and evidence < T.CHANCE_WARMUP_EVIDENCE and abs(late_skewness) <= T.SYMMETRIC


@rule(
    "WARM-01",
    Transient.bind("evidence"),
    TEST(lambda evidence: evidence < T.WARMUP_EVIDENCE),
    _OPEN,
    finding="No sign of a warm-up.",
    evidence="The start differs from the rest by {evidence:.1f} standard errors; a warm-up needs "
    "{WARMUP_EVIDENCE:g}.",
    consequence="Cutting without evidence would only waste data or add bias.",
    source=sources.ACCURACY,
    prominent=True,
)
def start_looks_typical() -> Facts:
    yield Warmup(extent=0)


@rule(
    "WARM-02",
    Transient.bind("evidence", "tailward", "size", "direct"),
    TEST(
        lambda evidence, tailward, size, direct: (
            not is_beyond_doubt(evidence, direct)
            and tailward > T.SYMMETRIC
            and size < T.DISPLACED_START
        )
    ),
    _OPEN,
    finding="The unusual stretch near the start looks like an ordinary busy spell.",
    evidence="The run did not begin there, and it stands out by {evidence:.1f} standard errors "
    "where lopsided output needs {BUSY_SPELL_EVIDENCE:g}, or {SHARED_SPELL_EVIDENCE:g} between "
    "many runs.",
    consequence="It is kept, since cutting busy spells biases the mean.",
    source=sources.ACCURACY,
    prominent=True,
)
def early_busy_spell() -> Facts:
    yield Warmup(extent=0)


@rule(
    "WARM-09",
    Transient.bind("evidence", "late_skewness"),
    OtherStarts.bind("settings", "share"),
    TEST(is_chance),
    _OPEN,
    finding="Among {settings:,} settings, a few starts will look unusual by chance.",
    evidence="{share:.0%} of them do, and this one by {evidence:.1f} standard errors; so few need "
    "{CHANCE_WARMUP_EVIDENCE:g}.",
    consequence="It is kept.",
    source=sources.PLANS,
    prominent=True,
)
def one_of_many_starts() -> Facts:
    yield Warmup(extent=0)


@rule(
    "WARM-08",
    Transient.bind("shift"),
    Override(topic="truncation", option="manual"),
    TEST(lambda shift: shift < T.HARMLESS_SHIFT),
    _OPEN,
    finding="What follows your warm-up starts a little unlike the rest, but too little to matter.",
    evidence="It moves the mean by {shift:.2f} standard errors; {HARMLESS_SHIFT:g} would matter.",
    consequence="Your warm-up is enough.",
    source=sources.PLANS,
)
def leftover_is_harmless() -> Facts:
    yield Warmup(extent=0)


@rule(
    "WARM-07",
    Transient.bind("evidence", "extent", "direction"),
    Sample(design="runs"),
    _OPEN,
    finding="The runs all start too {direction}, visibly for about {extent:,} observations.",
    evidence="The start differs from the rest by {evidence:,.1f} standard errors; a warm-up needs "
    "{WARMUP_EVIDENCE:g}.",
    consequence="{SHARED_WARMUP_FACTOR:g} times that has to be left out, since any bias that "
    "remains is in every run and does not average away.",
    source=sources.partly(sources.SCHRUBEN, "bias not averaging away over runs"),
    prominent=True,
)
def shared_warm_up_found(extent: int) -> Facts:
    yield Warmup(extent=extent * T.SHARED_WARMUP_FACTOR)


@rule(
    "WARM-03",
    Transient.bind("evidence", "extent", "direction"),
    _OPEN,
    finding="The run starts too {direction}, for about {extent:,} observations.",
    evidence="The start differs from the rest by {evidence:,.1f} standard errors; a warm-up needs "
    "{WARMUP_EVIDENCE:g}.",
    consequence="It has to be left out.",
    source=sources.partly(sources.PAWLIKOWSKI, "discarding the warm-up"),
    prominent=True,
)
def warm_up_found(extent: int) -> Facts:
    yield Warmup(extent=extent)


@rule(
    "WARM-04",
    Warmup.bind("extent"),
    Transient.bind("share"),
    TEST(lambda extent, share: extent > 0 and share > T.LONGEST_WARMUP),
    finding="The warm-up takes too much of the run to be sure that it ended.",
    evidence="It takes at least {share:.0%}; the limit is {LONGEST_WARMUP:.0%}.",
    consequence="No interval is given.",
    source=sources.partly(sources.PAWLIKOWSKI, "a cap on the warm-up's share"),
    prominent=True,
)
def warm_up_too_long() -> Facts:
    yield Unsettled()
    yield ask("drift")


@rule(
    "WARM-05",
    Warmup.bind("extent"),
    Transient.bind("share"),
    Sample(design="runs"),
    TEST(lambda extent, share: extent > 0 and share > T.LONGEST_SHARED_WARMUP),
    NOT(Unsettled()),
    finding="The runs are all still warming up for much of their length.",
    evidence="The warm-up takes at least {share:.0%} of each; the limit is "
    "{LONGEST_SHARED_WARMUP:.0%}.",
    consequence="More runs would only tighten an interval around the wrong value, so none is "
    "given.",
    source=sources.partly(sources.SCHRUBEN, "intervals shrinking around a biased estimate"),
    prominent=True,
)
def runs_still_warming_up() -> Facts:
    yield Unsettled()
    yield ask("drift")


@rule(
    "WARM-06",
    Warmup.bind("extent"),
    Transient.bind("evidence", "size", "uncut_spans"),
    Sample.bind("length", design="run"),
    TEST(
        lambda extent, evidence, size, uncut_spans: (
            extent > 0
            and evidence < T.FAINT_WARMUP_EVIDENCE
            and size < T.FAINT_WARMUP_SIZE
            and uncut_spans < T.RELIABLE_SPANS
        )
    ),
    NOT(Unsettled()),
    finding="What looks like a warm-up could as well be a slow swing that will come back.",
    evidence="It stands out by only {evidence:.1f} standard errors (clear from "
    "{FAINT_WARMUP_EVIDENCE:g}), and the run would hold just {uncut_spans:.0f} such swings "
    "({RELIABLE_SPANS:g} are needed).",
    consequence="Only a longer run can tell them apart.",
    source=sources.ACCURACY,
    prominent=True,
)
def warm_up_or_slow_swing(length: int) -> Facts:
    yield Doubt(reason="faint warm-up")
    yield Advise(length=length * T.BLIND_GROWTH, runs=0)
