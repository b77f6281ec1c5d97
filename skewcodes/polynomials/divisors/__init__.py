r"""
The right divisors of `x^n - a` over a finite field

The monic right divisors of degree `n - k` generate the submodules of dimension `k` in
`R/R(x^n - a)`. Such a submodule is a choice of one submodule in each primary component
(``skewcodes.polynomials.divisors.components``), and those are counted and numbered by echelon
forms (``skewcodes.polynomials.divisors.chain_ring``). So the divisors are counted without
listing them, and each one is computed straight from its number. Listing, uniform sampling and
sharing a search among workers all come down to choosing numbers.

The same goes for the codes with a duality, whose components are isotropic or nondegenerate, and for
the quasi-cyclic codes with one generator.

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

from collections.abc import Sequence
from math import isqrt
from typing import cast

import numpy as np
from sage.rings.integer_ring import ZZ

from skewcodes._checks import brief, flag, integer
from skewcodes._types import Array, Element, Function
from skewcodes.fields import Automorphism, FiniteKind
from skewcodes.polynomials.arithmetic import Coefficients
from skewcodes.polynomials.divisors._duality import blocks
from skewcodes.polynomials.divisors._sums import Sum
from skewcodes.polynomials.divisors.chain_ring import _integer_type
from skewcodes.polynomials.divisors.components import CyclicModule
from skewcodes.work_limits import limits

__all__ = ["CyclicSubmodules", "RightDivisors", "conjugation"]

_CACHED_COEFFICIENTS = 2**19
_DUALITIES = ("self-dual", "self-orthogonal", "dual-containing", "lcd")


def conjugation(sigma: Automorphism, duality: object, hermitian: object) -> Function:
    r"""
    Check the arguments that choose a duality, and return the conjugation of its form.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.divisors import conjugation
        sage: L.<a> = GF(4)
        sage: conjugation(as_automorphism(L.frobenius_endomorphism()), "lcd", True)(a)
        a + 1
    """
    if duality is not None and not (isinstance(duality, str) and duality in _DUALITIES):
        choices = ", ".join(map(repr, _DUALITIES))
        raise ValueError(f"duality must be one of {choices} or None, not {brief(duality)}")
    hermitian = flag("hermitian", hermitian)
    if hermitian and duality is None:
        raise ValueError("hermitian=True needs a duality, such as duality='self-orthogonal'")
    kind = cast(FiniteKind, sigma.kind)
    if hermitian and kind.degree % 2:
        raise ValueError(
            f"hermitian=True needs a field of square order, not {kind.short_name()}; leave it out"
        )
    power = isqrt(kind.size) if hermitian else 1
    return lambda c: c**power


class CyclicSubmodules:
    r"""
    The submodules of `(R/R(x^m - a))^l` that have one generator, numbered for each dimension.

    INPUT:

    - ``sigma``, ``block_length``, ``constant``, ``index`` -- `\sigma`, `m`, `a` and `l`
    - ``duality``, ``hermitian`` -- as for :func:`~skewcodes.skew_cyclic_codes`

    The numbering is the same in every release and on every Sage, since checkpoints of searches rely
    on it.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.divisors import CyclicSubmodules
        sage: L = GF(4)
        sage: sigma = as_automorphism(L.frobenius_endomorphism())
        sage: CyclicSubmodules(sigma, 2, L(1), 2).counts()
        [1, 15, 35, 0, 0]
    """

    def __init__(
        self,
        sigma: Automorphism,
        block_length: int,
        constant: Element,
        index: int = 1,
        duality: str | None = None,
        hermitian: bool = False,
    ) -> None:
        bar = conjugation(sigma, duality, hermitian)
        keeps_form = constant * bar(constant) == 1
        if duality and not keeps_form and index > 1:
            raise ValueError(
                f"with index {index}, a duality needs a shift that keeps the form, so constant "
                f"times {'its conjugate' if hermitian else 'itself'} must be 1; "
                f"constant is {constant}"
            )
        module = self._module = CyclicModule(sigma, block_length, constant, index)
        n = self._length = module.length * module.index
        parts = blocks(module, bar, duality) if duality and keeps_form else module.components
        self._whole = Sum(module, parts, _CACHED_COEFFICIENTS // (n * len(parts)))
        dimensions: Sequence[float] = range(n + 1)
        if duality == "self-dual":
            dimensions = [n / 2] if keeps_form else []
        elif duality and not keeps_form:
            # A code and its dual divide different binomials, so they meet in zero.
            dimensions = {"self-orthogonal": [0], "dual-containing": [n]}.get(duality, dimensions)
        self._counts = [self._whole.counts[k] if k in dimensions else ZZ(0) for k in range(n + 1)]

    def counts(self) -> list[int]:
        r"""
        Return the number of submodules of each dimension, from 0 to the length.

        EXAMPLES::

            sage: from skewcodes.fields.automorphisms import as_automorphism
            sage: from skewcodes.polynomials.divisors import RightDivisors
            sage: L.<a> = GF(4)
            sage: RightDivisors(as_automorphism(L.frobenius_endomorphism()), 6, a).counts()
            [1, 0, 0, 0, 0, 0, 1]
        """
        return list(self._counts)

    def generator(self, dimension: int, number: int) -> Coefficients:
        r"""
        Return a generator of a submodule, as a word: block after block.

        EXAMPLES::

            sage: from skewcodes.fields.automorphisms import as_automorphism
            sage: from skewcodes.polynomials.divisors import CyclicSubmodules
            sage: L = GF(2)
            sage: sigma = as_automorphism(L.hom(L))
            sage: CyclicSubmodules(sigma, 3, L(1), 2, "self-orthogonal").generator(1, 0)
            [1, 1, 1, 1, 1, 1]
        """
        dimension = integer("dimension", dimension, 0, self._length)
        number = integer("number", number, 0, self._counts[dimension] - 1)
        module = self._module
        # One product for each unit of rank; an operation in the field takes about a microsecond.
        work = 1000 * module.components[0].rank * module.length * self._length
        work *= 1 + module.sigma.field.degree() // 16
        limits.check("work", work, f"building one such code takes about {work:.0e} steps")
        return list(self._whole.generator(dimension, number))

    def generators(self, dimension: int, numbers: Sequence[int] | Array) -> Array:
        r"""
        Return many values of :meth:`generator` as an array of symbols, far faster.

        EXAMPLES::

            sage: from skewcodes.fields.automorphisms import as_automorphism
            sage: from skewcodes.polynomials.divisors import CyclicSubmodules
            sage: L = GF(2)
            sage: CyclicSubmodules(as_automorphism(L.hom(L)), 2, L(1), 2).generators(1, range(3))
            array([[1, 1, 0, 0],
                   [1, 1, 1, 1],
                   [0, 0, 1, 1]], dtype=uint8)
        """
        dimension = integer("dimension", dimension, 0, self._length)
        indices = np.array(numbers, object)
        for number in (indices.min(), indices.max()) if len(indices) else ():
            integer("each number", number, 0, self._counts[dimension] - 1)
        indices = np.array(list(map(int, indices)), _integer_type(self._counts[dimension]))
        return self._whole.array(np.full(len(indices), dimension), indices)


class RightDivisors(CyclicSubmodules):
    r"""
    The monic right divisors of ``x^length - constant``, numbered for each dimension.

    The *dimension* of a divisor is that of its code: ``length`` minus its degree. ``duality`` and
    ``hermitian`` keep only some codes, as in :func:`~skewcodes.skew_cyclic_codes`.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.divisors import RightDivisors
        sage: L.<a> = GF(4)
        sage: RightDivisors(as_automorphism(L.frobenius_endomorphism()), 30, L(1)).counts()[16]
        30960
    """

    def __init__(
        self,
        sigma: Automorphism,
        length: int,
        constant: Element,
        duality: str | None = None,
        hermitian: bool = False,
    ) -> None:
        super().__init__(sigma, length, constant, 1, duality, hermitian)

    def divisor(self, dimension: int, index: int) -> Coefficients:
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
        index = integer("index", index, 0, self._counts[dimension] - 1)
        divisor = module.generator([self.generator(dimension, index)])
        if len(divisor) - 1 != module.length - dimension:
            raise AssertionError(f"divisor {index} has the wrong degree; please report this")
        return divisor
