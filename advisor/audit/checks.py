"""What one step of a verification found."""

from dataclasses import dataclass
from enum import Enum

EXCERPT = 60  # characters of anything that is quoted from a report


class Status(Enum):
    OK = "ok"
    NOTE = "note"  # about the limits of any verification
    UNCHECKED = "open"  # could not be checked here, which accuses nobody
    FAILED = "FAILED"


@dataclass(frozen=True)
class Check:
    status: Status
    message: str

    @property
    def passed(self) -> bool:
        return self.status in (Status.OK, Status.NOTE)
