"""`advisor analyze`."""

import os
from dataclasses import replace
from typing import Annotated

from typer import Argument, Option

from advisor.cli import console
from advisor.cli import options as o
from advisor.cli.delivery import Delivery
from advisor.cli.reading import read


def analyze(
    files: Annotated[
        list[str],
        Argument(help="One or several; - is standard input.", metavar="FILE..."),
    ],
    column: o.Column = None,
    report: o.Report = None,
    table: o.Table = None,
    baseline: o.Baseline = None,
    targets: Annotated[
        list[str] | None,
        Option(
            "--target",
            "--targets",
            help="Such as 'wait < 10' or '90% of wait < 20'. Repeatable.",
            metavar="TEXT",
        ),
    ] = None,
    least: Annotated[
        list[str] | None,
        Option(help="Choose the setting with the least of this output or factor.", metavar="NAME"),
    ] = None,
    most: Annotated[list[str] | None, Option(help="Or with the most.", metavar="NAME")] = None,
    observed: Annotated[
        list[str] | None,
        Option(help="Reality, as wait=4.2, wait=4.2±0.3 or a file. Repeatable.", metavar="X"),
    ] = None,
    tolerance: Annotated[
        list[str] | None,
        Option(help="The gap from it that would not matter: 0.5, 10% or wait=0.5.", metavar="X"),
    ] = None,
    paired: o.Paired = None,
    average_over: Annotated[
        str | None,
        Option(help="In a finite horizon, what counts equally: runs or entities.", metavar="WHAT"),
    ] = None,
    profile: Annotated[
        str | None,
        Option(help="The mean by time within a cycle this long, or 'run'.", metavar="PERIOD"),
    ] = None,
    precision: o.Precision = None,
    absolute_precision: o.AbsolutePrecision = None,
    confidence: o.Confidence = "95%",
    quantiles: Annotated[
        list[str] | None,
        Option(
            "--quantiles", "--quantile", help="Also estimate these, such as 50%,95%.", metavar="P"
        ),
    ] = None,
    exceeds: Annotated[
        list[float] | None,
        Option(help="Also estimate the probability of exceeding this.", metavar="X"),
    ] = None,
    joint: Annotated[
        bool, Option("--joint", help="Hold the confidence for all outputs at once.")
    ] = False,
    horizon: o.Horizon = None,
    per_run: o.PerRun = None,
    kind: o.Kind = None,
    time: o.Time = None,
    replication: o.Replication = None,
    by: o.By = None,
    where: o.Where = None,
    files_are: o.FilesAre = None,
    blocks_are: o.BlocksAre = None,
    measure: o.Measure = None,
    agent: o.Agent = None,
    weight: o.Weight = None,
    derive: o.Derive = None,
    capacity: o.Capacity = None,
    stamps: o.Stamps = None,
    missing: o.Missing = None,
    inputs: o.Inputs = None,
    sheet: o.Sheet = None,
    unit: o.Unit = None,
    separator: o.Separator = None,
    decimal: o.Decimal = None,
    encoding: o.Encoding = None,
    dates: o.Dates = None,
    warmup: o.Warmup = None,
    warmup_time: o.WarmupTime = None,
    cooldown: Annotated[
        int | None, Option(help="Drop this many observations from each run's end.", metavar="N")
    ] = None,
    cooldown_time: Annotated[
        float | None, Option(help="Drop this much time from each run's end.", metavar="T")
    ] = None,
    truncation: o.Truncation = None,
    method: o.Method = None,
    textbook: o.Textbook = False,
    settings: o.Settings = None,
    why: o.Why = False,
    why_not: Annotated[
        str | None, Option(help="Say why a rule or method was not chosen.", metavar="NAME")
    ] = None,
    json: o.Json = False,
    force: o.Force = False,
    strict: o.Strict = False,
    record: o.Record = None,
    open: o.Open = False,
    teach: o.Teach = False,
    title: o.Title = "",
    author: o.Author = "",
    note: o.Note = "",
) -> None:
    """Find the long-run value of each output, how the settings differ, and what to run next."""
    given = dict(locals())
    from advisor.errors import choose
    from knowledge.topics import METHODS, TRUNCATION
    from reports.record.options import Options
    from reports.text import why_not_text

    real = [part for text in observed or () for part in (text, text.rpartition("=")[2])]
    delivery = o.gathered(Delivery, given).checked([*files, *filter(os.path.isfile, real)])
    options = o.gathered(Options, given | {"observed": None})
    choices = [name for name in (*TRUNCATION, *METHODS) if name != "naive"]
    asked = why_not and choose("truncation rule or method", why_not, choices)

    def check_options() -> None:
        from advisor.analysis.options import checked

        checked(options)

    reading = read(files, given, check_options)
    from advisor.study.observed import observations
    from advisor.study.results import analyze_outputs

    options = replace(options, observed=observations(observed))
    with console.progress() as show:
        results = analyze_outputs(reading.everything(), options, show)
    delivery.deliver(
        results, why_not_text(results.subject(), asked, console.width()) if asked else ""
    )
