"""`advisor run`."""

import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from advisor.cli import console
from advisor.cli import options as o
from advisor.cli.delivery import INTERRUPTED, Delivery
from advisor.errors import InputError, ModelError, choose
from advisor.records import files

if TYPE_CHECKING:
    from advisor.control.saved import Saver
    from advisor.records.advice import Advice, Results

_FAILED = "The run ended early: {}. This is the result so far."
_ONE_RUN_ONLY = ("procedure", "max_observations", "kind")
_REPLICATIONS_ONLY = ("seed", "scheduler", "max_runs", "jobs", "horizon")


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
        Option(help="Keep the observations, so that the report can be verified.", metavar="FILE"),
    ] = None,
    name: Annotated[str, Option(help="What the output is called.", metavar="TEXT")] = "output",
    unit: o.Unit = None,
    report: o.Report = None,
    record: o.Record = None,
    table: o.Table = None,
    open: o.Open = False,
    json: o.Json = False,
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
    }
    from advisor.control.child import SEED_MARK
    from advisor.control.saved import Saver, saved_in

    replicated = any(SEED_MARK in word for word in command)
    for option in _ONE_RUN_ONLY if replicated else _REPLICATIONS_ONLY:
        if given[option] is not None:
            need = (
                "one long run; remove {seed} from" if replicated else "replications; put {seed} in"
            )
            raise InputError(f"--{option.replace('_', '-')} is for {need} the command.")
    delivery = o.gathered(Delivery, given).checked(
        [word for word in command if files.exists(word)], save
    )
    with ExitStack() as stack:
        stack.enter_context(_ending_like_ctrl_c())
        saver = Saver(stack.enter_context(files.writing(save))) if save else None
        show = stack.enter_context(console.progress())
        advice, failure = (_replicate if replicated else _follow)(given, saver, show)
    delivery.deliver(saved_in(advice, save) if save and save.is_file() else advice)
    if failure:
        raise InputError(f"{failure}.")
    if any(each.control.stopped == "interrupted" for each in advice.results()):
        raise Exit(INTERRUPTED)


@contextmanager
def _ending_like_ctrl_c() -> Iterator[None]:
    """The child has a session of its own, so it would outlive a plain kill or hang-up."""
    names = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    before = {signal.SIGINT: signal.signal(signal.SIGINT, signal.default_int_handler)}
    for number in names:
        if signal.getsignal(number) != signal.SIG_IGN:
            before[number] = signal.signal(number, lambda *_: signal.raise_signal(signal.SIGINT))
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _follow(
    given: dict[str, Any], saver: "Saver | None", show: Callable[[str], None]
) -> tuple["Advice | Results", ModelError | None]:
    from advisor.control.child import numbers_from
    from advisor.control.monitor import Monitor

    names = (
        "precision",
        "absolute_precision",
        "confidence",
        "max_observations",
        "procedure",
        "name",
        "unit",
    )
    monitor = Monitor(
        **{n: given[n] for n in names if given[n] is not None}, progress=show, sink=saver
    )
    timed = choose("kind", given["kind"] or "observations", ("observations", "level")) == "level"
    started = False
    try:
        with closing(numbers_from(given["command"], 1 + timed)) as blocks:
            for rows in blocks:
                started = True
                if monitor.extend(rows[:, -1], rows[:, 0] if timed else None):
                    break
    except KeyboardInterrupt:
        return monitor.advice("interrupted"), None
    except ModelError as failure:
        if not started:
            raise InputError(f"{failure}, before any observation.") from None
        return monitor.advice(_FAILED.format(failure)), failure
    return monitor.advice(), None


def _replicate(
    given: dict[str, Any], saver: "Saver | None", show: Callable[[str], None]
) -> tuple["Advice | Results", ModelError | None]:
    from advisor.analysis.options import precision_goal
    from advisor.control.child import SeededCommand, command_seed
    from advisor.control.outputs import Outputs
    from advisor.control.replications import MOST_RUNS, child_seed

    options = precision_goal(
        given["precision"],
        given["absolute_precision"],
        given["confidence"],
        given["horizon"] or "steady",
    )
    most = MOST_RUNS if given["max_runs"] is None else given["max_runs"]
    runs, failure = Outputs(options, given["name"], given["unit"], given["seed"], most, show), None
    try:
        with _executor(given["jobs"], given["scheduler"]) as executor:
            runs.drive(SeededCommand(tuple(given["command"])), executor)
    except ModelError as error:
        if not runs.results:
            raise
        runs.ending, failure = _FAILED.format(error), error
    if saver:
        saver.runs(runs.results)
    seeds = tuple(str(command_seed(child_seed(runs.root, n))) for n in range(len(runs.results)))
    return runs.outcome("chow-robbins", seeds=seeds), failure


@contextmanager
def _executor(jobs: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    """Each replication is a process already, so locally a thread only has to wait for it."""
    from advisor.control.child import stop_all
    from advisor.control.executors import cluster_executor

    if scheduler and jobs:
        raise InputError("--jobs and --scheduler each say where to run. Give only one of them.")
    if scheduler:
        with cluster_executor(scheduler) as executor:
            yield executor
        return
    pool = ThreadPoolExecutor(jobs or 1)
    try:
        yield pool
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        stop_all()
        stop_all()  # a thread may have been about to start its child during the first pass
        pool.shutdown()
