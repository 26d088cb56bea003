"""Whether what a model gave is a fair sample of one measure. Any doubt reaches the verdict."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy import special

from advisor.readers.table import Lacking, Piece
from advisor.series.output import meant
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.live import LIVE, Blank, Failed, Lines, Unfinished
from knowledge.trace import Firing


def unfinished(timed_out: int, passed_over: int) -> tuple[Firing, ...]:
    return tuple(LIVE.consult([Unfinished(timed_out=timed_out, passed_over=passed_over)]).trace)


def with_lacking(pieces: list[Piece], lacking: Sequence[Lacking]) -> list[Piece]:
    """Runs that are missing cast a doubt on their own setting."""
    if not lacking:
        return pieces
    settings = [(each, _levels(each.setting)) for each in lacking]

    @cache  # a setting has a piece for each output and run
    def doubts(setting: tuple[tuple[str, object], ...]) -> tuple[Firing, ...]:
        shown = dict(setting)
        own = [
            each
            for each, levels in settings
            if all(shown.get(name, level) == level for name, level in levels)
        ]
        counts = sum(each.timed_out for each in own), sum(each.passed_over for each in own)
        return unfinished(*counts) if own else ()

    return [replace(p, doubts=(*p.doubts, *doubts(_levels(p.setting)))) for p in pieces]


def _levels(setting: Mapping[str, str]) -> tuple[tuple[str, object], ...]:
    return tuple((name, meant(label)) for name, label in setting.items())


def with_failures(pieces: Sequence[Piece], failing: Sequence[str]) -> list[Piece]:
    """Each setting of these outputs, and of formulas on them, is judged on its own failures."""

    def key(piece: Piece) -> tuple[object, ...]:
        return piece.measure, *piece.setting.items()

    def fails(measure: str) -> bool:
        return any(name.casefold() in measure.casefold() for name in failing)

    if not failing:
        return list(pieces)
    groups: dict[tuple[object, ...], list[Piece]] = {}
    for piece in (piece for piece in pieces if fails(piece.measure)):
        groups.setdefault(key(piece), []).append(piece)
    doubts = {name: _failures(own) for name, own in groups.items() if any(p.skipped for p in own)}
    return [replace(piece, doubts=doubts.get(key(piece), ())) for piece in pieces]


def with_blanks(pieces: Sequence[Piece], explained: Collection[str]) -> list[Piece]:
    """Runs with no result cast a doubt on their setting, unless that output's blanks are
    `explained`."""

    def judged(piece: Piece) -> Piece:
        fact = Blank(blank=piece.skipped - piece.padding, total=piece.rows - piece.padding)
        return replace(piece, doubts=(*piece.doubts, *LIVE.consult([fact]).trace))

    def is_open(piece: Piece) -> bool:
        is_plain = not (piece.doubts or piece.derived or piece.measure in explained)
        return piece.kind == "replications" and piece.skipped > 0 and is_plain

    return [judged(piece) if is_open(piece) else piece for piece in pieces]


def _failures(pieces: Sequence[Piece]) -> tuple[Firing, ...]:
    """Errors before a run's first value only put off its start."""
    failed = sum(piece.skipped for piece in pieces)
    for piece in (piece for piece in pieces if len(piece.values)):
        failed -= sum(gap * piece.rows < place + 1 for place, gap in enumerate(piece.gaps))
    total, of_runs = sum(piece.rows for piece in pieces), pieces[0].kind == "replications"
    if of_runs and pieces[0].derived:  # each piece is what one run's steps came to
        failed, total = sum(not len(piece.values) for piece in pieces), len(pieces)
    fact = Failed(failed=failed, total=total, unit="runs" if of_runs else "steps")
    return tuple(LIVE.consult([fact]).trace)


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
