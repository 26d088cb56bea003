"""Rinott's two-stage procedure, alone and after screening."""

from functools import lru_cache

import numpy as np
from scipy import special

from estimators.intervals import t_quantile
from estimators.selection.common import Draw, Problem, Selection, leaders

GROUP_SIZE = 20  # where screening starts to pay (Alexopoulos and Kim 2002, 5.1.2)
_NODES = 300
_TAIL = 1e-9


@lru_cache
def rinott_constant(probability: float, first_stage: int, systems: int) -> float:
    """The h with ∫[∫Φ(h/√(ν(1/x + 1/y)))f(x)dx]^(k−1) f(y)dy = P; f is χ² on ν = n₀ − 1.

    The integrals are taken over log x, where the density is smooth and an even grid converges fast.
    """
    from scipy import optimize

    nu = first_stage - 1
    x = np.geomspace(special.chdtri(nu, 1 - _TAIL), special.chdtri(nu, _TAIL), _NODES)
    log_weights = nu / 2 * np.log(x) - x / 2
    weights = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()
    scale = 1 / np.sqrt(nu * (1 / x + 1 / x[:, None]))

    def excess(h: float) -> float:
        return float((special.ndtr(h * scale) @ weights) ** (systems - 1) @ weights) - probability

    return float(optimize.brentq(excess, 0, 1e9)) if excess(0) < 0 else 0.0


def rinott(draw: Draw, problem: Problem) -> Selection:
    """Give system i max(n₀, ⌈(hSᵢ/δ)²⌉) observations, and take the largest mean."""
    h = rinott_constant(problem.confidence, problem.first_stage, problem.systems)
    variances = problem.start(draw).var(axis=1, ddof=1)
    samples = draw({system: problem.size(h, variance) for system, variance in enumerate(variances)})
    return Selection(leaders(samples, range(problem.systems)), {}, {"h": h})


def subset_rinott(draw: Draw, problem: Problem) -> Selection:
    return group_screening(draw, problem, group_size=problem.systems)


def group_screening(draw: Draw, problem: Problem, *, group_size: int = GROUP_SIZE) -> Selection:
    """Screen each group against every survivor so far, then give its own their second stage.

    Keep i if Ȳᵢ ≥ Ȳⱼ − (Wᵢⱼ − δ)⁺ for all j, with Wᵢⱼ = t·√(Sᵢ²/Nᵢ + Sⱼ²/Nⱼ). Half of α goes to
    each step: t is the (1 − α/2)^(1/(k − 1)) quantile, and h is taken at 1 − α/2.
    """
    share, n0 = (1 + problem.confidence) / 2, problem.first_stage
    t = t_quantile(share ** (1 / (problem.systems - 1)), n0 - 1)
    h = rinott_constant(share, n0, problem.systems)
    survivors: list[int] = []
    eliminated: dict[int, int] = {}
    for start in range(0, problem.systems, group_size):
        group = range(start, min(start + group_size, problem.systems))
        samples, pool = draw(dict.fromkeys(group, n0)), [*survivors, *group]
        means = np.array([samples[i].mean() for i in pool])
        variances = {i: float(samples[i][:n0].var(ddof=1)) for i in pool}
        errors = np.array([variances[i] / len(samples[i]) for i in pool])
        slack = np.maximum(t * np.sqrt(errors[:, None] + errors) - problem.indifference, 0)
        kept = dict(zip(pool, (means[:, None] >= means - slack).all(axis=1), strict=True))
        eliminated |= {i: n0 for i in group if not kept[i]}
        survivors += [i for i in group if kept[i]]
        if len(survivors) > 1 or group.stop < problem.systems:
            samples = draw({i: problem.size(h, variances[i]) for i in survivors})
    return Selection(leaders(samples, survivors), eliminated, {"h": h, "t": t})
