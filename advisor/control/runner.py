"""The one loop under replications, selections and experiments: call, save, and resume."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from advisor.control.calls import Call, Pace, in_order
from advisor.control.journal import Journal, Key


class Unsaved(Enum):
    """What a call gives in place of a result. It survives being sent between processes."""

    ENDLESS = "one endless run"


@dataclass
class Runner:
    """`finished` has what `brief` keeps of each result, and None for a run that ran out of time."""

    call: Callable[[Key], Call]
    executor: Executor | None = None
    journal: Journal | None = None
    pace: Pace | None = None
    brief: Callable[[Any], Any] = lambda result: result
    finished: dict[Key, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.finished.update(self.journal.finished if self.journal else {})

    def results(self, keys: Sequence[Key]) -> Generator[Any, None, None]:
        """In the order asked for. Only those that have not finished are made."""
        missing = {key: self.call(key) for key in keys if key not in self.finished}
        order = list(missing)

        def arrived(index: int, result: Any) -> None:
            key = order[index]
            if result is not Unsaved.ENDLESS:
                self.finished[key] = self.brief(result)
                if self.journal and missing[key].seed:
                    self.journal.add(key, missing[key].seed, result)

        calls = list(missing.values())
        with closing(in_order(calls, self.executor, arrived, self.pace)) as fresh:
            for key in keys:
                yield next(fresh) if key in missing else self.finished[key]
