"""OMNeT++ scalar files: each scalar, and each statistic's mean, is one run's result."""

from collections.abc import Iterable

from advisor.readers.formats.omnetpp import Scalar, fields, note_run, scalar_contents
from advisor.readers.table import Contents


def read(lines: Iterable[str]) -> Contents:
    scalars: list[Scalar] = []
    run: dict[str, str] = {}
    attributes, statistic, runs = run, None, 0
    for line in lines:
        if line.startswith(("bin", "config ", "param ")):
            continue
        match fields(line):
            case ["run", *_]:
                runs += 1
                attributes = run = {"id": str(runs)}
            case ["attr", name, value]:
                attributes[name] = value
            case ["itervar", name, value]:
                note_run(run, name, value)
            case ["scalar", module, name, value]:
                attributes, statistic = {}, None
                scalars.append((module, name, value, attributes, run))
            case ["statistic", module, name]:
                attributes, statistic = {}, (module, name)
            case ["field", "count", "0"] | ["par", *_]:  # a mean of nothing is written as 0 or nan
                attributes, statistic = {}, None
            case ["field", "mean", value] if statistic:
                scalars.append((*statistic, value, attributes, run))
    return scalar_contents(scalars, "scalar file")
