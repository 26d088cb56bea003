"""For each rule on layouts: the facts on which it fires, and last the one change that stops it."""

from knowledge.layout import facts as f
from tests.knowledge.analysis_cases import like, varied

NAMES = {"names": ("a",), "shown": "a"}
COLUMN = f.Column(name="a", named="", text=False, whole=True, levels=30, rows=60, alone=False)
COLUMN = like(
    COLUMN, timed=False, zero=False, measured=False, stepping=0, taper=0, scatter=9, slack=9
)
ORDER = f.Order(name="a", named="", measured=False, dated=False, coverage=9, through_runs=False)
ORDER = like(ORDER, steps="fraction", levels=99, moves=98, rows_each=99, first=False)
IN_ORDER = f.InOrder(name="a")
SWEEP = f.Sweep(name="price", named="", levels=30, block=1, runs=True, start=0, memory=3)
PATTERN = f.Pattern(name="a", named="", measured=False, text=False, paced=False, results=False)
PATTERN = like(PATTERN, keyed=False, echoes=False, serial=False, stepped=False, digits=0, rows=30)
MIXTURE = f.Mixture(name="a", named="", place=False, levels=3, rows=99, results=False, keyed=False)
NUMBERS = f.Numbering(name="a", what="file", named="", plural=False, values="whole", rows=99)
NUMBERS = like(NUMBERS, levels=5, least=1, fill=1, regular=False)
TITLES = f.Titles(names=("a", "b"), count=4, stated="", of_runs=False, counted=False, valued=False)
DIVIDER = f.Divider(name="a", what="column", count=5, sign="count", stated="", clock="model")
DIVIDER = like(DIVIDER, several=False, repeats=False, throughout=False, rows_each=500, named="")
DIVIDER = like(
    DIVIDER, keys_results=False, told_apart=False, least_gap=0, widest_gap=0, values="whole"
)
FILES = like(DIVIDER, what="file")
ALIKE = f.Contrast(name="a", basis="noise", chance=0.5, ratio=1, trend_chance=0.5, rivals=0)
UNLIKE = like(ALIKE, chance=1e-9, ratio=40)
STEP = f.Lockstep(name="a", ratio=0.1, chance=1e-9)
UNUSED = f.Unused(name="a", named="", text=False, outcome_like=False, chance=1e-9, leading=False)
UNUSED = like(UNUSED, keyed=False)
WEIGHTS = f.Weights(name="a", named="weight", shift=5)
MEASURES = f.Measures(
    name="a", named="", output_named="value", measured_share=0, span=3, by_title=False
)
ROWS = f.Rows(entity="", clock="", kind=None, results=False, agents=False)
DAYS = f.Periods(name="day", named="calendar", dated=False, clock="t")
TAKEN, DONE, ROW = f.Role(name="a", role="ignored"), f.Settled(name="a"), f.Row(row="result")
AS_RUN, CLOCK = f.Role(name="a", role="run"), f.Role(name="t", role="clock")


CASES = {
    "COLUMN-01": varied(f.Events(kinds=42, rows_each=2, wanted=False), kinds=43),
    "COLUMN-02": (f.Clocks(), f.Closed(role="clock")),
    "COLUMN-03": (f.Stated(name="a", role="run"), None),
    "COLUMN-04": (f.Declared(**NAMES, role="setting"), None),
    "COLUMN-05": (like(COLUMN, alone=True), TAKEN),
    "COLUMN-06": varied(like(COLUMN, levels=1, zero=True), named="parameter"),
    "COLUMN-07": varied(like(COLUMN, levels=1), levels=2),
    "COLUMN-08": varied(like(COLUMN, named="seed", evenness=0.5), evenness=0.4),
    "COLUMN-09": (like(COLUMN, scatter=1.9), f.Stated(name="a")),
    "COLUMN-10": varied(
        like(COLUMN, name="my-seed"), f.Declared(names=("my-seed",), role="setting"), whole=False
    ),
    "COLUMN-11": varied(like(COLUMN, named="run", regularity=0.5), regularity=0.4),
    "COLUMN-12": varied(like(COLUMN, named="measure", text=True), text=False),
    "COLUMN-13": (like(COLUMN, named="setting"), f.Closed(role="setting")),
    "COLUMN-14": varied(like(COLUMN, named="index", levels=31), levels=30),
    "COLUMN-15": varied(like(COLUMN, named="id", levels=21, rows=999), levels=20),
    "COLUMN-16": (like(COLUMN, named="running"), TAKEN),
    "COLUMN-17": varied(like(COLUMN, slack=1.05), slack=1.1),
    "CLOCK-01": (
        like(ORDER, named="arrival", steps="whole"),
        like(ORDER, name="t", named="clock", steps="even"),
        TAKEN,
    ),
    "CLOCK-02": varied(like(ORDER, named="tick"), IN_ORDER, levels=3),
    "CLOCK-03": (like(ORDER, named="arrival"), IN_ORDER, None),
    "CLOCK-04": (like(ORDER, dated=True), IN_ORDER, CLOCK),
    "CLOCK-05": varied(like(ORDER, restarts=False), rising=0.99),
    "CLOCK-06": varied(like(ORDER, steps="unit", levels=10), levels=9),
    "CLOCK-07": (like(ORDER, steps="unit"), like(ORDER, name="t"), CLOCK, TAKEN),
    "CLOCK-08": varied(like(ORDER, named="moment"), IN_ORDER, named=""),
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
    "LABEL-05": varied(like(PATTERN, turns_chance=0.01), paced=True),
    "LABEL-06": varied(like(PATTERN, results=True, blocks_chance=0.01), results=False),
    "LABEL-07": varied(like(PATTERN, even_chance=0.001, evenness=0.75), evenness=0.7),
    "LABEL-08": varied(f.Crossing(dispersion=0.5, chance=0.001), dispersion=0.6),
    "LABEL-09": varied(like(MIXTURE, entities=False, chance=0.001), chance=0.002),
    "LABEL-10": varied(f.Restarts(ruler_role="run", blocks=19, wanted=False), blocks=20),
    "LABEL-11": (f.Restarts(ruler_role="clock"), f.Closed(role="block"), None),
    "OUTPUT-01": (f.Summary(), None),
    "OUTPUT-02": (f.Search(), CLOCK),
    "OUTPUT-03": (f.Spare(results=False), CLOCK),
    "OUTPUT-04": varied(f.Spare(text=False, coded=False, word_share=0.05), word_share=0.04),
    "OUTPUT-05": varied(like(WEIGHTS, named="duration"), shift=2),
    "OUTPUT-06": varied(WEIGHTS, CLOCK, shift=3),
    "OUTPUT-07": varied(f.Rest(**NAMES), names=()),
    "OUTPUT-08": (f.Rest(**NAMES), f.Closed(role="output"), None),
    "OUTPUT-09": (f.Rest(fallback="a"), f.Role(name="b", role="output")),
    "OUTPUT-10": (f.Rest(), f.Role(name="b", role="output")),
    "OUTPUT-12": varied(MEASURES, span=2.9),
    "OUTPUT-13": varied(like(MEASURES, output_measured=False), compared=False),
    "DIVIDE-01": varied(like(FILES, stated="part"), stated=""),
    "DIVIDE-02": (like(DIVIDER, stated="run"), DONE),
    "DIVIDE-03": varied(like(FILES, varies=False), what="column"),
    "DIVIDE-04": varied(FILES, compared=False),
    "DIVIDE-05": varied(like(DIVIDER, sign="setting"), f.NamedSystems(), least_gap=-1),
    "DIVIDE-06": varied(DIVIDER, ALIKE, f.Closed(role="block"), several=True),
    "DIVIDE-07": varied(DIVIDER, f.Closed(role="setting"), sign="run"),
    "DIVIDE-08": varied(like(DIVIDER, several=True), several=False),
    "DIVIDE-09": varied(like(FILES, clock="dated"), ALIKE, sign="run"),
    "DIVIDE-10": varied(like(FILES, sign="setting"), sign="count"),
    "DIVIDE-11": varied(UNLIKE, like(FILES, sign=""), ratio=11),
    "DIVIDE-12": (like(DIVIDER, sign="run"), DONE),
    "DIVIDE-14": varied(like(FILES, sign=""), told_apart=True),
    "DIVIDE-15": varied(like(DIVIDER, count=9), UNLIKE, count=10),
    "DIVIDE-16": varied(STEP, DIVIDER, ratio=0.6),
    "DIVIDE-17": varied(like(ALIKE, chance=0.005), like(DIVIDER, count=3), chance=0.02),
    "DIVIDE-18": varied(UNLIKE, FILES, chance=0.001),
    "DIVIDE-19": varied(like(DIVIDER, count=3), ALIKE, count=4),
    "DIVIDE-20": varied(like(ALIKE, rivals=1), DIVIDER, rivals=0),
    "DIVIDE-27": varied(
        like(DIVIDER, name="pid", told_apart=True), like(ALIKE, name="pid"), told_apart=False
    ),
    "DIVIDE-28": varied(like(ALIKE, trend_chance=0.005), FILES, trend_chance=0.02),
    "DIVIDE-29": varied(like(DIVIDER, what="block", own_words=True), own_words=False),
    "OUTPUT-18": varied(f.Marker(marks="code", yes_or_no=False, others=1), whole=False),
    "OUTPUT-19": varied(f.Lines(files=4, lines=5, widths=3), widths=2),
    "CLOCK-16": varied(like(ORDER, named="arrival", memory=0.4), memory=0.3),
    "ROW-13": varied(
        f.Tally(name="", summaries=0.5, chance=0.5, settings=1, longest=999), summaries=0.4
    ),
    "CLOCK-17": varied(
        like(SWEEP, runs=False, block=50), like(SWEEP, name="k", block=10), block=10
    ),
    "DIVIDE-21": (DIVIDER, DONE),
    "DIVIDE-23": (DIVIDER, f.Afresh(name="a"), DONE),
    "ROW-01": varied(f.Rows(settings=9, rows=9), rows=10),
    "ROW-14": varied(f.Rows(settings=8, rows=8, factors=2, of_runs=True, told=False), factors=1),
    "DIVIDE-30": varied(f.Divider(what="column", named="setting", varies=False), varies=True),
    "ROW-02": (ROWS, f.Role(name="a", role="weight"), ROW),
    "ROW-03": varied(like(ROWS, results=True), results=False),
    "ROW-04": varied(like(ROWS, agents=True), agents=False),
    "ROW-05": (ROWS, f.Paired(), None),
    "ROW-06": varied(like(ROWS, kind="level"), kind=None),
    "ROW-07": varied(like(ROWS, entity="counted"), fractional=False),
    "ROW-08": varied(like(ROWS, clock="even"), clock="uneven"),
    "ROW-09": (ROWS, f.Declined()),
    "FIT-01": varied(like(FILES, stated="run"), AS_RUN, least_gap=-0.2),
    "FIT-02": varied(UNLIKE, FILES, AS_RUN, ratio=11),
    "FIT-03": varied(like(FILES, least_gap=-1), TAKEN, least_gap=0),
    "FIT-04": varied(f.Copies(copies=1), copies=0),
    "FIT-05": varied(UNUSED, evenness=0.9),
    "FIT-06": varied(like(UNUSED, analysed=False), f.Closed(role="setting"), evenness=0.7),
    "FIT-07": varied(like(UNUSED, evenness=0.75), evenness=0.7),
    "FIT-08": varied(f.Stretches(chance=0.00005), chance=0.0001),
    "FIT-09": varied(DIVIDER, AS_RUN, STEP, stated="run"),
    "FIT-12": varied(f.LoggedParameter(evenness=0.75, chance=1e-5), evenness=0.7),
    "LABEL-12": varied(
        f.Mixture(unit_within=0.97, unit_overall=0.89, measured=False), measured=True
    ),
    "OUTPUT-15": varied(f.Rest(durations=("b-a",)), durations=()),
    "COLUMN-18": varied(f.Statement(names=("a",), restarts=False), restarts=True),
    "COLUMN-19": varied(like(COLUMN, stepping=0.95), measured=True),
    "MELT-01": varied(like(TITLES, stated="run"), stated=""),
    "MELT-02": (like(TITLES, of_runs=True), f.Paired()),
    "MELT-03": varied(like(TITLES, counted=True, span=3), span=3.1),
    "MELT-04": (like(TITLES, valued=True), f.Melt()),
    "SIGN-01": varied(like(NUMBERS, size=100_000), regular=True),
    "SIGN-02": varied(like(NUMBERS, named="setting"), rows=5),
    "SIGN-03": varied(NUMBERS, least=2),
    "SIGN-04": varied(like(NUMBERS, regular=True, fill=0.3), regular=False),
    "CLOCK-11": varied(like(SWEEP, start=2), start=1),
    "CLOCK-18": varied(like(SWEEP, named="parameter"), memory=3.1),
    "CLOCK-12": varied(SWEEP, like(ORDER, name="price"), memory=3.1),
    "CLOCK-13": varied(like(SWEEP, block=2, chance=1e-5), like(CLOCK, name="price"), chance=1e-4),
    "CLOCK-14": varied(like(ORDER, named="arrival", rising=0.8), rising=0.7),
    "CLOCK-15": varied(like(ORDER, through_runs=True, moving=0.4), moving=0.5),
    "LABEL-13": (f.Changes(), None),
    "LABEL-14": varied(like(PATTERN, levels=3, evenness=0.75), evenness=0.7),
    "LABEL-15": varied(like(MIXTURE, named="setting", runs=False), runs=True),
    "LABEL-16": varied(like(MIXTURE, named="run", runs=False), runs=True),
    "LABEL-17": varied(f.Members(named="", evenness=0.4), evenness=0.5),
    "LABEL-18": varied(like(PATTERN, serial=True), measured=True),
    "OUTPUT-16": varied(f.Repeats(rows_each=2), rows_each=1.5),
    "OUTPUT-24": varied(f.Dependent(crosses=True), crosses=False),
    "LABEL-19": varied(
        f.Points(names=("a", "b"), tangle=0.6, repeated=True, together=True, entities=False),
        tangle=0.7,
    ),
    "LABEL-20": varied(
        f.Points(names=("a", "b"), tangle=0.6, repeated=True, together=False), repeated=False
    ),
    "OUTPUT-25": varied(f.Dependent(leading=True, measured=False, label=False, fill=0.9), fill=1),
    "LABEL-21": varied(f.Listed(names=("a", "b", "c"), crossed=0.9, named=False), crossed=1),
    "OUTPUT-17": varied(f.Dependent(role="output", measured=False), leading=False),
    "DIVIDE-24": varied(
        f.Interleaving(ties=0, evenness=0.3, jump=0.5, jump_ratio=1.5), jump_ratio=1.6
    ),
    "DIVIDE-25": (DIVIDER, f.Closed(role="block"), DONE),
    "DIVIDE-26": varied(like(FILES, stated="pool"), stated=""),
    "ROW-11": varied(
        f.Tally(name="", settings=2, longest=100, melted=False, chance=0.02), chance=0.01
    ),
    "ROW-12": varied(like(ROWS, agents=True), clock="even"),
    "FIT-10": (f.Copies(), f.Failure()),
}
