"""Values that are not measurements are left out or doubted. Ordinary ones stay."""

import numpy as np
import polars as pl
import pytest

import advisor


def with_marks(rng, values, mark):
    return np.where(rng.random(len(values)) < 0.2, mark, values)


@pytest.mark.parametrize(
    ("name", "mark"), [("speed", -1), ("y", -999), ("y", -9999.9), ("y", 1e30)]
)
def test_a_placeholder_is_left_out_and_the_guess_costs_the_verdict(rng, name, mark):
    values = with_marks(rng, rng.normal(12, 1, 1000), mark)
    frame = pl.DataFrame({"time": np.arange(1000), name: values})
    advice = advisor.analyze(frame)
    assert (advice.verdict, advice.kind_guessed) == ("provisional", False)
    assert f"confirm it with --missing {name}={mark:.15g}." in advice.remedy
    assert advisor.analyze(frame, missing=f"{name}={mark}").verdict == "reliable"
    assert advice.raw_mean == pytest.approx(values[values != mark].mean())
    assert '"no data"' in str(advice)
    assert advisor.analyze(frame, missing="none").raw_mean == pytest.approx(values.mean())


@pytest.mark.parametrize("mark", [-1, 9999])
def test_one_that_may_be_real_costs_the_verdict_until_it_is_settled(rng, mark):
    values = with_marks(rng, rng.gamma(4, size=1000), mark)
    doubted = advisor.analyze(values)
    assert doubted.verdict == "provisional"
    assert f"--missing={mark}" in doubted.remedy
    assert advisor.analyze(values, missing="none").verdict == "reliable"
    settled = advisor.analyze(values, missing=mark)
    assert settled.verdict == "reliable"
    assert settled.raw_mean == pytest.approx(values[values != mark].mean())


@pytest.mark.parametrize(
    ("name", "draw"),
    [
        ("stock", lambda rng: rng.integers(-1, 9, 1000)),
        ("spin", lambda rng: rng.choice([-1, 1], 1000)),
        ("wait", lambda rng: rng.normal(2, 1, 1000)),
        ("wait", lambda rng: np.maximum(rng.normal(size=1000), 0)),
        ("profit", lambda rng: np.maximum(rng.normal(size=1000), -1)),
        ("queue change", lambda rng: rng.poisson(1, 1000) - 1),
        ("score", lambda rng: np.minimum(rng.normal(900, 80, 1000).round(), 999)),
    ],
)
def test_ordinary_negative_and_repeated_values_stay(rng, name, draw):
    values = draw(rng)
    advice = advisor.analyze(pl.DataFrame({name: values}))
    assert (advice.observations, advice.verdict, advice.origin.notes) == (1000, "reliable", ())


@pytest.fixture
def visits(rng):
    arrival = np.sort(rng.uniform(0, 2000, 2000))
    return pl.DataFrame({"arrival": arrival, "departure": arrival + rng.exponential(3, 2000)})


@pytest.mark.parametrize("mark", [0, -1])
def test_an_unfinished_visit_is_no_negative_duration(visits, mark):
    done = visits.filter(pl.col("departure") < 2000)
    marked = visits.with_columns(
        departure=pl.when(pl.col("departure") < 2000).then("departure").otherwise(mark)
    )
    stays = marked.with_columns(stay=pl.col("departure") - pl.col("arrival"))
    for advice in (
        advisor.analyze(marked, column="departure-arrival"),
        advisor.analyze(stays),
        advisor.analyze(stays.drop("departure")),
    ):
        assert advice.raw_mean == pytest.approx((done["departure"] - done["arrival"]).mean())
        assert "unfinished stay" in " ".join(advice.origin.notes)


def test_with_no_known_cause_nothing_is_dropped_and_nothing_is_reliable(visits):
    early = pl.col("departure") - 9 * (pl.int_range(pl.len()) % 100 == 0)
    advice = advisor.analyze(visits.with_columns(early), column="departure-arrival")
    assert (advice.observations, advice.verdict) == (2000, "provisional")
    assert "nothing shows why" in advice.reason


def test_a_stay_that_passes_midnight(read):
    content = "arrival,departure\n23:40:00,23:50:00\n23:55:00,00:15:00\n00:05:00,00:35:00\n"
    (output,) = read(content, column="departure-arrival").values()
    assert output.runs[0].tolist() == [600, 1200, 1800]


@pytest.mark.parametrize(("other", "rows"), [(-1e-13, 1), (-0.002, 1), (-2, 50), (-999, 10)])
def test_another_negative_value_does_not_hide_a_placeholder(rng, other, rows):
    values = with_marks(rng, rng.exponential(5, 1000), -1)
    values[100 : 100 + 7 * rows : 7] = other
    advice = advisor.analyze(pl.DataFrame({"wait": values}))
    assert advice.raw_mean == pytest.approx(values[values > -1].mean())


def test_an_unfinished_stay_whose_duration_was_clipped_to_zero(rng):
    arrival, stay = np.cumsum(rng.exponential(2, 1000)), rng.exponential(8, 1000)
    done = rng.random(1000) > 0.15
    log = {"arrival": arrival, "departure": (arrival + stay) * done, "time_in_system": stay * done}
    advice = advisor.analyze(pl.DataFrame(log), column="time_in_system")
    assert advice.raw_mean == pytest.approx(stay[done].mean())
