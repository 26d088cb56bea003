"""Schruben's Table I, and Köksalan and Basöz's Tables 2 and 3, repeated beside the printed ones."""

from dataclasses import replace

import numpy as np

from advisor.control.balance import Balancer
from advisor.models import build
from estimators.diagnostics.bias_tests import schruben_maximum, schruben_singh_tierney
from estimators.intervals import t_interval
from estimators.methods.autoregressive import autoregressive
from estimators.methods.replications import replications
from tests.benchmarks.common import arguments, in_parallel, table

# Percent rejected at the 10% level by the weighted and by the 1982 test.
SCHRUBEN = {
    (1, False): (12, 10),
    (1, True): (70, 60),
    (2, False): (4, 5),
    (2, True): (95, 30),
    (3, False): (10, 11),
    (3, True): (95, 98),
}
# Coverage and mean relative precision of WABR, ABR and single runs, by 2m.
TABLE_2 = {
    40: (0.82, 0.19, 0.48, 0.17, 0.02, 0.11),
    80: (0.92, 0.12, 0.80, 0.11, 0.08, 0.08),
    100: (0.94, 0.12, 0.94, 0.10, 0.20, 0.07),
    200: (0.86, 0.08, 0.88, 0.07, 0.54, 0.05),
    400: (0.96, 0.05, 0.94, 0.05, 0.60, 0.03),
    800: (0.86, 0.03, 0.86, 0.03, 0.82, 0.02),
    1600: (0.92, 0.02, 0.92, 0.02, 0.86, 0.02),
    3200: (0.92, 0.02, 0.92, 0.02, 0.90, 0.01),
}
TABLE_3 = {
    200: (0.84, 0.29, 0.62, 0.25, 0.36, 0.30),
    400: (0.90, 0.30, 0.78, 0.23, 0.60, 0.27),
    800: (0.86, 0.26, 0.90, 0.21, 0.68, 0.23),
    1000: (0.94, 0.21, 0.96, 0.19, 0.84, 0.21),
}


def schruben_series(model, biased, rng):
    if model == 1:
        return build("ar2", {"ramp": 30 * biased}).sample(rng, 500)
    if model == 3:
        return build("production", {"steady": not biased}).sample(rng, 200)
    # Just after an arrival in steady state, the number present is geometric from one.
    backlogs = np.zeros(10, int) if biased else rng.geometric(0.1, 10)
    return np.mean(
        [build("mm1", {"load": 0.9, "backlog": n}).sample(rng, 500) for n in backlogs], axis=0
    )


def schruben(model, biased, repeats, seed):
    rng, rejected = np.random.default_rng([seed, model, biased]), []
    for _ in range(repeats):
        series = schruben_series(model, biased, rng)
        late = autoregressive(series[len(series) // 2 :])
        scale = late.variance * (len(series) // 2), late.degrees_of_freedom
        tests = (schruben_singh_tierney, schruben_maximum)
        rejected.append(
            [test(series, *scale, bias="negative", level=0.1).rejected for test in tests]
        )
    return 100 * np.mean(rejected, axis=0)


def ar1(rng, state, length):
    return build("ar1", {"mean": 8.12, "start": state}).sample(rng, length)


def queue(rng, state, length):
    return build("mm1", {"load": 0.9, "backlog": state, "measure": "number-in-system"}).sample(
        rng, length
    )


def koksalan(model, total, repeats, seed):
    """Coverage and relative precision of 90% intervals from ten pairs, for each variant."""
    truth, feasible = (8.12, None) if model is ar1 else (9, lambda state: max(0, round(state)))
    wabr = Balancer(model, np.array(0.0), total // 2, feasible)
    variants = [wabr, replace(wabr, weights=np.array([2.0])), None]
    variants.append(replace(wabr, estimator="jackknife" if model is ar1 else "least-squares"))
    root, scores = np.random.SeedSequence([seed, total]), []
    for balancer in variants:
        found = []
        for _ in range(repeats):
            means = [
                balancer.pair(s).mean
                if balancer
                else model(np.random.default_rng(s), 0, total).mean()
                for s in root.spawn(10)
            ]
            estimate = replications(np.array(means))
            interval = t_interval(estimate, 0.9)
            found.append((truth in interval, interval.half_width / abs(estimate.mean)))
        scores += list(np.mean(found, axis=0))
    return scores


def main():
    options = arguments(__doc__, 1000)
    given = options.repeats, options.seed
    measured = in_parallel(schruben, [(*case, *given) for case in SCHRUBEN], options.jobs)
    table(
        ["Model", "Start", "Weighted test", "1982 test"],
        [
            [
                model,
                "biased" if biased else "unbiased",
                *(f"{p} → {m:.0f} ({m - p:+.0f})" for p, m in zip(printed, found, strict=True)),
            ]
            for ((model, biased), printed), found in zip(SCHRUBEN.items(), measured, strict=True)
        ],
    )
    for model, printed in ((ar1, TABLE_2), (queue, TABLE_3)):
        rows = []
        for (total, p), m in zip(
            printed.items(),
            in_parallel(koksalan, [(model, n, *given) for n in printed], options.jobs),
            strict=True,
        ):
            cells = [
                f"{p[i]:.2f} → {m[i]:.2f} ({m[i] - p[i]:+.2f}); {p[i + 1]:.2f} → {m[i + 1]:.2f}"
                for i in (0, 2, 4)
            ]
            rows.append([total, *cells, f"{m[6]:.2f}; {m[7]:.2f}"])
        other = "jackknife" if model is ar1 else "least squares"
        table(["2m", "WABR", "ABR", "Single run", f"WABR, {other}"], rows)


if __name__ == "__main__":
    main()
