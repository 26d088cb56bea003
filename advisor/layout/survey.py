"""Consults the rule base on a table. Each stage measures what the roles so far make measurable."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from advisor.errors import InputError, listed
from advisor.layout import (
    checks,
    contrasts,
    dividers,
    given,
    key,
    order,
    outputs,
    periods,
    restarts,
    statement,
    stays,
)
from advisor.layout.dependents import dependents
from advisor.layout.draft import Draft
from advisor.layout.long import Long
from advisor.layout.mixtures import mixtures
from advisor.layout.omissions import Omissions
from advisor.layout.points import points
from advisor.layout.seams import Seams
from advisor.layout.stack import Added, unused_name
from advisor.layout.statement import Understood
from advisor.readers.table import Column
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.layout import LAYOUT, facts
from knowledge.layout.names import TIMES
from knowledge.vocabulary import words
from reports.record.options import NONE, ReadOptions

Stages = Iterator[Iterable[Fact]]


class Survey:
    """It measures and reports; the rules decide. `comparing` is whether systems are wanted."""

    def __init__(self, long: Long, options: ReadOptions, *, comparing: bool = False) -> None:
        self.kind = options.kind or long.table.roles.kind
        drawn = [long.table.numeric(name).values for name in options.inputs if name != NONE]
        # An input holds for a whole run, so rows that each have their own are runs.
        if any(np.mean(own[1:] != own[:-1]) > T.HALF for own in drawn if len(own) > 1):
            self.kind = self.kind or "replications"
        self.draft = Draft(long.table, long.added, results=self.kind == "replications")
        self.long, self.options, self.comparing = long, options, comparing
        self.stated = given.stated_roles(self.draft, options)
        self.omissions = Omissions(options)

    def whole_table(self) -> Understood:
        stages = self._given(), self._columns(), self._key(), self._outputs(), self._dividers()
        return self._consult(*stages, self._rows())

    def files_only(self) -> Understood:
        """For series whose format has settled all but what the files are to each other."""
        return self._consult(self._given(), self._dividers())

    def _consult(self, *parts: Stages) -> Understood:
        draft = self.draft

        def stages(consultation: Consultation) -> Stages:
            draft.consultation = consultation
            for stage in chain(*parts):
                yield stage
                if consultation.all(facts.Declined) or consultation.all(facts.Unsure):
                    return
                known = {*self._meanings(), *draft.those(facts.Numbering)}
                yield [
                    dividers.numbering(draft, n) for n in draft.having("label") if n not in known
                ]

        for fact, firing in LAYOUT.consult_in_stages(stages).facts:
            if type(fact) is facts.Declined:
                raise InputError(str(firing))
            if type(fact) is facts.Unsure and firing:
                raise statement.question(draft, fact, firing)
        asides = self.omissions.with_rules(draft.table.asides)
        draft.replace_table(replace(draft.table, asides=asides))
        trace = (*self.long.trace, *self.omissions.trace)
        return statement.understood(draft, self.options, trace, self.omissions.doubts)

    def _meanings(self) -> dict[str, str]:
        return given.stated_meanings(
            self.draft, self.options, self.stated, comparing=self.comparing
        )

    def _until_no_role_changes(self, stages: Callable[[], Stages]) -> Stages:
        """Each new label or setting changes what is measured of the other columns."""
        before = None
        while before != (before := self.draft.roles):
            yield from stages()

    def _given(self) -> Stages:
        """What is stated comes first. If that is everything, nothing is left to guess."""
        draft, stated = self.draft, self.stated
        yield stays.mixings(draft, [n for n in draft.profiles if stated.get(n) == "setting"])
        yield [
            *given.given_facts(draft, self.options, stated),
            *[facts.Paired()] * self.long.paired,
        ]
        yield [
            facts.Sign(name=n, of="run") for n, role in self._meanings().items() if role == "run"
        ]
        if self.options.time and not draft.table.roles.outputs:
            yield from self._periods()
        given.filled_down(draft)
        yield given.statement(draft, self.options)

    def _columns(self) -> Stages:
        """What each column shows by itself."""
        draft = self.draft
        own = [p for name, p in draft.profiles.items() if name not in draft.added]
        alone = sum(not profile.text for profile in own) == 1
        timed = any((p.named in TIMES and p.levels > 1) or p.column.dated for p in own)
        clocks = [p for p in own if re.fullmatch(r"(time|t) \d+", words(p.name)) and not p.text]
        if len(clocks) > 1 and not any(np.any(np.diff(p.column.values) < 0) for p in clocks):
            yield [facts.Clocks(shown=listed(profile.name for profile in clocks))]
        declared = {*(draft.table.roles.by or ()), *(draft.table.roles.outputs or ())}
        open_ones = [*draft.free(), *(profile for profile in own if profile.name in declared)]
        complete = draft.consultation.all(facts.Complete)
        yield [
            profile.fact(alone=alone and not profile.text, timed=timed)
            for profile in dict.fromkeys(open_ones)
            if not complete and (alone or profile.has_traits)
        ]
        given.filled_down(draft)
        self.omissions.of_blank_labels(draft)

    def _key(self) -> Stages:
        """The clock and the labels, which together identify a row."""
        draft = self.draft
        yield points(draft)
        if draft.run_labels() and not draft.having("clock"):
            yield key.completions(draft, key.untimely(draft))
        if not self.options.time:
            yield from self._periods()
        if not draft.is_keyed and draft.free():
            yield from self._runs() if draft.run_labels() else ()
            yield order.orders(draft)
            yield order.panels(draft)
        if not key.is_paced(draft):
            yield key.completions(draft, key.candidates(draft))
        if not draft.first("clock", "counter", "entity"):
            yield from self._crossings()
        if not key.is_paced(draft):
            yield key.grids(draft)
        yield from self._until_no_role_changes(self._labels)
        named = (draft.sign(name) == "setting" for name in draft.added)
        yield [facts.NamedSystems()] if self.comparing and any(named) else ()
        yield mixtures(draft)
        self.omissions.of_blank_labels(draft)

    def _periods(self) -> Stages:
        draft = self.draft
        for fact in periods.periods(draft):
            yield [fact]
            if draft.consultation.all(facts.Continued):
                counter, clock = draft.profiles[fact["name"]], draft.profiles[fact["clock"]]
                draft.replace_table(draft.table.replacing(periods.running_clock(counter, clock)))
                return

    def _labels(self) -> Stages:
        draft = self.draft
        yield from self._runs()
        roles, open_ones = None, []
        for profile in key.candidates(draft):
            if roles != (roles := draft.roles):
                open_ones = key.candidates(draft)
            if profile in open_ones and (
                profile.named == "parameter" or not key.follows_the_clock(draft, profile)
            ):
                yield [key.pattern(draft, profile)]
        yield from self._crossings()

    def _runs(self) -> Stages:
        """What is constant within each run of a log is judged as a table of results would be."""
        draft = self.draft
        if not any(profile.repeats for profile in draft.free()):
            return
        seams = Seams(draft)
        yield seams.steady()
        if len(draft.free()) > len(draft.varying()) and 1 < seams.count < draft.rows:
            runs = seams.run_table()
            yield points(runs, of_runs=True)
            yield key.completions(runs, key.candidates(runs, of_runs=True), of_runs=True)
            for profile in (profile for profile in runs.free() if profile.levels > 1):
                yield [key.pattern(runs, profile, of_runs=True)] if profile in runs.free() else ()

    def _crossings(self) -> Stages:
        while crossing := key.best_crossing(self.draft):
            yield [crossing]
            if self.draft.roles.get(crossing["name"]) != "label":
                return

    def _outputs(self) -> Stages:
        draft, options = self.draft, self.options
        yield dividers.members(draft) if not draft.consultation.all(facts.Complete) else ()
        yield stays.shadows(draft)
        wanted = bool(options.blocks_are) or given.BLOCK in self.stated
        if found := restarts.find(draft, wanted=wanted):
            ruler, role, numbers = found
            name, count = unused_name(given.BLOCK, draft.profiles), int(numbers.max())
            yield [
                facts.Restarts(name=name, ruler=ruler, ruler_role=role, blocks=count, wanted=wanted)
            ]
            if name in draft.roles:
                draft.add(Column(name, numbers), Added("block"))
        yield stays.stays(draft, options)
        yield outputs.spares(draft)
        yield [outputs.rest(draft)]

    def _dividers(self) -> Stages:
        """Each turn settles one label."""
        for _ in self.draft.having("label"):
            yield dividers.next_divider(self.draft, self._meanings(), comparing=self.comparing)

    def _rows(self) -> Stages:
        """What the roles make of a row, and whether the data bear that out."""
        draft, kind = self.draft, self.kind
        yield contrasts.tallies(draft) if kind is None else ()
        yield from self._until_no_role_changes(lambda: iter([checks.unused(draft)]))
        if not draft.consultation.all(facts.Complete):
            yield outputs.measures(draft, compared=self.comparing)
        yield from ([fact] for fact in dependents(draft, self.stated | self._meanings()))
        seen = draft.those(facts.Mixed)
        yield stays.mixings(draft, (n for n in draft.having("setting") if n not in seen))
        yield outputs.repeats(draft)
        clock = draft.first("clock", "counter")
        entities = draft.profiled("entity")
        named = any(profile.named for profile in entities) or kind == "observations"
        counted = bool(entities) or bool(clock and clock.named in ("counter", "numbering"))
        yield [
            facts.Rows(
                settings=draft.settings.count,
                rows=draft.rows,
                results=draft.has_results,
                agents=bool(draft.having("agent")),
                entity="named" if entities and named else "counted" if counted else "",
                clock=order.pace(draft),
                fractional=not any(draft.profiles[n].whole for n in draft.having("output")),
                kind=kind,
                factors=len(draft.having("setting")),
                of_runs=any(p.named in ("run", "seed") for p in draft.profiles.values()),
                told=bool(
                    {*self.options.by, *(draft.table.roles.by or ())} & {*draft.having("setting")}
                ),
            )
        ]
        self.omissions.of_values(draft)
        yield [*outputs.risings(draft), *outputs.blanks(draft), *outputs.drawn(draft)]
        yield checks.checks(draft)
