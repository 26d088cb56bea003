"""`advisor run`."""

import math
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from advisor.cli import console, signals
from advisor.cli import options as o
from advisor.cli.delivery import INTERRUPTED, Delivery
from advisor.errors import InputError, choose
from advisor.records import files

if TYPE_CHECKING:
    from advisor.control.journal import Journal, StreamJournal

_ONE_RUN_ONLY = ("procedure", "max_observations", "kind")
_REPLICATIONS_ONLY = ("seed", "scheduler", "max_runs", "jobs", "horizon", "timeout")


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
    absolute_precision: o.AbsolutePrecision = None,
    confidence: o.Confidence = "95%",
    max_observations: Annotated[
        int | None, Option(help="The limit of one long run.  [default: 100 million]", metavar="N")
    ] = None,
    procedure: Annotated[
        str | None,
        Option(
            help="DetectInitialTransient, SpectralAnalysis or BatchMeansAnalysis.", metavar="NAME"
        ),
    ] = None,
    textbook: o.Textbook = False,
    settings: o.Settings = None,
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
    seed: o.Seed = None,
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
    unit: o.Unit = None,
    report: o.Report = None,
    record: o.Record = None,
    table: o.Table = None,
    open: o.Open = False,
    json: o.Json = False,
    force: o.Force = False,
    strict: o.Strict = False,
    why: o.Why = False,
    title: o.Title = "",
    author: o.Author = "",
    note: o.Note = "",
) -> None:
    """Run a simulation until its answer is precise enough."""
    given = dict(locals()) | {
        "precision": o.share("precision", precision),
        "confidence": o.share("confidence", confidence),
        "settings": o.settings(settings),
    }
    from advisor.cli import live
    from advisor.control.appending import SORT
    from advisor.control.child import SEED_MARK
    from advisor.control.identity import digest
    from advisor.control.journal import Journal, StreamJournal
    from advisor.control.processes import kill_all
    from advisor.control.saved import saved_in

    replicated = any(SEED_MARK in word for word in command)
    _check(given, replicated=replicated)
    given["kind"] = kind and choose("kind", kind, ("observations", "level"))
    inputs = [word for word in command if files.exists(word)]
    delivery = o.gathered(Delivery, given).checked(inputs, (save, SORT))
    source = digest(command, given["kind"] == "level")
    journal: Any = None
    with ExitStack() as stack:
        stack.enter_context(signals.ending_in_order(kill_all))
        if save:
            journal = (
                Journal(save, source, seed, resume=resume)
                if replicated
                else StreamJournal(save, source, resume=resume)
            )
            stack.enter_context(closing(journal))
            stack.callback(_tell_of_old_file, journal)
            if resume:
                console.say(f"Going on from {save}." if journal.earlier else f"Starting {save}.")
        show = stack.enter_context(console.progress())
        advice, failure = (live.replicate if replicated else live.follow)(given, journal, show)
    kept = save and save.is_file() and not journal.broken
    interrupted = any(each.control.stopped == "interrupted" for each in advice.results())
    if save and kept and (failure or interrupted):
        console.say(f"What has finished is in {save}. To go on, add --resume.")
    delivery.deliver(saved_in(advice, save) if save and kept else advice)
    if failure:
        raise failure if failure.again else InputError(f"{failure}.")
    if interrupted:
        raise Exit(INTERRUPTED)


def _check(given: dict[str, Any], *, replicated: bool) -> None:
    for option in _ONE_RUN_ONLY if replicated else _REPLICATIONS_ONLY:
        if given[option] is not None:
            need = (
                "one long run; remove {seed} from" if replicated else "replications; put {seed} in"
            )
            raise InputError(f"--{option.replace('_', '-')} is for {need} the command.")
    if given["scheduler"] and given["jobs"]:
        raise InputError("--jobs and --scheduler each say where to run. Give only one of them.")
    if given["resume"] and not given["save"]:
        raise InputError("--resume goes on from a saved file. Name that with --save.")
    if given["timeout"] is not None and not 0 < given["timeout"] < math.inf:
        raise InputError(f"--timeout takes seconds above zero, not {given['timeout']:g}.")


def _tell_of_old_file(journal: "Journal | StreamJournal") -> None:
    if journal.set_aside:
        console.say(f"What {journal.path} held before is now in {journal.set_aside}.")
