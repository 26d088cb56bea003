"""Truncation rules: each takes a series and says how many leading values to drop.

With several runs, the series is their average at each position. `TEXTBOOK_RULES` are as the papers
give them. `TRUNCATION_RULES` cut at most half of the run, and a few depart further where that was
measured to help; docs/papers.md has the figures.
"""

from functools import partial

from estimators.results import Truncation
from estimators.truncation.correlation_length import correlation_length
from estimators.truncation.heuristics import HEURISTICS
from estimators.truncation.mser import mser
from estimators.truncation.search import Rule, within_half
from estimators.truncation.stationarity import detect_initial_transient
from estimators.truncation.welch import welch

TEXTBOOK_RULES: dict[str, Rule] = {
    **HEURISTICS,
    "R11": detect_initial_transient,
    "mser": mser,
    "welch": welch,
    "none": lambda values: Truncation(0),
}
_DEPARTURES: dict[str, Rule] = {
    "R10": partial(correlation_length, condensed=True),
    "R11": partial(detect_initial_transient, warmup_share=1.0, least_step=0.1),
    "welch": partial(welch, condensed=True),
}
TRUNCATION_RULES = {
    name: within_half(rule) for name, rule in (TEXTBOOK_RULES | _DEPARTURES).items()
}
