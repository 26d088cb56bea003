"""Everything about a study, for a terminal."""

from collections.abc import Iterator

from reports import endings, profiles
from reports.study import answers, doubts, effects, words
from reports.study.grid import Grid, difference_rows
from reports.study.tables import Detail, text_of
from reports.subject import Subject
from reports.terminal import fits, table, wrapped


def study_blocks(subject: Subject, width: int) -> list[str]:
    differences = difference_rows(subject.grid)
    against = wrapped([words.against(subject)], width)
    if len(differences) > 1:
        against += "\n" + table(differences[1:], width)
    as_run = any(result.over_the_run and result.runs > 1 for result in subject.results)
    hint = ["--per-run final gives how the runs end."] * as_run
    legend = wrapped([words.legend(subject), *hint], width)
    return [
        *answer_blocks(subject, width),
        wrapped([words.opening(subject, in_full=True), *endings.choices(subject.results)], width),
        f"{table(_rows(subject.grid, width), width)}\n{legend}",
        against,
        _one_more(subject, width),
        profiles.as_text(subject, width),
        wrapped(list(words.plan(subject)), width),
        wrapped(doubts.every(subject), width),
    ]


def answer_blocks(subject: Subject, width: int) -> list[str]:
    rows = answers.standing_rows(subject, None)
    return [
        wrapped(dict.fromkeys(_claims(subject)), width),
        f"{table(rows, width)}\n{wrapped([answers.sureness(subject)], width)}" if rows else "",
    ]


def _claims(subject: Subject) -> Iterator[str]:
    if not (study := subject.study):
        return
    told = [finding.text for finding in study.findings if finding.kind != "reality"]
    yield from answers.agreements(subject)
    yield from told
    if study.decision and 1 < len(study.decision.front) < len(study.decision.standings):
        front = answers.front(study.decision, subject.names)
        yield from [front] * (front not in " ".join(told))
    yield from (own for own in effects.every_effect(subject) if own not in " ".join(told))


def _rows(grid: Grid, width: int) -> list[list[str]]:
    """Outputs by settings if that fits either way, and otherwise a row for each result."""
    outputs, settings = grid.outputs, grid.settings
    if len(settings) == 1:
        return [[name, cell.value or "–", cell.words] for (name, _), cell in grid.cells.items()]

    def cell(output: str, setting: tuple[str, ...]) -> str:
        return text_of(grid.cells.get((output, setting)), Detail.INTERVALS)

    down = [[*grid.factors, *outputs]]
    down += [[*grid.levels(s), *(cell(o, s) for o in outputs)] for s in settings]
    across = [["", *map(grid.title, settings)]]
    across += [[o, *(cell(o, s) for s in settings)] for o in outputs]
    each = [
        [o, grid.title(s), cell(o, s)] for o in outputs for s in settings if (o, s) in grid.cells
    ]
    ways = (across, down) if len(settings) <= len(outputs) + 2 else (down, across)
    return next((rows for rows in ways if fits(rows, width)), each)


def _one_more(subject: Subject, width: int) -> str:
    spreads = ((result, endings.spread_of(result)) for result in subject.results)
    rows = [[subject.names.result(result), endings.reach(own)] for result, own in spreads if own]
    title = "Those intervals say how well each average is known. One more run may give:"
    return f"{wrapped([title], width)}\n{table(rows, width)}" if rows else ""
