"""Undoing a filter, by linear algebra over the constants alone."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from skewcodes._types import Array
from skewcodes.arrays import FixedMatrix, Symbols, reduce_each
from skewcodes.convolutional._filters import degrees_of, scalar_filter, times, trimmed


def first_dependency(symbols: Symbols, rows: Array) -> Array | None:
    """Return the shortest vector that ends in 1 and combines the first rows to zero, if any."""
    rows = rows[:, (rows != 0).any(axis=0)]
    count, width = rows.shape
    work = np.concatenate([rows, np.eye(count, dtype=np.uint8).astype(symbols.dtype)], axis=1)
    for i in range(count):
        row = work[i, : width + i + 1]
        pivot = int((row != 0).argmax())
        if pivot >= width:
            return row[width:]
        row = symbols.multiply(row, symbols.negative(symbols.inverse(row[pivot : pivot + 1])))
        later = i + 1 + np.flatnonzero(work[i + 1 :, pivot] != 0)
        # Small fields have few multiples of a row, and copying one beats multiplying.
        factors, which = np.unique(work[later, pivot], return_inverse=True)
        multiples = symbols.multiply(factors[:, None], row[None, pivot:])
        columns = slice(pivot, len(row))
        work[later, columns] = symbols.add(work[later, columns], multiples[which])
    return None


def silencer(symbols: Symbols, signal: Array, gaps: Iterable[range], degree: int) -> Array | None:
    """Return a polynomial of at most this degree whose product with ``signal`` has these gaps."""
    places = np.array([t for gap in gaps for t in gap], np.intp)
    padded = np.concatenate([np.zeros((len(signal), degree), signal.dtype), signal], axis=1)
    padded = padded[(padded != 0).any(axis=1)].T
    shifts = padded[places + np.arange(degree, -1, -1)[:, None]]
    return first_dependency(symbols, shifts.reshape(degree + 1, len(places) * padded.shape[1]))


class Inverse:
    """
    The way back from the output `y = u P` of a matrix over `F[z]` to its input.

    Row operations and divisions by `z` give ``prompt``, a matrix `U P` whose constant term has
    full rank, and so is invertible on some ``columns``. There its inverse is ``numerator`` over
    ``denominator``, which gives `v` with `y = v U P` without delay. Then `u = v U`, and
    ``advance`` is `U` times `z` to the power ``delay``. No inverse has a smaller delay.

    Raises ``ZeroDivisionError`` if the rows are dependent.
    """

    def __init__(self, symbols: Symbols, taps: Array) -> None:
        self.prompt, backward = _without_delay(symbols, taps)
        self.advance, self.delay = backward[::-1], len(backward) - 1
        k = taps.shape[1]
        identity = np.eye(k, dtype=np.uint8).astype(symbols.dtype)
        beside = np.concatenate([self.prompt[0], identity], axis=1)
        reduced, pivots = reduce_each(symbols, beside[None])
        self.columns: list[int] = pivots[0].tolist()
        square = trimmed(self.prompt[:, :, self.columns])
        degree, memory = sum(degrees_of(square)), len(square) - 1
        series = _series(symbols, square, reduced[0][:, taps.shape[2] :], degree + memory + 1)
        signal = series.reshape(len(series), k * k).T
        # The terms obey a recursion of order `memory`, so a gap that long goes on for ever.
        found = silencer(symbols, signal, [range(degree + 1, len(series))], degree)
        assert found is not None  # the determinant is one
        self.denominator = symbols.multiply(found, symbols.inverse(found[:1]))
        product = times(scalar_filter(symbols, self.denominator), signal[:, : degree + 1], cut=True)
        self.numerator = trimmed(product.T.reshape(degree + 1, k, k))


def _without_delay(symbols: Symbols, taps: Array) -> tuple[Array, Array]:
    """Return `U P`, and the coefficients of `U` as a polynomial in `1/z`."""
    taps, k = taps.copy(), taps.shape[1]
    backward = np.zeros((sum(max(d, 0) for d in degrees_of(taps)) + 2, k, k), symbols.dtype)
    backward[0, range(k), range(k)] = 1
    while True:
        # The row that is replaced has the largest degree of those combined, so degrees fall.
        degrees = degrees_of(taps)
        if -1 in degrees:
            raise ZeroDivisionError("the rows are dependent")
        order = np.argsort(degrees, kind="stable")
        weights = first_dependency(symbols, taps[0, order])
        if weights is None:
            return trimmed(taps), trimmed(backward)
        rows = order[: len(weights)]
        for array, shift in (taps, -1), (backward, 1):
            combined = symbols.total(symbols.multiply(array[:, rows], weights[:, None]), axis=1)
            array[:, rows[-1]] = np.roll(combined, shift, axis=0)


def _series(symbols: Symbols, square: Array, first: Array, count: int) -> Array:
    """Return ``count`` terms of the inverse of a square matrix, given the first."""
    memory, k = len(square) - 1, len(first)
    terms = np.zeros((k, memory + count, k), symbols.dtype)
    terms[:, memory] = first
    feedback = symbols.negative(symbols.product(square[:0:-1].reshape(memory * k, k), first))
    step = FixedMatrix(symbols, feedback)
    for t in range(1, count):
        terms[:, memory + t] = step(terms[:, t : t + memory].reshape(k, memory * k))
    return terms[:, memory:].transpose(1, 0, 2)
