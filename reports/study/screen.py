"""A study on one screen: its findings, one table, the next step, and each doubt once."""

from collections.abc import Iterator

from reports import layout
from reports.figures import count, joined, listed, percent
from reports.study import answers, doubts, words
from reports.study.grid import AS_RUN, ONE_RUN
from reports.study.tables import DOUBTED, Detail, Table, best_table
from reports.subject import Subject
from reports.terminal import SCREEN_LINES, Budget, fitted, table

# Lines for the findings and for the doubts. They give way, so far, to a table of every setting.
_SHARES = ((10, 4), (8, 3), (6, 3))
_FEW = 3  # outputs left out, which need no picking
_LEAST_TABLE = 5
_LEGEND_LINES = 2


def screen(subject: Subject, width: int) -> str:
    told = subject.findings
    steps = Budget(width, 4).taking([joined(*words.next_step(subject))], at_least=1)
    ending = Budget(width, 2).taking([layout.in_brief(subject.results)], at_least=1)
    remarks = list(dict.fromkeys([*doubts.gravest_first(subject), *words.notes(subject.results)]))
    remarks.insert(1, layout.splitting(subject.results))
    remarks += [words.against(subject)] * bool(subject.study and not subject.study.baseline)
    tried = []
    for for_findings, for_doubts in _SHARES:
        findings = Budget(width, for_findings).taking((own.text for own in told), at_least=1)
        left = SCREEN_LINES - len(findings) - len(steps) - len(ending) - 4  # blanks, and the hint
        lines = left - len(Budget(width, for_doubts).taking(remarks, at_least=1))
        tried.append((findings, left, *_with_legend(subject, width, lines)))
        if tried[-1][-1].is_whole:
            break
    # Findings make way for a table of every setting, or for one of settings in place of none.
    findings, left, shown, found = max(
        tried, key=lambda own: (own[-1].is_whole, bool(own[-1].cells))
    )
    budget = Budget(width, left - len(shown))
    said = budget.taking(remarks, at_least=1)
    hint = _hint(
        len(subject.grid.by_rank(subject.titles)) - len(found.outputs), budget.untold, width
    )
    blocks = (findings, shown, steps, [*said, *ending, hint])
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _hint(outputs: int, notes: int, width: int) -> str:
    counts = ((outputs, "more output"), (notes, "more note"))
    more = listed(count(number, noun) for number, noun in counts if number)
    opening = f"--full shows everything{f', with {more}' if more else ''}."
    rests = [" --column picks outputs, or a ratio A/B."] if outputs > _FEW else []
    rests.append(" --report draws it.")
    fitting = (opening + rest for rest in rests if len(opening + rest) <= width)
    return next(fitting, opening if len(opening) <= width else "--full shows all.")


def _with_legend(subject: Subject, width: int, lines: int) -> tuple[list[str], Table]:
    """Both in so many lines."""
    for room in range(max(lines - _LEGEND_LINES, _LEAST_TABLE), 2, -1):
        if rows := answers.standing_rows(subject, room - 1):
            outputs = subject.grid.by_rank(subject.titles)
            found = Table(fitted(rows, width), outputs, [], Detail.INTERVALS)
            legend = [answers.sureness(subject)]
        else:
            found = best_table(subject, width, room)
            legend = list(_legend(subject, found))
        said = joined(words.opening(subject), *legend)
        aside = Budget(width, 2 * _LEGEND_LINES).taking([said], at_least=1)
        caption = Budget(width, _LEGEND_LINES).taking([found.caption], at_least=1)
        if len(caption) + len(found.rows) + len(aside) <= lines:
            break
    drawn = table(found.rows, width).split("\n") if found.rows else []
    return [*caption, *drawn, *aside], found


def _legend(subject: Subject, found: Table) -> Iterator[str]:
    options, cells = subject.results[0].options, found.cells
    if found.detail in (Detail.BARE, Detail.MARKED):
        if found.detail is Detail.MARKED:
            yield f"Averages with {percent(options.confidence)} ranges."
        if not all(cell.is_sure for cell in cells):
            yield f"{DOUBTED} marks a rough guide: one run, too few, or no long-run value."
        elif cells and found.detail is Detail.BARE and any(" " in cell.value for cell in cells):
            yield "These averages are reliable; --full has their ranges."
        return
    sure = (
        ", all reliable" if all(c.is_sure and "rough" not in c.clear_change for c in cells) else ""
    )
    if any(" " in cell.value for cell in cells):
        yield f"Averages with {words.level(subject)} ranges{sure}."
    if found.detail is Detail.CHANGES and any(cell.clear_change for cell in cells):
        measured = (own for own in subject.differences if own.shown.standard_error)
        paired = "Runs are paired." * all(own.shown.paired for own in measured)
        yield joined(f"Beside them are the clear changes from {words.baseline(subject)}.", paired)
    marks = " ".join(cell.stands_in or cell.word for cell in cells)
    if "rough" in marks + "".join(cell.clear_change for cell in cells):
        yield words.ROUGH
    if AS_RUN in marks:
        yield f"“{AS_RUN}” holds for runs of this length only."
    if ONE_RUN in marks:
        yield words.OF_ONE_RUN
