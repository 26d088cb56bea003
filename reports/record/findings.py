"""What a study shows, and which of its outputs show it."""

from dataclasses import dataclass

from knowledge.trace import Verdict


@dataclass(frozen=True)
class Finding:
    """`text` is whole sentences. `outputs` are the titles of the results that it is about.

    `kind` is "decision", "reality", "effect", "turn", "change", "factor", "same", "range",
    "overload", "course", "two-ways", "level", "steady", "spread", "trust" or "standard".
    """

    kind: str
    text: str
    outputs: tuple[str, ...] = ()
    verdict: Verdict | None = None

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class RankedOutput:
    """`role` is "key", "other", "idle" or "duplicate".

    A duplicate is `plus` + `times` × the output that it is `like`.
    """

    title: str
    role: str
    like: str | None = None
    times: float | None = None
    plus: float | None = None

    @property
    def is_folded(self) -> bool:
        return self.role in ("idle", "duplicate")
