"""Nelson and Matejcik's (1995) two stages under common random numbers."""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from estimators.intervals import t_quantile
from estimators.selection.common import Draw, Problem, Selection, difference_variances, leaders

_SPHERICITY_LEVEL = 0.2  # generous: wrongly rejecting costs replications, not the guarantee


@lru_cache
def equicoordinate_quantile(probability: float, dimensions: int, freedom: int) -> float:
    """The g with P(max Tᵢ ≤ g) = P for a multivariate t whose correlations are all ½.

    That probability is E[Φ(Z + √2·g·S)^d], with Z normal and S² a χ² over its degrees of freedom.
    """
    from scipy import optimize

    z, z_weights = np.polynomial.hermite_e.hermegauss(80)
    nodes, weights = np.polynomial.legendre.leggauss(200)
    s = np.sqrt(special.chdtri(freedom, (nodes + 1) / 2) / freedom)

    def excess(g: float) -> float:
        table = special.ndtr(z[:, None] + math.sqrt(2) * g * s) ** dimensions
        return float(z_weights @ table @ weights) / (2 * math.sqrt(2 * math.pi)) - probability

    return float(optimize.brentq(excess, -1e3, 1e6))


def nelson_matejcik(draw: Draw, problem: Problem) -> Selection:
    """Give every system max(n₀, ⌈(gS/δ)²⌉) observations, with S² the mean variance of a difference.

    That needs sphericity: one variance for all differences. If any stands significantly apart,
    Bonferroni's size max(t·Sᵢⱼ/δ)² is used, which holds for any covariance.
    """
    k, freedom = problem.systems, problem.first_stage - 1
    first = problem.start(draw)
    variances = difference_variances(first)
    g = equicoordinate_quantile(problem.confidence, k - 1, (k - 1) * freedom)
    size = problem.size(g, float(variances.sum()) / (k * (k - 1)))
    pairs = variances[np.triu_indices(k, 1)]
    tail = _SPHERICITY_LEVEL / (2 * len(pairs))
    least, most = pairs.mean() * special.chdtri(freedom, [1 - tail, tail]) / freedom
    spherical = bool(least <= pairs.min() and pairs.max() <= most)
    if not spherical:
        t = t_quantile(1 - (1 - problem.confidence) / (k - 1), freedom)
        size = max(size, problem.size(t, float(variances.max())))
    samples = draw(dict.fromkeys(range(k), size))
    return Selection(
        leaders(samples, range(k)), {}, {"g": g, "sphericity": "kept" if spherical else "rejected"}
    )
