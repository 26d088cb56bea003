"""Simio's experiment grid, which holds only averages."""

from advisor.errors import InputError
from advisor.readers.source import Source
from advisor.records.options import ReadOptions


def refuse(source: Source, options: ReadOptions) -> None:
    if any(
        "ReplicationsRequired" in line or "_ExperimentResponse" in line for line in source.head[:5]
    ):
        raise InputError(
            "this Simio grid has one row of averages for each scenario, so nothing shows how much "
            "runs vary. Export the result of each replication instead."
        )
