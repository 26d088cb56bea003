"""Why some of a study's results cannot be relied on, and what was guessed; each said once."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from knowledge.vocabulary import CONTENT, RUNAWAY, WORST_FIRST
from reports import endings, layout, sentences
from reports.figures import count, figure, joined, some, without_figures
from reports.record.advice import Advice
from reports.record.findings import RankedOutput
from reports.study import effects, words
from reports.study.figure import figures_in
from reports.study.grid import WORDS
from reports.study.names import Names
from reports.subject import Subject


def gravest_first(subject: Subject) -> list[str]:
    """A doubt about the table concerns every figure. The rest go by their outputs' rank."""
    results = subject.ranked
    of_tables = (line for own in layout.of_results(results) for line in layout.doubts(own))
    told = {finding.kind for finding in subject.findings}
    said = sorted(of_results(results, subject.names, "overload" in told), key=lambda own: own[:2])
    found = " ".join(own.text for own in subject.findings)
    (lead,) = figures_in(subject, subject.titles[:1])
    unclear = effects.confounded(lead) if lead.mains[1:] else []
    ended = list(endings.choices(results))
    keys = len(subject.key_outputs) or len(results)
    grave: list[str] = []
    slight: list[str] = []
    for is_constant, (place, _), text in said:
        (slight if is_constant or place >= keys else grave).append(text)
    return [
        *of_tables,
        *stops(results),
        *ended[:1],
        *_lost_runs(lead.results),
        *grave,
        *(line for line in unclear if line not in found),
        *guesses(results),
        *_unseen(subject),
        *sentences.gains(results)[:1],
        *sentences.better_starts(results)[:1],
        *folded(subject),
        *slight,
        *ended[1:],
    ]


def _lost_runs(results: Sequence[Advice]) -> list[str]:
    """A blank result may be a run that failed, so what was left out is then said early."""
    lost = any(result.origin.skipped and result.kind == "replications" for result in results)
    return [note for note in words.notes(results) if lost and results[0].output in note][:2]


def _unseen(subject: Subject) -> list[str]:
    """What the runs of a setting that was chosen could have missed."""
    decision = subject.decision
    chosen = (own for own in subject.ranked if decision and own.setting == decision.choice)
    firings = (
        f for own in chosen for f in own.trace if f.name == "what-the-runs-could-have-missed"
    )
    return [f"Of the choice, {firing.finding}" for firing in firings][:1]


def every(subject: Subject) -> list[str]:
    results, names = subject.results, subject.names
    ranked = sorted(results, key=lambda result: WORST_FIRST.index(result.verdict))
    two_ways = (
        f"{names.result(result)}: {firing.finding} {firing.consequence}"
        for result in results
        for firing in result.trace
        if firing.name == "two-ways-to-end"
    )
    return [
        *(text for *_, text in of_results(ranked, names, False, merged=False)),
        *two_ways,
        *sentences.gains(results),
        *sentences.better_starts(results)[:1],
        *guesses(results),
        *stops(results),
        *folded(subject),
    ]


def of_results(
    results: Sequence[Advice], names: Names, overload_told: bool, *, merged: bool = True
) -> Iterator[tuple[bool, tuple[int, int], str]]:
    """Each with whether it is about constants, and its order: by first output, then by reach.

    If `merged`, reasons that differ only in their figures are one, and the first is given.
    """
    groups: dict[tuple[str, str], list[tuple[Advice, str, str]]] = defaultdict(list)
    places = {title: i for i, title in enumerate(dict.fromkeys(own.title for own in results))}
    totals = Counter(result.title or result.name for result in results)
    exact = _fixed_by_the_setting(results)
    for result in (own for own in results if own.title not in exact):
        for verdict, part, said in _reasons(result, overload_told):
            groups[verdict, without_figures(said) if merged else said].append((result, part, said))
    for (verdict, _), own in groups.items():
        (first, part, said), who = own[0], _who([result for result, *_ in own], totals, names)
        if any(other != said for *_, other in own):
            who = f"{names.result(first)}, and {len(own) - 1:,} more like it"
        text = f"{WORDS[verdict].capitalize()}: {part}{who}. {said}"
        yield verdict == "constant", (places[first.title], -len(own)), text


def _fixed_by_the_setting(results: Sequence[Advice]) -> set[str]:
    """Such as a cost. Since other outputs vary, the seeds are not in doubt."""
    values: dict[str, set[float]] = defaultdict(set)
    for result in results:
        values[result.title].add(result.raw_mean)
    varying = {result.title for result in results if result.verdict != "constant"}
    return {title for title, own in values.items() if varying and len(own) > 1} - varying


def _reasons(result: Advice, overload_told: bool) -> Iterator[tuple[str, str, str]]:
    if result.verdict == "reliable":
        doubted = ((own.verdict, "a further figure of ", own.reason) for own in result.further)
        yield from dict.fromkeys(each for each in doubted if each[0] != "reliable")
    elif result.verdict == "constant" or not (result.origin.layout and result.origin.layout.doubts):
        is_told = overload_told and any(firing.name in RUNAWAY for firing in result.trace)
        yield result.verdict, "", joined("" if is_told else result.reason, result.remedy)


def _who(own: Sequence[Advice], totals: Mapping[str, int], names: Names) -> str:
    """Outputs, and under which settings, in the shortest way. `totals` count each one's results."""
    titles = dict.fromkeys(result.title or result.name for result in own)
    settings = dict.fromkeys(names.setting(result.setting) for result in own)
    outputs = some(map(names.output, titles))
    if len(own) == sum(totals[title] for title in titles):
        if len(own) == len(titles) and len(settings) == 1 and own[0].setting:
            return f"{outputs} with {some(settings)}"
        return outputs
    if len(settings) == 1 or (len(settings) <= 3 and not any("," in name for name in settings)):
        return f"{outputs} with {some(settings)}"
    return f"{outputs} in {count(len(settings), 'setting')}"


def guesses(results: Sequence[Advice]) -> Iterator[str]:
    for kind, taken in (
        ("level", "weighted by time"),
        ("observations", "counted once for each row"),
    ):
        if names := [r.output or r.name for r in results if r.kind_guessed and r.kind == kind]:
            verb = "is" if len(set(names)) == 1 else "are"
            yield f"It is a guess that {some(names)} {verb} to be {taken}. --kind settles it."


def stops(results: Sequence[Advice]) -> Iterator[str]:
    reasons = [result.control.stopped for result in results if result.control]
    # What ended the run early matters more than which outputs were content.
    early = [reason for reason in reasons if reason not in CONTENT]
    if reasons and "settled" not in reasons:  # which the next step says
        reason = early[0] if early else "precision" if "precision" in reasons else reasons[0]
        yield sentences.STOPS.get(reason, reason)


def folded(subject: Subject) -> Iterator[str]:
    ranked, names = subject.outputs, subject.names
    idle = [output.title for output in ranked if output.role == "idle"]
    twins = [output for output in ranked if output.role == "duplicate"]
    said = []
    if idle:
        first = next(result for result in subject.results if result.title == idle[0])
        is_fixed = len(idle) == 1 and first.verdict == "constant"
        verb = "seldom or never " + ("varies" if len(idle) == 1 else "vary")
        state = f"is always {first.raw_mean:.10g}" if is_fixed else verb
        who = some(map(names.output, idle)) if len(idle) < 3 else count(len(idle), "output")
        said.append(f"{who} {state}")
    if len(twins) > 2:
        said.append(f"{count(len(twins), 'output')} only repeat others")
    else:
        said += [_relation(twin, names) for twin in twins]
    if said:
        yield f"Folded away: {'; '.join(said)}."


def _relation(twin: RankedOutput, names: Names) -> str:
    name, other, times = names.output(twin.title), names.output(twin.like or ""), figure(twin.times)
    if twin.plus:
        return f"{name} is {figure(twin.plus)} less {other}"
    return f"{name} equals {other}" if times == "1" else f"{name} is {times} times {other}"
