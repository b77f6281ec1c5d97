"""
Error trapping on arrays: re-encode each word from the information sets of a cover.

If a set holds no error, the difference from the word is the error. If it holds a few, the
difference is near the combination of rows that their values give.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np

from skewcodes._types import Array
from skewcodes.arrays import FixedMatrix, Symbols, distance_tiles, pack
from skewcodes.decoders._interface import Shift
from skewcodes.decoders.generic._covers import Sets, build, subsets
from skewcodes.decoders.generic._plans import Shape, plans

_MANY = 48  # from this many words on, the tables of a set pay
_STACK = 2**13  # otherwise sets are stacked, at first up to this many products
_TABLES = 2**23  # bytes for the tables of the first set; the later ones are used less and get less

# Rows of the words, the set that trapped an error in each, and those errors.
Catch = tuple[Array, Array, Array]


class Trap:
    """Finds every error of weight up to ``radius`` that turns a word into a codeword."""

    def __init__(self, symbols: Symbols, sets: Sets, radius: int, inside: int) -> None:
        self.symbols, self.radius, self.inside = symbols, radius, inside
        self.orders, self.parities = sets
        self.dimension = self.parities.shape[1]
        self._product, self._patterns = cache(self._new_product), cache(self._new_patterns)

    @staticmethod
    def cheapest(
        shape: Shape, matrix: Array, radius: int, shift: Shift | None, limit: float, words: int
    ) -> Trap | None:
        """Return a trap for the code of ``matrix``, or ``None`` if no plan in the limit works."""
        for plan in plans(shape, radius, limit, words):
            if (sets := build(shape.symbols, matrix, radius, shift, plan)) is not None:
                return Trap(shape.symbols, sets, radius, plan.inside)
        return None

    def _new_product(self, index: int) -> FixedMatrix:
        return FixedMatrix(self.symbols, self.parities[index], _TABLES // (index + 1))

    def _differences(self, columns: Array, start: int, stop: int) -> Array:
        """Return word minus re-encoding, indexed by set, position outside it, and word."""
        symbols, k, moved = self.symbols, self.dimension, columns[self.orders[start:stop]]
        if columns.shape[1] >= _MANY:
            encoded = np.ascontiguousarray(self._product(start)(moved[0, :k].T).T)[None]
        else:
            terms = symbols.multiply(moved[:, :k, None], self.parities[start:stop, :, :, None])
            encoded = symbols.total(terms, 1)
        return symbols.subtract(moved[:, k:], encoded)

    def _placed(self, sets: Array, inner: Array, outer: Array) -> Array:
        errors = np.empty((len(sets), self.orders.shape[1]), outer.dtype)
        errors[np.arange(len(sets))[:, None], self.orders[sets]] = np.hstack([inner, outer])
        return errors

    def _inner_errors(
        self, weight: int, numbers: Array, places: Array
    ) -> Iterator[tuple[Array, Array]]:
        """Yield the position and value of each entry of the numbered errors inside a set."""
        units = self.symbols.order - 1
        choices, digits = np.divmod(numbers, units**weight)
        for place in places:
            digits, digit = np.divmod(digits, units)
            yield place[choices], (digit + 1).astype(self.symbols.dtype)

    def _spread(self, index: int, weight: int, numbers: Array, places: Array) -> Array:
        """Return what the numbered errors inside a set add to its re-encoding."""
        symbols, parity = self.symbols, self.parities[index]
        total = np.zeros((len(numbers), parity.shape[1]), symbols.dtype)
        for rows, values in self._inner_errors(weight, numbers, places):
            total = symbols.add(total, symbols.multiply(values[:, None], parity[rows]))
        return total

    def _new_patterns(self, index: int, weight: int) -> tuple[Array, Array]:
        places, order = subsets(self.dimension, weight), self.symbols.order
        count = places.shape[1] * (order - 1) ** weight
        batches = (np.arange(at, min(at + 2**14, count)) for at in range(0, count, 2**14))
        packed = [pack(order, self._spread(index, weight, numbers, places)) for numbers in batches]
        return places, np.concatenate(packed, axis=2)

    def _catch_outside(self, columns: Array, start: int, stop: int) -> Iterator[Catch]:
        differences = self._differences(columns, start, stop)
        weights = np.add.reduce((differences != 0).view(np.uint8), 1, np.uint32)
        sets, words = (weights <= self.radius).nonzero()
        if len(words):
            inner = np.zeros((len(words), self.dimension), self.symbols.dtype)
            if stop == start + 1:
                outer = differences[0].take(words, axis=1)
                errors = np.zeros((len(columns), len(words)), outer.dtype)
                errors[self.orders[start, self.dimension :]] = outer
                yield words, sets + start, errors.T
            else:
                outer = differences[sets, :, words]
                yield words, sets + start, self._placed(sets + start, inner, outer)

    def _catch_inside(self, columns: Array, index: int, weight: int) -> Iterator[Catch]:
        symbols, (places, patterns) = self.symbols, self._patterns(index, weight)
        differences = self._differences(columns, index, index + 1)[0].T
        for i, j, tile in distance_tiles(pack(symbols.order, differences), patterns):
            if tile.min() <= self.radius - weight:
                words, numbers = (tile <= self.radius - weight).nonzero()
                words, numbers, sets = words + i, numbers + j, np.full(len(words), index)
                inner = np.zeros((len(words), self.dimension), symbols.dtype)
                for rows, values in self._inner_errors(weight, numbers, places):
                    inner[np.arange(len(words)), rows] = symbols.negative(values)
                spread = self._spread(index, weight, numbers, places)
                outer = symbols.subtract(differences[words], spread)
                yield words, sets, self._placed(sets, inner, outer)

    def catches(self, words: Array, done: Array) -> Iterator[Catch]:
        """Yield errors, some of them repeatedly. The caller drops a word by setting ``done``."""
        rows, columns = np.arange(len(words)), np.ascontiguousarray(words.T)
        stack, size = _STACK, max(self.parities[0].size, 1)
        for weight in range(self.inside + 1):
            start = 0
            while start < len(self.orders):
                waiting = (~done[rows]).nonzero()[0]
                if not len(waiting):
                    return
                if len(waiting) < 0.8 * len(rows):
                    rows, columns = rows[waiting], columns.take(waiting, axis=1)
                stop = start + 1
                if weight:
                    caught = self._catch_inside(columns, start, weight)
                else:
                    if len(rows) < _MANY:
                        stop += stack // (size * len(rows))
                        stack = min(2 * stack, 32 * _STACK)
                    caught = self._catch_outside(columns, start, stop)
                for some, sets, errors in caught:
                    yield rows[some], sets, errors
                start = stop

    def correct(self, words: Array) -> tuple[Array, Array]:
        """Return a codeword within the radius of each word, and the mask of those with none."""
        errors, done = np.zeros(words.shape, words.dtype), np.zeros(len(words), bool)
        for rows, _, caught in self.catches(words, done):
            errors[rows], done[rows] = caught, True
        return self.symbols.subtract(words, errors), ~done
