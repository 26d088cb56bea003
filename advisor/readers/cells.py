"""Columns of text to numbers: decimal marks, thousands, units, durations and dates."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import polars as pl
from numpy.typing import NDArray

from advisor.errors import Choice, InputError, Question
from advisor.readers.table import Column, text_codes
from advisor.readers.times import DURATION, STAMP, durations, stamps
from knowledge import thresholds as T
from knowledge.vocabulary import SECONDS

_SPREADSHEET_ERRORS = ("#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!")
_PLACEHOLDERS = ("", "-", "--", "—", "–", "?", ".")
_NOTHING = ("na", "n/a", "<na>", "nan", "-nan", "nat", "null", "none", "nil", "missing")
MISSING = frozenset((*_SPREADSHEET_ERRORS, *_PLACEHOLDERS, *_NOTHING))
_BOOLEANS = {"true": "1", "false": "0", "yes": "1", "no": "0"}
_SPACES = " \u00a0\u202f\u2009'’_"
_DIGITS = rf"[-+−]?(?:\d[\d.,]*(?:[{_SPACES}]\d{{3}})*(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
_UNIT_WORDS = "|".join(sorted(SECONDS, key=len, reverse=True))
_UNIT = rf"{_UNIT_WORDS}|%|[€£$]|[kMG]?(?:B|bps|b/s|bits?|bytes?|Wh?)|k?g|[kcm]?m|pkts?|packets"
_QUANTITY = rf"^([€£$])?\s*({_DIGITS})\s*(?:\[([^\]]+)\]|({_UNIT}))?$"
_NUMBER_LIKE = re.compile(rf"{_QUANTITY}|{DURATION}|{STAMP}|(?i:^[-+]?inf(inity)?$)")
_UNIT_ONLY = re.compile(rf"(?i)[(\[].*[)\]]|{_UNIT}|-|#|1|count|customers|jobs|items|units?")
_TITLED_UNIT = re.compile(rf"(.+?)\s*[(\[]\s*((?i:{_UNIT}))\s*[)\]]")
# Only a decimal mark can follow a lone zero or four digits, or be followed by other than three.
_PROOF = (
    r"{0}(?:\d{{0,2}}|\d{{4,}})(?:[eE].*)?$|(?:^[-+−]?0?|\d{{4}}){0}\d|{1}\d{{3}}{0}|{1}\d{{3}}{1}"
)
# As Python prints one number in a tuple, in an array or as numpy's own. [1] is R's line number.
_BOXED = (
    r"^(?:\(([-+]?[\d.]+(?:[eE][-+]?\d+)?|nan),\)|\[([-+]?\d+\.\d*(?:[eE][-+]?\d+)?|nan)\]"
    r"|\(?np\.(?:float|int)\d+\(([^()]+)\)(?:,\))?)$"
)
_MOST_LABELS = 200


def looks_numeric(cell: str) -> bool:
    if cell.endswith((")", "]")):
        cell = re.sub(_BOXED, r"\1\2\3", cell)
    return bool(_NUMBER_LIKE.match(re.sub(r"^-(?=[€£$])", "", cell))) or cell.lower() in _BOOLEANS


def is_word(cell: pl.Expr) -> pl.Expr:
    """It has a letter, and is neither a number in any spelling nor a mark for a missing one."""
    known = cell.str.to_lowercase().is_in([*MISSING, *_BOOLEANS])
    number = cell.cast(pl.Float64, strict=False).is_not_null() | cell.str.contains(
        f"{_NUMBER_LIKE.pattern}|{_BOXED}"
    )
    return (cell.str.contains(r"\p{L}") & ~known & ~number).fill_null(False)


def looks_like_unit(cell: str) -> bool:
    return bool(_UNIT_ONLY.fullmatch(cell))


def named(title: str, unit: str | None = None) -> Column:
    """An empty column. "wait (min)" is called wait, and measured in min."""
    if found := _TITLED_UNIT.fullmatch(title):
        return Column(found[1], unit=found[2], title=title)
    return Column(title, unit=unit)


@dataclass(frozen=True)
class Spelling:
    """What is known about how this file writes numbers and dates."""

    decimal: str | None = None
    dates: str | None = None
    point_is_usual: bool = True  # not so where semicolons or tabs leave the comma free


def typed(columns: list[Column], spelling: Spelling) -> tuple[Column, ...]:
    """Add numbers to each text column that holds them. Evidence of the decimal mark is shared."""
    found = {i: _Distinct.of(c.text) for i, c in enumerate(columns) if c.text is not None}
    parts = {i: _parts(cells.values).with_columns(rows=cells.rows) for i, cells in found.items()}
    marks = {i: _proven_marks(each["digits"]) for i, each in parts.items()}
    everywhere = set().union(*marks.values())

    def converted(place: int, column: Column) -> Column:
        try:
            own = _converted(column, parts[place], marks[place] or everywhere, spelling)
        except InputError as problem:
            return replace(column, problem=problem)
        spread = found[place].spread(column, own)
        # Text that lost nothing is its own spelling.
        whole = spread.text is not None and not spread.text.has_nulls()
        return spread if whole else replace(spread, written=lambda: stripped(column.cells()))

    return tuple(converted(i, column) if i in parts else column for i, column in enumerate(columns))


def stripped(cells: pl.Series) -> pl.Series:
    return cells.str.strip_chars().str.strip_chars_start("'").replace("", None)


@dataclass(frozen=True)
class _Distinct:
    """A long column of a few labels is converted label by label, not row by row."""

    values: pl.Series
    rows: NDArray[np.intp]  # that hold each value
    stretches: tuple[NDArray[np.int64], NDArray[np.intp]] | None = None  # their values and lengths

    @staticmethod
    def of(text: pl.Series) -> "_Distinct":
        head = text.head(_MOST_LABELS**2)
        if len(text) <= _MOST_LABELS or 2 * head.n_unique() > len(head):
            return _Distinct(text, np.ones(len(text), np.intp))
        starts = np.append(0, text[1:].ne_missing(text[:-1]).arg_true().to_numpy() + 1)
        firsts, lengths = text.gather(starts), np.diff(starts, append=len(text))
        codes = text_codes(firsts)
        places = np.zeros(codes.max() + 1, np.intp)
        places[codes] = np.arange(len(codes))
        rows = np.bincount(codes, lengths).astype(np.intp)
        return _Distinct(firsts.gather(places), rows, (codes, lengths))

    def spread(self, whole: Column, converted: Column) -> Column:
        if self.stretches is None:
            return converted
        if converted.text is not None and converted.text.equals(self.values):
            return whole
        return converted.take(np.repeat(*self.stretches))


def _parts(text: pl.Series) -> pl.DataFrame:
    cell = pl.col("cell")
    lowered = cell.str.to_lowercase()
    bare = text.str.normalize("NFKC").str.strip_chars().str.strip_chars_start("'")
    cells = pl.DataFrame({"cell": bare.str.replace(_BOXED, "${1}${2}${3}")}).select(
        cell=pl.when(~lowered.is_in(list(MISSING))).then(cell)
    )
    if cells["cell"].cast(pl.Float64, strict=False).null_count() == cells["cell"].null_count():
        return cells.with_columns(digits=cell, unit=pl.lit(None, pl.String))
    # Accounts write a loss as -$35 or (35).
    signed = cell.str.replace(r"^\((.*\d.*)\)$", "-${1}").str.replace(r"^[-−]([€£$])", "${1}-")
    groups = signed.str.extract_groups(_QUANTITY).struct
    return cells.with_columns(
        digits=pl.coalesce(
            groups[1],
            lowered.replace_strict(_BOOLEANS, default=None),
            lowered.str.extract(r"^([-+]?inf)(?:inity)?$"),
        ),
        unit=pl.coalesce(groups[0], groups[2], groups[3]),
    )


def _proven_marks(digits: pl.Series) -> set[str]:
    point, comma = r"\.", ","
    proofs = {".": _PROOF.format(point, comma), ",": _PROOF.format(comma, point)}
    return {mark for mark, proof in proofs.items() if digits.str.contains(proof).any()}


def _converted(column: Column, parts: pl.DataFrame, marks: set[str], spelling: Spelling) -> Column:
    cells = parts["cell"]

    def rows_with(flags: pl.Series) -> float:
        return float(parts["rows"].filter(flags).sum())

    enough = T.HALF * rows_with(cells.is_not_null())
    if rows_with(cells.str.contains(STAMP)) > enough:
        seconds = stamps(cells, column.name, spelling.dates)
        if rows_with(pl.Series(np.isfinite(seconds))) < T.IN_ORDER * rows_with(
            cells.str.contains(STAMP)
        ):
            return replace(column, text=cells)  # versions, such as 1.2.3
        return replace(column, numbers=seconds, text=None, unit="s", dated=True)
    if rows_with(cells.str.contains(DURATION)) > enough:
        doubt = f"{column.name} was read as hours:minutes. If it is minutes:seconds, divide by 60."
        remark = doubt if cells.str.count_matches(":").max() == 1 else ""
        return replace(column, numbers=durations(cells), text=None, unit="s", remark=remark)
    if rows_with(parts["digits"].is_not_null()) < enough:
        return replace(column, text=_without_slips(cells, parts["rows"]))
    digits = parts["digits"].str.replace_all(f"[{_SPACES}]", "").str.replace("−", "-")
    decimal = spelling.decimal or _decimal_mark(column.name, digits, marks, spelling)
    other = r"\." if decimal == "," else ","
    misplaced = digits.filter(
        digits.str.contains(rf"{other}(?:\d{{0,1}}|\d{{4,}})(?:\D|$)|{other}\d\d$")
    )
    if len(misplaced):
        raise InputError(
            f"column {column.name!r} holds {misplaced[0]!r}, but the decimal mark is {decimal!r}. "
            "Use one mark throughout, or give --decimal."
        )
    plain = digits.str.replace_all(other, "").str.replace(",", ".")
    numbers = plain.cast(pl.Float64, strict=False).to_numpy()
    if np.isnan(numbers).all() and cells.count():  # such as 1.2.10
        return replace(column, text=cells)
    return _in_one_unit(replace(column, numbers=numbers, text=None), parts["unit"])


def _without_slips(labels: pl.Series, rows: pl.Series) -> pl.Series:
    """A rare spelling that differs from a common one only in case, a full stop or a stray byte is
    that one.
    """
    if labels.head(_MOST_LABELS**2).n_unique() > _MOST_LABELS:
        return labels
    usual: dict[str, tuple[str, int]] = {}
    slips = {}
    counted = pl.DataFrame({"label": labels, "rows": rows}).drop_nulls().group_by("label").sum()
    for label, count in counted.sort("rows", "label", descending=True).iter_rows():
        spelling, times = usual.setdefault(label.casefold().rstrip("."), (label, count))
        if count < T.SLIP_SHARE * times:
            slips[label] = spelling
        elif meant := _but_for_a_stray_byte(label, count, usual.values()):
            slips[label] = meant
    return labels.replace(slips)


def _but_for_a_stray_byte(label: str, count: int, usual: Iterable[tuple[str, int]]) -> str | None:
    """The one common label that this is, if one odd character was put in or for another."""
    odd = [place for place, c in enumerate(label) if not (c.isascii() and c.isprintable())]
    forms = [f"{re.escape(label[:place])}.?{re.escape(label[place + 1 :])}" for place in odd[:20]]
    common = (
        other for other, times in usual if count < T.SLIP_SHARE * times or count == 1 < times - 1
    )
    fitting = [other for other in common if forms and re.fullmatch("|".join(forms), other)]
    # In a script of its own, every character is odd, and one of them can be all that differs.
    plain = len(odd) - sum(not c.isascii() for c in fitting[0]) == 1 if fitting else False
    return fitting[0] if len(fitting) == 1 and plain else None


def _decimal_mark(name: str, digits: pl.Series, marks: set[str], spelling: Spelling) -> str:
    if len(marks) == 1:
        return next(iter(marks))
    with_comma, with_point = (digits.filter(digits.str.contains(m)) for m in (",", r"\."))
    # Thousands would leave small values bare, while three fixed decimals mark every value.
    if not len(with_comma) and (spelling.point_is_usual or len(with_point) in (0, digits.count())):
        return "."
    example = (with_comma if len(with_comma) else with_point)[0]
    raise Question(
        f"column {name!r} holds {example!r}, where the mark could be a decimal mark or a "
        "thousands separator. Which is the decimal mark?",
        [Choice("The comma", {"decimal": ","}), Choice("The point", {"decimal": "."})],
    )


def _in_one_unit(column: Column, units: pl.Series) -> Column:
    found = units.drop_nulls().unique(maintain_order=True).to_list()
    if len(found) <= 1:
        return replace(column, unit=found[0] if found else column.unit)
    if not SECONDS.keys() >= set(found):
        raise InputError(
            f"column {column.name!r} mixes the units {found[0]} and {found[1]}. Use one."
        )
    factors = {unit: SECONDS[unit] / SECONDS[found[0]] for unit in found}
    scales = units.replace_strict(factors, default=1.0, return_dtype=pl.Float64).to_numpy()
    return replace(column, numbers=column.values * scales.astype(np.float64), unit=found[0])
