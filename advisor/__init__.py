"""Output Advisor: what a simulation's long-run value is, and how far that can be trusted."""

import importlib
from typing import TYPE_CHECKING, Any

from advisor.neighbours import claim_packages

if TYPE_CHECKING:
    from advisor.analysis.bias import bias_test
    from advisor.control.balance import balance
    from advisor.control.experiment import experiment
    from advisor.control.monitor import Monitor, run
    from advisor.control.replicate import replicate
    from advisor.control.select import select
    from advisor.errors import InputError, ModelError, Question
    from advisor.records.advice import Advice, Results
    from advisor.records.comparison import Comparison
    from advisor.records.stored import load
    from advisor.series.api import read
    from advisor.study.api import analyze
    from advisor.study.compare import compare
    from estimators import Interval
    from knowledge.trace import Verdict

claim_packages()

# Imported on first use, so that the command line starts without numpy.
_HOMES = {
    "Advice": "advisor.records.advice",
    "InputError": "advisor.errors",
    "Interval": "estimators",
    "Question": "advisor.errors",
    "Results": "advisor.records.advice",
    "Verdict": "knowledge.trace",
    "analyze": "advisor.study.api",
    "Monitor": "advisor.control.monitor",
    "ModelError": "advisor.errors",
    "balance": "advisor.control.balance",
    "experiment": "advisor.control.experiment",
    "bias_test": "advisor.analysis.bias",
    "replicate": "advisor.control.replicate",
    "run": "advisor.control.monitor",
    "Comparison": "advisor.records.comparison",
    "compare": "advisor.study.compare",
    "select": "advisor.control.select",
    "load": "advisor.records.stored",
    "read": "advisor.series.api",
}

__all__ = [
    "Advice",
    "Comparison",
    "InputError",
    "Interval",
    "ModelError",
    "Monitor",
    "Question",
    "Results",
    "Verdict",
    "analyze",
    "balance",
    "bias_test",
    "compare",
    "experiment",
    "load",
    "read",
    "replicate",
    "run",
    "select",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'advisor' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]
