"""Rules that say which factors matter, and how an output goes along one."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("What matters")
rule = CHAPTER.rule


class Levels(Finding):
    """A factor of so many levels. `repeated` is the share of cells that show their own noise.

    `alone`: most cells have a level of it to themselves. `crowded`: the cells are too few to give
    every level of every factor its own mean.
    """

    FIELDS = "count numeric alone crowded repeated"


class Fitted(Finding):
    """It is fitted by "levels", as a "curve", or "not" at all."""

    FIELDS = "way"


class Cells(Finding):
    """Of one output. `left` and `left_by_pairs` are the freedoms that the factors leave, without
    and with their pairs. `matched` is the least share of them, over the factors, that have another
    which is alike in all else. `leak` is the largest, as in `Mimic`, if that share is small."""

    FIELDS = "count repeated matched leak left left_by_pairs"


class Mimic(Finding):
    """`leak` is the share of two clear factors' joint action that could pass for the effect of the
    factor `name`. `source` is the yardstick's."""

    FIELDS = "name first second leak source"


class Scattered(Finding):
    """The settings are a thin sample of all that the factors allow."""


class Yardstick(Finding):
    """Chance is measured by the "runs", by the "residuals", or by "nothing"."""

    FIELDS = "source pairs"


class Grounds(Finding):
    """`doubted` is the share of the cells that are provisional. `biased`: some may be off by more
    than chance. `one_seed`: every cell is the same single run's luck."""

    FIELDS = "doubted biased one_seed"


class Faith(Finding):
    FIELDS = "verdict"


class Tested(Finding):
    """A term. `limit` is its share of the chance of a false claim; `p_value` is 1 with no test."""

    FIELDS = "distinct p_value limit"


class Matters(Finding):
    FIELDS = "clear aliased"


class Steps(Finding):
    """Whether some level is clearly above, or below, an earlier one; and both an earlier and a
    later one."""

    FIELDS = "rises falls peak trough"


class Trend(Finding):
    FIELDS = "shape"


class Plateau(Finding):
    """The last levels that are all clearly within a small share of the whole change, and their
    share of the factor's range."""

    FIELDS = "levels reach"


class Slopes(Finding):
    """The share of the factor's range in which the steepest step could lie."""

    FIELDS = "reach"


class Overload(Finding):
    """The levels at one end at which every setting is unsteady, and the others that have a
    value."""

    FIELDS = "levels answered"


class Claim(Finding):
    """ "plateau", "steepest" or "overload"."""

    FIELDS = "what"


def _leaves_enough(left: int, count: int) -> bool:
    return left >= max(T.RELIABLE_RESULTS, T.RESIDUAL_SHARE * count)


@rule(
    "EFFECT-01",
    Levels.bind("count", "alone", "crowded", "repeated", numeric=True),
    TEST(
        lambda count, alone, crowded, repeated: (
            count > T.MOST_LEVELS
            or ((crowded or (alone and repeated < T.HALF)) and count >= T.CURVE_LEVELS)
        )
    ),
    finding="A factor has many values, and too few runs or settings at each.",
    consequence="Its effect is fitted as a smooth curve.",
    source=sources.QUESTIONS,
)
def fit_a_curve() -> Facts:
    yield Fitted(way="curve")


@rule(
    "EFFECT-02",
    Levels.bind("count"),
    NOT(Fitted()),
    finding="A factor has levels of its own.",
    consequence="Each has its own mean, with no shape assumed, if there are at most "
    "{MOST_LEVELS:g}.",
    source=sources.DEFINITION,
)
def fit_each_level(count: int) -> Facts:
    yield Fitted(way="levels" if count <= T.MOST_LEVELS else "not")


@rule(
    "EFFECT-11",
    Cells.bind("count", "matched", "leak", "left", "left_by_pairs"),
    TEST(
        lambda count, matched, leak, left, left_by_pairs: (
            matched < T.HALF
            and _leaves_enough(left if leak > T.LEAST_LEAK else left_by_pairs, count)
        )
    ),
    finding="Few settings differ from another in just one factor.",
    consequence="Each factor is judged on them all, and not against their runs alone, since "
    "other settings could have been picked.",
    source=sources.QUESTIONS,
    prominent=True,
)
def scattered_settings() -> Facts:
    yield Scattered()


@rule(
    "EFFECT-03",
    Cells.bind("repeated"),
    TEST(lambda repeated: repeated >= T.HALF),
    NOT(Scattered()),
    finding="Most settings show their own noise.",
    consequence="Effects are held against that, so the noise may differ from setting to setting.",
    source=sources.BRUNNER,
)
def noise_from_the_runs() -> Facts:
    yield Yardstick(source="runs", pairs=True)


@rule(
    "EFFECT-04",
    Cells.bind("count", "left", "left_by_pairs"),
    TEST(lambda left: left >= T.FEWEST_RESIDUALS),
    NOT(Yardstick()),
    finding="Most settings have one run, or they are scattered.",
    consequence="What the factors leave unexplained is taken for chance, which errs towards "
    "caution.",
    source=sources.QUESTIONS,
    prominent=True,
)
def noise_from_what_is_left(count: int, left_by_pairs: int) -> Facts:
    yield Yardstick(source="residuals", pairs=_leaves_enough(left_by_pairs, count))


@rule(
    "EFFECT-05",
    Cells(),
    NOT(Yardstick()),
    finding="With one run of so few settings, an effect cannot be told from chance.",
    consequence="Run each setting several times, with different seeds.",
    source=sources.DEFINITION,
)
def no_yardstick() -> Facts:
    return Yardstick(source="nothing", pairs=False), Faith(verdict=Verdict.TOO_SHORT)


@rule(
    "EFFECT-06",
    Grounds(one_seed=True),
    NOT(Faith()),
    finding="Every setting ran once, on the same seed, so an effect may be that seed's alone.",
    consequence="It is provisional.",
    source=sources.DEFINITION,
)
def one_seed_for_all() -> Facts:
    yield Faith(verdict=Verdict.PROVISIONAL)


@rule(
    "EFFECT-07",
    Grounds.bind("doubted", "biased"),
    TEST(lambda doubted, biased: biased or doubted > T.DOUBTED_CELLS),
    NOT(Faith()),
    finding="The results that it rests on are rough.",
    consequence="An effect is provisional if any may be biased, or over {DOUBTED_CELLS:.0%} are in "
    "doubt.",
    source=sources.QUESTIONS,
)
def cells_in_doubt() -> Facts:
    yield Faith(verdict=Verdict.PROVISIONAL)


@rule(
    "EFFECT-08",
    Tested(distinct=False),
    finding="The design cannot tell it from the other factors.",
    consequence="Add settings that change it alone.",
    source=sources.DEFINITION,
)
def aliased() -> Facts:
    yield Matters(clear=False, aliased=True)


@rule(
    "EFFECT-09",
    Tested.bind("p_value", "limit", distinct=True),
    TEST(lambda p_value, limit: p_value < limit),
    finding="Some factors move an output by more than chance allows, for all effects together.",
    consequence="Those effects are clear.",
    source=sources.partly(sources.ALEXOPOULOS, "Bonferroni's inequality", sources.QUESTIONS),
)
def clear_effect() -> Facts:
    yield Matters(clear=True, aliased=False)


@rule(
    "EFFECT-10",
    Tested(),
    NOT(Matters()),
    finding="No sign that some factors matter.",
    consequence="The size that could still be there is given.",
    source=sources.QUESTIONS,
)
def no_clear_effect() -> Facts:
    yield Matters(clear=False, aliased=False)


@rule(
    "EFFECT-12",
    Mimic.bind("name", "first", "second", "leak", "source"),
    TEST(lambda leak, source: leak > (T.LEAST_LEAK if source == "runs" else T.HALF)),
    finding="In this design, {first} and {second} acting together could pass for {name}.",
    consequence="Its effect is provisional. Add settings that change it alone.",
    source=sources.QUESTIONS,
    prominent=True,
)
def mimicked_by_a_pair() -> Facts:
    yield Faith(verdict=Verdict.PROVISIONAL)


@rule(
    "RESPONSE-01",
    Steps.bind("peak", "trough"),
    TEST(lambda peak, trough: peak or trough),
    finding="Along a factor, one level is clearly beyond both an earlier and a later one.",
    consequence="The curve turns.",
    source=sources.QUESTIONS,
)
def curve_turns(peak: bool, trough: bool) -> Facts:
    yield Trend(shape="wavy" if peak and trough else "peak" if peak else "trough")


@rule(
    "RESPONSE-02",
    Steps.bind("rises", "falls"),
    NOT(Trend()),
    finding="No sign that a curve turns.",
    consequence="It is said to rise or fall only if some step clearly does, and none the other "
    "way.",
    source=sources.QUESTIONS,
)
def curve_goes_one_way(rises: bool, falls: bool) -> Facts:
    shapes = {(True, True): "wavy", (True, False): "rises", (False, True): "falls"}
    yield Trend(shape=shapes.get((rises, falls), "unclear"))


@rule(
    "RESPONSE-03",
    Plateau.bind("levels", "reach"),
    Trend.bind("shape"),
    TEST(
        lambda levels, reach, shape: (
            shape in ("rises", "falls") and levels > 1 and reach >= T.PLATEAU_REACH
        )
    ),
    finding="A curve's last levels are all clearly within {PLATEAU_CHANGE:.0%} of its whole "
    "change.",
    consequence="It levels off.",
    source=sources.QUESTIONS,
)
def curve_levels_off() -> Facts:
    yield Claim(what="plateau")


@rule(
    "RESPONSE-04",
    Slopes.bind("reach"),
    Trend.bind("shape"),
    TEST(lambda reach, shape: shape in ("rises", "falls") and reach <= T.HALF),
    finding="A curve is clearly less steep over half of its range or more.",
    consequence="It changes fastest within the rest.",
    source=sources.QUESTIONS,
)
def curve_has_a_steepest_part() -> Facts:
    yield Claim(what="steepest")


@rule(
    "RESPONSE-05",
    Overload.bind("levels", "answered"),
    TEST(lambda levels, answered: levels > 0 and answered > 0),
    finding="From some value of a factor on, no setting settles, while others do.",
    consequence="The factor is said to overload the system there.",
    source=sources.DEFINITION,
)
def factor_overloads() -> Facts:
    yield Claim(what="overload")
