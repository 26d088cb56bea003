"""A record as flat rows, for a data frame or a spreadsheet."""

from typing import Any

from reports import comparison
from reports.figures import Record, percent


def flat_rows(document: Record) -> list[dict[str, Any]]:
    """Every row has the same keys. A factor named like one of them is called "setting NAME"."""
    results = document["results"]
    if comparison.is_comparison(results[0]):
        found = results[0]
        results = found["analyses"]
        if not results:
            return [_system(system, found) for system in found["systems"]]
    differences = {d["name"]: d for d in (document.get("study") or {}).get("differences", ())}
    factors = list(dict.fromkeys(key for result in results for key in result["setting"]))
    rows = []
    for result in results:
        figures = _figures(result)
        figures |= _difference(differences.get(result["name"], {})) if differences else {}
        setting = {
            f"setting {key}" if key in figures or key == "output" else key: result["setting"].get(
                key
            )
            for key in factors
        }
        rows.append({"output": result["output"] or result["name"], **setting, **figures})
    return rows


def _ends(prefix: str, interval: Record | None) -> dict[str, Any]:
    return {f"{prefix}{end}": interval[end] if interval else None for end in ("low", "high")}


def _system(system: Record, found: Record) -> dict[str, Any]:
    name = system["name"]
    figures = {"estimate": system["estimate"], **_ends("", system["interval"])}
    return {"output": found["name"], "name": name, **figures, "runs": found["replications"][name]}


def _figures(result: Record) -> dict[str, Any]:
    figures = {"estimate": result["estimate"], **_ends("", result["interval"])}
    plain = ("verdict", "unit", "confidence", "runs", "observations", "warmup", "warmup_time")
    figures |= {key: result[key] for key in plain}
    figures["reason"] = None if result["verdict"] == "reliable" else result["reason"]
    figures["name"] = result["name"]
    if own := result["otherwise"]:
        figures |= {key: result[key] for key in ("truncation", "method")}
        figures |= {"advisor_estimate": own["estimate"], **_ends("advisor_", own["interval"])}
        figures["advisor_verdict"] = own["verdict"]
    tails = {f"quantile {percent(float(p))}": a for p, a in result["quantiles"].items()}
    tails |= {f"exceeds {float(x):g}": a for x, a in result["exceedances"].items()}
    for title, found in tails.items():
        figures |= {title: found["estimate"], **_ends(f"{title} ", found["interval"])}
        figures[f"{title} verdict"] = found["verdict"]
    return figures


def _difference(found: Record) -> dict[str, Any]:
    return {
        "baseline": found.get("baseline_name"),
        "difference": found.get("estimate"),
        **_ends("difference_", found.get("interval")),
        "relative": found.get("relative"),
        **_ends("relative_", found.get("relative_interval")),
        "change": found.get("change"),
        "paired": found.get("paired"),
        "difference_verdict": found.get("verdict"),
    }
