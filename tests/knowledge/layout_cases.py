"""For each rule on layouts: the facts on which it fires, and last the one change that stops it."""

from knowledge.layout import facts as f
from tests.knowledge.analysis_cases import like, varied

NAMES = {"names": ("a",), "shown": "a"}
COLUMN = f.Column(
    name="a", named="", text=False, whole=True, levels=30, rows=60, counts=False, alone=False
)
COLUMN = like(COLUMN, scattered=False, timed=False, zero=False, measured=False, spread="")
ORDER = f.Order(name="a", named="", measured=False, dated=False, jumbled=False, counts=False)
ORDER = like(ORDER, steps="fraction", levels=99, moves=98, rows_each=99, first=False)
PARTING = f.Parting(name="a", named="", measured=False, text=False, paced=False, results=False)
DIVIDER = f.Divider(name="a", what="column", count=5, naming="numbers", stated="", clock="model")
DIVIDER = like(DIVIDER, several=False, repeats=False, needed=False, throughout=False, rows_each=500)
FILES = like(DIVIDER, what="file")
ALIKE = f.Contrast(name="a", basis="noise", chance=0.5, ratio=1, trend_chance=0.5, rivals=0)
UNLIKE = like(ALIKE, chance=1e-9, ratio=40)
STEP = f.Lockstep(name="a", ratio=0.1, chance=1e-9)
UNUSED = f.Unused(name="a", named="", text=False, outcome_like=False, chance=1e-9, leading=False)
WEIGHTS = f.Weights(name="a", named="weight", shift=5)
MEASURES = f.Measures(name="a", named="", output_named="value", measured_share=0, span=3)
ROWS = f.Rows(entity="", clock="", kind=None, results=False, agents=False)
DAYS = f.Periods(name="day", named="calendar", dated=False, clock="t")
TAKEN, DONE, ROW = f.Role(name="a", role="ignored"), f.Settled(name="a"), f.Row(row="result")
AS_RUN, CLOCK = f.Role(name="a", role="run"), f.Role(name="t", role="clock")


CASES = {
    "COLUMN-01": varied(f.Events(kinds=12, rows_each=2, wanted=False), kinds=13),
    "COLUMN-02": (f.Clocks(), f.Closed(role="clock")),
    "COLUMN-03": (f.Stated(name="a", role="run"), None),
    "COLUMN-04": (f.Declared(**NAMES, role="setting"), None),
    "COLUMN-05": (like(COLUMN, alone=True), TAKEN),
    "COLUMN-06": varied(like(COLUMN, levels=1, zero=True), named="parameter"),
    "COLUMN-07": varied(like(COLUMN, levels=1), levels=2),
    "COLUMN-08": varied(like(COLUMN, named="seed"), whole=False),
    "COLUMN-09": (like(COLUMN, scattered=True, timed=True), f.Stated(name="a")),
    "COLUMN-10": varied(
        like(COLUMN, name="my-seed"), f.Declared(names=("my-seed",), role="setting"), whole=False
    ),
    "COLUMN-11": varied(like(COLUMN, named="run"), whole=False),
    "COLUMN-12": varied(like(COLUMN, named="measure", text=True), text=False),
    "COLUMN-13": (like(COLUMN, named="setting"), f.Closed(role="setting")),
    "COLUMN-14": varied(like(COLUMN, named="index", levels=31), levels=30),
    "COLUMN-15": varied(like(COLUMN, named="id", levels=21, rows=999), levels=20),
    "COLUMN-16": (like(COLUMN, named="running"), TAKEN),
    "COLUMN-17": varied(like(COLUMN, named="parameter", spread="even"), named=""),
    "CLOCK-01": (
        like(ORDER, named="arrival", steps="whole"),
        like(ORDER, name="t", named="clock", steps="even"),
        TAKEN,
    ),
    "CLOCK-02": varied(like(ORDER, named="tick"), levels=3),
    "CLOCK-03": varied(like(ORDER, named="arrival", rising=0.8), rising=0.7),
    "CLOCK-04": (like(ORDER, dated=True), CLOCK),
    "CLOCK-05": varied(like(ORDER, restarts=False), rising=0.99),
    "CLOCK-06": varied(like(ORDER, counts=True, levels=10), levels=9),
    "CLOCK-07": (like(ORDER, counts=True), like(ORDER, name="t"), CLOCK, TAKEN),
    "CLOCK-08": varied(like(ORDER, named="moment"), rising=0.7),
    "CLOCK-09": varied(ORDER, measured=True),
    "CLOCK-10": varied(f.Panel(named="id", at_each_time=9, times_each=9, fill=0.9), fill=0.8),
    "PERIOD-01": (DAYS, f.Stated(name="day", role="clock"), f.Stated(name="day", role="run")),
    "PERIOD-02": (DAYS, f.Closed(role="block"), None),
    "PERIOD-03": varied(like(DAYS, carry_chance=0.0005, jump=0.5), jump=0.6),
    "PERIOD-04": varied(like(DAYS, fresh_chance=0.00005), carry_chance=0.005),
    "PERIOD-05": varied(like(DAYS, opening_chance=0.02), opening_chance=0.005),
    "PERIOD-06": varied(DAYS, name="j", named=""),
    "PERIOD-07": (f.Continued(), f.Wanted(), None),
    "LABEL-01": varied(f.Key(**NAMES, needed=False, chance=0.01), chance=0.02),
    "LABEL-02": varied(f.Grid(**NAMES, chance=0.001), chance=0.002),
    "LABEL-03": varied(PARTING, measured=True),
    "LABEL-04": varied(like(PARTING, rounded=False), rounded=True),
    "LABEL-05": varied(like(PARTING, pattern_chance=0.01), paced=True),
    "LABEL-06": varied(like(PARTING, results=True), results=False),
    "LABEL-07": varied(like(PARTING, even_chance=0.001, evenness=0.75), evenness=0.7),
    "LABEL-08": varied(f.Crossing(dispersion=0.5, chance=0.001), dispersion=0.6),
    "LABEL-09": varied(f.Wording(levels=20, rows=99, results=False, numbered=False), levels=21),
    "LABEL-10": varied(f.Restarts(ruler_role="run", blocks=19), blocks=20),
    "LABEL-11": (f.Restarts(ruler_role="clock"), f.Closed(role="block"), None),
    "OUTPUT-01": (f.Summary(), None),
    "OUTPUT-02": (f.Search(), CLOCK),
    "OUTPUT-03": (f.Spare(results=False), CLOCK),
    "OUTPUT-04": varied(f.Spare(text=False, counts=False), numbering=False),
    "OUTPUT-05": varied(like(WEIGHTS, named="duration"), shift=2),
    "OUTPUT-06": varied(WEIGHTS, CLOCK, shift=3),
    "OUTPUT-07": varied(f.Rest(**NAMES), names=()),
    "OUTPUT-08": (f.Rest(**NAMES), f.Closed(role="output"), None),
    "OUTPUT-09": (f.Rest(fallback="a"), f.Role(name="b", role="output")),
    "OUTPUT-10": (f.Rest(), f.Role(name="b", role="output")),
    "OUTPUT-11": (f.Wide(**NAMES), None),
    "OUTPUT-12": varied(MEASURES, span=2.9),
    "OUTPUT-13": varied(like(MEASURES, output_measured=False), compared=False),
    "DIVIDE-01": varied(like(FILES, stated="part"), stated=""),
    "DIVIDE-02": (like(DIVIDER, stated="run"), DONE),
    "DIVIDE-03": varied(like(FILES, varies=False), what="column"),
    "DIVIDE-04": varied(FILES, compared=False),
    "DIVIDE-05": varied(like(DIVIDER, naming="words"), f.NamedSystems(), needed=True),
    "DIVIDE-06": varied(DIVIDER, f.Closed(role="block"), naming="words"),
    "DIVIDE-07": varied(DIVIDER, f.Closed(role="setting"), naming="run"),
    "DIVIDE-08": varied(like(DIVIDER, several=True), several=False),
    "DIVIDE-09": varied(like(FILES, clock="dated"), ALIKE, naming="run"),
    "DIVIDE-10": varied(like(FILES, naming="setting"), naming="numbers"),
    "DIVIDE-11": varied(UNLIKE, like(FILES, naming="words"), ratio=11),
    "DIVIDE-12": (like(DIVIDER, naming="run"), DONE),
    "DIVIDE-13": varied(like(FILES, naming="words", repeats=True), repeats=False),
    "DIVIDE-14": varied(like(FILES, repeats=True), repeats=False),
    "DIVIDE-15": varied(like(DIVIDER, count=9), UNLIKE, count=10),
    "DIVIDE-16": varied(STEP, DIVIDER, ratio=0.6),
    "DIVIDE-17": varied(like(ALIKE, chance=0.005), like(DIVIDER, count=3), chance=0.02),
    "DIVIDE-18": varied(UNLIKE, FILES, chance=0.001),
    "DIVIDE-19": varied(like(DIVIDER, count=3), ALIKE, count=4),
    "DIVIDE-20": varied(like(ALIKE, rivals=1), DIVIDER, rivals=0),
    "DIVIDE-21": (DIVIDER, DONE),
    "DIVIDE-22": varied(f.Tally(longest=100, chance=0.02), chance=0.005),
    "DIVIDE-23": (DIVIDER, f.Afresh(name="a"), DONE),
    "ROW-01": varied(f.Rows(settings=9, rows=9), rows=10),
    "ROW-02": (ROWS, f.Role(name="a", role="weight"), ROW),
    "ROW-03": varied(like(ROWS, results=True), results=False),
    "ROW-04": varied(like(ROWS, agents=True), agents=False),
    "ROW-05": (ROWS, f.Paired(), None),
    "ROW-06": varied(like(ROWS, kind="level"), kind=None),
    "ROW-07": varied(like(ROWS, entity="counted"), fractional=False),
    "ROW-08": varied(like(ROWS, clock="even"), clock="uneven"),
    "ROW-09": (ROWS, f.Declined()),
    "FIT-01": varied(like(FILES, stated="run"), AS_RUN, carries_on=False),
    "FIT-02": varied(UNLIKE, FILES, AS_RUN, ratio=11),
    "FIT-03": varied(like(FILES, needed=True, carries_on=False), TAKEN, needed=False),
    "FIT-04": varied(f.Copies(copies=1), copies=0),
    "FIT-05": varied(UNUSED, evenness=0.9),
    "FIT-06": varied(like(UNUSED, analysed=False), f.Closed(role="setting"), evenness=0.7),
    "FIT-07": varied(like(UNUSED, evenness=0.75), evenness=0.7),
    "FIT-08": varied(f.Stretches(chance=0.00005), chance=0.0001),
    "FIT-09": varied(DIVIDER, AS_RUN, STEP, stated="run"),
    "FIT-11": varied(f.Drawn(kurtosis=2.1, chance=1e-5), kurtosis=2.2),
    "FIT-12": varied(f.LoggedParameter(evenness=0.75, chance=1e-5), evenness=0.7),
    "LABEL-12": varied(f.Threads(within=0.97, overall=0.89), overall=0.9),
    "OUTPUT-14": varied(f.Spare(), wide=False),
    "OUTPUT-15": varied(f.Rest(durations=("b-a",)), durations=()),
    "FIT-10": (f.Copies(), f.Failure()),
}
