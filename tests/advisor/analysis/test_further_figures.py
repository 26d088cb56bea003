"""The variance, Little's formula, unequal shares, a cut for each run, and the test for bias."""

import json
import math

import numpy as np
import polars as pl
import pytest
from scipy import stats

import advisor
from advisor.models import build
from estimators.truncation import TEXTBOOK_RULES
from tests.benchmarks import further, papers
from tests.conftest import fired, sample

SIDES = ("negative", "positive")


def test_the_variance_of_independent_results_is_s_squared(rng):
    results = rng.normal(10, 3, 200)
    found = advisor.analyze(results, kind="replications", variance=True)
    assert found.variance.estimate == pytest.approx(results.var(ddof=1))
    assert "The variance of the values is" in str(found)
    assert found.table()[0]["variance"] == found.variance.estimate


def test_the_variances_interval_allows_for_correlation():
    """Of AR(1), the variance's own is 2σ⁴(1 + φ²)/((1 − φ²)n)."""
    found = advisor.analyze(sample("ar1", 50_000, start=10), variance=True).variance
    truth = 1 / (1 - 0.81)
    assert (found.verdict, truth in found.interval) == ("reliable", True)
    error = truth * math.sqrt(2 * 1.81 / 0.19 / 50_000)
    assert found.interval.half_width == pytest.approx(2 * error, rel=0.35)


def test_the_variance_shares_the_means_fate():
    found = advisor.analyze(sample("mm1", 20_000, load=1.2), variance=True)
    assert (found.variance.verdict, found.variance.interval) == ("unsteady", None)


@pytest.mark.slow
@pytest.mark.parametrize("name", list(further.VARIANCES)[::2])
def test_the_variance_holds(name):
    """Of 200 at 5%, over 19 miss in under one case of 300."""
    _, misled = further.variances(name, 200, 7)
    assert misled <= 19 / 200


@pytest.fixture(scope="module")
def queue_log():
    return further.queue_log(np.random.default_rng(5), 0.5, 20_000)


def test_littles_formula_scales_the_wait_and_says_what_it_gained(queue_log):
    found = advisor.analyze(queue_log, arrival_rate=0.5, service_time=1, derive="queue-length")
    wait, (stay, queue, present) = found["wait"], found["wait"].indirect
    assert stay.interval.low == pytest.approx(wait.interval.low + 1)
    assert queue.interval.high == pytest.approx(wait.interval.high / 2)
    assert all(truth in own.interval for truth, own in ((2, stay), (0.5, queue), (1, present)))
    errors = (found[name].calculation.standard_error for name in ("wait", "time_in_system"))
    assert stay.variance_saved == pytest.approx(1 - (next(errors) / next(errors)) ** 2)
    assert "variance than when it is measured directly" in " ".join(
        found.to_text(full=True).split()
    )


def test_a_service_time_in_the_wrong_unit_is_doubted(queue_log):
    (stay,) = advisor.analyze(queue_log, service_time=60)["wait"].indirect
    assert (stay.verdict, "wait's unit" in stay.reason) == ("provisional", True)
    with pytest.raises(advisor.InputError, match="above 0"):
        advisor.analyze(queue_log, arrival_rate=-1)


def test_unequal_shares_add_up_to_the_joint_chance_of_error(rng):
    data = {name: np.linspace(-1, 1, 40)[rng.permutation(40)] for name in ("wait", "cost", "idle")}
    found = advisor.analyze(data, kind="replications", error_shares={"wait": 0.8})
    assert [own.confidence for own in found.values()] == pytest.approx([0.96, 0.995, 0.995])
    half = stats.t.ppf(0.98, 39) * stats.sem(data["wait"])
    assert found["wait"].calculation.textbook_interval.half_width == pytest.approx(half)
    with pytest.raises(advisor.InputError, match="add up"):
        advisor.analyze(data, error_shares=["wait=60%", "cost=40%"])


def test_a_report_with_all_of_them_is_verified(cli, tmp_path, queue_log):
    queue_log.write_csv(tmp_path / "log.csv")
    asked = ["--variance", "--service-time=1", "--arrival-rate=0.5", "--error-share=wait=70%"]
    status, out, err = cli("analyze", "log.csv", *asked, "--report=r.html", "--table=t.csv")
    assert status == 0, err
    assert "wait, implied queue-length" in out
    assert cli("verify", "r.html")[0] == 0


def test_each_run_can_have_its_own_cut(rng):
    runs = [build("ar1", {"start": -20}).sample(rng, 600) for _ in range(5)]
    cuts = [TEXTBOOK_RULES["mser"](run).point for run in runs]
    means = [run[cut:].mean() for run, cut in zip(runs, cuts, strict=True)]
    named = {"textbook": True, "method": "replications", "settings": {"cuts": "own"}}
    found = advisor.analyze(runs, truncation="mser", **named)
    expected = stats.t.interval(0.95, 4, np.mean(means), stats.sem(means))
    assert (found.interval.low, found.interval.high) == pytest.approx(expected)
    assert found.truncation_settings["cuts"] == ", ".join(map(str, cuts))
    with pytest.raises(advisor.InputError, match="--truncation"):
        advisor.analyze(runs, **named)


@pytest.mark.parametrize(("length", "is_advised"), [(300, True), (5000, False)])
def test_a_better_start_is_advised_where_the_warm_up_is_costly(rng, length, is_advised):
    runs = [build("ar1", {"start": -40}).sample(rng, length) for _ in range(20)]
    assert (
        "a start at the usual level" in " ".join(str(advisor.analyze(runs)).split())
    ) is is_advised


def test_a_named_method_is_told_whether_it_suits():
    def suiting(length):
        found = advisor.analyze(sample("ar1", length), textbook=True, method="lag-window")
        return [rule for rule in fired(found) if rule.startswith("BOOKSUIT")][-1]

    assert (suiting(20_000), suiting(300)) == ("BOOKSUIT-03", "BOOKSUIT-07")


def test_the_report_has_the_reviews_the_cusum_and_a_root_scale():
    waits = sample("mm1", 20_000, backlog=150)
    found = advisor.analyze(waits).with_evidence()
    reviews, kept = found.evidence.reviews, waits[found.warmup :]
    assert [own.observations for own in reviews] == [8 * 2**j for j in range(len(reviews))]
    last = reviews[-1]
    means = kept[: last.batches * last.batch_size].reshape(last.batches, -1).mean(axis=1)
    assert (last.mean, last.deviation) == pytest.approx(
        (means.mean(), means.std(ddof=1) * last.batch_size**0.5)
    )
    cusum = found.evidence.curves["cusum"]
    peak = np.argmax(np.cumsum(waits - waits.mean()))
    assert cusum.x[np.argmin(cusum.y)] == pytest.approx(peak, abs=200)
    page = found.to_html()
    assert all(
        words in page for words in ("Interim reviews", "as after a high start", "square-root")
    )


@pytest.mark.parametrize(
    ("transient", "sizes"),
    [
        ("quadratic", lambda k, n: (k * k - k * (2 * n + 1)) / (2 * n)),
        ("exponential:40", lambda k, n: np.exp(-(k - 1) / 40)),
        ("linear:100", lambda k, n: np.maximum(101 - k, 0)),
        ([9, 5, 2], lambda k, n: np.select([k == 1, k == 2, k == 3], [9, 5, 2])),
    ],
)
def test_the_bias_test_is_a_regression_on_the_transient(transient, sizes):
    values = sample("ar1", 2000, phi=0.5, start=-10)
    centred = (shape := sizes(np.arange(1, 2001), 2000)) - shape.mean()
    spread = 50 * values[1000:].reshape(20, 50).mean(axis=1).var(ddof=1)
    statistic = -centred @ values / math.sqrt(spread * (centred @ centred))
    found = advisor.bias_test(values, bias="negative", variance="batch-means", transient=transient)
    assert (found.statistic, found.p_value) == pytest.approx((statistic, stats.t.sf(statistic, 19)))


def test_the_bias_test_as_a_command(cli, tmp_path):
    pl.DataFrame({"stock": sample("ar1", 3000, start=-200)}).write_csv(tmp_path / "s.csv")
    assert "stock: The start differs from the rest" in cli("bias-test", "s.csv")[1]
    (test,) = json.loads(cli("bias-test", "s.csv", "--warmup=200", "--json")[1])["tests"]
    assert (test["rejected"], test["observations"]) == (False, 2800)
    assert cli("bias-test", "s.csv", "--transient=linear")[0] == 2


@pytest.mark.parametrize("total", [200, 800])
def test_the_exact_bias_of_a_single_server_is_as_printed(total):
    assert papers.exact_biases(1, total)[2] == pytest.approx(papers.TABLE_1[1, total][2], abs=0.05)


def test_a_named_method_that_fails_is_not_replaced():
    found = advisor.analyze(sample("ar1", 5000), textbook=True, method="fishman-cycles")
    assert (found.method, found.interval) == ("fishman-cycles", None)


@pytest.mark.parametrize("name", ["time_in_system", "queue length"])
def test_only_a_wait_is_taken_for_one(name):
    with pytest.raises(advisor.InputError, match="starts from one wait"):
        advisor.analyze(sample("mm1", 2000), name=name, arrival_rate=0.8)


@pytest.mark.parametrize("transient", ["any", [-9, -5, -2]])
def test_a_bias_on_the_other_side_is_not_passed_over(transient):
    values = sample("ar1", 2000, start=-200)
    low, high = (advisor.bias_test(values, bias=side, transient=transient) for side in SIDES)
    assert (low.rejected, high.rejected, "not on the side" in str(high)) == (True, False, True)


def test_the_variance_of_lopsided_output_needs_a_longer_run_than_its_mean():
    advice = advisor.analyze(sample("mm1", 20_000), variance=True)
    assert (advice.verdict, advice.variance.verdict) == ("reliable", "provisional")
    assert "its variance rests on a few long spells" in advice.variance.reason


def test_littles_formula_gives_only_rough_counts_for_runs_that_end(rng):
    known = {"arrival_rate": 0.5, "service_time": 1}
    advice = advisor.analyze(rng.exponential(4, (30, 50)), name="wait", horizon="finite", **known)
    stay, *counts = advice.indirect
    assert [own.verdict for own in (stay, *counts)] == ["reliable", "provisional", "provisional"]
    assert all("is for the long run, and these runs end" in own.reason for own in counts)


def test_the_test_for_bias_warns_of_a_run_that_is_short_for_its_memory(rng):
    warning = "finds a bias more often than its level says"
    assert warning in str(advisor.bias_test(sample("mm1", 2000)))
    assert warning not in str(advisor.bias_test(rng.normal(size=2000)))
