import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import advisor
from advisor.control.named import has_names, named_results


def day(rng):
    return {"steady": rng.normal(10, 0.1), "noisy": rng.normal(10, 3), "lost": 0}


def test_it_stops_when_every_output_is_precise():
    results = advisor.replicate(day, precision=0.05, seed=2)
    assert list(results) == ["steady", "noisy", "lost"]
    assert results["steady"].precision_reached
    assert results["noisy"].precision_reached
    assert 100 < results["noisy"].runs == results["steady"].runs < 300  # (1.96·3/0.5)² is 138
    assert [advice.control.stopped for advice in results.advice] == ["precision"] * 2 + ["constant"]
    with ThreadPoolExecutor(3) as pool:
        assert advisor.replicate(day, precision=0.05, seed=2, executor=pool) == results


def test_a_limit_is_said_and_a_mean_of_zero_does_not_run_for_ever():
    assert "at its limit" in str(advisor.replicate(day, seed=2, max_runs=40))
    results = advisor.replicate(lambda rng: {"a": rng.normal(9), "b": rng.normal()}, seed=1)
    assert results["b"].control.stopped == "hopeless"
    assert results["b"].runs < 2000


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (lambda rng: {"a": 1.0} if rng.random() < 0.7 else {"b": 1.0}, "the same outputs"),
        (lambda rng: {"a": 1.0, "b": float("nan")}, "b: "),
        (lambda rng: {}, "no outputs"),
    ],
)
def test_a_bad_mapping(model, message):
    with pytest.raises(advisor.ModelError, match=message):
        advisor.replicate(model, seed=1)


@pytest.mark.parametrize(
    "printed",
    [
        '{"seed": 7, "wait": 1.5, "scenario": "a", "late": true}',
        'starting\n{\n  "wait": 1.5,\n  "late": 1\n}\n',
        "\ufeff# a comment\r\nrun,wait,late\r\n3,1.5,1\r\n",
        '"wait";"late";"note"\n1.5;TRUE;fine',
    ],
)
def test_what_a_child_may_print(printed):
    assert has_names(printed)
    assert {k: v.tolist() for k, v in named_results(printed).items()} == {
        "wait": [1.5],
        "late": [1],
    }


@pytest.mark.parametrize("printed", ["{'wait': 1}", '{"wait": null}', "a,b\n1,2\n3", "a,a\n1,2"])
def test_what_it_may_not(printed):
    with pytest.raises(advisor.ModelError, match="the simulation"):
        named_results(printed)


def test_a_title_over_single_numbers_names_no_outputs():
    assert not has_names("wait, in minutes\n1.5\n2.5\n")


def test_a_child_with_several_outputs_is_saved_and_verified(cli):
    code = "import random; random.seed({seed}); print('a,b'); print(random.gauss(9, 1), 5, sep=',')"
    command = [sys.executable, "-S", "-c", code]
    options = ["--precision=10%", "--seed=1", "--jobs=2", "--save=s.csv", "--record=r.json"]
    status, out, _ = cli("run", *options, "--", *command)
    assert status == 0
    assert "precision was reached" in out
    assert list(advisor.load("r.json")) == ["a", "b"]
    assert cli("verify", "r.json")[0] == 0
