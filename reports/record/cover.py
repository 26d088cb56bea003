"""What belongs to a page and not to an analysis."""

import os
from dataclasses import dataclass
from datetime import UTC, datetime


@dataclass(frozen=True)
class Cover:
    title: str = ""
    author: str = ""
    note: str = ""
    teach: bool = False
    date: str = ""
    layout: str = ""  # a digest of the code that laid the page out


def today() -> str:
    """It honours SOURCE_DATE_EPOCH, so that a report can be made twice alike."""
    try:
        moment = datetime.fromtimestamp(int(os.environ["SOURCE_DATE_EPOCH"]), UTC)
    except (KeyError, ValueError, OverflowError, OSError):
        moment = datetime.now(UTC)
    return f"{moment:%Y-%m-%d}"
