"""Reed and Frost's epidemic, whose runs end by themselves, with every answer known."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from advisor.models.model import Rng, need
from estimators.results import Array

_MOST_PEOPLE = 400  # the exact peak takes the fourth power of this


@dataclass(frozen=True)
class Epidemic:
    """Each case is infectious for one week, in which it meets `contacts` people on average."""

    people: int = 200
    seeded: int = 6
    contacts: float = 2.0

    def __post_init__(self) -> None:
        need(0 < self.seeded < self.people <= _MOST_PEOPLE, f"0 < seeded < people ≤ {_MOST_PEOPLE}")
        need(0 < self.contacts <= self.people, "0 < contacts ≤ people")

    def _risk(self, infected: Array | int) -> Array:
        return np.asarray(-np.expm1(-self.contacts * infected / self.people))

    def run(self, rng: Rng) -> dict[str, list[int]]:
        """Week by week, until nobody is infected."""
        infected, cases = [self.seeded], [self.seeded]
        while infected[-1]:
            infected.append(int(rng.binomial(self.people - cases[-1], self._risk(infected[-1]))))
            cases.append(cases[-1] + infected[-1])
        return {"week": list(range(len(cases))), "infected": infected, "cases": cases}

    def _steps(self) -> Iterator[Array]:
        """For s = 0, 1, … susceptible: the binomial chances that i infected give j new cases."""
        risk = self._risk(np.arange(self.people + 1.0))[:, None]
        for left in range(self.people - self.seeded + 1):
            new = np.arange(left + 1)
            ways = -special.betaln(new + 1, left - new + 1) - math.log(left + 1)
            yield np.exp(ways + special.xlogy(new, risk) + special.xlog1py(left - new, -risk))

    @cached_property
    def truth(self) -> dict[str, float]:
        """By recursion on (s, i), since s falls whenever the epidemic goes on.

        The mean of the peak M is Σ P(M > m).
        """
        size, limits = self.people + 1, np.arange(self.people)
        further, weeks = np.zeros((size, size)), np.zeros((size, size))
        within = np.ones((size, size, self.people), np.float32)  # no later week passes the limit
        for left, chances in enumerate(self._steps()):
            new = np.arange(left + 1)
            further[left, 1:] = (chances @ (new + further[left - new, new]))[1:]
            weeks[left, 1:] = (chances @ (1 + weeks[left - new, new]))[1:]
            within[left, 1:] = (chances @ (within[left - new, new] * (new[:, None] <= limits)))[1:]
        start = self.people - self.seeded, self.seeded
        return {
            "final cases": self.seeded + float(further[start]),
            "peak infected": float(np.sum(1 - within[start] * (self.seeded <= limits))),
            "end time of infected": float(weeks[start]),
        }

    @property
    def description(self) -> str:
        known = ", ".join(f"{name} {value:.4g}" for name, value in self.truth.items())
        return (
            f"The model: an epidemic among {self.people} people, of whom {self.seeded} start it, "
            f"with {self.contacts:g} contacts a case. The true means are: {known}."
        )


SCENARIOS = {"baseline": Epidemic(), "distancing": Epidemic(contacts=1.6)}
