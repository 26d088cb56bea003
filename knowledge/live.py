"""Rules on whether a live simulation gave a fair sample of one measure. Each casts a doubt."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import Doubt
from knowledge.compat import TEST
from knowledge.engine import Rulebook
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What a live simulation gave")
rule = CHAPTER.rule


class Unfinished(Finding):
    """Replications stopped at the time limit, and others that later ones had overtaken."""

    FIELDS = "timed_out passed_over"


class Failed(Finding):
    """Of so many runs or steps, which is the `unit`, those in which the model gave an error."""

    FIELDS = "failed total unit"


class Blank(Finding):
    """Of a setting's runs, up to the last that has a number for an output, those with none."""

    FIELDS = "blank total"


class Lines(Finding):
    """Numbers that come `lines` at a time, as whole "runs", in a run's "series" or in a "stream".

    `one` and `other` are the means of the neighbouring lines that differ most, and `chance` is
    that of such a difference. `apart`: some neighbours' ranges hardly meet.
    """

    FIELDS = "form lines chance apart one other"


def _differ(form: str, lines: int, chance: float, apart: bool) -> bool:
    if form == "runs" and lines <= T.FEW_LINES:
        return chance < T.FEW_LINES_CHANCE
    return chance < T.LINES_CHANCE and (apart or lines <= T.FEW_LINES)


@rule(
    "LIVE-01",
    Unfinished.bind("timed_out"),
    TEST(lambda timed_out: timed_out > 0),
    finding="Runs were stopped at the time limit and left out: {timed_out:,}. "
    "Slow runs are seldom typical, so the mean may be biased.",
    consequence="Find out why they are slow, or go on with --resume and a longer --timeout.",
    source=sources.DEFINITION,
    prominent=True,
)
def runs_timed_out() -> Facts:
    yield Doubt(reason="runs left out")


@rule(
    "LIVE-02",
    Unfinished.bind("passed_over"),
    TEST(lambda passed_over: passed_over > 0),
    finding="Runs that had not finished are left out: {passed_over:,}. "
    "Slow runs are seldom typical, so the mean may be biased.",
    consequence="Make them too; --resume does, if the runs were saved.",
    source=sources.DEFINITION,
    prominent=True,
)
def runs_overtaken() -> Facts:
    yield Doubt(reason="runs left out")


@rule(
    "LIVE-03",
    Lines.bind("form", "lines", "chance", "apart", "one", "other"),
    TEST(
        lambda form, lines, chance, apart: form != "stream" and _differ(form, lines, chance, apart)
    ),
    finding="Each run's numbers come {lines} at a time, and look like different measures: one "
    "averages {one:.3g} and the next {other:.3g}.",
    consequence='Give each a name, in a JSON object such as {{"wait": 3.2, "busy": 0.7}} or a '
    "Python dict. If they are one measure, give them as a list under one name.",
    source=sources.DEFINITION,
    prominent=True,
)
def several_measures_in_a_run() -> Facts:
    yield Doubt(reason="several measures")


@rule(
    "LIVE-04",
    Lines.bind("lines", "chance", "apart", "one", "other", form="stream"),
    TEST(lambda lines, chance, apart: _differ("stream", lines, chance, apart)),
    finding="The lines take turns, {lines} at a time, and look like different measures: one "
    "averages {one:.3g} and the next {other:.3g}.",
    consequence="Print only one. For several outputs, put {{seed}} in the command and print a JSON "
    "object. If they are one measure, give --kind observations.",
    source=sources.DEFINITION,
    prominent=True,
)
def several_measures_in_a_stream() -> Facts:
    yield Doubt(reason="several measures")


@rule(
    "LIVE-05",
    Failed.bind("failed", "total", "unit"),
    TEST(lambda failed, total: failed > T.FAILED_VALUES * total**0.5),
    finding="The model gave an error for a value in {failed:,} of {total:,} {unit}. Those are "
    "seldom typical, so the mean of the rest may be biased.",
    consequence="Find out why it fails, as a mean over no agents does, and make it give a number.",
    source=sources.DEFINITION,
    prominent=True,
)
def values_failed() -> Facts:
    yield Doubt(reason="runs left out")


@rule(
    "LIVE-06",
    Blank.bind("blank", "total"),
    TEST(lambda blank, total: blank > max(1, T.BLANK_RESULTS * total**0.5)),
    finding="{blank:,} of {total:,} runs have no number for it. If those went worst, as when they "
    "ran out of time, the mean of the rest is biased.",
    consequence="Find out why. If they are just like the rest, delete their rows.",
    source=sources.DEFINITION,
    prominent=True,
)
def results_are_blank() -> Facts:
    yield Doubt(reason="runs left out")


LIVE = Rulebook("Judging a live simulation's output", [CHAPTER])
