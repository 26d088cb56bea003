"""R7, Schriber's rule."""

from estimators.batching import batch_means
from estimators.results import Array, Truncation, require
from estimators.truncation.search import earliest, first_true, window_extremes

_DEFAULT_WIDTH = 2.0  # standard deviations: five normal values span less about four times in ten


def batch_range(
    values: Array, *, batch_size: int = 30, batches: int = 5, width: float | None = None
) -> Truncation:
    """The first batch at which the latest `batches` means lie within `width` of each other (71).

    The default width is two standard deviations of the batch means in the second half.
    """
    means = batch_means(values, batch_size)
    require(len(means) >= batches)
    band = _DEFAULT_WIDTH * float(means[len(means) // 2 :].std()) if width is None else width

    def find(head: Array) -> int | None:
        lowest, highest = window_extremes(head, batches)
        return first_true(highest - lowest <= band)

    point = (earliest(means, find) + batches) * batch_size
    return Truncation(point, {"batch_size": batch_size, "batches": batches, "width": band})
