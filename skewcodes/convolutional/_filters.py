"""
Products and quotients of long polynomials, as filters on arrays of symbols.

A *signal* has one polynomial a row, constant term first: it is a stream of blocks, transposed. So
a tap is one sum of two long slices. The *taps* of a matrix over `F[z]` are its coefficients, with
the axes delay, row and column.
"""

from __future__ import annotations

import numpy as np

from skewcodes._types import Array, PolynomialMatrix
from skewcodes.arrays import Symbols
from skewcodes.convolutional._sums import sums_for

CHUNK = 2**15  # blocks that are filtered at once; their signals should stay in the cache


def taps_of(symbols: Symbols, polynomials: PolynomialMatrix) -> Array:
    """Return the coefficients of a matrix over `F[z]`."""
    entries = [entry.list() for entry in polynomials.list()]
    taps = np.zeros((max([1, *map(len, entries)]), len(entries)), symbols.dtype)
    for place, entry in enumerate(entries):
        taps[: len(entry), place] = symbols.encode(entry)
    return taps.reshape(len(taps), *polynomials.dimensions())


def degrees_of(taps: Array) -> list[int]:
    """Return the degree of each row, and -1 for a zero row."""
    delays = np.arange(len(taps))[:, None, None]
    return np.where(taps != 0, delays, -1).max(axis=(0, 2), initial=-1).tolist()


def trimmed(taps: Array) -> Array:
    """Return the taps without the zeros past their degree."""
    return taps[: max([0, *degrees_of(taps)]) + 1]


def signal_of(blocks: Array, start: int, stop: int) -> Array:
    """Return the signal from ``start`` to ``stop`` of a stream that is zero outside ``blocks``."""
    signal = np.zeros((blocks.shape[1], stop - start), blocks.dtype)
    first, last = max(start, 0), min(stop, len(blocks))
    if first < last:
        signal[:, first - start : last - start] = blocks[first:last].T
    return signal


def store(blocks: Array, start: int, signal: Array) -> None:
    """Write a signal into a stream."""
    # Row by row, as NumPy is slow to copy along a short axis.
    for j, row in enumerate(signal):
        blocks[start : start + len(row), j] = row


class Filter:
    """The product of a signal with a fixed matrix over `F[z]`, whose delay is ``z**stride``."""

    def __init__(self, symbols: Symbols, taps: Array, stride: int = 1) -> None:
        self.symbols, self.width = symbols, taps.shape[2]
        self.memory = (len(taps) - 1) * stride
        self._sums = sums_for(symbols, int((taps != 0).sum(axis=(0, 1)).max(initial=0)))
        # Where each multiple of each input goes, so that it is computed once.
        self._uses: list[dict[int, list[tuple[int, int]]]] = [{} for _ in range(taps.shape[1])]
        places = np.nonzero(taps != 0)
        for delay, i, j, value in zip(*(part.tolist() for part in (*places, taps[places]))):
            self._uses[i].setdefault(value, []).append((j, delay * stride))

    def __call__(self, signal: Array, cut: bool = False) -> Array:
        """Return the product, which is ``memory`` longer unless it is ``cut``."""
        sums, size = self._sums, signal.shape[-1]
        end = size if cut else size + self.memory
        found = np.zeros((self.width, *signal.shape[1:-1], end), sums.dtype)
        for row, uses in zip(signal, self._uses):
            for term, places in zip(sums.multiples(row, uses), uses.values()):
                for j, delay in places:
                    if delay < end:
                        sums.add(found[j, ..., delay : delay + size], term[..., : end - delay])
        return sums.finished(found)


class Running:
    """A filter that is fed a signal piece by piece."""

    def __init__(self, whole: Filter) -> None:
        self._whole = whole
        self._owed = np.zeros((whole.width, whole.memory), whole.symbols.dtype)

    def __call__(self, signal: Array) -> Array:
        found, memory = self._whole(signal), self._whole.memory
        found[:, :memory] = self._whole.symbols.add(found[:, :memory], self._owed)
        self._owed = found[:, signal.shape[1] :]
        return found[:, : signal.shape[1]]


def scalar_filter(symbols: Symbols, polynomial: Array, stride: int = 1) -> Filter:
    """Return the filter of one polynomial, for :func:`times`."""
    return Filter(symbols, polynomial.reshape(-1, 1, 1), stride)


def times(scalar: Filter, signal: Array, cut: bool = False) -> Array:
    """Return the product of each row of a signal with one polynomial."""
    return scalar(signal[None], cut)[0]


class Divider:
    """
    The quotient of a power series by a polynomial `g` with `g(0) = 1`.

    The usual recursion would take a step of Python for each block. But `g(z) g(-z)` is a polynomial
    in `z^2`, and repeating this leaves one that is 1 up to any given order.
    """

    def __init__(self, symbols: Symbols, divisor: Array) -> None:
        self._symbols, self.degree = symbols, len(divisor) - 1
        self._whole, self._factors = scalar_filter(symbols, divisor), []
        for level in range((CHUNK - 1).bit_length() if self.degree else 0):
            mirrored = divisor.copy()
            mirrored[1::2] = symbols.negative(divisor[1::2])
            self._factors.append(scalar_filter(symbols, mirrored[: CHUNK >> level], 2**level))
            divisor = times(scalar_filter(symbols, mirrored), divisor[None])[0, ::2]

    def __call__(self, signal: Array, owed: Array) -> tuple[Array, Array]:
        """Divide the next piece, of ``CHUNK`` at most; ``owed`` is passed from piece to piece."""
        symbols, size, degree = self._symbols, signal.shape[1], self.degree
        if not degree:
            return signal, owed
        found = np.concatenate([signal, np.zeros_like(owed)], axis=1)
        found[:, :degree] = symbols.subtract(found[:, :degree], owed)
        found, unpaid = found[:, :size], found[:, size:]
        if symbols.order == 2:  # sums of bits do not carry, so eight rows can share their bytes
            found = _stacked(found)
        for factor in self._factors[: (size - 1).bit_length()]:
            found = times(factor, found, cut=True)
        if symbols.order == 2:
            found = np.array([(found[i // 8] & (1 << i % 8)) > 0 for i in range(len(signal))])
            found = found.view(np.uint8)
        spill = times(self._whole, found[:, -degree:])[:, -degree:]
        return found, symbols.subtract(spill, unpaid)


def _stacked(bits: Array) -> Array:
    found = np.zeros((-(-len(bits) // 8), bits.shape[1]), np.uint8)
    for i, row in enumerate(bits):
        found[i // 8] |= row * np.uint8(1 << i % 8)
    return found


def encode_blocks(encoder: Filter, blocks: Array, terminate: bool) -> Array:
    """Return the output of a filter for each frame of ``blocks``, whose axes are frame and time."""
    frames, count, k = blocks.shape
    size = count + encoder.memory
    if frames > 1:  # flushed frames can follow each other in one stream
        blocks = np.concatenate([blocks, np.zeros((frames, encoder.memory, k), blocks.dtype)], 1)
    stream = blocks.reshape(frames * blocks.shape[1], k)
    found, running = np.empty((frames * size, encoder.width), blocks.dtype), Running(encoder)
    for start in range(0, len(found), CHUNK):
        stop = min(start + CHUNK, len(found))
        store(found, start, running(signal_of(stream, start, stop)))
    found = found.reshape(frames, size, encoder.width)
    return found if terminate else np.ascontiguousarray(found[:, :count])
