"""The rules on a whole study. Each of its questions is a consultation of its own."""

from knowledge.engine import Rulebook
from knowledge.study import course, curves, differences, horizon, plan, warmup

COURSE = Rulebook("How runs end", [course.CHAPTER])
HORIZON = Rulebook("What to say of runs that end", [horizon.CHAPTER, curves.CHAPTER])
STUDY = Rulebook("Answering for a whole study", [warmup.CHAPTER, differences.CHAPTER, plan.CHAPTER])
