"""A table while its layout is being worked out: its profiles, and the roles given so far."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from advisor.layout.partition import Partition
from advisor.layout.profile import Profile
from advisor.readers.table import Column, Table
from knowledge.engine import Consultation
from knowledge.layout.facts import Closed, Role

SETTINGS = ("setting", "measure")
LABELS = (*SETTINGS, "label", "run")


@dataclass(frozen=True)
class Added:
    """A column that is not in the file: it says which file, sheet or block a row came from."""

    what: str  # "file", "sheet" or "block"
    naming: str = "numbers"
    grouping: bool = False  # the part of a file's name that its runs share


class Draft:
    def __init__(self, table: Table, added: Mapping[str, Added]) -> None:
        self.added = dict(added)
        self.consultation = Consultation()
        self._roles: dict[str, str] = {}
        self._facts_read = 0
        self.replace_table(table)

    def replace_table(self, table: Table) -> None:
        self.table = table
        self.profiles = {
            column.name: Profile(column, not table.headerless) for column in table.columns
        }
        self._partitions: dict[tuple[str, ...], Partition] = {}

    def replace_column(self, column: Column) -> None:
        columns = (column if own.name == column.name else own for own in self.table.columns)
        self.replace_table(replace(self.table, columns=tuple(columns)))

    def add(self, column: Column, added: Added) -> None:
        self.table = self.table.adding(column)
        self.profiles[column.name] = Profile(column)
        self.added[column.name] = added

    @property
    def rows(self) -> int:
        return len(self.table)

    @property
    def roles(self) -> dict[str, str]:
        """Files and repeated titles are labels from the start."""
        for fact, _ in self.consultation.facts[self._facts_read :]:
            if type(fact) is Role:
                self._roles[fact["name"]] = fact["role"]
        self._facts_read = len(self.consultation.facts)
        return dict.fromkeys(self.added, "label") | self._roles

    def having(self, *roles: str) -> list[str]:
        """Column names, in the table's order."""
        given = self.roles
        return [name for name in self.profiles if given.get(name) in roles]

    def first(self, *roles: str) -> Profile | None:
        """The first column of numbers that has the first of these roles to be taken."""
        found = (self.profiles[name] for role in roles for name in self.having(role))
        return next((profile for profile in found if not profile.text), None)

    def free(self) -> list[Profile]:
        given = self.roles
        return [profile for name, profile in self.profiles.items() if name not in given]

    def is_closed(self, role: str) -> bool:
        return any(fact["role"] == role for fact in self.consultation.all(Closed))

    def naming(self, name: str) -> str:
        return self.added[name].naming if name in self.added else self.profiles[name].naming

    def run_labels(self) -> list[str]:
        """Columns of the file that are runs, or are named or valued as if they were."""
        labels = [name for name in self.having("label") if self.naming(name) == "run"]
        return [name for name in (*self.having("run"), *labels) if name not in self.added]

    def by(self, names: Iterable[str]) -> Partition:
        key = tuple(names)
        if key not in self._partitions:
            parts = (self.profiles[name].partition for name in key)
            self._partitions[key] = Partition.product(parts, self.rows)
        return self._partitions[key]

    @property
    def cells(self) -> Partition:
        return self.by(self.having(*LABELS))

    @property
    def settings(self) -> Partition:
        return self.by(self.having(*SETTINGS))

    @property
    def files(self) -> Partition:
        return self.by(name for name, added in self.added.items() if added.what != "block")

    @property
    def has_results(self) -> bool:
        """Whether the labels leave one row in each cell."""
        return self.rows > 1 and self.cells.is_key
