"""Bonferroni's inequality with unequal shares: Σαᵢ = α (Alexopoulos and Kim 2002, 4.8)."""

from collections.abc import Container, Sequence
from dataclasses import replace

from advisor.analysis.api import Analysed, analysed
from advisor.errors import InputError
from advisor.options.typed import share
from advisor.study.questions import named
from reports.record.options import Options


def with_own_shares(
    results: Sequence[Analysed], fixed: Container[Analysed], options: Options
) -> list[Analysed]:
    """Each named output takes its share of the chance of error, and the others divide the rest.

    Those that are `fixed` keep the equal share that they have.
    """
    if not options.error_shares:
        return list(results)
    given: dict[Analysed, float] = {}
    for text in options.error_shares:
        name, _, size = text.rpartition("=")
        if not name:
            raise InputError(f"The error share {text!r} is not understood. Write it like wait=80%.")
        own = named(name, results)
        given |= dict.fromkeys(own, share("error-share", size) / len(own))
    rest, left = [own for own in results if own not in given], round(1 - sum(given.values()), 12)
    if left < 0 or (rest and not left):
        raise InputError("The error shares must add up to 100% at most, or less if any is unnamed.")
    given |= dict.fromkeys(rest, left / max(1, len(rest)))
    free = [own for own in results if own not in fixed]
    times = len(free) / max(sum(given[own] for own in free), len(free) / len(results), 1e-300)

    def again(result: Analysed) -> Analysed:
        own = result.bench.options
        confidence = 1 - (1 - own.confidence) * given[result] * times
        return analysed(result.output, replace(own, confidence=confidence), result.known)

    return [own if own in fixed else again(own) for own in results]
