"""What the user asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from advisor.errors import InputError, choose
from knowledge.trace import Value

KINDS = ("observations", "level", "replications")
HORIZONS = ("steady", "finite")
SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
MEANINGS = {"runs": "run", "settings": "setting", "parts": "part"}  # of files and of blocks


@dataclass(frozen=True)
class Options:
    """What was asked. These carry the names of `analyze`'s arguments."""

    kind: str | None = None
    horizon: str = "steady"
    confidence: float = 0.95
    precision: float | None = None
    absolute_precision: float | None = None
    warmup: int | None = None
    warmup_time: float | None = None
    truncation: str | None = None
    method: str | None = None
    quantiles: tuple[float, ...] = ()
    exceeds: tuple[float, ...] = ()
    settings: Mapping[str, Value] = field(default_factory=dict)
    joint: bool = False
    cooldown: int | None = None
    cooldown_time: float | None = None


@dataclass(frozen=True)
class ReadOptions:
    """What is stated about the input. These carry the names of `read`'s arguments."""

    column: tuple[str, ...] = ()
    time: str | None = None
    replication: str | None = None
    by: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    kind: str | None = None
    sheet: str | None = None
    unit: str | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    dates: str | None = None
    files_are: str | None = None
    blocks_are: str | None = None
    measure: str | None = None
    agent: str | None = None
    weight: str | None = None


def checked_reading(options: ReadOptions) -> ReadOptions:
    """The same options in their canonical spelling, or an InputError."""
    spelt = {name: mark for mark, name in SEPARATORS.items()} | {"\\t": "\t", "whitespace": " "}
    separator = spelt.get((options.separator or "").lower(), options.separator)
    if separator is not None and (len(separator.encode()) != 1 or separator in '"\r\n'):
        raise InputError(
            f"The separator must be one character, or tab or space, not {separator!r}."
        )
    decimal = {"comma": ",", "point": ".", "dot": "."}.get(options.decimal or "", options.decimal)
    for condition in options.where:
        if "=" not in condition:
            raise InputError(f"--where takes NAME=VALUE, not {condition!r}.")
    return replace(
        options,
        separator=separator,
        decimal=decimal and choose("decimal mark", decimal, ".,"),
        kind=options.kind and choose("kind", options.kind, KINDS),
        dates=options.dates and choose("date order", options.dates, ("day-first", "month-first")),
        files_are=options.files_are
        and choose("meaning of files", options.files_are, [*MEANINGS, "groups"]),
        blocks_are=options.blocks_are and choose("meaning of blocks", options.blocks_are, MEANINGS),
    )
