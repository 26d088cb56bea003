"""The sentences and the table that describe a comparison."""

import shlex
from collections.abc import Iterator, Sequence

from reports import sentences
from reports.figures import Record, count, estimate, percent, span

_MOST_NAMED = 6


def is_comparison(result: Record) -> bool:
    return "contenders" in result


def _joined(names: Sequence[str]) -> str:
    shown = (
        list(names)
        if len(names) <= _MOST_NAMED
        else [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} others"]
    )
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def answer(found: Record) -> str:
    question, best, rivals = found["question"], found["best"], _joined(found["contenders"])
    unit, confidence = f" {found['unit']}" if found["unit"] else "", percent(question["confidence"])
    if found["outcome"] == "best":
        by = (
            f", by {span(found['margin'])}{unit} ({confidence} confidence)"
            if found["margin"]
            else ""
        )
        return f"{best} is best{by}."
    if found["outcome"] == "good":
        zone = f"{question['indifference']:g}{unit}"
        return f"{best} is best, or within {zone} of the best ({confidence} confidence)."
    if found["outcome"] == "likely":
        return f"{best} is the best guess. A fixed budget guarantees nothing."
    return (
        f"{rivals} are tied."
        if found["outcome"] == "tie"
        else f"{rivals} cannot be told apart yet."
    )


def _more(found: Record, system: Record) -> str:
    extra = (system["recommended_runs"] or 0) - found["replications"][system["name"]]
    if system["recommended_length"]:
        return f"{system['recommended_length']:,} observations in all"
    return count(extra, "more replication") if extra > 0 else ""


def details(found: Record) -> Iterator[str]:
    needs: dict[str, list[str]] = {}
    for system in found["systems"]:
        if found["best"] is None and (more := _more(found, system)):
            needs.setdefault(more, []).append(system["name"])
    steps = [
        f"{more} of {'each of ' * (len(names) > 1)}{_joined(names)}"
        for more, names in needs.items()
    ]
    if steps:
        yield (
            f"Run {'; '.join(steps)}."
            if len(steps) <= _MOST_NAMED
            else "Run more of each, as the table says."
        )
    dropped = [s["name"] for s in found["systems"] if s["name"] not in found["contenders"]]
    if dropped and found["best"] is None:
        yield f"{_joined(dropped)} can be dropped."
    for advice in found["analyses"]:
        if advice["verdict"] != "reliable":
            yield f"{advice['name']}: {advice['verdict']}. {advice['reason']}"
    if baseline := found["question"]["baseline"]:
        yield f"The baseline is {baseline}."
    if (saved := found["variance_saved"]) is not None:
        yield (
            f"Pairing saved {saved:.0%} of the variance." if saved > 0 else "Pairing saved nothing."
        )


def rows(found: Record) -> list[list[str]]:
    """Titles first. A column that would be empty is left out."""
    question = found["question"]
    table = [
        [
            "system",
            "estimate",
            "interval",
            "runs",
            "behind the best",
            "less baseline",
            f"less {question['standard'] or 0:g}",
            "standing",
        ]
    ]
    for system in found["systems"]:
        name, more = system["name"], _more(found, system)
        standing = "contender"
        if system["eliminated_at"]:
            standing = "dropped" if found["analyses"] else f"out after {system['eliminated_at']:,}"
        intervals = (system[key] for key in ("behind", "versus_baseline", "versus_standard"))
        table.append(
            [
                name,
                estimate(system),
                span(system["interval"]),
                f"{found['replications'][name]:,}",
                *(
                    span(interval if interval and any(interval.values()) else None)
                    for interval in intervals
                ),
                "best"
                if name == found["best"]
                else f"{standing}; {more}"
                if more and not found["best"]
                else standing,
            ]
        )
    used = [i for i in range(len(table[0])) if any(row[i] != "–" for row in table[1:])]
    return [[row[i] for i in used] for row in table]


def choices(found: Record) -> list[str]:
    question = found["question"]
    words = sentences.flags(question, {"confidence": 0.95})
    return list(
        dict.fromkeys(
            words + [w for advice in found["analyses"][:1] for w in sentences.overrides(advice)]
        )
    )


def command(found: Record) -> str | None:
    files = sentences.file_words(found["analyses"])
    return shlex.join(["advisor", "compare", *files, *choices(found)]) if files else None
