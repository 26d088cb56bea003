"""All the rulebooks, and a digest that changes whenever any rule or threshold does."""

import hashlib
from functools import cache
from pathlib import Path

from knowledge.analysis import ANALYSIS
from knowledge.balance import BALANCE
from knowledge.bias import BIAS
from knowledge.comparison import COMPARISON
from knowledge.control import CONTROL
from knowledge.experiment import EXPERIMENT
from knowledge.layout import LAYOUT, SHAPE
from knowledge.little import LITTLE
from knowledge.live import LIVE
from knowledge.omissions import OMISSIONS
from knowledge.profile import PROFILE
from knowledge.quantile import QUANTILE
from knowledge.rulebook import Entry
from knowledge.selection import SELECTION
from knowledge.study import ANSWERS, COURSE, FINDINGS, HORIZON, STUDY
from knowledge.textbook import TEXTBOOK

RULEBOOKS = (
    SHAPE,
    LAYOUT,
    OMISSIONS,
    ANALYSIS,
    TEXTBOOK,
    QUANTILE,
    LITTLE,
    BIAS,
    PROFILE,
    COURSE,
    HORIZON,
    STUDY,
    ANSWERS,
    FINDINGS,
    CONTROL,
    EXPERIMENT,
    LIVE,
    BALANCE,
    COMPARISON,
    SELECTION,
)


def entries() -> dict[str, Entry]:
    return {entry.id: entry for rulebook in RULEBOOKS for entry in rulebook}


@cache
def digest() -> str:
    """SHA-256 of this package's source, with line endings normalised."""
    root = Path(__file__).parent
    files = sorted(root.rglob("*.py"), key=lambda path: path.relative_to(root).parts)
    return hashlib.sha256("".join(path.read_text("utf-8") for path in files).encode()).hexdigest()
