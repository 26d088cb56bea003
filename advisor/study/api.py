"""`advisor.analyze`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Unpack, overload

from numpy.typing import NDArray

from advisor.analysis.options import checked
from advisor.options.declared import Analysing, Table
from advisor.options.given import analysis_of, reading_of
from advisor.options.option import taking
from advisor.records.advice import Advice, Results
from advisor.series.memory import as_outputs
from advisor.series.output import Output, Reading
from advisor.study.observed import observations
from advisor.study.results import analyze_outputs


class Keywords(Table, Analysing, total=False):
    times: Any
    name: str | None


Values = Sequence[float] | Iterator[float] | NDArray[Any]


@overload
def analyze(data: Reading, **keywords: Unpack[Keywords]) -> Advice | Results: ...
@overload
def analyze(data: dict[str, Any], **keywords: Unpack[Keywords]) -> Results: ...
@overload
def analyze(data: Output | Values | Sequence[Values], **keywords: Unpack[Keywords]) -> Advice: ...
@overload
def analyze(data: object, **keywords: Unpack[Keywords]) -> Advice | Results: ...
@taking(Keywords, settings=None, observed=None)
def analyze(data: Any, **keywords: Unpack[Keywords]) -> Advice | Results:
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

    `error_shares`, such as {"wait": 0.8}, divides that joint chance of error unequally. `variance`
    adds the output's own variance. A known `arrival_rate` or mean `service_time` gives `indirect`
    figures from the wait, by Little's formula.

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
    name, unit = keywords.get("name"), keywords.pop("unit", None)
    options = analysis_of({**keywords, "observed": observations(keywords.get("observed"))})
    outputs = as_outputs(data, keywords.get("times"), reading_of(keywords), whole=True)
    if unit is not None:
        outputs = [output if output.unasked else replace(output, unit=unit) for output in outputs]
    first, *others = (output for output in outputs if output.runs and not output.unasked)
    if name is not None and not others:
        place = outputs.index(first)
        first = outputs[place] = first.called(name)
    results = analyze_outputs(outputs, options)
    if others or first.member or type(data) is dict or len(checked(options).per_run) > 1:
        return results
    return results.led_by(first.name)
