import numpy as np
import pytest

from estimators import batching
from estimators.results import NotApplicable


def test_a_partial_batch_is_left_out():
    assert batching.batch_means(np.arange(7.0), 3).tolist() == [1, 4]
    assert batching.batch_means(np.arange(3.0), 3).tolist() == [1]
    assert batching.batch_means(np.arange(8.0).reshape(2, 4), 2).tolist() == [
        [0.5, 2.5],
        [4.5, 6.5],
    ]
    assert batching.batch_means(np.ones((2, 4)), 5).shape == (2, 0)


def test_fractional_batches_keep_in_step():
    assert batching.batch_edges(10, 2.4).tolist() == [0, 2, 5, 7, 10]
    assert batching.batch_edges(7, 2.5).tolist() == [0, 2, 5, 7]
    assert batching.batch_edges(9, 2.5).tolist() == [0, 2, 5, 8]


def test_a_plan_from_either_number_or_both():
    plans = [(None, None), (7, None), (None, 30), (2, 50), (100, None), (None, 100)]
    found = [batching.batch_plan(100, *plan, 12) for plan in plans]
    assert found == [(12, 8), (7, 14), (3, 30), (2, 50), (100, 1), (1, 100)]
    assert batching.batch_plan(1, None, None, 1) == (1, 1)
    for plan in [(101, None), (None, 101), (2, 51)]:
        with pytest.raises(NotApplicable, match="too-large"):
            batching.batch_plan(100, *plan, 12)


def test_condensing_leaves_at_most_so_many():
    assert [batching.condensed_size(n) for n in (0, 2048, 2049)] == [1, 1, 2]
    assert batching.condensed_size(100, 7, 5) == 21
    means, size = batching.condense(np.arange(7.0), 3)
    assert (means.tolist(), size) == ([1, 4], 3)


def test_window_means(rng):
    values = rng.normal(size=20)
    assert batching.window_means(values, 4) == pytest.approx(
        np.convolve(values, [0.25] * 4, "valid")
    )


def test_variance_in_blocks(rng):
    values = rng.normal(5, 2, 150_000)
    assert batching.variance(values) == pytest.approx(values.var(), rel=1e-12)


def test_thinning_takes_one_value_from_each_stretch_at_the_golden_offsets():
    values, golden = np.arange(1000.0), (5**0.5 - 1) / 2
    assert batching.thinned(values, 10).tolist() == [
        int(100 * (k + k * golden % 1)) for k in range(10)
    ]
    assert batching.thinned(values, 1000) is values
