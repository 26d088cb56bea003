"""A table while its layout is being worked out: its profiles, and the roles given so far."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from advisor.layout.partition import Partition
from advisor.layout.profile import Profile
from advisor.layout.stack import Added
from advisor.readers.table import Column, Table
from estimators.diagnostics.groups import dense
from estimators.results import Array, Indices
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.layout import facts

SETTINGS = ("setting", "measure")
LABELS = (*SETTINGS, "label", "run")


class Draft:
    def __init__(self, table: Table, added: Mapping[str, Added], *, results: bool = False) -> None:
        self.added, self.given_as_results = dict(added), results
        self.consultation = Consultation()
        self.profiles: dict[str, Profile] = {}
        self._roles = dict.fromkeys(added, "label")
        self._facts_read = 0
        self.replace_table(table)

    def replace_table(self, table: Table) -> None:
        known = {profile.column: profile for profile in self.profiles.values()}
        self.table = table
        self.profiles = {
            column.name: known.get(column) or Profile(column, not table.headerless)
            for column in table.columns
        }
        self._partitions: dict[tuple[str, ...], Partition] = {}
        self._having: dict[tuple[str, ...], list[str]] = {}

    def at(self, rows: Indices, names: Iterable[str]) -> "Draft":
        """A smaller table under the same consultation."""
        wanted = set(names)
        columns = tuple(self.table[name] for name in self.profiles if name in wanted)
        added = {c.name: self.added[c.name] for c in columns if c.name in self.added}
        other = Draft(replace(self.table, columns=columns).take(rows), added)
        other.consultation = self.consultation
        return other

    def add(self, column: Column, added: Added) -> None:
        """A column to which a rule has already given its role."""
        self.replace_table(self.table.adding(column))
        self.added[column.name] = added

    @property
    def rows(self) -> int:
        return len(self.table)

    @property
    def roles(self) -> Mapping[str, str]:
        """The columns that were added are labels from the start. A change gives a new mapping."""
        fresh = self.consultation.facts[self._facts_read :]
        self._facts_read += len(fresh)
        if given := {fact["name"]: fact["role"] for fact, _ in fresh if type(fact) is facts.Role}:
            self._roles, self._having = self._roles | given, {}
        return self._roles

    def having(self, *roles: str) -> list[str]:
        """Column names, in the table's order."""
        given = self.roles
        if roles not in self._having:
            self._having[roles] = [name for name in self.profiles if given.get(name) in roles]
        return list(self._having[roles])

    def profiled(self, *roles: str) -> list[Profile]:
        return [self.profiles[name] for name in self.having(*roles)]

    def first(self, *roles: str) -> Profile | None:
        """The first column of numbers that has the first of these roles to be taken."""
        found = (profile for role in roles for profile in self.profiled(role))
        return next((profile for profile in found if not profile.text), None)

    def free(self) -> list[Profile]:
        given = self.roles
        return [profile for name, profile in self.profiles.items() if name not in given]

    def varying(self) -> list[Profile]:
        """The free columns, but for those known to be constant within each run."""
        steady = self.those(facts.Steady)
        return [profile for profile in self.free() if profile.name not in steady]

    def those(self, kind: type[Fact], **fields: object) -> set[str]:
        """The columns of which the rules have concluded this."""
        found = self.consultation.all(kind)
        return {fact["name"] for fact in found if all(fact[k] == v for k, v in fields.items())}

    def is_closed(self, role: str) -> bool:
        return any(fact["role"] == role for fact in self.consultation.all(facts.Closed))

    def sign(self, name: str) -> str:
        return next((f["of"] for f in self.consultation.all(facts.Sign) if f["name"] == name), "")

    def run_labels(self) -> list[str]:
        """The runs, and the labels with a sign of runs. Files are not among them."""
        labels = [name for name in self.having("label") if self.sign(name) == "run"]
        found = (*self.having("run"), *labels)
        return [n for n in found if n not in self.added or self.added[n].what == "title"]

    def tested(self, *roles: str) -> dict[str, Array]:
        """Some of the outputs, asked for or not: what the user wants changes no column's role."""
        names = [
            n for n in self.having(*roles or ("output", "spare")) if self.profiles[n].levels > 1
        ]
        chosen = names[:: len(names) // T.MOST_OUTPUTS_TRIED + 1]
        return {name: self.table[name].values for name in chosen if not self.table[name].once}

    def by(self, names: Iterable[str]) -> Partition:
        key = tuple(names)
        if key not in self._partitions:
            parts = (self.profiles[name].partition for name in key)
            self._partitions[key] = Partition.product(parts, self.rows)
        return self._partitions[key]

    def fix(self, names: Iterable[str], profile: Profile) -> bool:
        """Whether the column is a function of these. Most that are not show it early on."""
        groups = self.by(names)
        head = dense(groups.at(np.arange(min(self.rows, T.SAMPLE))))
        same = dense(head, profile.names.take(slice(T.SAMPLE)).codes()).max() == head.max()
        return bool(same) and (self.rows <= T.SAMPLE or groups.determines(profile.partition))

    @property
    def cells(self) -> Partition:
        return self.by(self.having(*LABELS))

    @property
    def settings(self) -> Partition:
        return self.by(self.having(*SETTINGS))

    @property
    def of_files(self) -> list[str]:
        """The columns that were made of the names of files or sheets."""
        return [name for name, own in self.added.items() if own.what in ("file", "sheet")]

    @property
    def files(self) -> Partition:
        return self.by(self.of_files)

    @property
    def is_keyed(self) -> bool:
        """Whether the labels leave one row in each cell."""
        return self.rows > 1 and self.cells.is_key

    @property
    def has_results(self) -> bool:
        """Whether each row is a run's result: by the labels, by a rule, or by the user's word."""
        said = self.given_as_results or bool(self.consultation.all(facts.RowsAreRuns))
        # A few runs may bear the same number.
        keyed = self.is_keyed or (
            not self.first("clock") and self.cells.count > T.IN_ORDER * self.rows
        )
        return said or (keyed and self.rows > 1 and bool(self.having("run")))
