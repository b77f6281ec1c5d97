"""
Polynomials over a finite field as integers, so that GMP multiplies them.

Sage's own are slow over a field that is not prime. PARI's are fast, but over GF(2^m) its remainder
and gcd are silently wrong from degree 100 or so, and its objects must not meet other threads.
"""

from __future__ import annotations

import numpy as np
from sage.rings.integer_ring import ZZ

from skewcodes._types import Element, Polynomial
from skewcodes.fields.kinds._finite import FiniteKind


class Packing:
    """Each coordinate of each coefficient gets a slot with room for ``terms`` products."""

    def __init__(self, constants: FiniteKind, terms: int) -> None:
        self._constants, p, m = constants, constants.p, constants.degree
        self._slot = np.min_scalar_type(max(terms, 1) * m * (p - 1) ** 2).newbyteorder("<")
        self._places = p ** np.arange(m)
        powers = constants.field.gen().powers(2 * m - 1)
        self._reduction = np.array(list(map(constants.coordinates, powers)))

    @staticmethod
    def suits(constants: FiniteKind) -> bool:
        """Return whether the field is not prime, and small enough for machine integers."""
        return constants.degree > 1 and constants.size < 2**62 and constants.p < 2**16

    def pack(self, polynomial: Polynomial) -> int:
        numbers = np.fromiter(map(self._constants.number, polynomial.list()), np.int64)
        slots = np.zeros((len(numbers), len(self._reduction)), self._slot)
        slots[:, : len(self._places)] = numbers[:, None] // self._places % self._constants.p
        return ZZ(int.from_bytes(slots.tobytes(), "little"))

    def unpack(self, packed: int) -> list[Element]:
        """Return the coefficients of a sum of products of two packed polynomials."""
        p, width = self._constants.p, len(self._reduction)
        size, packed = width * self._slot.itemsize, int(packed)
        data = packed.to_bytes(-(-packed.bit_length() // (8 * size)) * size, "little")
        slots = (np.frombuffer(data, self._slot) % self._slot.type(p)).astype(np.int64)
        numbers = slots.reshape(-1, width) @ self._reduction % p @ self._places
        used = numbers.nonzero()[0]
        return list(map(self._constants.from_number, numbers[: used.max(initial=-1) + 1].tolist()))
