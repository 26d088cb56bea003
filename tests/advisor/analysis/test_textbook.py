"""--textbook: the papers' own numbers, with the advisor's beside them."""

import json
from itertools import pairwise
from statistics import fmean

import numpy as np
import polars as pl
import pytest
from scipy import stats

import advisor
from estimators.methods import TEXTBOOK_METHODS
from knowledge.textbook.suiting import BY_NAME_ONLY
from tests.conftest import fired, sample, write_column
from tests.estimators import by_hand
from tests.estimators.test_textbook_methods import CASES as METHOD_CASES
from tests.estimators.test_textbook_methods import WAITS
from tests.estimators.test_truncation import CASES as RULE_CASES
from tests.estimators.test_truncation import SERIES

DOZEN = [2, 5, 9, 7, 11, 8, 13, 7, 10, 9, 12, 6]


def ends(found):
    return found.interval.low, found.interval.high


def exactly(expected):
    return pytest.approx(tuple(expected), rel=1e-10)


def runs(model, count, length, **settings):
    return [sample(model, length, seed, **settings) for seed in range(count)]


def test_drop_50_and_make_20_batches_of_1000(cli, tmp_path):
    waits = sample("mm1", 20_123)
    low, high = by_hand.interval(*by_hand.batch_means(waits[50:].tolist(), 20, 1000))
    write_column(tmp_path / "w.csv", waits)
    words = [
        "analyze",
        "w.csv",
        "--textbook",
        "--warmup",
        "50",
        "--method",
        "batch-means",
        "--set",
        "batch_size=1000",
    ]
    status, out, _ = cli(*words, "--report", "r.html")
    assert (status, f"{low:.3f} to {high:.3f}" in out, f"{high:.9g}" in out) == (0, True, True)
    assert "Left to itself, the advisor" in out
    (result,) = json.loads(cli(*words, "--json")[1])["results"]
    assert tuple(result["interval"].values()) == exactly((low, high))
    assert result["calculation"]["means"] == pytest.approx(by_hand.means_of(waits[50:], 1000))
    assert result["otherwise"] == json.loads(cli("analyze", "w.csv", "--json")[1])["results"][0]
    assert f"{low:.3f} to {high:.3f}" in (tmp_path / "r.html").read_text("utf-8")
    assert cli("verify", "r.html")[0] == 0
    assert ends(advisor.load(tmp_path / "r.html")) == exactly((low, high))


@pytest.mark.parametrize(("name", "settings", "slowly"), METHOD_CASES)
def test_a_named_method_gives_its_own_interval(name, settings, slowly):
    found = advisor.analyze(WAITS, textbook=True, warmup=11, method=name, settings=settings)
    assert ends(found) == exactly(by_hand.interval(*slowly(WAITS[11:].tolist(), **settings)))


@pytest.mark.parametrize(("name", "settings", "slowly"), RULE_CASES)
def test_a_named_rule_cuts_with_no_margin(name, settings, slowly):
    values, own = SERIES["ramp"], {f"{name}.{key}": value for key, value in settings.items()}
    found = advisor.analyze(
        values, textbook=True, truncation=name, method="batch-means", settings=own
    )
    cut = slowly(values.tolist(), **settings) or 0
    assert found.warmup == cut
    assert ends(found) == exactly(by_hand.interval(*by_hand.batch_means(values[cut:].tolist())))


def test_replications_count_once_whatever_their_length():
    data = [sample("mm1", length, length) for length in (300, 500, 900, 400)]
    found = advisor.analyze(data, textbook=True, warmup=100)
    assert ends(found) == exactly(
        by_hand.interval(*by_hand.student([fmean(r[100:]) for r in data]))
    )


def test_goldsmans_five_replications():
    found = advisor.analyze([3.2, 4.3, 5.1, 4.2, 4.6], kind="replications", textbook=True)
    assert [round(end, 2) for end in ends(found)] == [3.41, 5.15]


def test_a_level_is_batched_by_equal_times(rng):
    times, level = np.cumsum(rng.exponential(size=997)), rng.poisson(3, 997)
    found = advisor.analyze(
        level,
        times=times,
        kind="level",
        textbook=True,
        warmup_time=40,
        method="batch-means",
        settings={"batches": 7},
    )
    edges = np.linspace(40, times[-1], 8)
    means = [np.diff(np.clip(times, a, b)) @ level[:-1] / (b - a) for a, b in pairwise(edges)]
    assert ends(found) == pytest.approx(by_hand.interval(*by_hand.student(means)), rel=1e-8)


def test_a_dozen_values_get_a_number_and_a_warning():
    found = advisor.analyze(DOZEN, textbook=True, method="batch-means", settings={"batches": 4})
    assert ends(found) == exactly(by_hand.interval(*by_hand.batch_means(DOZEN, 4)))
    assert (found.verdict, found.otherwise.interval) == ("too-short", None)
    assert "Do not rely on this one." in " ".join(str(found).split())
    assert advisor.analyze(DOZEN, textbook=True).interval


@pytest.mark.parametrize(
    "options",
    [{"settings": {"batch_size": 2}, "warmup": 2000}, {"settings": {"batches": 1000}, "warmup": 0}],
)
def test_an_interval_that_claims_too_much_is_not_called_reliable(options):
    values = sample("mm1", 60_000, backlog=150)
    found = advisor.analyze(values, textbook=True, method="batch-means", **options)
    assert (found.verdict, found.otherwise.verdict) == ("provisional", "reliable")
    assert not found.all_reliable()


@pytest.mark.parametrize(
    ("rule", "data"),
    [
        ("R1", lambda: sample("independent", 500, law="normal")),
        ("R2", lambda: sample("cyclic", 2400, start=100)),
        ("R3", lambda: sample("ar1", 8000, phi=0.95, start=-50)),
        ("R4", lambda: runs("ar1", 5, 1000, start=10)),
        ("R5", lambda: sample("mm1", 10_000, load=0.6)),
        ("R6", lambda: sample("ar2", 3000, phi1=0, phi2=0, ramp=10, depth=9)),
        ("R7", lambda: sample("ar2", 20_000, ramp=3000, depth=20)),
        ("R8", lambda: runs("ar2", 5, 2000, ramp=300, depth=3)),
        ("R9", lambda: runs("ar2", 5, 2000, mean=0)),
        ("R10", lambda: sample("ar1", 5000, start=10)),
        ("R11", lambda: sample("ar2", 4000, ramp=200, depth=6)),
    ],
)
def test_each_rule_is_chosen_on_data_that_suit_it(rule, data):
    found = advisor.analyze(data(), textbook=True)
    assert found.truncation == rule
    assert found.truncation_settings or rule == "R1"


def lopsided(length, phi):
    return np.exp(sample("ar1", length, phi=phi, mean=0) * np.sqrt(1 - phi**2) / 2)


SUITING = {
    "replications": lambda: runs("ar1", 5, 100),
    "uncorrelated-sampling": lambda: sample("independent", 500, 2, law="normal"),
    "regenerative": lambda: sample("mm1", 5000, load=0.6),
    "lbatch": lambda: sample("independent", 2000),
    "autoregressive": lambda: sample("ar1", 3000, start=10),
    "standardized-time-series": lambda: lopsided(40_000, 0.5),
    "batch-means": lambda: lopsided(40_000, 0.9),
    "abatch": lambda: lopsided(4000, 0.6),
    "asap": lambda: np.tanh(sample("ar1", 3000, mean=0)),
    "overlapping-batch-means": lambda: lopsided(1000, 0.85),
    "spectral": lambda: lopsided(400, 0.95),
}


@pytest.mark.parametrize("method", [name for name in TEXTBOOK_METHODS if name not in BY_NAME_ONLY])
def test_each_method_is_chosen_on_data_that_suit_it(method):
    assert advisor.analyze(SUITING[method](), textbook=True, warmup=0).method == method


@pytest.mark.parametrize(
    "values", [[1], [1, 2], [3] * 50, range(40), [0] * 99 + [1], [1e200, 3e200, 2e200] * 4]
)
def test_awkward_values_end_in_a_verdict_that_is_not_reliable(values):
    found = advisor.analyze(list(values), textbook=True)
    assert found.verdict != "reliable"
    assert "By the textbook" in str(found)
    assert "By the textbook" in found._repr_html_()


def test_a_method_that_does_not_apply_says_why():
    found = advisor.analyze(sample("ar1", 5000), textbook=True, method="regenerative")
    assert (found.interval, found.method, found.verdict) == (None, "regenerative", "too-short")
    assert "does not keep returning" in found.reason


@pytest.mark.parametrize("paired", [False, True])
def test_a_comparison_and_a_study_use_the_textbooks_errors(paired):
    systems = {"a": runs("mm1", 4, 60), "b": runs("mm1", 4, 60, load=0.5)}
    a, b = ([fmean(run[10:]) for run in own] for own in systems.values())
    test = stats.ttest_rel(b, a) if paired else stats.ttest_ind(b, a, equal_var=False)
    options = {"textbook": True, "warmup": 10, "paired": paired}
    found = advisor.compare(systems, best="min", baseline="a", **options)
    assert tuple(vars(found.systems[1].versus_baseline).values()) == exactly(
        test.confidence_interval()
    )
    assert ends(found.systems[0]) == exactly(by_hand.interval(*by_hand.student(a)))
    assert found.otherwise.outcome == advisor.compare(systems, best="min", paired=paired).outcome
    study = advisor.analyze(systems, baseline="a", **options)
    assert ends(study.differences[0]) == exactly(test.confidence_interval())
    assert study.table()[0]["advisor_verdict"] == study["a"].otherwise.verdict
    for record in (found, study):
        assert "Left to itself" in str(record)


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", [["compare", "--best", "min"], ["analyze", "--files-are", "settings"]]
)
def test_a_report_on_several_systems_verifies(cli, tmp_path, command):
    for name, load in (("a", 0.5), ("b", 0.7)):
        write_column(tmp_path / f"{name}.csv", sample("mm1", 8000, load=load))
    words = ["a.csv", "b.csv", "--textbook", "--truncation", "R5", "--report", "r.html", "--why"]
    status, out, _ = cli(*command, *words)
    assert (status, out.count("by R5 (count 25)")) == (0, 2)
    assert cli("verify", "r.html")[0] == 0


class TestSettings:
    VALUES = sample("ar1", 20_000, start=-50)

    def analyse(self, settings, **options):
        return advisor.analyze(self.VALUES, settings=settings, **options)

    @pytest.mark.parametrize("window", [5, 15, 19])
    def test_welchs_window(self, window):
        assert (
            self.analyse({"window": window}, truncation="welch").truncation_settings["window"]
            == window
        )

    def test_thirty_batches_of_100_values(self):
        found = advisor.analyze(
            sample("independent", 100), method="batch-means", settings={"batches": 30}
        )
        assert found.calculation.method_settings["batches"] == 30

    def test_a_shared_name_has_one_owner_and_says_so(self):
        both = {"truncation": "R7", "method": "batch-means"}
        for settings, counts in (
            ({"batches": 12}, (5, 12)),
            ({"batches": 12, "r7.batches": 3}, (3, 12)),
        ):
            found = self.analyse(settings, **both)
            assert (
                found.truncation_settings["batches"],
                found.calculation.method_settings["batches"],
            ) == counts
            assert ("METHOD-18" in fired(found)) == (len(settings) == 1)
        assert self.analyse({"batch_size": 40}, **both).truncation_settings["batch_size"] == 40
        with pytest.raises(advisor.InputError, match=r"R7\.batches or batch-means\.batches"):
            self.analyse({"batches": 12}, textbook=True, **both)

    @pytest.mark.parametrize("textbook", [False, True])
    @pytest.mark.parametrize(
        ("options", "settings", "words"),
        [
            ({"method": "batch-means"}, {"batches": 30, "batch_size": 1000}, "more values than"),
            ({"truncation": "welch"}, {"window": 6000}, "cannot take window=6000"),
            ({"method": "batch-means"}, {"lags": 3}, "only with sizing=search"),
            ({"method": "batch-means"}, {"sizing": "search", "batches": 9}, "no use for batches"),
            ({"truncation": "R3"}, {"relaxation_time": 9, "load": 0.5}, "no use for load"),
            ({"truncation": "R2"}, {"period": 0.5}, "above 1"),
            ({"method": "lbatch"}, {"R7.batches": 9}, "no chosen rule or method 'R7'"),
            ({"method": "asap"}, {"batch_size": 1e30}, "the limit is"),
        ],
    )
    def test_refusals(self, options, settings, words, textbook):
        with pytest.raises(advisor.InputError, match=words):
            self.analyse(settings, textbook=textbook, **options)


def test_what_was_not_used_or_not_found_is_said():
    settings = {"batches": 10, "batch_size": 100}
    options = {"textbook": True, "truncation": "R9", "method": "batch-means"}
    said = str(advisor.analyze(SERIES["drain"], settings=settings, **options))
    assert "Nothing, since R9 found no cut." in said
    assert "The last 800 values, which are in no batch." in said


def test_a_level_regenerates_when_it_enters_its_state():
    level, times = [0, 1, 0, 2, 1, 0, 1, 0], [0, 2, 4, 6, 9, 10, 11, 12]
    found = advisor.analyze(level, times=times, kind="level", textbook=True, method="regenerative")
    assert (found.estimate, found.calculation.method_settings["cycles"]) == (10 / 12, 3)


def said(found):
    return " ".join(str(found).split())


def test_a_rule_that_would_drop_most_of_the_run_gives_way_to_the_next():
    waits = sample("mm1", 250, seed=0)
    assert advisor.analyze(waits, textbook=True, truncation="R5").warmup > 125
    advice = advisor.analyze(waits, textbook=True)
    assert (advice.truncation, advice.warmup) == ("R10", 17)
    assert "R5 would drop 58% of the run." in said(advice)


def test_a_method_for_one_run_is_said_to_be_pooled_over_several(rng):
    values = rng.normal(10, 1, (2, 600))
    advice = advisor.analyze(values, textbook=True, method="batch-means")
    assert advice.estimate == pytest.approx(values.mean())
    assert "The papers give batch-means for one run, and there are 2." in said(advice)


@pytest.mark.parametrize(
    ("method", "words"),
    [("autocovariance", "The autocovariance sum suits"), ("fishman-batches", "search suits")],
)
def test_a_named_method_is_said_to_suit_only_a_run_that_is_long_enough(rng, method, words):
    values = rng.normal(10, 1, 2000)
    long, short = (advisor.analyze(values[:n], textbook=True, method=method) for n in (2000, 200))
    assert words in said(long)
    assert f"no sign that {method} suits" in said(short)


def test_runs_with_the_same_seeds_are_paired_only_when_told(rng):
    shared = rng.normal(10, 1, 12)
    table = pl.DataFrame(
        {"scenario": name, "seed": 1000 + run, "wait": rng.normal(shared[run] + more, 0.05)}
        for name, more in (("base", 0), ("new", 0.3))
        for run in range(12)
    )
    (welch,) = advisor.analyze(table, textbook=True).differences
    (paired,) = advisor.analyze(table, textbook=True, paired=True).differences
    assert (welch.paired, welch.change) == (False, "unclear")
    assert (paired.paired, paired.change) == (True, "higher")


def test_the_textbook_stops_at_the_limit_of_runs():
    advice = advisor.replicate(
        lambda rng: rng.normal(10), precision=0.02, textbook=True, max_runs=15, seed=1
    )
    assert (advice.runs, advice.control.stopped, advice.precision_reached) == (15, "limit", False)
