"""Holds each setting against the targets, and chooses among those that meet them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from advisor.analysis.api import Analysed
from advisor.analysis.interval import ratio
from advisor.errors import InputError
from advisor.series.output import Output, spelt
from advisor.study.aims import Aim, aim_at, late_level, of_output, outdone, runs_away
from advisor.study.margins import Company, company_of, held
from advisor.study.questions import Target, named, target
from knowledge import thresholds as T
from knowledge.facts import Conclusion
from knowledge.study import ANSWERS
from knowledge.study.decision import Choose, Field, Reach, Stands, Varying
from knowledge.trace import Firing, Verdict
from knowledge.vocabulary import WORST_FIRST
from reports.record.answers import Check, Decision, Standing
from reports.record.options import Options

_STANDINGS = ("fails", "undecided", "meets")  # the worst first
_MOST_AIMS = 2


@dataclass(eq=False)
class Decider:
    """`open` has, for each result whose runs could settle it, its half-width over what would.

    A setting whose outputs are all `unusable` stays in the running, since it could be the choice.
    """

    results: Sequence[Analysed]
    unusable: Sequence[Output]
    options: Options
    trace: list[Firing] = field(default_factory=list)
    open: dict[Analysed, float] = field(default_factory=dict)
    is_open: bool = False

    def __post_init__(self) -> None:
        self._outputs = [*(own.output for own in self.results), *self.unusable]
        self.settings = {
            spelt(own.design): own.design for own in self._outputs if own.runs or own.design
        }
        self.targets = [target(text) for text in self.options.targets]
        self._unsettled: dict[str, dict[Analysed, float]] = defaultdict(dict)

    def decision(self) -> Decision:
        checks, settings, aims = self._checks(), list(self.settings.values()), self._aims()
        standings = [self._standing(setting, checks[key]) for key, setting in self.settings.items()]
        meets = np.array([each.standing == "meets" for each in standings])
        alive = np.array([each.standing != "fails" for each in standings])
        if len(aims) == 1:  # one that would only equal a setting that meets them is not wanted
            alive &= meets | ~aims[0].ties[meets].any(axis=0)
        places = np.flatnonzero(alive & ~outdone(aims, len(settings))[meets].any(axis=0)).tolist()
        unlikely = [not self._look_met(each.checks) for each in standings]
        places.sort(key=lambda place: (unlikely[place], -aims[0].scores[place] if aims else 0))
        known = [place for place in places if meets[place] and aims]
        chosen = bool(known) and self._is_clear(aims, known[0], places, len(known))
        if not chosen:
            self._leave_open(aims, places)
            self.is_open = not meets[places].all() or (len(aims) == 1 and len(places) > 1)
        # A setting that would be better has to fail for the choice to stand.
        verdicts = [
            each.verdict
            for place, each in enumerate(standings)
            if place in places or not known or aims[0].scores[place] > aims[0].scores[known[0]]
        ]
        verdicts += [
            r.advice.verdict for aim in aims for at, r in aim.results.items() if at in places
        ]
        verdicts += self._if_nothing_varies()
        known = [place for place in known if chosen or np.isfinite(aims[0].scores[place])]
        front, opposed = places, aims
        if len(aims) == 1:
            opposed = [*aims, *self._opposed(aims[0])]
            front = np.flatnonzero(~outdone(opposed, len(settings)).any(axis=0)).tolist()
        return Decision(
            standings=tuple(standings),
            choice=settings[known[0]] if chosen else None,
            verdict=_worst(verdicts),
            leader=settings[known[0]] if known and len(aims) == 1 else None,
            contenders=tuple(settings[place] for place in places if aims),
            front=tuple(settings[place] for place in front if opposed[1:]),
            front_aims=tuple(aim.name for aim in opposed if opposed[1:]),
        )

    def _look_met(self, checks: Sequence[Check]) -> bool:
        """By their estimates alone."""
        admits = {own.text: own.admits for own in self.targets}
        return all(
            c.estimate is not None and admits[c.target](c.estimate, c.limit or 0) for c in checks
        )

    def _if_nothing_varies(self) -> list[Verdict]:
        consultation = ANSWERS.consult([Varying(results=sum(not r.is_fixed for r in self.results))])
        self.trace += consultation.trace
        return [fact["verdict"] for fact in consultation.all(Conclusion)]

    def _aims(self) -> list[Aim]:
        options = self.options
        wanted = [*((name, -1) for name in options.least), *((name, 1) for name in options.most)]
        if len(wanted) > _MOST_AIMS:
            raise InputError("least and most take two names between them. Make the rest targets.")
        return [
            aim_at(name, sign, self.results, self._outputs, list(self.settings), options)
            for name, sign in wanted
        ]

    def _is_clear(
        self, aims: Sequence[Aim], leader: int, places: Sequence[int], meeting: int
    ) -> bool:
        tied = all(aim.ties[leader, places].all() for aim in aims)
        consultation = ANSWERS.consult([Field(contenders=len(places), meeting=meeting, tied=tied)])
        self.trace += consultation.trace
        return bool(consultation.all(Choose))

    def _leave_open(self, aims: Sequence[Aim], places: Sequence[int]) -> None:
        """With two aims there is no one best to look for, so only the targets are open."""
        keys = list(self.settings)
        for place in places:
            self.open |= self._unsettled[keys[place]]
        for aim in aims if len(aims) == 1 and len(places) > 1 else ():
            top = max(places, key=lambda place: aim.scores[place])
            rivals = [place for place in places if not aim.ties[top, place]]
            if aim.shortfalls is not None and rivals:
                # One that is barred from the contest needs its own runs, and not the leader's.
                own = dict(zip(rivals, aim.shortfalls[top, rivals].tolist(), strict=True))
                worst = max(filter(math.isfinite, own.values()), default=0.0)
                errors = {place: result.moments[1] for place, result in aim.results.items()}
                for place in (top, *rivals):
                    times, others = max(worst, own.get(place, 0)), rivals if place == top else [top]
                    least = T.TELLING_ERROR * min(errors.get(other, 0) for other in others)
                    tells = math.isinf(times) or errors.get(place, 0) >= least
                    if (result := aim.results.get(place)) and times > 1 and tells:
                        self.open[result] = max(times, self.open.get(result, 0))

    def _checks(self) -> dict[str, list[Check]]:
        figures = [named(each.name, self.results) for each in self.targets]
        confidence = 1 - (1 - self.options.confidence) / max(1, sum(map(len, figures)))
        found: dict[str, list[Check]] = defaultdict(list)
        for each, results in zip(self.targets, figures, strict=True):
            limit = each.limit_for(results)
            company = company_of(results)
            for result in results:
                check = self._check(each, limit, result, confidence, company)
                found[spelt(result.output.design)].append(check)
        return found

    def _check(
        self, wanted: Target, limit: float, result: Analysed, confidence: float, company: Company
    ) -> Check:
        if wanted.share and result.output.denominators is not None:
            raise InputError(f"{wanted.name} is a ratio of two means, so it has no shares.")
        found = held(result, confidence, wanted.quantile, company)
        figure, ends = found.figure, []
        if figure.interval:
            ends = [
                wanted.admits(end, limit) for end in (figure.interval.low, figure.interval.high)
            ]
        reach = Reach(
            inside=bool(ends) and all(ends),
            outside=bool(ends) and not any(ends),
            runs_away=_running_away(result, wanted, limit),
        )
        consultation = ANSWERS.consult([reach])
        self.trace += [*found.trace, *consultation.trace]
        standing = consultation.last(Stands, "standing")
        if standing == "undecided":
            gap, arm = abs(limit - (figure.estimate or 0)), 0.0
            if figure.interval and figure.estimate is not None:
                nearer = figure.interval.high if limit > figure.estimate else figure.interval.low
                arm = abs(nearer - figure.estimate)
            own = self._unsettled[spelt(result.output.design)]
            own[result] = max(own.get(result, 0), ratio(arm, gap))
        figures = figure.estimate, figure.interval, figure.verdict, figure.reason
        return Check(wanted.text, result.advice.name, standing, *figures, limit)

    def _standing(self, setting: Mapping[str, str], checks: Sequence[Check]) -> Standing:
        """A setting that lacks an output cannot be said to meet its target."""
        lacking = ["undecided"] * (
            len({check.target for check in checks}) < len({t.text for t in self.targets})
        )
        standing = min(
            [c.standing for c in checks] + lacking, key=_STANDINGS.index, default="meets"
        )
        deciding = [check.verdict for check in checks if check.standing == standing]
        verdict = max(deciding, key=WORST_FIRST.index) if standing == "fails" else _worst(deciding)
        return Standing(setting, standing, verdict, tuple(checks))

    def _opposed(self, aim: Aim) -> Iterator[Aim]:
        """The one mean that has a target, if it pulls against what is chosen by."""
        if aim.results and len(self.targets) == 1 and (only := self.targets[0]).share is None:
            results = named(only.name, self.results)
            if len(results) == len(self.settings) and results[0].advice.title != aim.name:
                other = of_output(
                    results, -1 if only.below else 1, list(self.settings), self.options
                )
                yield from [other] if np.any(aim.beats & other.beats.T) else ()


def _worst(verdicts: Sequence[Verdict]) -> Verdict:
    """An exact figure takes nothing from a decision."""
    doubted = [verdict for verdict in verdicts if verdict != Verdict.CONSTANT]
    return min(doubted, key=WORST_FIRST.index, default=Verdict.RELIABLE)


def _running_away(result: Analysed, wanted: Target, limit: float) -> str:
    if not (direction := runs_away(result)):
        return ""
    is_beyond = not wanted.admits(late_level(result), limit)
    return "out" if (direction > 0) == wanted.below and is_beyond else "in"
