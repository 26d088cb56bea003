"""The headings under which a rule or method is taught."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Guide:
    """It goes with the `Topic` of the same name, which has the formula and when it fails."""

    why: str  # the idea, for somebody who has met no statistics
    steps: tuple[str, ...]
    symbols: Mapping[str, str]
    settings: Mapping[str, str]  # what each of --set means
    works: str
    place: str  # in the paper
