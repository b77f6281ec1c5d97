"""Default finite fields and pseudo-random elements that are the same on every Sage."""

from __future__ import annotations

from functools import lru_cache
from hashlib import shake_256

from sage.misc.randstate import seed
from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from skewcodes._types import Field, Polynomial
from skewcodes.work_limits import limits

# SageMath 9.5 lacks these Conway polynomials, and all those for primes past 2^16.
_LATER_CONWAY = {(2, 110), (3, 52), (3, 56), (3, 57), (3, 72)}


def has_conway_polynomial(p: int, degree: int) -> bool:
    """Return whether every supported Sage knows this Conway polynomial."""
    return p < 2**16 and (p, degree) not in _LATER_CONWAY and exists_conway_polynomial(p, degree)


def check_size(p: int, degree: int) -> None:
    """Refuse a finite field that is past ``limits.field_bits``."""
    bits = degree * (int(p) - 1).bit_length()
    limits.check("field_bits", bits, f"elements of GF({p}^{degree}) take {bits} bits")


@lru_cache(maxsize=128)
def default_field(p: int, degree: int, name: str) -> Field:
    """Return the field of ``p**degree`` elements with a modulus that never changes."""
    with seed(0):
        if degree == 1:
            return GF(p)
        if has_conway_polynomial(p, degree):
            return GF(p**degree, name, modulus="conway")
        if p == 2:
            # The trinomial, or else pentanomial, with the lowest exponents.
            return GF(p**degree, name, modulus="minimal_weight")
        return GF(p**degree, name, modulus=_first_irreducible(p, degree))


def _first_irreducible(p: int, degree: int) -> Polynomial:
    ring = PolynomialRing(GF(p), "x")
    # Small digits, because x^n + c can be reducible for every c in a huge prime field.
    base = min(p, 16)
    number = 0
    while True:
        number += 1
        tail = digits(number, base, degree - 1) + [number // base ** (degree - 1)]
        if tail[0] and (modulus := ring([*tail, 1])).is_irreducible():
            return modulus


def digits(number: int, base: int, length: int) -> list[int]:
    """Return the lowest ``length`` digits of ``number``."""
    found = []
    for _ in range(length):
        number, digit = divmod(number, base)
        found.append(digit)
    return found


def scrambled(index: int, bound: int) -> int:
    """Return a number below ``bound`` that looks random and depends only on the arguments."""
    stream = shake_256(str(index).encode()).digest(int(bound).bit_length() // 8 + 8)
    return int.from_bytes(stream, "big") % int(bound)
