"""How an output goes along a numeric factor, from intervals that all hold at once."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from advisor.study.cells import Cells
from estimators.effects import Noise
from estimators.intervals import arms
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.study import ANSWERS
from knowledge.study.effects import Claim, Overload, Plateau, Slopes, Steps, Trend
from knowledge.trace import Firing
from reports.record.answers import Response

_ROUNDING = 1e-11  # of the largest mean
_AT_ONCE = 200  # sums, which bounds the memory


@dataclass(frozen=True, eq=False)
class Contrasts:
    """`levels` turn the cells' means into the levels' effects. An interval may miss with `miss`."""

    levels: Array
    means: Array
    noise: Noise
    miss: float

    def between(
        self, firsts: Iterable[int], seconds: Iterable[int], statements: int = 1
    ) -> tuple[Array, Array]:
        """The ends of the intervals for each second level less the first."""
        each = np.eye(len(self.levels))
        return self.of(each[list(seconds)] - each[list(firsts)], statements)

    def of(self, sums: Array, statements: int) -> tuple[Array, Array]:
        ends = []
        for start in range(0, len(sums), _AT_ONCE):
            weights = sums[start : start + _AT_ONCE] @ self.levels
            estimates = weights @ self.means
            estimates[np.abs(estimates) < _ROUNDING] = 0
            for mean, error, freedom, skewness in zip(
                estimates, *self.noise.of(weights), strict=True
            ):
                lower, upper = arms(1 - self.miss / statements, freedom, skewness, T.MOST_BEND)
                error *= error > _ROUNDING
                ends.append((mean - lower * error, mean + upper * error))
        low, high = np.array(ends).T
        return low, high


def response(
    contrasts: Contrasts,
    labels: Sequence[str],
    positions: Array,
    cells: Cells,
    factor: str,
    *,
    fitted: bool,
) -> tuple[Response, list[Firing]]:
    """A `fitted` curve is read at only some points, so it may turn anywhere up to the next."""
    count, reach = len(labels), float(positions[-1] - positions[0]) or 1.0
    statements = 2 * math.comb(count, 2)  # the slopes have the other half of the chance to miss
    # Entry (i, j) is about level j less level i.
    low, high = np.zeros((2, count, count))
    firsts, seconds = np.triu_indices(count, 1)
    low[firsts, seconds], high[firsts, seconds] = contrasts.between(firsts, seconds, statements)
    low, high = low - high.T, high - low.T
    slight = T.SLIGHT_STEP * float(low.max())
    rises, falls = np.triu(low > slight), np.triu(high < -slight)
    flat = _flat_from(low, high)
    steepest = _steepest(contrasts, positions, 2 * (count - 1))
    overloaded, answered = (
        cells.overloaded(factor),
        sum(bool(r.advice.interval) for r in cells.results),
    )
    consultation = ANSWERS.consult(
        [
            Steps(
                rises=bool(rises.any()),
                falls=bool(falls.any()),
                peak=bool(np.any(rises.any(axis=0) & falls.any(axis=1))),
                trough=bool(np.any(falls.any(axis=0) & rises.any(axis=1))),
            ),
            Plateau(levels=count - flat, reach=float(positions[-1] - positions[flat]) / reach),
            Slopes(reach=float(np.ptp(positions[steepest])) / reach),
            Overload(levels=len(overloaded), answered=answered),
        ]
    )
    shape, claims = consultation.last(Trend, "shape"), {c["what"] for c in consultation.all(Claim)}
    unbeaten = np.flatnonzero(~(low > 0).any(axis=1 if shape == "peak" else 0))
    ends = np.clip(unbeaten[[0, -1]] + [-int(fitted), int(fitted)], 0, count - 1)
    turn = ends.tolist() if shape in ("peak", "trough") else []
    found = Response(
        shape,
        turn=tuple(labels[place] for place in turn),
        steepest=tuple(labels[place] for place in steepest if "steepest" in claims),
        level_from=labels[flat] if "plateau" in claims else None,
        overloaded=overloaded if "overload" in claims else (),
    )
    return found, consultation.trace


def _flat_from(low: Array, high: Array) -> int:
    """The first level from which no gap can be over a small share of the least whole change."""
    small = T.PLATEAU_CHANGE * float(low.max())
    return next((k for k in range(len(low)) if high[k:, k:].max() <= small), len(low) - 1)


def _steepest(contrasts: Contrasts, positions: Array, statements: int) -> list[int]:
    """The levels between which lie all the steps that are not clearly less steep than another."""
    gaps = np.maximum(np.diff(positions) / (np.ptp(positions) or 1), _ROUNDING)
    steps = np.diff(np.eye(len(positions)), axis=0) / gaps[:, None]
    effects = contrasts.levels @ contrasts.means
    steps *= np.sign(effects[-1] - effects[0])
    behind, _ = contrasts.of(steps[int(np.argmax(steps @ effects))] - steps, statements)
    possible = np.flatnonzero(behind <= 0)
    return [int(possible[0]), int(possible[-1]) + 1]
