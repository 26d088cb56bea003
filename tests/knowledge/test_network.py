"""The network with its shortcuts and precedents against experta's own, as it comes."""

import numpy as np
import pandas as pd
import pytest

import advisor
from knowledge import engine
from knowledge.compat import ReteMatcher
from knowledge.library import RULEBOOKS
from tests.conftest import sample


def records():
    rows = [
        {"design": name, "run": run, "time": time, "wait": wait}
        for name, load in (("base", 0.8), ("new", 0.6))
        for run in range(1, 5)
        for time, wait in enumerate(sample("mm1", 1500, run, load=load, backlog=30))
    ]
    found = [
        advisor.analyze(pd.DataFrame(rows), quantiles=[0.9]),
        advisor.compare(pd.DataFrame(rows), best="min"),
        advisor.analyze(sample("cyclic", 3000), textbook=True),
        advisor.analyze(sample("independent", 12), kind="replications"),
        advisor.run(iter(sample("ar1", 20_000))),
        *(
            advisor.analyze(sample(name, 2000))
            for name in ("overloaded", "rare-event", "inventory")
        ),
        advisor.analyze(np.ones(50)),
    ]
    return [each.to_json() for each in found]


@pytest.mark.slow
def test_the_same_rules_fire_in_the_same_order(monkeypatch):
    quickly = records()
    assert records() == quickly, "now by precedent"
    monkeypatch.setattr(engine, "Network", ReteMatcher)
    for rulebook in RULEBOOKS:
        monkeypatch.setattr(rulebook, "recurring", False)
        monkeypatch.setattr(rulebook, "_idle", [])
    assert records() == quickly
    assert {type(idle.matcher) for book in RULEBOOKS for idle in book._idle} == {ReteMatcher}
