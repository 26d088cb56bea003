"""The routes that entities take through an event log, and the spans that are worth timing."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import polars as pl

from estimators.results import Array
from knowledge import thresholds as T
from knowledge.vocabulary import words

Span = tuple[str, str]
_BEGINS = r"\b(start(s|ed)?|begins?|began|seize[sd]?)\b"
_ENDS = r"\b(end(s|ed)?|complete[sd]?|finish(es|ed)?|done|release[sd]?)\b"


@dataclass(frozen=True, eq=False)
class Routes:
    order: list[str]  # of the events, by their usual place
    steps: dict[Span, np.ndarray]  # the entities for which one event came straight after the other
    wholes: list[Span]  # activities, and the ways from a first event to a last

    @staticmethod
    def of(log: pl.DataFrame) -> "Routes":
        """`log` has who and event, in order of time, with no event twice for one entity."""
        log = log.with_columns(
            place=pl.int_range(pl.len()).over("who"), then=pl.col("event").shift(-1).over("who")
        )
        events = log.group_by("event", maintain_order=True).agg(
            pl.col("place").mean(),
            count=pl.len(),
            first=(pl.col("place") == 0).mean(),
            last=pl.col("then").is_null().mean(),
        )
        events = events.sort("place", maintain_order=True)
        order = events["event"].to_list()
        counts = dict(zip(order, events["count"], strict=True))
        steps = {
            (str(a), str(b)): rows["who"].to_numpy()
            for (a, b), rows in log.drop_nulls("then").group_by("event", "then")
            if len(rows) >= T.RARE_STEP * min(counts[a], counts[b])
        }
        firsts, lasts = (
            events.filter(pl.col(end) > T.IN_ORDER)["event"] for end in ("first", "last")
        )
        stays = [(a, b) for a in firsts for b in lasts if a != b and _share_entities(log, a, b)]
        return Routes(order, steps, [*_activities(order), *stays])

    @property
    def is_single(self) -> bool:
        return set(self.steps) == set(pairwise(self.order))

    @property
    def spans(self) -> list[Span]:
        steps = sorted(self.steps, key=lambda span: [*map(self.order.index, span)])
        return list(dict.fromkeys([*steps, *self.wholes]))

    def taken(self, one: str, other: str, gaps: Array) -> Array:
        """The gaps of those who went this way. A detour is no part of a step."""
        if (one, other) in self.wholes:
            return gaps
        direct = np.zeros(len(gaps), dtype=bool)
        direct[self.steps[one, other]] = True
        return np.where(direct, gaps, np.nan)


def marks_stages(events: list[str]) -> bool:
    """Whether they say that something begins or ends."""
    return any(re.search(f"{_BEGINS}|{_ENDS}", words(event)) for event in events)


def _activities(events: list[str]) -> list[Span]:
    """Such as weld_begins with weld_complete, whatever happened between them."""
    begun, ended = (
        {re.sub(mark, "", words(e)).strip(): e for e in events if re.search(mark, words(e))}
        for mark in (_BEGINS, _ENDS)
    )
    return [(begun[activity], ended[activity]) for activity in begun if activity in ended]


def _share_entities(log: pl.DataFrame, one: str, other: str) -> bool:
    return bool(log.filter(pl.col("event").is_in([one, other]))["who"].is_duplicated().any())
