"""Pairs the rows of an event log into a row for each entity."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
import polars as pl

from advisor.layout.draft import Draft
from advisor.layout.order import blocks
from advisor.layout.partition import Partition
from advisor.layout.profile import Profile
from advisor.readers.table import Column, Roles, Table
from estimators.results import Indices
from knowledge.layout import facts
from knowledge.vocabulary import words


@dataclass(frozen=True, eq=False)
class EventLog:
    draft: Draft
    event: Profile
    entity: Profile
    clock: Profile

    @cached_property
    def who(self) -> Indices:
        """Entities are numbered afresh in every run and scenario, and those restart the clock."""
        draft = self.draft
        keys = [
            profile.partition
            for name, profile in draft.profiles.items()
            if name in draft.added
            or profile.named in ("run", "seed", "iteration")
            or words(name) == "scenario"
        ]
        starts = blocks(self.clock.column.values, Partition.product(keys, draft.rows))
        if starts is not None:
            keys.append(Partition.of(Column("", starts)))
        return Partition.product([*keys, self.entity.partition], draft.rows).at(
            np.arange(draft.rows)
        )

    def fact(self, wanted: Sequence[str]) -> facts.Events:
        """`wanted` are the outputs that the user named, which may be columns of the log itself."""
        own = {name.casefold() for name in self.draft.profiles}
        return facts.Events(
            event=self.event.name,
            entity=self.entity.name,
            kinds=self.event.levels,
            rows_each=self.draft.rows / (int(self.who.max()) + 1),
            wanted=any(name.casefold() in own for name in wanted),
        )

    def paired(self) -> Table:
        """A row for each entity, with the gaps between its events."""
        table, who, clock = self.draft.table, self.who, self.clock.column
        log = pl.DataFrame({"who": who, "event": self.event.column.text, "time": clock.values})
        log = log.drop_nulls().sort("time", maintain_order=True)
        log = log.unique(["who", "event"], keep="first", maintain_order=True)
        places = log.with_columns(place=pl.int_range(pl.len()).over("who"))
        places = places.group_by("event", maintain_order=True).agg(pl.col("place").mean())
        order = places.sort("place", maintain_order=True)["event"].to_list()
        moments = {name: np.full(who.max() + 1, np.nan) for name in order}
        for (name,), rows in log.group_by("event"):
            moments[name][rows["who"].to_numpy()] = rows["time"].to_numpy()
        spans = dict.fromkeys([*pairwise(order), (order[0], order[-1])])
        gaps = [Column(f"{a} to {b}", moments[b] - moments[a], unit=clock.unit) for a, b in spans]
        first_rows = np.sort(np.unique(who, return_index=True)[1])
        entities = who[first_rows]
        used = (self.event.column, self.entity.column, clock)
        columns = (
            *(column.take(first_rows) for column in table.columns if column not in used),
            Column("entity id", np.arange(len(first_rows), dtype=np.float64)),
            replace(clock, numbers=moments[order[0]][entities]),
            *(gap.take(entities) for gap in gaps),
        )
        repeats = len(table) - len(log)
        notes = [f"Left out repeats of an event for one entity: {repeats:,}."] if repeats else []
        names = tuple(gap.name for gap in gaps)
        moments_after = accumulate(names[: len(order) - 1], "{}+{}".format, initial=clock.name)
        roles = Roles(clock.name, outputs=names, kind="observations", moments=tuple(moments_after))
        layout, lines = "event log paired by entity", table.lines_of(first_rows)
        return Table(columns, layout, roles, (*table.notes, *notes), lines=lines)


def find(draft: Draft) -> EventLog | None:
    """Columns named like an event, an entity and a time, in a table of no known format."""

    def named(pattern: str, *, text: bool | None = None) -> Profile | None:
        fitting = (p for p in draft.profiles.values() if text is None or p.text == text)
        return next((p for p in fitting if re.fullmatch(pattern, words(p.name))), None)

    event = named(r"event( name)?|activity|action", text=True) or named("event type", text=True)
    entity = named(r"(entity|customer|patient|job|case|order|part|item|agent)( (id|name))?|id|name")
    clock = named(r"(sim(ulation)? |event )?(time|t|now|time ?stamp)", text=False)
    if draft.table.roles.outputs or event is None or entity is None or clock is None:
        return None
    return EventLog(draft, event, entity, clock) if event.labels else None
