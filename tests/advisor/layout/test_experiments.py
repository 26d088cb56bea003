"""Files that each hold a whole experiment, and none of its parameters."""

import pytest

import advisor
from tests.advisor.readers.simulators import ARENA_BLOCK


def reports(folder, rng, means):
    for name, mean in means.items():
        blocks = (
            ARENA_BLOCK.replace("{run}.5000", f"{rng.normal(mean, 0.3):.4f}").format(run=run)
            for run in range(1, 21)
        )
        (folder / name).write_text("".join(blocks))
    return [folder / name for name in means]


def test_arena_reports_that_differ_are_settings(tmp_path, rng):
    files = reports(tmp_path, rng, {"now.out": 3, "new.out": 2})
    results = advisor.analyze(advisor.read(*files, column="Desk 2.WaitingTime"))
    assert [round(result.estimate) for result in results.values()] == [3, 2]


def test_numbered_ones_that_look_alike_are_asked_about(tmp_path, rng):
    files = reports(tmp_path, rng, {"Model1.out": 3, "Model2.out": 2.95})
    with pytest.raises(advisor.Question, match="repeats of one design, or 2 designs"):
        advisor.read(*files, column="Desk 2.WaitingTime")
    pooled = advisor.read(*files, column="Desk 2.WaitingTime", files_are="runs")
    assert advisor.analyze(pooled).runs == 40
