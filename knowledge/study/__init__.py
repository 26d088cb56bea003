"""The rules on a whole study. Each of its questions is a consultation of its own."""

from knowledge.engine import Rulebook
from knowledge.study import differences, plan, warmup

STUDY = Rulebook("Answering for a whole study", [warmup.CHAPTER, differences.CHAPTER, plan.CHAPTER])
