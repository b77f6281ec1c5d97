"""Combinations of a few rows of a systematic matrix, as the halves of codewords."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import islice
from typing import NamedTuple

import numpy as np

from skewcodes._types import Array
from skewcodes.arrays import (
    Arithmetic,
    Systematic,
    pack,
)

_LARGEST_SQUARE = 2**8  # up to here, a table holds every sum
BATCH = 2**20  # field elements in one batch of halves
_KEPT = 32  # batches of right halves that are kept at once, packed


class Halves(NamedTuple):
    """Combinations of rows, sorted by the last row that they use."""

    sums: Array  # without the pivot columns
    rows: Array
    scalars: Array


@lru_cache(maxsize=8)
def _tables(arithmetic: Arithmetic) -> tuple[Array, Array | None]:
    """Return a label for each logarithm, and the sums of labels where a table gives them."""
    order, zero = arithmetic.order, np.array([arithmetic.zero], np.int32)
    elements = np.concatenate([zero, np.arange(order - 1, dtype=np.int32)])
    if order % 2 == 0:  # number the elements by their coordinates, so that XOR adds them
        elements = zero
        for exponent in range(order.bit_length() - 1):
            elements = np.concatenate([elements, arithmetic.add(elements, zero * 0 + exponent)])
    labels = np.zeros(int(zero[0]) + 1, np.min_scalar_type(order - 1))
    labels[elements] = np.arange(order)
    if order % 2 == 0 or order > _LARGEST_SQUARE:
        return labels, None
    return labels, labels[arithmetic.add(elements[:, None], elements)].ravel()


class Multiples:
    """The multiples of some rows, in a form that is quick to add and to pack; zero is 0 in it."""

    def __init__(self, arithmetic: Arithmetic, matrix: Array, scalars: int) -> None:
        self._arithmetic, self._order, self.width = arithmetic, arithmetic.order, matrix.shape[1]
        self._labels, self._sums = _tables(arithmetic)
        logarithms = arithmetic.multiply(
            matrix[:, None], np.arange(scalars, dtype=np.int32)[:, None]
        )
        self.words = self._labels[logarithms]
        if self._order % 2 == 0:
            packed = pack(self._order, self.words.reshape(len(matrix) * scalars, self.width))
            self._planes = packed.shape[:2]
            self.words = np.ascontiguousarray(
                packed.reshape(-1, len(matrix), scalars).transpose(1, 2, 0)
            )

    def add(self, a: Array, b: Array) -> Array:
        if self._order % 2 == 0:
            return a ^ b
        if self._sums is not None:
            return self._sums.take(a.astype(np.uint16) * np.uint16(self._order) + b)
        zero = int(self._arithmetic.zero)
        u, v = (np.where(x, x.astype(np.int32) - 1, zero) for x in (a, b))
        return self._labels[self._arithmetic.add(u, v)]

    def packed(self, words: Array) -> Array:
        if self._order % 2:
            return pack(self._order, words)
        return np.ascontiguousarray(words.T).reshape(*self._planes, len(words))


def halves_of(
    multiples: Multiples, words: Array, places: Sequence[range], monic: bool
) -> Iterator[Halves]:
    """Yield the combinations of one row of ``words`` from each of ``places``, in order."""
    size = len(places)
    if size == 0:
        nothing = np.empty((1, 0), np.int32)
        yield Halves(np.zeros_like(words[0, :1]), nothing, nothing)
        return
    scalars = np.arange(1 if monic and size == 1 else words.shape[1], dtype=np.int32)
    batch = max(1, BATCH // (len(scalars) * (words.shape[2] + 2 * size)))
    following: Array = np.arange(places[-1].start, places[-1].stop, dtype=np.int32)
    for shorter in halves_of(multiples, words, places[:-1], monic):
        if size == 1:
            counts: Array = np.ones_like(following)
        else:
            counts = np.searchsorted(shorter.rows[:, -1], following)
        ends = counts.cumsum()
        for start in range(0, int(counts.sum()), batch):
            numbers = np.arange(start, min(start + batch, ends[-1]))
            group = np.searchsorted(ends, numbers, side="right")
            parents, last = numbers - (ends - counts)[group], following[group]
            terms = words[:, : len(scalars)].take(last, axis=0)
            sums = multiples.add(shorter.sums.take(parents, axis=0)[:, None], terms)
            parents, last = parents.repeat(len(scalars)), last.repeat(len(scalars))
            yield Halves(
                sums.reshape(len(last), words.shape[2]),
                np.column_stack([shorter.rows.take(parents, axis=0), last]),
                np.column_stack(
                    [shorter.scalars.take(parents, axis=0), np.tile(scalars, len(numbers))]
                ),
            )


def gathered(multiples: Multiples, batches: Iterator[Halves]) -> Iterator[Halves]:
    """Pack batches of halves, and join them into few."""
    packed = (batch._replace(sums=multiples.packed(batch.sums)) for batch in batches)
    while some := list(islice(packed, _KEPT)):
        if len(some) == 1:
            yield some[0]
            continue
        sums, rows, scalars = zip(*some)
        order = np.argsort(np.concatenate([r[:, -1] for r in rows]), kind="stable")
        joined = np.concatenate(sums, axis=2).take(order, axis=2)
        yield Halves(joined, np.concatenate(rows)[order], np.concatenate(scalars)[order])


def differences(code: Systematic, left: Halves, i: Array, right: Halves, j: Array) -> Array:
    """Return the codewords ``left[i] - right[j]``."""
    arithmetic = code.arithmetic
    rows = np.hstack([left.rows[i], right.rows[j]])
    scalars = np.hstack([left.scalars[i], arithmetic.negative(right.scalars[j])])
    return reduce(arithmetic.add, arithmetic.multiply(code.rows[rows.T], scalars.T[..., None]))
