"""Experiments as people run them: loose ends, failed runs, cycles, and few runs."""

import math
import re
from html import unescape

import numpy as np
import polars as pl
import pytest
from scipy import stats

import advisor
from advisor.models.clinic import Clinic
from estimators.diagnostics.unlike_runs import minority
from knowledge.thresholds import REGIME_LEVEL
from tests.benchmarks import studies
from tests.conftest import fired, sample


def run(name, seed=1, **options):
    truth, ideal, experiment = studies.EXPERIMENTS[name]
    return truth, ideal, advisor.analyze(**experiment(np.random.default_rng(seed)), **options)


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("census, 14 days, 20 runs", "DATA-17"),
        ("census, 5 weeks with quiet weekends, 25 runs", "DATA-17"),
        ("finished stays with times, 12 runs", "END-02"),
        ("finished stays without times, 12 runs", "END-03"),
        ("drains over the last 4%", "END-03"),
        ("2 runs of 30,000 waits", "WIDEN-06"),
    ],
)
def test_good_data_get_their_answer(name, rule):
    truth, _, advice = run(name)
    assert (advice.verdict, rule in fired(advice)) == ("reliable", True)
    assert abs(advice.estimate - truth) < 1.5 * advice.interval.half_width
    assert (advice.cooldown > 0) == rule.startswith("END")


@pytest.mark.slow
@pytest.mark.parametrize("name", studies.EXPERIMENTS)
def test_reliable_answers_seldom_miss(name):
    given, missed, widths = studies.score(name, 150, 8128)
    assert missed <= 0.05 + 2.5 * math.sqrt(0.05 * 0.95 / 150)
    if math.isnan(studies.EXPERIMENTS[name][0]) or "outlast" in name:
        assert given <= 0.02
    elif "fades" not in name:
        assert given >= 0.7
    # Three to nine runs pay for levels that each may have of its own.
    assert np.mean(widths or 1) < (2 if re.match("[3-9] runs of", name) else 1.55)


@pytest.mark.parametrize(
    "name", [name for name in studies.EXPERIMENTS if re.match(r"2 .*of 20\b(?!,)", name)]
)
def test_runs_unlike_the_rest_are_named(name):
    advice = run(name)[2]
    assert advice.verdict != "reliable"
    assert "(run 4, 12)." in " ".join(str(advice).split())


def test_runs_are_named_as_their_table_names_them(rng):
    waits = np.where(np.isin(range(30), [0, 7, 23]), 0, rng.normal(5, 0.4, 30))
    advice = advisor.analyze(pl.DataFrame({"run": np.arange(30) + 100, "wait": waits}))
    assert (advice.verdict, advice.reason[-20:]) == ("provisional", "(run 100, 107, 123).")


def test_a_run_that_stops_early_is_named(rng):
    times = [np.sort(rng.uniform(0, end, 5 * end)) for end in [900] * 5 + [300]]
    advice = advisor.analyze([rng.exponential(0.1, len(t)) for t in times], times=times)
    assert (advice.verdict, advice.reason[-4:]) == ("provisional", ": 6.")


def test_skewed_results_are_seldom_taken_for_two_regimes(rng):
    laws = [stats.norm(5), stats.expon(), stats.lognorm(1), stats.poisson(3), stats.gamma(3)]
    flagged = [
        minority(law.rvs(count, random_state=rng) * 1.0).p_value < REGIME_LEVEL
        for law in laws
        for count in (10, 30, 100)
        for _ in range(150)
    ]
    assert np.mean(flagged) < 0.005


def test_runs_that_end_by_themselves_are_offered_the_finite_analysis(rng):
    def epidemic():
        ill = [30]
        while ill[-1]:
            ill.append(rng.binomial(2 * ill[-1], 0.48) if len(ill) < 400 else 0)
        return ill

    runs = [epidemic() for _ in range(40)]
    assert advisor.analyze(runs).estimate == pytest.approx(np.mean([len(run) - 1 for run in runs]))
    advice = advisor.analyze(runs, horizon="steady")
    assert (advice.verdict, "--horizon finite" in advice.remedy) == ("unsteady", True)
    assert advisor.analyze(runs, horizon="finite").estimate == pytest.approx(
        np.mean([np.mean(run) for run in runs])
    )


def test_unfinished_entities_are_counted_and_cost_the_verdict(rng):
    came, stays = np.sort(rng.uniform(0, 100, (20, 150))), rng.exponential(20, (20, 150))
    table = {"run": np.repeat(range(20), 150), "arrival": came.ravel(), "stay": stays.ravel()}
    unfinished = (came + stays > 100).ravel()
    logged = pl.DataFrame(table | {"stay": np.where(unfinished, np.nan, stays.ravel())})
    advice = advisor.analyze(logged, horizon="finite")
    assert advice.verdict == "provisional"
    assert re.match(rf"{unfinished.sum()} entities .* too low", advice.reason)
    assert advisor.analyze(logged.drop_nans(), horizon="finite").verdict == "provisional"
    assert advisor.analyze(pl.DataFrame(table), horizon="finite").verdict == "reliable"


@pytest.mark.parametrize("options", [{}, {"cooldown_time": 60}, {"cooldown": 400}])
def test_a_cooldown_does_not_excuse_stays_that_outlast_it(options):
    truth, _, advice = run("long-tailed stays that outlast 12 runs", **options)
    assert advice.estimate < truth
    assert (advice.verdict, "END-08" in fired(advice)) == ("provisional", True)


def test_a_count_taken_every_hour_is_no_log_of_stays(rng):
    counts = rng.poisson(40, (10, 400))
    advice = advisor.analyze(list(counts), times=[np.arange(400.0)] * 10)
    assert (advice.verdict, advice.cooldown) == ("reliable", 0)


def test_a_cooldown_is_obeyed(rng):
    values, times = rng.normal(size=3000), np.arange(3000) * 2.0
    by_count = advisor.analyze(values, cooldown=500, truncation="none")
    by_time = advisor.analyze(values, times=times, cooldown_time=1000, truncation="none")
    assert by_count.estimate == by_time.estimate == pytest.approx(values[:2500].mean())
    assert (by_time.cooldown, by_time.cooldown_time, by_count.cooldown_time) == (500, 1000, None)
    assert run("drains over the last 4%", cooldown=0)[2].verdict != "reliable"
    for bad in ({"cooldown": 3000}, {"cooldown_time": 5}, {"cooldown": -1}):
        with pytest.raises(advisor.InputError, match="cooldown"):
            advisor.analyze(values, **bad)


def test_a_hump_that_every_run_shares_is_a_warm_up(rng):
    """The first of a backlog waits no time at all, so the runs do not begin out of the ordinary."""
    clinic = Clinic(doctors=4)
    advice = advisor.analyze([clinic.log(rng, 400, backlog=60)["wait"] for _ in range(10)])
    assert advice.warmup > 60
    assert advice.verdict == "reliable"
    assert clinic.truth["wait"] in advice.interval


def test_the_second_opinion_does_not_explode():
    advice = advisor.analyze(np.random.default_rng(238).normal(size=100_000))
    assert advice.interval.half_width < 3 * 1.96 / math.sqrt(100_000)


def test_a_faint_slow_swing_costs_the_verdict_but_not_a_huge_interval():
    swing = 0.2 * np.cos(np.linspace(0, 2 * np.pi, 1000))
    sets = (np.random.default_rng(seed).normal(size=1000) - swing for seed in range(40))
    doubted = [advice for advice in map(advisor.analyze, sets) if "SIZE-13" in fired(advice)]
    assert len(doubted) >= 3
    assert all(advice.verdict == "provisional" for advice in doubted)
    assert np.median([a.interval.half_width for a in doubted]) < 3 * 1.96 / math.sqrt(1000)


def test_ten_normal_results_mostly_get_students_interval(rng):
    def is_students(values):
        ends = stats.ttest_1samp(values, 0).confidence_interval()
        return advisor.analyze(values, kind="replications").interval.low == pytest.approx(ends.low)

    assert np.mean([is_students(rng.normal(10, 1, 10)) for _ in range(100)]) > 0.8


def test_an_interval_stays_inside_what_is_possible():
    shares = advisor.analyze([1] * 28 + [0.5, 0], kind="replications")
    waits = advisor.analyze([1, 50, 30], kind="replications")
    profits = advisor.analyze([-1, 50, 30], kind="replications")
    assert (shares.interval.high, waits.interval.low) == (1, 0)
    assert profits.interval.low < 0 > waits.calculation.textbook_interval.low


@pytest.mark.parametrize(
    "data",
    [
        {"data": sample("mm1", 3000, 4)},
        {"data": sample("mm1", 40_000), "confidence": 0.9},
        {"data": [sample("mm1", 9000, seed) for seed in (1, 2)]},
        {"data": sample("independent", 40) ** 2, "kind": "replications"},
        {"data": [1, 50, 30], "kind": "replications"},
    ],
)
def test_the_page_gives_a_calculator_the_printed_ends(data):
    advice = advisor.analyze(**data)
    page = unescape(advice.to_html())

    def figures(pattern):
        found = re.search(pattern.replace("#", r"(-?[\d.]+(?:e-?\d+)?)"), page)
        return found and [float(each) for each in found.groups()]

    (error,), (estimate,) = figures("se   = #"), figures(r"low  = .* se = # ")
    t = stats.t.ppf(*figures("Student's quantile # on #"))
    long = t
    if skew := figures(r"\|skewness\| / 6 = # / 6"):
        (beta,) = figures("held at its limit of #") or [skew[0] / 6]
        long = (1 - np.cbrt(1 - 6 * beta * (t + beta))) / (2 * beta)
    low, high = (long if f"estimate {sign} arm" in page else t for sign in "−+")
    (floor,) = figures(r"low  = .*, held at #") or [-math.inf]
    ends = max(floor, estimate - low * error), estimate + high * error
    assert ends == pytest.approx((advice.interval.low, advice.interval.high), rel=1e-3)
    if advice.calculation.error_source != "method":
        assert f"The {advice.method} method alone gives" in " ".join(str(advice).split())
