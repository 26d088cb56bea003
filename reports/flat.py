"""A record as flat rows, for a data frame or a spreadsheet."""

from estimators import Interval
from knowledge.trace import Value
from reports import endings
from reports.figures import percent
from reports.record.advice import Advice
from reports.record.comparison import Comparison, Entrant
from reports.record.figures import Answer
from reports.record.study import Difference
from reports.subject import Subject

Row = dict[str, Value]


def flat_rows(subject: Subject) -> list[Row]:
    """Every row has the same keys. A factor named like one of them is called "setting NAME"."""
    if (found := subject.comparison) and not subject.results:
        return [_system(system, found) for system in found.systems]
    differences = {difference.name: difference for difference in subject.differences}
    factors = list(dict.fromkeys(key for result in subject.results for key in result.setting))
    every = [_figures(result) | _of_runs(result) for result in subject.results]
    if differences:
        pairs = zip(every, subject.results, strict=True)
        every = [own | _difference(differences.get(result.name)) for own, result in pairs]
    decision = subject.decision
    checks = [
        (c.name, c.target, c.standing)
        for s in (decision.standings if decision else ())
        for c in s.checks
    ]
    checks += [(a.name, "against observed", a.standing) for a in subject.agreements]
    by_name = {result.name: own for result, own in zip(subject.results, every, strict=True)}
    for name, title, standing in checks:
        by_name[name][title] = standing
    blank: Row = dict.fromkeys(key for figures in every for key in figures)
    rows = []
    for result, own in zip(subject.results, every, strict=True):
        figures = blank | own
        row: Row = {"output": result.output or result.name}
        for key in factors:
            taken = key in figures or key == "output"
            row[f"setting {key}" if taken else key] = result.setting.get(key)
        rows.append(row | figures)
    return rows


def _ends(prefix: str, interval: Interval | None) -> Row:
    low, high = (interval.low, interval.high) if interval else (None, None)
    return {f"{prefix}low": low, f"{prefix}high": high}


def _system(system: Entrant, found: Comparison) -> Row:
    return {
        "output": found.name,
        "name": system.name,
        "estimate": system.estimate,
        **_ends("", system.interval),
        "runs": found.replications[system.name],
    }


def _figures(result: Advice) -> Row:
    figures: Row = {
        "estimate": result.estimate,
        **_ends("", result.interval),
        "verdict": result.verdict.value,
        "unit": result.unit,
        "confidence": result.confidence,
        "runs": result.runs,
        "observations": result.observations,
        "warmup": result.warmup,
        "warmup_time": result.warmup_time,
        "reason": None if result.verdict == "reliable" else result.reason,
        "name": result.name,
    }
    if own := result.otherwise:
        figures |= {"truncation": result.truncation, "method": result.method}
        figures |= {"advisor_estimate": own.estimate, **_ends("advisor_", own.interval)}
        figures["advisor_verdict"] = own.verdict.value
    tails = {f"quantile {percent(share)}": found for share, found in result.quantiles.items()}
    tails |= {f"exceeds {limit:g}": found for limit, found in result.exceedances.items()}
    tails |= {"variance": result.variance} if result.variance else {}
    tails |= {f"implied {found.name}": found for found in result.indirect}
    for title, found in tails.items():
        figures |= {title: found.estimate, **_ends(f"{title} ", found.interval)}
        figures[f"{title} verdict"] = found.verdict.value
    return figures


def _of_runs(result: Advice) -> Row:
    figures: Row = {"per_run": result.per_run} if result.per_run else {}
    if found := result.over_the_run:
        figures |= {"over_the_run": found.estimate, **_ends("over_the_run_", found.interval)}
        figures["over_the_run_verdict"] = found.verdict.value if found.verdict else None
    if spread := endings.spread_of(result):
        figures |= {"sd": spread.sd, "next_run_low": spread.low, "next_run_high": spread.high}
    return figures


def _other_differences(found: Difference) -> Row:
    others: dict[str, Answer | Difference] = {}
    others |= {"over_the_run_": found.over_the_run} if found.over_the_run else {}
    others |= {f"quantile {percent(share)} ": own for share, own in found.quantiles.items()}
    others |= {f"exceeds {limit:g} ": own for limit, own in found.exceedances.items()}
    figures: Row = {}
    for title, own in others.items():
        name = f"{title}difference"
        figures |= {name: own.estimate, **_ends(name + title[-1], own.interval)}
        figures[f"{name}{title[-1]}verdict"] = own.verdict.value
    return figures


def _difference(found: Difference | None) -> Row:
    """The baseline has none, so its cells are empty."""
    return {
        "baseline": found.baseline_name if found else None,
        "difference": found.estimate if found else None,
        **_ends("difference_", found.interval if found else None),
        "relative": found.relative if found else None,
        **_ends("relative_", found.relative_interval if found else None),
        "change": found.change if found else None,
        "paired": found.paired if found else None,
        "difference_verdict": found.verdict.value if found else None,
        **(_other_differences(found) if found else {}),
    }
