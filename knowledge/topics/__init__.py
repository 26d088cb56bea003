"""What each truncation rule, method, procedure and term is.

`advisor explain`, the report and the reference pages all draw on this text.
"""

from knowledge.topics.methods import METHODS
from knowledge.topics.procedures import PROCEDURES
from knowledge.topics.terms import TERMS
from knowledge.topics.topic import Topic
from knowledge.topics.truncation import TRUNCATION

TOPICS: dict[str, Topic] = {**TRUNCATION, **METHODS, **PROCEDURES, **TERMS}

__all__ = ["METHODS", "PROCEDURES", "TERMS", "TOPICS", "TRUNCATION", "Topic"]
