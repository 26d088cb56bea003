"""The one place that imports experta.

experta 1.9.4 pins a frozendict that needs `collections.Mapping`, and it calls
`logging.basicConfig()`, which would disable the user's own later call. Both are shimmed for the
length of the import only.
"""

import collections
import collections.abc
import logging

_placeholder = logging.NullHandler()
_needs_alias = "Mapping" not in vars(collections)
vars(collections).setdefault("Mapping", collections.abc.Mapping)
logging.root.addHandler(_placeholder)
try:
    from experta import MATCH, NOT, TEST, Fact, InitialFact, KnowledgeEngine, L, P, Rule, W
    from experta.matchers.rete import ReteMatcher
    from experta.matchers.rete.abstract import TwoInputNode
    from experta.matchers.rete.check import FactCapture
    from experta.matchers.rete.mixins import ChildNode
    from experta.matchers.rete.nodes import ConflictSetNode, FeatureTesterNode, WhereNode
    from experta.matchers.rete.token import Token
    from experta.matchers.rete.utils import prepare_rule
    from experta.strategies import DepthStrategy
finally:
    logging.root.removeHandler(_placeholder)
    if _needs_alias:
        del vars(collections)["Mapping"]
logging.getLogger("experta").setLevel(logging.WARNING)

__all__ = [
    "MATCH",
    "NOT",
    "TEST",
    "ChildNode",
    "ConflictSetNode",
    "DepthStrategy",
    "Fact",
    "FactCapture",
    "FeatureTesterNode",
    "InitialFact",
    "KnowledgeEngine",
    "L",
    "P",
    "ReteMatcher",
    "Rule",
    "Token",
    "TwoInputNode",
    "W",
    "WhereNode",
    "prepare_rule",
]
