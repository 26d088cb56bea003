"""`advisor.analyze`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypedDict, Unpack, overload

from numpy.typing import NDArray

from advisor.analysis.options import checked
from advisor.records.advice import Advice, Results
from advisor.series.memory import as_outputs
from advisor.series.options import Conditions, Names, Numbers, gathered
from advisor.series.output import Output, Reading
from advisor.study.observed import observations
from advisor.study.results import analyze_outputs
from reports.record.options import Options, asked_horizon


class Keywords(TypedDict, total=False):
    """The keywords of `analyze`, for its overloads."""

    times: Any
    kind: str | None
    horizon: str | None
    confidence: float
    precision: float | None
    absolute_precision: float | None
    warmup: int | None
    truncation: str | None
    method: str | None
    quantiles: Iterable[float]
    exceeds: Iterable[float]
    warmup_time: float | None
    settings: Mapping[str, Any] | None
    joint: bool
    name: str | None
    unit: str | None
    cooldown: int | None
    cooldown_time: float | None
    column: Names
    by: Names
    where: Conditions
    time: str | None
    replication: str | None
    measure: str | None
    agent: str | None
    weight: str | None
    blocks_are: str | None
    baseline: str | float | Mapping[str, object] | None
    paired: bool | None
    profile: float | str | None
    average_over: str | None
    derive: Names
    capacity: float | str | None
    stamps: Names
    missing: Numbers
    textbook: bool
    per_run: Names
    inputs: Names
    targets: Names
    least: Names
    most: Names
    observed: Any
    tolerance: Numbers | Mapping[str, float | str]


Values = Sequence[float] | Iterator[float] | NDArray[Any]


@overload
def analyze(data: Reading, **keywords: Unpack[Keywords]) -> Advice | Results: ...
@overload
def analyze(data: dict[str, Any], **keywords: Unpack[Keywords]) -> Results: ...
@overload
def analyze(data: Output | Values | Sequence[Values], **keywords: Unpack[Keywords]) -> Advice: ...
@overload
def analyze(data: object, **keywords: Unpack[Keywords]) -> Advice | Results: ...
def analyze(
    data: Any,
    *,
    times: Any = None,
    kind: str | None = None,
    horizon: str | None = None,
    confidence: float = 0.95,
    precision: float | None = None,
    absolute_precision: float | None = None,
    warmup: int | None = None,
    truncation: str | None = None,
    method: str | None = None,
    quantiles: Iterable[float] = (),
    exceeds: Iterable[float] = (),
    warmup_time: float | None = None,
    settings: Mapping[str, Any] | None = None,
    joint: bool = False,
    name: str | None = None,
    unit: str | None = None,
    cooldown: int | None = None,
    cooldown_time: float | None = None,
    column: Names = (),
    by: Names = (),
    where: Conditions = (),
    time: str | None = None,
    replication: str | None = None,
    measure: str | None = None,
    agent: str | None = None,
    weight: str | None = None,
    blocks_are: str | None = None,
    baseline: str | float | Mapping[str, object] | None = None,
    paired: bool | None = None,
    profile: float | str | None = None,
    derive: Names = (),
    capacity: float | str | None = None,
    stamps: Names = (),
    missing: Numbers = (),
    textbook: bool = False,
    average_over: str | None = None,
    per_run: Names = (),
    inputs: Names = (),
    targets: Names = (),
    least: Names = (),
    most: Names = (),
    observed: Any = None,
    tolerance: Numbers | Mapping[str, float | str] = (),
) -> Advice | Results:
    """Say what the long-run value of an output is, how far to trust it, and what to do next.

    `data` is one run (a list, array or series), or several independent ones. It may also be what
    `read` returned, a mapping from names to data, or a table: a data frame or a list of records.
    A list of tables is runs, and a dict of them settings. The result is an `Advice`, or `Results`,
    a mapping from name to `Advice`, when there are several outputs.

    `kind` is "observations", "level" (each value holds from its time in `times` until the next)
    or "replications". `precision` is the wanted half-width as a fraction of the estimate.
    `warmup`, `warmup_time`, `truncation` and `method` override the rule base, and `settings` gives
    parameters to the rule or method so chosen. `exceeds` lists limits whose probability of being
    exceeded is wanted. `joint` makes `confidence` hold for all outputs at once, by Bonferroni.
    `cooldown` drops that many observations from the end of each run, and `cooldown_time` that much
    time; zero keeps an end that the rules would drop. In a finite horizon, `average_over` says
    whether "runs" or "entities" count equally. Unless it is given, runs do for a mean or a share,
    and entities for a quantile.

    `horizon` is "steady" or "finite"; unless it is given, the rules see whether the runs end.
    `per_run` is what to take of each run that does: "mean", "final", "total", "max", "min",
    "time-of-max", "end-time", "sd" or a percentile such as "90%", or several of those. Quantiles
    and shares are then of these results. If the rules take several of one output, the `Advice` is
    the first, and its `results()` are all.

    `textbook` uses only the papers' rules and methods, exactly as printed, and gives the method's
    own interval whatever the data. The advisor's own answer is then in `otherwise`.

    Several results are a study: they get one warm-up, a `plan`, and `differences` from the setting
    that `baseline` names. `paired` says whether the settings share their random numbers, which is
    otherwise tested. `profile` gives the mean by time within a cycle of that length, or over the
    whole "run".

    With factors, `effects` say which matter. `targets`, such as "wait < 10" or "90% of wait < 20",
    and `least` or `most`, an output or a numeric factor, give a `decision`. `observed` is a real
    figure, real data or a file, or a mapping from outputs to those; `agreements` then say whether
    the model lies within `tolerance` of it, in the output's units or as "10%".

    The other keywords are those of `read`. They apply to a data frame, and to a pandas series,
    whose index counts as columns.
    """
    stated = gathered(locals() | {"unit": None})
    options = Options(
        kind=kind,
        **asked_horizon(horizon),
        per_run=per_run,  # type: ignore[arg-type]
        confidence=confidence,
        precision=precision,
        absolute_precision=absolute_precision,
        warmup=warmup,
        warmup_time=warmup_time,
        truncation=truncation,
        method=method,
        quantiles=quantiles,  # type: ignore[arg-type]
        exceeds=exceeds,  # type: ignore[arg-type]
        settings=settings or {},
        joint=bool(joint),
        cooldown=cooldown,
        cooldown_time=cooldown_time,
        baseline=baseline,  # type: ignore[arg-type]
        paired=paired,
        profile=profile,
        average_over=average_over,
        textbook=textbook,
        targets=targets,  # type: ignore[arg-type]
        least=least,  # type: ignore[arg-type]
        most=most,  # type: ignore[arg-type]
        observed=observations(observed),
        tolerance=tolerance,  # type: ignore[arg-type]
    )
    outputs = as_outputs(data, times, stated, unasked=True)
    if unit is not None:
        outputs = [output if output.unasked else replace(output, unit=unit) for output in outputs]
    if name is not None and sum(not output.unasked for output in outputs) == 1:
        outputs[-1] = outputs[-1].called(name)
    results = analyze_outputs(outputs, options)
    first, *others = (output for output in outputs if not output.unasked)
    if others or first.member or type(data) is dict or len(checked(options).per_run) > 1:
        return results
    return results.led_by(first.name)
