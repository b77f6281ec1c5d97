r"""
Automorphisms of finite order

Sage's morphisms of `F(z)` and of number fields have no order and no inverse, and two of them can
compare equal although they act differently on constants. :func:`automorphism` turns any of them
into a morphism without those faults. Every function of the package does this to its ``sigma``.
"""

from __future__ import annotations

from typing import Any

from sage.categories.map import Map
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ

from skewcodes._checks import brief, integer
from skewcodes._compat import apply_morphism
from skewcodes._types import Element, Morphism
from skewcodes.fields._maps import Automorphism, Sigma
from skewcodes.fields._morphism import PlainMorphism
from skewcodes.fields.kinds import kind_of


def as_automorphism(sigma: Sigma, name: str = "sigma") -> Automorphism:
    r"""
    Check the argument ``name``, and return it in the form that the algorithms use.

    The result is a plain callable with the attributes ``field``, ``kind`` and ``order``.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: L.<b> = GF(16)
        sage: sigma = as_automorphism(L.hom([b^4]))
        sage: sigma.order, (sigma^-1)(b) == b^4
        (2, True)
    """
    if isinstance(sigma, Automorphism):
        return sigma
    if isinstance(sigma, FieldAutomorphism):
        return sigma._plain
    if not isinstance(sigma, Map):
        raise TypeError(
            f"{name} must be an automorphism of a field, such as L.frobenius_endomorphism() "
            f"or L.hom(...), not {brief(sigma)}"
        )
    if sigma.domain() is not sigma.codomain():
        raise ValueError(f"{name} must map a field to itself, but it is {brief(sigma)}")
    kind = kind_of(sigma.domain())
    generators = kind.generators()
    try:
        found = Automorphism(kind, [apply_morphism(sigma, g) for g in generators])
        # A Sage map need not be a ring homomorphism, even if it looks like one on generators.
        probe = sum(g**3 + g for g in generators) + kind.field.one()
        if apply_morphism(sigma, probe) != found(probe):
            raise ValueError("it does not respect sums and products")
    except (ValueError, ZeroDivisionError) as error:
        raise ValueError(
            f"{name} must be a bijective ring homomorphism of finite order, "
            f"but {brief(sigma)} is not: {error}"
        ) from None
    return found


def automorphism(sigma: Sigma) -> Morphism:
    r"""
    Return ``sigma`` as a morphism with an order, an inverse, fast powers and sound equality.

    INPUT:

    - ``sigma`` -- an endomorphism of finite order of a finite field, of a number field, or of
      the rational functions over one of them, however it was written

    OUTPUT: a power of Sage's Frobenius map over a finite field, or a :class:`FieldAutomorphism`

    EXAMPLES::

        sage: from skewcodes import automorphism
        sage: L.<b> = GF(2^8)
        sage: automorphism(L.hom([b^4])).order()
        4
        sage: F.<z> = FunctionField(GF(2))
        sage: sigma = automorphism(F.hom(1/(z + 1)))
        sage: sigma.order(), (~sigma)(z)
        (3, (z + 1)/z)
        sage: automorphism(F.hom(z^2))
        Traceback (most recent call last):
        ...
        ValueError: sigma must be a bijective ring homomorphism of finite order, but ... is not:
        z maps to z^2, not to some (a*z + b)/(c*z + d)
    """
    plain = as_automorphism(sigma)
    native = plain.kind.native_morphism(plain.images)
    return FieldAutomorphism(plain) if native is None else native


class FieldAutomorphism(PlainMorphism):
    r"""
    An automorphism of finite order of an infinite field; :func:`automorphism` makes one.

    It can twist an ``OrePolynomialRing``, where left division then works too.

    EXAMPLES::

        sage: from skewcodes import automorphism
        sage: F.<z> = FunctionField(GF(3))
        sage: sigma = automorphism(F.hom(z + 1)); sigma
        Ring endomorphism of Rational function field in z over Finite Field of size 3
          Defn: z |--> z + 1
        sage: sigma^1000 == sigma == loads(dumps(sigma))
        True
        sage: R.<x> = OrePolynomialRing(F, sigma)
        sage: (z*x^2).left_quo_rem(x)
        ((z + 2)*x, 0)
    """

    def __init__(self, plain: Automorphism) -> None:
        super().__init__(plain, plain.field, plain.field)

    def _call_(self, element: Element) -> Element:
        kind = self._plain.kind
        return kind.from_working(list(map(self._plain.working, kind.to_working([element]))))[0]

    def order(self) -> int:
        r"""
        Return the order.

        EXAMPLES::

            sage: from skewcodes import automorphism
            sage: L.<zeta> = CyclotomicField(7)
            sage: automorphism(L.hom([zeta^3])).order()
            6
        """
        return ZZ(self._plain.order)

    def inverse(self) -> FieldAutomorphism:
        r"""
        Return the inverse.

        EXAMPLES::

            sage: from skewcodes import automorphism
            sage: L.<zeta> = CyclotomicField(7)
            sage: automorphism(L.hom([zeta^3])).inverse()(zeta)
            zeta^5
        """
        return self**-1

    def is_identity(self) -> bool:
        r"""
        Return whether this map fixes every element.

        EXAMPLES::

            sage: from skewcodes import automorphism
            sage: L.<zeta> = CyclotomicField(7)
            sage: (automorphism(L.hom([zeta^3]))^6).is_identity()
            True
        """
        return self._plain.order == 1

    def is_surjective(self) -> bool:
        r"""
        Return ``True``.

        EXAMPLES::

            sage: from skewcodes import automorphism
            sage: L.<zeta> = CyclotomicField(7)
            sage: automorphism(L.hom([zeta^3])).is_surjective()
            True
        """
        return True

    def __invert__(self) -> FieldAutomorphism:
        return self.inverse()

    def __pow__(self, exponent: int, modulus: None = None) -> FieldAutomorphism:
        return FieldAutomorphism(self._plain ** integer("the exponent", exponent))

    def _composition_(self, right: Any, homset: Any) -> Any:
        if not isinstance(right, FieldAutomorphism):
            return super()._composition_(right, homset)
        try:
            images = list(map(self._plain, right._plain.images))
            return FieldAutomorphism(Automorphism(self._plain.kind, images))
        except ValueError:  # a product of two maps of finite order need not have one
            return super()._composition_(right, homset)

    def _read(self, morphism: Any) -> Automorphism:
        return as_automorphism(morphism)

    def _repr_defn(self) -> str:
        return self._plain.describe()

    _repr_short = _repr_defn

    def _latex_(self) -> str:
        return self._plain.describe(r"\mapsto", latex)
