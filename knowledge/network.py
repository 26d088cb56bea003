"""experta's Rete network, with its own checks and joins but less traffic between them.

As it comes, every fact is offered to the test of every type, every edge copies its token, every
rule is asked for news after each fact, and a reset walks every path. That is most of its time.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from knowledge.compat import (
    ChildNode,
    ConflictSetNode,
    Fact,
    FactCapture,
    FeatureTesterNode,
    ReteMatcher,
    Token,
    TwoInputNode,
    prepare_rule,
)

Callback = Callable[[Any], object]


class _Match(Token):  # type: ignore[misc]
    """One fact that fits a pattern. Many joins keep its summary, which is made only once."""

    def __new__(cls, fact: Fact, bindings: dict[str, Any]) -> Any:
        token = tuple.__new__(cls, (Token.TagType.VALID, {fact}, bindings))
        token.info = Token.to_info(token)
        return token

    def to_info(self) -> Any:
        return self.info

    def is_valid(self) -> bool:
        return True


@dataclass(frozen=True)
class Branch:
    """A point in the tree of checks on one type of fact, and the joins and rules that it feeds."""

    feeds: list[Callback]
    joins: list[Any]  # that it feeds from the right
    checks: list[tuple[Any, "Branch"]]

    def offer(self, fact: Fact, bindings: dict[str, Any]) -> None:
        if self.feeds or self.joins:
            token = _Match(fact, bindings)
            for join in self.joins:
                if join.left_memory:
                    join._activate_right(token)
                else:  # there is nothing to join it with yet
                    join.right_memory.append(token.info)
            for feed in self.feeds:
                feed(token)
        for (field, _, check, expected), after in self.checks:
            found = field in fact and check(fact[field], expected)
            if found is True:
                after.offer(fact, bindings)
            elif found:  # no pattern binds one name twice
                after.offer(fact, bindings | found)


class Network(ReteMatcher):  # type: ignore[misc]
    """Facts are only ever added, so `changes` takes no deletions."""

    @staticmethod
    def prepare_ruleset(engine: Any) -> set[Any]:
        """No rule here has an OR, so none needs rewriting unless it opens with a NOT."""
        return {
            rule.new_conditions(*rule) if isinstance(rule[0], Fact) else prepare_rule(rule)
            for rule in engine.get_rules()
        }

    def build_network(self) -> None:
        super().build_network()
        self._news: dict[Any, None] = {}  # the rules' nodes that tokens have reached
        self._used: set[type[Fact]] = set()
        by_type = {c.node.matcher.fact_type: c.node for c in self.root_node.children}
        self.branches = {kind: self._branch(node) for kind, node in by_type.items()}
        self._memories = {
            kind: {id(memory): memory for memory in _memories_below(node)}
            for kind, node in by_type.items()
        }
        for node in below(self.root_node):
            if not isinstance(node, FeatureTesterNode):
                node.children[:] = [ChildNode(c.node, self._feed(c)) for c in node.children]

    def changes(
        self, adding: Iterable[Fact] = (), deleting: Iterable[Fact] = ()
    ) -> tuple[list[Any], list[Any]]:
        for fact in adding:
            if branch := self.branches.get(type(fact)):
                self.offer(branch, fact)
        added: list[Any] = []
        removed: list[Any] = []
        for node in self._news:
            fresh, cancelled = node.get_activations()
            added += fresh
            removed += cancelled
        self._news.clear()
        return added, removed

    def offer(self, branch: Branch, fact: Fact) -> None:
        self._used.add(type(fact))
        branch.offer(fact, {})

    def reset(self) -> None:
        reached: dict[int, Any] = {}
        for kind in self._used:
            reached |= self._memories[kind]
        for memory in filter(None, reached.values()):
            memory.clear()
        self._used.clear()

    def _branch(self, node: Any) -> Branch:
        branch = Branch([], [], [])
        for child in _past_captures(node):
            if isinstance(child.node, FeatureTesterNode):
                branch.checks.append((child.node.matcher, self._branch(child.node)))
            elif child.callback.__name__ == "activate_right":
                branch.joins.append(child.node)
            else:
                branch.feeds.append(self._feed(child))
        return branch

    def _feed(self, child: Any) -> Callback:
        """The node's own method, without the copy of the token, to which no join writes."""
        node = child.node
        activate: Callback = getattr(node, f"_{child.callback.__name__}")
        if not isinstance(node, ConflictSetNode):
            return activate

        def noting(token: Any) -> None:
            self._news[node] = None
            activate(token)

        return noting


def below(top: Any) -> Iterator[Any]:
    """Each node under this one, once."""
    seen, waiting = set(), [top]
    while waiting:
        for child in waiting.pop().children:
            if child.node not in seen:
                seen.add(child.node)
                waiting.append(child.node)
                yield child.node


def _memories_below(top: Any) -> Iterator[Any]:
    for node in below(top):
        if isinstance(node, TwoInputNode):
            yield from (node.left_memory, node.right_memory)
        elif isinstance(node, ConflictSetNode):
            yield node.memory


def _past_captures(node: Any) -> Iterator[Any]:
    """Its children. experta binds each pattern's fact to a hidden name, which no rule reads."""
    for child in node.children:
        captures = isinstance(getattr(child.node, "matcher", None), FactCapture)
        yield from child.node.children if captures else [child]
