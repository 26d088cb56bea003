"""What a record keeps of the rules' work: verdicts and firings. It needs no engine."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

Value = bool | int | float | str | None


class Verdict(StrEnum):
    RELIABLE = "reliable"
    PROVISIONAL = "provisional"
    TOO_SHORT = "too-short"
    UNSTEADY = "unsteady"
    CONSTANT = "constant"


@dataclass(frozen=True)
class Firing:
    rule: str
    name: str
    finding: str
    evidence: str
    consequence: str
    source: str
    values: Mapping[str, Value]  # what the rule matched
    thresholds: Mapping[str, float]  # what it held them against
    rules_out: tuple[str, ...] = ()  # truncation rules, methods or procedures
    prominent: bool = False  # among the few reasons that a short summary gives

    def __str__(self) -> str:
        return " ".join(filter(None, [self.finding, self.evidence, self.consequence]))
