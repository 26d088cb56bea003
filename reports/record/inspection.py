"""What `advisor inspect` shows: how a table was understood, before any analysis."""

from collections.abc import Mapping
from dataclasses import dataclass

from reports.record.layout import Layout
from reports.record.options import ReadOptions


@dataclass(frozen=True)
class SeriesSummary:
    name: str
    output: str
    setting: Mapping[str, str]
    runs: int
    observations: int
    kind: str
    kind_guessed: bool


@dataclass(frozen=True)
class Inspection:
    """`options` are the user's own, with every role stated as well."""

    files: tuple[str, ...]
    layout: Layout
    series: tuple[SeriesSummary, ...]
    options: ReadOptions
    notes: tuple[str, ...]
