r"""
Listing, counting and sampling skew cyclic codes

A skew constacyclic code of length `n` is a monic right divisor of `x^n - a` in `L[x; \sigma]`.
That ring has no unique factorisation, so there are far more of these codes than of cyclic ones.
Over a finite field, ``skewcodes.polynomials.divisors`` numbers them without trying polynomials.

EXAMPLES::

    sage: from skewcodes import count_skew_cyclic_codes
    sage: L = GF(4)
    sage: count_skew_cyclic_codes(L.frobenius_endomorphism(), 30, 16)
    30960
    sage: count_skew_cyclic_codes(L.frobenius_endomorphism(0), 30, 16)      # cyclic codes
    1818
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from sage.rings.integer_ring import ZZ

from skewcodes._checks import integer
from skewcodes.codes.cyclic import SkewCyclicCode
from skewcodes.fields import Automorphism
from skewcodes.fields.automorphisms import as_automorphism
from skewcodes.fields.rings import skew_polynomial_ring
from skewcodes.polynomials.divisors import RightDivisors
from skewcodes.work_limits import checked_length


@lru_cache(maxsize=4)
def _divisors(sigma: Automorphism, length: int, constant: Any) -> RightDivisors:
    return RightDivisors(sigma, length, constant)


class _Family:
    """The codes with one automorphism, length and constant. Its pickle holds only those."""

    def __init__(self, sigma: Any, length: Any, constant: Any) -> None:
        self.sigma = as_automorphism(sigma)
        if not self.sigma.kind.is_finite:
            raise ValueError(
                f"sigma must act on a finite field, not on {self.sigma.kind.short_name()}, where "
                "there can be infinitely many codes; design_code searches over such a field"
            )
        self.length = checked_length(length)
        self.constant = self.sigma.kind.element("constant", constant)
        if not self.constant:
            raise ValueError("constant must be nonzero, such as 1, not 0")

    def counts(self) -> list[Any]:
        return _divisors(self.sigma, self.length, self.constant).counts()

    def dimensions(self, dimension: Any) -> range:
        if dimension is None:
            return range(self.length + 1)
        dimension = integer("dimension", dimension, 0, self.length)
        return range(dimension, dimension + 1)

    def occupied(self, dimension: Any, minimum: int) -> tuple[int, int]:
        """Return a dimension that must have codes, and their number."""
        dimension, counts = integer("dimension", dimension, minimum, self.length), self.counts()
        if not counts[dimension]:
            possible = [k for k, count in enumerate(counts) if count and k >= minimum]
            nearest = sorted(sorted(possible, key=lambda k: abs(k - dimension))[:2])
            raise ValueError(
                f"no code of length {self.length} with this sigma and constant has dimension "
                f"{dimension}; try {' or '.join(map(str, nearest))}"
            )
        return dimension, int(counts[dimension])

    def code(self, dimension: int, index: int) -> SkewCyclicCode:
        divisor = _divisors(self.sigma, self.length, self.constant).divisor(dimension, index)
        return SkewCyclicCode(skew_polynomial_ring(self.sigma)(divisor), self.length, self.constant)


def skew_cyclic_codes(
    sigma: Any, length: int, dimension: int | None = None, constant: Any = 1
) -> Iterator[SkewCyclicCode]:
    r"""
    Iterate over the skew constacyclic codes of a length, lazily and without repeats.

    INPUT:

    - ``sigma`` -- an automorphism of a finite field
    - ``length`` -- any positive integer
    - ``dimension`` -- by default all dimensions in turn, from 0 to ``length``
    - ``constant`` -- the nonzero `a` of `x^n - a`; ``sigma`` need not fix it

    Codes that differ are all listed, even if they are equivalent.

    EXAMPLES::

        sage: from skewcodes import skew_cyclic_codes
        sage: sigma = GF(4).frobenius_endomorphism()
        sage: sorted(C.minimum_distance() for C in skew_cyclic_codes(sigma, 4, 2))
        [2, 3, 3, 3, 3, 3, 3]

    The first code comes at once, however many there are::

        sage: next(skew_cyclic_codes(GF(2^8).frobenius_endomorphism(3), 64, 32)).dimension()
        32
    """
    family = _Family(sigma, length, constant)
    dimensions, counts = family.dimensions(dimension), family.counts()
    return (family.code(k, index) for k in dimensions for index in range(counts[k]))


def count_skew_cyclic_codes(
    sigma: Any, length: int, dimension: int | None = None, constant: Any = 1
) -> Any:
    r"""
    Return the number of codes of :func:`~skewcodes.skew_cyclic_codes`, without listing them.

    EXAMPLES::

        sage: from skewcodes import count_skew_cyclic_codes
        sage: L.<a> = GF(9)
        sage: sigma = L.frobenius_endomorphism()
        sage: [count_skew_cyclic_codes(sigma, 6, k) for k in range(7)]
        [1, 4, 13, 40, 13, 4, 1]
        sage: count_skew_cyclic_codes(sigma, 6), count_skew_cyclic_codes(sigma, 6, constant=a)
        (76, 4)
    """
    family = _Family(sigma, length, constant)
    dimensions, counts = family.dimensions(dimension), family.counts()
    return sum(counts[k] for k in dimensions)


def random_skew_cyclic_code(
    sigma: Any, length: int, dimension: int, constant: Any = 1
) -> SkewCyclicCode:
    r"""
    Return a uniformly random one of the codes of :func:`~skewcodes.skew_cyclic_codes`.

    The choice follows ``set_random_seed``.

    EXAMPLES::

        sage: from skewcodes import random_skew_cyclic_code
        sage: sigma = GF(4).frobenius_endomorphism()
        sage: C = random_skew_cyclic_code(sigma, 56, 30)
        sage: C.length(), C.dimension()
        (56, 30)
        sage: random_skew_cyclic_code(sigma, 22, 5)
        Traceback (most recent call last):
        ...
        ValueError: no code of length 22 with this sigma and constant has dimension 5; try 1 or 2
    """
    family = _Family(sigma, length, constant)
    dimension, count = family.occupied(dimension, 0)
    return family.code(dimension, ZZ.random_element(count))
