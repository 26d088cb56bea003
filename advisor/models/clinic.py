"""An experiment on an M/M/c clinic, logged patient by patient, with every answer known."""

from dataclasses import dataclass

import numpy as np

from advisor.models.model import Rng
from advisor.models.queues import erlang_c, first_come_first_served
from estimators.results import Array


@dataclass(frozen=True)
class Clinic:
    """Times are in hours, and `rate` is patients an hour."""

    rate: float = 5.0
    visit: float = 0.5
    doctors: int = 3

    @property
    def truth(self) -> dict[str, float]:
        """The wait is C(c, ρ)·visit/(c(1 − ρ)); the levels follow by Little's law."""
        load = self.rate * self.visit / self.doctors
        wait = erlang_c(self.doctors, load) * self.visit / (self.doctors * (1 - load))
        return {
            "wait": wait,
            "stay": wait + self.visit,
            "throughput": self.rate,
            "queue-length": self.rate * wait,
            "number-in-system": self.rate * (wait + self.visit),
            "utilisation": load,
        }

    def log(self, rng: Rng, hours: float, backlog: int = 0) -> dict[str, Array]:
        """Everyone who arrives in time is served. One seed gives each design the same patients.

        `backlog` patients arrive at time zero.
        """
        arrival = np.sort(rng.uniform(0, hours, rng.poisson(self.rate * hours)))
        arrival = np.append(np.zeros(backlog), arrival)
        visits = self.visit * rng.exponential(size=len(arrival))
        wait = first_come_first_served(arrival, visits, [0.0] * self.doctors)
        start = arrival + wait
        end = start + visits
        return {"arrival": arrival, "start": start, "end": end, "wait": wait, "stay": end - arrival}


SCENARIOS = {
    "baseline": Clinic(),
    "extra_doctor": Clinic(doctors=4),
    "shorter_visits": Clinic(visit=0.475),
}
