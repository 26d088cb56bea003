"""Pawlikowski's rules of thumb R1 to R10, any of which can give R11 its first guess."""

from estimators.truncation.batch_range import batch_range
from estimators.truncation.chi_square import chi_square
from estimators.truncation.correlation_length import correlation_length
from estimators.truncation.crossings import crossings
from estimators.truncation.cycles import whole_cycles
from estimators.truncation.first_typical import first_typical
from estimators.truncation.relaxation import relaxation
from estimators.truncation.running_mean import running_mean
from estimators.truncation.search import Rule
from estimators.truncation.variance_slope import variance_slope
from estimators.truncation.zero_slope import zero_slope

HEURISTICS: dict[str, Rule] = {
    "R1": first_typical,
    "R2": whole_cycles,
    "R3": relaxation,
    "R4": running_mean,
    "R5": crossings,
    "R6": chi_square,
    "R7": batch_range,
    "R8": zero_slope,
    "R9": variance_slope,
    "R10": correlation_length,
}
