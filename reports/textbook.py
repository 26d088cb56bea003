"""A record made with --textbook: the textbook's sum, and the advisor's own answer beside it."""

from collections.abc import Iterator, Mapping

from knowledge.trace import Value
from reports import sentences
from reports.figures import count, figure, half_width, percent
from reports.record.advice import Advice
from reports.study.grid import WORDS, difference_rows, with_interval
from reports.subject import Subject

_FINER = 10  # one more digit than the advisor shows, for a check by hand
_DIGITS = 9  # of the sum itself


def _shown(value: float, result: Advice) -> str:
    width = half_width(result.interval)
    return figure(value, width / _FINER) if width else f"{value:.{_DIGITS}g}"


def span(result: Advice) -> str:
    if result.interval is None:
        return "–"
    return f"{_shown(result.interval.low, result)} to {_shown(result.interval.high, result)}"


def answer(result: Advice) -> str:
    if result.interval is None or result.estimate is None:
        return "no interval"
    level = f"{percent(result.confidence)} confidence"
    return f"{_shown(result.estimate, result)}{sentences.unit(result)} ({level}: {span(result)})"


def verdict(result: Advice) -> str:
    return f"{result.reason} {result.remedy}"


def _settings(settings: Mapping[str, Value]) -> str:
    def value(given: object) -> str:
        return (
            f"{given:,.{_DIGITS}g}"
            if isinstance(given, int | float) and not isinstance(given, bool)
            else str(given)
        )

    words = (f"{name.replace('_', ' ')} {value(given)}" for name, given in settings.items())
    return f" ({'; '.join(words)})" if settings else ""


def cut(result: Advice) -> str:
    if sentences.by_runs(result) and not result.warmup:
        return "Nothing, since each run gives one result."
    each = " of each run" if result.runs > 1 else ""
    what = f"The first {count(result.warmup, 'value')}{each}" if result.warmup else "Nothing"
    if "cuts" in result.truncation_settings:
        what = "A start of its own from each run"
    elif result.warmup and result.warmup_time is not None:
        what += f", up to time {result.warmup_time:,.{_DIGITS}g}"
    if result.cooldown:
        what += f", and the last {result.cooldown:,}"
    if result.truncation in ("manual", "none"):
        return f"{what}."
    if any(firing.name == "named-rule-gave-no-cut" for firing in result.trace):
        return f"{what}, since {result.truncation} found no cut."
    return f"{what}, by {result.truncation}{_settings(result.truncation_settings)}."


def _after_the_last_batch(result: Advice, settings: Mapping[str, Value]) -> int:
    if "batches" not in settings or result.runs > 1 or result.kind != "observations":
        return 0
    batches, discarded, size = (
        float(settings.get(name) or 0) for name in ("batches", "discarded", "batch_size")
    )
    used = (batches + discarded) * size
    return int(result.observations - result.warmup - result.cooldown - used)


def working(result: Advice) -> Iterator[tuple[str, str]]:
    """The sum, under headings, with digits enough to repeat it."""
    yield "Left out", cut(result)
    if not (sums := result.calculation) or not result.interval:
        return
    yield "Method", f"{result.method}{_settings(sums.method_settings)}."
    if unused := _after_the_last_batch(result, sums.method_settings):
        yield "Not used", f"The last {count(unused, 'value')}, which are in no batch."
    if sums.means:
        whose = "Run means" if result.method == "replications" else "Batch means"
        yield whose, ", ".join(f"{mean:.{_DIGITS - 2}g}" for mean in sums.means)
    level = f"{(1 + result.confidence) / 2:.{_DIGITS}g}"
    law = f"Student's {level} quantile on {sums.degrees_of_freedom:,.6g} degrees of freedom"
    if result.method != "replications" and result.runs > 1 and not sentences.by_runs(result):
        law += ", which are Satterthwaite's for the runs pooled"
    if sums.method_settings.get("multiplier") == "z":
        law = f"the normal {level} quantile"
    mean, times, error, low, high = (
        f"{number:.{_DIGITS}g}"
        for number in (
            result.estimate,
            sums.multiplier,
            sums.standard_error,
            result.interval.low,
            result.interval.high,
        )
    )
    yield "Multiplier", f"{times}, {law}."
    yield "Interval", f"{mean} ± {times} × {error} = {low} to {high}"


def rows(subject: Subject) -> list[list[str]]:
    """Several results, each beside the advisor's own."""
    table = [["result", "textbook", "interval", "cut", "method", "verdict", "the advisor's own"]]
    for result, own in zip(subject.results, subject.advisors_own.results, strict=True):
        rule = result.truncation
        doubt = "" if own.verdict == "reliable" else WORDS[own.verdict]
        table.append(
            [
                result.name,
                _shown(result.estimate or 0, result) if result.interval else "–",
                span(result),
                f"{result.warmup:,}" + ("" if rule in ("manual", "none") else f" by {rule}"),
                result.method or "–",
                WORDS[result.verdict],
                f"{with_interval(own)} {doubt}".strip(),
            ]
        )
    return table


def differences(subject: Subject) -> list[list[str]]:
    """Empty if there are none."""
    found = difference_rows(subject.grid)
    return found if len(found) > 1 else []


def what_it_did(own: Advice) -> str:
    """The advisor's choices, which its own opening lines leave to --why."""
    if not own.method or not own.interval:
        return ""
    rule = sentences.option_name(own.truncation or "none")
    cutting = f"cuts by {rule}, with a margin" if own.warmup else "cuts nothing"
    return f"It {cutting}, and starts from the {own.method} method."
