"""`advisor rules`, `explain`, `coverage` and `lesson`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from advisor.cli import console, flags
from advisor.cli.delivery import announce
from advisor.cli.demo import MOST_IN_MEMORY, ModelName
from advisor.errors import InputError, choose, within_limit
from advisor.options import typed
from advisor.records import destinations, files

_MOST_REPEATS = 100_000  # which give a coverage to within 0.15 points
_MOST_SIMULATED = 10**11  # values, or some hours


def rules() -> None:
    """List the knowledge base."""
    from advisor.lab.reference import rule_list
    from reports.terminal import wrapped

    console.emit(wrapped(rule_list(), console.width()))


def explain(
    name: Annotated[str | None, Argument(help="Leave it out for a list.", metavar="[ID]")] = None,
) -> None:
    """Explain a rule, truncation rule, method, procedure, term or model."""
    from advisor.lab import reference
    from reports.terminal import wrapped

    with console.progress("Trying it out"):
        lines = list(reference.explain(name))
    console.emit(wrapped(lines, console.width()))


def _items(given: list[str] | None, *default: str) -> list[str]:
    return [item.strip() for text in given or default for item in text.split(",")]


def coverage(
    model: ModelName = "mm1",
    length: Annotated[
        list[str] | None,
        Option("--length", "-n", help="Run lengths.  [default: 2000,20000]", metavar="N,..."),
    ] = None,
    truncation: Annotated[
        list[str] | None,
        Option(help="Truncation rules, or 'all'.  [default: none]", metavar="RULE,..."),
    ] = None,
    method: Annotated[
        list[str] | None,
        Option(help="Methods, or 'all'.  [default: naive,batch-means,advisor]", metavar="NAME,..."),
    ] = None,
    repeats: Annotated[
        int, Option(help="Times to repeat the experiment.", min=1, metavar="N")
    ] = 200,
    runs: Annotated[int, Option(help="Replications in each experiment.", min=1, metavar="K")] = 1,
    confidence: flags.Confidence = "95%",
    settings: flags.Settings = None,
    textbook: flags.Textbook = False,
    seed: flags.Seed = 1,
    jobs: flags.Jobs = 1,
    csv: Annotated[Path | None, Option(help="Write the table as CSV.", metavar="FILE")] = None,
    report: flags.Report = None,
    json: flags.Json = False,
    force: flags.Force = False,
) -> None:
    """Repeat an experiment, and count how often the intervals catch the truth."""
    from advisor.lab.coverage import ADVISOR, NAIVE, Case, line_up, measure
    from advisor.models import build
    from advisor.records.serialise import dumps, to_plain
    from estimators.methods import METHODS
    from estimators.truncation import TRUNCATION_RULES
    from reports import laboratory

    def chosen(what: str, names: list[str], known: list[str]) -> list[str]:
        return (
            known
            if names == ["all"]
            else list(dict.fromkeys(choose(what, name, known) for name in names))
        )

    destinations.check([(csv, destinations.COVERAGE), (report, destinations.PAGE)], force=force)
    lengths = _items(length, "2000,20000")
    if not all(n.isdecimal() and len(n) < 100 and int(n) > 1 for n in lengths):
        raise InputError(
            "--length takes whole numbers from 2 up, such as 2000,20000, not "
            f"{','.join(lengths)!r}."
        )
    within_limit("--repeats", repeats, _MOST_REPEATS)
    within_limit("--length times --runs", max(map(int, lengths)) * runs, MOST_IN_MEMORY)
    within_limit("The whole experiment", sum(map(int, lengths)) * runs * repeats, _MOST_SIMULATED)
    cuts = chosen("truncation rule", _items(truncation, "none"), list(TRUNCATION_RULES))
    methods = chosen(
        "method", _items(method, "naive,batch-means,advisor"), [NAIVE, *METHODS, ADVISOR]
    )
    parameters, contenders = line_up(
        model, cuts, methods, typed.settings(settings), textbook=textbook
    )
    level = typed.share("confidence", confidence)
    built = build(model, parameters)
    cases = [Case(model, int(n), parameters, runs) for n in lengths]
    with console.progress() as show:
        outcomes = measure(
            cases,
            contenders,
            repeats=repeats,
            seed=seed or 0,
            confidence=level,
            jobs=jobs,
            progress=show,
        )
    rows = [outcome.row() for outcome in outcomes]
    study = laboratory.CoverageStudy(built.description, built.mean, level, seed, rows)
    contents = {csv: laboratory.coverage_csv(study).encode()} if csv else {}
    if report:
        stacks = [outcome.stack() for outcome in outcomes]
        contents[report] = laboratory.coverage_page(study, stacks).encode(errors="replace")
    problems = files.write_each(contents)
    console.emit(
        dumps({"format": 1, **to_plain(study)})
        if json
        else laboratory.coverage_text(study, console.width())
    )
    announce(contents, problems)


def lesson(
    number: Annotated[
        int | None,
        Argument(
            help="One lesson; otherwise all ten, with an index.", min=1, max=10, metavar="[NUMBER]"
        ),
    ] = None,
    output: Annotated[
        Path, Option("--output", "-o", help="The folder to write.", metavar="FOLDER")
    ] = Path("lessons"),
    seed: flags.Seed = 1,
    solutions: Annotated[
        bool, Option("--solutions", help="The instructor's copy, with answers.")
    ] = False,
    force: flags.Force = False,
) -> None:
    """Build short HTML lessons from live experiments."""
    from advisor.lab.lessons import COURSE, LESSONS, file_of, number_of
    from reports.laboratory import course_page, lesson_page

    try:
        output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"The folder {output} cannot be made ({error.strerror}). Choose another."
        ) from None
    names = [name for name in LESSONS if number in (None, number_of(name))]
    file = partial(file_of, solutions=solutions)
    index, seed = "" if number else file("index"), seed or 0
    targets = [output / name for name in filter(None, [*map(file, names), index])]
    destinations.check([(target, destinations.PAGE) for target in targets], force=force)
    built = {}
    for name in names:
        with console.progress(f"Building lesson {number_of(name)}"):
            built[name] = LESSONS[name](seed)
            page = lesson_page(number_of(name), built[name], seed, solutions=solutions, index=index)
        files.write(output / file(name), page)
        console.say(f"Wrote {output / file(name)}")
    if index:
        course = [
            (title, summary, [(number_of(name), file(name), built[name]) for name in part])
            for title, summary, part in COURSE
        ]
        files.write(output / index, course_page(course, seed, solutions=solutions))
        console.say(f"Wrote {output / index}. Start there.")
