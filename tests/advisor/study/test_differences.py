import numpy as np
import polars as pl
import pytest
from scipy import stats

import advisor
from advisor.models.clinic import Clinic
from estimators.differences import relative_interval
from knowledge.thresholds import AFTER_PAIRING_TEST
from tests.benchmarks import whole_study
from tests.benchmarks.whole_study import UNLIKE, clinic_log


def table(key="scenario", **settings):
    rows = [(name, n, y) for name, ys in settings.items() for n, y in enumerate(ys, 1)]
    return pl.DataFrame(rows, schema=[key, "run", "y"], orient="row")


def even(mean, count=12, seed=0):
    """Normal scores in a random order, which have no skewness to correct for."""
    scores = stats.norm.ppf((np.arange(count) + 0.5) / count)
    return mean + np.random.default_rng(seed).permutation(scores)


def ends(interval):
    return interval.low, interval.high


def test_independent_runs_get_welchs_interval_with_bonferronis_allowance():
    base, new, other = even(100), even(103, 15, 1), even(100.1, 20, 2)
    first, second = advisor.analyze(
        table(base=base, new=new, other=other), paired=False
    ).differences
    expected = stats.ttest_ind(new, base, equal_var=False).confidence_interval(0.975)
    assert ends(first.interval) == pytest.approx(expected)
    assert (first.output, first.setting, first.baseline) == (
        "y",
        {"scenario": "new"},
        {"scenario": "base"},
    )
    assert (first.relative, first.change, first.verdict) == (
        pytest.approx(0.03),
        "higher",
        "reliable",
    )
    assert second.change == "unclear"


def test_correlated_runs_are_paired_by_their_numbers_whatever_the_order():
    base = even(100)
    new = base + 0.5 + even(0, seed=5) / 20
    (found,) = advisor.analyze(
        table(base=base, new=new).sample(fraction=1, shuffle=True, seed=1)
    ).differences
    expected = stats.ttest_rel(new, base).confidence_interval(1 - 0.05 * AFTER_PAIRING_TEST)
    assert found.paired
    assert ends(found.interval) == pytest.approx(expected)
    (apart,) = advisor.analyze(table(base=base, new=new), paired=False).differences
    assert not apart.paired
    assert apart.change == "unclear"


def test_pairs_go_by_seeds_and_survive_a_lost_run():
    base, seeds = even(100, 20), np.random.default_rng(1).integers(10**6, 2**31, 20)
    frame = pl.DataFrame(
        {
            "scenario": ["base"] * 20 + ["new"] * 19,
            "seed": [*seeds, *seeds[:0:-1]],
            "y": [*base, *(base + 0.5 + even(0, 20, 3) / 20)[:0:-1]],
        }
    )
    (found,) = advisor.analyze(frame).differences
    assert found.paired
    assert 0.5 in found.interval
    assert found.interval.half_width < 0.3


def test_shared_run_numbers_alone_do_not_pair():
    frame = table(base=even(100), new=even(101, seed=1))
    assert not advisor.analyze(frame).differences[0].paired
    assert advisor.analyze(frame, paired=True).differences[0].paired


def test_the_baseline_is_evident_given_or_asked_for():
    three = table(a=even(100), b=even(110, seed=1), Current=even(120, seed=2))
    assert advisor.analyze(three).study.baseline == {"scenario": "Current"}
    for given in ("b", "B", "scenario=b", "y [scenario=b]", {"scenario": "b"}):
        assert advisor.analyze(three, baseline=given).study.baseline == {"scenario": "b"}
    unnamed = advisor.analyze(three.with_columns(pl.col("scenario").replace("Current", "c")))
    assert unnamed.study.baseline == {"scenario": "a"}
    assert "unless --baseline names another" in str(unnamed)
    many = advisor.analyze(table(**{f"plan {c}": even(100, seed=ord(c)) for c in "abcdefghijk"}))
    assert (many.differences, "name it with --baseline" in str(many)) == ([], True)
    numbered = table(**{f"scenario{n}": even(100, seed=n) for n in (2, 0, 1)})
    assert advisor.analyze(numbered).study.baseline == {"scenario": "scenario0"}
    with pytest.raises(advisor.InputError, match=r"no setting 'd'.*scenario=a"):
        advisor.analyze(three, baseline="d")
    with pytest.raises(advisor.InputError, match="Only one setting"):
        advisor.analyze(even(1), baseline="d")


def test_like_is_held_against_like():
    parts = [
        table(base=even(100 * desks), new=even(100 * desks + 9, seed=1)).with_columns(desks=desks)
        for desks in (2, 3)
    ]
    found = advisor.analyze(pl.concat(parts)).differences
    assert [(d.baseline["desks"], round(d.estimate)) for d in found] == [("2", 9), ("3", 9)]
    assert [
        round(d.estimate) for d in advisor.analyze(pl.concat(parts), baseline=2.0).differences
    ] == [100, 100]
    assert (
        len(advisor.analyze(pl.concat(parts), baseline="desks=2, scenario=base").differences) == 3
    )


def test_a_factor_that_goes_with_the_scenario_is_not_matched_on():
    frame = table(base=even(100), more=even(90, seed=1), quicker=even(95, seed=2))
    doctors = pl.when(pl.col("scenario") == "more").then(4).otherwise(3)
    results = advisor.analyze(frame.with_columns(doctors=doctors), by=["scenario", "doctors"])
    assert [round(found.estimate) for found in results.differences] == [-10, -5]


def test_named_series_can_be_held_against_each_other():
    data = {"old": even(100), "new": even(90, seed=1)}
    (found,) = advisor.analyze(data, kind="replications", baseline="old").differences
    assert (found.name, round(found.estimate)) == ("new", -10)


def test_a_difference_is_no_more_reliable_than_its_sides():
    frame = table(base=even(100, 10), few=even(150, 2), one=[170.0], fixed=[0.0] * 10)
    few, one, fixed = advisor.analyze(frame).differences
    assert (few.verdict, few.change, fixed.verdict) == ("provisional", "higher", "provisional")
    assert (one.verdict, one.interval, one.change) == ("too-short", None, None)


def test_no_percentage_of_a_baseline_that_may_be_zero():
    (found,) = advisor.analyze(table(base=even(0.1), new=even(5, seed=1))).differences
    assert found.change == "higher"
    assert found.relative_interval is None


@pytest.mark.parametrize("base", [10.0, -10.0])
def test_fiellers_ends_are_where_the_test_just_rejects(base):
    other, errors = 7.0, (0.5, 1.0, np.hypot(0.5, 1.0))
    for share in ends(relative_interval(other - base, base, errors, (2, 2))):
        ratio = 1 + share * np.sign(base)
        assert abs(other - ratio * base) == pytest.approx(2 * np.hypot(0.5, ratio))


def test_differences_between_clinics_agree_with_queueing_theory(rng):
    results = advisor.analyze(clinic_log(UNLIKE, rng, 10, 600, common=True))
    assert len(results.differences) == 4
    for found in results.differences:
        own, base = (UNLIKE[key].truth[found.output] for key in (found.setting["scenario"], "base"))
        assert found.paired
        assert found.change == "lower"
        assert own - base in found.interval
        assert own / base - 1 in found.relative_interval


@pytest.mark.parametrize("runs", [1, 10])
def test_subgroups_stay_within_their_scenario_and_their_runs(rng, runs):
    log = clinic_log({"base": Clinic(rate=3), "new": Clinic(rate=3.5)}, rng, runs, 3000 / runs)
    log = log.with_columns(priority=rng.integers(1, 3, len(log)))
    assert "priority" not in {advice.output for advice in advisor.analyze(log).advice}
    results = advisor.analyze(log, by="priority", column="stay")
    assert len(results) == 4
    assert {advice.runs for advice in results.advice} == {runs}
    assert results.study.subgroups == ("priority",)
    assert all(d.setting["priority"] == d.baseline["priority"] for d in results.differences)
    within = advisor.analyze(log, by="priority", column="stay", baseline=1).differences
    assert [(d.paired, 0 in d.interval) for d in within] == [(True, True)] * 2


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in whole_study.STUDIES if "clinic" not in name])
def test_all_differences_hold_at_once(name):
    found = np.array([whole_study.compared(name, 515, repeat) for repeat in range(400)])
    assert found[:, :2].mean(axis=0).min() >= 0.95 - 2.5 * (0.95 * 0.05 / 400) ** 0.5


def test_a_pair_has_the_freedom_of_the_side_with_fewer_runs(rng):
    shared = rng.normal(size=30)
    frame = pl.concat(
        pl.DataFrame({"scenario": name, "seed": 7000 + 13 * np.arange(runs)}).with_columns(
            wait=10 + shared[:runs] + rng.normal(0, 0.1, runs)
        )
        for name, runs in (("base", 30), ("most", 20), ("few", 10))
    )
    most, few = advisor.analyze(frame, baseline="base").differences
    assert (most.paired, most.degrees_of_freedom, few.paired) == (True, 19, False)
