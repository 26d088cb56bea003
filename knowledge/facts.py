"""The facts that every rulebook shares, and the checked base class of all facts.

Facts are only ever added. Their values are plain Python numbers, strings and tuples, never NaN.
"""

from typing import Any, ClassVar, Self

from knowledge.compat import MATCH, NOT, Fact, P


class Finding(Fact):  # type: ignore[misc]
    """A fact with named fields. In experta a misspelt field would silently never match."""

    FIELDS: ClassVar[str] = ""
    _names: ClassVar[frozenset[str]] = frozenset()

    def __init_subclass__(cls) -> None:
        cls._names = frozenset(cls.FIELDS.split())

    def __init__(self, **values: Any) -> None:
        if not self._names.issuperset(values):
            unknown = ", ".join(sorted(values.keys() - self._names))
            raise TypeError(f"{type(self).__name__} has no field {unknown}")
        # experta's own constructor would search each value for lists to freeze. These have none.
        dict.__init__(self, values)

    def copy(self) -> Self:
        """Without the number that experta gives a declared fact."""
        own = dict.__new__(type(self))
        dict.update(own, self)
        own.pop("__factid__", None)
        return own

    def has_nested_accessor(self) -> bool:
        """experta asks this of every fact that is declared. No field here is such a path."""
        return False

    @classmethod
    def bind(cls, *names: str, **literals: Any) -> Self:
        """A pattern that binds each named field to a variable of the same name."""
        return cls(**{name: getattr(MATCH, name) for name in names}, **literals)


class Request(Finding):
    """A computation that the rules want. The caller answers it with more facts."""

    FIELDS = "task option settings"


class Override(Finding):
    """A choice that the user made."""

    FIELDS = "topic option"


class Chosen(Finding):
    FIELDS = "topic option"


class RuledOut(Finding):
    FIELDS = "options"


class Rejected(Finding):
    """An option that was tried and failed its check."""

    FIELDS = "option"


class Failed(Finding):
    """A requested computation could not be done on these data."""

    FIELDS = "task option obstacle"


class Conclusion(Finding):
    FIELDS = "verdict"


class Advise(Finding):
    """How much to run in all. The largest advice of each sort stands."""

    FIELDS = "length runs"


def ask(task: str, option: str = "", **settings: Any) -> Request:
    return Request(task=task, option=option, settings=settings)


def rule_out(*options: str) -> RuledOut:
    return RuledOut(options=options)


def reject(option: str) -> tuple[Finding, ...]:
    return Rejected(option=option), rule_out(option)


def still_open(option: str) -> Any:
    """The condition that no rule has ruled this option out."""
    return NOT(RuledOut(options=P(lambda options: option in options)))


UNDECIDED = NOT(Conclusion())
