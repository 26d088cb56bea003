"""`advisor.bias_test`: Schruben, Singh and Tierney's test for start-up bias, on its own."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, get_args

import numpy as np

from advisor.analysis.advise import advise
from advisor.analysis.series import as_series
from advisor.analysis.trimming import Stretch, without_warmup
from advisor.errors import InputError, choose
from advisor.readers.arrays import as_numbers, require_finite
from advisor.records.arguments import number, whole_number
from advisor.series.memory import as_outputs
from advisor.series.output import Output
from estimators.diagnostics.autocorrelation import autocorrelation
from estimators.diagnostics.bias_tests import Bias, schruben_maximum, schruben_singh_tierney
from estimators.diagnostics.normality import skewness
from estimators.methods.autoregressive import fishman_autoregressive
from estimators.methods.batch_means import from_batches
from estimators.results import Array, NotApplicable
from knowledge.bias import BIAS, Tested
from knowledge.trace import Firing
from knowledge.vocabulary import OBSTACLES
from reports.record.options import Options

VARIANCES = ("autoregressive", "batch-means")
BATCH_SIZE = 50  # the paper's
_SHAPES = ("quadratic", "exponential", "linear", "any")


@dataclass(frozen=True)
class BiasTest:
    """`statistic` is T̂, a t statistic. `long_run_variance` is σ̂², from the second half."""

    name: str
    rejected: bool
    statistic: float
    threshold: float
    p_value: float
    level: float
    degrees_of_freedom: float
    long_run_variance: float
    observations: int
    trace: tuple[Firing, ...]

    def __str__(self) -> str:
        return " ".join([f"{self.name}:", *map(str, self.trace)])


def bias_test(
    data: Any,
    *,
    bias: str = "either",
    variance: str = "autoregressive",
    batch_size: int | None = None,
    transient: str | Iterable[float] = "quadratic",
    level: float = 0.05,
    warmup: int = 0,
) -> BiasTest | dict[str, BiasTest]:
    """Test whether a run's start differs from the rest. Several runs are averaged first.

    `data` is as for `analyze`; several outputs give a dict of tests. `bias` is the side on which
    the start is suspected to lie: "negative", "positive" or "either". `variance` is estimated from
    the second half, by "autoregressive" or by "batch-means" of `batch_size`, 50 unless given.

    The test is most powerful against the `transient` that you describe: "quadratic" over the whole
    run, "exponential:200" with that time constant, "linear:500" ending there, or the sizes of the
    bias at the first values. For "any", it is Schruben's maximum test, whose statistic is an F.
    `warmup` drops so many values first, to test a cut.
    """
    side: Any = choose("bias", bias, get_args(Bias))
    variance, level = choose("variance", variance, VARIANCES), number("level", level, 0, 0.5)
    if batch_size is not None and variance != "batch-means":
        raise InputError("batch_size is for the variance batch-means. Give that too.")
    size = whole_number("batch_size", BATCH_SIZE if batch_size is None else batch_size, 1)
    shape = transient if isinstance(transient, str) else as_numbers(list(transient), "transient")

    def of(output: Output) -> BiasTest:
        values, scale = _series(output, whole_number("warmup", warmup))
        late = values[len(values) // 2 :]
        try:
            found = (
                from_batches(late, size)
                if variance == VARIANCES[1]
                else fishman_autoregressive(late)
            )
            spread, freedom = found.variance * len(late), float(found.degrees_of_freedom)
            weighted = partial(schruben_singh_tierney, transient=_transient(shape, len(values)))
            is_any = isinstance(shape, str) and shape.casefold() == "any"
            testing = schruben_maximum if is_any else weighted
            test = testing(values, spread, freedom, bias=side, level=level)
            either = testing(values, spread, freedom, level=level)
            effective = autocorrelation(late).effective_sample_size
        except NotApplicable as refusal:
            why = OBSTACLES[refusal.obstacle]
            raise InputError(f"{output.name} cannot be tested: {why}.") from None
        fact = Tested(
            rejected=test.rejected,
            either=either.rejected,
            skewness=skewness(late),
            statistic=test.statistic,
            threshold=test.threshold,
            p_value=test.p_value,
            freedom=freedom,
            effective=effective,
            each_batch=effective * size / len(late) if variance == VARIANCES[1] else np.inf,
        )
        figures = (
            test.statistic,
            test.threshold,
            test.p_value,
            level,
            freedom,
            spread * scale * scale,
        )
        trace = tuple(BIAS.consult([fact]).trace)
        return BiasTest(output.name, test.rejected, *figures, len(values), trace)

    tests = list(map(of, as_outputs(data)))
    return {test.name: test for test in tests} if tests[1:] else tests[0]


def _series(output: Output, warmup: int) -> tuple[Array, float]:
    """The rules say what kind the values are. A level is cut into equal slices of time."""
    advice, bench = advise(output, Options())
    if advice.kind == "replications" or output.denominators is not None:
        raise InputError(f"{output.name} is no series through a run, so it has no start to test.")
    kept = without_warmup(bench.output, advice.kind, Stretch(warmup))
    return as_series(kept, advice.kind, bench.scale).average, bench.scale


def _transient(shape: str | Array, length: int) -> Array | None:
    """aₖ, the size of the bias at each value. None is the paper's own."""
    if isinstance(shape, str):
        name, _, text = shape.partition(":")
        if (name := choose("transient", name, _SHAPES)) in ("quadratic", "any"):
            return None
        try:
            steps = np.arange(length) / number("The transient's length", float(text), 0)
        except ValueError:
            raise InputError(f"Give the transient's length in values, as in {name}:200.") from None
        shape = np.exp(-steps) if name == "exponential" else np.maximum(1 - steps, 0)
    require_finite(shape, "the transient")
    sizes = np.pad(shape[:length], (0, max(0, length - len(shape))))
    if not np.ptp(sizes):
        raise InputError("The transient is the same at every value. Give one that dies away.")
    return sizes if sizes.max() > 0 else -sizes  # its side is given apart
