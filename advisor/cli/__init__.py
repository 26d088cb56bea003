"""The `advisor` command. Its modules import the rest only when a command runs, to start fast."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

from advisor.cli import (
    analyze,
    asking,
    audit,
    bias,
    compare,
    console,
    demo,
    inspect,
    run,
    serve,
    teach,
)
from advisor.cli.delivery import BAD_INPUT, INTERRUPTED
from advisor.cli.panels import Panelled
from advisor.errors import InputError, Question

_OBJECTS_BETWEEN_COLLECTIONS = 500_000
_EXAMPLES = {
    "analyze": (
        "analyze waits.csv --precision 5% --report report.html",
        "analyze log.xlsx --column wait --baseline today --table results.xlsx",
    ),
    "inspect": ("inspect log.csv", "inspect run*.csv --files-are runs --why"),
    "compare": ("compare a.csv b.csv --best min", "compare log.csv --column wait --best min"),
    "bias_test": ("bias-test waits.csv --warmup 200 --bias negative --transient exponential:150",),
    "run": (
        "run --precision 2% -- python model.py",
        "run --jobs 4 --save runs.csv --resume -- python model.py {seed}",
    ),
}

app = typer.Typer(
    help="Says what a simulation's long-run value is, how far it can be trusted, what to do "
    "next, and why.\n\n\b\nWhere to start:\n"
    "  advisor serve          a page in your browser that guides you\n"
    "  advisor demo study     an example, with its report\n"
    "  advisor analyze FILE   your own output",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    serve.serve,
    demo.demo,
    analyze.analyze,
    inspect.inspect,
    compare.compare,
    run.run,
    bias.bias_test,
    audit.verify,
    audit.report,
    demo.simulate,
    teach.coverage,
    teach.lesson,
    teach.rules,
    teach.explain,
):
    examples = _EXAMPLES.get(command.__name__)
    app.command(
        cls=Panelled if examples else None,
        epilog="\n  advisor ".join(["\b\nExamples:", *examples]) if examples else None,
    )(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        console.emit(f"Output Advisor {version('output-advisor')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    console.prepare()
    # The matrices here are tiny, and starting a pool of BLAS threads costs more than they do.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make a million objects and free none, so frequent collections are a tenth of start-up.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        app(prog_name="advisor")
    except Question as question:
        asking.show(question)
        sys.exit(BAD_INPUT)
    except InputError as error:
        console.say(f"advisor: {error}")
        sys.exit(BAD_INPUT)
    except MemoryError:
        console.say("advisor: There is not enough memory. Use fewer values, or `advisor run`.")
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        atexit.register(gc.freeze)  # spares the last collection too
