"""Kim and Nelson's (2001) fully sequential procedure."""

import numpy as np

from estimators.selection.common import Draw, Problem, Selection, difference_variances, leaders


def kim_nelson(draw: Draw, problem: Problem) -> Selection:
    """At step r, keep i if Ȳᵢ ≥ Ȳⱼ − Wᵢⱼ for all j, with Wᵢⱼ = (δ/2r)·(h²S²ᵢⱼ/δ² − r)⁺.

    h² = (n₀ − 1)((2α/(k − 1))^(−2/(n₀ − 1)) − 1). Once every W is zero, the leader is taken. It
    stops sooner if a `subset` of those left will do.
    """
    n0, delta = problem.first_stage, problem.indifference
    alpha = 1 - problem.confidence
    h_squared = (n0 - 1) * ((2 * alpha / (problem.systems - 1)) ** (-2 / (n0 - 1)) - 1)
    first = problem.start(draw)
    size = problem.batch_size
    reach = h_squared * size * difference_variances(first) / (2 * delta)
    alive, sums, step = np.arange(problem.systems), first.sum(axis=1) * size, n0 * size
    eliminated: dict[int, int] = {}
    samples, drawn = list(draw({})), step
    while True:
        slack = np.maximum(reach - step * delta / 2, 0)  # r·W, to compare sums and not means
        kept = (sums[:, None] >= sums - slack).all(axis=1)
        if not kept.all():
            eliminated |= dict.fromkeys(alive[~kept].tolist(), step)
            alive, sums, reach = alive[kept], sums[kept], reach[np.ix_(kept, kept)]
        settings = {"h squared": h_squared}
        if 1 < len(alive) <= problem.subset:
            return Selection(tuple(alive.tolist()), eliminated, settings)
        if reach.max() <= step * delta / 2:
            so_far = [sample[:step] for sample in samples]
            return Selection(leaders(so_far, alive.tolist()), eliminated, settings)
        if step == drawn:  # a batch ahead, though each observation is still judged in its turn
            drawn += size
            samples = list(draw(dict.fromkeys(alive.tolist(), drawn)))
        sums += [samples[system][step] for system in alive]
        step += 1
