"""Coverage studies and lessons, as text, CSV and pages."""

import csv
import io
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields

from reports.charts.teaching import plotted, stacked
from reports.figures import figure, percent
from reports.lesson import Course, CoverageRow, Lesson, Stack
from reports.mathml import mathml
from reports.page import environment
from reports.terminal import table, wrapped

LEGEND = (
    "Coverage is among the intervals given, with its own 95% limits; the advisor gives one only "
    "when its verdict is reliable. Misled is the share of all experiments that gave a wrong "
    "interval."
)
_LESSON_LEGEND = (
    "Given is how often the method gave an interval, and coverage how often that held the truth; "
    "the brackets show how far chance may have moved this figure. Misled is how often it gave one "
    "that missed. Bias is the estimate's average error, and sq. error the average of its square."
)


@dataclass(frozen=True)
class CoverageStudy:
    description: str  # of the model
    truth: float | None
    confidence: float
    seed: int | None
    results: Sequence[CoverageRow]


def coverage_rows(results: Sequence[CoverageRow]) -> list[list[str]]:
    """The share dropped has a column only if anything was."""
    titles = "interval,length,given,coverage,misled,half-width,bias,sq. error,cut"
    rows = [titles.split(",")]
    for row in results:
        covered = "–"
        if row.coverage is not None:
            low, high = 100 * (row.coverage_low or 0), 100 * (row.coverage_high or 0)
            covered = f"{row.coverage:.0%} ({low:.0f} to {high:.0f})"
        size = f"{row.runs} × {row.length:,}" if row.runs > 1 else f"{row.length:,}"
        measures = (
            figure(each, abs(each or 0)) for each in (row.half_width, row.bias, row.squared_error)
        )
        rows.append(
            [
                row.contender,
                size,
                f"{row.answered:.0%}",
                covered,
                f"{row.misled:.0%}",
                *measures,
                f"{row.dropped or 0:.1%}",
            ]
        )
    return rows if any(row.dropped for row in results) else [row[:-1] for row in rows]


def _opening(study: CoverageStudy) -> str:
    truth = (
        "which has no steady state" if study.truth is None else f"with true mean {study.truth:.6g}"
    )
    repeats, confidence = study.results[0].repeats, percent(study.confidence)
    model = f"{study.description}, {truth}"
    return f"{repeats:,} experiments on: {model}. Each interval claims {confidence}."


def coverage_text(study: CoverageStudy, width: int) -> str:
    blocks = [
        wrapped([_opening(study)], width),
        table(coverage_rows(study.results), width),
        wrapped([LEGEND], width),
    ]
    return "\n\n".join(blocks)


def coverage_csv(study: CoverageStudy) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(
        text, [field.name for field in fields(CoverageRow)], lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(map(asdict, study.results))
    return text.getvalue()


def coverage_page(study: CoverageStudy, stacks: Sequence[Stack]) -> str:
    return (
        environment()
        .get_template("coverage.html")
        .render(
            opening=_opening(study),
            seed=study.seed,
            rows=coverage_rows(study.results),
            legend=LEGEND,
            charts=stacked(stacks),
        )
    )


def course_page(course: Course, seed: int, *, solutions: bool) -> str:
    template = environment().get_template("course.html")
    return template.render(course=course, seed=seed, solutions=solutions)


def lesson_page(number: int, lesson: Lesson, seed: int, *, solutions: bool, index: str = "") -> str:
    """`index` is the file of the course's page, if there is one."""
    return (
        environment()
        .get_template("lesson.html")
        .render(
            number=number,
            index=index,
            lesson=lesson,
            seed=seed,
            solutions=solutions,
            formula=mathml(lesson.formula),
            charts=[*map(plotted, lesson.plots), *stacked(lesson.stacks)],
            rows=coverage_rows(lesson.coverage),
            legend=_LESSON_LEGEND,
        )
    )
