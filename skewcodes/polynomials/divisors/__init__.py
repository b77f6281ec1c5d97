r"""
The right divisors of `x^n - a` over a finite field

The monic right divisors of degree `n - k` generate the submodules of dimension `k` in
`R/R(x^n - a)`. Such a submodule is a choice of one submodule in each primary component
(``skewcodes.polynomials.divisors.components``), and those are counted and numbered by echelon
forms (``skewcodes.polynomials.divisors.chain_ring``). So the divisors are counted without
listing them, and each one is computed straight from its number. Listing, uniform sampling and
sharing a search among workers all come down to choosing numbers.

EXAMPLES::

    sage: from skewcodes.fields.automorphisms import as_automorphism
    sage: from skewcodes.polynomials.divisors import RightDivisors
    sage: L.<a> = GF(4)
    sage: D = RightDivisors(as_automorphism(L.frobenius_endomorphism()), 4, L(1))
    sage: D.counts()
    [1, 3, 7, 3, 1]
    sage: sorted(D.divisor(3, i) for i in range(3))
    [[1, 1], [a, 1], [a + 1, 1]]
"""

from __future__ import annotations

from functools import lru_cache
from itertools import zip_longest
from typing import Any

from skewcodes._checks import integer
from skewcodes.fields import Automorphism
from skewcodes.polynomials.divisors.components import Component, CyclicModule
from skewcodes.work_limits import limits

_CACHED_COEFFICIENTS = 2**18


class _Sum:
    """The direct sum of some components, as a balanced tree, which keeps few counts in memory."""

    def __init__(self, components: list[Component], cache_size: int) -> None:
        half = len(components) // 2
        if half:
            self._left = _Sum(components[:half], cache_size)
            self._right = _Sum(components[half:], cache_size)
            self.counts: Any = self._left.counts * self._right.counts
        else:
            self.counts = components[0].counts
        self.generators = lru_cache(cache_size)(self._add if half else components[0].generators)

    def _add(self, dimension: int, index: int) -> list[list[Any]]:
        for share in range(dimension + 1):
            choices = self._right.counts[dimension - share]
            size = self._left.counts[share] * choices
            if index < size:
                break
            index -= size
        left = self._left.generators(share, index // choices)
        right = self._right.generators(dimension - share, index % choices)
        # The centre separates the components again, so a sum generates both of its terms.
        return [
            [s + t for s, t in zip(u, v)] if u and v else u or v
            for u, v in zip_longest(left, right)
        ]


class RightDivisors:
    r"""
    The monic right divisors of ``x^length - constant``, numbered for each dimension.

    The *dimension* of a divisor is that of its code: ``length`` minus its degree. The numbering is
    the same in every release and on every Sage, since checkpoints of searches rely on it.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.divisors import RightDivisors
        sage: L.<a> = GF(4)
        sage: RightDivisors(as_automorphism(L.frobenius_endomorphism()), 30, L(1)).counts()[16]
        30960
    """

    def __init__(self, sigma: Automorphism, length: int, constant: Any) -> None:
        self._module = CyclicModule(sigma, length, constant)
        components = self._module.components
        self._rank = components[0].rank
        cache_size = _CACHED_COEFFICIENTS // (int(length) * self._rank * len(components))
        self._whole = _Sum(components, cache_size)

    def counts(self) -> list[Any]:
        r"""
        Return the number of divisors of each dimension, from 0 to the length.

        EXAMPLES::

            sage: from skewcodes.fields.automorphisms import as_automorphism
            sage: from skewcodes.polynomials.divisors import RightDivisors
            sage: L.<a> = GF(4)
            sage: RightDivisors(as_automorphism(L.frobenius_endomorphism()), 6, a).counts()
            [1, 0, 0, 0, 0, 0, 1]
        """
        return list(self._whole.counts)

    def divisor(self, dimension: int, index: int) -> list[Any]:
        r"""
        Return the coefficients of divisor number ``index`` among those of the given dimension.

        EXAMPLES::

            sage: from skewcodes.fields.automorphisms import as_automorphism
            sage: from skewcodes.polynomials.divisors import RightDivisors
            sage: L.<a> = GF(4)
            sage: D = RightDivisors(as_automorphism(L.frobenius_endomorphism()), 4, L(1))
            sage: D.divisor(2, 0)
            [1, 0, 1]
        """
        module = self._module
        dimension = integer("dimension", dimension, 0, module.length)
        index = integer("index", index, 0, self._whole.counts[dimension] - 1)
        # One gcd for each unit of rank; an operation in the field takes about a microsecond.
        work = 1000 * self._rank * module.length**2 * (1 + module.sigma.field.degree() // 16)
        limits.check("work", work, f"building one such divisor takes about {work:.0e} steps")
        divisor = module.generator(self._whole.generators(dimension, index))
        if len(divisor) - 1 != module.length - dimension:
            raise AssertionError(f"divisor {index} has the wrong degree; please report this")
        return divisor
