"""The record as plain text for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence

from reports import comparison, layout, profiles, sentences, textbook
from reports.figures import Record, printable
from reports.study.grid import study_of
from reports.study.text import study_blocks
from reports.study.words import against
from reports.terminal import table, wrapped


def render_text(document: Record, *, width: int = 100, why: bool = False) -> str:
    """`why` lists every rule that fired, and every output in full."""
    results = document["results"]
    if textbook.is_textbook(document):
        own = textbook.advisors_own(document)
        choices = textbook.what_it_did(own["results"][0]) if _is_one_series(document) else ""
        return "\n\n".join(
            [
                *filter(None, _by_the_textbook(document, width, why)),
                wrapped([f"Left to itself, the advisor says what follows. {choices}"], width),
                render_text(own, width=width, why=why),
            ]
        )
    if comparison.is_comparison(results[0]):
        return _comparison(results[0], width, why)
    alone = len(results) == 1
    blocks = [] if alone else study_blocks(document, width)
    if why and study_of(document):
        blocks.append(wrapped(["Why:", *reasons(document["study"]["trace"], every=True)], width))
    for result in results if why or alone else ():
        blocks.append(wrapped(_in_full(result, why), width))
    blocks += [profiles.as_text(results, width)] if alone else []
    hint = [] if why or alone else ["For each result's reasons, add --why or --report."]
    blocks.append(wrapped([*origins(results, why=why, doubts=not (why or alone)), *hint], width))
    return "\n\n".join(filter(None, blocks))


def _is_one_series(document: Record) -> bool:
    return len(document["results"]) == 1 and not comparison.is_comparison(document["results"][0])


def _by_the_textbook(document: Record, width: int, why: bool) -> Iterator[str]:
    first, alone = document["results"][0], _is_one_series(document)
    if comparison.is_comparison(first):
        yield wrapped([f"By the textbook: {comparison.answer(first)}"], width)
        yield table(comparison.rows(first), width)
    elif not alone:
        yield f"By the textbook:\n{table(textbook.rows(document), width)}"
        if differences := textbook.differences(document):
            yield f"{wrapped([against(document)], width)}\n{table(differences[1:], width)}"
    for result in textbook.analyses(document) if alone or why else ():
        verdict = f"{sentences.VERDICTS[result['verdict']]}. {textbook.verdict(result)}"
        lines = [
            f"By the textbook, {result['name']}: {textbook.answer(result)}",
            f"The advisor's verdict: {verdict}",
            *sentences.stops(result),
            *(f"  - {heading}: {text}" for heading, text in textbook.working(result)),
        ]
        because = list(reasons(result["trace"], why, said=result["reason"]))
        yield wrapped([*lines, *(["Why:", *because] if because else [])], width)
    if not (alone or why):
        yield wrapped(["For each result's sum, add --why."], width)


def _comparison(found: Record, width: int, why: bool) -> str:
    blocks = [
        wrapped([comparison.answer(found), *comparison.details(found)], width),
        table(comparison.rows(found), width),
        wrapped(["Why:", *reasons(found["trace"], why)], width),
        wrapped(origins(found["analyses"], why=why, doubts=True), width),
    ]
    return "\n\n".join(filter(None, blocks))


def origins(results: Sequence[Record], *, why: bool, doubts: bool) -> list[str]:
    """How the input was read. `doubts` is for when no result's own lines have given them."""
    known = [result["origin"] for result in results]
    read = [o for o in known if o["inputs"] or o["notes"] or o.get("layout")]
    lines = list(dict.fromkeys(line for o in read for line in (o["reading"], *o["notes"])))
    for found in layout.of_results(results):
        lines += layout.doubts(found) if doubts else []
        lines += reasons(found["trace"], every=True) if why else []
    return lines


def inspection_text(inspection: Record, width: int, *, why: bool) -> str:
    found = inspection["layout"]
    settings, more = layout.settings(inspection)
    opening = f"{', '.join(inspection['files'])}: {layout.ROWS[found['row']]}"
    remarks = [more, layout.outputs(inspection), *layout.doubts(found), *inspection["notes"]]
    blocks = [
        wrapped([opening], width),
        _with_long_last_column(layout.roles(found), width) if found["columns"] else "",
        table(settings, width),
        wrapped(list(filter(None, remarks)), width),
        wrapped(["Why:", *reasons(found["trace"], every=True)], width) if why else "",
        f"To read it the same way, with nothing inferred:\n{printable(inspection['command'])}",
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


def _in_full(result: Record, why: bool) -> Iterator[str]:
    yield f"{result['name']}: {sentences.answer(result)}"
    yield f"{sentences.VERDICTS[result['verdict']]}. {sentences.grounds(result)}"
    if step := sentences.next_step(result):
        yield step
    yield from sentences.tails(result)
    yield from sentences.cautions(result)
    if whose := sentences.whose_figure(result):
        yield whose
    if lines := list(reasons(result["trace"], why, said=result["reason"])):
        yield ""
        yield "Why:"
        yield from lines


def reasons(trace: Sequence[Record], every: bool, said: str = "") -> Iterator[str]:
    for firing in trace:
        parts = [firing["finding"], firing["evidence"], firing["consequence"]]
        if every:
            yield f"  - {firing['rule']}: {' '.join(filter(None, parts))}"
        elif firing["finding"] == said:  # one warning, said once
            yield from [f"  - {firing['evidence']}"] if firing["evidence"] else []
        elif firing["prominent"]:
            yield f"  - {' '.join(filter(None, parts))}"


def why_not_text(document: Record, option: str, width: int) -> str:
    name = sentences.option_name(option)
    document = textbook.advisors_own(document) if textbook.is_textbook(document) else document
    answers = (
        f"Why not {name}, for {r['name']}? {sentences.why_not(r, option)}"
        for r in document["results"]
    )
    return wrapped(answers, width)
