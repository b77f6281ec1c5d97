r"""
Algebraic decoding across rows, without any arithmetic in the large field.

Write the conjugate `\alpha_{b+j}` in the basis `\alpha_b, \dots, \alpha_{b+s-1}` of `M` over `L`;
its coordinates `a_j` are the remainder of `x^j` by the least polynomial over `L` with that root.
Syndrome number `c` of a run with jump `t` then has the coordinates
`V_c = \sum_j y_j \sigma^{ct}(a_j)`. So there are `s` sequences over `L`, each of period `\mu`. Once
a recurrence has continued them to a whole period, the dual basis of the `a_j` gives the error.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from skewcodes._compat import matrix
from skewcodes._types import Array
from skewcodes.arrays import FixedMatrix, Symbols, symbols_of
from skewcodes.decoders._interface import CodeWithRoots, RowDecoder
from skewcodes.decoders.algebraic._frame import Run
from skewcodes.decoders.algebraic._recurrence import continued
from skewcodes.decoders.generic._finite import FiniteRows, shape_of
from skewcodes.decoders.generic._plans import plans
from skewcodes.work_limits import limits

_WORDS = 10**6  # over which the cost of building a cover is spread
_FAILING = 0.1  # the weight of the cost of a word past the radius


class Coordinates:
    """The syndromes of a run as sequences over `L`, and the way back to a word."""

    def __init__(self, code: CodeWithRoots, run: Run) -> None:
        self.symbols = symbols = symbols_of(code.base_field())
        sigma, self._run = code.roots.unity.extension.tower.sigma, run
        self._exponent, self._period = symbols.kind.frobenius_exponent(sigma.images), sigma.order
        self._step = self._exponent * run.jump
        self._minimal = symbols.encode(code.roots.unity.generator([run.offset]).list()[:-1])
        points = [np.eye(1, len(self._minimal), dtype=int)[0].astype(symbols.dtype)]
        while len(points) < code.span.length:
            moved = symbols.frobenius(points[-1], self._exponent)
            wrapped = symbols.multiply(moved[-1:], self._minimal)
            points.append(symbols.subtract(np.insert(moved[:-1], 0, 0), wrapped))
        self._points = np.array(points)
        self._checks = FixedMatrix(symbols, np.hstack(self._conjugates(self._points, run.size)))

    @staticmethod
    def exist(code: CodeWithRoots) -> bool:
        """Return whether the code and its field suit this module."""
        span, tower = code.span, code.roots.unity.extension.tower
        fits = span.kind.is_finite and span.dimension > 0 and tower.has_same_fixed_field
        return fits and symbols_of(span.kind.field).is_vectorised

    def _conjugates(self, array: Array, count: int) -> list[Array]:
        return [
            array[:, :0],
            *(self.symbols.frobenius(array, c * self._step) for c in range(count)),
        ]

    def _first_dual(self) -> Array:
        """Return the vector whose trace form with the points is 1, 0, ..., 0."""
        symbols, prime = self.symbols, self.symbols.kind.prime_field
        basis = np.array([symbols.p**i for i in range(symbols.degree)], symbols.dtype)

        def trace(array: Array) -> Array:
            total = array
            for _ in range(self._period - 1):
                total = symbols.add(array, symbols.frobenius(total, self._exponent))
            return total

        # These digits tell the elements of the fixed field apart; the first is that of 1.
        places = basis[list(matrix(prime, symbols.digits(trace(basis)).tolist()).pivots())]
        traces = trace(symbols.multiply(self._points.T[:, None], basis[:, None]))
        system = (traces[..., None] // places % symbols.p).reshape(-1, len(traces.T) * len(places))
        target = matrix(prime, [[1] + [0] * (system.shape[1] - 1)])
        digits = list(map(int, matrix(prime, system.tolist()).solve_left(target).list()))
        digit_array = np.array(digits, symbols.dtype).reshape(-1, symbols.degree)
        return (digit_array * basis).sum(axis=1, dtype=symbols.dtype)

    @cached_property
    def _inverse(self) -> FixedMatrix:
        symbols, duals = self.symbols, [self._first_dual()]
        while len(duals) < len(self._points):  # backwards, by the transposed companion matrix
            last = symbols.negative(
                symbols.total(symbols.multiply(self._minimal, duals[-1])[:, None])
            )
            duals.append(symbols.frobenius(np.concatenate([duals[-1][1:], last]), -self._exponent))
        dual = np.array([duals[0], *duals[:0:-1]])
        return FixedMatrix(symbols, np.hstack(self._conjugates(dual, self._period)).T)

    def _annihilators(self, points: Array) -> Array:
        """Return, for each column of points, a recurrence of their number as order."""
        symbols, twist = self.symbols, partial(self.symbols.frobenius, exponent=self._step)
        zero = np.zeros((1, points.shape[1]), symbols.dtype)
        product = zero + np.ones_like(zero)
        while len(points):
            # A point that depends on the earlier ones is killed already, and any factor will do.
            pivot, points = np.where(points[0] == 0, np.ones_like(zero), points[0]), points[1:]
            newer, older = np.vstack([twist(product), zero]), np.vstack([zero, product])
            product, points = (
                symbols.subtract(symbols.multiply(pivot, a), symbols.multiply(twist(pivot), b))
                for a, b in ((newer, older), (twist(points), points))
            )
        return product

    def errors(self, words: Array, radius: int, erased: Array, jointly: bool) -> Array:
        """
        Return errors with the syndromes of the words: the true ones, where those are in reach.

        ``erased`` has a row of positions for each word. The sequences are continued one by one, or
        ``jointly`` by the span of the error values, which is the same for all of them.
        """
        symbols, s, errors = self.symbols, len(self._minimal), np.zeros(words.shape, words.dtype)
        syndromes = self._checks(words)
        rows = (syndromes != 0).any(axis=1).nonzero()[0]
        if not len(rows):
            return errors
        terms = np.ascontiguousarray(syndromes[rows].T).reshape(-1, s, len(rows))
        if jointly:
            steps = self._step * np.arange(self._period)
            terms = symbols.frobenius_each(terms, -steps[: len(terms)])
            back = partial(symbols.frobenius, exponent=-self._step)
            one = np.ones((1, len(rows)), symbols.dtype)
            terms = continued(symbols, back, terms, one, radius, self._period)
            terms = symbols.frobenius_each(terms, steps)
        else:
            points = self._points[erased[rows]].transpose(1, 2, 0).reshape(-1, s * len(rows))
            on, factor = partial(symbols.frobenius, exponent=self._step), self._annihilators(points)
            terms = terms.reshape(len(terms), 1, -1)
            terms = continued(symbols, on, terms, factor, radius, self._period)
        errors[rows] = self._inverse(terms.reshape(-1, len(rows)).T)
        return errors


class RunRows:
    """A row decoder for the errors and erasures that one run of roots corrects."""

    def __init__(
        self, code: CodeWithRoots, coordinates: Coordinates, size: int, radius: int, jointly: bool
    ) -> None:
        self._coordinates, self._size, self._jointly = coordinates, size, jointly
        self._radius = radius if jointly else min(radius, size // 2)
        self.is_complete = self._radius == radius
        span, period = code.span, code.roots.unity.period
        self._other_checks = None
        if span.length - span.dimension > size * span.length // period:
            self._other_checks = FixedMatrix(coordinates.symbols, span.check_array.T)

    def __call__(self, words: Array, erasures: Array | None) -> tuple[Array, Array]:
        if erasures is None:
            return self._corrected(words, np.zeros((len(words), 0), int))
        codewords, failed, counts = words.copy(), np.ones(len(words), bool), erasures.sum(axis=1)
        for count in set(counts[counts <= self._size].tolist()):
            rows = (counts == count).nonzero()[0]
            erased = erasures[rows].nonzero()[1].reshape(len(rows), count)
            codewords[rows], failed[rows] = self._corrected(words[rows], erased)
        return codewords, failed

    def _corrected(self, words: Array, erased: Array) -> tuple[Array, Array]:
        symbols: Symbols = self._coordinates.symbols
        radius = self._radius
        if erased.shape[1]:
            radius = min(radius, (self._size - erased.shape[1]) // 2)
        errors = self._coordinates.errors(words, radius, erased, self._jointly)
        wrong = errors != 0
        np.put_along_axis(wrong, erased, False, axis=1)
        codewords, failed = symbols.subtract(words, errors), wrong.sum(axis=1) > radius
        if self._other_checks is not None:
            failed |= (self._other_checks(codewords) != 0).any(axis=1)
        return codewords, failed


def bounded_rows(
    code: CodeWithRoots, coordinates: Callable[[], Coordinates], size: int, radius: int
) -> RowDecoder | None:
    """Return the faster of a cover and a run of this size, for a radius below half the distance."""
    span, limit = code.span, limits.decoder_search
    if not span.kind.is_finite:
        return None
    shape, n, period = shape_of(span), span.length, code.roots.unity.period
    has_run, cost = Coordinates.exist(code), float("inf")
    if has_run and 2 * radius <= size:
        products = n // period * (3 * size + period) * (radius + 1)
        cost = products * shape.symbols.cost + n * n * shape.symbols.dtype.itemsize / 8
    for plan in plans(shape, radius, limit)[:1]:
        # A word past the radius goes through every set, and too few of them to pay for tables.
        failing = plan.sets * span.dimension * (n - span.dimension) * shape.symbols.cost
        if plan.per_word + plan.setup / _WORDS + _FAILING * failing < cost:
            cover = FiniteRows(span, radius, 2 * radius + 1, limit)
            if cover.trap is not None:
                return cover
    return RunRows(code, coordinates(), size, radius, jointly=False) if has_run else None
