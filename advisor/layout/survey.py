"""Consults the rule base on a table. Each stage measures what the roles so far make measurable."""

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from advisor.errors import InputError, listed
from advisor.layout import (
    blanks,
    checks,
    contrasts,
    dividers,
    events,
    given,
    keys,
    labels,
    order,
    outputs,
    periods,
    stays,
)
from advisor.layout.draft import Added, Draft
from advisor.layout.questions import question
from advisor.layout.stack import Stack, unused_name
from advisor.readers.table import Column
from advisor.records.options import ReadOptions
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.layout import LAYOUT, facts
from knowledge.vocabulary import words

Stages = Iterator[Iterable[Fact]]


class Survey:
    """It measures and reports; the rules decide. `comparing` is whether systems are wanted."""

    def __init__(self, stack: Stack, options: ReadOptions, *, comparing: bool = False) -> None:
        self.draft = Draft(stack.table, stack.added)
        self.options, self.comparing = options, comparing
        self.stated: dict[str, str] = {}

    def whole_table(self) -> Draft:
        return self._consult(self._columns(), self._key(), self._meaning())

    def files_only(self) -> Draft:
        """For series whose format has settled all but what the files are to each other."""
        return self._consult(self._columns(), self._dividers())

    def _consult(self, *parts: Stages) -> Draft:
        def stages(consultation: Consultation) -> Stages:
            self.draft.consultation = consultation
            for stage in (stage for part in parts for stage in part):
                yield stage
                if consultation.all(facts.Declined) or consultation.all(facts.Unsure):
                    return

        consultation = LAYOUT.consult_in_stages(stages)
        for fact, firing in consultation.facts:
            if type(fact) is facts.Declined:
                raise InputError(str(firing))
            if type(fact) is facts.Unsure and firing:
                raise question(self.draft, fact, firing)
        return self.draft

    def _columns(self) -> Stages:
        draft = self.draft
        if log := events.find(draft):
            yield [log.fact(self.options.column)]
            if draft.consultation.all(facts.Paired):
                draft.replace_table(log.paired())
        table, self.options = given.selected(draft.table, self.options)
        if table is not draft.table:
            draft.replace_table(table)
        self.stated = given.stated_roles(draft, self.options)
        by = [name for name, role in self.stated.items() if role == "setting" and name in table]
        yield stays.mixings(draft, by)
        own = [p for name, p in draft.profiles.items() if name not in draft.added]
        alone = sum(not profile.text for profile in own) == 1
        timed = any((p.named in order.TIMES and p.levels > 1) or p.column.dated for p in own)
        yield [
            *given.given_facts(draft, self.options, self.stated),
            *self._numbered_clocks(),
            *(
                p.fact(alone=alone and not p.text, timed=timed)
                for p in own
                if alone or p.has_traits
            ),
        ]
        blanks.fill_labels(draft, self.stated)

    def _numbered_clocks(self) -> Iterator[facts.Clocks]:
        clocks = [
            column
            for column in self.draft.table.columns
            if re.fullmatch(r"(time|t) \d+", words(column.name))
        ]
        rising = (
            c.numbers is not None and not np.any(c.values[1:] < c.values[:-1]) for c in clocks
        )
        if len(clocks) > 1 and all(rising):
            yield facts.Clocks(shown=listed(column.name for column in clocks))

    def _key(self) -> Stages:
        """Finds the clock and the labels, which together identify a row."""
        draft = self.draft
        if draft.run_labels() and not draft.having("clock"):
            yield keys.completions(draft, before_clock=True)
        yield from self._periods()
        if not draft.has_results:
            yield order.orders(draft)
            yield order.panels(draft)
            yield order.loops(draft)
        if not labels.is_paced(draft):
            yield keys.completions(draft, before_clock=False)
        if not draft.first("clock", "counter", "entity"):
            yield from self._crossings()
        if not labels.is_paced(draft):
            yield labels.grids(draft)
        yield from self._until_no_role_changes(self._labels)
        if self.comparing and any(a.naming in ("words", "setting") for a in draft.added.values()):
            yield [facts.NamedSystems()]
        yield labels.threads(draft)
        yield labels.wordings(draft)
        blanks.drop_unlabelled(draft)
        if found := order.restarts(draft):
            ruler, role, numbers = found
            name, count = unused_name(given.BLOCK, draft.profiles), int(numbers.max())
            yield [facts.Restarts(name=name, ruler=ruler, ruler_role=role, blocks=count)]
            if name in draft.roles:
                draft.add(Column(name, numbers), Added("block"))

    def _periods(self) -> Stages:
        draft = self.draft
        for fact in periods.periods(draft):
            yield [fact]
            if draft.consultation.all(facts.Continued):
                counter, clock = draft.profiles[fact["name"]], draft.profiles[fact["clock"]]
                draft.replace_column(periods.running_clock(counter, clock))
                return

    def _until_no_role_changes(self, stages: Callable[[], Stages]) -> Stages:
        """Each new label or setting changes what is measured of the other columns."""
        while True:
            before = self.draft.roles
            yield from stages()
            if self.draft.roles == before:
                return

    def _labels(self) -> Stages:
        yield from ([parting] for parting in labels.partings(self.draft))
        yield from self._crossings()

    def _crossings(self) -> Stages:
        while crossing := keys.best_crossing(self.draft):
            yield [crossing]
            if self.draft.roles.get(crossing["name"]) != "label":
                return

    def _dividers(self) -> Stages:
        meanings = given.stated_meanings(
            self.draft, self.options, self.stated, comparing=self.comparing
        )
        for _ in self.draft.having("label"):  # each turn settles one
            yield dividers.next_divider(self.draft, meanings, comparing=self.comparing)

    def _meaning(self) -> Stages:
        draft = self.draft
        across = self.options.replication == given.ACROSS
        yield stays.shadows(draft)
        yield stays.stays(draft, self.options)
        yield outputs.spares(draft, across=across)
        yield [outputs.rest(draft)]
        yield outputs.wide(draft, across=across)
        yield from self._dividers()
        yield contrasts.tallies(draft)
        yield from self._until_no_role_changes(self._suspects)
        yield outputs.measures(draft, compared=self.comparing)
        yield stays.mixings(draft, (n for n in draft.having("setting") if n not in self.stated))
        yield [self._rows()]
        yield checks.checks(draft, results=self._has_results())

    def _suspects(self) -> Stages:
        yield checks.unused(self.draft, results=self._has_results())

    def _has_results(self) -> bool:
        draft = self.draft
        by_labels = draft.has_results and bool(draft.having("run"))
        return by_labels or (self.options.kind or draft.table.roles.kind) == "replications"

    def _rows(self) -> facts.Rows:
        draft = self.draft
        clock, kind = draft.first("clock", "counter"), self.options.kind or draft.table.roles.kind
        entities = [draft.profiles[name] for name in draft.having("entity")]
        named = any(profile.named for profile in entities) or kind == "observations"
        counted = bool(entities) or bool(clock and clock.named == "counter")
        wide = bool(draft.consultation.all(facts.Across))
        return facts.Rows(
            settings=1 if wide else draft.settings.count,
            rows=draft.rows,
            results=self._has_results(),
            agents=bool(draft.having("agent")),
            entity="named" if entities and named else "counted" if counted else "",
            clock=order.pace(draft),
            fractional=not any(draft.profiles[name].whole for name in draft.having("output")),
            kind=kind,
        )
