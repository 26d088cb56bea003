"""One look at an experiment: what is still in doubt, and the runs that the rules give it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from advisor.control.design import Setting
from advisor.control.progress import shortfall_of, tightened
from advisor.readers.cells import named
from advisor.records.advice import Advice, Results
from advisor.series.output import Output, meant
from advisor.study.plan import asks_a_precision
from advisor.study.questions import target
from advisor.study.results import NO_QUESTION, analyze_outputs
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.experiment import EXPERIMENT, Favoured, GiveUp, Goal, Imprecise, Unsettled
from knowledge.trace import Firing, Verdict
from reports.record.answers import Decision
from reports.record.options import Options
from reports.sentences import by_runs


def has_a_question(options: Options) -> bool:
    return bool(options.has_a_choice or options.observed or options.baseline is not None)


def names_asked(options: Options) -> list[str]:
    """Of the outputs and factors that a choice is made by."""
    names = [*(target(text).name for text in options.targets), *options.least, *options.most]
    return [name.strip() for name in names]


@dataclass
class Look:
    """`goals` are the runs that each setting in doubt should have by the next."""

    runs: Mapping[Setting, int]
    options: Options
    goals: dict[Setting, int] = field(default_factory=dict)
    given_up: str = ""
    trace: list[Firing] = field(default_factory=list)

    def at(self, outputs: Sequence[Output]) -> "Look":
        if has_a_question(self.options):
            self._at_the_question(outputs)
        if asks_a_precision(self.options) or not has_a_question(self.options):
            self._at_the_precision(outputs)
        return self

    def _consult(self, setting: Setting, fact: Fact) -> None:
        consultation = EXPERIMENT.consult([fact])
        self.trace += consultation.trace
        self.given_up = consultation.last(GiveUp, "reason", self.given_up)
        if goal := consultation.last(Goal, "runs"):
            self.goals[setting] = max(goal, self.goals.get(setting, 0))

    def _at_the_question(self, outputs: Sequence[Output]) -> None:
        """At a stricter confidence than the answer will have, since there are many looks."""
        options = replace(
            self.options,
            confidence=1 - (1 - self.options.confidence) / T.MOST_LOOKS,
            precision=None,
            absolute_precision=None,
        )
        found = analyze_outputs(_concerned(outputs, options), options)
        if not found.study:
            return
        plan, which = found.study.plan, _finder(list(self.runs))
        if plan.runs is None:
            self.given_up = "hopeless"
        every = [{}] if len(self.runs) == 1 and plan.action != "none" else plan.settings
        unsettled = {setting for own in every for setting in which(own)}
        results = _by_setting(_in_question(found, options), which)
        fewest = math.inf
        for setting in sorted((s for s in self.runs if s in unsettled), key=self.runs.__getitem__):
            runs, own = self.runs[setting], results[setting]
            widths = [advice.precision or math.inf for advice in own if advice.interval]
            fact = Unsettled(
                runs=runs,
                fewest=min(fewest, runs),
                width=max(widths, default=math.inf),
                measurable=bool(widths) or any(map(_more_runs_would_tell, own)),
            )
            self._consult(setting, fact)
            fewest = min(fewest, runs) if setting in self.goals else fewest
        for setting in (own for each in _favoured(found.study.decision) for own in which(each)):
            each_one = any(map(by_runs, results[setting]))
            self._consult(setting, Favoured(runs=self.runs[setting], by_runs=each_one))

    def _at_the_precision(self, outputs: Sequence[Output]) -> None:
        found = analyze_outputs(outputs, replace(self.options, **NO_QUESTION))
        away = {own.name for own in found.study.plan.left_out} if found.study else set()
        planned = [advice for advice in found.advice if advice.name not in away]
        results = _by_setting(planned, _finder(list(self.runs)))
        varying = [advice for advice in found.advice if advice.verdict != Verdict.CONSTANT]
        keys = found.study.key_outputs if found.study else [found.advice[0].title]
        if any(advice.interval is None and advice.title in keys for advice in varying):
            self.given_up = self.given_up or "hopeless"
        for setting, runs in self.runs.items():
            own = results[setting]
            doubted = (advice for advice in own if advice.verdict != Verdict.RELIABLE)
            fact = Imprecise(
                runs=runs,
                shortfall=max(map(self._shortfall, own), default=0.0),
                advised=max((advice.recommended_runs or 0 for advice in doubted), default=0),
            )
            self._consult(setting, fact)

    def _shortfall(self, advice: Advice) -> float:
        options, width = self.options, advice.interval.half_width if advice.interval else 0.0
        share = options.precision if asks_a_precision(options) else T.USUAL_PRECISION
        return shortfall_of(width, advice.estimate, tightened(share), options.absolute_precision)


def _favoured(decision: Decision | None) -> list[Mapping[str, str]]:
    if decision is None or decision.contenders:
        return [decision.choice] if decision and decision.choice is not None else []
    return [own.setting for own in decision.standings if own.standing == "meets"]


def _more_runs_would_tell(advice: Advice) -> bool:
    return bool(advice.recommended_runs) or advice.verdict == Verdict.CONSTANT


def _concerned(outputs: Sequence[Output], options: Options) -> Sequence[Output]:
    """Where each run gives one result, the outputs that a choice does not name cannot change it."""
    names = {name.casefold() for name in names_asked(options)}
    own = [output for output in outputs if output.measure.casefold() in names]
    known = {name.casefold() for o in own for name in (o.measure, *o.factors, *o.implied)}
    apart = all(output.kind == "replications" for output in outputs) and not options.joint
    return own if own and apart and names <= known and not options.observed else outputs


def _in_question(found: Results, options: Options) -> list[Advice]:
    names = {name.casefold() for name in names_asked(options)}
    names |= {own.output.casefold() for own in options.observed}
    own = [a for a in found.advice if names & {a.title.casefold(), a.output.casefold()}]
    keys = found.study.key_outputs if found.study else ()
    return own or [advice for advice in found.advice if advice.title in keys]


Finder = Callable[[Mapping[str, str]], list[Setting]]


def _finder(settings: Sequence[Setting]) -> Finder:
    """A result's name may leave out a factor with one level, respell one, or add a subgroup.

    A name that fits no setting stands for them all, so that no doubt is lost.
    """
    titles = {named(title).name: title for title in settings[0].labels}
    indexes: dict[tuple[str, ...], dict[tuple[object, ...], list[Setting]]] = {}

    def which(shown: Mapping[str, str]) -> list[Setting]:
        names = tuple(name for name in shown if name in titles)
        if names not in indexes:
            indexes[names] = defaultdict(list)
            for own in settings:
                indexes[names][tuple(meant(own.labels[titles[n]]) for n in names)].append(own)
        return indexes[names].get(tuple(meant(shown[name]) for name in names), list(settings))

    return which


def _by_setting(results: Iterable[Advice], which: Finder) -> dict[Setting, list[Advice]]:
    found = defaultdict(list)
    for advice in results:
        for setting in which(advice.setting):
            found[setting].append(advice)
    return found
