"""What an output's name says of its place among many. That is weak evidence, and only orders."""

import re

from knowledge.vocabulary import words

# The simulators name their own statistics, and those names survive any export. Arena's report
# opens on each entity's time and the system's totals. In OMNeT++ the applications and the sinks
# hold what a network is for, and the layers under them hold how it was done.
_MARKED = (
    r"^(?!All )[^.]+\.(TotalTime|WaitTime)$|^System\.\w+$|^All Resources\.TotalCost$"
    r"|\.(app(\[[\d*]+\])?|sink\w*|\w+App(\[[\d*]+\])?) |(?i:\bend-?to-?end)",
    r"\.Queue\.WaitingTime$|\.(Scheduled)?Utilization$|\.NumberOut$|^(timeLoss|duration)$",
)
_OUTCOME = re.compile(
    r"\b(wait(s|ing)?|delay|latency|response|stay|sojourn|in system|system time|total time|"
    r"(cycle|lead|flow|travel) time|makespan|throughput|served|delivered|lost|profit|"
    r"total cost|fulfil+ment|fill rate|service level|utili[sz]ation|infections?|deaths|cases)\b"
)
_SIDE_FIGURE = re.compile(r"\b(standard deviation|st ?d(ev)?|sd|variance|timer|cpu|wall ?clock)\b")
_EXTREME = re.compile(r"\b(min(imum)?|max(imum)?|accum)\b")


def marked(name: str) -> int:
    """2 for a format's main results, 1 for those that it gives next, and else 0."""
    found = (len(_MARKED) - place for place, own in enumerate(_MARKED) if re.search(own, name))
    return next(found, 0)


def sense(name: str) -> str:
    """ "side", "extreme", "outcome" or ""."""
    senses = {"side": _SIDE_FIGURE, "extreme": _EXTREME, "outcome": _OUTCOME}
    return next((own for own, pattern in senses.items() if pattern.search(words(name))), "")
