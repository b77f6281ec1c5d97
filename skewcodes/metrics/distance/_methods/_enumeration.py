"""
The weights of all codewords whose message has a given weight, over a small field.

Such a word is ``u - v``, where ``u`` combines some rows of a systematic matrix and ``v`` some
later rows. Its weight outside the pivots is the number of places where ``u`` and ``v`` differ.
So only the halves need field arithmetic, and they are few.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from skewcodes._steps import CALL, Work, choices
from skewcodes._types import Array
from skewcodes.arrays import (
    Arithmetic,
    Logarithms,
    Systematic,
    distance_tiles,
    pair_cost,
)
from skewcodes.metrics.distance._methods._halves import (
    BATCH,
    Halves,
    Multiples,
    differences,
    gathered,
    halves_of,
)
from skewcodes.metrics.distance._methods._lightest import Lightest

_LARGEST_FIELD = 2**12


class Tile(NamedTuple):
    """The weights outside the pivots of ``left[i + a] - right[j + b]``, at ``[a, b]``."""

    weights: Array
    cost: float
    i: int
    j: int
    left: Halves
    right: Halves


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
    return overhead + pairs * pair_cost(order, n - k) + min(halves, pairs) * _half_cost(code)


def placed_cost(code: Systematic, places: Sequence[range]) -> float:
    """Estimate the steps of :func:`tiles` for the messages that ``places`` allows."""
    (k, n), order = code.rows.shape, code.arithmetic.order
    left, right = _split(k, places)
    pairs = _count(places, order) / (order - 1)
    halves = _count(left, order) / (order - 1) + _count(right, order)
    overhead = (60 + 10 * k) * CALL
    each = 2 * pair_cost(order, n - k)  # as measured beside the ranks of columns
    return overhead + pairs * each + min(halves, pairs) * _half_cost(code)


def _half_cost(code: Systematic) -> float:
    """Estimate the steps for one half; in characteristic 2 it is added in packed form."""
    (k, n), order = code.rows.shape, code.arithmetic.order
    return 150 + (8 * (n - k) if order % 2 else 20 * pair_cost(order, n - k))


def _count(places: Sequence[range], order: int) -> float:
    """Return the number of messages with one symbol in each of ``places``, from left to right."""
    before = np.ones(max((place.stop for place in places), default=0) + 1)
    for place in places:
        ending = np.zeros_like(before)
        ending[place.start + 1 : place.stop + 1] = before[place.start : place.stop] * (order - 1)
        before = np.minimum(ending.cumsum(), 1e100)
    return float(before[-1])


def messages(k: int, weight: int, leading: bool | None = None) -> list[range]:
    """
    Return the rows that each symbol in turn can have, in a message of the given weight.

    ``leading`` keeps only the messages that use the first row, or only those that do not.
    """
    places = [range(i + (leading is False), k - weight + i + 1) for i in range(weight)]
    return [range(1), *places[1:]] if leading else places


def _split(k: int, places: Sequence[range]) -> tuple[Sequence[range], Sequence[range]]:
    """Return the rows for each symbol of a left half, and of a right half read backwards."""
    early = len(places) - len(places) // 2
    return places[:early], [range(k - p.stop, k - p.start) for p in reversed(places[early:])]


def tiles(code: Systematic, places: Sequence[range]) -> Iterator[Tile]:
    """
    Yield each word whose message has its symbols in ``places`` once, up to a scalar.

    Both ends of the ranges must increase.
    """
    if not all(places):
        return
    arithmetic, k = code.arithmetic, len(code.rows)
    matrix = code.rows[:, code.others()]
    width, late = matrix.shape[1], len(places) // 2
    lefts, rights = _split(k, places)
    each = pair_cost(arithmetic.order, width)
    multiples = Multiples(arithmetic, matrix, arithmetic.order - 1 if late else 1)
    for right in gathered(multiples, halves_of(multiples, multiples.words[::-1], rights, False)):
        right = right._replace(rows=k - 1 - right.rows)
        # The right halves that start after row r are the first fitting[r] of them.
        starts = right.rows[:, -1] if late else np.array([k])
        fitting = np.searchsorted(-starts, -np.arange(k)).tolist()
        stops = range(int(starts[0]) - len(lefts) + 1, k + 1)
        clipped = [range(place.start, min(place.stop, stop)) for place, stop in zip(lefts, stops)]
        for left in halves_of(multiples, multiples.words, clipped, True):
            packed_left = multiples.packed(left.sums)
            edges = np.searchsorted(left.rows[:, -1], np.arange(k + 1)).tolist()
            for low, high, count in zip(edges, edges[1:], fitting):
                pairs = packed_left[..., low:high], right.sums[..., :count]
                for i, j, weights in distance_tiles(*pairs):
                    yield Tile(weights, 8 * CALL + weights.size * each, low + i, j, left, right)


def offer_messages(code: Systematic, best: Lightest, places: Sequence[range]) -> Work[None]:
    """Offer to ``best`` the lightest of the words that :func:`tiles` goes through."""
    weight, batch = len(places), max(1, BATCH // code.rows.size)
    for tile in tiles(code, places):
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
    return differences(code, tile.left, tile.i + a, tile.right, tile.j + b)
