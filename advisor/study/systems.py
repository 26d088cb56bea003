"""Which outputs are the systems to compare. A measure is compared only with itself."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from advisor.errors import InputError, listed
from advisor.layout.filenames import stems
from advisor.readers.arrays import holds_tables, is_table
from advisor.series.memory import as_outputs
from advisor.series.output import Output, Reading
from reports.record.options import ReadOptions


def read_systems(
    paths: Sequence[str], options: ReadOptions, names: Sequence[str] = ()
) -> dict[str, Output]:
    """The settings found in the files are the systems. Where there are none, each file is one."""
    from advisor.series.reading import read_files

    reading = read_files(paths, options, names=names, comparing=True)
    # Each file may call its one output by a name of its own.
    if len(reading) == len(reading.layouts) == len(paths) > 1:
        labels = stems([files[0] for files, _ in reading.layouts])
        return dict(zip(labels, reading.values(), strict=True))
    return _settings([*reading.values(), *reading.unusable], options)


def as_systems(given: Any, stated: ReadOptions) -> dict[str, Output]:
    """From a data frame, or a mapping from each system's name to its data."""
    if is_table(given) or holds_tables(given):
        found = as_outputs(given, stated=stated, comparing=True, whole=True)
        return _settings([output for output in found if not output.unasked], stated)
    if hasattr(given, "to_dict"):  # a pandas series of lists
        given = given.to_dict()
    if not isinstance(given, Mapping) or not given:
        raise InputError(
            "Give the systems as a mapping from each name to its data, or as a data frame."
        )
    if isinstance(given, Reading) and any(output.group for output in given.values()):
        _require_one_measure(given.values())
    systems = {}
    for name, data in given.items():
        try:
            found = as_outputs(data, stated=stated)
            _require_one_measure(found)
        except InputError as error:
            raise error.within(str(name)) from None
        if len(found) > 1:
            raise InputError(
                f"{name} holds several settings: {listed(output.group for output in found)}. "
                "Keep one with where=, or pool them with by='none'."
            )
        systems[str(name)] = found[0]
    if isinstance(given, Reading):
        systems |= {own.name: own for own in _rivals(given.unusable, given.values())}
    return systems


def _rivals(unusable: Iterable[Output], usable: Iterable[Output]) -> list[Output]:
    """Of the outputs with no runs, those that would have been systems too."""
    figures = {output.figure for output in usable if output.group}  # none, if columns are systems
    return [output for output in unusable if not figures or output.figure in figures]


def _settings(found: Sequence[Output], options: ReadOptions) -> dict[str, Output]:
    outputs = [output for output in found if output.runs]
    outputs += _rivals((output for output in found if not output.runs), outputs)
    if len(options.column) > 1 and len(outputs) > 1 and not any(o.factors for o in outputs):
        return {output.quantity or output.measure: output for output in outputs}
    _require_one_measure(outputs)
    if len(outputs) < 2:
        raise InputError(
            "Only one system was found. Give a file for each, or --by the scenario's column."
        )
    return {_short_name(output): output for output in outputs}


def _short_name(output: Output) -> str:
    """ "design=B" is just B, and so is the file B; a number keeps its column's name."""
    (key, value), *others = output.factors.items()
    layout = output.origin.layout
    own = {column.name for column in layout.columns if column.in_file} if layout else set()
    of_files = key in ("file", "sheet", "group") and key not in own
    return value if not others and (of_files or re.match(r"[^\W\d][^=]*$", value)) else output.group


def _require_one_measure(outputs: Iterable[Output]) -> None:
    measures = dict.fromkeys(output.quantity or output.measure for output in outputs)
    if len(measures) > 1:
        raise InputError(
            f"There are several outputs: {listed(measures)}. Choose the one to compare with "
            "--column. If each column is a system, give --column once for each."
        )
