"""Duals, sums, intersections and idempotents."""

from __future__ import annotations

from typing import Any

from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ

from skewcodes._checks import brief
from skewcodes.codes._defining_set import DefiningSet
from skewcodes.fields import Automorphism, FiniteKind
from skewcodes.polynomials import DualRoots, RootsOfUnity, idempotent, idempotent_of_set
from skewcodes.polynomials.arithmetic import Coefficients, left_lcm, monic, right_divide, right_gcd


class Structure(DefiningSet):
    """Codes that are made from codes."""

    def _splitting_roots(self) -> RootsOfUnity | None:
        """Return the roots if they determine the code."""
        try:
            return self._roots if self._is_split else None
        except ValueError:
            return None

    @cached_method
    def dual_code(self) -> Any:
        r"""
        Return the dual, which is skew constacyclic for the inverse constant.

        If a defining set determines the code, the dual has the complementary set for the dual
        normal element, and so it has the algebraic decoders.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, SkewReedSolomonCode
            sage: sigma = GF(2^7).frobenius_endomorphism()
            sage: D = SkewBCHCode(sigma, 14, 3).dual_code()
            sage: D.defining_set(), D.decoder().decoding_radius()
            ([2, 3, 4, 5, 6, 9, 10, 11, 12, 13], 2)
            sage: SkewReedSolomonCode(sigma, 3).dual_code()
            [7, 2] skew Reed-Solomon code over GF(128)
        """
        return self._dual()

    def _dual(self, family: Any = None) -> Any:
        roots, generator = self._splitting_roots(), monic(self._reciprocal_check)
        dual = self._relative(generator, ~self._constant, roots and DualRoots(roots), family)
        if roots is not None:
            dual._indices = sorted(set(map(ZZ, range(self.length()))) - set(self._indices))
        return dual

    def _conjugation(self, kind: Any) -> Automorphism:
        own = self._twist.kind
        if not isinstance(own, FiniteKind) or own.degree % 2:
            raise ValueError(
                f"a Hermitian form needs a finite field of square order, not {own.short_name()}; "
                "use dual_code"
            )
        return Automorphism(kind, kind.frobenius_images(own.degree // 2))

    def hermitian_dual_code(self) -> Any:
        r"""
        Return the dual under `\sum_i u_i v_i^q`, over a field of `q^2` elements.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(16).frobenius_endomorphism(), 8, 2)
            sage: u, v = C.random_element(), C.hermitian_dual_code().random_element()
            sage: sum(a * b^4 for a, b in zip(u, v))
            0
        """
        bar, dual = self._conjugation(self._twist.kind), self.dual_code()
        roots = dual._chosen_roots
        if roots is not None:
            alpha = self._conjugation(roots.extension.tower.theta.kind)(roots.alpha)
            roots = RootsOfUnity(roots.extension, alpha)
        return self._relative(list(map(bar, dual._generator)), bar(dual._constant), roots)

    def is_self_orthogonal(self, hermitian: bool = False) -> bool:
        r"""
        Return whether the code lies in its dual, or in its Hermitian dual.

        EXAMPLES::

            sage: from skewcodes import SkewCyclicCode, skew_polynomial_ring
            sage: R.<x> = skew_polynomial_ring(GF(4).frobenius_endomorphism())
            sage: SkewCyclicCode((x^4 - 1) // (x + 1), 4).is_self_orthogonal()
            True
        """
        bar = self._conjugation(self._twist.kind) if hermitian else self._twist.working**0
        rows = self.encoder()._rows
        # The shift respects the form, so only the first row needs to be tried against all.
        checks = self._twist.kind.working.linear_map(rows)
        zero, n = self._twist.working.field.zero(), self.length()
        first = [*map(bar, self._generator), *[zero] * (n - len(self._generator))]
        return not rows or checks.kills(first)

    def is_self_dual(self, hermitian: bool = False) -> bool:
        r"""
        Return whether the code is its own dual, or its own Hermitian dual.

        EXAMPLES::

            sage: from skewcodes import SkewCyclicCode, skew_polynomial_ring
            sage: L.<a> = GF(4)
            sage: R.<x> = skew_polynomial_ring(L.frobenius_endomorphism())
            sage: C = SkewCyclicCode(R([1, 1, a, 1, a^2, 1, 1]), 12)
            sage: C.is_self_dual(), C.is_self_dual(hermitian=True)
            (True, False)
        """
        return self.is_self_orthogonal(hermitian) and 2 * self.dimension() == self.length()

    def is_subcode(self, other: Any) -> bool:
        r"""
        Return whether every word of this code lies in ``other``; ``C <= D`` asks the same.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C, D = (SkewBCHCode(GF(32).frobenius_endomorphism(), 10, d) for d in (4, 3))
            sage: C.is_subcode(D), D <= C
            (True, False)
        """
        if not isinstance(other, AbstractLinearCodeNoMetric):
            raise TypeError(f"other must be a linear code, not {brief(other)}")
        if isinstance(other, Structure) and self._ambient_ring() == other._ambient_ring():
            return not right_divide(self._twist.working, self._generator, other._generator)[1]
        if not other.base_field().has_coerce_map_from(self.base_field()):
            raise ValueError(
                f"other must be a code over {self.base_field()} or a field that it coerces into, "
                f"not over {other.base_field()}; embed the rows of generator_matrix() yourself"
            )
        return self.length() == other.length() and all(row in other for row in self.gens())

    def __le__(self, other: Any) -> bool:
        return self.is_subcode(other)

    def __lt__(self, other: Any) -> bool:
        return self.is_subcode(other) and self.dimension() < other.dimension()

    def _ambient_ring(self) -> tuple[Any, ...]:
        return self._twist, self.length(), self._constant

    def _combined(self, other: Any, operation: Any) -> Any:
        if not isinstance(other, Structure):
            raise TypeError(f"other must be a SkewCyclicCode, not {brief(other)}")
        if self._ambient_ring() != other._ambient_ring():
            mine, theirs = (
                f"{C._twist.describe()} on {C.base_field()}, {C.length()} and {C._constant}"
                for C in (self, other)
            )
            raise ValueError(
                f"other must have the same sigma, length and constant, which are {mine}, but it "
                f"has {theirs}; combine the row spaces of the generator matrices"
            )
        generator: Coefficients = operation(self._twist.working, self._generator, other._generator)
        return self._relative(generator, self._constant, self._chosen_roots or other._chosen_roots)

    def sum_code(self, other: Any) -> Any:
        r"""
        Return the sum of two codes, ``C + D``; its generator is the greatest common right divisor.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: sigma = GF(32).frobenius_endomorphism()
            sage: C, D = (SkewReedSolomonCode(sigma, 3, offset) for offset in (0, 1))
            sage: C.sum_code(D).defining_set()
            [1]
        """
        return self._combined(other, right_gcd)

    def intersection(self, other: Any) -> Any:
        r"""
        Return the intersection, ``C & D``; its generator is the least common left multiple.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: sigma = GF(32).frobenius_endomorphism()
            sage: C, D = (SkewReedSolomonCode(sigma, 3, offset) for offset in (0, 1))
            sage: C.intersection(D).defining_set()
            [0, 1, 2]
        """
        return self._combined(other, left_lcm)

    def __add__(self, other: Any) -> Any:
        return self.sum_code(other)

    def __and__(self, other: Any) -> Any:
        return self.intersection(other)

    def idempotent_generator(self) -> Any:
        r"""
        Return a codeword `e` with `e^2 = e` modulo `x^n - \lambda` that generates the code.

        There is one exactly if the code is a direct summand, as is every code that its defining
        set determines. It need not be unique. If there is none, raise ``ValueError``.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: e, x = C.idempotent_generator(), C.polynomial_ring().gen()
            sage: e^2 % (x^6 - 1) == e and e.right_gcd(x^6 - 1) == C.generator_polynomial()
            True
        """
        if self.length() % self._twist.order or self._twist(self._constant) != self._constant:
            raise ValueError(
                f"idempotents need x^n - constant to be central, but the length {self.length()} is "
                f"not a multiple of {self._twist.order} or sigma moves {self._constant}"
            )
        if self._chosen_roots and self._is_split:
            return self._polynomial(idempotent_of_set(self._roots, self._indices))
        found = idempotent(self._twist.working, self._generator, self._modulus)
        if found is None:
            raise ValueError(
                f"the {self} is not a direct summand, so it has no idempotent generator; "
                "use generator_polynomial"
            )
        return self._polynomial(found)
