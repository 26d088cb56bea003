"""The answer and its story, for a reader who knows no statistical term."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reports import layout, sentences
from reports.figures import count, estimate, figure, half_width, percent, range_of, some, span
from reports.record.advice import Advice
from reports.study import words
from reports.subject import Subject

# Each plain word, and what a textbook calls it.
STANDARD_TERMS = {
    "Average in the long run": "Steady-state mean",
    "Average over many runs": "Expected value of a terminating simulation's output",
    "Range, or ±": "Confidence interval, or its half-width",
    "Right 95 times in 100": "Confidence level",
    "What one more run may give": "Prediction interval",
    "Run": "Replication",
    "Warm-up": "Initial transient, and its truncation point",
    "Values that resemble their neighbours": "Autocorrelation",
    "Worth so many independent values": "Effective sample size",
    "Stretch": "Batch",
    "Lopsided": "Skewed",
    "Weighted by time": "Time-persistent statistic",
    "Paired runs": "Common random numbers",
}
_USES = {
    "reliable": "You can quote it, with its range.",
    "provisional": "It is a rough guide, and not one to quote.",
    "too-short": "There is too little data for a figure that could be trusted.",
    "unsteady": "The output does not settle, so no average of it holds for the long run.",
    "constant": "It never varied, so there is no range to give.",
}
_BASES = {
    "replications": "It comes from how much the runs differ from each other.",
    "regenerative": "The run was cut wherever the system returned to the same state. The range "
    "comes from how much those pieces differ.",
    "uncorrelated-sampling": "It comes from how much values differ that are too far apart to "
    "affect each other.",
}


@dataclass(frozen=True)
class Step:
    title: str
    text: str
    picture: str  # the name of a chart, or "inputs" for the table of what was read


def headline(result: Advice) -> str:
    if result.interval is None:
        return sentences.answer(result)
    return f"{estimate(result)}{sentences.unit(result)} on average {sentences.scope(result)}"


def sureness(result: Advice) -> str:
    if result.interval is None:
        return ""
    if result.verdict != "reliable":
        return f"The true figure may be anywhere from {span(result.interval)}, or even beyond."
    level = percent(result.options.confidence).rstrip("%")
    return (
        f"The true figure is very likely in the range {span(result.interval)}"
        f"{sentences.unit(result)}. Ranges made this way are right {level} times in 100."
    )


def use(result: Advice) -> str:
    if sentences.froze(result):
        return "It stopped varying, so there is no range to give."
    return _USES[result.verdict]


def next_step(result: Advice) -> str:
    done = "Nothing more needs to be run." if result.verdict == "reliable" else ""
    return sentences.next_step(result) or done


def legend(subject: Subject) -> str:
    """Under a study's table."""
    results = subject.results
    level = percent(results[0].options.confidence).rstrip("%")
    said = [f"Each figure is an average, with a range that is right {level} times in 100."]
    if any(result.verdict == "provisional" for result in results):
        said.append(words.ROUGH)
    if any(result.over_the_run for result in results):
        said.append(
            "One marked “as run” or “one run” is only what these runs gave over their length."
        )
    if any(difference.interval for difference in subject.differences):
        said.append(f"Changes are from {words.baseline(subject)}.")
    else:
        said.append(words.against(subject))
    return " ".join(said).strip()


def inputs(results: Sequence[Advice]) -> list[list[str]]:
    """What was read, as rows of a label and its value."""
    rows = [["Files", some(source.name for source in layout.inputs_of(results))]]
    columns = [column for each in layout.of_results(results) for column in each.columns]
    for role, label in (
        ("setting", "Scenarios from"),
        ("run", "Runs from"),
        ("clock", "Time from"),
    ):
        rows.append([label, some(c.name for c in columns if c.role == role)])
    rows.append(["Outputs", some(r.output or r.name for r in results)])
    each = " of each scenario" if any(result.setting for result in results) else ""
    rows.append([f"Runs{each}", range_of([result.runs for result in results])])
    rows.append(["Values in a run", range_of([r.observations / r.runs for r in results])])
    return [row for row in rows if row[1]]


def story(result: Advice) -> Iterator[Step]:
    yield Step("What was read", _read(result), "inputs")
    yield Step("Where the warm-up ends", _warmup(result), "start")
    yield Step("Whether there is enough data", _length(result), "precision")
    yield Step("How the range was made", _range(result), "range")
    yield Step("What could still be wrong", _risks(result), "stretches")


def _read(result: Advice) -> str:
    if result.per_run not in (None, "mean"):
        return f"Each run gives its {result.title}, and the answer is the average of those."
    if sentences.by_runs(result):
        return "Each run gives one result, and the answer is their average."
    if result.kind == "level":
        return "Each value holds until the next one, so it counts for as long as it lasted."
    return "Each value counts once, in the order in which it came."


def _warmup(result: Advice) -> str:
    if sentences.by_runs(result):
        return "Each run counts from its start to its end, so nothing is left out."
    why = "A model often starts in an unusual state, such as empty, which would pull the average."
    if result.truncation == "manual":
        return f"{why} You set this warm-up yourself. {sentences.data_used(result)}"
    if not result.warmup:
        settled = result.interval or result.verdict == "constant"
        return (
            f"{why} {'There was no sign of that here.' if settled else 'No end of it was fixed.'}"
        )
    return f"{why} {sentences.data_used(result)}"


def _length(result: Advice) -> str:
    said = []
    worth = result.measured("Effective sample size")
    if worth and not sentences.by_runs(result):
        independent = figure(worth, worth)
        said.append(
            "Values that resemble their neighbours add less than fresh ones would. What was kept "
            f"is worth about {independent} independent values."
        )
    elif sentences.by_runs(result):
        said.append(f"It rests on {count(result.runs, 'run')}.")
    reliable = result.verdict == "reliable"
    said.append("There is no sign that this is too little." if reliable else result.reason)
    return " ".join([*said, sentences.next_step(result)]).strip()


def _range(result: Advice) -> str:
    if not (sums := result.calculation) or not result.interval:
        return "No range is given, since none could be trusted."
    usual = "It comes from how much the output swings over long stretches of the run."
    said = [_BASES.get(result.method or "", usual)]
    if sums.error_source == "exact":
        said = ["It comes from how many of the runs said yes."]
    elif sums.error_source == "counts":
        said = ["It comes from how many events the runs had between them."]
    elif sums.error_source in ("within-runs", "own-levels"):
        said.append("With few runs, the swings inside each were used as well.")
    elif sums.error_source != "method":
        said.append("A second, more cautious way gave a wider range, and that one is used.")
    if sums.skewness:
        said.append("The output is lopsided, so one end is moved out.")
    width = half_width(result.interval)
    return " ".join([*said, f"That gives about ±{figure(width, width)}{sentences.unit(result)}."])


def _risks(result: Advice) -> str:
    own = [*sentences.cautions(result)]
    if result.verdict == "provisional":
        own.append(result.reason)
    always = (
        "The range covers only chance in the simulation. It cannot tell whether the model is "
        "right, or allow for a rare event that never happened in these runs."
    )
    return " ".join([*own, always])
