"""Schruben's Table I, and Köksalan and Basöz's Tables 2 and 3, repeated beside the printed ones."""

import math
from dataclasses import replace

import numpy as np

from advisor.control.balance import Balancer
from advisor.models import build
from estimators.bias_balancing import wabr_weight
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


# Köksalan and Basöz's Table 1, by servers and 2m: the percent bias of WABR, ABR and a single run.
TABLE_1 = {
    (1, 200): (-29.0, -34.0, -34.9),
    (1, 400): (-16.1, -20.0, -22.0),
    (1, 800): (-7.6, -9.8, -12.2),
    (1, 1600): (-3.2, -4.0, -6.2),
    (1, 2000): (-2.4, -2.9, -5.0),
    (1, 4000): (-1.0, -1.1, -2.5),
    (3, 200): (-42.6, -45.9, -46.2),
    (3, 400): (-31.7, -34.4, -35.5),
    (3, 800): (-24.2, -25.7, -27.3),
    (3, 1600): (-20.1, -22.5, -22.2),
    (3, 2000): (-19.3, -19.7, -21.2),
    (3, 4000): (-17.9, -18.1, -19.1),
    (5, 200): (-47.1, -51.3, -52.0),
    (5, 400): (-39.6, -42.5, -43.6),
    (5, 800): (-34.2, -35.8, -37.1),
    (5, 1600): (-31.2, -31.8, -33.1),
    (5, 2000): (-30.7, -31.1, -32.3),
    (5, 4000): (-29.7, -29.8, -30.1),
}
LOAD, STATES = 0.9, 300


def numbers_found(servers, present, arrivals):
    """The mean that each arrival finds in an M/M/s queue with λ = 1 (Kelton and Law 1985).

    With j present, the next event is an arrival with the chance 1/(1 + μ·min(j, s)).
    """
    arrives = 1 / (1 + np.minimum(np.arange(STATES), servers) / (LOAD * servers))
    finds = np.zeros((STATES, STATES))  # by the next arrival, from so many present now
    for count in range(STATES):
        finds[count] = (1 - arrives[count]) * finds[count - 1]
        finds[count, count] += arrives[count]
    chances, means = finds[present], []
    for _ in range(arrivals):
        means.append(chances @ np.arange(STATES))
        chances = chances[:-1] @ finds[1:]
    return np.array(means)


def exact_biases(servers, total):
    """In percent of Erlang's mean. α is the lag-one correlation of the first run's means."""
    offered = LOAD * servers
    busy = offered**servers / math.factorial(servers) / (1 - LOAD)
    waits = busy / (busy + sum(offered**k / math.factorial(k) for k in range(servers)))
    truth = offered + waits * LOAD / (1 - LOAD)
    single = numbers_found(servers, 0, total)
    first = single[: total // 2]
    centred = first - first.mean()
    weights = wabr_weight(centred[1:] @ centred[:-1] / (centred @ centred), len(first)), 2
    seconds = (numbers_found(servers, round(w * first.mean()), len(first)) for w in weights)
    means = [*((first.mean() + second.mean()) / 2 for second in seconds), single.mean()]
    return [100 * (mean / truth - 1) for mean in means]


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
    table(
        ["Servers", "2m", "WABR", "ABR", "Single run"],
        [
            [*case, *(f"{p} → {m:.1f}" for p, m in zip(printed, exact_biases(*case), strict=True))]
            for case, printed in TABLE_1.items()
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
