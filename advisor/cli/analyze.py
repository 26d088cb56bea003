"""`advisor analyze`."""

import os
from dataclasses import replace
from typing import Annotated, Any

from typer import Argument, Option

from advisor.cli import console, flags
from advisor.cli.delivery import Delivery
from advisor.cli.reading import read
from advisor.options.declared import Analysing, Reading
from advisor.options.given import analysis_of
from advisor.options.typed import keywords


@flags.with_flags(Reading, Analysing, Delivery)
def analyze(
    files: Annotated[
        list[str],
        Argument(help="One or several; - is standard input.", metavar="FILE..."),
    ],
    why_not: Annotated[
        str | None, Option(help="Say why a rule or method was not chosen.", metavar="NAME")
    ] = None,
    **typed: Any,
) -> None:
    """Find the long-run value of each output, how the settings differ, and what to run next."""
    given = keywords(typed)
    from advisor.errors import choose
    from knowledge.topics import METHODS, TRUNCATION
    from reports.text import why_not_text

    observed = given.pop("observed", None)
    real = [part for text in observed or () for part in (text, text.rpartition("=")[2])]
    delivery = flags.gathered(Delivery, given).checked([*files, *filter(os.path.isfile, real)])
    options = analysis_of(given)
    choices = [name for name in (*TRUNCATION, *METHODS) if name != "naive"]
    asked = why_not and choose("truncation rule or method", why_not, choices)

    def check_options() -> None:
        from advisor.analysis.options import checked

        checked(options)

    reading = read(files, given, check_options)
    from advisor.study.observed import observations
    from advisor.study.results import analyze_outputs

    options = replace(options, observed=observations(observed))
    with console.progress() as show:
        results = analyze_outputs(reading.everything(), options, show)
    delivery.deliver(
        results, why_not_text(results.subject(), asked, console.width()) if asked else ""
    )
