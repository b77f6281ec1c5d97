r"""
Linearized polynomials and root spaces (the Appendix)

The map `\Phi` sends `\sum f_i x^i` to the operator `t \mapsto \sum f_i \theta^i(t)`, and products
to compositions. Over a finite field, `\theta(t) = t^Q` makes this operator the linearized
polynomial `\sum f_i t^{Q^i}`. Its zeros `e` are exactly those with `\theta(e)/e` a right root of
`f` (Lemmas A.3 and A.10), and they form a vector space over the fixed field.
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.sage_object import SageObject

from skewcodes._checks import brief
from skewcodes._types import Element, Reduction, Scalar
from skewcodes.fields import Automorphism, FiniteKind, Sigma, eliminate
from skewcodes.fields.automorphisms import as_automorphism
from skewcodes.fields.constructors import extend_automorphism
from skewcodes.fields.extensions import AutomorphismExtension, checked_extension
from skewcodes.fields.rings import skew_polynomial_ring, twist_of
from skewcodes.polynomials.arithmetic import right_divide, right_gcd
from skewcodes.polynomials.roots import closed_annihilator, operate


class LinearizedPolynomial(SageObject):
    r"""
    The image `\Phi(f)` of a skew polynomial. Only its coefficients are stored.

    INPUT:

    - ``f`` -- a polynomial in `L[x; \sigma]`, or in `M[x; \theta]`
    - ``extension`` -- where it is evaluated and its roots are sought (default: the field of ``f``)

    EXAMPLES::

        sage: from skewcodes import LinearizedPolynomial, skew_polynomial_ring
        sage: L.<b> = GF(2^8)
        sage: R.<x> = skew_polynomial_ring(L.frobenius_endomorphism(3))
        sage: F = LinearizedPolynomial(x^100 + b*x + 1); F
        t^(2^300) + (b)*t^(2^3) + t
        sage: F(b) == b^(2^300) + b^9 + b
        True
        sage: LinearizedPolynomial(x)(LinearizedPolynomial(b*x)) == LinearizedPolynomial(x*b*x)
        True
    """

    def __init__(self, f: Polynomial, extension: AutomorphismExtension | None = None) -> None:
        if extension is None:
            extension = extend_automorphism(twist_of("f", f), 1)
        self._f, self._extension = f, checked_extension(extension)
        self._coefficients = extension.tower.theta.kind.to_working(extension.tower.coefficients(f))

    @classmethod
    def from_polynomial(
        cls, polynomial: Polynomial, sigma: Sigma | AutomorphismExtension
    ) -> LinearizedPolynomial:
        r"""
        Read a commutative polynomial, dense or sparse, over a finite field.

        ``sigma`` is an automorphism `t \mapsto t^Q`, or an extension whose `\theta` gives `Q`.

        EXAMPLES::

            sage: from skewcodes import LinearizedPolynomial
            sage: L.<b> = GF(4)
            sage: P.<t> = PolynomialRing(L, sparse=True)
            sage: sigma = L.frobenius_endomorphism()
            sage: LinearizedPolynomial.from_polynomial(t^(2^40) + b*t, sigma).skew_polynomial()
            x^40 + b
        """
        if isinstance(sigma, AutomorphismExtension):
            extension = sigma
        else:
            extension = extend_automorphism(as_automorphism(sigma), 1)
        if not isinstance(polynomial, Polynomial):
            raise TypeError(f"polynomial must be a commutative polynomial, not {brief(polynomial)}")
        p, h = _frobenius(extension.tower.theta)
        over_m = polynomial.base_ring() is extension.field()
        twist = extension.tower.theta if over_m else extension.tower.sigma
        terms = {}
        for exponent, coefficient in polynomial.dict().items():
            index = int(ZZ(exponent or 1).exact_log(p**h))
            if exponent != p ** (h * index):
                raise ValueError(
                    f"the exponents of polynomial must be powers of {p**h}, but one is {exponent}"
                )
            terms[index] = twist.kind.element("each coefficient of polynomial", coefficient)
        coefficients = [terms.get(i, 0) for i in range(max(terms, default=0) + 1)]
        return cls(skew_polynomial_ring(twist)(coefficients), extension)

    def skew_polynomial(self) -> Polynomial:
        r"""
        Return the image under `\Phi^{-1}`.

        EXAMPLES::

            sage: from skewcodes import LinearizedPolynomial, skew_polynomial_ring
            sage: R.<x> = skew_polynomial_ring(GF(4).frobenius_endomorphism())
            sage: LinearizedPolynomial(x + 1).skew_polynomial()
            x + 1
        """
        return self._f

    def polynomial(self) -> Polynomial:
        r"""
        Return a sparse commutative polynomial; the field must be finite.

        Evaluate ``self`` and not the result, as Sage walks through every exponent.

        EXAMPLES::

            sage: from skewcodes import LinearizedPolynomial, skew_polynomial_ring
            sage: R.<x> = skew_polynomial_ring(GF(9).frobenius_endomorphism())
            sage: LinearizedPolynomial(x^20 + 1).polynomial()
            t^3486784401 + t
        """
        p, h = _frobenius(self._extension.tower.theta)
        ring = PolynomialRing(self._f.base_ring(), "t", sparse=True)
        return ring({ZZ(p) ** (h * i): c for i, c in enumerate(self._f.list()) if c})

    def root_space(self) -> list[Element]:
        r"""
        Return a basis, over the fixed field of `\theta`, of the zeros in `M`.

        EXAMPLES::

            sage: from skewcodes import LinearizedPolynomial, SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: F = LinearizedPolynomial(C.generator_polynomial(), C.extension())
            sage: [F(e) for e in F.root_space()]
            [0, 0]
        """
        extension = self._extension
        theta = extension.tower.theta.working
        one, zero = theta.field.one(), theta.field.zero()
        modulus = [-one, *[zero] * (theta.order - 1), one]
        # The modulus acts as zero, so the kernel of a factor is the image of its cofactor.
        cofactor = right_divide(theta, modulus, right_gcd(theta, modulus, self._coefficients))[0]
        basis = theta.orbit(
            extension.tower.working("alpha", extension.normal_element()), theta.order
        )
        images = [operate(theta, cofactor, element) for element in basis]
        return extension.tower.theta.kind.from_working(
            [images[i] for i, _ in eliminate(theta, images)]
        )

    def __call__(self, t: Any) -> Any:
        extension = self._extension
        if isinstance(t, LinearizedPolynomial):
            if t._extension != extension or t._f.base_ring() is not self._f.base_ring():
                raise ValueError(f"t must belong to the same ring and extension, unlike {brief(t)}")
            return LinearizedPolynomial(self._f * t._f, extension)
        value = operate(
            extension.tower.theta.working, self._coefficients, extension.tower.working("t", t)
        )
        return extension.tower.theta.kind.from_working([value])[0]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LinearizedPolynomial) and (
            self._extension == other._extension and self._coefficients == other._coefficients
        )

    def __hash__(self) -> int:
        return hash((self._extension, len(self._coefficients)))

    def __reduce__(self) -> Reduction:
        return LinearizedPolynomial, (self._f, self._extension)

    def _repr_(self) -> str:
        theta = self._extension.tower.theta

        def monomial(i: int) -> str:
            if not theta.kind.is_finite:
                return f"theta^{i}(.)"
            p, h = _frobenius(theta)
            return f"t^({p}^{h * i})" if i else "t"

        terms = [(i, c) for i, c in enumerate(self._f.list()) if c][::-1]
        return " + ".join(("" if c == 1 else f"({c})*") + monomial(i) for i, c in terms) or "0"


def _frobenius(theta: Automorphism) -> tuple[int, int]:
    r"""Return `p` and the least `h > 0` such that `\theta` raises to the power `p^h`."""
    kind = theta.kind
    if not isinstance(kind, FiniteKind):
        raise ValueError(
            f"the twist is a power map only over a finite field, not over {kind.short_name()}; "
            "use LinearizedPolynomial(f) as an operator"
        )
    return kind.p, kind.frobenius_exponent(theta.images) or kind.degree


def minimal_linearized_polynomial(
    gamma: Scalar, extension: AutomorphismExtension
) -> LinearizedPolynomial:
    r"""
    Return the least monic linearized polynomial over `L` that vanishes at ``gamma`` in `M`.

    By Proposition A.7 it is `\Phi` of the closure of `x - \theta(\gamma)/\gamma`.

    EXAMPLES::

        sage: from skewcodes import extend_automorphism, minimal_linearized_polynomial
        sage: ext = extend_automorphism(GF(4, 'b').frobenius_endomorphism(), 2)
        sage: minimal_linearized_polynomial(ext.field().gen(), ext)
        t^(2^2) + (b + 1)*t^(2^1) + (b)*t
    """
    f = closed_annihilator(checked_extension(extension), [extension.tower.working("gamma", gamma)])
    return LinearizedPolynomial(f, extension)


def cyclotomic_space(gamma: Scalar, extension: AutomorphismExtension) -> list[Element]:
    r"""
    Return a basis of the root space of :func:`minimal_linearized_polynomial`.

    EXAMPLES::

        sage: from skewcodes import cyclotomic_space, extend_automorphism
        sage: ext = extend_automorphism(GF(4, 'b').frobenius_endomorphism(), 3)
        sage: len(cyclotomic_space(ext.normal_element(), ext))
        3
    """
    return minimal_linearized_polynomial(gamma, extension).root_space()
