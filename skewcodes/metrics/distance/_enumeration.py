"""
The weights of all codewords whose message has a given weight, over a small field.

Such a word is ``u - v``, where ``u`` combines some rows of a systematic matrix and ``v`` some
later rows. Its weight outside the pivots is the number of places where ``u`` and ``v`` differ.
So only the halves need field arithmetic, and they are few.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import islice
from math import comb, isqrt, log
from random import Random
from typing import NamedTuple

import numpy as np

from skewcodes._steps import CALL, Work, choices
from skewcodes._types import Array
from skewcodes.arrays import (
    Arithmetic,
    Logarithms,
    Systematic,
    distance_tiles,
    pack,
    packed_distances,
    pair_cost,
)
from skewcodes.metrics.distance._lightest import Lightest

_LARGEST_FIELD = 2**12
_LARGEST_SQUARE = 2**8  # up to here, a table holds every sum
_HALVES = 2**20  # field elements in one batch of halves
_COLLIDING = 2**17  # halves on one side of a search for collisions
_KEPT = 32  # batches of right halves that are kept at once, packed


class _Halves(NamedTuple):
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


class _Multiples:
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
        zero = self._arithmetic.zero
        u, v = (np.where(x, x.astype(np.int32) - 1, zero) for x in (a, b))
        return self._labels[self._arithmetic.add(u, v)]

    def packed(self, words: Array) -> Array:
        if self._order % 2:
            return pack(self._order, words)
        return np.ascontiguousarray(words.T).reshape(*self._planes, len(words))


class Tile(NamedTuple):
    """The weights outside the pivots of ``left[i + a] - right[j + b]``, at ``[a, b]``."""

    weights: Array
    cost: float
    i: int
    j: int
    left: _Halves
    right: _Halves


def can_enumerate(arithmetic: Arithmetic) -> bool:
    """Tell whether the field is small enough for this module."""
    return isinstance(arithmetic, Logarithms) and arithmetic.order <= _LARGEST_FIELD


def enumeration_cost(code: Systematic, weight: int, leading: bool | None = None) -> float:
    """Estimate the steps of :func:`tiles`."""
    (k, n), order = code.rows.shape, code.arithmetic.order
    if leading is False and weight == k:
        return 0
    rows, free = (k, weight) if leading is None else (k - 1, weight - leading)
    pairs = choices(rows, free, order - 1, weight - 1)
    halves = choices(k, weight // 2, order - 1, weight // 2)
    halves += choices(k, weight - weight // 2, order - 1, (weight - 1) // 2)
    overhead = (60 + 10 * k) * CALL
    return overhead + pairs * pair_cost(order, n - k) + min(halves, pairs) * (n - k) * 15


def late_cost(code: Systematic, earliest: Sequence[int]) -> float:
    """Estimate the steps of :func:`tiles` for the messages that ``earliest`` allows."""
    (k, n), order, weight = code.rows.shape, code.arithmetic.order, len(earliest)
    left, right = _split(k, weight, None, earliest)
    pairs = _count([range(first, k) for first in earliest], order) / (order - 1)
    halves = _count(left, order) / (order - 1) + _count(right, order)
    overhead = (60 + 10 * k) * CALL
    return overhead + pairs * pair_cost(order, n - k) + min(halves, pairs) * (n - k) * 15


def _count(places: list[range], order: int) -> float:
    """Return the number of messages with one symbol in each of ``places``, from left to right."""
    before = np.ones(max((place.stop for place in places), default=0) + 1)
    for place in places:
        ending = np.zeros_like(before)
        ending[place.start + 1 : place.stop + 1] = before[place.start : place.stop] * (order - 1)
        before = np.minimum(ending.cumsum(), 1e100)
    return float(before[-1])


def _split(
    k: int, weight: int, leading: bool | None, earliest: Sequence[int]
) -> tuple[list[range], list[range]]:
    """Return the rows for each symbol of a left half, and of a right half read backwards."""
    firsts = earliest or range(leading is False, weight + 1)
    places = [range(firsts[i], k - weight + i + 1) for i in range(weight)]
    if leading:
        places[0] = range(1)
    early = weight - weight // 2
    return places[:early], [range(k - p.stop, k - p.start) for p in reversed(places[early:])]


def _halves(
    multiples: _Multiples, words: Array, places: list[range], monic: bool
) -> Iterator[_Halves]:
    """Yield the combinations of one row of ``words`` from each of ``places``, in order."""
    size = len(places)
    if size == 0:
        nothing = np.empty((1, 0), np.int32)
        yield _Halves(np.zeros_like(words[0, :1]), nothing, nothing)
        return
    scalars = np.arange(1 if monic and size == 1 else words.shape[1], dtype=np.int32)
    batch = max(1, _HALVES // (len(scalars) * (words.shape[2] + 2 * size)))
    following: Array = np.arange(places[-1].start, places[-1].stop, dtype=np.int32)
    for shorter in _halves(multiples, words, places[:-1], monic):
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
            yield _Halves(
                sums.reshape(len(last), words.shape[2]),
                np.column_stack([shorter.rows.take(parents, axis=0), last]),
                np.column_stack(
                    [shorter.scalars.take(parents, axis=0), np.tile(scalars, len(numbers))]
                ),
            )


def _gathered(multiples: _Multiples, batches: Iterator[_Halves]) -> Iterator[_Halves]:
    """Pack batches of halves, and join them into few."""
    packed = (batch._replace(sums=multiples.packed(batch.sums)) for batch in batches)
    while some := list(islice(packed, _KEPT)):
        if len(some) == 1:
            yield some[0]
            continue
        sums, rows, scalars = zip(*some)
        order = np.argsort(np.concatenate([r[:, -1] for r in rows]), kind="stable")
        joined = np.concatenate(sums, axis=2).take(order, axis=2)
        yield _Halves(joined, np.concatenate(rows)[order], np.concatenate(scalars)[order])


def tiles(
    code: Systematic, weight: int, leading: bool | None = None, earliest: Sequence[int] = ()
) -> Iterator[Tile]:
    """
    Yield each word with a message of the given weight once, up to a scalar.

    ``leading`` keeps only the messages that use the first row, or only those that do not.
    ``earliest``, which increases, keeps those whose symbol ``i`` is not before row ``earliest[i]``.
    """
    arithmetic, k = code.arithmetic, len(code.rows)
    matrix = code.rows[:, code.others()]
    width, late = matrix.shape[1], weight // 2
    lefts, rights = _split(k, weight, leading, earliest)
    each = pair_cost(arithmetic.order, width)
    multiples = _Multiples(arithmetic, matrix, arithmetic.order - 1 if late else 1)
    for right in _gathered(multiples, _halves(multiples, multiples.words[::-1], rights, False)):
        right = right._replace(rows=k - 1 - right.rows)
        # The right halves that start after row r are the first fitting[r] of them.
        starts = right.rows[:, -1] if late else np.array([k])
        fitting = np.searchsorted(-starts, -np.arange(k)).tolist()
        stops = range(int(starts[0]) - len(lefts) + 1, k + 1)
        clipped = [range(place.start, min(place.stop, stop)) for place, stop in zip(lefts, stops)]
        for left in _halves(multiples, multiples.words, clipped, True):
            packed_left = multiples.packed(left.sums)
            edges = np.searchsorted(left.rows[:, -1], np.arange(k + 1)).tolist()
            for low, high, count in zip(edges, edges[1:], fitting):
                pairs = packed_left[..., low:high], right.sums[..., :count]
                for i, j, weights in distance_tiles(*pairs):
                    yield Tile(weights, 8 * CALL + weights.size * each, low + i, j, left, right)


def offer_messages(
    code: Systematic,
    best: Lightest,
    weight: int,
    leading: bool | None = None,
    earliest: Sequence[int] = (),
) -> Work[None]:
    """Offer to ``best`` the lightest of the words that :func:`tiles` goes through."""
    batch = max(1, _HALVES // code.rows.size)
    for tile in tiles(code, weight, leading, earliest):
        if int(tile.weights.min()) + weight < best.weight:
            if best.is_choosy:
                light = np.flatnonzero(tile.weights < best.weight - weight)
            else:
                light = np.array([tile.weights.argmin()])
            for start in range(0, len(light), batch):
                words = _tile_words(code, tile, light[start : start + batch])
                best.offer(words)
                yield words.size * (weight + len(code.rows)) * code.arithmetic.cost
        yield tile.cost


def _tile_words(code: Systematic, tile: Tile, entries: Array) -> Array:
    """Return the words behind some entries of the flattened tile."""
    a, b = np.unravel_index(entries, tile.weights.shape)
    return _words(code, tile.left, tile.i + a, tile.right, tile.j + b)


def _words(code: Systematic, left: _Halves, i: Array, right: _Halves, j: Array) -> Array:
    arithmetic = code.arithmetic
    rows = np.hstack([left.rows[i], right.rows[j]])
    scalars = np.hstack([left.scalars[i], arithmetic.negative(right.scalars[j])])
    return reduce(arithmetic.add, arithmetic.multiply(code.rows[rows.T], scalars.T[..., None]))


def offer_collisions(code: Systematic, best: Lightest, random: Random) -> Work[None]:
    """
    Offer the lightest of the words with four symbols in the message and zeros in a few more places.

    This is Stern's method. Halves that agree in those places are found by sorting.
    """
    arithmetic, (k, n), order = code.arithmetic, code.rows.shape, code.arithmetic.order
    half = min(k // 2, isqrt(2 * _COLLIDING) // (order - 1))
    window = min(round(log(comb(half, 2) * (order - 1) ** 2, order)), 32, (n - k) // 2)
    chosen = random.sample(range(k), 2 * half)
    matrix = code.rows[chosen][:, random.sample(code.others(), n - k)]
    multiples = _Multiples(arithmetic, matrix, order - 1)
    places = np.zeros((1, n - k), int)
    places[0, :window] = 1
    mask = pack(2, places)[0, 0, 0]
    sides, keys = [], []
    for start in 0, half:
        pairs = [range(start, start + half - 1), range(start + 1, start + half)]
        halves = next(_gathered(multiples, _halves(multiples, multiples.words, pairs, not start)))
        key = np.zeros(len(halves.rows), np.uint64)
        for plane in halves.sums[0]:
            key = (key + (plane & mask)) * np.uint64(0x9E3779B97F4A7C15)
            key ^= key >> np.uint64(32)
        sides.append(halves._replace(rows=np.array(chosen)[halves.rows]))
        keys.append(key)
    by_key = [np.argsort(key) for key in keys]
    wanted, present = (key[at] for key, at in zip(keys, by_key))
    firsts = np.searchsorted(present, wanted)
    counts = np.minimum(np.searchsorted(present, wanted, side="right") - firsts, 8)
    i = by_key[0].repeat(counts)
    j = by_key[1][np.arange(len(i)) + (firsts + counts - counts.cumsum()).repeat(counts)]
    if len(i):
        weights = packed_distances(sides[0].sums.take(i, axis=2), sides[1].sums.take(j, axis=2))
        at = np.array([weights.argmin()])
        best.offer(_words(code, sides[0], i[at], sides[1], j[at]))
    each = 150 if order % 2 == 0 else 150 + 4 * (n - k)
    yield 200 * CALL + (len(wanted) + len(present)) * each + multiples.words.size
