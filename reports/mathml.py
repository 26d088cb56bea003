"""A few TeX-like commands as MathML, which browsers draw with no script or font to fetch."""

import re
from collections import deque

from markupsafe import Markup, escape

_TOKEN = re.compile(r"\\[a-z]+|\d+(?:\.\d+)?|[A-Za-z]{2,}|\S")


def mathml(formula: str) -> Markup:
    r"""Knows {groups}, ^, _, \frac, \sqrt and \bar."""
    return Markup(f'<math display="block">{_row(deque(_TOKEN.findall(formula)))}</math>')


def _row(tokens: deque[str]) -> str:
    parts: list[str] = []
    while tokens and tokens[0] != "}":
        if tokens[0] in "^_":
            tag = "msup" if tokens.popleft() == "^" else "msub"
            parts[-1] = f"<{tag}>{parts[-1]}{_atom(tokens)}</{tag}>"
        else:
            parts.append(_atom(tokens))
    if tokens:
        tokens.popleft()
    return f"<mrow>{''.join(parts)}</mrow>"


def _atom(tokens: deque[str]) -> str:
    match token := tokens.popleft():
        case "{":
            return _row(tokens)
        case "\\frac":
            return f"<mfrac>{_atom(tokens)}{_atom(tokens)}</mfrac>"
        case "\\sqrt":
            return f"<msqrt>{_atom(tokens)}</msqrt>"
        case "\\bar":
            return f'<mover accent="true">{_atom(tokens)}<mo>¯</mo></mover>'
        case ",":
            return '<mo rspace="1.5em">,</mo>'
        case "(" | ")":
            return f'<mo stretchy="false">{token}</mo>'
    tag = "mn" if token[0].isdigit() else "mi" if token.isalpha() else "mo"
    return f"<{tag}>{escape(token)}</{tag}>"
