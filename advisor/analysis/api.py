"""`advisor.analyze`."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypedDict, Unpack, overload

from numpy.typing import NDArray

from advisor.analysis.advise import advise
from advisor.analysis.options import checked
from advisor.analysis.tail import with_tails
from advisor.errors import InputError
from advisor.layout.output import Output, Reading, as_output
from advisor.records.advice import Advice, Results
from advisor.records.options import Options


class Keywords(TypedDict, total=False):
    """The keywords of `analyze`, for its overloads."""

    times: Any
    kind: str | None
    horizon: str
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
    horizon: str = "steady",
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
) -> Advice | Results:
    """Say what the long-run value of an output is, how far to trust it, and what to do next.

    `data` is one run (a list, array or series), or several independent ones. It may also be what
    `read` returned, a data frame, or a mapping from names to data. The result is an `Advice`, or
    `Results`, a mapping from name to `Advice`, when there are several outputs.

    `kind` is "observations", "level" (each value holds from its time in `times` until the next)
    or "replications". `precision` is the wanted half-width as a fraction of the estimate.
    `warmup`, `warmup_time`, `truncation` and `method` override the rule base, and `settings` gives
    parameters to the rule or method so chosen. `exceeds` lists limits whose probability of being
    exceeded is wanted. `joint` makes `confidence` hold for all outputs at once, by Bonferroni.
    """
    options = Options(
        kind=kind,
        horizon=horizon,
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
    )
    outputs = as_outputs(data, times)
    if unit is not None:
        outputs = [replace(output, unit=unit) for output in outputs]
    if name is not None and len(outputs) == 1:
        outputs = [replace(outputs[0], measure=name, group="")]
    results = analyze_outputs(outputs, options)
    return results if len(results) > 1 or type(data) is dict else results.advice[0]


def as_outputs(data: Any, times: Any = None) -> list[Output]:
    if isinstance(data, Output):
        return [data]
    # A dict of columns with a clock among them is a table.
    if hasattr(data, "columns") or (
        type(data) is dict and times is None and "time" in data and len(data) > 1
    ):
        from advisor.layout.api import read_frame

        data = read_frame(data)
    if not isinstance(data, Mapping):
        return [as_output(data, times)]
    if not data:
        raise InputError("There are no outputs in the data.")
    outputs = []
    for name, values in data.items():
        try:
            given = isinstance(values, Output)
            output = values if given else as_output(values, times)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        outputs.append(
            output if output.name == name else replace(output, measure=str(name), group="")
        )
    return outputs


def analyze_outputs(
    outputs: Sequence[Output], options: Options, progress: Callable[[str], None] | None = None
) -> Results:
    options = each = checked(options)
    if options.joint:
        statements = len(outputs) * (1 + len(options.quantiles) + len(options.exceeds))
        each = replace(options, confidence=1 - (1 - options.confidence) / statements)
    advice = []
    for output in outputs:
        if progress:
            progress(f"Analysing {output.name}")
        advice.append(replace(analyze_output(output, each), options=options))
    return Results(tuple(advice))


def analyze_output(output: Output, options: Options) -> Advice:
    return with_tails(*advise(output, options))
