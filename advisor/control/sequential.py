"""The papers' procedures for one long run, by name."""

import inspect
from collections.abc import Mapping
from typing import Any

from advisor.analysis.settings import assigned
from advisor.control import outlined, pawlikowski
from advisor.control.procedure import Procedure
from reports.record.options import Options

PROCEDURES = (*pawlikowski.PROCEDURES, *outlined.METHOD_OF)


def exposed(name: str) -> dict[str, inspect.Parameter]:
    return pawlikowski.exposed(name) if name in pawlikowski.PROCEDURES else outlined.exposed(name)


def started(name: str, options: Options, limit: int, settings: Mapping[str, Any]) -> Procedure:
    own = assigned(settings, {name: exposed(name)}).of(name)
    if name in pawlikowski.PROCEDURES:
        return pawlikowski.Pawlikowskis(name, options, limit, own)
    return outlined.started(name, options, limit, own)
