"""Whether what a live model gave is a fair sample of one measure. Any doubt reaches the verdict."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from estimators.results import Array
from knowledge import thresholds as T
from knowledge.live import LIVE, Lines, Unfinished
from knowledge.trace import Firing


def unfinished(timed_out: int, passed_over: int) -> tuple[Firing, ...]:
    return tuple(LIVE.consult([Unfinished(timed_out=timed_out, passed_over=passed_over)]).trace)


def mixed_in_runs(results: Sequence[Array]) -> tuple[Firing, ...]:
    if len(results[0]) > T.MOST_LINES:
        return _in_turn(results[0][: T.FIRST_LENGTH], "series", T.FEW_LINES)
    alike = len({len(result) for result in results}) == 1 and len(results[0]) > 1
    return _judged(np.array(results), "runs", len(results)) if alike and len(results) > 2 else ()


def mixed_in_stream(values: Array) -> tuple[Firing, ...]:
    return _in_turn(values, "stream", T.MOST_LINES)


def _in_turn(values: Array, form: str, most: int) -> tuple[Firing, ...]:
    """The values are tried as rows of 2, 3 and so on."""
    periods = range(2, min(most, len(values) // T.LINE_BATCHES) + 1)
    rows = (values[: len(values) // period * period].reshape(-1, period) for period in periods)
    return next(filter(None, (_judged(each, form, T.LINE_BATCHES) for each in rows)), ())


def _judged(rows: Array, form: str, batches: int) -> tuple[Firing, ...]:
    """Each line against the next: a paired t-test on batches, and whether their ranges meet."""
    scale = float(np.abs(rows).max()) or 1.0
    rows = rows / scale
    steps = np.diff(rows[: len(rows) // batches * batches], axis=1)
    steps = steps.reshape(batches, -1, steps.shape[1]).mean(axis=1)
    errors = np.maximum(steps.std(axis=0, ddof=1), 1e-12) / np.sqrt(batches)
    scores = np.abs(steps.mean(axis=0)) / errors
    low, high = np.quantile(rows, [T.LINE_TAIL, 1 - T.LINE_TAIL], axis=0)
    place = int(scores.argmax())
    fact = Lines(
        form=form,
        lines=rows.shape[1],
        chance=float(2 * len(scores) * special.stdtr(batches - 1, -scores[place])),
        apart=bool(np.any((low[1:] > high[:-1]) | (high[1:] < low[:-1]))),
        one=float(rows[:, place].mean()) * scale,
        other=float(rows[:, place + 1].mean()) * scale,
    )
    return tuple(LIVE.consult([fact]).trace)
