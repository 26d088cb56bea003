"""A study's results as outputs by settings, with each figure, verdict and change in few words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from reports.figures import figure, half_width, percent, span
from reports.record.advice import Advice
from reports.record.answers import Agreement, Check, Effect
from reports.record.figures import Answer, OverTheRun, Phase
from reports.record.study import Difference, Study
from reports.sentences import SURE
from reports.study.names import Names

WORDS = {
    "reliable": "reliable",
    "provisional": "rough",
    "too-short": "too short",
    "unsteady": "unsteady",
    "constant": "constant",
}
AS_RUN, ONE_RUN = "as run", "one run"  # in place of a verdict, where another figure stands in
_ROUNDING = 1e-8  # of an effect, when shared seeds cancel its noise
_NEARLY_EVEN = 1.2  # of the arms, for ± with the longer one
_SMALL = 0.1
Setting = tuple[str, ...]


def with_interval(
    found: Advice | Answer | Phase | Difference | OverTheRun | Effect | Check | Agreement,
    *,
    signed: bool = False,
) -> str:
    """ "34.3 ± 1.8", or "25 (5 to 87)" when it is lopsided."""
    value, interval = found.estimate, found.interval
    if value is None:
        return ""
    width = half_width(interval)
    width = 0.0 if width and width < _ROUNDING * abs(value) and isinstance(found, Effect) else width

    def shown(number: float) -> str:
        is_exact = (
            not width
            and (interval or found.verdict == "constant")
            and not isinstance(found, Effect)
        )
        text = f"{number:.10g}" if is_exact else figure(number, width)
        return _signed(text) if signed else text

    if not width or not interval:
        return shown(value)
    shorter, longer = sorted((value - interval.low, interval.high - value))
    # The longer arm on both sides must not reach zero where the interval does not.
    if longer <= _NEARLY_EVEN * shorter and (abs(value) > longer or 0 in interval):
        return f"{shown(value)} ± {figure(longer, width)}"
    return f"{shown(value)} ({shown(interval.low)} to {shown(interval.high)})"


def _signed(text: str) -> str:
    return text if text.startswith("-") or not text.strip("0.") else f"+{text}"


def _percentage(share: float, width: float | None) -> str:
    """Whole percents, unless the interval is narrower than those."""
    points = 100 * (width or 0)
    text = figure(100 * share, points if 0 < points < 1 else max(points, 10))
    return f"{_signed(text)}%"


def relative(difference: Difference, *, alone: bool = False) -> str:
    """A large one has no decimals, if it stands `alone` and not beside its interval."""
    interval, share = difference.relative_interval, difference.relative or 0
    if interval is None:
        return ""
    return _percentage(share, None if alone and abs(share) >= _SMALL else interval.half_width)


def relative_span(difference: Difference) -> str:
    if not (interval := difference.relative_interval):
        return ""
    return " to ".join(
        _percentage(end, interval.half_width) for end in (interval.low, interval.high)
    )


def change(difference: Difference | Answer, *, full: bool) -> str:
    """`full` adds the interval. With none, it is the bare change between two runs."""
    if difference.interval is None:
        share = difference.relative if isinstance(difference, Difference) else None
        return "" if share is None else _percentage(share, None)
    if isinstance(difference, Answer):
        said = with_interval(difference, signed=True)
        if 0 in difference.interval:
            return f"no clear change ({span(difference.interval)})" if full else "no clear change"
        return said if full else said.partition(" ")[0]
    reach = relative_span(difference) or span(difference.interval)
    if not half_width(difference.interval):
        return relative(difference) if difference.estimate else "no change"
    if difference.change == "unclear":
        return f"no clear change ({reach})" if full else "no clear change"
    turns_negative = (difference.relative or 0) < -1
    size = "" if turns_negative else relative(difference, alone=not full)
    size = size or with_interval(difference, signed=True).partition(" ")[0]
    return f"{size} ({reach})" if full else size


@dataclass(frozen=True)
class Cell:
    """`place` is its result's among the record's."""

    place: int
    verdict: str
    value: str
    difference: Difference | None = None
    number: float | None = None
    stands_in: str = ""  # the words for a figure that is not the one asked for
    tail: Answer | None = None  # the difference of a quantile or a share

    @property
    def word(self) -> str:
        return WORDS[self.verdict]

    @property
    def words(self) -> str:
        return f"{self.stands_in}; {self.word}" if self.stands_in else self.word

    @property
    def is_sure(self) -> bool:
        return self.verdict in SURE and not self.stands_in

    @property
    def clear_change(self) -> str:
        found = self.difference or self.tail
        return (
            self.change(full=False) if found and found.interval and 0 not in found.interval else ""
        )

    def change(self, *, full: bool) -> str:
        found = self.difference or self.tail
        if not found or not (said := change(found, full=full)):
            return ""
        # A doubt about the baseline is not shown anywhere else in this cell.
        doubted = found.verdict == "provisional" and self.verdict != "provisional"
        doubted &= "rough" not in self.stands_in
        return f"{said} rough" if doubted else said


@dataclass(frozen=True)
class Grid:
    """`titles` are of the result behind each output, whose name here may have a unit or a tail."""

    factors: list[str]
    names: Names
    cells: Mapping[tuple[str, Setting], Cell]
    titles: Mapping[str, str]
    baseline: Setting

    def parted(self, titles: Sequence[str]) -> tuple["Grid", "Grid"]:
        """The outputs of these titles, and the others. With no titles, the first has them all."""
        wanted = set(titles or self.titles.values())
        first = {key: cell for key, cell in self.cells.items() if self.titles[key[0]] in wanted}
        others = {key: cell for key, cell in self.cells.items() if key not in first}
        return replace(self, cells=first), replace(self, cells=others)

    @cached_property
    def outputs(self) -> list[str]:
        return list(dict.fromkeys(output for output, _ in self.cells))

    @cached_property
    def settings(self) -> list[Setting]:
        found = dict.fromkeys(setting for _, setting in self.cells)
        ordered = sorted(found, key=lambda own: list(map(self.names.place, self.factors, own)))
        in_words = not any(letter.isdigit() for letter in "".join(self.baseline))
        return sorted(ordered, key=lambda own: own != self.baseline) if in_words else ordered

    def by_rank(self, titles: Sequence[str]) -> list[str]:
        """The outputs of these titles, in their order."""
        places = {title: place for place, title in enumerate(titles)}
        shown = (output for output in self.outputs if self.titles[output] in places)
        return sorted(shown, key=lambda output: places[self.titles[output]])

    def levels(self, setting: Setting) -> list[str]:
        return [name or "–" for name in map(self.names.value, self.factors, setting)]

    def title(self, setting: Setting) -> str:
        return self.names.setting(dict(zip(self.factors, setting, strict=True))) or "mean"


def grid_of(results: Sequence[Advice], names: Names, study: Study | None) -> Grid:
    """Subgroups stand beside their output's name, unless there are no other settings."""
    subgroups, baseline = (study.subgroups, study.baseline) if study else ((), {})
    keys = list(dict.fromkeys(key for result in results for key in result.setting))
    own = [key for key in keys if key not in subgroups] or keys
    factors = _telling(own, results)
    differences = {each.name: each for each in study.differences} if study else {}
    cells: dict[tuple[str, Setting], Cell] = {}
    titles = {}
    for place, result in enumerate(results):
        setting = tuple(result.setting.get(key, "") for key in factors)
        parts = [f"{k}={v}" for k, v in result.setting.items() if k not in own]
        name = ", ".join([names.output(result.title or result.name), *parts])
        unit = f" ({result.unit})" if result.unit else ""
        name = result.name if (name + unit, setting) in cells else name
        difference = differences.get(result.name)
        found = {name + unit: _cell(result, place, difference)}
        for title, tail, apart in _tails(result, unit, difference):
            found[f"{name}, {title}"] = Cell(
                place, tail.verdict, with_interval(tail), number=tail.estimate, tail=apart
            )
        for output, cell in found.items():
            cells[output, setting], titles[output] = cell, result.title
    return Grid(factors, names, cells, titles, tuple(baseline.get(key, "") for key in factors))


def _cell(result: Advice, place: int, difference: Difference | None) -> Cell:
    found, words = result.shown, ""
    if found is not result:
        rough = "" if found.verdict in SURE else ", rough"
        words = f"{AS_RUN}{rough}" if found.verdict else ONE_RUN
    if difference and difference.over_the_run:  # which is of the figure shown, or else left out
        difference = difference.over_the_run if words else None
    return Cell(place, result.verdict, with_interval(found), difference, found.estimate, words)


def _telling(factors: list[str], results: Sequence[Advice]) -> list[str]:
    """One that names every setting in words does for them all."""
    settings = {tuple(result.setting.get(key, "") for key in factors) for result in results}
    for key, values in zip(factors, zip(*settings, strict=True), strict=True):
        if len(set(values)) == len(values) and all(value[:1].isalpha() for value in values):
            return [key]
    return factors


def _tails(
    result: Advice, unit: str, difference: Difference | None
) -> Iterator[tuple[str, Answer, Answer | None]]:
    quantiles, shares = (difference.quantiles, difference.exceedances) if difference else ({}, {})
    for share, found in result.quantiles.items():
        yield f"{percent(share)} quantile{unit}", found, quantiles.get(share)
    for limit, found in result.exceedances.items():
        yield f"share over {limit:g}", found, shares.get(limit)
    yield from [("variance", result.variance, None)] if result.variance else ()
    yield from ((f"implied {own.name}", own, None) for own in result.indirect)


def difference_rows(grid: Grid) -> list[list[str]]:
    """A title row, then a row for each difference that has an interval."""
    rows = [["output", "setting", "difference", "in percent", "change"]]
    places = {output: place for place, output in enumerate(grid.outputs)}
    for output, setting in sorted(grid.cells, key=lambda key: places[key[0]]):
        cell = grid.cells[output, setting]
        if (found := cell.difference) and found.interval:
            exact = not half_width(found.interval)
            share = relative(found) if exact else f"{relative(found)} ({relative_span(found)})"
            word = found.change
            if word == "unclear":
                word = "no change" if exact else "no clear change"
            doubt = "" if found.verdict == "reliable" else f", {WORDS[found.verdict]}"
            rows.append(
                [
                    output,
                    grid.title(setting) if grid.factors else "",
                    with_interval(found, signed=True),
                    share if found.relative_interval else "–",
                    f"{word}{doubt}{f', {AS_RUN}' if cell.stands_in else ''}",
                ]
            )
        elif (tail := cell.tail) and tail.interval:
            word = "higher" if (tail.estimate or 0) > 0 else "lower"
            word = "no clear change" if 0 in tail.interval else word
            doubt = "" if tail.verdict == "reliable" else f", {WORDS[tail.verdict]}"
            name = grid.title(setting) if grid.factors else ""
            rows.append([output, name, with_interval(tail, signed=True), "–", f"{word}{doubt}"])
    return rows if grid.factors else [[row[0], *row[2:]] for row in rows]
