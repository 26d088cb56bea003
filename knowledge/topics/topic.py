"""The headings under which everything is explained."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Topic:
    title: str
    idea: str
    formula: str
    fails: str
    source: str
