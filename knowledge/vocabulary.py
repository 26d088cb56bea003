"""What the name of an output suggests about it, units of time, and why an estimator gave up."""

import re
from functools import lru_cache

OPTION_NAMES = {"mser": "MSER", "welch": "Welch's plot", "manual": "your own warm-up"}
WORST_FIRST = ("unsteady", "too-short", "provisional", "constant", "reliable")  # the verdicts
RUNAWAY = ("runs-away", "keeps-falling")  # the rules that find an output moving one way to its end
# Reasons to stop that concern one output, and leave the others of a live model to go on.
CONTENT = ("precision", "hopeless", "constant", "doubted")
OBSTACLES = {
    "too-few-values": "the run has too few values for it",
    "no-variation": "the values do not vary",
    "no-end": "it found no end to the warm-up in the part of the run that it may cut",
    "no-cycle": "the output has no regular cycle",
    "no-regeneration": "the output does not keep returning to one state",
    "one-run": "it needs at least two runs",
    "still-correlated": "the values stay correlated at every spacing that the run allows",
    "not-normal": "its means stay far from normal at every size that the run allows",
    "negative-variance": "its sum of autocovariances is not above zero",
    "settings-too-large": "its settings ask for more values than the run has",
    "settings-clash": "its settings are too small for it, or do not fit each other",
}
# What may be taken as a run's result, beside a percentile, and what that is then called.
PER_RUN = {
    "mean": "{}",
    "final": "final {}",
    "total": "total {}",
    "max": "peak {}",
    "min": "least {}",
    "time-of-max": "time of peak {}",
    "end-time": "end time of {}",
    "sd": "sd of {}",
}
# In each unit of time.
SECONDS = {
    name: seconds
    for seconds, names in {
        1e-12: "ps",
        1e-9: "ns",
        1e-6: "us µs μs",
        1e-3: "ms",
        1.0: "s sec secs second seconds",
        60.0: "min mins minute minutes",
        3600.0: "h hr hrs hour hours",
        86400.0: "d day days",
        604800.0: "w week weeks",
    }.items()
    for name in names.split()
}

_LEVEL = re.compile(
    r"\b(q ?len(gth)?|queue|length|number|count|num|n in|in (system|queue|service)|wip|busy|"
    r"servers?|level|inventory|stock|backlog|buffer|occupancy|utili[sz]ation|state|c?wnd|window|"
    r"system|population)\b"
)
_PER_ENTITY = re.compile(
    r"\b(wait(s|ing)?|delay|latency|time|lifetime|stay|duration|sojourn|response|rtt|jitter|cost|"
    r"(at|on) (arrival|departure))\b"
)
_MAGNITUDE = re.compile(
    r"\b(wait(s|ing)?|latency|time|lifetime|stay|duration|sojourn|rtt|speed|distance|length|q ?len|"
    r"queue|count|occupancy|utili[sz]ation|density|flow|throughput|headway|age|los)\b"
)
_BACKLOG = re.compile(
    r"\b(wait(s|ing)?|delay|latency|time|stay|sojourn|response|rtt|q ?len(gth)?|queue|backlog|wip|"
    r"in system|buffer|tardiness|lateness)\b"
)
_SIGNED = re.compile(
    r"\b(diff(erence)?|change|delta|net|log|error|offset|slack|gain|saved|late(ness)?|earl(y|iness)|"
    r"relative|deviation|residual|remaining|balance|margin|shift|lag)\b"
)


def words(name: str) -> str:
    """Lower-case words: "queueLength:vector" gives "queue length vector"."""
    spaced = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", name)
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


@lru_cache(maxsize=1024)  # every result of a sweep asks for the same few
def titled(output: str, per_run: str | None) -> str:
    return PER_RUN.get(per_run or "mean", f"{per_run} point of {{}}").format(output)


def untitled(name: str, per_run: str | None) -> str:
    return name.removeprefix(titled("", per_run))


def names_an_average(name: str) -> bool:
    return bool(re.search(r"\b(mean|avg|average|rolling|moving)\b", words(name)))


def names_a_total(name: str) -> bool:
    found = re.search(r"\b(cum|cumul|cumulative|cumulated|running|so far)\b", words(name))
    return bool(found) and not names_an_average(name)


def names_a_backlog(name: str) -> bool:
    """What grows without limit when a system is overloaded."""
    return bool(_BACKLOG.search(words(name))) and not names_a_total(name)


def is_never_negative(name: str) -> bool:
    """A difference, a change or a stock may be negative, whatever else it is called."""
    return bool(_MAGNITUDE.search(words(name)) and not _SIGNED.search(words(name)))


@lru_cache(maxsize=1024)
def suggested_kind(name: str) -> str | None:
    """A word for a duration outranks one for a count: "queue time" is a wait."""
    if re.search(r"\b(n|num|number|count|customers|jobs|patients) (\w+ )?waiting$", words(name)):
        return "level"
    if _PER_ENTITY.search(words(name)):
        return "observations"
    return "level" if _LEVEL.search(words(name)) else None
