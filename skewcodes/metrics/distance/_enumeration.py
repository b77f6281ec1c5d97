"""
The weights of all codewords whose message has a given weight, over a small field.

Such a word is ``u - v``, where ``u`` combines some rows of a systematic matrix and ``v`` some
later rows. Its weight outside the pivots is the number of places where ``u`` and ``v`` differ.
So only the halves need field arithmetic, and they are few.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from skewcodes._steps import CALL, Work, choices
from skewcodes._types import Array
from skewcodes.arrays import Arithmetic, Logarithms, Systematic, distance_tiles, pack, pair_cost
from skewcodes.metrics.distance._lightest import Lightest

_LARGEST_FIELD = 2**12
_HALVES = 2**20  # field elements in one batch of halves


class _Halves(NamedTuple):
    """Combinations of rows, sorted by the last row that they use."""

    sums: Array  # without the pivot columns
    rows: Array
    scalars: Array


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
    arithmetic: Arithmetic, matrix: Array, places: list[range], monic: bool
) -> Iterator[_Halves]:
    """Yield the combinations of one row from each of ``places``, in increasing order."""
    width, size = matrix.shape[1], len(places)
    units = np.arange(arithmetic.order - 1, dtype=np.int32)
    if size == 0:
        nothing = np.empty((1, 0), np.int32)
        yield _Halves(np.full((1, width), arithmetic.zero, np.int32), nothing, nothing)
        return
    scalars = units[:1] if monic and size == 1 else units
    batch = max(1, _HALVES // (len(scalars) * (width + 2 * size)))
    following = np.arange(places[-1].start, places[-1].stop)
    for shorter in _halves(arithmetic, matrix, places[:-1], monic):
        if size == 1:
            counts = np.ones_like(following)
        else:
            counts = np.searchsorted(shorter.rows[:, -1], following)
        ends = counts.cumsum()
        for start in range(0, int(counts.sum()), batch):
            numbers = np.arange(start, min(start + batch, ends[-1]))
            group = np.searchsorted(ends, numbers, side="right")
            parents, last = numbers - (ends - counts)[group], following[group]
            multiples = arithmetic.multiply(matrix[last][:, None], scalars[:, None])
            sums = arithmetic.add(shorter.sums[parents][:, None], multiples)
            parents, last = parents.repeat(len(scalars)), last.repeat(len(scalars))
            yield _Halves(
                sums.reshape(len(last), width),
                np.column_stack([shorter.rows[parents], last]),
                np.column_stack([shorter.scalars[parents], np.tile(scalars, len(numbers))]),
            )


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
    for right in _halves(arithmetic, matrix[::-1], rights, False):
        right = right._replace(rows=k - 1 - right.rows)
        packed_right = pack(arithmetic.order, right.sums)
        # The right halves that start after row r are the first fitting[r] of them.
        starts = right.rows[:, -1] if late else np.array([k])
        fitting = np.searchsorted(-starts, -np.arange(k)).tolist()
        stops = range(int(starts[0]) - len(lefts) + 1, k + 1)
        clipped = [range(place.start, min(place.stop, stop)) for place, stop in zip(lefts, stops)]
        for left in _halves(arithmetic, matrix, clipped, True):
            packed_left = pack(arithmetic.order, left.sums)
            edges = np.searchsorted(left.rows[:, -1], np.arange(k + 1)).tolist()
            for low, high, count in zip(edges, edges[1:], fitting):
                pairs = packed_left[..., low:high], packed_right[..., :count]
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
                words = _words(code, tile, light[start : start + batch])
                best.offer(words)
                yield words.size * (weight + len(code.rows)) * code.arithmetic.cost
        yield tile.cost


def _words(code: Systematic, tile: Tile, entries: Array) -> Array:
    """Return the words behind some entries of the flattened tile."""
    arithmetic = code.arithmetic
    a, b = np.unravel_index(entries, tile.weights.shape)
    i, j = tile.i + a, tile.j + b
    rows = np.hstack([tile.left.rows[i], tile.right.rows[j]])
    scalars = np.hstack([tile.left.scalars[i], arithmetic.negative(tile.right.scalars[j])])
    return reduce(arithmetic.add, arithmetic.multiply(code.rows[rows.T], scalars.T[..., None]))
