"""Cases for the rules of --textbook and of bias balancing, in the form of `analysis_cases`."""

from knowledge import thresholds as T
from knowledge.analysis.facts import SharedSetting
from knowledge.balance import Path
from knowledge.comparison import System
from knowledge.control import ProcedureStep, Stop, Stream, TextbookRuns
from knowledge.facts import Chosen, Conclusion, Failed, Override, Rejected, rule_out
from knowledge.study.differences import ByTextbook, Pairing, Runs, Sides
from knowledge.textbook.facts import Advisor, Answered, Held, Named, Point, Rest, Series, Start
from knowledge.textbook.suiting import Suits
from tests.knowledge.analysis_cases import like, varied

ONE, SEVERAL = Series(runs=1, results=False), Series(runs=2, results=False)
CUT, NAMED_RULE = Chosen(topic="truncation"), Override(topic="truncation", option="R4")
NAMED_METHOD = Override(topic="method", option="spectral")
NO_CUT, NO_INTERVAL = Failed(task="truncate", option="R4"), Failed(task="estimate")
SEEN = Start(evidence=3, monotone=True, extent=40, memory=10, p_value=0.049, skewness=0.35)
EVEN = like(SEEN, p_value=0.05)
REST = Rest(p_value=0.05, normal_p=0.01, state_share=0.05, cycles=100, cycle_p=0.01)
RELIABLE = Advisor(verdict="reliable")
RUNS = TextbookRuns(count=9, limit=9, answered=True, shortfall=1)

CASES = {
    "METHOD-18": (SharedSetting(), None),
    "BOOKCUT-01": (Series(results=True), ONE),
    "BOOKCUT-02": (ONE, NAMED_RULE, CUT),
    "BOOKCUT-03": (ONE, NAMED_METHOD, NAMED_RULE),
    "BOOKCUT-04": (ONE, NAMED_RULE),
    "BOOKCUT-05": (NO_CUT, NAMED_RULE, None),
    "BOOKCUT-06": (NO_CUT, NAMED_RULE),
    "BOOKCUT-07": (Point(share=0.51), Point(share=0.5)),
    "BOOKCUT-08": (Point(option="R4"), Rejected(option="R4")),
    "BOOKCUT-09": (Start(period=24), Start(period=0)),
    "BOOKCUT-10": (SEVERAL, SEEN, like(SEEN, monotone=False)),
    "BOOKCUT-11": (SEVERAL, Start(clearance=1), Start(clearance=0.9)),
    "BOOKCUT-12": (Start(), SEVERAL, ONE),
    "BOOKCUT-13": (SEEN, like(SEEN, extent=41)),
    "BOOKCUT-14": (like(SEEN, extent=1000), like(SEEN, extent=999)),
    "BOOKCUT-15": (EVEN, like(EVEN, skewness=-0.36)),
    "BOOKCUT-16": (SEEN, like(SEEN, evidence=2.9)),
    "BOOKCUT-17": (like(SEEN, floor_share=0.05), like(SEEN, floor_share=0.04)),
    "BOOKCUT-18": (SEEN, EVEN),
    "BOOKCUT-19": (Start(), rule_out("R1")),
    "BOOKCUT-20": (Start(), CUT),
    "BOOKMETHOD-01": (NAMED_METHOD, CUT, None),
    "BOOKMETHOD-02": (SEVERAL, Answered(option="spectral"), Answered(option="replications")),
    "BOOKMETHOD-03": (NO_INTERVAL, NAMED_METHOD),
    "BOOKMETHOD-04": (CUT, SEVERAL, ONE),
    "BOOKMETHOD-05": (CUT, ONE, SEVERAL),
    "BOOKMETHOD-06": (REST, like(REST, normal_p=0.009)),
    "BOOKMETHOD-07": (Rest(kept=99), Rest(kept=100)),
    "BOOKMETHOD-08": (REST, like(REST, cycles=99)),
    "BOOKMETHOD-09": (REST, like(REST, p_value=0.049)),
    "BOOKMETHOD-10": (REST, like(REST, normal_p=0.009)),
    "BOOKMETHOD-11": (Rest(effective=5000), Rest(effective=4999)),
    "BOOKMETHOD-12": (Rest(kept=10_000), Rest(kept=9999)),
    "BOOKMETHOD-13": (Rest(effective=300), Rest(effective=299)),
    "BOOKMETHOD-14": (Rest(effective=96), Rest(effective=95)),
    "BOOKMETHOD-15": (Rest(effective=50), Rest(effective=49)),
    "BOOKMETHOD-16": (Rest(), rule_out("spectral")),
    "BOOKSUIT-01": (
        Chosen(topic="truncation"),
        Series(results=False),
        *varied(Override(topic="method", option="asap2"), option="asap"),
    ),
    **{
        f"BOOKSUIT-0{number}": (
            Override(topic="method", option=method),
            *varied(Named(**{"normal_p": 0, field: least}), **{field: least - 1}),
        )
        for number, method, field, least in (
            (2, "autocovariance", "effective", T.ROOM_FOR_BATCHES),
            (3, "lag-window", "effective", T.ROOM_FOR_BATCHES),
            (4, "fishman-batches", "effective", T.ROOM_FOR_BATCHES),
            (5, "fishman-cycles", "cycles", 1000),
            (6, "asap2", "effective", T.VERY_LONG_RUN),
        )
    },
    "BOOKSUIT-07": (Answered(), Named(), Suits()),
    "BOOKMETHOD-17": (Rest(), Answered()),
    "BOOKVERDICT-01": (NO_INTERVAL, RELIABLE, Answered()),
    "BOOKVERDICT-02": (
        RELIABLE,
        Held(chance=0.92, confidence=0.95),
        Held(chance=0.94, confidence=0.95),
    ),
    "BOOKVERDICT-03": (Held(), RELIABLE, Advisor(verdict="provisional")),
    "BOOKVERDICT-04": (Advisor(verdict="too-short", reason="Few."), Answered(), Conclusion()),
    "DIFFER-13": (Runs(), ByTextbook(), Pairing()),
    "DIFFER-14": (Sides(), ByTextbook(), None),
    "COMPARE-14": (System(textbook=True), System(textbook=False)),
    "STOP-11": (Stream(named=None, textbook=True), Stream(named=None, textbook=False)),
    "STOP-12": (ProcedureStep(gave_up=True), ProcedureStep(gave_up=False)),
    "STOP-13": (RUNS, like(RUNS, shortfall=1.01)),
    "STOP-14": (RUNS, like(RUNS, count=8)),
    "STOP-15": (RUNS, Stop()),
    "BALANCE-01": (Path(), Override(topic="correlation"), None),
    "BALANCE-02": (
        Path(floor_share=0.05, starts_on_floor=False),
        Path(floor_share=0.04, starts_on_floor=False),
    ),
    "BALANCE-04": (Path(is_pilot=True), Path(is_pilot=False)),
    "BALANCE-03": (Path(), Chosen()),
}
