"""Consults the rules on whether a study's runs end, and takes of each run what they choose."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from advisor.analysis.api import Analysed
from advisor.errors import InputError, listed
from advisor.series.output import Output
from advisor.series.per_run import of_each_run, within_runs
from advisor.study import course
from advisor.study.shapes import Together
from knowledge.analysis.facts import Doubt
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.facts import Override
from knowledge.study import COURSE, HORIZON
from knowledge.study.course import Course, Ends, Form, LastValues
from knowledge.study.horizon import Company, Horizon, LongRun, Take
from knowledge.trace import Firing, Verdict
from knowledge.vocabulary import RUNAWAY
from reports.record.options import Options

_SIGNS = ("stop", "rest", "total")  # the clearest first
_WEIGHTED = ("mean", "total", "sd")  # with percentiles, these depend on what the values are


@dataclass(frozen=True, eq=False)
class Measure:
    """One output under all its settings. `results` are what is said of it, figure by figure.

    `whole` has each setting's runs from start to end, where the horizon is finite.
    """

    given: Sequence[Analysed]
    results: Sequence[Analysed]
    whole: Sequence[Analysed] = ()
    form: str = "plain"
    stops: bool = False


@dataclass(eq=False)
class _Evidence:
    given: Sequence[Analysed]
    course: Consultation = field(init=False)

    def __post_init__(self) -> None:
        self.course = COURSE.consult([course.course(self.given), course.last_values(self.given)])

    @property
    def form(self) -> str:
        return str(self.course.last(Form, "form"))

    @property
    def signs(self) -> tuple[str, str]:
        return self.course.last(Ends, "way", ""), self.form


def lacks_a_long_run(result: Analysed) -> bool:
    return _is_series(result) and result.advice.interval is None and not result.is_fixed


def _is_series(result: Analysed) -> bool:
    return result.advice.kind != "replications"


def each_alike(outputs: Sequence[Output], options: Options) -> list[Analysed]:
    """The settings of one figure, which share their evidence on its shape."""
    together = Together(outputs, options, alike=True)
    return [together.analysed(output, options) for output in outputs]


def with_horizons(
    results: Sequence[Analysed],
    options: Options,
    key: Callable[[Output], Hashable] = lambda output: output.figure,
) -> list[Measure]:
    """`results` are for the horizon that was given, or else for the long run."""
    groups: dict[Hashable, list[Analysed]] = defaultdict(list)
    for result in results:
        groups[key(result.output), _is_series(result)].append(result)
    asked = [result for result in results if not result.output.unasked]
    if options.per_run:
        _require_series(asked, options.per_run)
    if options.horizon == "steady" and not any(map(lacks_a_long_run, results)):
        return [Measure(own, own) for own in groups.values()]
    evidence = {name: _Evidence(own) for name, own in groups.items() if _is_series(own[0])}
    others = (own.given for own in evidence.values() if own.form != "total")
    lacking = any(map(lacks_a_long_run, chain(*others))) and not options.horizon_given
    company, first = _company(list(evidence.values()), lacking=lacking)
    return [
        _judged(evidence[name], Company(**company, is_first=evidence[name] is first), options)
        if name in evidence
        else Measure(own, _of_members(own, options))
        for name, own in groups.items()
    ]


def _require_series(results: Sequence[Analysed], per_run: Sequence[str]) -> None:
    others = [name for name in per_run if name not in ("mean", "final")]
    if others and not any(_is_series(r) or within_runs(r.output) for r in results):
        raise InputError(
            f"Each run has one value here, so it has no {listed(others)} of its own. That "
            "takes the runs' logs."
        )


def _company(
    every: Sequence[_Evidence], *, lacking: bool
) -> tuple[dict[str, object], _Evidence | None]:
    asked_first = sorted(every, key=lambda own: own.given[0].output.unasked)
    shown = ((sign, own) for sign in _SIGNS for own in asked_first if sign in own.signs)
    sign, first = next(shown, ("", None))
    others = [own for own in every if own.form != "total"]
    ended = sum(own.form == "peak" or "rest" in own.signs for own in others) / max(1, len(others))
    seen = first.given[0].advice.output if first else ""
    return {"sign": sign, "seen": seen, "ended": ended, "lacking": lacking}, first


def _facts(evidence: _Evidence, options: Options) -> Iterator[Fact]:
    given = evidence.given
    yield from (
        fact for kind in (Course, LastValues, Ends, Form) for fact in evidence.course.all(kind)
    )
    yield course.time_limit(given)
    yield LongRun(
        lacking=sum(map(lacks_a_long_run, given)),
        reliable=sum(result.advice.verdict == Verdict.RELIABLE for result in given),
        runaway=any(firing.name in RUNAWAY for r in given for firing in r.advice.trace),
        unasked=given[0].output.unasked,
    )
    if options.horizon_given is not False or options.horizon == "finite":
        yield Override(topic="horizon", option=options.horizon)
    if options.per_run:
        yield Override(topic="per_run", option=options.per_run)


def _judged(evidence: _Evidence, company: Company, options: Options) -> Measure:
    given, consultation = evidence.given, HORIZON.consult([company, *_facts(evidence, options)])
    horizon = consultation.last(Horizon, "horizon")
    if horizon != "finite":
        return Measure(given, given if horizon == "steady" else (), form=evidence.form)
    finite, whole, kept = replace(options, horizon="finite"), given, []
    taken = [take["per_run"] for take in consultation.all(Take)]
    if options.horizon == "steady":
        whole = each_alike([result.output for result in given], over_whole_runs(options))
        kept = [r for r in given if r.advice.verdict == Verdict.RELIABLE and "mean" not in taken]
    if (options.quantiles or options.exceeds) and not (options.per_run or kept):
        taken += ["mean"] * (evidence.form != "total")  # those of the values go with their mean
    of_results = bool(options.per_run) or evidence.form == "total"
    results = [
        _with_reasons(result, (*evidence.course.trace, *consultation.trace))
        for per_run in dict.fromkeys(taken)
        for result in _taken(whole, per_run, finite, of_results=of_results)
    ]
    return Measure(given, [*results, *kept], whole, evidence.form, company["sign"] == "stop")


def over_whole_runs(options: Options) -> Options:
    """The same question in a finite horizon, with no rule or method of the long run."""
    return replace(options, horizon="finite", truncation=None, method=None, settings={})


def _taken(
    whole: Sequence[Analysed], per_run: str, options: Options, *, of_results: bool
) -> list[Analysed]:
    """`of_results`: quantiles and shares are of the runs' results, and not of their values."""
    is_ratio = whole[0].output.denominators is not None
    if per_run == "mean" and (is_ratio or not of_results):
        return [replace(each, advice=replace(each.advice, per_run=per_run)) for each in whole]
    if not of_results:
        options = replace(options, quantiles=(), exceeds=())
    return each_alike([reduced(each, per_run) for each in whole], over_whole_runs(options))


def reduced(whole: Analysed, per_run: str) -> Output:
    """A run's result inherits the doubts about which values the run has, and how they count."""
    weighed = per_run in _WEIGHTED or per_run.endswith("%")
    inherited = ("unfinished", "kind") if weighed else ("unfinished",)
    consultation, bench = whole.bench.consultation, whole.bench
    doubts = [
        firing
        for fact, firing in consultation.facts
        if firing and type(fact) is Doubt and fact["reason"] in inherited
    ]
    doubts += [firing for firing in consultation.trace if firing.name == "repeated-runs"]
    trimmed = replace(bench.prepared.trimmed, denominators=whole.output.denominators)
    output = of_each_run(trimmed, per_run, level=whole.advice.kind == "level", scale=bench.scale)
    return replace(output, doubts=(*output.doubts, *doubts))


def _of_members(given: Sequence[Analysed], options: Options) -> Sequence[Analysed]:
    """Results stay as they are, unless they are of agents or lists and per_run asks for more."""
    inside = [own for result in given if (own := within_runs(result.output))]
    if not options.per_run or len(inside) < len(given):
        return given
    figures = ([of_each_run(own, name, level=False) for own in inside] for name in options.per_run)
    return [result for outputs in figures for result in each_alike(outputs, options)]


def _with_reasons(result: Analysed, trace: Sequence[Firing]) -> Analysed:
    return replace(result, advice=replace(result.advice, trace=(*trace, *result.advice.trace)))
