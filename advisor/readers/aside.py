"""Rows that were read, and are not used."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # an array is analysed without polars
    from advisor.readers.table import Column


@dataclass(frozen=True, eq=False)
class Aside:
    """Rows that are left out. They are kept here, to show what they would have changed."""

    reason: str  # such as "rows of totals"
    count: int = 0
    columns: tuple["Column", ...] = ()  # none, if the lines cannot be read as rows
    where: str = ""  # to follow the count
    rule: str = ""  # none yet, if a reader set them aside
    guessed: bool = False
    by_user: bool = False
    only: str = ""  # the column that they are left out of, if not all; or `Roles.completed`
    missing: tuple[str, ...] = ()  # the values of --missing that state a guess
