"""The effects of factors on the means of cells, whose noise may differ and may be shared.

A term's effect is what it adds to a model of all that does not contain it. Its test is the
ANOVA-type statistic of Brunner, Dette and Munk (1997).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy import special

from estimators.results import Array, Indices

_RANK = 1e-8  # a singular value under this is zero
_ROUNDING = 1e-11  # of the largest mean
_MOST_COLUMNS = 600  # of a matrix that is decomposed
_PAIR_DEGREE = 2  # of each smooth factor, in an interaction
_SHOWN = (0.1, 0.3, 0.5, 0.7, 0.9)  # where a smooth factor is read; a fit is loosest at its ends
Absorb = Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class Factor:
    """`basis` has a row for each cell, and `at` one for each level. A smooth one has no `codes`."""

    basis: Array
    at: Array
    codes: Indices | None = None
    paired: tuple[Array, Array] | None = None

    def in_a_pair(self) -> tuple[Array, Array]:
        """Its basis, and the step in it from the first level to the last."""
        return self.paired or (self.basis[:, 1:], (self.at[-1] - self.at[0])[1:])


def in_levels(codes: Indices) -> Factor:
    at = np.eye(int(codes.max()) + 1)
    return Factor(at[codes], at, codes)


def smooth(values: Array, degree: int) -> tuple[Factor, Array]:
    """Legendre polynomials in the values' ranks, so that their scale does not matter; and the
    values at which it is read."""
    ordered = np.sort(values)
    ranks = sum(np.searchsorted(ordered, values, side) for side in ("left", "right"))
    basis, at = (
        np.polynomial.legendre.legvander(places, degree)[:, 1:]
        for places in (ranks / len(values) - 1, 2 * np.array(_SHOWN) - 1)
    )
    paired = basis[:, :_PAIR_DEGREE], (at[-1] - at[0])[:_PAIR_DEGREE]
    return Factor(basis, at, None, paired), np.quantile(values, _SHOWN, method="hazen")


def kinked(values: Array, pieces: int) -> tuple[Factor, Array]:
    """Straight pieces that meet at evenly ranked values, which can follow a sudden step; and
    those."""
    levels = np.unique(values)
    knots = levels[np.linspace(0, len(levels) - 1, pieces + 1).round().astype(np.intp)]
    at = np.eye(len(knots))
    basis = np.column_stack([np.interp(values, knots, row) for row in at])
    slope = np.linspace(-1, 1, len(knots))
    return Factor(basis, at, None, ((basis @ slope)[:, None], np.array([2.0]))), knots


@dataclass(frozen=True, eq=False)
class Noise:
    """Of the cells' means. With shared seeds, `shared` times its transpose is their covariance."""

    variances: Array
    freedoms: Array
    skewnesses: Array
    shared: Array | None = None
    most_freedom: float = math.inf

    def of(self, weights: Array) -> tuple[Array, Array, Array]:
        """For each row of weights: its sum's standard error, freedom (Satterthwaite) and
        skewness."""
        parts = weights**2 * self.variances
        variance = parts.sum(axis=1)
        shares = parts / np.where(variance > 0, variance, 1)[:, None]
        skewness = (np.sign(weights) * shares**1.5) @ self.skewnesses
        if self.shared is not None:
            errors = np.linalg.norm(weights @ self.shared, axis=1)
            return errors, np.full(len(errors), self.most_freedom), skewness
        freedom = 1 / np.maximum(shares**2 @ (1 / self.freedoms), 1e-12)
        return np.sqrt(variance), np.clip(freedom, 1, self.most_freedom), skewness


def shared_noise(own: Noise, rows: Array, fewest: float = math.inf) -> Noise:
    """`rows` has a row for each cell and a column for each seed. Some ran only the `fewest`."""
    count = rows.shape[1]
    centred = (rows - rows.mean(axis=1, keepdims=True)) / math.sqrt(count * (count - 1))
    return Noise(own.variances, own.freedoms, own.skewnesses, centred, min(count, fewest) - 1.0)


def residual_noise(model: Array, means: Array) -> Noise:
    """From one run in each cell: e²/(1 − h), for a residual e at the leverage h under that model.

    A square overstates the fourth moment threefold, which its freedom allows for.
    """
    left = np.maximum(1 - (model**2).sum(axis=1), _RANK)
    residuals, freedom = means - model @ (model.T @ means), len(means) - model.shape[1]
    # A cell that the model fits exactly shows no noise, and takes the others', whose freedom
    # all such cells share.
    shows = left > 1e-6
    variances = np.where(shows, residuals**2 / left, residuals @ residuals / freedom)
    freedoms = np.where(shows, np.maximum(3 * left, 0.1), freedom / max(1, np.sum(~shows)))
    return Noise(variances, freedoms, np.zeros(len(means)), None, freedom)


@dataclass(frozen=True, eq=False)
class Term:
    """`span` is an orthonormal basis of what it adds, and `levels` turn the cells' means into its
    levels' effects; for a pair, into zero and the change in the one's step along the other's.

    `levels` is None if those cannot all be told from the other terms.
    """

    places: tuple[int, ...]
    span: Array
    levels: Array | None

    def squares(self, means: Array) -> float:
        return float(np.sum((self.span.T @ means) ** 2))

    def p_value(self, means: Array, noise: Noise) -> float:
        """F = m′Tm/tr(TΣ) on f = tr(TΣ)²/tr(TΣTΣ), and on Satterthwaite's freedom of tr(TΣ), or
        with n shared seeds on (n − 1)f. The means are scaled to at most 1."""
        if (squares := self.squares(means)) <= _ROUNDING**2 * len(means):
            return 1.0
        if noise.shared is not None:
            root = self.span.T @ noise.shared
            matrix = root.T @ root
        else:
            matrix = (self.span.T * noise.variances) @ self.span
        if (trace := float(np.trace(matrix))) <= _ROUNDING**2:
            return 0.0
        freedom = 1 / float(np.sum((matrix / trace) ** 2))
        if noise.shared is not None:
            below = freedom * (noise.shared.shape[1] - 1)
        else:
            shares = (self.span**2).sum(axis=1) * noise.variances / trace
            below = min(1 / float(np.sum(shares**2 / noise.freedoms)), noise.most_freedom)
        return float(special.fdtrc(freedom, max(below, 1.0), squares / trace))


def _span(matrix: Array) -> Array:
    left, sizes, _ = np.linalg.svd(matrix, full_matrices=False)
    found: Array = left[:, sizes > _RANK]
    return found


def _less(span: Array) -> Absorb:
    return lambda matrix: matrix - span @ (span.T @ matrix)


def _within(strata: Indices) -> Absorb:
    sizes = np.bincount(strata)[:, None]

    def centred(matrix: Array) -> Array:
        sums = np.zeros((len(sizes), matrix.shape[1]))
        np.add.at(sums, strata, matrix)
        found: Array = matrix - (sums / sizes)[strata]
        return found

    return centred


def _term(places: tuple[int, ...], basis: Array, at: Array, absorb: Absorb) -> Term:
    left, sizes, right = np.linalg.svd(absorb(basis), full_matrices=False)
    kept = sizes > _RANK
    steps, right = at - at[0], right[kept]
    known = np.allclose(steps @ right.T @ right, steps, atol=1e-6)
    levels = (steps @ right.T / sizes[kept]) @ left[:, kept].T
    return Term(places, left[:, kept], levels if known and kept.any() else None)


class Design:
    """The cells of a study, by their factors. Without `by_like_cells`, all cells judge a term."""

    def __init__(self, factors: Sequence[Factor], *, by_like_cells: bool = True) -> None:
        self.factors, self.count = factors, len(factors[0].basis)
        self._by_like_cells = by_like_cells
        self._pairs = {
            pair: found
            for pair in combinations(range(len(factors)), 2)
            if (found := self._pair(*pair)) is not None
        }

    def _pair(self, first: int, second: int) -> tuple[Array, Array] | None:
        (one, step), (other, its) = (self.factors[place].in_a_pair() for place in (first, second))
        if len(step) * len(its) * math.comb(len(self.factors), 2) > _MOST_COLUMNS:
            return None
        basis = (one[:, :, None] * other[:, None, :]).reshape(self.count, -1)
        return basis, np.array([np.zeros(basis.shape[1]), np.kron(step, its)])

    def model(self, *, pairs: bool, without: Sequence[int] = ()) -> Array:
        """An orthonormal basis of the factors and perhaps their pairs, bar the terms that hold all
        of `without`."""
        every: dict[tuple[int, ...], Array] = {(n,): f.basis for n, f in enumerate(self.factors)}
        every |= {pair: basis for pair, (basis, _) in self._pairs.items()} if pairs else {}
        kept = [basis for key, basis in every.items() if not (without and {*without} <= {*key})]
        return _span(np.hstack([np.ones((self.count, 1)), *kept]))

    @cached_property
    def _codes(self) -> Indices | None:
        codes = [factor.codes for factor in self.factors if factor.codes is not None]
        return (
            np.array(codes).T if self._by_like_cells and len(codes) == len(self.factors) else None
        )

    def _strata(self, place: int) -> Indices:
        """The cells that are alike in every other factor."""
        assert self._codes is not None
        others = self._codes * (np.arange(len(self.factors)) != place)
        return np.unique(others, axis=0, return_inverse=True)[1].ravel()

    def main(self, place: int, *, pairs: bool) -> Term:
        """Between like cells if the design has enough, and else with the others taken to add up."""
        own = self.factors[place]
        if self._codes is not None:
            term = _term((place,), own.basis, own.at, _within(self._strata(place)))
            if term.levels is not None:
                return term
        others = self.model(pairs=pairs and self._codes is None, without=[place])
        return _term((place,), own.basis, own.at, _less(others))

    @cached_property
    def _pair_spans(self) -> dict[tuple[int, int], Array]:
        """What each pair adds to its own two factors."""
        spans = {}
        for pair, (basis, _) in self._pairs.items():
            own = [np.ones((self.count, 1)), *(self.factors[place].basis for place in pair)]
            spans[pair] = _span(_less(_span(np.hstack(own)))(basis))
        return spans

    def leaks(self, term: Term) -> dict[tuple[int, int], float]:
        """For each pair of other factors, the largest share of their joint action that could pass
        for the term: the squared cosine of the least angle between their spaces."""
        spans = {
            pair: own for pair, own in self._pair_spans.items() if not {*pair} & {*term.places}
        }
        return {
            pair: float(np.linalg.norm(term.span.T @ own, 2)) ** 2
            for pair, own in spans.items()
            if own.size and term.span.size
        }

    def interactions(self) -> list[Term]:
        """Those that the design can tell from all else."""
        found = (self._interaction(pair, *own) for pair, own in self._pairs.items())
        return [term for term in found if term and term.span.size]

    def _interaction(self, pair: tuple[int, int], basis: Array, at: Array) -> Term | None:
        if self._codes is None:
            return _term(pair, basis, at, _less(self.model(pairs=True, without=pair)))
        many, few = sorted(map(self._strata, pair), key=np.max, reverse=True)
        first, second = _within(many), _within(few)
        if math.prod(len(factor.at) for factor in self.factors) != self.count:  # no full grid
            if few.max() >= _MOST_COLUMNS:
                return None
            second = _less(_span(first(np.eye(few.max() + 1)[few])))
        return _term(pair, basis, at, lambda matrix: second(first(matrix)))
