import polars as pl
import pytest

from advisor.web.jobs import Jobs


def test_work_goes_on_after_a_panic():
    def panic(show):
        raise pl.exceptions.PanicException("out of bounds")

    jobs = Jobs()
    with pytest.raises(RuntimeError, match="out of bounds"):
        jobs.result("first", panic, 5)
    assert jobs.result("second", lambda show: 1, 5) == 1
