"""Cases for the rules on key outputs and findings, in the form of `analysis_cases`."""

from knowledge import thresholds as T
from knowledge.study.findings import Across, Contested, Gathered, Headline, Settled, Shown
from knowledge.study.key_outputs import Candidate, Ranked
from knowledge.study.plan import Result
from tests.knowledge.analysis_cases import varied

CASES = {
    "KEY-01": varied(Candidate(asked=True), asked=False),
    "KEY-02": varied(Candidate(moved=True), moved=False),
    "KEY-03": varied(Candidate(marked=1), marked=0),
    "KEY-04": varied(Candidate(sense="outcome", marked=0), sense=""),
    "KEY-05": varied(Candidate(present=0.5), present=0.6),
    "KEY-06": varied(Ranked(asked=False, fixed=True, lively=1), lively=0),
    "KEY-07": varied(Ranked(asked=False, count=9, zeros=0.7), count=8),
    "KEY-08": varied(Ranked(asked=False, marked=1, misfit=0.009), misfit=0.01),
    "KEY-09": varied(Ranked(asked=False, ahead=7), ahead=8),
    "KEY-10": varied(Ranked(asked=True), asked=False),
    "KEY-11": varied(Ranked(asked=False, sense="side", ahead=1), ahead=0),
    "FINDING-17": varied(Shown(place=0, alone=True, long_run=True), long_run=False),
    "PLAN-16": varied(Result(role="other", told=False), told=True),
    "FINDING-01": (Settled(kind="decision"), None),
    "FINDING-02": varied(Across(change=True, sweep=True, effect=True, told=True), told=False),
    "FINDING-18": varied(Across(told=True, crossed=T.FEW_SETTINGS + 1), crossed=T.FEW_SETTINGS),
    "FINDING-03": (Across(sweep=True, effect=True, place=0), Headline(place=0)),
    "FINDING-04": varied(Across(turns=True), turns=False),
    "FINDING-05": varied(Across(bare=0.5), bare=0.4),
    "FINDING-06": varied(Across(effect=False, change=False, tested=True), tested=False),
    "FINDING-07": varied(Across(effect=False, tested=False), tested=True),
    "FINDING-08": varied(Shown(runaway=True), runaway=False),
    "FINDING-09": varied(Shown(curve=True), curve=False),
    "FINDING-10": varied(Shown(two_ways=0.05), two_ways=0.04),
    "FINDING-11": varied(Shown(alone=True, place=2), place=3),
    "FINDING-12": varied(Shown(place=0, alone=True, spread=True), spread=False),
    "FINDING-13": varied(Shown(place=0, alone=False), place=1),
    "FINDING-14": (Gathered(), None),
    "FINDING-16": varied(Shown(place=0), place=1),
    "FINDING-15": (Contested(), None),
}
