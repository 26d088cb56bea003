"""The record as plain text for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence

from reports import comparison, layout, sentences
from reports.figures import Record, estimate, printable, span

_MOST_IN_FULL = 3  # outputs; more get a summary table


def render_text(document: Record, *, width: int = 100, why: bool = False) -> str:
    """`why` lists every rule that fired, and every output in full."""
    results = document["results"]
    if comparison.is_comparison(results[0]):
        return _comparison(results[0], width, why)
    blocks = [summary(results, width)] if len(results) > _MOST_IN_FULL else []
    if why or not blocks:
        blocks += [
            wrapped(_in_full(result, why, alone=len(results) == 1), width) for result in results
        ]
    else:
        warnings = [f"{r['name']}: {caution}" for r in results for caution in sentences.cautions(r)]
        warnings += sentences.common_reasons(results)
        hint = "For more, choose an output with --column, or add --why or --report."
        blocks.append(wrapped([*warnings, hint], width))
    doubts = len(results) > _MOST_IN_FULL and not why
    blocks.append(wrapped(origins(results, why=why, doubts=doubts), width))
    return "\n\n".join(filter(None, blocks))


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


def wrapped(lines: Iterator[str] | Sequence[str], width: int) -> str:
    def fill(line: str) -> str:
        indent = "    " if line.startswith("  - ") else " " * (len(line) - len(line.lstrip(" ")))
        return textwrap.fill(
            printable(line), width, subsequent_indent=indent, break_on_hyphens=False
        )

    return "\n".join(map(fill, lines))


def _in_full(result: Record, why: bool, *, alone: bool) -> Iterator[str]:
    yield f"{result['name']}: {sentences.answer(result)}"
    yield f"{sentences.VERDICTS[result['verdict']]}. {sentences.grounds(result)}"
    if step := sentences.next_step(result):
        yield step
    yield from sentences.tails(result)
    yield from sentences.cautions(result)
    if whose := sentences.whose_figure(result):
        yield whose
    if (why or alone) and (lines := list(reasons(result["trace"], why, said=result["reason"]))):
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


def summary(results: Sequence[Record], width: int) -> str:
    rows = [["output", "estimate", "interval", "verdict", "next"]]
    for result in results:
        length, runs = result["recommended_length"], result["recommended_runs"]
        step = f"run {length:,}" if length else f"{runs:,} runs" if runs else ""
        value = (
            f"{estimate(result)} {result['unit'] or ''}".strip()
            if result["estimate"] is not None
            else "–"
        )
        rows.append([result["name"], value, span(result["interval"]), result["verdict"], step])
    return table(rows, width)


def table(rows: Sequence[Sequence[str]], width: int) -> str:
    """Aligned columns. If they do not fit, the first cell gets a line to itself; nothing is cut."""
    cells = [[printable(cell) for cell in row] for row in rows]
    sizes = [max(map(len, column)) for column in zip(*cells, strict=True)]
    fits = sum(sizes) + 2 * len(sizes) <= width
    lines = []
    for first, *rest in cells:
        tail = "  ".join(cell.ljust(size) for cell, size in zip(rest, sizes[1:], strict=True))
        lines.append(
            (f"{first.ljust(sizes[0])}  {tail}" if fits else f"{first}\n  {tail}").rstrip()
        )
    return "\n".join(lines)


def why_not_text(document: Record, option: str, width: int) -> str:
    name = sentences.option_name(option)
    answers = (
        f"Why not {name}, for {r['name']}? {sentences.why_not(r, option)}"
        for r in document["results"]
    )
    return wrapped(answers, width)
