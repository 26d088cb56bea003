"""Each procedure against its steps written out, on the same observations."""

import itertools
import math
import statistics

import numpy as np
import pytest
from scipy import stats

from estimators.selection import RAW_PROCEDURES
from estimators.selection.common import Problem, difference_variances, leaders
from estimators.selection.kim_nelson import kim_nelson
from estimators.selection.nelson_matejcik import equicoordinate_quantile, nelson_matejcik
from estimators.selection.ocba import ocba, ocba_shares
from estimators.selection.rinott import group_screening, rinott, rinott_constant, subset_rinott


class Bench:
    """Hands out prepared observations, and counts how many each system has given."""

    def __init__(self, rows):
        self.rows, self.counts = np.asarray(rows, float), [0] * len(rows)

    def __call__(self, wanted):
        for system, count in wanted.items():
            self.counts[system] = max(self.counts[system], count)
        return [row[:count] for row, count in zip(self.rows, self.counts, strict=True)]

    def best(self, among):
        return (max(among, key=lambda i: self.rows[i, : self.counts[i]].mean()),)


def systems(rng, count, apart, spreads=(0.5, 1.5)):
    means, deviations = rng.normal(5, apart, (count, 1)), rng.uniform(*spreads, (count, 1))
    return rng.normal(means, deviations, (count, 1500))


@pytest.mark.parametrize(
    ("given", "h"),
    [((0.95, 10, 2), 2.614), ((0.9, 20, 10), 3.437), ((0.975, 10, 8), 4.635), ((0.4, 10, 2), 0)],
)
def test_rinotts_constant_is_the_tabulated_one(given, h):
    assert rinott_constant(*given) == pytest.approx(h, abs=0.001)


def test_the_equicoordinate_quantile_is_dunnetts():
    assert equicoordinate_quantile(0.95, 1, 19) == pytest.approx(stats.t.ppf(0.95, 19), abs=1e-3)
    assert equicoordinate_quantile(0.95, 4, 20) == pytest.approx(2.30, abs=0.01)


def test_the_second_stage_size_by_hand():
    problem = Problem(2, 0.5, 0.95, 10)
    assert problem.size(2.6, 4) == 109  # (2.6·2/0.5)² = 108.16
    assert problem.size(2.6, 0.01) == 10
    assert problem.size(2.6, math.inf) == 2**62


def test_equal_constants_tie_however_many_there_are():
    assert leaders([np.full(3, 0.1), np.full(7, 0.1), np.zeros(2), np.ones(2)], range(3)) == (0, 1)


def test_variances_of_differences_survive_a_large_mean(rng):
    rows = rng.normal(1e6, 0.3, (3, 6))
    expected = [[statistics.variance((a - b).tolist()) for b in rows] for a in rows]
    assert difference_variances(rows) == pytest.approx(np.array(expected))


def test_rinott_sizes_each_system_by_its_own_variance(rng):
    bench = Bench(systems(rng, 10, 0.3))
    found = rinott(bench, Problem(10, 0.6, 0.95, 20))
    h = found.settings["h"]
    assert h == pytest.approx(3.875, abs=0.001)
    spreads = [statistics.stdev(row[:20].tolist()) for row in bench.rows]
    assert bench.counts == [max(20, math.ceil((h * s / 0.6) ** 2)) for s in spreads]
    assert (found.leaders, found.eliminated) == (bench.best(range(10)), {})


def test_subset_and_rinott_each_get_half_of_alpha(rng):
    found = subset_rinott(Bench(systems(rng, 8, 1)), Problem(8, 0.5, 0.95, 10))
    assert found.settings["h"] == pytest.approx(4.635, abs=0.001)  # tabulated at 0.975
    assert found.settings["t"] == pytest.approx(stats.t.ppf(0.975 ** (1 / 7), 9))


def screened(rows, groups, t, h, delta, n0):
    counts, survivors = {}, []
    variances = [row[:n0].var(ddof=1) for row in rows]

    def stands(i, j):
        w = t * math.sqrt(variances[i] / counts[i] + variances[j] / counts[j])
        return rows[i, : counts[i]].mean() >= rows[j, : counts[j]].mean() - max(w - delta, 0)

    for group in groups:
        counts |= dict.fromkeys(group, n0)
        survivors += [i for i in group if all(stands(i, j) for j in [*survivors, *group])]
        if group is groups[-1] and len(survivors) == 1:
            break
        for i in survivors:
            counts[i] = max(n0, math.ceil(h**2 * variances[i] / delta**2))
    return list(counts.values()), survivors


@pytest.mark.parametrize(("count", "size"), [(8, 3), (8, 8), (22, 22)])
def test_screening_keeps_and_samples_the_systems_that_its_steps_do(rng, count, size):
    t, h = stats.t.ppf(0.975 ** (1 / (count - 1)), 9), rinott_constant(0.975, 10, count)
    groups = [range(first, min(first + size, count)) for first in range(0, count, size)]
    for apart, delta in itertools.product([0.5, 1, 2, 8], [0.5, 0.8, 1.5]):
        bench, problem = Bench(systems(rng, count, apart)), Problem(count, delta, 0.95, 10)
        if size == count:
            found = subset_rinott(bench, problem)
        else:
            found = group_screening(bench, problem, group_size=size)
        counts, survivors = screened(bench.rows, groups, t, h, delta, 10)
        assert bench.counts == counts
        assert found.eliminated == {i: 10 for i in range(count) if i not in survivors}
        assert found.leaders == bench.best(survivors)


def test_kims_and_nelsons_constant_by_hand(rng):
    # 2α/(k − 1) = 0.04, so η = (0.04^(−2/4) − 1)/2 = 2, and h² = 2η(n₀ − 1) = 16.
    found = kim_nelson(Bench(systems(rng, 6, 1)), Problem(6, 1.0, 0.9, 5))
    assert found.settings == {"h squared": pytest.approx(16)}


@pytest.mark.parametrize("delta", [0.004, 0.007, 0.03])
def test_kim_and_nelson_drop_each_system_when_it_leaves_the_triangle(rng, delta):
    for _ in range(4):
        bench = Bench(rows := systems(rng, 6, 0.5) / 100)
        found = kim_nelson(bench, Problem(6, delta, 0.9, 5))
        variances = [[(a - b)[:5].var(ddof=1) for b in rows] for a in rows]
        alive, dropped, r = list(range(6)), {}, 4
        while len(alive) > 1:
            r += 1
            means = rows[:, :r].mean(axis=1)
            for i, j in itertools.permutations(alive, 2):
                w = max(0, delta / (2 * r) * (16 * variances[i][j] / delta**2 - r))
                if means[i] < means[j] - w:
                    dropped[i] = r
            alive = [i for i in alive if i not in dropped]
        assert (found.leaders, found.eliminated) == (tuple(alive), dropped)
        assert bench.counts == [dropped.get(i, r) for i in range(6)]


def test_kim_and_nelson_stop_on_a_tie_where_the_triangle_closes():
    # h² = 2·(0.25^−1 − 1) = 6 and S² = 4, so W is zero from r = h²S²/δ² = 6.
    bench = Bench([[2, 0, -2, *[0] * 20], [0] * 23])
    found = kim_nelson(bench, Problem(2, 2.0, 0.875, 3))
    assert (found.leaders, bench.counts) == ((0, 1), [6, 6])


def test_nelson_and_matejcik_use_the_residual_variance_unless_a_pair_stands_apart(rng):
    g, t = equicoordinate_quantile(0.9, 3, 21), stats.t.ppf(1 - 0.1 / 3, 7)
    least, most = np.array(stats.chi2.interval(1 - 0.2 / 6, 7)) / 7
    verdicts = set()
    for _ in range(60):
        bench = Bench(systems(rng, 4, 0.3, (0.2, 1.5)))
        found = nelson_matejcik(bench, Problem(4, 0.3, 0.9, 8))
        first = bench.rows[:, :8]
        residuals = first - first.mean(axis=0) - first.mean(axis=1)[:, None] + first.mean()
        pooled = 2 * (residuals**2).sum() / 21
        pairs = [(a - b).var(ddof=1) for a, b in itertools.combinations(first, 2)]
        verdict = "kept" if all(least <= pair / pooled <= most for pair in pairs) else "rejected"
        need = g**2 * pooled if verdict == "kept" else t**2 * max(pairs)
        assert bench.counts == [max(8, math.ceil(need / 0.3**2))] * 4
        assert found.settings == {"g": g, "sphericity": verdict}
        assert (found.leaders, found.eliminated) == (bench.best(range(4)), {})
        verdicts.add(verdict)
    assert verdicts == {"kept", "rejected"}


def test_budget_shares_by_hand():
    # The others get 4/2² = 1 and 9/1² = 9, and the best 5·√(1²/4 + 9²/9).
    shares = np.array([1, 5 * math.sqrt(9.25), 9])
    found = ocba_shares(np.array([1.0, 3, 2]), np.array([4.0, 25, 9]))
    assert found == pytest.approx(shares / shares.sum())


def test_budget_shares_without_noise_or_without_gaps():
    assert ocba_shares(np.arange(4.0), np.zeros(4)) == pytest.approx([0.25] * 4)
    assert ocba_shares(np.ones(2), np.array([1.0, 9])) == pytest.approx([0.25, 0.75])  # as S


@pytest.mark.parametrize("budget", [20, 27, 333])
def test_the_budget_goes_in_twenty_parts_to_the_systems_that_lack_their_share(rng, budget):
    bench = Bench(rows := systems(rng, 4, 0.3))
    found = ocba(bench, Problem(4, 0.5, 0.95, 5, budget))
    counts = [5] * 4
    for part in range(1, 21):
        total = round(20 + (budget - 20) * part / 20)
        seen = [row[:count] for row, count in zip(rows, counts, strict=True)]
        means, variances = [s.mean() for s in seen], [s.var(ddof=1) for s in seen]
        shares = ocba_shares(np.array(means), np.array(variances))
        lacking = [max(total * shares[i] - counts[i], 0) for i in range(4)]
        extra, given = total - sum(counts), 0
        for i in range(4 if extra else 0):
            due = round(extra * sum(lacking[: i + 1]) / sum(lacking))
            counts[i], given = counts[i] + due - given, due
    assert (bench.counts, sum(counts)) == (counts, budget)
    assert (found.leaders, found.eliminated) == (bench.best(range(4)), {})
    assert found.settings == {"budget": budget}


def test_raw_procedures_take_their_variance_from_batches(rng):
    """Two systems, and a first stage of 10 batches of 7."""
    bench = Bench(runs := rng.normal([[0.3], [0]], 2, (2, 20_000)))
    problem = Problem(2, 0.25, 0.95, 10, batch_size=7)
    means = runs[:, :70].reshape(2, 10, 7).mean(axis=2)
    RAW_PROCEDURES["rinott-raw"](bench, problem)
    sizes = 7 * (2.614 * means.std(axis=1, ddof=1) / 0.25) ** 2
    assert bench.counts == pytest.approx(sizes, rel=0.002)
    reach = 9 * (0.1 ** (-2 / 9) - 1) * 7 * np.var(means[0] - means[1], ddof=1) / 0.5
    gaps = np.abs(np.cumsum(runs[0] - runs[1]))
    step = next(r for r in range(70, 20_000) if gaps[r - 1] > reach - r * 0.125)
    assert list(RAW_PROCEDURES["kn-raw"](bench, problem).eliminated.values()) == [step]
