"""Which outputs of which files are the systems to compare."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from advisor.errors import InputError, listed
from advisor.layout.api import read_files
from advisor.layout.output import Output
from advisor.readers.source import display_name
from advisor.records.options import ReadOptions


def read_systems(
    paths: Sequence[str], options: ReadOptions, names: Sequence[str] = ()
) -> dict[str, Output]:
    """The settings found in the files are the systems. Where there are none, each file is one."""
    names = names or _distinct_names(paths)
    if len(paths) > 1 and not options.by:
        each = [
            _one_measure(read_files([path], options, names=[name]).values())
            for path, name in zip(paths, names, strict=True)
        ]
        settings = [found[0].setting for found in each]
        if all(len(found) == 1 for found in each) and not (
            all(settings) and len(set(settings)) > 1
        ):
            stems = [name.removesuffix(".gz").rpartition(".")[0] or name for name in names]
            labels = stems if len(set(stems)) == len(stems) else names
            return {label: found[0] for label, found in zip(labels, each, strict=True)}
    outputs = list(read_files(paths, options, names=names).values())
    if len(outputs) > 1 and not any(output.group for output in outputs) and len(options.column) > 1:
        return {output.measure: output for output in outputs}
    if len(outputs := _one_measure(outputs)) < 2:
        raise InputError(
            "Only one system was found. Give a file for each, or --by the scenario's column."
        )
    # "design=B" is just B; a number keeps its name.
    return {re.sub(r"^[^=]*=(?=[^\W\d][^=]*$)", "", output.group): output for output in outputs}


def _distinct_names(paths: Sequence[str]) -> list[str]:
    """Files of one name in several folders are told apart by their own folder."""
    names = [display_name(path) for path in paths]
    if len(set(names)) < len(names):
        names = [
            f"{display_name(Path(path).parent)}/{display_name(path)}".lstrip("/") for path in paths
        ]
    if len(set(names)) < len(names):
        raise InputError("Two of the files have the same name and folder. Give each system once.")
    return names


def _one_measure(outputs: Iterable[Output]) -> list[Output]:
    found = list(outputs)
    measures = dict.fromkeys(output.measure for output in found)
    if len(measures) > 1:
        raise InputError(
            f"There are several outputs: {listed(measures)}. Choose the one to compare with "
            "--column. "
            "If each column is a system, name them all."
        )
    return found
