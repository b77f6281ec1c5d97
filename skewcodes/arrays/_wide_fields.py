"""Arithmetic on symbols that fit a machine word, in fields too large for tables."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from skewcodes._types import Array, Element, Field
from skewcodes.arrays._symbols import Symbols, in_pieces

_U = np.uint64
_COMBS = [_U(0x1111111111111111 << i) for i in range(4)]


def xor_table(rows: Array) -> Array:
    """Return the XOR of each subset of the rows, indexed by its bits."""
    table = np.zeros((2 ** len(rows), *rows.shape[1:]), rows.dtype)
    for i, row in enumerate(rows):
        np.bitwise_xor(table[: 2**i], row, out=table[2**i : 2 ** (i + 1)])
    return table


class _WideSymbols(Symbols):
    """A field that has fast products and Frobenius maps, and gets its inverses from those."""

    is_vectorised = True

    def _images(self, exponent: int) -> list[Element]:
        return (self.field.gen() ** (self.p**exponent)).powers(self.degree)

    def _power(self, a: Array, exponent: int) -> Array:
        found = np.ones_like(a)
        for bit in bin(exponent)[2:]:
            found = self.multiply(found, found)
            found = self.multiply(found, a) if bit == "1" else found
        return found

    def inverse(self, a: Array) -> Array:
        # Itoh and Tsujii: the product of the other conjugates, over the norm.
        others, count = np.ones_like(a), 0
        for bit in bin(self.degree - 1)[2:]:
            others, count = self.multiply(others, self.frobenius(others, count)), 2 * count
            if bit == "1":
                others, count = self.frobenius(self.multiply(others, a), 1), count + 1
        norm = self.multiply(others, a)
        scale = norm if self.p <= 3 else self._power(norm, self.p - 2)
        return self.multiply(others, scale)


def _carryless(a: Array, b: Array) -> Array:
    """Multiply polynomials of 32 bits, as integers with three empty bits for each one's carries."""
    left, right = [a & comb for comb in _COMBS], [b & comb for comb in _COMBS]
    found = np.zeros_like(a)
    for i, comb in enumerate(_COMBS):
        part = left[0] * right[i]
        for j in 1, 2, 3:
            part ^= left[j] * right[i - j]
        part &= comb
        found |= part
    return found


class BinarySymbols(_WideSymbols):
    """A field of characteristic 2 with at most 64 bits."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.cost = 50.0 if self.degree <= 32 else 160.0
        self._frobenius_tables: dict[int, list[Array]] = {}

    def _tables(self, images: list[Element]) -> list[Array]:
        """Return a table for each byte, for the linear map with these images of the bits."""
        bits = self.encode(images).astype(_U)
        return [xor_table(bits[i : i + 8]) for i in range(0, len(bits), 8)]

    @cached_property
    def _reduction(self) -> list[Array]:
        return self._tables(self.field.gen().powers(2 * self.degree)[self.degree :])

    @staticmethod
    def _look_up(tables: list[Array], a: Array) -> Array:
        octets = a.astype("<u8").view(np.uint8).reshape(-1, 8)
        found = tables[0].take(octets[:, 0])
        for i, table in enumerate(tables[1:], 1):
            found ^= table.take(octets[:, i])
        return found

    def _multiply(self, a: Array, b: Array) -> Array:
        a, b, m, half = a.astype(_U), b.astype(_U), self.degree, _U(32)
        if m <= 32:
            low = _carryless(a, b)
            top = low >> _U(m)
        else:
            a0, a1, b0, b1 = a & _U(2**32 - 1), a >> half, b & _U(2**32 - 1), b >> half
            low, high = _carryless(a0, b0), _carryless(a1, b1)
            middle = _carryless(a0 ^ a1, b0 ^ b1) ^ low ^ high
            low ^= middle << half
            high ^= middle >> half
            top = high if m == 64 else high << _U(64 - m) | low >> _U(m)
        return low & _U(self.order - 1) ^ self._look_up(self._reduction, top)

    def multiply(self, a: Array, b: Array) -> Array:
        return in_pieces(self._multiply, self.dtype, a, b)

    def multiples(self, rows: Array) -> Array:
        found, tail = [rows.astype(_U)], self._reduction[0][1]
        top, mask, one = _U(self.degree - 1), _U(self.order - 1), _U(1)
        while len(found) < self.degree:
            found.append((found[-1] << one) & mask ^ (found[-1] >> top) * tail)
        return np.stack(found, axis=1).astype(self.dtype)

    def _frobenius(self, a: Array, exponent: int) -> Array:
        if exponent not in self._frobenius_tables:
            self._frobenius_tables[exponent] = self._tables(self._images(exponent))
        tables = self._frobenius_tables[exponent]
        return in_pieces(lambda flat: self._look_up(tables, flat), self.dtype, a)


class DigitSymbols(_WideSymbols):
    """A field of odd characteristic, by convolving digits; a sum of products must fit 63 bits."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.cost = 20.0 + 60 * self.degree
        self._places = np.array([self.p**i for i in range(self.degree)], np.int64)
        self._reduction = self._matrix(field.gen().powers(2 * self.degree - 1))
        self._frobenius_matrices: dict[int, Array] = {}

    def _matrix(self, images: list[Element]) -> Array:
        return np.array(list(map(self.kind.coordinates, images)), np.int64).T

    def _split(self, a: Array) -> Array:
        digits, rest = np.empty((self.degree, len(a)), np.int64), a.astype(np.int64)
        for i in range(self.degree):
            quotient = rest // self.p
            digits[i], rest = rest - quotient * self.p, quotient
        return digits

    def _modulo(self, a: Array) -> Array:
        return a - a // self.p * self.p  # NumPy divides by a constant far faster than it reduces

    def _join(self, digits: Array) -> Array:
        return self._places @ self._modulo(digits)

    def _map(self, matrix: Array, digits: Array) -> Array:
        if matrix.shape[1] * self.p**2 < 2**53:
            return self._join((matrix.astype(float) @ digits.astype(float)).astype(np.int64))
        return self._join(matrix @ digits)

    def add(self, a: Array, b: Array) -> Array:
        return in_pieces(lambda x, y: self._join(self._split(x) + self._split(y)), self.dtype, a, b)

    def negative(self, a: Array) -> Array:
        return in_pieces(lambda x: self._join(-self._split(x)), self.dtype, a)

    def _multiply(self, a: Array, b: Array) -> Array:
        m, right = self.degree, self._split(b)
        product = np.zeros((2 * m - 1, len(a)), np.int64)
        for i, digit in enumerate(self._split(a)):
            product[i : i + m] += digit * right
        return self._map(self._reduction, self._modulo(product))

    def multiply(self, a: Array, b: Array) -> Array:
        return in_pieces(self._multiply, self.dtype, a, b)

    def _frobenius(self, a: Array, exponent: int) -> Array:
        if exponent not in self._frobenius_matrices:
            self._frobenius_matrices[exponent] = self._matrix(self._images(exponent))
        matrix = self._frobenius_matrices[exponent]
        return in_pieces(lambda x: self._map(matrix, self._split(x)), self.dtype, a)


def without_tables(field: Field) -> Symbols:
    """Return the fastest arithmetic that stores nothing of the size of the field."""
    p, degree = int(field.characteristic()), int(field.degree())
    if p == 2 and degree <= 64:
        return BinarySymbols(field)
    if p**degree < 2**63 and (2 * degree - 1) * p**2 < 2**63:
        return DigitSymbols(field)
    return Symbols(field)
