"""`--help` in a few panels, with the everyday options first."""

from typing import Any

from typer.core import TyperCommand

from advisor.cli.flags import DECLARED
from advisor.options.option import Panel

# Of a command's own options. Any other is among the overrides.
_OWN = dict.fromkeys(("best", "save", "resume", "seed", "jobs", "help"), Panel.EVERYDAY)
_OWN |= dict.fromkeys(("bias", "transient", "level"), Panel.EVERYDAY)
_OWN |= dict.fromkeys(("vary", "samples", "max_time"), Panel.QUESTIONS)
_OWN["why_not"] = Panel.SCRIPTS


class Panelled(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        panels: dict[str, list[tuple[str, str]]] = {title: [] for title in ("Arguments", *Panel)}
        homes = {name: option.panel for name, option in DECLARED.items()} | _OWN
        for parameter in self.get_params(ctx):
            if row := parameter.get_help_record(ctx):
                home = homes.get(parameter.name or "", Panel.OVERRIDES)
                panels[home if parameter.param_type_name == "option" else "Arguments"].append(row)
        for title, rows in panels.items():
            if rows:
                with formatter.section(str(title)):
                    formatter.write_dl(rows)
