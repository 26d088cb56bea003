"""What is stated is obeyed or refused, and what `inspect` prints leaves nothing to guess."""

import polars as pl
import pytest

import advisor
from advisor.analysis.inspection import inspect
from advisor.series.reading import read_files
from knowledge import sources
from tests.advisor.layout.test_studies import series, sweep
from tests.benchmarks import habits, layouts


def guesses(reading):
    """Checks give no role, and nor does seeing that a stated setting lies within the runs."""
    trace = (firing for _, layout in reading.layouts for firing in layout.trace)
    own = (firing.rule for firing in trace if firing.source == sources.LAYOUTS)
    return [rule for rule in own if not rule.startswith(("FIT", "STAY-01"))]


def contents(reading):
    return {
        name: (
            [run.tolist() for run in output.runs],
            output.times and [times.tolist() for times in output.times],
            (output.kind, output.seeds, output.factors, output.subgroups),
        )
        for name, output in reading.items()
    }


def assert_restated(paths):
    try:
        reading = advisor.read(paths)
    except advisor.Question as question:
        reading = advisor.read(paths, **question.choices[0].options)
    again = read_files(paths, inspect(reading)[0].options)
    assert contents(again) == contents(reading)
    assert guesses(again) == []


def numbers(quick, slow):
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.slow) for n in range(quick, slow))]


@pytest.mark.parametrize("number", numbers(16, 48))
def test_the_printed_options_read_a_study_alike_with_no_guess(tmp_path, number):
    assert_restated(layouts.write(layouts.case_of("telling names", 7, number), tmp_path))


@pytest.mark.parametrize("number", numbers(1, 4))
@pytest.mark.parametrize("habit", habits.HABITS)
def test_so_they_do_whatever_its_habit(tmp_path, habit, number):
    assert_restated(habits.write(habits.case_of(habit, 7, number), tmp_path))


@pytest.mark.parametrize("number", numbers(6, 60))
def test_stating_one_role_changes_no_other(tmp_path, number):
    paths = layouts.write(layouts.case_of("telling names", 9, number), tmp_path)
    try:
        reading = advisor.read(paths)
    except advisor.Question:
        pytest.skip("the study itself is in doubt")
    stated, whole = inspect(reading)[0].options, contents(reading)
    by = {"by": stated.by, "files_are": stated.files_are if stated.by == ("none",) else None}
    for options in ({"time": stated.time}, {"replication": stated.replication}, by):
        assert contents(advisor.read(paths, **options)) == whole
    one = contents(advisor.read(paths, column=stated.column[-1]))
    assert one == {name: own for name, own in whole.items() if name in one} != {}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"blocks_are": "settings"}, "no clock, counter or run number starts again"),
        ({"by": "block"}, "no clock, counter or run number starts again"),
        ({"missing": "wiat=-1"}, "Did you mean 'wait'"),
        ({"replication": "run,sead"}, "no column 'sead'"),
        ({"replication": "columns", "column": "wait"}, "not two columns"),
    ],
)
def test_what_cannot_be_obeyed_is_refused(read, rng, options, words):
    with pytest.raises(advisor.InputError, match=words):
        read(sweep(rng, desks=[2, 3]).write_csv(), **options)


def test_blocks_are_refused_in_a_frame_too_and_a_column_may_be_called_so(read, rng):
    with pytest.raises(advisor.InputError, match="no clock, counter or run number starts again"):
        advisor.analyze(sweep(rng, desks=[2, 3]), by="block")
    frame, names = sweep(rng, Block=["a", "b"]), ["wait [Block=a]", "wait [Block=b]"]
    assert list(advisor.analyze(frame, by="block")) == names
    assert list(read(frame.write_csv(), by="block")) == names


@pytest.mark.parametrize(
    "options",
    [
        {"files_are": "runs"},
        {"blocks_are": "parts"},
        {"missing": -1},
        {"sheet": "data"},
        {"dates": "day-first"},
    ],
    ids=str,
)
def test_what_changes_nothing_is_remarked_on(read, rng, options):
    reading = read(sweep(rng, desks=[2, 3]).write_csv(), **options)
    flag = "--" + next(iter(options)).replace("_", "-")
    assert [note.split(":")[0] for note in reading["wait [desks=2]"].origin.notes] == [
        f"{flag} changes nothing"
    ]


def test_stated_blocks_are_found_in_spite_of_an_abandoned_try(read, rng):
    frame = sweep(rng, desks=[2, 3, 4]).drop("desks")
    reading = read(pl.concat([frame, frame[[1, 1]]]).write_csv(), blocks_are="settings")
    assert [output.observations for output in reading.values()] == [12, 12, 12, 1, 1]


def test_a_few_results_that_are_spread_flat_are_no_latin_hypercube(rng):
    for values in rng.uniform(100, 170, (40, 20)):
        frame = pl.DataFrame({"rep": range(1, 21), "y": values, "z": rng.normal(size=20)})
        assert [advice.runs for advice in advisor.analyze(frame).results()] == [20, 20]


def test_two_columns_may_number_the_runs_together(read, rng):
    runs = [pl.DataFrame(series(rng, 5)).with_columns(u=n // 3, v=n % 3) for n in range(6)]
    assert len(read(pl.concat(runs).write_csv(), replication="u,v")["y"].runs) == 6
