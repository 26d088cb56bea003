"""Keeps a user's `reports.py`, or the like, from being run in place of our package of that name."""

import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

_PACKAGES = ("estimators", "knowledge", "reports")
_HOME = Path(__file__).parent.parent


class _Finder:
    def __init__(self, specs: dict[str, ModuleSpec]) -> None:
        self._specs = specs

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        return self._specs.get(name)


def claim_packages() -> None:
    clashes = {}
    for name in _PACKAGES:
        ours, loaded = PathFinder.find_spec(name, [str(_HOME)]), sys.modules.get(name)
        if ours is None or ours.origin is None:  # as in a frozen program
            continue
        first = PathFinder.find_spec(name)
        other = first.origin if first else None
        if loaded:
            other = getattr(loaded, "__file__", None) or name
        if not other or Path(other).resolve() == Path(ours.origin).resolve():
            continue
        clash = f"{other} has the name of Output Advisor's own package {name!r}"
        if loaded:
            raise ImportError(f"{clash}, and is already imported. Rename it.")
        if other != getattr(sys.modules.get("__main__"), "__file__", None):
            warnings.warn(f"{clash}. Rename it, if you want to import it too.", stacklevel=3)
        clashes[name] = ours
    if clashes:
        sys.meta_path.insert(0, _Finder(clashes))
