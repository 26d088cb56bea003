"""Answers a rulebook's requests from a table of handlers."""

from collections.abc import Callable, Iterable, Mapping

from estimators.results import NotApplicable
from knowledge.compat import Fact
from knowledge.engine import Server
from knowledge.facts import Failed, Request

Handlers = Mapping[str, Callable[..., Iterable[Fact]]]


def serving(handlers: Handlers) -> Server:
    """A handler takes the request's option, if it has one, and its settings as keywords.

    An estimator that does not apply is reported to the rules as a fact.
    """

    def serve(request: Request) -> list[Fact]:
        task, option = request["task"], request["option"]
        arguments = [option] if option else []
        try:
            return list(handlers[task](*arguments, **request["settings"]))
        except NotApplicable as refusal:
            return [Failed(task=task, option=option, obstacle=refusal.obstacle.value)]

    return serve
