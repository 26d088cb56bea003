"""Six lessons, each computed afresh from a seed."""

from collections.abc import Callable

from advisor.lab.lessons import (
    batch_size,
    common_numbers,
    naive,
    one_or_many,
    regeneration,
    warm_up,
)
from reports.lesson import Lesson

LESSONS: dict[str, Callable[[int], Lesson]] = {
    "naive-interval": naive.build,
    "warm-up": warm_up.build,
    "batch-size": batch_size.build,
    "one-run-or-many": one_or_many.build,
    "regeneration": regeneration.build,
    "common-random-numbers": common_numbers.build,
}
