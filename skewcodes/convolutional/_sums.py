"""The fastest way to sum many multiples of long arrays of symbols, for each kind of field."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from skewcodes._types import Array
from skewcodes.arrays import Symbols


class _Sums:
    """How a filter multiplies and adds: here, by the arithmetic of the field."""

    def __init__(self, symbols: Symbols) -> None:
        self.symbols, self.dtype = symbols, symbols.dtype

    def multiples(self, row: Array, values: Iterable[int]) -> Iterator[Array]:
        return (self.symbols.multiply(row, np.array([value], row.dtype)) for value in values)

    def add(self, part: Array, term: Array) -> None:
        part[:] = self.symbols.add(part, term)

    def finished(self, sums: Array) -> Array:
        return sums


class _BinarySums(_Sums):
    """In a small field of characteristic 2, a multiple is a sum of doublings, without tables."""

    def __init__(self, symbols: Symbols) -> None:
        super().__init__(symbols)
        self._low = np.uint8(symbols.order // 2 - 1)
        self._carry = symbols.encode([symbols.field.gen() ** symbols.degree])[0]

    def multiples(self, row: Array, values: Iterable[int]) -> Iterator[Array]:
        known = {1: row}
        return (self._multiple(known, value) for value in values)

    def _multiple(self, known: dict[int, Array], value: int) -> Array:
        if value not in known:
            if rest := value & (value - 1):
                known[value] = self._multiple(known, rest) ^ self._multiple(known, value - rest)
            else:
                half = self._multiple(known, value // 2)
                low = half & self._low
                known[value] = (low + low) ^ (half > self._low).view(np.uint8) * self._carry
        return known[value]

    def add(self, part: Array, term: Array) -> None:
        part ^= term


class _DigitSums(_Sums):
    """In a small field of odd characteristic, digits are summed side by side in an integer."""

    def __init__(self, symbols: Symbols, bits: int) -> None:
        super().__init__(symbols)
        self._bits, self.dtype = bits, np.min_scalar_type(2 ** (bits * symbols.degree) - 1)
        self._every = np.arange(symbols.order).astype(symbols.dtype)
        places = np.array([1 << bits * i for i in range(symbols.degree)], self.dtype)
        self._spread = symbols.digits(self._every).astype(self.dtype) @ places

    def multiples(self, row: Array, values: Iterable[int]) -> Iterator[Array]:
        indices = row.astype(np.intp)
        return (self._spread[t].take(indices) for t in super().multiples(self._every, values))

    def add(self, part: Array, term: Array) -> None:
        part += term

    def finished(self, sums: Array) -> Array:
        p, number = self.dtype.type(self.symbols.p), self.dtype.type
        found = np.zeros_like(sums)
        for i in reversed(range(self.symbols.degree)):
            digit = sums >> number(self._bits * i) & number(2**self._bits - 1)
            found = (found - digit // p) * p + digit
        return found.astype(self.symbols.dtype)


def sums_for(symbols: Symbols, terms: int) -> _Sums:
    """Return the arithmetic for sums of this many terms at most."""
    bits = (max(terms, 1) * (symbols.p - 1)).bit_length()
    if symbols.p == 2:
        return _BinarySums(symbols) if symbols.order <= 2**8 else _Sums(symbols)
    fits = symbols.order <= 2**10 and bits * symbols.degree <= 64
    return _DigitSums(symbols, bits) if fits else _Sums(symbols)
