r"""
Skew cyclic codes

A word `(c_0, \dots, c_{n-1})` over `L` is the polynomial `\sum c_i x^i` in the ring `L[x; \sigma]`,
where `x c = \sigma(c) x`. A right divisor `g` of `x^n - \lambda` generates the code of all left
multiples of `g` of degree less than `n`. Over a finite field this is a block code, and over `F(z)`
a convolutional code.
"""

from __future__ import annotations

from typing import Any

from sage.structure.parent import Parent

from skewcodes._checks import brief, items
from skewcodes._types import Element
from skewcodes.codes._convolutional import Convolutional
from skewcodes.codes._inherited import Inherited
from skewcodes.codes._protocol import Protocol
from skewcodes.codes._structure import Structure
from skewcodes.codes.storage import _CLASSES, _Stored
from skewcodes.fields import Automorphism
from skewcodes.fields.automorphisms import as_automorphism
from skewcodes.fields.rings import skew_polynomial_ring, twist_of
from skewcodes.polynomials import RootsOfUnity
from skewcodes.polynomials.arithmetic import Coefficients, monic
from skewcodes.work_limits import checked_length


class SkewCyclicCode(Protocol, Structure, Convolutional, Inherited, _Stored):
    r"""
    The skew cyclic or constacyclic code with a given generator.

    INPUT:

    - ``generator_pol`` -- a right divisor of `x^n - \lambda`; a commutative polynomial stands for
      the identity twist
    - ``length`` -- `n`; the order of `\sigma` need not divide it
    - ``constant`` -- `\lambda`, any nonzero element
    - ``alpha``, ``extension`` -- what the defining set refers to, if not the defaults

    Two codes are equal if they have the same words.

    EXAMPLES::

        sage: from skewcodes import SkewCyclicCode, skew_polynomial_ring
        sage: L.<a> = GF(4)
        sage: R.<x> = skew_polynomial_ring(L.frobenius_endomorphism())
        sage: C = SkewCyclicCode(x^2 + a*x + a, 4); C
        [4, 2] skew cyclic code over GF(4)
        sage: C.minimum_distance()
        3
        sage: SkewCyclicCode(x + a, 3)
        Traceback (most recent call last):
        ...
        ValueError: generator_pol must divide x^3 - 1 on the right, but x + a leaves the
        remainder a + 1; try constant=a

    TESTS::

        sage: TestSuite(C).run()
    """

    _stored_as = "SkewCyclicCode"

    def __init__(
        self,
        generator_pol: Any,
        length: Any,
        constant: Any = 1,
        alpha: Any = None,
        extension: Any = None,
    ) -> None:
        twist, n = twist_of("generator_pol", generator_pol), checked_length(length)
        constant, name = twist.kind.element("constant", constant), generator_pol.variable_name()
        if not constant:
            raise ValueError("constant must be nonzero, not 0; a cyclic code has constant=1")
        if not 0 <= generator_pol.degree() <= n:
            raise ValueError(
                f"generator_pol must be nonzero and of degree at most the length {n}, but it is "
                f"{brief(generator_pol)}; the zero code has the generator {name}^{n} - {constant}"
            )
        self._set_up(twist, monic(generator_pol.list()), n, constant, name)
        if self._division[1]:
            rest = self._polynomial(self._division[1])
            fits = rest.degree() == 0 and rest[0] + constant
            raise ValueError(
                f"generator_pol must divide {name}^{n} - {constant} on the right, but "
                f"{brief(generator_pol)} leaves the remainder {brief(rest)}; "
                + (f"try constant={fits}" if fits else "take its right gcd with that polynomial")
            )
        if alpha is not None or extension is not None:
            self._chosen_roots = self._roots_for(alpha, extension)

    @staticmethod
    def from_defining_set(
        sigma: Any, length: Any, defining_set: Any, alpha: Any = None, extension: Any = None
    ) -> SkewCyclicCode:
        r"""
        Return the largest code whose generator has the roots `\theta^i(\beta)` for these `i`.

        The set is closed first (Lemma 4.4). For ``alpha`` and ``extension`` see
        :class:`~skewcodes.SkewHartmannTzengCode`.

        EXAMPLES::

            sage: from skewcodes import SkewCyclicCode
            sage: C = SkewCyclicCode.from_defining_set(GF(8).frobenius_endomorphism(), 6, [1]); C
            [6, 4] skew cyclic code over GF(8)
            sage: C.defining_set()
            [1, 4]
        """
        roots = RootsOfUnity.checked(
            as_automorphism(sigma), checked_length(length), alpha, extension
        )
        code = _blank_code()
        code._set_up_from_roots(roots, roots.extension.closure(defining_set))
        return code

    def _set_up_from_roots(self, roots: RootsOfUnity, closed_set: list[Any]) -> None:
        extension = roots.extension
        generator, one = roots.generator(closed_set), extension.base_field().one()
        name = generator.variable_name()
        self._set_up(extension.tower.sigma, generator.list(), int(extension.order()), one, name)
        self._chosen_roots = roots
        if extension.has_same_fixed_field():
            self._indices = closed_set

    def _relative(
        self,
        generator: Coefficients,
        constant: Element,
        roots: RootsOfUnity | None,
        family: Any = None,
    ) -> SkewCyclicCode:
        """Return the code of a monic divisor over the fast copy of the field, without checks."""
        code, coefficients = _blank_code(family), self._twist.kind.from_working(generator)
        code._set_up(self._twist, coefficients, int(self.length()), constant, self._variable)
        code._chosen_roots = roots
        return code

    def _supercode(self, offset: int, jump: int, size: int) -> SkewCyclicCode:
        theta, alpha = self._roots.extension.tower.theta, self._roots.alpha
        return _CLASSES["SkewBCHCode"](theta, self.length(), size + 1, jump, offset, alpha)

    def _permuted_supercode(self, offset: int, jump: int, size: int) -> SkewCyclicCode:
        theta, alpha = self._roots.extension.tower.theta, self._roots.alpha
        start = offset * pow(jump, -1, theta.order) % theta.order
        return _CLASSES["SkewReedSolomonCode"](theta**jump, size + 1, start, alpha)

    def _arguments(self) -> dict[str, Any]:
        dump = self._twist.kind.dump
        return {
            "generator": list(map(dump, self._coefficients)),
            "length": int(self.length()),
            "constant": dump(self._constant),
            "variable": self._variable,
        }

    @classmethod
    def _from_arguments(cls, sigma: Automorphism, arguments: dict[str, Any], **roots: Any) -> Any:
        load, ring = sigma.kind.load, skew_polynomial_ring(sigma, arguments["variable"])
        generator = ring(list(map(load, items("generator", arguments["generator"], "a list"))))
        return cls(generator, arguments["length"], load(arguments["constant"]), **roots)


def _blank_code(family: Any = None) -> SkewCyclicCode:
    """Return an instance to be set up from data that needs no checking."""
    return Parent.__new__(family or SkewCyclicCode)
