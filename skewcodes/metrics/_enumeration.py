"""
The weights of all codewords whose message has a given weight, over a small field.

Such a word is ``u - v``, where ``u`` combines some rows of a systematic matrix and ``v`` some
later rows. Its weight outside the pivots is the number of places where ``u`` and ``v`` differ.
So only the halves need field arithmetic, and they are few. Each half is cut into bit planes, and
a pair costs an XOR and an OR a plane and one population count, in any characteristic.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from skewcodes.metrics._arrays import Arithmetic, Array, Logarithms
from skewcodes.metrics._matrices import Lightest, Systematic
from skewcodes.metrics._steps import CALL, Work, choices

_LARGEST_FIELD = 2**12
_HALVES = 2**20  # field elements in one batch of halves
_TILE = 2**16  # pairs compared at once; they should stay in the processor's cache


def _count_bits_by_halving(x: Array) -> Array:
    """Count the bits of each entry, and overwrite ``x``; NumPy 1 has no ``bitwise_count``."""
    kind, bits = x.dtype.type, 8 * x.itemsize
    ones = 2**bits - 1
    spare = x >> kind(1)
    spare &= kind(ones // 3)
    x -= spare
    np.right_shift(x, kind(2), out=spare)
    spare &= kind(ones // 5)
    x &= kind(ones // 5)
    x += spare
    np.right_shift(x, kind(4), out=spare)
    x += spare
    x &= kind(ones // 17)
    x *= kind(ones // 255)
    x >>= kind(bits - 8)
    return x.astype(np.uint8)


_count_bits = getattr(np, "bitwise_count", _count_bits_by_halving)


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


def _pair_cost(order: int, width: int) -> float:
    # The same on every NumPy, so that the choice of method, and so the word found, is too.
    return (0.5 if width <= 32 else -(-width // 64)) * (0.6 + 0.5 * (order - 1).bit_length())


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
    return overhead + pairs * _pair_cost(order, n - k) + min(halves, pairs) * (n - k) * 15


def _halves(
    arithmetic: Arithmetic, matrix: Array, size: int, firsts: range, stop: int, monic: bool
) -> Iterator[_Halves]:
    """Yield the combinations of ``size`` rows before ``stop`` that start in ``firsts``."""
    width = matrix.shape[1]
    units = np.arange(arithmetic.order - 1, dtype=np.int32)
    if size == 0:
        nothing = np.empty((1, 0), np.int32)
        yield _Halves(np.full((1, width), arithmetic.zero, np.int32), nothing, nothing)
        return
    scalars = units[:1] if monic and size == 1 else units
    batch = max(1, _HALVES // (len(scalars) * (width + 2 * size)))
    for shorter in _halves(arithmetic, matrix, size - 1, firsts, stop - 1, monic):
        if size == 1:
            following = np.arange(firsts.start, min(firsts.stop, stop))
            counts = np.ones_like(following)
        else:
            following = np.arange(stop)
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


def _pack(order: int, words: Array) -> Array:
    """Return the bits of ``words``, indexed by machine word, bit plane and word."""
    count, width = words.shape
    size = 32 if width <= 32 else 64
    labels = np.zeros((count, max(1, -(-width // size)) * size), np.min_scalar_type(order - 1))
    labels[:, :width] = np.minimum(words, order - 1)
    planes = [
        np.packbits(labels & (1 << bit)).view(f"u{size // 8}").reshape(count, -1).T
        for bit in range((order - 1).bit_length())
    ]
    return np.ascontiguousarray(np.stack(planes, axis=1))


def _distances(left: Array, right: Array, scratch: Array) -> Array:
    """Return the Hamming distances between two lists of packed words."""
    if left.shape[2] > right.shape[2]:  # NumPy is fast along the last axis only
        return _distances(right, left, scratch).T
    shape = left.shape[2], right.shape[2]
    differ, plane = (part[: shape[0] * shape[1]].reshape(shape) for part in scratch)
    total: Array = None
    for us, vs in zip(left, right):
        np.bitwise_xor(us[0][:, None], vs[0], out=differ)
        for u, v in zip(us[1:], vs[1:]):
            np.bitwise_xor(u[:, None], v, out=plane)
            differ |= plane
        counts = _count_bits(differ)
        total = counts if total is None else np.add(total, counts, dtype=np.uint32)
    return total


def tiles(code: Systematic, weight: int, leading: bool | None = None) -> Iterator[Tile]:
    """
    Yield each word with a message of the given weight once, up to a scalar.

    ``leading`` keeps only the messages that use the first row, or only those that do not.
    """
    arithmetic, k = code.arithmetic, len(code.rows)
    matrix = code.rows[:, code.others()]
    width, late = matrix.shape[1], weight // 2
    firsts = range(1) if leading else range(leading is False, k)
    pair_cost = _pair_cost(arithmetic.order, width)
    for right in _halves(arithmetic, matrix[::-1], late, range(k), k - weight + late, False):
        right = right._replace(rows=k - 1 - right.rows)
        packed_right = _pack(arithmetic.order, right.sums)
        scratch = np.empty((2, _TILE), packed_right.dtype)
        # The right halves that start after row r are the first fitting[r] of them.
        starts = right.rows[:, -1] if late else np.array([k])
        fitting = np.searchsorted(-starts, -np.arange(k)).tolist()
        for left in _halves(arithmetic, matrix, weight - late, firsts, int(starts[0]), True):
            packed_left = _pack(arithmetic.order, left.sums)
            edges = np.searchsorted(left.rows[:, -1], np.arange(k + 1)).tolist()
            for low, high, count in zip(edges, edges[1:], fitting):
                for rows, columns in _cut(low, high, count):
                    weights = _distances(
                        packed_left[:, :, rows], packed_right[:, :, columns], scratch
                    )
                    cost = 8 * CALL + weights.size * pair_cost
                    yield Tile(weights, cost, rows.start, columns.start, left, right)


def _cut(low: int, high: int, count: int) -> Iterator[tuple[slice, slice]]:
    """Cut ``[low, high) x [0, count)`` into tiles that are as long as possible in one direction."""
    if high > low and count:
        long = min(_TILE, max(high - low, count))
        down, across = (long, _TILE // long) if high - low > count else (_TILE // long, long)
        for i in range(low, high, down):
            for j in range(0, count, across):
                yield slice(i, min(i + down, high)), slice(j, min(j + across, count))


def offer_messages(
    code: Systematic, best: Lightest, weight: int, leading: bool | None = None
) -> Work[None]:
    """Offer to ``best`` the lightest of the words that :func:`tiles` goes through."""
    arithmetic = code.arithmetic
    for tile in tiles(code, weight, leading):
        if int(tile.weights.min()) + weight < best.weight:
            a, b = np.unravel_index(tile.weights.argmin(), tile.weights.shape)
            i, j = tile.i + a, tile.j + b
            rows = np.concatenate([tile.left.rows[i], tile.right.rows[j]])
            scalars = [tile.left.scalars[i], arithmetic.negative(tile.right.scalars[j])]
            word, *terms = arithmetic.multiply(code.rows[rows], np.concatenate(scalars)[:, None])
            for term in terms:
                word = arithmetic.add(word, term)
            best.offer(word[None])
        yield tile.cost
