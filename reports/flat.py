"""A record as flat rows, for a data frame or a spreadsheet."""

from __future__ import annotations

from typing import TYPE_CHECKING

from knowledge.trace import Value
from reports.figures import percent
from reports.subject import Subject

if TYPE_CHECKING:
    from advisor.records.advice import Advice
    from advisor.records.comparison import Comparison, Entrant
    from advisor.records.study import Difference
    from estimators.results import Interval

Row = dict[str, Value]


def flat_rows(subject: Subject) -> list[Row]:
    """Every row has the same keys. A factor named like one of them is called "setting NAME"."""
    if (found := subject.comparison) and not subject.results:
        return [_system(system, found) for system in found.systems]
    differences = {difference.name: difference for difference in subject.differences}
    factors = list(dict.fromkeys(key for result in subject.results for key in result.setting))
    rows = []
    for result in subject.results:
        figures = _figures(result)
        if differences:
            figures |= _difference(differences.get(result.name))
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
    for title, found in tails.items():
        figures |= {title: found.estimate, **_ends(f"{title} ", found.interval)}
        figures[f"{title} verdict"] = found.verdict.value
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
    }
