"""What the lines and attributes of any OMNeT++ result file mean."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from advisor.errors import InputError, listed
from advisor.readers.results import as_number, as_pieces
from advisor.readers.source import NoResults
from advisor.readers.table import Contents, Piece, Result
from estimators.results import Array
from knowledge.vocabulary import words

_FIELD = re.compile(r'"((?:[^"\\]|\\.)*)"|((?:\\.|\S)+)')
_KINDS = {"sample-hold": "level", "backward-sample-hold": "level", "none": "observations"}
_VARIABLE = re.compile(r'\$?([\w.]+)=((?:"[^"]*"|(?!,\s*\$|,\s+[\w.]+=).)*)')
_RUN_ATTRIBUTES = ("_runattrs_", ".")  # modules under which a run's own attributes are repeated


def fields(line: str) -> list[str]:
    return [re.sub(r"\\(.)", r"\1", quoted or bare) for quoted, bare in _FIELD.findall(line)]


def note_run(run: dict[str, str], name: str, value: str) -> None:
    """An `itervar` line repeats part of `iterationvars`, which older files have alone."""
    run["iterationvars"] = f"{run.get('iterationvars', '')}, ${name}={value}"


def setting_of(variables: str, configuration: str | None = None) -> dict[str, str]:
    """From text such as "$load=0.8, $gap=uniform(0,2)". Iterating over seeds makes replications."""
    setting = {
        name: value.strip(' ,"')
        for name, value in _VARIABLE.findall(variables)
        if not re.search(r"\bseed(set)?\b|^rep(etition|lication)?$", words(name))
    }
    return {"config": configuration, **setting} if configuration else setting


def _setting(run: Mapping[str, str]) -> dict[str, str]:
    return setting_of(run.get("iterationvars", ""), run.get("configname"))


def _aliases(module: str, name: str) -> tuple[str, ...]:
    short = re.sub(":(vector|stats|histogram)$", "", name)
    joined = (f"{module}{mark}{own}" for mark in " ." for own in (name, short))
    return name, short, *joined, f"{name} {module}"


def vector_piece(
    module: str,
    name: str,
    times: Array,
    values: Array,
    attributes: Mapping[str, str],
    run: Mapping[str, str],
) -> Piece:
    mode = attributes.get("interpolationmode", "")
    if mode == "backward-sample-hold":  # each value held up to its stamp, not from it
        values = np.concatenate((values[1:], values[-1:]))
    return Piece(
        f"{module} {name}".strip(),
        values,
        times,
        _setting(run),
        seeds=(run["seedset"],) if "seedset" in run else (),
        unit=attributes.get("unit"),
        time_unit="s",
        kind=_KINDS.get(mode),
        aliases=_aliases(module, name),
    ).cleaned()


Scalar = tuple[str, str, str, Mapping[str, str], Mapping[str, str]]


def scalar_contents(scalars: Iterable[Scalar], what: str) -> Contents:
    """Each is a module, a name, a value, its own attributes and its run's, with the run's `id`."""
    results: dict[tuple[str, str], Result] = {}
    ambiguous: dict[str, None] = {}
    for module, name, value, attributes, run in scalars:
        if module in _RUN_ATTRIBUTES:
            continue
        result = Result(
            f"{module} {name}",
            run.get("repetition", run.get("id", "")),
            as_number(value),
            _setting(run),
            attributes.get("unit"),
            run.get("seedset"),
            _aliases(module, name),
            module,
            run.get("id", ""),
        )
        first = results.setdefault((result.measure, result.record), result)
        if first is not result and str(first.value) != str(result.value):  # NaN repeats NaN
            ambiguous[result.measure] = None
    own = [result for result in results.values() if result.measure not in ambiguous]
    if not (pieces := as_pieces(own)):
        if ambiguous:
            raise InputError(
                f"one run gives several values to {listed(ambiguous)}. Give each its own name."
            )
        raise NoResults("this OMNeT++ file has no vectors, and no scalars with a value.")
    layout = f"OMNeT++ {what}, {len({piece.measure for piece in pieces})} scalars"
    return Contents(layout, pieces, scalars=own, ambiguous=tuple(ambiguous))
