"""The options of a reading, checked once."""

from dataclasses import replace

from advisor.errors import InputError, choose
from reports.record.options import (
    DATE_ORDERS,
    DERIVED,
    KINDS,
    MEANINGS,
    MISSING_LINES,
    MISSING_VALUE,
    NONE,
    SEPARATORS,
    ReadOptions,
)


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
    derive = tuple(dict.fromkeys(_measure(n) for text in options.derive for n in text.split(",")))
    if ("utilisation" in derive) != (options.capacity is not None):
        raise InputError(
            "--derive utilisation and --capacity go together. The capacity is the number of "
            "servers, or the column that holds it."
        )
    for value in options.missing:
        if not (value == NONE or MISSING_VALUE.fullmatch(value) or MISSING_LINES.fullmatch(value)):
            raise InputError(
                f"--missing takes a number, NAME=NUMBER, FILE:FIRST-LAST for lines, or none, not "
                f"{value!r}."
            )
    if options.stamps and not derive:
        raise InputError("--stamps names the times that --derive works from. Give that too.")
    return replace(
        options,
        derive=derive,
        separator=separator,
        decimal=decimal and choose("decimal mark", decimal, ".,"),
        kind=options.kind and choose("kind", options.kind, KINDS),
        dates=options.dates and choose("date order", options.dates, DATE_ORDERS),
        files_are=options.files_are
        and choose("meaning of files", options.files_are, [*MEANINGS, "groups"]),
        blocks_are=options.blocks_are and choose("meaning of blocks", options.blocks_are, MEANINGS),
    )


def _measure(name: str) -> str:
    usual = name.strip().replace("_", "-").replace(" ", "-").replace("ization", "isation")
    return choose("measure to derive", usual, DERIVED)
