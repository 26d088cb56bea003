"""`advisor run`."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from advisor.cli import console, flags, signals
from advisor.cli.delivery import INTERRUPTED, Delivery
from advisor.errors import InputError
from advisor.options.typed import keywords
from advisor.records import files

if TYPE_CHECKING:
    from advisor.control.appending import Appender


@flags.with_flags(
    Delivery, also="absolute_precision confidence textbook settings unit", but="teach"
)
def run(
    command: Annotated[
        list[str],
        Argument(
            help="It prints one number a line. With {seed} in it, it is run once for each "
            "replication, and may print several outputs as JSON or CSV.",
            metavar="-- COMMAND...",
        ),
    ],
    precision: Annotated[str, Option(help="The wanted half-width.", metavar="SHARE")] = "5%",
    max_observations: Annotated[
        int | None, Option(help="The limit of one long run.  [default: 100 million]", metavar="N")
    ] = None,
    procedure: Annotated[
        str | None,
        Option(
            help="DetectInitialTransient, SpectralAnalysis or BatchMeansAnalysis.", metavar="NAME"
        ),
    ] = None,
    kind: Annotated[
        str | None,
        Option("--kind", help="level, if each line is a time and a value.", metavar="KIND"),
    ] = None,
    max_runs: Annotated[
        int | None, Option(help="The limit of replications.  [default: 100,000]", metavar="N")
    ] = None,
    horizon: Annotated[
        str | None,
        Option(
            help="finite, if each replication prints a series that is not to be cut.",
            metavar="NAME",
        ),
    ] = None,
    seed: flags.Seed = None,
    jobs: Annotated[
        int | None, Option(help="Replications to run at once.", min=1, metavar="N")
    ] = None,
    scheduler: Annotated[
        str | None, Option(help="A Dask scheduler to run them on.", metavar="ADDRESS")
    ] = None,
    save: Annotated[
        Path | None,
        Option(help="Keep each result as it arrives, to resume or verify.", metavar="FILE"),
    ] = None,
    resume: Annotated[bool, Option("--resume", help="Go on from the file of --save.")] = False,
    timeout: Annotated[
        float | None, Option(help="Stop a replication that takes longer.", metavar="SECONDS")
    ] = None,
    name: Annotated[str, Option(help="What the output is called.", metavar="TEXT")] = "output",
    **typed: Any,
) -> None:
    """Run a simulation until its answer is precise enough."""
    given = keywords(locals() | typed)
    from advisor.cli import live
    from advisor.control.appending import SORT
    from advisor.control.identity import digest
    from advisor.control.journal import Journal, StreamJournal
    from advisor.control.processes import kill_all
    from advisor.control.saved import saved_in

    simulation = flags.gathered(live.Simulation, given).checked()
    if resume and not save:
        raise InputError("--resume goes on from a saved file. Name that with --save.")
    inputs = [word for word in command if files.exists(word)]
    delivery = flags.gathered(Delivery, given).checked(inputs, (save, SORT))
    source = digest(command, simulation.is_timed)
    journal: Journal | StreamJournal | None
    with signals.ending_in_order(kill_all):
        if simulation.is_replicated:
            journal = Journal(save, source, seed, resume=resume) if save else None
            drive = partial(live.replicate, simulation, journal)
        else:
            journal = StreamJournal(save, source, resume=resume) if save else None
            drive = partial(live.follow, simulation, journal)
        with _saving(journal, resume=resume), console.progress() as show:
            advice, failure = drive(show)
    interrupted = any(
        each.control and each.control.stopped == "interrupted" for each in advice.results()
    )
    if journal and journal.path.is_file() and not journal.broken:
        if failure or interrupted:
            console.say(f"What has finished is in {save}. To go on, add --resume.")
        advice = saved_in(advice, journal.path)
    delivery.deliver(advice)
    if failure:
        raise failure if failure.again else InputError(f"{failure}.")
    if interrupted:
        raise Exit(INTERRUPTED)


@contextmanager
def _saving(journal: "Appender | None", *, resume: bool) -> Iterator[None]:
    if journal is None:
        yield
        return
    path = journal.path
    with closing(journal):
        if resume:
            console.say(f"Going on from {path}." if journal.earlier else f"Starting {path}.")
        try:
            yield
        finally:
            if journal.set_aside:
                console.say(f"What {path} held before is now in {journal.set_aside}.")
