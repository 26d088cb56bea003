"""`advisor verify` and `advisor report`: stored reports and records."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit

from advisor.cli import console, flags
from advisor.cli.delivery import FAILED, Delivery
from advisor.options.typed import keywords
from reports import shell


def verify(
    report: Annotated[Path, Argument(help="An HTML report or a JSON record.", metavar="REPORT")],
    files: Annotated[
        list[str] | None, Argument(help="Its inputs, if they have moved.", metavar="[FILE]...")
    ] = None,
) -> None:
    """Recompute a report from its inputs, and check that nothing was changed."""
    from advisor import audit
    from advisor.audit.checks import Status
    from reports.terminal import wrapped

    with console.progress("Recomputing"):
        checks = audit.verify(report, files or ())
    lines = [f"{check.status.value:6} {check.message}" for check in checks]
    passed = all(check.passed for check in checks)
    if passed:
        lines.append("Verified.")
    elif any(check.status is Status.FAILED for check in checks):
        lines.append("Not verified.")
    else:
        lines.append(
            "Checked in part. What is marked open is neither confirmed nor a sign of forgery."
        )
    record_stands = checks[-1].status is not Status.FAILED
    if not passed and record_stands and report.suffix.lower() != ".json":
        lines.append(f"For a page drawn afresh from its record: {_redrawing(report)}")
    console.emit(wrapped(lines, console.width()), status=0 if passed else FAILED)
    if not passed:
        raise Exit(FAILED)


def _redrawing(report: Path) -> str:
    return shell.command(
        ["advisor", "report", str(report), "--report", f"{report.stem}-redrawn.html"]
    )


@flags.with_flags(Delivery, but="record strict")
def report(
    saved: Annotated[Path, Argument(help="A JSON record or an HTML report.", metavar="RECORD")],
    **typed: Any,
) -> None:
    """Show a saved record again, or make a report of it, without the data."""
    given = keywords(typed)
    from advisor.errors import InputError
    from advisor.records.stored import open_stored
    from reports.layout import inputs_of

    with console.progress("Opening the record"):
        stored = open_stored(saved)
    for name in ("title", "author", "note"):
        given[name] = given[name] or getattr(stored.cover, name)
    names = (source.name for source in inputs_of(stored.record.results()))
    inputs = [saved.parent / Path(name).name for name in names if name.isprintable()]
    delivery = flags.gathered(Delivery, given).checked([saved, *inputs])
    try:
        delivery.deliver(stored.record)
    except InputError:
        raise
    except (ArithmeticError, LookupError, TypeError, ValueError):
        raise InputError(
            f"{saved}: the record is damaged, and its parts do not fit together."
        ) from None
