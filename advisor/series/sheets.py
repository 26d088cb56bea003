"""Which sheets of a workbook are the study, when they do not all hold the same table."""

from collections.abc import Sequence

from advisor.layout.stack import Sheet, alike
from advisor.readers.files import File
from advisor.readers.formats import which_sheet
from advisor.readers.table import Table


def of_the_study(file: File) -> list[str]:
    """Like sheets go together. If they hold most of the cells, the others are workings."""
    tables = [Sheet(t, name, name) for name, t in file.sheets.items() if isinstance(t, Table)]
    groups = [[sheet.label for sheet in group] for group in alike(tables)]
    if series := [name for name, own in file.sheets.items() if not isinstance(own, Table)]:
        groups.append(series)
    if len(groups) == 1:
        return groups[0]
    together = [group for group in groups if len(group) > 1]
    if len(together) == 1 and 2 * _cells(tables, together[0]) > _cells(tables, list(file.sheets)):
        return together[0]
    raise which_sheet(groups)


def _cells(tables: Sequence[Sheet], names: Sequence[str]) -> int:
    return sum(len(own.table) * len(own.table.columns) for own in tables if own.label in names)
