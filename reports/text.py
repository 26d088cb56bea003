"""The record as plain text for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence

from knowledge.trace import Firing
from reports import comparison, endings, layout, profiles, sentences, textbook
from reports.figures import printable
from reports.record.advice import Advice
from reports.record.comparison import Comparison
from reports.record.inspection import Inspection
from reports.study.screen import screen
from reports.study.text import answer_blocks, study_blocks
from reports.study.words import against, notes, to_settle
from reports.subject import Subject
from reports.terminal import SCREEN_LINES, Budget, spaced, table, wrapped


def render_text(
    subject: Subject, *, width: int = 100, full: bool = False, why: bool = False
) -> str:
    """One screen, unless `full`. `why` also lists every rule that fired, for every output."""
    results, full = subject.results, full or why
    if subject.is_textbook:
        own = subject.advisors_own
        choices = textbook.what_it_did(own.results[0]) if subject.is_one_series else ""
        return spaced(
            [
                *_by_the_textbook(subject, width, why),
                wrapped([f"Left to itself, the advisor says what follows. {choices}"], width),
                render_text(own, width=width, full=full, why=why),
            ]
        )
    if subject.comparison:
        return comparison_text(subject.comparison, width, full=full, why=why)
    if len(results) == 1:
        return _of_one(subject, width, full=full, why=why)
    if not full:
        asked = profiles.as_text(subject, width) if results[0].options.profile else ""
        return spaced([screen(subject, width), asked])
    blocks = [*study_blocks(subject, width), _why(subject, width) if why else ""]
    for result in results if why else ():
        blocks += [wrapped(_in_full(result), width), _because(result, width, every=True)]
    hint = [] if why else ["For each result's reasons, add --why or --report."]
    return spaced([*blocks, wrapped([*origins(results, why=why, doubts=not why), *hint], width)])


def _why(subject: Subject, width: int) -> str:
    trace = subject.trace
    return wrapped(["Why:", *reasons(trace, every=True)], width) if trace else ""


def _because(result: Advice, width: int, *, every: bool, lines: int | None = None) -> str:
    """With so many `lines`, it gives only what each rule found."""
    if lines is None:
        told = list(reasons(result.trace, every, said=result.reason))
    else:
        found = (f.finding for f in result.trace if f.prominent and f.finding != result.reason)
        told = Budget(width, lines - 1).taking(f"  - {finding}" for finding in found)
    return wrapped(["Why:", *told], width) if told else ""


def _of_one(subject: Subject, width: int, *, full: bool, why: bool) -> str:
    """Its reasons get the lines that are left."""
    (result,) = subject.results
    before = [*answer_blocks(subject, width), _why(subject, width) if why else ""]
    before.append(wrapped([*filter(None, [endings.lead(result)]), *_in_full(result)], width))
    after = [profiles.as_text(subject, width), wrapped(to_settle(subject), width)]
    read = origins([result], why=why, doubts=False)
    if read and not full:
        read[0] = layout.in_brief([result]) or read[0]
    if (
        result.interval
        and result.kind != "level"
        and not (full or result.quantiles or result.spread)
    ):
        read.append(
            "--quantiles 5%,50%,95% shows how the values spread, and --why gives the evidence."
        )
    after.append(wrapped(read, width))
    left = SCREEN_LINES - spaced([*before, *after]).count("\n") - 2
    lines = None if full else SCREEN_LINES if result.options.profile else left
    return spaced([*before, _because(result, width, every=why, lines=lines), *after])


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


def comparison_text(found: Comparison, width: int, *, full: bool, why: bool) -> str:
    findings = comparison.findings(found)
    rows, steps = comparison.rows(found), comparison.next_step(found)
    if full:
        return spaced(
            [
                wrapped(findings, width),
                table(rows, width),
                wrapped([*filter(None, [steps]), *comparison.remarks(found, merged=False)], width),
                wrapped(["Why:", *reasons(found.trace, why)], width),
                wrapped(origins(found.analyses, why=why, doubts=True), width),
            ]
        )
    said = Budget(width, 6).taking(findings, at_least=1)
    next_ = Budget(width, 3).taking([steps], at_least=1)
    read = [layout.in_brief(found.analyses)] if found.analyses else []
    ending = [
        *Budget(width, 2).taking(read, at_least=1),
        "--full shows everything, and --why the rules.",
    ]
    of_tables = [line for own in layout.of_results(found.analyses) for line in layout.doubts(own)]
    remarks = Budget(width, 6).taking(
        [*of_tables, *comparison.remarks(found), *notes(found.analyses)], at_least=1
    )
    room = SCREEN_LINES - len(said) - len(next_) - len(remarks) - len(ending) - 3
    rest = [f"And {len(rows) - room + 1:,} more, further behind."] if len(rows) > room else []
    shown = table(comparison.narrowed(rows[: room - len(rest)], width), width).split("\n")
    because = Budget(width, room - len(shown + rest) - 2).taking(reasons(found.trace, every=False))
    blocks = (said, shown + rest, next_, ["Why:", *because] * bool(because), remarks + ending)
    return spaced(map("\n".join, blocks))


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
    return spaced(blocks)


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


def _in_full(result: Advice) -> Iterator[str]:
    yield f"{result.name}: {sentences.answer(result)}"
    yield f"{sentences.VERDICTS[result.verdict]}. {sentences.grounds(result)}"
    yield from filter(None, [endings.as_run(result), endings.one_more(result)])
    if step := sentences.next_step(result):
        yield step
    yield from sentences.tails(result)
    yield from sentences.cautions(result)
    if whose := sentences.whose_figure(result):
        yield whose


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
