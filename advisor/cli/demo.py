"""`advisor demo` and `advisor simulate`: the built-in models."""

import sys
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from advisor.cli import console, demo_study, flags
from advisor.cli.delivery import Delivery
from advisor.errors import InputError, within_limit
from advisor.options import typed
from advisor.records import destinations, files

if TYPE_CHECKING:
    from advisor.models import Model
    from advisor.models.epidemic import Epidemic
    from advisor.records.advice import Results

ModelName = Annotated[
    str, Argument(help="A built-in model; `advisor explain models` lists them.", metavar="MODEL")
]
Length = Annotated[
    int, Option("--length", "-n", help="Observations in each run.", min=1, metavar="N")
]
_DEMO_QUEUE = {"backlog": 150}
_DEMO_LENGTH = 300_000
_USUAL_LENGTH = 100_000
MOST_IN_MEMORY = 50_000_000  # values that are simulated and then analysed
_MOST_WRITTEN = 200_000_000  # values, which is about what can be read back
_MOST_RUNS = 1_000_000
_SAME_OPENING = 200  # characters, or about ten values


@flags.with_flags(also="open json force teach full")
def demo(
    model: Annotated[
        str,
        Argument(
            help="A built-in model, or 'study' or 'epidemic' for a whole experiment.",
            metavar="MODEL",
        ),
    ] = "mm1",
    length: Length = _DEMO_LENGTH,
    seed: flags.Seed = 1,
    settings: flags.Settings = None,
    report: flags.Report = Path("advisor-demo.html"),
    **switches: bool,
) -> None:
    """Simulate a model with a known answer, analyse it, and write a report."""
    given = switches | {"report": report}
    from advisor.models import ENDING, build, examples
    from reports.terminal import wrapped

    flags.gathered(Delivery, given).checked()  # so that a slip is refused before the simulation
    if (name := model.lower()) in ("study", ENDING):
        if settings or length != _DEMO_LENGTH:
            raise InputError(f"The {name} has its own size and settings. Drop --length and --set.")
        with console.progress("Simulating"):
            text = examples.EXAMPLES[name].text(seed)
        note = examples.DESCRIPTION if name == "study" else examples.EPIDEMIC
        delivery, results = _analysed(given, f"advisor-demo-{name}.csv", text, note)
        closing = (demo_study.score if name == "study" else demo_study.score_epidemic)(results)
    else:
        within_limit("--length", length, MOST_IN_MEMORY)
        built = build(model, (_DEMO_QUEUE if model == "mm1" else {}) | typed.settings(settings))
        with console.progress("Simulating"):
            text = "\n".join(_lines(built, length, 1, seed)) + "\n"
        delivery, results = _analysed(given, "advisor-demo.csv", text, _truth(built))
        closing = _truth(built)
        if (interval := results.advice[0].interval) and built.mean is not None:
            closing += f" The interval {'holds' if built.mean in interval else 'misses'} it."
    delivery.deliver(results, wrapped([closing], console.width()))


def _analysed(given: dict[str, Any], name: str, text: str, note: str) -> tuple[Delivery, "Results"]:
    """The simulated output is saved beside the report, and read back as a user's file would be."""
    from advisor.series.reading import read_files
    from advisor.study.results import analyze_outputs
    from reports.record.options import Options, ReadOptions

    data = _unused(given["report"].with_name(name), text)
    delivery = flags.gathered(Delivery, given | {"note": note}).checked([data])
    files.write(data, text)
    rows = text.count("\n") - 1
    console.say(f"Simulated {rows:,} observations into {data}")
    with console.progress("Reading") as show:
        reading = read_files([data], ReadOptions())
        return delivery, analyze_outputs(reading.everything(), Options(horizon_given=False), show)


def _unused(path: Path, text: str) -> Path:
    """The first name that is free, or that already holds these very values."""
    candidate, number = path, 1
    while candidate.exists() and not (
        candidate.is_file() and candidate.read_bytes() == text.encode()
    ):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate


def simulate(
    model: ModelName,
    length: Length = _USUAL_LENGTH,
    runs: Annotated[int, Option(help="Independent replications.", min=1, metavar="K")] = 1,
    seed: flags.Seed = None,
    settings: flags.Settings = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", help="The CSV file; otherwise standard output.", metavar="FILE"),
    ] = None,
    stream: Annotated[
        bool, Option("--stream", help="Print bare numbers without end, for `advisor run`.")
    ] = False,
    force: flags.Force = False,
) -> None:
    """Write the output of a built-in model, and state its true answer."""
    import secrets

    from advisor.models import ENDING, build, build_epidemic

    if stream and (output or runs > 1):
        raise InputError("--stream prints one endless run. Drop --output and --runs.")
    within_limit("--runs", runs, _MOST_RUNS)
    seed = secrets.randbits(32) if seed is None else seed
    if model.lower() == ENDING:
        if stream or length != _USUAL_LENGTH:
            raise InputError("An epidemic ends by itself. Drop --length and --stream.")
        epidemic, length = build_epidemic(typed.settings(settings)), 1
        truth, simulated = epidemic.description, partial(_outbreaks, epidemic, runs, seed)
    else:
        built = build(model, typed.settings(settings))
        within_limit("--length times --runs", 0 if stream else length * runs, _MOST_WRITTEN)
        truth = _truth(built)
        simulated = partial(_lines, built, None if stream else length, runs, seed)

    def is_simulated(path: Path) -> bool:
        """By its stamp, or since this very simulation begins the same."""
        if destinations.is_stamped(path):
            return True
        blocks = simulated()
        own = "".join(f"{block}\n" for block in islice(blocks, 2 + _SAME_OPENING // length))
        return own[:_SAME_OPENING] == destinations.opening(path)[:_SAME_OPENING]

    destinations.check([(output, destinations.Sort("simulation", is_simulated))], force=force)
    console.say(f"{truth} Seed {seed}.")
    lines = simulated()
    if output is None:
        for block in lines:
            console.emit(block)
        return
    with console.progress("Simulating"), files.writing(output) as target:
        target.writelines(f"{block}\n" for block in lines)
    destinations.stamp(output)
    console.say(f"Wrote {output}")


def _truth(model: "Model") -> str:
    answer = (
        "It has no steady state."
        if model.mean is None
        else f"The true mean {model.measure} is {model.mean:.6g}."
    )
    return f"The model: {model.description}. {answer}"


def _outbreaks(model: "Epidemic", runs: int, seed: int | None) -> Iterator[str]:
    import numpy as np

    yield "run,week,infected,cases"
    for run, sequence in enumerate(np.random.SeedSequence(seed).spawn(runs), 1):
        rows = zip(*model.run(np.random.default_rng(sequence)).values(), strict=True)
        yield "\n".join(",".join(map(str, (run, *row))) for row in rows)


def _lines(model: "Model", length: int | None, runs: int, seed: int | None) -> Iterator[str]:
    """Blocks of CSV lines."""
    import polars as pl

    if length is not None:
        yield f"run,{model.measure}" if runs > 1 else model.measure
    for run, values in model.seeded(seed, runs, sys.maxsize if length is None else length):
        frame = pl.DataFrame({"value": values})
        frame = frame.select(pl.lit(run), "value") if runs > 1 else frame
        yield frame.write_csv(include_header=False)[:-1]
