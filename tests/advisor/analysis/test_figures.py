"""Every kind of figure holds its confidence, and none outranks what it rests on."""

import numpy as np
import polars as pl
import pytest
from scipy import stats

import advisor
from estimators.diagnostics.normality import shared_skewness
from estimators.diagnostics.unlike_runs import minority
from estimators.intervals import arms, bend_for, exact_interval, johnson_arm, t_multiplier
from estimators.methods.replications import with_own_levels
from knowledge.thresholds import REGIME_LEVEL
from tests.benchmarks import figures
from tests.benchmarks.figures import days, study


def ends(interval):
    return interval.low, interval.high


@pytest.mark.parametrize(("yes", "runs"), [(0, 12), (1, 5), (7, 20), (30, 30)])
def test_the_exact_interval_is_scipys(yes, runs):
    expected = stats.binomtest(yes, runs).proportion_ci(0.9)
    assert ends(exact_interval(yes, runs, 0.9)) == pytest.approx(tuple(expected))


@pytest.mark.parametrize("skewness", [0.1, 0.5, 0.9])
def test_a_bend_gives_back_the_arm_that_it_was_found_for(skewness):
    t = t_multiplier(0.95, 9)
    wanted = t + skewness * (2 * t * t + 1) / 6
    bend = bend_for(johnson_arm(t, skewness), t)
    assert arms(0.95, 9, 6 * bend) == pytest.approx((t, wanted))


def test_weights_for_levels_of_their_own_by_hand():
    # w = 1, 1, 4 about a centre of 4: Q = 9 + 1 + 4 = 14, and τ² = (14 − 2)/(6 − 18/6) = 4.
    found = with_own_levels(np.array([1.0, 3, 5]), np.array([1, 1, 0.25]))
    assert found.mean == pytest.approx(np.average([1, 3, 5], weights=[1 / 5, 1 / 5, 1 / 4.25]))


@pytest.mark.parametrize(("law", "runs"), [(stats.expon(), 5), (stats.gamma(4), 8)])
def test_many_small_samples_show_the_skewness_of_their_law(rng, law, runs):
    found, _ = shared_skewness(list(law.rvs((2000, runs), random_state=rng)))
    assert found == pytest.approx(law.stats("s"), rel=0.2)


def test_yes_or_no_results_and_an_event_that_never_happened():
    advice = advisor.analyze([1, 0, 0, 0, 0, 1, 0], kind="replications")
    assert advice.verdict == "reliable"
    assert ends(advice.interval) == pytest.approx(tuple(stats.binomtest(2, 7).proportion_ci()))
    assert "BETA.INV(0.025, 2, 6)" in advice.to_html()
    never = advisor.analyze(np.linspace(1, 2, 40), kind="replications", exceeds=[9])
    assert ends(never.exceedances[9].interval) == pytest.approx((0, 1 - 0.025 ** (1 / 40)))
    assert f"in under {1 - 0.05 ** (1 / 40):.2%} of runs" in " ".join(map(str, never.trace))


def test_small_counts_that_are_mostly_zero():
    advice = advisor.analyze([0, 0, 1, 0, 2, 0, 0, 0, 1, 0, 0, 0], kind="replications")
    expected = (
        stats.gamma.ppf(0.025, 16 / 6, scale=6 / 4),
        stats.gamma.ppf(0.975, 3.6, scale=10 / 6),
    )
    assert (advice.verdict, ends(advice.interval)) == (
        "reliable",
        pytest.approx(np.divide(expected, 12)),
    )
    assert "GAMMA.INV(0.975, 6^2/10, 10/6) / 12" in advice.to_html()


def test_an_interval_passes_zero_if_another_setting_does():
    profits = {"a": [0.1, 2.0, 0.3], "b": [1.0, 2.0, 3.0]}
    assert advisor.analyze(study(**profits)).results()[0].interval.low == 0
    assert advisor.analyze(study(**profits, c=[-1.0, 2, 1])).results()[0].interval.low < 0


def test_two_ways_to_end_are_told_and_a_few_failed_runs_are_doubted(rng):
    def advice(zeros):
        results = rng.permutation([*rng.normal(500, 20, 50 - zeros), *[0] * zeros])
        return advisor.analyze(results, kind="replications")

    assert "Runs end in two ways: 20% average 0" in str(advice(10))
    assert (advice(10).verdict, advice(2).verdict) == ("reliable", "provisional")


def test_settings_share_their_shape_only_if_there_are_enough(rng):
    def verdicts(settings):
        frame = study(**{f"s{n}": rng.normal(50 + n, 1, 5) for n in range(settings)})
        return {advice.verdict for advice in advisor.analyze(frame).results()}

    assert (verdicts(2), verdicts(8)) == ({"provisional"}, {"reliable"})


@pytest.mark.parametrize(("changed", "verdict"), [(0, "constant"), (2, "provisional")])
def test_a_paired_change_that_was_seldom_seen_is_not_reliable(rng, changed, verdict):
    base = rng.normal(100, 10, 12)
    results = advisor.analyze(study(base=base, new=base - 3.0 * (np.arange(12) < changed)))
    assert {advice.verdict for advice in results.results()} == {"reliable"}
    assert results.differences[0].verdict == verdict


def test_equal_seeds_pair_a_few_runs_with_no_extra_caution():
    base, new = np.array([108.0, 91, 99]), np.array([79.0, 66, 68])
    frame = study(base=base, new=new).with_columns(run=pl.col("run") * 41 + 17)
    (change,) = advisor.analyze(frame.rename({"run": "seed"})).differences
    assert ends(change.interval) == pytest.approx(
        tuple(stats.ttest_rel(new, base).confidence_interval())
    )
    assert advisor.compare(frame.rename({"run": "seed"}), best="min").best == "new"


def test_nothing_positive_falls_by_more_than_all_of_it():
    (change,) = advisor.analyze(study(base=[10.0, 11, 12], new=[0.1, 0.2, 3])).differences
    assert change.relative_interval.low == -1


def test_tails_over_agents_are_the_agents_own(rng):
    steps, ids = np.divmod(np.arange(200 * 10), 10)
    energy = rng.gamma(3, 1, 2000) + 50 * (steps < 20)
    log = pl.DataFrame({"tick": steps, "who": ids, "energy": energy})
    advice = advisor.analyze(log, quantiles=[0.9], exceeds=[5], warmup_time=40)
    kept = energy[steps >= 40]
    assert "for these very agents" in str(advice)
    assert advice.exceedances[5].estimate == pytest.approx(np.mean(kept > 5), rel=0.02)
    assert advice.quantiles[0.9].estimate == pytest.approx(np.quantile(kept, 0.9), rel=0.01)


def test_an_average_over_runs_or_over_entities(rng, cli, tmp_path):
    log = days(rng, lambda count: stats.gamma(2, scale=count / 6))
    by_runs = advisor.analyze(log, horizon="finite")
    by_entities = advisor.analyze(log, horizon="finite", average_over="entities")
    assert by_runs.estimate == pytest.approx(log.group_by("run").mean()["wait"].mean())
    assert by_entities.estimate == pytest.approx(log["wait"].mean())
    assert f"Over entities it is {log['wait'].mean():.4g}" in " ".join(str(by_runs).split())
    log.write_csv(tmp_path / "days.csv")
    words = "analyze days.csv --horizon finite --average-over entities --record r.json"
    assert cli(*words.split())[0] == cli("verify", "r.json")[0] == 0
    with pytest.raises(advisor.InputError, match="horizon 'finite'"):
        advisor.analyze(log, horizon="steady", average_over="entities")


@pytest.mark.parametrize("fault", ["unfinished", "copies", "dead runs"])
@pytest.mark.parametrize("seed", range(3))
def test_no_figure_outranks_a_doubtful_source(fault, seed):
    rng, law = np.random.default_rng(seed), stats.gamma(2, scale=50)
    log = days(rng, lambda _: law, closing=400 if fault == "unfinished" else np.inf)
    if fault == "copies":
        first = log.filter(pl.col("run") < 20)
        log = pl.concat([first, first.with_columns(pl.col("run") + 20)])
    if fault == "dead runs":
        log = log.with_columns(pl.col("wait") * (pl.col("run") > 1))
    sound = days(rng, lambda _: stats.gamma(2, scale=5))
    both = {"base": sound.with_columns(staff=1.0), "new": log.with_columns(staff=1.0)}
    asked = {"column": "wait", "quantiles": [0.5], "exceeds": [100], "profile": "run"}
    results = advisor.analyze(both, horizon="finite", **asked)
    advice = results["wait [setting=new]"]
    resting = [*advice.quantiles.values(), *advice.exceedances.values(), *advice.profile]
    assert "reliable" not in {each.verdict for each in (advice, *resting, *results.differences)}


def test_a_long_tail_above_a_floor_and_drained_days_are_seldom_doubted(rng):
    tails = (minority(20 + rng.exponential(1, 15), floored=True) for _ in range(1000))
    assert sum(found.p_value < REGIME_LEVEL for found in tails) <= 30
    logs = (days(rng, lambda _: stats.gamma(2, scale=10)) for _ in range(30))
    assert all("only finished" not in advisor.analyze(log, horizon="finite").reason for log in logs)


def test_more_runs_are_not_promised_to_mend_unfinished_entities(rng):
    logs = {n: days(rng, lambda _: stats.gamma(2, scale=50), closing=400) for n in ("old", "new")}
    plan = advisor.analyze(logs, column="wait", horizon="finite").plan
    assert (plan.runs, len(plan.left_out)) == (None, 2)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in figures.CASES if "σ = 1.5" not in name])
def test_what_is_called_reliable_holds(name):
    given, missed, _ = figures.score(name, 100, 77)
    assert missed <= stats.binom.ppf(0.999, 100, 0.09 if name.startswith("3 runs") else 0.05) / 100
    assert given >= 0.7 or "cut off" in name or "15%" in name


def test_light_tailed_days_of_unequal_size_are_not_taken_for_a_heavy_tail():
    rng = np.random.default_rng(3)

    def verdict(busy):
        runs = [rng.exponential(20 * day, 1 + rng.poisson(60 * min(day, 3))) for day in busy]
        return advisor.analyze(runs, horizon="finite", average_over="entities").verdict

    assert sum(verdict(rng.gamma(9, 1 / 9, 100)) == "reliable" for _ in range(20)) >= 18
    assert sum(verdict(1 + rng.pareto(1.1, 100)) == "reliable" for _ in range(20)) <= 4
