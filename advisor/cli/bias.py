"""`advisor bias-test`."""

from typing import Annotated, Any

from typer import Argument, Option

from advisor.cli import console, flags
from advisor.cli.reading import read
from advisor.options.declared import Reading
from advisor.options.typed import keywords, share


@flags.with_flags(Reading)
def bias_test(
    files: Annotated[
        list[str], Argument(help="One or several; - is standard input.", metavar="FILE...")
    ],
    bias: Annotated[
        str, Option(help="Where the start may lie: negative, positive or either.", metavar="SIDE")
    ] = "either",
    variance: Annotated[
        str, Option(help="Its estimate: autoregressive or batch-means.", metavar="NAME")
    ] = "autoregressive",
    batch_size: Annotated[
        int | None, Option(help="For batch-means.  [default: 50]", metavar="N")
    ] = None,
    transient: Annotated[
        str,
        Option(
            help="The bias that you suspect: quadratic, exponential:200, linear:500, or its "
            "sizes at the first values, as 9,5,2,1; or any, for the maximum test.",
            metavar="SHAPE",
        ),
    ] = "quadratic",
    level: Annotated[str, Option(help="The chance of a false alarm.", metavar="SHARE")] = "5%",
    warmup: Annotated[int, Option(help="Drop so many values first.", metavar="N")] = 0,
    json: flags.Json = False,
    **typed: Any,
) -> None:
    """Test whether a run's start differs from the rest (Schruben, Singh and Tierney)."""
    from advisor.analysis import bias as testing
    from advisor.records.serialise import dumps, to_plain
    from advisor.study.questions import amount
    from reports.terminal import wrapped

    sizes = [size for size in map(amount, transient.split(",")) if size is not None]
    found = testing.bias_test(
        read(files, keywords(typed)),
        bias=bias,
        variance=variance,
        batch_size=batch_size,
        transient=sizes if len(sizes) == transient.count(",") + 1 else transient,
        level=share("level", level),
        warmup=warmup,
    )
    tests = list(found.values()) if isinstance(found, dict) else [found]
    console.emit(
        dumps({"tests": to_plain(tests)}) if json else wrapped(map(str, tests), console.width())
    )
