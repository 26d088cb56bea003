"""Whatever was read, as one long table: without its totals, stacked, melted and paired."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from advisor.layout import events, melt
from advisor.layout.omissions import Omissions
from advisor.layout.stack import Added, Sheet, stacked
from advisor.readers.table import Table
from knowledge.layout import SHAPE, facts
from knowledge.trace import Firing
from reports.record.options import ReadOptions


@dataclass(frozen=True, eq=False)
class Long:
    table: Table
    added: dict[str, Added]
    trace: tuple[Firing, ...] = ()
    paired: bool = False  # from a log of events
    melted: tuple[str, ...] = ()  # the titles that are now rows


def lengthened(sheets: Sequence[Sheet], options: ReadOptions) -> Long:
    omissions = Omissions(options)
    own = [replace(s, table=omissions.of_feet(replace(s.table, file=s.file))) for s in sheets]
    table, added = stacked(own, options)
    log = events.find(table, added)
    measured = [*([log.fact(options.column)] if log else []), *melt.titles(table, added, options)]
    if not measured:
        return Long(table, added, tuple(omissions.trace))
    consultation = SHAPE.consult(measured)
    trace = (*omissions.trace, *consultation.trace)
    if log and consultation.all(facts.Paired):
        return Long(log.paired(), added, trace, paired=True)
    for fact in consultation.all(facts.Melt):
        table, more = melt.melted(table, fact["names"], fact["role"])
        return Long(table, added | more, trace, melted=fact["names"])
    return Long(table, added, trace)
