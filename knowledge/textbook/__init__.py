"""The rulebook of --textbook: only the papers' rules and methods, on the papers' own conditions."""

from knowledge.engine import Rulebook
from knowledge.textbook import method, suiting, truncation, verdict

TEXTBOOK = Rulebook(
    "By the textbook", [truncation.CHAPTER, method.CHAPTER, suiting.CHAPTER, verdict.CHAPTER]
)
