"""The rules on a whole study. Each of its questions is a consultation of its own."""

from knowledge.engine import Rulebook
from knowledge.study import (
    course,
    curves,
    decision,
    differences,
    effects,
    findings,
    horizon,
    key_outputs,
    plan,
    warmup,
)

COURSE = Rulebook("How runs end", [course.CHAPTER])
HORIZON = Rulebook("What to say of runs that end", [horizon.CHAPTER, curves.CHAPTER])
ANSWERS = Rulebook(
    "Answering a study's questions", [effects.CHAPTER, decision.CHAPTER], recurring=True
)
STUDY = Rulebook(
    "Answering for a whole study",
    [warmup.CHAPTER, differences.CHAPTER, plan.CHAPTER],
    recurring=True,
)
FINDINGS = Rulebook("What a study shows", [key_outputs.CHAPTER, findings.CHAPTER])
