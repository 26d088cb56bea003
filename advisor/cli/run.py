"""`advisor run`."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Context, Exit, Option

from advisor.cli import console, flags, signals
from advisor.cli.delivery import INTERRUPTED, Delivery
from advisor.errors import InputError
from advisor.options.typed import keywords
from advisor.records import files

if TYPE_CHECKING:
    from advisor.control.appending import Appender

_OF_A_STUDY = (
    "targets least most baseline observed tolerance paired per_run column time warmup warmup_time"
)


@flags.with_flags(
    Delivery,
    also=f"absolute_precision confidence textbook settings unit {_OF_A_STUDY}",
    but="teach",
)
def run(
    context: Context,
    command: Annotated[
        list[str],
        Argument(
            help="It prints one number a line. With {seed} in it, it is run once for each "
            "replication, and may print several outputs as JSON or CSV.",
            metavar="-- COMMAND...",
        ),
    ],
    precision: Annotated[str, Option(help="The wanted half-width.", metavar="SHARE")] = "5%",
    vary: Annotated[
        list[str] | None,
        Option(
            help="A factor, which fills in {NAME}. Runs then go where the question is open; "
            "with none, the default precision is 10%. Repeatable.",
            metavar="NAME=A,B,C",
        ),
    ] = None,
    samples: Annotated[
        int | None,
        Option(help="A Latin hypercube of so many points, as in --vary x=0..1.", metavar="N"),
    ] = None,
    max_time: Annotated[
        float | None, Option(help="The budget of time, with --vary.", metavar="SECONDS")
    ] = None,
    max_observations: Annotated[
        int | None, Option(help="The limit of one long run.  [default: 100 million]", metavar="N")
    ] = None,
    procedure: Annotated[
        str | None,
        Option(
            help="DetectInitialTransient, SpectralAnalysis, BatchMeansAnalysis, "
            "RegenerativeAnalysis, ASAP or ASAP2.",
            metavar="NAME",
        ),
    ] = None,
    kind: Annotated[
        str | None,
        Option("--kind", help="level, if each line is a time and a value.", metavar="KIND"),
    ] = None,
    max_runs: Annotated[
        int | None,
        Option(help="The limit of replications, in all.  [default: 100,000]", metavar="N"),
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
    """Run a simulation until its answer is precise enough, or its question settled."""
    given = keywords(locals() | typed)
    from advisor.cli import live, varied
    from advisor.control.appending import SORT
    from advisor.control.identity import digest
    from advisor.control.journal import Journal, StreamJournal
    from advisor.control.processes import kill_all
    from advisor.control.saved import saved_in
    from advisor.control.study_journal import StudyJournal

    factors = varied.factors(vary or (), command, samples)
    for option in () if factors else ("samples", "max_time", *_OF_A_STUDY.split()):
        if option in given:
            flag = option.replace("_", "-").replace("targets", "target")
            raise InputError(
                f"--{flag} is for an experiment; add --vary. Or --save the runs, and analyse those."
            )
    simulation = flags.gathered(live.Simulation, given).checked()
    if resume and not save:
        raise InputError("--resume goes on from a saved file. Name that with --save.")
    inputs = [word for word in command if files.exists(word)]
    delivery = flags.gathered(Delivery, given).checked(inputs, (save, SORT))
    source = digest(command, simulation.is_timed)
    journal: Journal | StreamJournal | None
    with signals.ending_in_order(kill_all):
        if factors:
            if getattr(context.get_parameter_source("precision"), "name", "") == "DEFAULT":
                del given["precision"]
            source = digest(command, samples, given.get("paired") is False)
            journal = StudyJournal(save, source, seed, resume=resume) if save else None
            drive = partial(varied.experiment, simulation, factors, given, journal)
        elif simulation.is_replicated:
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
    if resume:
        console.say(f"Going on from {path}." if journal.earlier else f"Starting {path}.")
    try:
        yield
    finally:
        journal.close()
        if journal.set_aside:
            console.say(f"What {path} held before is now in {journal.set_aside}.")
