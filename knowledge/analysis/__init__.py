"""The rulebook that takes one output from raw values to a verdict."""

from knowledge.analysis import (
    advice,
    corrections,
    cut_checks,
    drift,
    ending,
    kind,
    method,
    method_checks,
    results,
    screening,
    sufficiency,
    truncation,
    unlike_runs,
    warmup,
)
from knowledge.engine import Rulebook

ANALYSIS = Rulebook(
    "Analysing one output",
    [
        kind.CHAPTER,
        unlike_runs.CHAPTER,
        screening.CHAPTER,
        ending.CHAPTER,
        warmup.CHAPTER,
        cut_checks.CHAPTER,
        truncation.CHAPTER,
        drift.CHAPTER,
        sufficiency.CHAPTER,
        results.CHAPTER,
        method_checks.CHAPTER,
        method.CHAPTER,
        corrections.CHAPTER,
        advice.CHAPTER,
    ],
    recurring=True,
)
