"""Whether what a live model gave is a fair sample of one measure. Any doubt reaches the verdict."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from estimators.results import Array
from knowledge import thresholds as T
from knowledge.live import LIVE, Lines, Unfinished
from knowledge.trace import Firing


def unfinished(timed_out: int, passed_over: int) -> tuple[Firing, ...]:
    fact = Unfinished(timed_out=timed_out, passed_over=passed_over)
    return tuple(LIVE.consult([fact]).trace)


def mixed_in_runs(results: Sequence[Array]) -> tuple[Firing, ...]:
    alike = len({len(result) for result in results}) == 1 and 1 < len(results[0]) <= T.MOST_LINES
    return _judged(np.array(results), "runs") if alike and len(results) > 2 else ()


def mixed_in_stream(values: Array) -> tuple[Firing, ...]:
    """The values are tried as rows of 2, 3 and so on."""
    periods = range(2, min(T.MOST_LINES, len(values) // T.FEWEST_VALUES) + 1)
    found = (_judged(values[: len(values) // p * p].reshape(-1, p), "stream") for p in periods)
    return next(filter(None, found), ())


def _judged(rows: Array, form: str) -> tuple[Firing, ...]:
    """Of each line against the next, by a paired t-test and by whether their ranges meet."""
    scale = float(np.abs(rows).max()) or 1.0
    rows = rows / scale
    steps = np.diff(rows, axis=1)
    errors = np.maximum(steps.std(axis=0, ddof=1), 1e-12) / np.sqrt(len(rows))
    scores = np.abs(steps.mean(axis=0)) / errors
    low, high = np.quantile(rows, [T.LINE_TAIL, 1 - T.LINE_TAIL], axis=0)
    place = int(scores.argmax())
    fact = Lines(
        form=form,
        lines=rows.shape[1],
        chance=float(2 * len(scores) * special.stdtr(len(rows) - 1, -scores[place])),
        apart=bool(np.any((low[1:] > high[:-1]) | (high[1:] < low[:-1]))),
        one=float(rows[:, place].mean()) * scale,
        other=float(rows[:, place + 1].mean()) * scale,
    )
    return tuple(LIVE.consult([fact]).trace)
