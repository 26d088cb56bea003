"""The record as plain text for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence

from knowledge.trace import Firing
from reports import comparison, endings, layout, profiles, sentences, textbook
from reports.figures import printable
from reports.record.advice import Advice
from reports.record.comparison import Comparison
from reports.record.inspection import Inspection
from reports.study.text import answer_blocks, study_blocks
from reports.study.words import against, to_settle
from reports.subject import Subject
from reports.terminal import table, wrapped


def render_text(subject: Subject, *, width: int = 100, why: bool = False) -> str:
    """`why` lists every rule that fired, and every output in full."""
    results = subject.results
    if subject.is_textbook:
        own = subject.advisors_own
        choices = textbook.what_it_did(own.results[0]) if subject.is_one_series else ""
        return "\n\n".join(
            [
                *filter(None, _by_the_textbook(subject, width, why)),
                wrapped([f"Left to itself, the advisor says what follows. {choices}"], width),
                render_text(own, width=width, why=why),
            ]
        )
    if subject.comparison:
        return _comparison(subject.comparison, width, why)
    alone = len(results) == 1
    blocks = answer_blocks(subject, width) if alone else study_blocks(subject, width)
    if why and subject.study:
        blocks.append(wrapped(["Why:", *reasons(subject.study.trace, every=True)], width))
    for result in results if why or alone else ():
        blocks.append(wrapped(_in_full(result, why), width))
    blocks += (
        [profiles.as_text(subject, width), wrapped(to_settle(subject), width)] if alone else []
    )
    hint = [] if why or alone else ["For each result's reasons, add --why or --report."]
    blocks.append(wrapped([*origins(results, why=why, doubts=not (why or alone)), *hint], width))
    return "\n\n".join(filter(None, blocks))


def _by_the_textbook(subject: Subject, width: int, why: bool) -> Iterator[str]:
    alone = subject.is_one_series
    if compared := subject.comparison:
        yield wrapped([f"By the textbook: {comparison.answer(compared)}"], width)
        yield table(comparison.rows(compared), width)
    elif not alone:
        yield f"By the textbook:\n{table(textbook.rows(subject), width)}"
        if differences := textbook.differences(subject):
            yield f"{wrapped([against(subject)], width)}\n{table(differences[1:], width)}"
    for result in subject.results if alone or why else ():
        verdict = f"{sentences.VERDICTS[result.verdict]}. {textbook.verdict(result)}"
        lines = [
            f"By the textbook, {result.name}: {textbook.answer(result)}",
            f"The advisor's verdict: {verdict}",
            *sentences.stops(result),
            *(f"  - {heading}: {text}" for heading, text in textbook.working(result)),
        ]
        because = list(reasons(result.trace, why, said=result.reason))
        yield wrapped([*lines, *(["Why:", *because] if because else [])], width)
    if not (alone or why):
        yield wrapped(["For each result's sum, add --why."], width)


def _comparison(found: Comparison, width: int, why: bool) -> str:
    blocks = [
        wrapped([comparison.answer(found), *comparison.details(found)], width),
        table(comparison.rows(found), width),
        wrapped(["Why:", *reasons(found.trace, why)], width),
        wrapped(origins(found.analyses, why=why, doubts=True), width),
    ]
    return "\n\n".join(filter(None, blocks))


def origins(results: Sequence[Advice], *, why: bool, doubts: bool) -> list[str]:
    """How the input was read. `doubts` is for when no result's own lines have given them."""
    known = [result.origin for result in results]
    read = [o for o in known if o.inputs or o.notes or o.layout]
    lines = list(dict.fromkeys(line for o in read for line in (o.reading, *o.notes)))
    for found in layout.of_results(results):
        lines += layout.doubts(found) if doubts else []
        lines += reasons(found.trace, every=True) if why else []
    return lines


def inspection_text(inspection: Inspection, command: str, width: int, *, why: bool) -> str:
    found = inspection.layout
    settings, more = layout.settings(inspection)
    opening = f"{', '.join(inspection.files)}: {layout.ROWS[found.row]}"
    remarks = [
        more,
        layout.outputs(inspection),
        layout.rows_read(found),
        *layout.doubts(found),
        *inspection.notes,
    ]
    blocks = [
        wrapped([opening], width),
        _with_long_last_column(layout.roles(found), width) if found.columns else "",
        table(settings, width),
        wrapped(list(filter(None, remarks)), width),
        wrapped(["Why:", *reasons(found.trace, every=True)], width) if why else "",
        f"To read it the same way, with nothing inferred:\n{printable(command)}",
    ]
    return "\n\n".join(filter(None, blocks))


def _with_long_last_column(rows: Sequence[Sequence[str]], width: int) -> str:
    """The last column wraps, under itself if there is room."""
    starts = table([[*row[:-1], "|"] for row in rows], 10 * width).split("\n")
    indent = len(starts[0]) - 1
    lines = []
    for start, row in zip(starts, rows, strict=False):
        opening = start[:-1] if 2 * indent <= width else "  ".join(map(printable, row[:-1])) + ": "
        hanging = " " * (indent if 2 * indent <= width else 4)
        lines += textwrap.wrap(opening + printable(row[-1]), width, subsequent_indent=hanging)
    return "\n".join(lines)


def _in_full(result: Advice, why: bool) -> Iterator[str]:
    yield f"{result.name}: {sentences.answer(result)}"
    yield f"{sentences.VERDICTS[result.verdict]}. {sentences.grounds(result)}"
    yield from filter(None, [endings.as_run(result), endings.one_more(result)])
    if step := sentences.next_step(result):
        yield step
    yield from sentences.tails(result)
    yield from sentences.cautions(result)
    if whose := sentences.whose_figure(result):
        yield whose
    if lines := list(reasons(result.trace, why, said=result.reason)):
        yield ""
        yield "Why:"
        yield from lines


def reasons(trace: Sequence[Firing], every: bool, said: str = "") -> Iterator[str]:
    for firing in trace:
        if every:
            yield f"  - {firing.rule}: {firing}"
        elif firing.finding == said:  # one warning, said once
            yield from [f"  - {firing.evidence}"] if firing.evidence else []
        elif firing.prominent:
            yield f"  - {firing}"


def why_not_text(subject: Subject, option: str, width: int) -> str:
    name = sentences.option_name(option)
    answers = (
        f"Why not {name}, for {r.name}? {sentences.why_not(r, option)}"
        for r in subject.advisors_own.results
    )
    return wrapped(answers, width)
