"""`advisor compare`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from advisor.cli import asking, console, flags
from advisor.cli.delivery import Delivery
from advisor.options.declared import Comparing, Reading
from advisor.options.given import reading_of
from advisor.options.typed import keywords

if TYPE_CHECKING:
    from advisor.series.output import Output


@flags.with_flags(Reading, Comparing, Delivery, but="teach")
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
    **typed: Any,
) -> None:
    """Say which system is best, or how much more to run."""
    given = keywords(typed) | {"best": best}
    from advisor.study.compare import as_asked, compare_outputs
    from advisor.study.systems import read_systems
    from reports.record.options import ReadOptions

    delivery = flags.gathered(Delivery, given).checked(files)
    question, options = as_asked(given)

    def read(stated: ReadOptions) -> "dict[str, Output]":
        with console.progress("Reading"):
            return read_systems(files, stated)

    systems = asking.settled(read, reading_of(given), files)
    with console.progress("Comparing"):
        comparison = compare_outputs(systems, question, options)
    delivery.deliver(comparison)
