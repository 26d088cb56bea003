"""The time in the system and the queue's length, from the wait, by Little's formula."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from advisor.analysis.interval import ratio
from advisor.errors import InputError, listed
from advisor.records.advice import Advice
from advisor.study.questions import amount
from estimators import Interval
from knowledge.facts import Conclusion
from knowledge.layout.names import part_of_stay
from knowledge.little import LITTLE, Implied
from knowledge.trace import Firing, Verdict
from knowledge.vocabulary import words
from reports.record.figures import Indirect
from reports.record.options import Options
from reports.sentences import by_runs

_UNNAMED = ("output", "value")
_STAY, _QUEUE, _SYSTEM = "time in system", "queue-length", "number-in-system"


def with_indirect(results: Sequence[Advice], options: Options) -> list[Advice]:
    if options.arrival_rate is None and options.service_time is None:
        return list(results)
    outputs = dict.fromkeys(advice.output for advice in results)
    durations = dict.fromkeys(advice.output for advice in results if advice.kind != "level")
    waits = [name for name in durations if part_of_stay(name) == "wait" or name in _UNNAMED]
    if len(waits) != 1:
        raise InputError(
            f"Little's formula starts from one wait, and the outputs are {listed(outputs)}. Call "
            "it wait, and choose it with --column."
        )

    settings: dict[frozenset[tuple[str, str]], list[Advice]] = defaultdict(list)
    for advice in results:
        settings[frozenset(advice.setting.items())].append(advice)

    def of(wait: Advice) -> Advice:
        if wait.output != waits[0] or wait.per_run not in (None, "mean"):
            return wait
        found = list(_implied(wait, settings[frozenset(wait.setting.items())], options))
        firings = {firing.rule: firing for _, trace in found for firing in trace}
        trace = (*wait.trace, *firings.values())
        return replace(wait, indirect=tuple(own for own, _ in found), trace=trace)

    return list(map(of, results))


def _known(name: str, given: str | None, wait: Advice) -> float | None:
    """A number, or the factor that holds it."""
    if given is None:
        return None
    value = amount(wait.setting.get(given, given))
    if value is None or value <= 0:
        raise InputError(f"{name} must be a number above 0, or a factor of such, not {given!r}.")
    return value


def _implied(
    wait: Advice, beside: Sequence[Advice], options: Options
) -> Iterator[tuple[Indirect, Sequence[Firing]]]:
    """W = Wq + E[S], Lq = λWq and L = λW."""
    rate = _known("arrival_rate", options.arrival_rate, wait)
    service = _known("service_time", options.service_time, wait)
    forms = {_STAY: (1.0, service), _QUEUE: (rate, 0.0), _SYSTEM: (rate, service)}
    for name, (times, plus) in forms.items():
        if times is None or plus is None:
            continue
        own = Indirect(wait.verdict, None, None, wait.reason, name=name)
        if wait.estimate is not None and wait.interval:
            low, high = (times * (end + plus) for end in (wait.interval.low, wait.interval.high))
            own = replace(
                own, estimate=times * (wait.estimate + plus), interval=Interval(low, high)
            )
        direct = next((other for other in beside if _is_direct(name, other, wait)), None)
        apart, saved = False, None
        if direct and own.interval and direct.interval and direct.calculation and wait.calculation:
            apart = (
                own.interval.low > direct.interval.high or own.interval.high < direct.interval.low
            )
            error = times * wait.calculation.standard_error
            saved = 1 - ratio(error, direct.calculation.standard_error) ** 2
        fact = Implied(
            name=name,
            verdict=wait.verdict,
            counts=name != _STAY,
            ending=by_runs(wait) and wait.options.horizon == "finite",
            apart=apart,
        )
        consultation = LITTLE.consult([fact])
        verdict, (why,) = consultation.last(Conclusion, "verdict"), consultation.reasons(Conclusion)
        reason = own.reason if verdict == wait.verdict else f"{why.finding} {why.consequence}"
        yield (
            replace(own, verdict=Verdict(verdict), reason=reason, variance_saved=saved),
            consultation.trace,
        )


def _is_direct(name: str, other: Advice, wait: Advice) -> bool:
    if other is wait or other.per_run != wait.per_run:
        return False
    return (
        part_of_stay(other.output) == "stay"
        if name == _STAY
        else words(other.output) == words(name)
    )
