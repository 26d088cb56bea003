"""The answers to what a study was asked: its effects, its decision and its agreements."""

from collections.abc import Mapping
from dataclasses import dataclass

from estimators import Interval
from knowledge.trace import Verdict
from knowledge.vocabulary import titled

Setting = Mapping[str, str]


@dataclass(frozen=True)
class Response:
    """How an output goes along a numeric factor, as far as the intervals show.

    `shape` is "rises", "falls", "peak", "trough", "wavy" or "unclear". `turn` holds the least and
    the greatest level at which the peak or the trough may lie, and `steepest` those between which
    it changes fastest. `level_from` is where it levels off, and `overloaded` the levels at one end
    at which it has no long run.
    """

    shape: str
    turn: tuple[str, ...] = ()
    steepest: tuple[str, ...] = ()
    level_from: str | None = None
    overloaded: tuple[str, ...] = ()

    @property
    def turns(self) -> bool:
        """Whether it does more than rise or fall."""
        marks = (self.turn, self.steepest, self.level_from, self.overloaded)
        return self.shape == "wavy" or any(marks)


@dataclass(frozen=True)
class Effect:
    """Of one factor on an output, averaged over the others; or of two that act together.

    `estimate` is the change from the first of the `levels` to the last. For two factors, it is how
    much more that is at the second's last level than at its first. `share` is of all the variation
    between runs, chance included. `bound` is the largest gap between levels that could be there.
    All of a study's effects hold at once.
    """

    output: str
    factors: tuple[str, ...]
    clear: bool
    share: float
    levels: tuple[str, ...]
    estimate: float | None
    interval: Interval | None
    verdict: Verdict
    reason: str = ""
    means: tuple[float, ...] = ()  # at each level
    bound: float | None = None
    response: Response | None = None
    per_run: str | None = None
    unit: str | None = None
    as_run: bool = False  # of what the runs gave, since some setting has no long-run value
    moves_with: tuple[str, ...] = ()  # other columns, from which it cannot be told apart

    @property
    def title(self) -> str:
        return titled(self.output, self.per_run)


@dataclass(frozen=True)
class Check:
    """One result against one target. All of a study's intervals hold at once."""

    target: str
    name: str
    standing: str
    estimate: float | None
    interval: Interval | None
    verdict: Verdict
    reason: str = ""
    limit: float | None = None  # the target's, in the output's units


@dataclass(frozen=True)
class Standing:
    """`standing` is "meets", "fails" or "undecided", for all the targets together."""

    setting: Setting
    standing: str
    verdict: Verdict
    checks: tuple[Check, ...] = ()


@dataclass(frozen=True)
class Decision:
    """`choice` is the setting that is clearly the best of those that meet the targets.

    `leader` is the best so far that is known to meet them, and `contenders` all that could be the
    choice, first those whose estimates meet them.
    With two aims, `front` has those that no other clearly beats on both of `front_aims`.
    """

    standings: tuple[Standing, ...]
    choice: Setting | None
    verdict: Verdict
    leader: Setting | None = None
    contenders: tuple[Setting, ...] = ()
    front: tuple[Setting, ...] = ()
    front_aims: tuple[str, ...] = ()


@dataclass(frozen=True)
class Agreement:
    """A result less what was observed. `standing` is "agrees", "differs" or "undecided"."""

    name: str
    standing: str
    observed: float
    tolerance: float | None
    estimate: float | None
    interval: Interval | None
    verdict: Verdict
    reason: str = ""
