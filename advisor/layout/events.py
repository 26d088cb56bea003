"""Pairs the rows of an event log into a row for each entity."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np
import polars as pl

from advisor.layout.partition import Partition
from advisor.layout.profile import Profile
from advisor.layout.restarts import blocks
from advisor.layout.routes import Routes, marks_stages
from advisor.readers.aside import Aside
from advisor.readers.table import Column, Roles, Table
from estimators.diagnostics.groups import dense
from estimators.results import Indices
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import hint
from knowledge.vocabulary import words

_SERVER = r"(resource|server) (id|no|number)"  # whichever was free, and so no setting


@dataclass(frozen=True, eq=False)
class EventLog:
    table: Table
    added: Collection[str]
    event: Profile
    entity: Profile
    clock: Profile

    @cached_property
    def who(self) -> Indices:
        """Entities are numbered afresh in every run and scenario, and those restart the clock."""
        rows = len(self.table)
        keys = [
            Profile(column).partition
            for column in self.table.columns
            if column.name in self.added
            or hint(column.name) in ("run", "seed", "iteration")
            or words(column.name) == "scenario"
        ]
        starts = blocks(self.clock.column.values, Partition.product(keys, rows))
        if starts is not None:
            keys.append(Partition.of(Column("", starts)))
        return Partition.product([*keys, self.entity.partition], rows).at(np.arange(rows))

    def fact(self, wanted: Sequence[str]) -> facts.Events:
        """`wanted` are the outputs that the user named, which may be columns of the log itself."""
        return facts.Events(
            event=self.event.name,
            entity=self.entity.name,
            kinds=self.event.levels,
            rows_each=len(self.table) / (int(self.who.max()) + 1),
            wanted=any(map(self.table.has, wanted)),
        )

    def qualified(self) -> "EventLog":
        """Where a second column tells an entity's repeated events apart, as a station does for
        start and end, its words become part of their names."""
        event, rows = self.event.column, len(self.table)

        def repeats(*columns: Column) -> int:
            return rows - 1 - int(dense(self.who, *(own.codes() for own in columns)).max())

        worded = (p for p in map(Profile, self.table.columns) if p.text and p.column is not event)
        few = [p.column for p in worded if p.levels <= T.MOST_WORDS and repeats(event)]
        other = min(few, key=lambda column: repeats(event, column), default=None)
        if other is None or 2 * repeats(event, other) >= repeats(event):
            return self
        stages = marks_stages(self.event.labels)
        both = pl.DataFrame({"event": event.text, "other": other.text})
        names = pl.concat_str(
            both.columns[:: -1 if stages else 1], separator=" ", ignore_nulls=True
        )
        named = Column(event.name, text=both.select(names).to_series())
        rest = replace(self.table, columns=tuple(c for c in self.table.columns if c is not other))
        return replace(self, table=rest.replacing(named), event=Profile(named))

    def _is_an_events(self, column: Column) -> bool:
        """Whether it says something of each event, such as its server, and not of the entity."""
        filled = np.flatnonzero(~column.blanks())
        if re.fullmatch(_SERVER, words(column.name)) or not len(filled):
            return True
        who = dense(self.who[filled])
        return bool(dense(who, column.take(filled).codes()).max() > who.max())

    def paired(self) -> Table:
        """A row for each entity, with the gaps between its events."""
        table, who, clock = self.table, self.who, self.clock.column
        log = pl.DataFrame({"who": who, "event": self.event.column.text, "time": clock.values})
        log = log.drop_nulls().sort("time", maintain_order=True)
        log = log.unique(["who", "event"], keep="first", maintain_order=True)
        moments = {name: np.full(who.max() + 1, np.nan) for name in log["event"].unique()}
        for (name,), rows in log.group_by("event"):
            moments[name][rows["who"].to_numpy()] = rows["time"].to_numpy()
        routes = Routes.of(log)
        gaps = [
            Column(f"{a} to {b}", routes.taken(a, b, moments[b] - moments[a]), unit=clock.unit)
            for a, b in routes.spans
        ]
        first_rows = np.sort(np.unique(who, return_index=True)[1])
        entities = who[first_rows]
        used = (self.event.column, self.entity.column, clock)
        columns = (
            *(column.take(first_rows) for column in table.columns if column not in used),
            Column("entity id", np.arange(len(first_rows), dtype=np.float64)),
            replace(clock, numbers=np.fmin.reduce([*moments.values()])[entities], written=None),
            *(gap.take(entities) for gap in gaps),
        )
        names = tuple(gap.name for gap in gaps)
        steps = names[: len(routes.order) - 1]
        chain = accumulate(steps, "{}+{}".format, initial=clock.name) if routes.is_single else ()
        roles = Roles(
            clock.name,
            outputs=names,
            kind="observations",
            moments=tuple(chain),
            ignored=tuple(c.name for c in table.columns if c not in used and self._is_an_events(c)),
        )
        repeats = len(table) - len(log)
        unused = [Aside("repeats of an event for one entity", repeats)] if repeats else []
        return replace(
            table.take(first_rows),
            columns=columns,
            layout="event log paired by entity",
            roles=roles,
            asides=(*table.asides, *unused),
        )


def find(table: Table, added: Collection[str]) -> EventLog | None:
    """Columns named like an event, an entity and a time, in a table of no known format."""
    if table.roles.outputs:
        return None

    def named(pattern: str, *, text: bool | None = None) -> Profile | None:
        fitting = (p for p in map(Profile, table.columns) if text is None or p.text == text)
        return next((p for p in fitting if re.fullmatch(pattern, words(p.name))), None)

    event = named(r"event( name)?|activity|action", text=True) or named("event type", text=True)
    entity = named(r"(entity|customer|patient|job|case|order|part|item|agent)( (id|name))?|id|name")
    clock = named(r"(sim(ulation)? |event )?(time|t|now|time ?stamp)", text=False)
    if event is None or entity is None or clock is None:
        return None
    return EventLog(table, added, event, entity, clock).qualified() if event.labels else None
