"""Sums up how a reading understood its tables."""

from dataclasses import fields, replace

from advisor.analysis.measure import clues
from advisor.series.output import Output, Reading
from knowledge.analysis import kind
from knowledge.analysis.facts import Kind
from knowledge.engine import Rulebook
from reports.record.inspection import Inspection, SeriesSummary
from reports.record.layout import Layout
from reports.record.options import ReadOptions

_KINDS = Rulebook("What the values are", [kind.CHAPTER], recurring=True)


def inspect(reading: Reading) -> list[Inspection]:
    """One for each group of files with the same titles."""
    found = []
    for files, layout in reading.layouts:
        own = [
            o for o in reading.values() if o.origin.layout and o.origin.layout.trace == layout.trace
        ]
        if own:
            series = tuple(map(_series, own))
            if layout.row == "observation" and all(each.kind == "level" for each in series):
                layout = replace(layout, row="change")
            notes = tuple(dict.fromkeys(note for output in own for note in output.origin.notes))
            options = restated(own[0].origin.read_options, layout)
            found.append(Inspection(files, layout, series, options, notes))
    return found


def restated(given: ReadOptions, *layouts: Layout) -> ReadOptions:
    """The options that give this layout again with nothing inferred."""
    stated = {
        field.name: value
        for field in fields(ReadOptions)
        if (value := getattr(layouts[0].options, field.name))
    }
    outputs = (c.name for layout in layouts for c in layout.columns if c.role == "output")
    stated["missing"] = tuple(dict.fromkeys([*given.missing, *layouts[0].options.missing]))
    return replace(given, **stated, column=given.column or tuple(dict.fromkeys(outputs)))


def _series(output: Output) -> SeriesSummary:
    consultation = _KINDS.consult([clues(output, "steady")])
    found = consultation.last(Kind, "kind")
    return SeriesSummary(
        name=output.name,
        output=output.quantity or output.measure,
        setting=output.factors,
        runs=output.observations if found == "replications" else len(output.runs),
        observations=output.observations,
        kind=found,
        kind_guessed=consultation.last(Kind, "guessed"),
    )
