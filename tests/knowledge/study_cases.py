"""Cases for the rules on studies and on what a log implies, in the form of `analysis_cases`."""

from knowledge.analysis import facts as a
from knowledge.control import Company, Progress
from knowledge.facts import Override
from knowledge.layout import facts as t
from knowledge.live import Blank, Failed, Lines, Unfinished
from knowledge.omissions import Backwards, Extreme, Foot, Marked, Unlabelled, Unseen
from knowledge.profile import Basis, Cycles
from knowledge.study.differences import Changes, Pairing, Runs, Settings, Sides, Trust
from knowledge.study.plan import Action, Effort, Result
from knowledge.study.warmup import Slowest, Span
from tests.knowledge.analysis_cases import RUN, like, varied

RISING = t.Rising(named="", runs=2, averaged=False, falls=False, even=False)
STAMPS = t.Stamps(arrival="a", start="", end="e")

FOOT = Foot(rows=2, above=50, parted=False, labelled=False, unnumbered=False, titled=False)
FOOT = like(FOOT, listing=False, lacking=0, alone=0, continued=False)

CASES = {
    "STUDY-01": varied(Slowest(verdict="provisional"), verdict="unsteady"),
    "STUDY-02": varied(Span(verdict="reliable", share=0.66), share=0.65),
    "STUDY-03": varied(Span(verdict="reliable", share=0.65), verdict="too-short"),
    "PLAN-01": varied(Result(verdict="constant"), verdict="reliable"),
    "PLAN-11": varied(Result(verdict="unsteady", curable=True, levelling=0.19), levelling=0.2),
    "PLAN-13": varied(Result(among_ended=True), among_ended=False),
    "OUTPUT-20": varied(RISING, t.Row(row="snapshot"), falls=True),
    "OUTPUT-23": (RISING, *varied(t.Order(named="", steps="whole", in_step=3), in_step=2)),
    "OUTPUT-21": varied(t.Blanks(event=True, count=3, empty=2), empty=3),
    "PLAN-12": varied(Result(growth=10), growth=12),
    "PLAN-02": varied(Result(verdict="unsteady"), verdict="too-short"),
    "PLAN-03": varied(Result(curable=False), curable=True),
    "PLAN-04": varied(Result(width=0.51, mixed_signs=True), mixed_signs=False),
    "PLAN-05": varied(Result(width=0.51, beside=0.019), beside=0.02),
    "PLAN-17": varied(Result(width=0.11, beside=0.09, told=False), told=True),
    "PLAN-06": varied(Effort(short=0), short=1),
    "PLAN-07": varied(Effort(series=False), series=True),
    "PLAN-08": varied(Effort(lengthen=True), lengthen=False),
    "PLAN-09": varied(Effort(runs=10, more=100, cost=1.2), cost=1.21),
    "PLAN-10": (Effort(), Action()),
    "DIFFER-01": varied(Override(topic="baseline"), topic="paired"),
    "DIFFER-02": varied(Settings(named=1), named=2),
    "DIFFER-03": varied(Settings(count=2), count=3),
    "DIFFER-18": varied(Settings(zero="scenario=0"), zero=""),
    "DIFFER-19": varied(Settings(count=10), count=11),
    "DIFFER-04": (Settings(count=3), Override(topic="baseline")),
    "DIFFER-05": varied(Runs(within=True), within=False),
    "DIFFER-06": (Runs(), Override(topic="paired"), Pairing()),
    "DIFFER-07": varied(Runs(score=2.4), score=-2.4),
    "DIFFER-08": (Runs(), Pairing()),
    "DIFFER-09": varied(Sides(worse="reliable"), worse="constant"),
    "DIFFER-10": varied(Sides(worse="provisional", fixed=True), fixed=False),
    "DIFFER-15": varied(Runs(same_seeds=True), same_seeds=False),
    "DIFFER-16": varied(Sides(worse="provisional", fixed=True, few=True), few=False),
    "DIFFER-17": varied(
        Changes(verdict="provisional", reason="They are rare."), verdict="reliable"
    ),
    "DIFFER-11": varied(Sides(worse="constant", fixed=True), fixed=False),
    "DIFFER-12": (Sides(), Trust()),
    "PROFILE-01": varied(Cycles(runs=9, cycles=20, finite=False), runs=10),
    "PROFILE-02": (Cycles(), Basis()),
    "STOP-10": varied(Company(outputs=2), Progress(verdict="constant"), outputs=1),
    "CUTCHECK-13": (a.Stationarity(), a.SharedWarmup(), a.Lengthened()),
    "END-09": (a.Ending(), a.LooseEnd(), a.Cooled()),
    "SIZE-14": varied(a.Denominator(width=0.21, unknown=False), RUN, a.Distribution(), width=0.2),
    "SIZE-15": varied(a.PartOf(verdict="provisional"), verdict="reliable"),
    "STAY-07": (t.Shadow(name="a"), t.Role(name="a")),
    "WARM-08": varied(
        a.Transient(shift=0.49), Override(topic="truncation", option="manual"), shift=0.5
    ),
    "VALUE-01": varied(
        Extreme(value=-1, signed=True, never_negative=True, level=False), level=True
    ),
    "VALUE-02": varied(
        Extreme(count=2, signed=True, never_negative=False, whole=False), whole=True
    ),
    "VALUE-03": varied(Backwards(end="departure"), end=""),
    "VALUE-04": varied(Backwards(days=-0.9), days=-0.5),
    "VALUE-05": varied(Backwards(share=0.1, depth=1, between_times=True), between_times=False),
    "OMIT-01": varied(Marked(by_user=False), by_user=True),
    "OMIT-02": varied(Marked(by_user=True), by_user=False),
    "OMIT-03": varied(like(FOOT, labelled=True, nearest=0.002), nearest=0.003),
    "OMIT-04": varied(like(FOOT, nearest=1e-7, furthest=1e-7), furthest=1e-5),
    "OMIT-05": varied(like(FOOT, parted=True, lacking=0.6), lacking=0.5),
    "OMIT-06": varied(Unlabelled(run=False, count=4, rarest=9), rarest=8),
    "KIND-17": varied(a.Guessed(shift=1.1), shift=1),
    "VALUE-06": varied(Unseen(share=0.031), share=0.03),
    "LIVE-01": varied(Unfinished(timed_out=1), timed_out=0),
    "LIVE-02": varied(Unfinished(passed_over=1), passed_over=0),
    "LIVE-03": varied(Lines(form="runs", lines=4, chance=1e-5, apart=False), lines=5),
    "LIVE-04": varied(Lines(form="stream", lines=5, chance=1e-5, apart=True), apart=False),
    "LIVE-06": varied(Blank(blank=6, total=100), blank=5),
    "LIVE-05": varied(Failed(failed=3, total=100, unit="runs"), failed=2),
    "KIND-16": (a.Suspect(found="Runs are missing.", remedy="Make them."), None),
    "ROW-10": varied(t.Rows(clock="arrival"), clock="uneven"),
    "STAY-01": varied(t.Mixed(named="id", scenario=False, regular=0.1, of_runs=False), regular=0.9),
    "STAY-02": varied(t.Stays(readings=1), readings=2),
    "STAY-03": varied(t.Stays(readings=2, choices=("a", "b")), t.Wanted(), readings=1),
    "STAY-04": varied(t.Stays(readings=0), t.Wanted(), readings=1),
    "STAY-05": varied(t.Wanted(measure="utilisation"), STAMPS, t.Stays(), measure="throughput"),
    "STAY-06": (t.Capacity(name="a"), t.Stays(), t.Role(name="a")),
}
