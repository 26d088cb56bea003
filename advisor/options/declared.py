"""The declarations. `Options`, `ReadOptions` and `Criteria` store them under the same names."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, TypedDict

from advisor.options.option import Option, Panel
from reports.record.options import AVERAGES, DATE_ORDERS, DERIVED, HORIZONS, KINDS, MEANINGS

Names = str | Iterable[str]
Numbers = float | str | Iterable[float | str]
Conditions = str | Iterable[str] | Mapping[str, object]


class Table(TypedDict, total=False):
    """What a table means. These apply to a data frame as they do to a file."""

    column: Annotated[
        Names,
        Option(
            Panel.EVERYDAY,
            "Outputs",
            "An output, END-START, a ratio A/B, or a share NAME=VALUE.",
            "NAME",
            many=True,
        ),
    ]
    time: Annotated[
        str | None, Option(Panel.TABLE, "Time column", "The column of times, or 'none'.", "NAME")
    ]
    replication: Annotated[
        str | None,
        Option(
            Panel.TABLE,
            "Run column",
            "The column of run numbers; 'columns' for a column to each run; or 'none'.",
            "NAME",
        ),
    ]
    by: Annotated[
        Names,
        Option(
            Panel.TABLE,
            "Scenario columns",
            "A column of scenarios or subgroups; 'columns'; or 'none'.",
            "NAME",
            many=True,
        ),
    ]
    where: Annotated[
        Conditions,
        Option(Panel.TABLE, "Only these rows", "Keep only these rows.", "NAME=VALUE", many=True),
    ]
    kind: Annotated[
        str | None,
        Option(
            Panel.TABLE,
            "What the values are",
            "observations, level (weighted by time) or replications.",
            "KIND",
            choices=KINDS,
        ),
    ]
    blocks_are: Annotated[
        str | None,
        Option(
            Panel.TABLE,
            "Blocks of rows are",
            "Blocks of rows that start again: runs, settings or parts.",
            "WHAT",
            choices=tuple(MEANINGS),
        ),
    ]
    measure: Annotated[
        str | None,
        Option(Panel.TABLE, "Measure column", "The column that names each row's measure.", "NAME"),
    ]
    agent: Annotated[
        str | None,
        Option(
            Panel.TABLE,
            "Agent column",
            "The column of agents to average at each time, or in each run.",
            "NAME",
        ),
    ]
    weight: Annotated[
        str | None,
        Option(Panel.TABLE, "Weight column", "The column of weights, or 'none'.", "NAME"),
    ]
    inputs: Annotated[
        Names,
        Option(
            Panel.TABLE,
            "Drawn inputs",
            "A column drawn at random for each run, or 'none'.",
            "NAME",
            many=True,
            flags=("--input", "--inputs"),
        ),
    ]
    missing: Annotated[
        Numbers,
        Option(
            Panel.TABLE,
            "Marks for no data",
            "No data: a number, NAME=NUMBER, or lines as FILE:62-70; or 'none'.",
            "X",
            many=True,
        ),
    ]
    unit: Annotated[str | None, Option(Panel.TABLE, "Unit", "The unit to show.", "TEXT")]
    derive: Annotated[
        Names,
        Option(
            Panel.MORE,
            "Derived measures",
            "Add throughput, number-in-system, queue-length or utilisation.",
            "NAME",
            many=True,
            choices=DERIVED,
        ),
    ]
    capacity: Annotated[
        float | str | None,
        Option(Panel.MORE, "Servers", "The servers, for utilisation.", "NUMBER-OR-COLUMN"),
    ]
    stamps: Annotated[
        Names,
        Option(
            Panel.MORE,
            "Time stamps",
            "The times to derive from, or 'none'.",
            "ARRIVAL,START,END",
            many=True,
        ),
    ]


class Reading(Table, total=False):
    """Those, and how files were saved."""

    files_are: Annotated[
        str | None,
        Option(
            Panel.TABLE,
            "Files are",
            "Several files or sheets: runs, settings, parts of one run, or groups by name.",
            "WHAT",
            choices=(*MEANINGS, "groups"),
        ),
    ]
    sheet: Annotated[
        Names | None, Option(Panel.TABLE, "Sheets", "A sheet of a workbook.", "NAME", many=True)
    ]
    separator: Annotated[
        str | None, Option(Panel.FILE, "Separator", "One character, 'tab' or 'space'.", "MARK")
    ]
    decimal: Annotated[
        str | None,
        Option(Panel.FILE, "Decimal mark", "The decimal mark, . or ,", "MARK", choices=(".", ",")),
    ]
    encoding: Annotated[
        str | None, Option(Panel.FILE, "Encoding", "The text encoding, such as cp1251.", "NAME")
    ]
    dates: Annotated[
        str | None,
        Option(Panel.FILE, "Dates", "day-first or month-first.", "ORDER", choices=DATE_ORDERS),
    ]


class Estimating(TypedDict, total=False):
    """How each result is estimated."""

    horizon: Annotated[
        str | None,
        Option(
            Panel.EVERYDAY,
            "Horizon",
            "steady, or finite for runs that end. Otherwise the rules decide.",
            "NAME",
            choices=HORIZONS,
        ),
    ]
    per_run: Annotated[
        Names,
        Option(
            Panel.EVERYDAY,
            "Result of a run",
            "A run's mean, final, total, max, min, time-of-max, end-time, sd, or such as 90%.",
            "WHAT",
            many=True,
        ),
    ]
    baseline: Annotated[
        str | float | Mapping[str, object] | None,
        Option(Panel.EVERYDAY, "Baseline", "The setting to hold the others against.", "NAME"),
    ]
    confidence: Annotated[
        float,
        Option(
            Panel.MORE,
            "Confidence",
            "How often the interval should be right.",
            "SHARE",
            default=0.95,
        ),
    ]
    paired: Annotated[
        bool | None,
        Option(
            Panel.MORE,
            "Paired runs",
            "Whether the settings share their random numbers.",
            flags=("--paired/--no-paired",),
        ),
    ]
    warmup: Annotated[
        int | None,
        Option(
            Panel.OVERRIDES,
            "Warm-up, in values",
            "Drop this many observations from each run.",
            "N",
            int,
        ),
    ]
    warmup_time: Annotated[
        float | None,
        Option(
            Panel.OVERRIDES, "Warm-up, in time", "Drop everything before this time.", "T", float
        ),
    ]
    truncation: Annotated[
        str | None,
        Option(Panel.OVERRIDES, "Warm-up rule", "R1 to R11, mser, welch or none.", "RULE"),
    ]
    method: Annotated[
        str | None,
        Option(
            Panel.OVERRIDES, "Method", "An interval method; `advisor explain` lists them.", "NAME"
        ),
    ]
    textbook: Annotated[
        bool,
        Option(
            Panel.OVERRIDES,
            "By the textbook",
            "Only the papers' methods, with their own intervals.",
            default=False,
        ),
    ]
    settings: Annotated[
        Mapping[str, Any] | None,
        Option(
            Panel.OVERRIDES,
            "Parameters",
            "A parameter of what is named.",
            "NAME=VALUE",
            many=True,
            flags=("--set",),
        ),
    ]


class Asking(TypedDict, total=False):
    """What a study is asked."""

    targets: Annotated[
        Names,
        Option(
            Panel.QUESTIONS,
            "Targets",
            'Such as "wait < 10" or "90% of wait < 20".',
            "TEXT",
            many=True,
            flags=("--target", "--targets"),
        ),
    ]
    least: Annotated[
        Names,
        Option(
            Panel.QUESTIONS,
            "With the least",
            "Choose the setting with the least of this output or factor.",
            "NAME",
            many=True,
        ),
    ]
    most: Annotated[
        Names, Option(Panel.QUESTIONS, "With the most", "Or with the most.", "NAME", many=True)
    ]
    observed: Annotated[
        Any,
        Option(
            Panel.QUESTIONS,
            "Observed",
            "Reality, as wait=4.2, wait=4.2±0.3 or a file.",
            "X",
            many=True,
        ),
    ]
    tolerance: Annotated[
        Numbers | Mapping[str, float | str],
        Option(
            Panel.QUESTIONS,
            "Tolerance",
            "The gap from it that would not matter: 0.5, 10% or wait=0.5.",
            "X",
            many=True,
        ),
    ]
    precision: Annotated[
        float | None,
        Option(Panel.EVERYDAY, "Precision", "The wanted half-width, such as 5%.", "SHARE"),
    ]
    absolute_precision: Annotated[
        float | None,
        Option(
            Panel.MORE,
            "Absolute precision",
            "The wanted half-width, in the output's units.",
            "X",
            float,
        ),
    ]


class Analysing(Estimating, Asking, total=False):
    """The rest of what `analyze` estimates."""

    quantiles: Annotated[
        Iterable[float],
        Option(
            Panel.MORE,
            "Percentiles",
            "Also estimate these, such as 50%,95%.",
            "P",
            many=True,
            flags=("--quantiles", "--quantile"),
        ),
    ]
    exceeds: Annotated[
        Iterable[float],
        Option(
            Panel.MORE,
            "Chance of exceeding",
            "Also estimate the probability of exceeding this.",
            "X",
            float,
            many=True,
        ),
    ]
    profile: Annotated[
        float | str | None,
        Option(
            Panel.MORE, "Profile", "The mean by time within a cycle this long, or 'run'.", "PERIOD"
        ),
    ]
    joint: Annotated[
        bool,
        Option(
            Panel.MORE, "All at once", "Hold the confidence for all outputs at once.", default=False
        ),
    ]
    error_shares: Annotated[
        Names | Mapping[str, float],
        Option(
            Panel.MORE,
            "Shares of the error",
            "For all at once, an output's share of the chance of error, as wait=80%.",
            "NAME=SHARE",
            many=True,
            flags=("--error-share", "--error-shares"),
        ),
    ]
    variance: Annotated[
        bool,
        Option(Panel.MORE, "Variance", "Also estimate the output's own variance.", default=False),
    ]
    arrival_rate: Annotated[
        float | str | None,
        Option(
            Panel.MORE,
            "Known arrival rate",
            "Gives the queue's length from the wait. A number, or a factor.",
            "X",
        ),
    ]
    service_time: Annotated[
        float | str | None,
        Option(
            Panel.MORE,
            "Known service time",
            "Its mean gives the time in the system from the wait.",
            "X",
        ),
    ]
    average_over: Annotated[
        str | None,
        Option(
            Panel.MORE,
            "Average over",
            "In a finite horizon, what counts equally: runs or entities.",
            "WHAT",
            choices=AVERAGES,
        ),
    ]
    cooldown: Annotated[
        int | None,
        Option(
            Panel.OVERRIDES,
            "End to drop, in values",
            "Drop this many observations from each run's end.",
            "N",
            int,
        ),
    ]
    cooldown_time: Annotated[
        float | None,
        Option(
            Panel.OVERRIDES,
            "End to drop, in time",
            "Drop this much time from each run's end.",
            "T",
            float,
        ),
    ]


class Comparing(Estimating, total=False):
    """What a comparison is asked."""

    indifference: Annotated[
        float | None,
        Option(Panel.EVERYDAY, "Indifference", "The smallest difference that matters.", "X", float),
    ]
    standard: Annotated[
        float | None,
        Option(Panel.MORE, "Standard", "A fixed value to hold them against.", "X", float),
    ]
