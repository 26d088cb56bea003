"""`advisor compare`."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from advisor.cli import asking, console
from advisor.cli import options as o
from advisor.cli.delivery import Delivery

if TYPE_CHECKING:
    from advisor.series.output import Output

_OF_THE_QUESTION = {"baseline": None, "paired": None}


def compare(
    files: Annotated[
        list[str],
        Argument(
            help="A file for each system, or one with a column of scenarios.", metavar="FILE..."
        ),
    ],
    best: Annotated[
        str, Option(help="Whether the best has the least or the most.", metavar="min|max")
    ],
    column: o.Column = None,
    by: o.By = None,
    indifference: Annotated[
        float | None, Option(help="The smallest difference that matters.", metavar="X")
    ] = None,
    paired: o.Paired = None,
    baseline: o.Baseline = None,
    standard: Annotated[
        float | None, Option(help="A fixed value to hold them against.", metavar="X")
    ] = None,
    confidence: o.Confidence = "95%",
    horizon: o.Horizon = None,
    per_run: o.PerRun = None,
    kind: o.Kind = None,
    time: o.Time = None,
    replication: o.Replication = None,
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
    truncation: o.Truncation = None,
    method: o.Method = None,
    textbook: o.Textbook = False,
    settings: o.Settings = None,
    report: o.Report = None,
    record: o.Record = None,
    open: o.Open = False,
    json: o.Json = False,
    force: o.Force = False,
    strict: Annotated[
        bool, Option("--strict", help="Exit with 1 unless all are reliable and one is best.")
    ] = False,
    why: o.Why = False,
    title: o.Title = "",
    author: o.Author = "",
    note: o.Note = "",
) -> None:
    """Say which system is best, or how much more to run."""
    given = dict(locals())
    from advisor.study.compare import compare_outputs
    from advisor.study.systems import read_systems
    from reports.record.comparison import Criteria
    from reports.record.options import Options, ReadOptions

    delivery = o.gathered(Delivery, given).checked(files)
    question, options = o.gathered(Criteria, given), o.gathered(Options, given | _OF_THE_QUESTION)

    def read(stated: ReadOptions) -> "dict[str, Output]":
        with console.progress("Reading"):
            return read_systems(files, stated)

    systems = asking.settled(read, o.gathered(ReadOptions, given), files)
    with console.progress("Comparing"):
        comparison = compare_outputs(systems, question, options)
    delivery.deliver(comparison)
