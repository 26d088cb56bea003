"""`--help` in a few panels, with the everyday options first."""

from typing import Any

from typer.core import TyperCommand

_PANELS = {
    "Everyday": "column best indifference report open table baseline precision horizon per_run "
    "save resume seed jobs why help",
    "Questions to settle": "targets least most observed tolerance",
    "More to estimate": "quantiles exceeds derive capacity stamps profile absolute_precision "
    "confidence joint paired standard",
    "What the table means": "time replication by where kind files_are blocks_are measure agent "
    "weight inputs missing sheet unit",
    "How the file was saved": "separator decimal encoding dates",
    "Limits, and overriding the rules": "",  # whatever is in no other
    "Reports and scripts": "json strict record force teach title author note why_not",
}


class Panelled(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        helps = {p.name: (p, p.get_help_record(ctx)) for p in self.get_params(ctx)}
        rows = {
            name: row for name, (p, row) in helps.items() if row and p.param_type_name == "option"
        }
        listed = " ".join(_PANELS.values()).split()
        panels = {
            "Arguments": [row for name, (_, row) in helps.items() if row and name not in rows]
        }
        for title, names in _PANELS.items():
            own = names.split() or [name for name in rows if name not in listed]
            panels[title] = [rows[name] for name in own if name in rows]
        for title, own_rows in panels.items():
            if own_rows:
                with formatter.section(title):
                    formatter.write_dl(own_rows)
