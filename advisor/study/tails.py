"""Each setting's quantiles and shares, against the baseline's."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from advisor.analysis.api import Analysed
from advisor.analysis.tail import with_tails
from advisor.records.advice import Advice
from advisor.study.baseline import Contrast
from estimators.differences import recovered_interval
from knowledge.vocabulary import WORST_FIRST
from reports.record.figures import Answer
from reports.record.study import Difference


def with_tail_differences(
    found: Sequence[Difference],
    contrasts: Sequence[Contrast],
    results: Sequence[Analysed],
    confidence: float,
) -> tuple[Difference, ...]:
    """The sides are taken as independent, which errs towards caution if they share their seeds.

    Subgroups of the same runs may be opposed, so they get none.
    """
    own = (results[contrast.other].advice for contrast in contrasts if not contrast.within)
    if not (statements := sum(len(each.quantiles) + len(each.exceedances) for each in own)):
        return tuple(found)

    @cache
    def side(place: int) -> Advice:
        strict = replace(results[place].advice, confidence=1 - (1 - confidence) / statements)
        return with_tails(strict, results[place].bench)

    def extended(difference: Difference, contrast: Contrast) -> Difference:
        one, base = side(contrast.other), side(contrast.base)
        quantiles, shares = (
            _less(one.quantiles, base.quantiles),
            _less(one.exceedances, base.exceedances),
        )
        return replace(difference, quantiles=quantiles, exceedances=shares)

    pairs = zip(found, contrasts, strict=True)
    return tuple(each if contrast.within else extended(each, contrast) for each, contrast in pairs)


def _less(ones: Mapping[float, Answer], bases: Mapping[float, Answer]) -> dict[float, Answer]:
    found = {}
    for at, one in ones.items():
        base = bases[at]
        worse = min(one, base, key=lambda answer: WORST_FIRST.index(answer.verdict))
        found[at] = Answer(worse.verdict, None, None, worse.reason)
        if (
            one.interval
            and base.interval
            and one.estimate is not None
            and base.estimate is not None
        ):
            interval = recovered_interval(one.estimate, one.interval, base.estimate, base.interval)
            found[at] = replace(found[at], estimate=one.estimate - base.estimate, interval=interval)
    return found
