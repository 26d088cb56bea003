"""OMNeT++ scalars: vectors of modules, formulas, repeats, and the rest of a results folder."""

import pickle

import numpy as np
import pytest

import advisor
from tests.advisor.readers.test_simulators import notes

RUNS = 8
SENT = np.random.default_rng(1).integers(40, 80, (RUNS, 6))
LAG = np.random.default_rng(2).uniform(1, 2, (RUNS, 6)).round(3)
RECEIVED = np.random.default_rng(3).binomial(SENT.sum(axis=1), 0.8)
TOTAL, ONE = "sum of N.host[*].app sent:count", "N.host[3].app sent:count"


def folder(tmp_path, hosts=6, more=lambda run: "", name="G"):
    paths = []
    for run in range(RUNS):
        lines = [f"version 2\nrun {name}-{run}\nattr configname {name}\nattr repetition {run}"]
        for host in range(hosts):
            lines.append(f"scalar N.host[{host}].app sent:count {SENT[run, host]}")
            lines.append(f"scalar N.host[{host}].app lag:mean {LAG[run, host]}")
        lines += [f"scalar N.sink received:count {RECEIVED[run]}", more(run)]
        paths.append(tmp_path / f"{name}-#{run}.sca")
        paths[-1].write_text("\n".join(lines) + "\n")
    return paths


def values(reading):
    return {name: pytest.approx(output.runs[0].tolist()) for name, output in reading.items()}


def test_a_recorded_id_is_no_output_unless_it_is_asked_for(tmp_path):
    paths = folder(tmp_path, more=lambda run: f"scalar N.sink lastPacketID:last {900 + 7 * run}")
    assert "N.sink lastPacketID:last" not in advisor.read(paths)
    assert list(advisor.read(paths, column="lastPacketID:last")) == ["N.sink lastPacketID:last"]


def test_counts_of_many_hosts_are_summed_and_the_rest_averaged(tmp_path):
    assert values(advisor.read(folder(tmp_path))) == {
        TOTAL: SENT.sum(axis=1).tolist(),
        "mean of N.host[*].app lag:mean": LAG.mean(axis=1).tolist(),
        "N.sink received:count": RECEIVED.tolist(),
    }


def test_a_few_modules_stay_apart(tmp_path):
    assert len(advisor.read(folder(tmp_path, hosts=4))) == 9


def test_a_sweep_of_the_number_of_hosts_is_combined_throughout(tmp_path):
    paths = folder(tmp_path, 2, name="Few") + folder(tmp_path, 6, name="Many")
    assert values(advisor.read(paths, column="sent:count")) == {
        f"{TOTAL} [config=Few]": SENT[:, :2].sum(axis=1).tolist(),
        f"{TOTAL} [config=Many]": SENT.sum(axis=1).tolist(),
    }


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (ONE, SENT[:, 3]),
        (TOTAL, SENT.sum(axis=1)),
        ("mean of sent:count", SENT.mean(axis=1)),
        ("sum of N.*.app lag:mean", LAG.sum(axis=1)),
    ],
)
def test_column_names_one_host_or_a_way_to_combine_them(tmp_path, column, expected):
    assert values(advisor.read(folder(tmp_path), column=column)) == {column: expected.tolist()}


def test_a_ratio_is_of_the_sums(tmp_path):
    advice = advisor.analyze(advisor.read(folder(tmp_path), column="received:count/sent:count"))
    assert advice.estimate == pytest.approx(RECEIVED.sum() / SENT.sum())


def test_packets_are_not_counted_again_in_each_layer(tmp_path):
    paths = folder(tmp_path, more=lambda run: f"scalar N.host[0].udp sent:count {run}")
    with pytest.raises(advisor.InputError, match=r"any of: N.host\[\*\].app sent:count, N.host"):
        advisor.read(paths, column="received:count/sent:count")


@pytest.mark.parametrize("column", [(), "sent:count"])
def test_one_host_is_still_found_under_its_name(tmp_path, column):
    reading = advisor.read(folder(tmp_path), column=column)
    assert pickle.loads(pickle.dumps(reading))[ONE].runs[0].tolist() == SENT[:, 3].tolist()
    results = advisor.analyze(reading)
    assert results[ONE].estimate == pytest.approx(SENT[:, 3].mean())
    assert "N.host[9].app sent:count" not in results


def test_a_mark_for_no_data_is_not_hidden_in_a_mean(tmp_path):
    def deaths(run):
        times = [-1 if host == run else 50 + host + run for host in range(6)]
        return "\n".join(f"scalar N.host[{h}] deathTime {t}" for h, t in enumerate(times))

    paths = folder(tmp_path, more=deaths)
    assert len(advisor.read(paths, column="deathTime")) == 6
    assert len(advisor.read(paths, column="deathTime", missing="none")) == 1
    with pytest.raises(advisor.InputError, match="no data"):
        advisor.read(paths, column="mean of deathTime")


def test_a_scalar_written_twice_is_one_result(tmp_path):
    paths = folder(tmp_path, more=lambda run: f"scalar N.sink received:count {RECEIVED[run]}")
    assert advisor.read(paths)["N.sink received:count"].runs[0].tolist() == RECEIVED.tolist()


def test_two_values_in_one_run_leave_a_scalar_out_of_all(tmp_path):
    def again(run):
        return f"scalar N.sink received:count {RECEIVED[run] + (run == 5)}"

    reading = advisor.read(folder(tmp_path, more=again))
    assert len(reading) == 2
    assert "several values: N.sink received:count" in notes(reading)


def test_a_whole_results_folder(tmp_path):
    folder(tmp_path)
    for run in range(RUNS):
        head = f"version 2\nrun G-{run}\nattr configname G\nattr repetition {run}\n"
        head += "vector 0 N.q length ETV\n"
        (tmp_path / f"G-#{run}.vec").write_text(f"{head}0 1 0.5 {run}\n0 2 1.5 3\n")
        (tmp_path / f"G-#{run}.vci").write_text(f"file 90 1700000000  \n{head}0 70 20 1 2 0.5\n")
    (tmp_path / "A-#0.vec").touch()
    paths = sorted(tmp_path.iterdir())
    reading = advisor.read(paths)
    assert reading[TOTAL].runs[0].tolist() == SENT.sum(axis=1).tolist()
    assert len(reading["N.q length"].runs) == RUNS
    assert "as an index or empty: A-#0.vec, G-#0.vci" in notes(reading)
    assert list(advisor.read(paths, column="sent:count")) == [TOTAL]
    with pytest.raises(advisor.InputError, match="index of a vector file"):
        advisor.read(tmp_path / "G-#0.vci")


def test_an_empty_file_among_tables_is_a_lost_run(tmp_path):
    (tmp_path / "run1.csv").write_text("wait\n1\n2\n")
    (tmp_path / "run2.csv").touch()
    with pytest.raises(advisor.InputError, match=r"run2\.csv: the file is empty"):
        advisor.read(sorted(tmp_path.iterdir()))
