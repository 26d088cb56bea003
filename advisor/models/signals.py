"""Time series with simple formulas: autoregressions, cycles, noise."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Literal

import numpy as np

from advisor.models.model import Model, Rng, need
from estimators.results import Array


def autoregression(
    rng: Rng, size: int, coefficients: Sequence[float], start: float = 0.0
) -> Iterator[Array]:
    """xᵢ = Σφⱼxᵢ₋ⱼ + standard normal noise, with every earlier value at `start`."""
    from scipy import signal

    feedback = np.array([1.0, *(-phi for phi in coefficients)])
    state = signal.lfiltic([1.0], feedback, [start] * len(coefficients))
    while True:
        values, state = signal.lfilter([1.0], feedback, rng.standard_normal(size), zi=state)
        yield values


def _positions(size: int) -> Iterator[Array]:
    return (np.arange(first, first + size, dtype=np.float64) for first in count(1, size))


def ar1(*, phi: float = 0.9, mean: float = 10.0, start: float = 0.0) -> Model:
    """The long-run variance is 1/(1 − φ)²."""
    need(abs(phi) < 1, "phi between -1 and 1")

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        return (mean + values for values in autoregression(rng, size, [phi], start - mean))

    return Model(
        f"AR(1) with φ = {phi:g}, from {start:g} to {mean:g}",
        "value",
        chunks,
        mean,
        (1 - phi) ** -2,
    )


def ar2(
    *, phi1: float = 0.75, phi2: float = -0.5, mean: float = 5.0, ramp: int = 0, depth: float = 1.0
) -> Model:
    """A bias of −`depth` fades linearly over `ramp` values, as in Schruben's model 1."""
    need(abs(phi2) < 1 and abs(phi1) < 1 - phi2, "|phi2| < 1 and |phi1| < 1 - phi2")

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        for at, values in zip(
            _positions(size), autoregression(rng, size, [phi1, phi2]), strict=True
        ):
            yield mean + values + depth * np.minimum(at - ramp, 0) / max(ramp, 1)

    description = f"AR(2) with φ = {phi1:g}, {phi2:g}"
    if ramp:
        description += f", after a ramp of {ramp}"
    return Model(description, "value", chunks, mean, (1 - phi1 - phi2) ** -2)


def independent(
    *, law: Literal["normal", "exponential", "lognormal"] = "exponential", first: float = 0.0
) -> Model:
    """`first` is added to the first value alone, like a cold cache."""
    mean, variance = {
        "normal": (0, 1),
        "exponential": (1, 1),
        "lognormal": (np.e**0.5, np.e**2 - np.e),
    }[law]

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        return (getattr(rng, law)(size=size) + first * (at == 1) for at in _positions(size))

    description = f"independent {law} values"
    if first:
        description += ", the first one wild"
    return Model(description, "value", chunks, mean, variance)


def cyclic(*, period: float = 24.0, amplitude: float = 3.0, start: float = 0.0) -> Model:
    """A sine around 10, under AR(1) noise with φ = 0.9 that begins at `start`."""
    need(period >= 2, "a period of at least 2")

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        for at, noise in zip(
            _positions(size), autoregression(rng, size, [0.9], start), strict=True
        ):
            yield 10 + amplitude * np.sin(2 * np.pi * at / period) + noise

    return Model(f"a cycle of {period:g} under correlated noise", "value", chunks, 10.0, 100.0)


def hidden_drift(*, phi: float = 0.98, share: float = 0.25) -> Model:
    """White noise over a slow AR(1) component that has `share` of the variance."""
    need(abs(phi) < 1 and 0 <= share <= 1, "phi between -1 and 1, and a share between 0 and 1")

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        deviation = (1 - phi**2) ** -0.5
        for slow in autoregression(rng, size, [phi], rng.normal(0, deviation)):
            yield 10 + share**0.5 * slow / deviation + rng.normal(0, (1 - share) ** 0.5, size)

    variance = 1 - share + share * (1 + phi) / (1 - phi)
    return Model(f"slow swings (φ = {phi:g}) hidden under noise", "value", chunks, 10.0, variance)


def rare_event(*, probability: float = 0.02) -> Model:
    need(0 < probability < 1, "a probability between 0 and 1")

    def chunks(rng: Rng, size: int) -> Iterator[Array]:
        return ((rng.random(size) < probability).astype(np.float64) for _ in count())

    variance = probability * (1 - probability)
    return Model(
        f"an event with probability {probability:g}", "event", chunks, probability, variance
    )


def random_walk() -> Model:
    return Model("a random walk", "value", lambda rng, size: autoregression(rng, size, [1.0]), None)
