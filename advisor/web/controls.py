"""Every option has a control, on one step. Advice that names an option names its control here."""

import re

from advisor.options.declared import Analysing, Reading
from advisor.options.option import Option, Panel, options_in

TABLE, QUESTIONS = "Table", "Questions"
OPTIONS = options_in(Reading, Analysing)
KINDS = {
    "observations": "Each counts once",
    "level": "Each holds until the next",
    "replications": "Each is a whole run's result",
}
# These have controls of their own, in a modeller's words.
_WORDED = {
    "--kind level or --kind observations": "what the values are, under Table,",
    **{f"--kind {kind}": f"“{label}” under Table" for kind, label in KINDS.items()},
    "--horizon finite": "“It closes or ends” under Questions",
    "--horizon steady": "“It runs on” under Questions",
    "--baseline": "“Does a change help?” under Questions",
    "--observed": "“Does it match reality?” under Questions",
    "--precision": "precision",
    "--no-paired": "“Paired runs: no” under Questions",
    **dict.fromkeys(("--report", "--why", "--full", "--table"), "the report"),
    **dict.fromkeys(("--json", "--record"), "the record"),
}
_OWN_CONTROLS = ("kind", "horizon", "baseline", "precision", "observed", "tolerance")


def step_of(name: str) -> str:
    is_of_table = OPTIONS[name].panel in (Panel.TABLE, Panel.FILE) or name == "column"
    return TABLE if is_of_table else QUESTIONS


def further(step: str) -> dict[str, Option]:
    """The step's options that have no control of their own."""
    names = (name for name in OPTIONS if step_of(name) == step and name not in _OWN_CONTROLS)
    panels = list(Panel)
    return {n: OPTIONS[n] for n in sorted(names, key=lambda n: panels.index(OPTIONS[n].panel))}


_NAMES = {
    flag.partition("/")[0]: name
    for name, option in OPTIONS.items()
    for flag in option.flags_for(name)
}
_FLAG = re.compile(
    rf"(?<![\w-])({'|'.join(sorted([*_WORDED, *_NAMES], key=len, reverse=True))})(?![\w-])( none)?"
)


def for_page(text: str) -> str:
    def control(found: re.Match[str]) -> str:
        if found[1] in _WORDED:
            return _WORDED[found[1]] + (found[2] or "")
        name = _NAMES[found[1]]
        return f"“{OPTIONS[name].label}{': none' if found[2] else ''}” (under {step_of(name)})"

    return _FLAG.sub(control, text) if "--" in text else text
