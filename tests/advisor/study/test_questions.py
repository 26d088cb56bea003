import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

import advisor
from advisor.models import build
from tests.benchmarks import questions
from tests.benchmarks.questions import FACTORS, along, delay, grid
from tests.conftest import edit, sample, write_column


def said(found):
    return " ".join(str(found).split())


@pytest.fixture
def study(rng):
    cells = grid(10, **FACTORS)
    return cells.with_columns(delay=delay(cells) * rng.gamma(100, 0.01, len(cells)))


@pytest.fixture
def desks(rng):
    """The mean waits are 24, 12, 8 and 6."""
    cells = grid(12, desks=(1, 2, 3, 4))
    wait = 24 / cells["desks"] + rng.normal(0, 0.5, len(cells))
    return cells.with_columns(wait=wait, cost=30 * cells["desks"] + rng.normal(0, 1, len(cells)))


def standings(found):
    return [each.standing for each in found.decision.standings]


def test_effects_agree_with_the_analysis_of_variance(study):
    frame = pd.DataFrame(study.to_dict(as_series=False))
    squares = anova_lm(
        ols("delay ~ C(servers) * C(buffer) * order * C(colour)", frame).fit()
    ).sum_sq
    found = {effect.factors: effect for effect in advisor.analyze(study).effects}
    for factors, term in {
        ("servers",): "C(servers)",
        ("servers", "buffer"): "C(servers):C(buffer)",
    }.items():
        assert found[factors].share == pytest.approx(squares[term] / squares.sum())
    means = frame.groupby("servers").delay.mean()
    servers = found["servers",]
    assert (servers.levels, servers.means) == (("1", "2", "4"), pytest.approx(means.tolist()))
    assert servers.estimate == pytest.approx(means[4] - means[1])
    assert {key for key, own in found.items() if own.clear} == {
        ("servers",),
        ("buffer",),
        ("servers", "buffer"),
    }
    assert 0 < found["colour",].bound < 1


def test_the_screen_opens_with_what_matters(study):
    screen = said(advisor.analyze(study))
    assert screen.startswith("For delay, servers matters most")
    assert "What servers does depends on buffer" in screen
    assert "make no clear difference (under 0." in screen


def test_a_factor_that_only_changes_the_random_numbers_is_not_claimed(rng):
    """The other factor copies each run, so the cells are not independent."""

    def is_claimed():
        cells = grid(8, stream=("a", "b"), idle=range(10, 18))
        noise = rng.normal(size=(2, 1, 8)).repeat(8, axis=1).ravel()
        return any(
            e.clear
            for e in advisor.analyze(cells.with_columns(y=noise), by=["stream", "idle"]).effects
        )

    assert sum(is_claimed() for _ in range(20)) <= 2


@pytest.mark.parametrize("by", [(), FACTORS])
def test_one_run_of_each_cell_needs_a_run_column_or_its_factors_named(study, by):
    found = advisor.analyze(study.filter(run=1).drop(["run"] if by else []), by=list(by))
    assert {effect.factors for effect in found.effects if effect.clear} >= {
        ("servers",),
        ("buffer",),
    }
    assert all(advice.interval is None for advice in found.results())


def test_a_design_that_cannot_tell_says_so(rng):
    rows = [(a, b, c, run) for a, b, c in [(1, 1, 1), (1, 2, 2), (2, 1, 2)] for run in range(10)]
    table = pl.DataFrame(rows, schema=["a", "b", "c", "run"], orient="row")
    found = advisor.analyze(table.with_columns(y=table["c"] * 9 + rng.normal(size=30)), by=[*"abc"])
    assert not any(effect.clear for effect in found.effects)
    assert "cannot tell" in said(found)


def test_drawn_inputs_are_asked_about_and_then_have_effects(rng):
    a, b, c = rng.random((3, 200))
    columns = {
        "alpha": a,
        "beta": b,
        "gamma": c,
        "peak": 50 * a + 120 * (b - 0.5) ** 2 + rng.normal(0, 4, 200),
    }
    with pytest.raises(advisor.Question) as asked:
        advisor.analyze(pl.DataFrame({"run": range(200), **columns}))
    drawn, results = asked.value.choices
    found = advisor.analyze(pl.DataFrame(columns), **drawn.options)
    effects = {effect.factors[0]: effect for effect in found.effects if effect.clear}
    assert {name: own.response.shape for name, own in effects.items()} == {
        "alpha": "rises",
        "beta": "trough",
    }
    ends = np.quantile(a, [0.1, 0.9])
    assert 50 * (ends[1] - ends[0]) in effects["alpha"].interval
    assert len(advisor.analyze(pl.DataFrame(columns), **results.options)) == 4


def test_results_that_follow_from_each_other_are_not_asked_about(rng):
    served = rng.normal(400, 20, 200)
    table = pl.DataFrame(
        {"run": range(200), "served": served, "wait": served / 50 + rng.normal(size=200)}
    )
    assert len(advisor.analyze(table)) == 2


def test_a_curve_tips_levels_off_or_turns(rng):
    tipping = along(rng, lambda x: 10 / (1 + np.exp(9 - 2 * x)), 20)
    assert (tipping.shape, tipping.steepest) == ("rises", ("4", "5"))
    assert tipping.level_from in ("6", "7")
    assert along(rng, lambda x: (x - 7) ** 2 * 1.0, 10).turn == ("7", "7")


def test_an_overload_is_a_finding_and_fails_a_target(rng):
    runs = (
        pl.DataFrame(
            {"load": load, "run": run, "wait": build("mm1", {"load": load}).sample(rng, 3000)}
        )
        for load in (0.4, 0.6, 1.3)
        for run in range(5)
    )
    found = advisor.analyze(pl.concat(runs), targets="wait < 3", most="load")
    assert (found.effects[0].response.overloaded, found.effects[0].levels) == (
        ("1.3",),
        ("0.4", "0.6"),
    )
    assert (standings(found), found.decision.choice) == (
        ["meets", "meets", "fails"],
        {"load": "0.6"},
    )


@pytest.mark.parametrize("least", ["desks", "cost"])
def test_the_least_costly_setting_that_meets_a_target(desks, least):
    found = advisor.analyze(desks, targets=["wait < 10"], least=least)
    assert (standings(found), found.decision.choice) == (
        ["fails", "fails", "meets", "meets"],
        {"desks": "3"},
    )
    assert (found.plan.action, found.plan.settings) == ("none", ())
    assert "The matter is settled" in said(found)


def test_the_plan_is_for_only_the_setting_in_doubt(desks):
    limit = desks.filter(desks=2)["wait"].mean() + 0.05
    found = advisor.analyze(desks, targets=f"wait <= {limit}", least="cost")
    assert (found.decision.choice, found.decision.leader) == (None, {"desks": "3"})
    assert {"desks": "2"} in found.plan.settings
    assert not {"1", "4"} & {setting["desks"] for setting in found.plan.settings}
    assert 12 < found.plan.runs < 400
    assert advisor.analyze(desks, targets="wait < 10", precision=0.001).plan.question is None


def test_a_named_baseline_is_planned_for_until_each_change_is_clear_or_small(desks, rng):
    assert advisor.analyze(desks, baseline=1).plan.action == "none"
    noisy = desks.with_columns(wait=pl.Series(rng.normal(10, 3, 48)) * np.repeat([1, 1, 9, 9], 12))
    assert advisor.analyze(noisy, baseline=1).plan.settings == ({"desks": "2"}, {"desks": "1"})


def test_a_targets_interval_is_students_with_bonferronis_allowance(desks):
    waits = desks.filter(desks=1)["wait"].to_numpy()
    (check,) = advisor.analyze(desks, targets="wait < 10").decision.standings[0].checks
    low, high = stats.t.interval(1 - 0.05 / 4, 11, waits.mean(), stats.sem(waits))
    assert check.interval.low <= low + 1e-9 < high <= check.interval.high + 2e-9
    assert min(low - check.interval.low, check.interval.high - high) == pytest.approx(0, abs=1e-9)


def test_it_says_when_none_meets_and_which_pull_against_each_other(desks):
    assert "None of the 4 settings meets wait < 1." in said(
        advisor.analyze(desks, targets="wait < 1")
    )
    wasteful = desks.filter(desks=2).with_columns(
        desks=pl.lit(9, pl.Int64), cost=pl.col("cost") + 200
    )
    found = advisor.analyze(pl.concat([desks, wasteful]), least=["cost", "wait"]).decision
    assert (sorted(own["desks"] for own in found.front), found.choice) == ([*"1234"], None)


@pytest.mark.parametrize(
    ("target", "standing"),
    [
        ("90% of output < 3", "meets"),
        ("90% of output < 2", "fails"),
        ("80% of output >= 0.1", "meets"),
        ("output > 1.5", "fails"),
    ],
)
def test_service_levels_of_one_series(rng, target, standing):
    assert standings(advisor.analyze(rng.exponential(size=5000), targets=target)) == [standing]


def test_an_event_that_no_run_showed_does_not_meet_a_small_share(rng):
    cells = grid(20, design=("old", "new"))
    table = cells.with_columns(failed=pl.Series(np.append(rng.random(20) < 0.6, np.zeros(20))))
    assert standings(advisor.analyze(table, targets="failed < 1%")) == ["fails", "undecided"]
    assert standings(advisor.analyze(table, targets="failed < 25%"))[1] == "meets"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"targets": "wait = 3"}, "Write it like"),
        ({"targets": "100% of wait < 3"}, "between 0% and 100%"),
        ({"targets": "wiat < 3"}, "wait"),
        ({"targets": ["peak wait < 3", "cost < 9"]}, "--per-run max"),
        ({"least": ["wait", "cost"], "most": "desks"}, "two names"),
        ({"tolerance": 1}, "--observed too"),
        ({"observed": 3}, "Say which"),
        ({"observed": "wait=much"}, "no number and no file"),
        ({"observed": {"wait": 3}, "tolerance": "some"}, "not understood"),
    ],
)
def test_a_slip_in_a_question_is_named(desks, options, words):
    with pytest.raises(advisor.InputError, match=words):
        advisor.analyze(desks, **options)


@pytest.mark.parametrize(
    ("observed", "tolerance", "standing"),
    [
        (5, 0.5, "agrees"),
        (5, "10%", "agrees"),
        (5, (), "undecided"),
        (6, (), "differs"),
        (6, 0.5, "differs"),
        ("5±2", 0.5, "undecided"),
    ],
)
def test_a_model_against_a_figure(rng, observed, tolerance, standing):
    found = advisor.analyze(
        5 + stats.zscore(rng.normal(size=2000)), observed=observed, tolerance=tolerance
    )
    assert [each.standing for each in found.agreements] == [standing]
    assert found.plan.action == "none"  # none of these is for want of runs


def test_real_data_bring_their_own_noise(rng):
    model, real = rng.normal(5, 1, 30), rng.normal(5, 3, 15)
    (found,) = advisor.analyze(model, kind="replications", observed=real, tolerance=0.1).agreements
    welch = stats.ttest_ind(model, real, equal_var=False).confidence_interval()
    assert found.estimate == pytest.approx(model.mean() - real.mean())
    assert 1 <= found.interval.half_width / (welch.high - found.estimate) < 1.5
    assert "would not help" in found.reason


def test_every_claim_is_verified(cli, desks, tmp_path):
    desks.write_csv(tmp_path / "d.csv")
    write_column(tmp_path / "real.csv", 8 + sample("ar1", 400, mean=0.0, phi=0.3))
    words = [
        "--target",
        "wait < 10",
        "--least",
        "cost",
        "--observed",
        "real.csv",
        "--tolerance",
        "1",
    ]
    status, out, _ = cli("analyze", "d.csv", *words, "--record", "r.json", "--report", "r.html")
    assert (status, "wait [desks=3] agrees" in out) == (0, True)
    assert cli("verify", "r.json")[0] == cli("verify", "r.html")[0] == 0
    assert advisor.load(tmp_path / "r.html").decision.choice == {"desks": "3"}
    stored = (tmp_path / "r.json").read_text()
    for true, false in (
        ('"standing": "fails"', '"standing": "meets"'),
        ('"clear": true', '"clear": false'),
        ('"count": 400', '"count": 900'),
    ):
        (tmp_path / "r.json").write_text(stored)
        edit(tmp_path / "r.json", true, false)
        assert cli("verify", "r.json")[0] == 1


def test_one_series_keeps_its_answer_in_the_record(cli, tmp_path):
    write_column(tmp_path / "w.csv", sample("mm1", 30_000))
    assert cli("analyze", "w.csv", "--target", "wait<9", "--report", "r.html")[0] == 0
    assert (cli("verify", "r.html")[0], standings(advisor.load(tmp_path / "r.html"))) == (
        0,
        ["meets"],
    )


def test_compare_says_when_its_winner_misses_the_standard(desks):
    assert "But none meets the standard of 2." in said(
        advisor.compare(desks, column="wait", best="min", standard=2)
    )
    assert "desks=4 meets the standard" in said(
        advisor.compare(desks, column="wait", best="min", standard=7)
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", questions.CASES)
def test_the_claims_hold(name):
    found, wrong = questions.score(name, 100, 78)
    assert wrong <= 0.08
    assert found >= (0.5 if "single runs" in name else 0.8)


def test_a_cost_that_the_factors_fix_does_not_stand_in_for_them(rng):
    cells = grid(4, machines=(1, 2, 3), buffer=(5, 10, 20), speed=(1.5, 2.5))
    cost, made = (
        100 * cells["machines"] + cells["buffer"],
        25 * cells["machines"] + rng.normal(size=72),
    )
    found = advisor.analyze(
        cells.with_columns(cost=cost, made=made), targets="made > 40", least="cost"
    )
    assert {own["machines"] for own in found.decision.contenders} == {"2"}
    assert (found.decision.choice["machines"], found.decision.choice["buffer"]) == ("2", "5")


@pytest.mark.parametrize("by", [(), ("servers", "priority")])
def test_a_class_of_customers_is_never_the_choice(rng, by):
    cells = grid(10, servers=(2, 3, 5)).join(pl.DataFrame({"n": range(100)}), how="cross").drop("n")
    urgent = rng.random(len(cells)) < 0.5
    waits = np.where(urgent, 8, 36) / cells["servers"].to_numpy() * rng.gamma(9, 1 / 9, len(cells))
    log = cells.with_columns(priority=pl.Series(np.where(urgent, "high", "low")), wait=waits)
    assert advisor.analyze(log, by=by, targets="wait < 9", least="servers").decision.choice == {
        "servers": "5"
    }


def test_the_plan_has_the_runs_that_would_rule_out_a_rare_event(rng):
    def planned(runs):
        failed = np.append(rng.random(runs) < 0.6, np.zeros(runs))
        return advisor.analyze(
            grid(runs, spares=(1, 3)).with_columns(failed=failed), targets="failed < 1%"
        )

    assert standings(planned(planned(20).plan.runs)) == ["fails", "meets"]


def test_a_percentage_suits_the_outputs_own_scale(rng):
    losses = {"lost": rng.normal(0.4, 0.01, 30), "lost_pct": rng.normal(0.4, 0.01, 30)}
    found = [advisor.analyze(losses, kind="replications", targets=f"{n} < 1%") for n in losses]
    assert list(map(standings, found)) == [["fails"], ["meets"]]


def test_a_target_on_a_peak_takes_the_peaks(rng):
    runs = rng.normal(size=(12, 50))
    found = advisor.analyze(runs, targets="peak output < 9")
    assert (found.estimate, standings(found)) == (pytest.approx(runs.max(axis=1).mean()), ["meets"])


def test_an_exact_effect_has_no_rounding_for_an_interval():
    cells = grid(1, rate=(1, 2, 3, 4), size=(5, 10, 20))
    assert "raises it by 30, or" in said(
        advisor.analyze(cells.with_columns(y=10 * cells["rate"] + cells["size"] * 1.1))
    )


def test_inputs_that_move_together_are_named(rng):
    a, b = rng.random((2, 200))
    columns = {"a": a, "b": b, "c": a + rng.normal(0, 0.05, 200), "y": a + rng.normal(0, 0.1, 200)}
    found = advisor.analyze(pl.DataFrame(columns), inputs=[*"abc"]).effects
    assert [effect.moves_with for effect in found[:3]] == [("c",), (), ("a",)]


@pytest.mark.parametrize(("seeds", "verdict"), [(1, "provisional"), (20, "reliable")])
def test_effects_on_one_seed_may_be_that_seeds_alone(rng, seeds, verdict):
    designs = enumerate((a, b) for a in range(2, 7) for b in (10, 20, 30, 40))
    table = pl.DataFrame(
        {"a": a, "b": b, "seed": 42 + n % seeds, "wait": rng.normal(a + b, 0.3)}
        for n, (a, b) in designs
    )
    effects = advisor.analyze(table, by=["a", "b"]).effects
    assert [effect.verdict for effect in effects if effect.clear] == [verdict] * 2


def spoilt(frame, level, value):
    """Without a usable wait at that many desks: one is infinite, or all are blank."""
    rows = (pl.col("desks") == level) & ((pl.col("run") == 1) | pl.lit(value is None))
    return frame.with_columns(wait=pl.when(rows).then(value).otherwise("wait"))


@pytest.mark.parametrize("value", [np.inf, None])
@pytest.mark.parametrize("outputs", [["wait"], ["wait", "cost"]])
def test_a_setting_with_no_result_keeps_a_choice_open(desks, value, outputs):
    frame = spoilt(desks, 1, value).select("desks", "run", *outputs)
    found = advisor.analyze(frame, by="desks", most="wait")
    assert found.decision.choice is None
    assert {own["desks"] for own in found.decision.contenders} == {"1", "2"}
    assert "would not settle" in said(found)
    assert (
        advisor.analyze(frame, by="desks", targets="wait < 14", least="desks").decision.choice
        is None
    )


def test_a_setting_with_no_result_that_cannot_be_the_choice_does_not_block_it(desks, tmp_path):
    spoilt(desks, 4, np.inf).drop("cost").write_csv(tmp_path / "desks.csv")
    found = advisor.analyze(
        advisor.read(tmp_path / "desks.csv"), targets="wait < 14", least="desks"
    )
    assert found.decision.choice == {"desks": "2"}
    assert standings(found) == ["fails", "meets", "meets", "undecided"]
    assert "The matter is settled" in said(found)


def test_a_system_with_no_result_is_not_beaten(desks, tmp_path):
    frame = spoilt(desks, 1, np.inf)
    frame.write_csv(tmp_path / "desks.csv")
    found = advisor.compare(frame, best="max", column="wait")
    assert (found.best, set(found.contenders)) == (None, {"desks=1", "desks=2"})
    reading = advisor.read(tmp_path / "desks.csv", column="wait")
    assert advisor.compare(reading, best="max").best is None
    assert "The first is desks=1" in said(found)
    # Those that the user picks out, and another output, are not held up by it.
    assert advisor.compare(dict(reading), best="max").best == "wait [desks=2]"
    assert advisor.compare(frame, best="max", column="cost").best == "desks=4"


def test_a_column_with_no_result_is_not_beaten(rng):
    frame = pl.DataFrame({name: rng.normal(n, 0.1, 30) for n, name in enumerate("abc")})
    frame[0, "c"] = np.inf
    found = advisor.compare(frame, best="max", column=list("abc"), kind="replications")
    assert (found.best, set(found.contenders)) == (None, {"b", "c"})


def test_an_experiment_is_not_settled_by_a_setting_with_no_result():
    def model(rng, desks):
        return {"wait": rng.normal(24 / desks) if desks > 1 else None}

    found = advisor.experiment(model, {"desks": [1, 2, 3]}, most="wait", seed=1)
    assert found.decision.choice is None
    assert found.advice[0].control.stopped == "hopeless"


def test_a_design_of_one_change_at_a_time_is_not_taken_for_scattered(rng):
    changes = [{"a": 1, "b": 1} | {name: level} for name in "ab" for level in range(2, 10)]
    cells = pl.DataFrame(
        [own | {"run": run} for own in [*changes, {"a": 1, "b": 1}] for run in range(10)]
    )
    log = cells.with_columns(wait=rng.normal(10 + cells["a"] ** 2, 0.1))
    found = advisor.analyze(log, by=["a", "b"])
    assert "EFFECT-11" not in [firing.rule for firing in found.study.trace]
    assert [effect.clear for effect in found.effects] == [True, False]
    assert found.effects[0].estimate == pytest.approx(80, abs=0.2)


def test_the_effects_of_exact_results_have_few_digits():
    cells = grid(5, a=(1, 2, 3), b=(1, 2))
    found = advisor.analyze(
        cells.with_columns(cost=pl.col("a") / 3 + pl.col("b") / 7), by=["a", "b"]
    )
    assert "raises it by 0.6667" in said(found)


@pytest.mark.parametrize(("blank", "choice"), [(1, {"desks": "2"}), (5, None)])
def test_many_blank_results_leave_a_setting_undecided(desks, blank, choice):
    lost = (pl.col("desks") == 2) & (pl.col("run") <= blank)
    frame = desks.with_columns(wait=pl.when(~lost).then("wait"))
    found = advisor.analyze(frame, targets="wait < 14", least="desks")
    assert found.decision.choice == choice
    assert ("5 of 12 runs have no number" in said(found)) == (choice is None)


def test_a_factor_taken_for_an_output_has_no_effects(rng):
    """It is constant under most settings, and no series under one."""
    patience = np.r_[np.full(20, 30), rng.choice([15, 30, 60], 30)]
    frame = pl.DataFrame(
        {"desks": np.repeat([1, 2, 3], [10, 10, 30]), "run": np.tile(range(10), 5)}
    )
    frame = frame.with_columns(patience=patience, wait=rng.normal(5, 1, 50))
    found = advisor.analyze(
        frame.sample(fraction=1, shuffle=True, seed=1), by="desks", replication="run", time="none"
    )
    assert {advice.output for advice in found.advice} == {"patience", "wait"}


def test_a_shorter_column_has_no_blank_results(rng):
    frame = pd.DataFrame(
        {"A": pd.Series(rng.normal(5, 1, 40)), "B": pd.Series(rng.normal(7, 1, 20))}
    )
    found = advisor.compare(frame, best="min", column=["A", "B"], kind="replications")
    assert (found.best, [own.verdict for own in found.analyses]) == ("A", ["reliable"] * 2)


def test_a_setting_may_fill_fewer_columns_of_runs(rng):
    frame = pd.DataFrame(rng.normal(5, 1, (3, 30)), columns=[f"run {n}" for n in range(1, 31)])
    frame.iloc[1, 15:] = np.nan
    frame.insert(0, "scenario", ["base", "fast", "slow"])
    assert [own.verdict for own in advisor.analyze(frame).advice] == ["reliable"] * 3
