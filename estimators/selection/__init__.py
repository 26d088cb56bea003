"""Ranking and selection. Every procedure seeks the largest mean.

Each is given `draw`, which brings every system up to a number of observations and returns all of
them so far. Formulas follow Alexopoulos and Kim (2002), section 5,
unless a module names another source.
"""

from collections.abc import Callable

from estimators.selection.common import Selection
from estimators.selection.kim_nelson import kim_nelson
from estimators.selection.nelson_matejcik import nelson_matejcik
from estimators.selection.ocba import ocba
from estimators.selection.rinott import group_screening, rinott, subset_rinott

SELECTION_PROCEDURES: dict[str, Callable[..., Selection]] = {
    "rinott": rinott,
    "subset-rinott": subset_rinott,
    "group-screening": group_screening,
    "nelson-matejcik": nelson_matejcik,
    "kn": kim_nelson,
    "ocba": ocba,
}
# The same, with a batch size, on the observations of one long run of each system (5.2).
RAW_PROCEDURES = {"rinott-raw": rinott, "kn-raw": kim_nelson}
