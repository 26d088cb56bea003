"""The opening sentences of every rendering, for somebody who has never heard of autocorrelation."""

from collections.abc import Iterator, Sequence

from knowledge.vocabulary import OBSTACLES, OPTION_NAMES
from reports.figures import as_date, count, estimate, figure, half_width, joined, percent, span
from reports.record.advice import Advice, Calculation
from reports.record.evidence import OtherCut, OtherInterval
from reports.record.figures import Answer

VERDICTS = {
    "reliable": "Reliable",
    "provisional": "Provisional",
    "too-short": "Too short",
    "unsteady": "Unsteady",
    "constant": "Constant",
}
SURE = ("reliable", "constant")  # the verdicts that leave no doubt
ERROR_SOURCES = {
    "second-opinion": "the width comes from a more cautious second opinion",
    "within-runs": "the width comes from inside the runs as well as between them, which assumes "
    "that they share one population or network",
    "own-levels": "the width comes from inside the runs, and from any further spread between them",
    "exact": "the ends are the exact ones for a yes-or-no result",
    "counts": "the ends are those for a count of rare events",
}
STOPS = {
    "precision": "The run stopped because the precision was reached.",
    "procedure": "The run stopped where the chosen procedure said so.",
    "no-end": "The run was stopped because the procedure found no end to the warm-up, or no "
    "batches that it could use.",
    "planned": "All the planned runs were made.",
    "limit": "The run stopped at its limit, before the precision was confirmed.",
    "hopeless": "The run was stopped because more of the same would not help.",
    "doubted": "The run stopped beyond the precision, since more runs were not removing the doubt.",
    "constant": "The run was stopped because the output never varied.",
    "settled": "The experiment stopped because its question was settled.",
    "near-tie": "The experiment stopped at a near tie, which more runs might never settle.",
    "budget": "The experiment used up its runs before it had confirmed its answer.",
    "time": "The experiment used up its time before it had confirmed its answer.",
    "ended": "The simulation ended before the precision was confirmed.",
    "interrupted": "The run was interrupted. This is the result so far.",
}


def unit(result: Advice) -> str:
    return f" {result.unit}" if result.unit else ""


def by_runs(result: Advice) -> bool:
    return result.kind == "replications" or result.options.horizon == "finite"


def scope(result: Advice) -> str:
    if result.options.average_over == "entities" and result.kind == "observations":
        return "over the entities of many runs"
    return "over many runs" if by_runs(result) else "in the long run"


def froze(result: Advice) -> bool:
    """It is called constant for its end alone, and varied before that."""
    return result.verdict == "constant" and any(f.name == "frozen-for-good" for f in result.trace)


def answer(result: Advice) -> str:
    if result.interval is None:
        if result.estimate is None:
            return (
                "no long-run value can be given"
                if result.verdict == "unsteady"
                else f"no average {scope(result)} can be given yet"
            )
        value = f"{result.estimate:.10g}{unit(result)}"
        if froze(result):
            return f"comes to rest at {value}{' on average' * (result.runs > 1)}"
        return f"{value}, unvarying"
    over_time = " over time" if result.kind == "level" else ""
    joint = "jointly " + percent(result.options.confidence) if result.options.joint else None
    return (
        f"{estimate(result)}{unit(result)} on average{over_time} {scope(result)} "
        f"({joint or percent(result.confidence)} confidence: {span(result.interval)})"
    )


def grounds(result: Advice) -> str:
    """What follows the verdict: why it is not reliable, or what it rests on."""
    if result.verdict == "provisional":
        return f"Use it as a rough guide only. {result.reason}"
    return data_used(result) if result.verdict == "reliable" else result.reason


def data_used(result: Advice) -> str:
    if not result.cooldown:
        return _start_used(result)
    clock = result.time_unit or "units of time"
    lasting = f" ({figure(time)} {clock})" if (time := result.cooldown_time) else ""
    whose = "each run" if result.runs > 1 else "the run"
    last = count(result.cooldown, "observation")
    return f"{_start_used(result)} The last {last}{lasting} of {whose} are left out."


def whose_figure(result: Advice) -> str:
    """Which estimator gave the width, and what the method alone gives where that differs."""
    sums = result.calculation
    if not sums or not result.interval or _is_the_methods_own(sums):
        return ""
    changes = [ERROR_SOURCES.get(sums.error_source, "")]
    changes += ["one end is moved out, for lopsided output"] if sums.skewness else []
    bounds = [bound for bound in (sums.floor, sums.ceiling) if bound is not None]
    changes += [f"it stops at {bound:g}" for bound in bounds]
    own = span(sums.textbook_interval, result.interval)
    if own == span(result.interval) and sums.error_source == "method":
        return ""
    return (
        f"The {result.method} method alone gives {own}. In the interval shown, "
        f"{'; '.join(filter(None, changes))}."
    )


def _is_the_methods_own(sums: Calculation) -> bool:
    bounded = sums.floor is not None or sums.ceiling is not None
    return sums.error_source == "method" and not sums.skewness and not bounded


def _start_used(result: Advice) -> str:
    runs, total, warmup = result.runs, result.observations, result.warmup
    if by_runs(result):
        return f"It rests on the results of {count(runs, 'run')}."
    in_runs = f" in {count(runs, 'run')}" if runs > 1 else ""
    if not warmup:
        return f"It rests on {total:,} observations{in_runs}, with no warm-up left out."
    until = ""
    if date := as_date(result.warmup_time or 0, result.time_unit):
        until = f" (up to {date:%Y-%m-%d %H:%M})"
    elif result.warmup_time is not None:
        until = f" (up to time {figure(result.warmup_time)} {result.time_unit or ''}".rstrip() + ")"
    if runs > 1:
        each = f"{count(warmup, 'observation')} of each of {runs:,} runs"
        return f"The first {each}{until} are left out as warm-up."
    return f"The first {warmup:,} of {total:,} observations{until} are left out as warm-up."


def _amount(result: Advice, advised: Advice | Answer, time: float | None = None) -> str:
    if length := advised.recommended_length:
        lasting = (
            f" (about {figure(time, time)} {result.time_unit or 'units of time'})" if time else ""
        )
        return f"run about {length:,} observations{lasting}" + (
            " in each run" if result.runs > 1 else ""
        )
    return (
        f"make about {advised.recommended_runs:,} runs in all" if advised.recommended_runs else ""
    )


def next_step(result: Advice) -> str:
    options, amount = result.options, _amount(result, result, result.recommended_time)
    goals = [f"±{percent(options.precision)}"] if options.precision else []
    goals += (
        [f"±{options.absolute_precision:g}{unit(result)}"] if options.absolute_precision else []
    )
    goal = " and ".join(goals)
    if result.verdict != "reliable":
        aim = f" within {goal}" if goal and result.interval else ""
        advice = (
            f"For a reliable answer{aim}, {amount}."
            if result.interval
            else f"{amount[:1].upper()}{amount[1:]}."
        )
    else:
        advice = f"To narrow this to {goal}, {amount}."
    reached = f"It is within the {goal} that you asked for." if result.precision_reached else ""
    return joined(advice if amount else reached, result.remedy)


def tails(result: Advice, *, brief: bool = False) -> Iterator[str]:
    values = "runs' results" if result.per_run and result.kind == "replications" else "values"
    asked = [
        (f"{percent(p)} of {values} are at most", unit(result), a)
        for p, a in result.quantiles.items()
    ]
    asked += [
        (f"The probability of exceeding {x:g}{unit(result)} is", "", a)
        for x, a in result.exceedances.items()
    ]
    asked += [(f"The variance of the {values} is", "", result.variance)] if result.variance else []
    asked += [(f"From the wait, the {own.name} is", "", own) for own in result.indirect]
    for opening, suffix, found in asked:
        value = (
            f"{estimate(found)}{suffix} ({span(found.interval)})"
            if found.interval
            else "not known"
            if found.estimate is None
            else f"{estimate(found)} so far"
        )
        if brief:
            yield f"{opening} {value}{'' if found.verdict == 'reliable' else ', roughly'}."
            continue
        doubt = "" if found.verdict == "reliable" else f" {found.reason}"
        amount = _amount(result, found)
        yield f"{opening} {value}. {VERDICTS[found.verdict]}.{doubt}" + (
            f" Next, {amount}." if amount else ""
        )


def gains(results: Sequence[Advice]) -> list[str]:
    """What working from the wait saved, where the same figure was also measured."""
    return [
        f"From {result.name}, the {own.name} has {abs(saved):.0%} "
        f"{'less' if saved > 0 else 'more'} variance than when it is measured directly."
        for result in results
        for own in result.indirect
        if (saved := own.variance_saved) is not None and own.verdict == "reliable"
    ]


def better_starts(results: Sequence[Advice]) -> list[str]:
    found = ((own, f) for own in results for f in own.trace if f.name == "start-nearer")
    return [
        f"{firing.finding} For {own.name}, that is about {estimate(own)}. {firing.consequence}"
        for own, firing in found
    ]


def stops(result: Advice) -> Iterator[str]:
    if control := result.control:
        yield STOPS.get(control.stopped, control.stopped)
        if (saved := control.variance_saved) is not None:
            effect = f"saved {saved:.0%} of the variance" if saved > 0 else "saved no variance"
            yield f"Antithetic pairs {effect}; each pair counts as one run here."


def cautions(result: Advice) -> Iterator[str]:
    yield from stops(result)
    yield from better_starts([result])
    if result.kind_guessed:
        level = result.kind == "level"
        weighted = result.raw_mean if level else result.other_mean
        plain = result.other_mean if level else result.raw_mean
        width = half_width(result.interval)
        taken = "a level, weighted by time" if level else "observations that each count once"
        yield (
            f"It is a guess that these are {taken}. All rows average {figure(plain, width)}; "
            f"weighted by time, {figure(weighted, width)}. Give --kind level or "
            "--kind observations to settle it."
        )


def option_name(name: str) -> str:
    return OPTION_NAMES.get(name, name)


def why_not(result: Advice, option: str, obstacle: str | None = None) -> str:
    """Why a truncation rule or method was not used, from the trace."""
    if option in (result.truncation, result.method):
        return "It was chosen."
    for firing in result.trace:
        if option in firing.rules_out:
            return joined(firing.finding, firing.evidence, f"({firing.rule})")
    if obstacle:
        return f"It does not apply: {OBSTACLES.get(obstacle, obstacle)}."
    cutting = option in ("mser", "welch", "none") or option[1:].isdigit()
    chosen = result.truncation if cutting else result.method
    if chosen is None:
        return f"The analysis stopped before this choice. {result.reason}"
    if cutting and by_runs(result):
        return "Nothing is cut when each run gives one result."
    if chosen == "manual" or (result.options.truncation if cutting else result.options.method):
        return f"You chose {option_name(chosen)}."
    return f"No rule excluded it, but {option_name(chosen)} ranks higher and passed its check."


def reasons_against(result: Advice, others: Sequence[OtherCut | OtherInterval]) -> list[str]:
    """`why_not` for each, giving a shared reason only once."""
    reasons = [why_not(result, other.name, other.obstacle) for other in others]
    firsts = {
        reason: other.name
        for reason, other in reversed([*zip(reasons, others, strict=True)])
        if other.name != "naive"
    }
    return [
        reason if firsts.get(reason) == other.name else f"As for {firsts.get(reason)}."
        for reason, other in zip(reasons, others, strict=True)
    ]
