"""Methods that Sage gives every linear code: each works, or says what it needs."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from math import comb
from typing import Any

from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.features import FeatureNotPresentError
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer_ring import ZZ

from skewcodes._checks import brief, integer
from skewcodes.codes._core import Core
from skewcodes.decoders.generic._sage import check_listing
from skewcodes.fields import FiniteKind

# These count words, or return a LinearCode, which Sage cannot handle over an infinite field.
_FINITE_ONLY = [
    "__getitem__",
    "assmus_mattson_designs",
    "automorphism_group_gens",
    "canonical_representative",
    "characteristic_polynomial",
    "construction_x",
    "cosetGraph",
    "covering_radius",
    "direct_sum",
    "divisor",
    "extended_code",
    "is_galois_closed",
    "is_permutation_equivalent",
    "juxtapose",
    "module_composition_factors",
    "permutation_automorphism_group",
    "permuted_code",
    "product_code",
    "punctured",
    "shortened",
    "u_u_plus_v_code",
    "weight_enumerator",
    "zeta_polynomial",
]


def _guarded(name: str) -> Callable[..., Any]:
    inherited = getattr(AbstractLinearCode, name)

    @wraps(getattr(inherited, "f", inherited))
    def method(self: Inherited, *args: Any, **kwargs: Any) -> Any:
        self._require_finite(name, "work with generator_matrix()")
        try:
            return method.__wrapped__(self, *args, **kwargs)
        except (ImportError, FeatureNotPresentError) as error:
            raise NotImplementedError(
                f"{name} needs a part of Sage that is not installed, such as GAP with its package "
                f"GUAVA: {str(error).splitlines()[0]}"
            ) from error

    return method


class Inherited(Core):
    """Guards for Sage's methods, and corrections of those that are wrong over non-prime fields."""

    def support(self) -> list[Any]:
        r"""
        Return the weights that codewords have.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).support()
            [0, 3, 4]
        """
        return [ZZ(weight) for weight, count in enumerate(self.weight_distribution()) if count]

    def binomial_moment(self, i: Any) -> Any:
        r"""
        Return the number of pairs of a set of `i` positions and a line of codewords inside it.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).binomial_moment(3)
            4
        """
        n, counts = self.length(), self.weight_distribution()
        i = integer("i", i, 0, n)
        words = sum(counts[w] * comb(n - w, i - w) for w in range(1, i + 1))
        return words // (self.base_field().order() - 1)

    def zeta_function(self, name: str = "T") -> Any:
        r"""
        Return Duursma's zeta function `P(T)/((1 - T)(1 - qT))`.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: ~SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).zeta_function()
            16*T^2 - 17*T + 1
        """
        polynomial = self.zeta_polynomial(name)
        variable = polynomial.parent().gen()
        return polynomial / ((1 - variable) * (1 - self.base_field().order() * variable))

    def chinen_polynomial(self) -> Any:
        r"""
        Return Chinen's zeta polynomial. Sage's formula holds over a prime field only.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).chinen_polynomial()
            Traceback (most recent call last):
            ...
            ValueError: chinen_polynomial needs a prime field, not GF(16); use zeta_polynomial
        """
        if self._twist.kind.is_finite and self.base_field().degree() > 1:
            raise ValueError(
                f"chinen_polynomial needs a prime field, not {self._twist.kind.short_name()}; "
                "use zeta_polynomial"
            )
        return _guarded("chinen_polynomial")(self)

    def is_permutation_automorphism(self, g: Any) -> bool:
        r"""
        Return whether ``g``, a permutation of `1, \dots, n`, maps the code to itself.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(4).frobenius_endomorphism(), 4, 2)
            sage: C.is_permutation_automorphism(Permutation([3, 4, 1, 2]))
            True
        """
        places = range(1, self.length() + 1)
        try:
            moved = [g(j) for j in places]
        except (TypeError, ValueError):
            moved = []
        if sorted(moved) != list(places):
            raise ValueError(f"g must permute the numbers 1 to {self.length()}, unlike {brief(g)}")
        return all([row[j - 1] for j in moved] in self for row in self.gens())

    def galois_closure(self, F0: Any) -> Any:
        r"""
        Return the least code that holds this one and is stable under the Galois group over ``F0``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 4).galois_closure(GF(2))
            [4, 4] linear code over GF(16)
        """
        self._require_finite("galois_closure")
        field = self.base_field()
        if not isinstance(F0, FiniteField) or not FiniteKind(F0).fits_in(self._twist.kind):
            raise ValueError(f"F0 must be a subfield of {field}, not {brief(F0)}")
        powers = [F0.order() ** i for i in range(field.degree() // F0.degree())]
        rows = [[c**power for c in row] for power in powers for row in self.gens()]
        return LinearCode(matrix(field, len(rows), self.length(), rows))


def _list(self: Inherited) -> list[Any]:
    if self._twist.kind.is_finite:
        check_listing(self.cardinality(), "list()", "iterate over the code")
    return list(iter(self))


Inherited.list = wraps(AbstractLinearCode.list)(_list)
for _name in _FINITE_ONLY:
    setattr(Inherited, _name, _guarded(_name))
