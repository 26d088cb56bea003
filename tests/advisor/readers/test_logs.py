"""Ciw's records and JMT's loggers, against figures kept while the files are made."""

import numpy as np
import pandas as pd
import pytest

import advisor

NAN = float("nan")
CIW = (
    "id_number node arrival_date waiting_time service_start_date service_time service_end_date "
    "exit_date record_type"
)
JMT = "LOGGERNAME,TIMESTAMP,JOB_ID,CLASS_ID,INTERARRIVAL_ANYCLASS,SIMUL_START_TIME\n"


@pytest.fixture(scope="module")
def ciw():
    """Records of every type, and the total time that was spent waiting and in service."""
    rng, rows, waited, busy = np.random.default_rng(4), [], 0.0, 0.0
    for number, came in enumerate(np.cumsum(rng.exponential(1, 400))):
        fate = rng.choice(["service", "renege", "baulk", "rejection", "interrupted service"])
        wait, work, pause, rest = rng.exponential(0.5, 4)
        start = came + wait
        if fate in ("baulk", "rejection"):
            rows.append((number, 1, came, NAN, NAN, NAN, NAN, came, fate))
            continue
        waited += wait
        if fate == "renege":
            rows.append((number, 1, came, wait, NAN, NAN, NAN, start, fate))
            continue
        if fate == "interrupted service":
            rows.append((number, 1, came, wait, start, rest + work, NAN, start + rest, fate))
            start, waited, busy = start + rest + pause, waited + pause, busy + rest
        end, busy = start + work, busy + work
        rows.append((number, 1, came, start - came, start, work, end, end, "service"))
    return pd.DataFrame(rows, columns=CIW.split()), waited, busy


def area(output):
    return float(output.runs[0][:-1] @ np.diff(output.times[0]))


def test_everybody_counts_in_ciws_levels(read, ciw):
    records, waited, busy = ciw
    wanted = ["queue-length", "number-in-system", "utilisation", "throughput"]
    shuffled = records.sample(frac=1, random_state=1).to_csv(index=False)
    reading = read(shuffled, derive=wanted, capacity=10)
    assert area(reading["queue-length"]) == pytest.approx(waited)
    assert area(reading["number-in-system"]) == pytest.approx(waited + busy)
    assert area(reading["utilisation"]) == pytest.approx(busy / 10)
    served = (records.record_type == "service").sum()
    assert area(reading["throughput"]) == pytest.approx(served, rel=0.02)


@pytest.mark.parametrize(
    "options", [{}, {"derive": "queue-length"}, {"column": ["waiting_time", "record_type=renege"]}]
)
def test_ciws_waits_are_of_completed_services(read, ciw, options):
    records = ciw[0]
    waits = read(records.to_csv(index=False), **options)["waiting_time"]
    expected = records.waiting_time[records.record_type == "service"]
    assert waits.runs[0].tolist() == pytest.approx(expected.tolist())
    (reneged,) = (each for each in waits.origin.left_out if "renege" in each.reason)
    assert reneged.rows == (records.record_type == "renege").sum()


def test_ciws_types_can_be_counted_and_picked(read, ciw):
    records = ciw[0]
    reneged, text = records.record_type == "renege", records.to_csv(index=False)
    (share,) = read(text, column="record_type=renege").values()
    assert (share.runs[0].mean(), share.origin.left_out) == (reneged.mean(), ())
    (waits,) = read(text, column="waiting_time", where="record_type=renege").values()
    assert waits.runs[0].tolist() == pytest.approx(records.waiting_time[reneged].tolist())
    assert len(read(text, column="record_type")) == 5


def jmt(passages):
    rows = [f"{name},{time},{job},A,{1 + job % 3}," for time, name, job in sorted(passages)]
    return "\n".join(rows) + "1700000000000\n"


def journeys(seed, *loggers):
    rng = np.random.default_rng(seed)
    times = rng.exponential(3, (60, len(loggers)))
    times[:, 0] = np.cumsum(times[:, 0])
    stamps = np.cumsum(times, axis=1)
    return times, [(stamps[j, k], name, j) for j in range(60) for k, name in enumerate(loggers)]


def test_jobs_are_paired_between_loggers(read):
    times, passages = journeys(5, "In", "Mid", "Out")
    reading = read(JMT + jmt(passages))
    assert {name: o.runs[0].tolist() for name, o in reading.items()} == {
        "In to Out": pytest.approx(times[:, 1:].sum(axis=1).tolist()),
        "In to Mid": pytest.approx(times[:, 1].tolist()),
        "Mid to Out": pytest.approx(times[:, 2].tolist()),
    }


def test_jobs_of_an_appended_run_are_not_paired_with_the_first_runs(read):
    runs = [journeys(seed, "In", "Out") for seed in (6, 7)]
    text = JMT + "".join(jmt(passages) for _, passages in runs)
    found = read(text, blocks_are="runs")["In to Out"].runs
    assert np.array(found) == pytest.approx(np.array([times[:, 1] for times, _ in runs]))


def test_each_round_of_a_closed_network_counts(read):
    stamps = np.cumsum(np.random.default_rng(8).exponential(1, (3, 40)), axis=1)
    passages = [(t, "AB"[k % 2], job) for job in range(3) for k, t in enumerate(stamps[job])]
    reading, gaps = read(JMT + jmt(passages)), np.diff(stamps, axis=1)
    assert np.sort(reading["A to B"].runs[0]) == pytest.approx(np.sort(gaps[:, ::2], axis=None))
    assert np.sort(reading["B to A"].runs[0]) == pytest.approx(np.sort(gaps[:, 1::2], axis=None))


def test_a_fixed_delay_does_not_vary(read):
    passages = [(0.9 * j + k / 10, "AB"[k], j) for j in range(500) for k in (0, 1)]
    assert advisor.analyze(read(JMT + jmt(passages))).verdict == "constant"


def test_passages_are_not_paired_for_one_logger_or_when_they_are_asked_for(read):
    alone = read(JMT + jmt(journeys(9, "In")[1]))
    assert len(alone["INTERARRIVAL_ANYCLASS"].runs[0]) == 60
    both = JMT + jmt(journeys(9, "In", "Out")[1])
    asked = read(both, column="INTERARRIVAL_ANYCLASS")
    assert [len(output.runs[0]) for output in asked.values()] == [60, 60]
