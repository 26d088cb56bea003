"""The longer account of each truncation rule and method, for a student who will do it by hand."""

from knowledge.topics.guides.batching import BATCHING
from knowledge.topics.guides.guide import Guide
from knowledge.topics.guides.methods import METHODS
from knowledge.topics.guides.outlined import OUTLINED
from knowledge.topics.guides.rules_of_thumb import RULES_OF_THUMB
from knowledge.topics.guides.sequential import SEQUENTIAL
from knowledge.topics.guides.settings import CHOW_ROBBINS
from knowledge.topics.guides.tests_and_plots import TESTS_AND_PLOTS

GUIDES: dict[str, Guide] = {**RULES_OF_THUMB, **TESTS_AND_PLOTS, **BATCHING, **METHODS, **OUTLINED}

__all__ = ["CHOW_ROBBINS", "GUIDES", "SEQUENTIAL", "Guide"]
