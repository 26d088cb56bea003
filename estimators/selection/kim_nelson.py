"""Kim and Nelson's (2001) fully sequential procedure."""

import numpy as np

from estimators.selection.common import Draw, Problem, Selection, difference_variances, leaders


def kim_nelson(draw: Draw, problem: Problem) -> Selection:
    """At step r, keep i if Ȳᵢ ≥ Ȳⱼ − Wᵢⱼ for all j, with Wᵢⱼ = (δ/2r)·(h²S²ᵢⱼ/δ² − r)⁺.

    h² = (n₀ − 1)((2α/(k − 1))^(−2/(n₀ − 1)) − 1). Once every W is zero, the leader is taken.
    """
    n0, delta = problem.first_stage, problem.indifference
    alpha = 1 - problem.confidence
    h_squared = (n0 - 1) * ((2 * alpha / (problem.systems - 1)) ** (-2 / (n0 - 1)) - 1)
    first = problem.start(draw)
    reach = h_squared * difference_variances(first) / (2 * delta)
    alive, sums, step = np.arange(problem.systems), first.sum(axis=1), n0
    eliminated: dict[int, int] = {}
    samples = list(first)
    while True:
        slack = np.maximum(reach - step * delta / 2, 0)  # r·W, to compare sums and not means
        kept = (sums[:, None] >= sums - slack).all(axis=1)
        if not kept.all():
            eliminated |= dict.fromkeys(alive[~kept].tolist(), step)
            alive, sums, reach = alive[kept], sums[kept], reach[np.ix_(kept, kept)]
        if reach.max() <= step * delta / 2:
            return Selection(leaders(samples, alive.tolist()), eliminated, {"h squared": h_squared})
        step += 1
        samples = list(draw(dict.fromkeys(alive.tolist(), step)))
        sums += [samples[system][step - 1] for system in alive]
