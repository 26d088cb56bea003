"""Files that cannot give an interval, each declined by name with what to export instead."""

import re

from advisor.errors import InputError
from advisor.readers.source import Source
from reports.record.options import ReadOptions

_BY_FIRST_BYTES = {
    b"\x89HDF": "an HDF5 file. Export the values as CSV or Parquet.",
    b"%PDF": "a PDF document. Give the simulation's output file instead.",
    b"<!DOCTYPE html": "a web page. To check a report, use `advisor verify`.",
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"),
        "a Python pickle, which is never opened since it can run code. Save as CSV or .npy.",
    ),
}
_AVERAGES = (
    "averages for each scenario, so nothing shows how much runs vary. Export the result of each "
    "replication instead: in Simio's Response Results, Export Details writes ResponseDetail."
)
# Titles that one line holds, without their spaces or case.
_BY_TITLES = {
    ("instancename", "replicationsrequired"): f"Simio's experiment grid. It has {_AVERAGES}",
    ("_experimentresponse",): f"Simio's experiment grid. It has {_AVERAGES}",
    ("scenario", "response", "mean", "halfwidth"): f"Simio's ResponseSummary. It has {_AVERAGES}",
    ("objecttype", "dataitem", "average"): f"Simio's Results grid. It has {_AVERAGES}",
    ("entityid", "processid", "stepname"): "Simio's model trace, a record for debugging. Export "
    "ResponseDetail, or a tally or state observation log.",
    ("gpssworldsimulationreport",): "a GPSS World report, which holds totals for one run. Write "
    "each run's result, or each transaction's time, to a file with WRITE, and give that.",
    ("<flowmonitor",): "ns-3's FlowMonitor output, which holds totals for one run. Write one line "
    "of results for each RngRun, or trace each packet's time and delay, and give that.",
    ("behaviorspaceresults", "statsversion"): "BehaviorSpace's statistics output, which has only "
    "averages over runs. Export its table output instead.",
    ("behaviorspaceresults", "listsversion"): "BehaviorSpace's lists output. Export its table "
    "output instead.",
}
_LINES = 10
_LONGEST_LINE = 20_000


def refuse_binary(source: Source, options: ReadOptions) -> None:
    for start, what in _BY_FIRST_BYTES.items():
        if source.data.startswith(start):
            raise InputError(f"this is {what}")


def refuse_text(source: Source, options: ReadOptions) -> None:
    for line in source.head[:_LINES]:
        plain = line[:_LONGEST_LINE].lower().replace(" ", "")
        has_runs = re.search(r"(^|[,;\t])\"?replication(number)?\"?([,;\t]|$)", plain)
        for titles, what in _BY_TITLES.items():
            if not has_runs and all(title in plain for title in titles):
                raise InputError(f"this is {what}")
