"""Keeps each module's own scalar within reach, once a vector of them is combined."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from advisor.errors import InputError
from advisor.readers.files import File
from advisor.readers.table import Contents
from advisor.series.output import Output, Reading
from reports.record.options import ReadOptions


@dataclass(frozen=True, eq=False)
class _Lookup:
    measures: frozenset[str]
    options: ReadOptions
    understand: Callable[[ReadOptions], Reading]

    def __call__(self, name: str) -> Output | None:
        measure = name.partition(" [")[0]
        if measure not in self.measures:
            return None
        try:
            return self.understand(replace(self.options, column=(measure,))).get(name)
        except InputError:  # it has no value in any run
            return None


def within_reach(
    reading: Reading,
    files: Sequence[File],
    options: ReadOptions,
    understand: Callable[[ReadOptions], Reading],
) -> Reading:
    found = (each for file in files for each in file.sheets.values() if isinstance(each, Contents))
    measures = frozenset(result.measure for contents in found for result in contents.scalars)
    lookup = _Lookup(measures, options, understand)
    for name, output in reading.items():
        if measures and "[*]" in output.measure and output.measure not in options.column:
            reading[name] = replace(output, member=lookup)
    return reading
