"""Advice names the command's options. Where the page has a control for one, it names that."""

import re

from advisor.web.choices import KINDS

_CONTROLS = {
    r"--kind level or --kind observations": "what the values are, under Table,",
    **{f"--kind {kind}": f"“{label}” under Table" for kind, label in KINDS.items()},
    r"--kind": "Saying what the values are, under Table,",
    r"--horizon finite": "“It closes or ends” under Questions",
    r"--horizon steady": "“It runs on” under Questions",
    r"--baseline": "the last of the Questions",
    r"--precision": "precision",
    r"--(column|by|replication|time)": "a click under Table",
}


def for_page(text: str) -> str:
    if "--" not in text:
        return text
    for option, control in _CONTROLS.items():
        text = re.sub(rf"{option}(?![\w=-])", control, text)
    return text
