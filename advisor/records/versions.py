"""The versions that an auditor needs in order to repeat an analysis."""

import platform
from functools import cache
from importlib import metadata

from knowledge.library import digest

# Nothing uses matplotlib, but the field is part of format 1.
_DISTRIBUTIONS = ("output-advisor", "numpy", "scipy", "experta", "polars", "matplotlib", "jinja2")


def _version_of(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "not installed"


@cache
def _versions() -> dict[str, str]:
    found = {name: _version_of(name) for name in _DISTRIBUTIONS}
    return {**found, "python": platform.python_version(), "rule-base": digest()}


def versions() -> dict[str, str]:
    return dict(_versions())
