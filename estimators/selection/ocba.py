"""Chen and others' (2000) optimal computing budget allocation. It guarantees nothing."""

import numpy as np

from estimators.results import Array
from estimators.selection.common import Draw, Problem, Selection, leaders

_ROUNDS = 20  # the estimates improve as the budget is spent, so it is spent in parts


def ocba_shares(means: Array, variances: Array) -> Array:
    """Nᵢ ∝ Sᵢ²/(Ȳ_b − Ȳᵢ)² for the others, and N_b = S_b·√Σ(Nᵢ²/Sᵢ²) for the best."""
    best = int(means.argmax())
    if not variances.any():
        return np.full(len(means), 1 / len(means))
    variances = np.maximum(variances / variances.max(), 1e-12)
    gaps = np.maximum((means[best] - means) / (np.ptp(means) or 1.0), 1e-6)
    shares = variances / gaps**2
    shares[best] = 0
    shares[best] = np.sqrt(variances[best] * np.sum(shares**2 / variances))
    normalised: Array = shares / shares.sum()
    return normalised


def ocba(draw: Draw, problem: Problem) -> Selection:
    samples = list(problem.start(draw))
    counts = np.full(problem.systems, problem.first_stage)
    for total in np.linspace(counts.sum(), problem.budget, _ROUNDS + 1).round()[1:]:
        means, variances = np.array([(s.mean(), s.var(ddof=1)) for s in samples]).T
        lacking = np.maximum(total * ocba_shares(means, variances) - counts, 0)
        if total > counts.sum():
            # Rounding the running total, not each share, spends exactly what there is.
            spent = np.rint(np.cumsum(lacking) / lacking.sum() * (total - counts.sum()))
            counts += np.diff(spent, prepend=0).astype(int)
            samples = list(draw(dict(enumerate(counts.tolist()))))
    return Selection(leaders(samples, range(problem.systems)), {}, {"budget": problem.budget})
