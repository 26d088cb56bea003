"""What simulators write beside their numbers, and how they spell those."""

import io
import zipfile

import numpy as np
import pytest

import advisor
from tests.advisor.readers.simulators import ARENA_BLOCK, JAAMSIM, NETLOGO, workbook
from tests.advisor.readers.test_simulators import found_in, notes

VALUES = np.random.default_rng(1).uniform(45, 55, 30).round(3)
ERROR = "<RuntimePrimitiveException>"


def test_lines_between_arenas_summaries_are_no_statistics(read):
    first, second = (ARENA_BLOCK.format(run=run) + f"Beginning stock  {run}\n" for run in (1, 2))
    between = "\nBeginning replication 2 of 2\nOrders written by the model 7\n"
    found = found_in(read(first + between + second))
    assert found == found_in(read(first + second.replace("STUDENT", "No. 1234")))
    assert found["Beginning stock"][0] == [[1, 2]]
    assert len(found) == 5


@pytest.mark.parametrize("first", [86_000, 200_000])
@pytest.mark.parametrize("form", ["xml", "csv"])
def test_sumos_times_go_past_a_day(read, first, form):
    def spelt(seconds):
        days, rest = divmod(seconds, 86_400)
        return f"{days}:" * bool(days) + f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}"

    lengths = np.random.default_rng(2).integers(30, 90, 30).tolist()
    departs = [first + 40 * n for n in range(30)]
    trips = [(spelt(t), spelt(t + d), spelt(d)) for t, d in zip(departs, lengths, strict=True)]
    trips.append((spelt(first + 1300), "-00:00:01", "00:00:05"))
    lines = {
        "xml": (
            "<tripinfos>",
            '<tripinfo depart="{}" arrival="{}" duration="{}"/>',
            "</tripinfos>",
        ),
        "csv": ("tripinfo_depart;tripinfo_arrival;tripinfo_duration", "{};{};{}", ""),
    }[form]
    text = "\n".join([lines[0], *(lines[1].format(*trip) for trip in trips), lines[2]])
    (output,) = read(text).values()
    assert (output.runs[0].tolist(), output.times[0].tolist()) == (lengths, departs)


@pytest.mark.parametrize("scenarios", [("1-", "2-"), ("1-1-", "1-2-"), ("1-1-1-", "2-1-1-"), ("",)])
def test_the_last_index_of_a_jaamsim_run_is_its_replication(read, scenarios):
    runs = VALUES[: 15 * len(scenarios)].reshape(-1, 3, 5)
    text = JAAMSIM
    for scenario, own in zip(scenarios, runs, strict=True):
        for number, run in enumerate(own, 1):
            text += f"##### RUN {scenario}{number} #####\nthis.SimTime/1[h]\tthis.obj\tx\n"
            text += "".join(f"{time}.5\tP_{time}\t{value}\n" for time, value in enumerate(run))
    assert [found for found, _ in found_in(read(text)).values()] == runs.tolist()


def test_a_list_across_cells_fills_their_columns(read):
    rows = "".join(f"Simulation {n},[{v},{n % 7},{2 * v}]\n" for n, v in enumerate(VALUES))
    found = found_in(read(f"self.name,a,b,c\n{rows}"))
    assert (found["a"][0], found["c"][0]) == ([VALUES.tolist()], [(2 * VALUES).tolist()])


def test_a_list_in_one_quoted_cell_is_left_alone(read):
    rows = "".join(f'"[[0,1],[2,{n % 2}],[4,5]]",{v}\n' for n, v in enumerate(VALUES))
    reading = read(f"plan,wait\n{rows}", by="plan")
    assert "wait [plan=[[0,1],[2,0],[4,5]]]" in reading


@pytest.mark.parametrize(
    ("form", "sign"), [("({},)", 1), ("[{}]", 1), ("(np.float64({}),)", 1), ("({})", -1)]
)
def test_one_number_in_brackets(read, form, sign):
    rows = "".join(f'{n},"{form.format(v)}"\n' for n, v in enumerate(VALUES))
    assert read(f"step,x\n{rows}")["x"].runs[0].tolist() == (sign * VALUES).tolist()


def behaviorspace(titles, rows):
    lines = (",".join(f'"{cell}"' for cell in row) for row in (titles, *rows))
    return NETLOGO + "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    ("failures", "verdict"), [(1, "reliable"), (6, "provisional"), (20, "provisional")]
)
def test_reporter_errors_cost_only_their_own_verdict(read, failures, verdict):
    rows = [
        (30 * rain + n, rain, 9, ERROR if rain and n < failures else value, value + 1)
        for rain in (0, 1)
        for n, value in enumerate(VALUES)
    ]
    text = behaviorspace(("[run number]", "rain", "[step]", "size", "frogs"), rows)
    results = advisor.analyze(read(text))
    assert results["size [rain=1]"].estimate == pytest.approx(VALUES[failures:].mean())
    assert results["size [rain=1]"].verdict == verdict
    assert results["size [rain=0]"].verdict == results["frogs [rain=1]"].verdict == "reliable"


@pytest.mark.parametrize(("failing", "doubted"), [(range(5), False), (range(25, 30), True)])
def test_errors_before_a_runs_first_value_cast_no_doubt(read, failing, doubted):
    rows = [
        (run, step, ERROR if step in failing else value + run)
        for run in range(3)
        for step, value in enumerate(VALUES)
    ]
    reading = read(behaviorspace(("[run number]", "[step]", "size"), rows))
    assert bool(reading["size"].doubts) == doubted


def test_a_run_that_ends_in_an_error_has_no_final_value(read):
    steps = [("", ERROR, ERROR, ERROR), ("", 4, 5, 6), ("", 7, ERROR, 9)]
    rows = [("rain", 5, 5, 5), ("[all run data]", "size", "size", "size"), *steps]
    final = read(behaviorspace(("[run number]", 1, 2, 3), rows))["size [final]"]
    assert final.runs[0].tolist() == [7, 9]
    assert "1 of 3 runs" in str(final.doubts[0])


def test_a_reporter_that_always_fails_stops_no_other(read):
    rows = [(run, 9, ERROR, value) for run, value in enumerate(VALUES)]
    reading = read(behaviorspace(("[run number]", "[step]", "size", "frogs"), rows))
    assert list(reading) == ["frogs"]


@pytest.mark.parametrize("layout", ["last step", "every step", "spreadsheet"])
def test_an_experiment_with_no_reporters_gives_its_final_steps(read, layout):
    ends = np.random.default_rng(3).integers(5, 40, 12).tolist()
    titles = ("[run number]", "rain", "[step]")
    rows = [(run, 5, step) for run, end in enumerate(ends, 1) for step in range(end + 1)]
    text = {
        "last step": behaviorspace(titles, [(run, 5, end) for run, end in enumerate(ends, 1)]),
        "every step": behaviorspace(titles, rows),
        "spreadsheet": behaviorspace(
            ("[run number]", *range(1, 13)), [("rain", *[5] * 12), ("[steps]", *ends)]
        ),
    }[layout]
    assert found_in(read(text)) == {"final step": ([ends], "replications")}


@pytest.mark.parametrize(
    ("stored", "words"),
    [
        (b"<v></v>", "no stored value are read as empty cells: 30, the first in B2 of sheet R&D"),
        (b"", "no stored value"),
        (b"<v>0</v>", "until they are worked out"),
        (b"<v>7</v>", None),
    ],
)
def test_formulas_that_were_never_worked_out_are_mentioned(read, stored, words):
    rows = [["wait", "cost"], *([value, f"=2*A{n}"] for n, value in enumerate(VALUES, 2))]
    with (
        zipfile.ZipFile(io.BytesIO(workbook(**{"R&D": rows}))) as book,
        zipfile.ZipFile(copy := io.BytesIO(), "w") as target,
    ):
        for name in book.namelist():
            target.writestr(name, book.read(name).replace(b"</f><v>0</v>", b"</f>" + stored))
    said = notes(read(copy.getvalue()))
    assert words in said if words else "Formulas" not in said
