"""
Duality, one component at a time.

If the constant a has a * conj(a) = 1, the shift keeps the form on the words, and so does y. The
component of a prime is then orthogonal to all but that of its conjugate reciprocal. On their fixed
points the form comes from one with values in the chain ring, with the involution y -> 1/y. That
ring is k[t]/(t^e) with t = pi, since e is a power of the characteristic.
"""

from __future__ import annotations

from functools import cached_property
from itertools import chain, count, zip_longest
from math import isqrt
from random import Random

from sage.matrix.constructor import matrix
from sage.misc.randstate import seed as sage_seed
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from skewcodes._types import Function, Polynomial
from skewcodes.fields import FiniteKind
from skewcodes.polynomials.arithmetic import Coefficients
from skewcodes.polynomials.divisors._forms import elements
from skewcodes.polynomials.divisors._isotropic import (
    Form,
    Isotropic,
    Nondegenerate,
    Setting,
    dual_rows,
)
from skewcodes.polynomials.divisors.chain_ring import _COUNTS, _stretched
from skewcodes.polynomials.divisors.components import Component, CyclicModule


def blocks(module: CyclicModule, bar: Function, duality: str) -> list[Block]:
    """Return the components, each together with its dual one."""
    waiting, found = list(module.components), []
    while waiting:
        first = waiting[0]
        reverse = module._ring([bar(c) for c in reversed(first.prime.list())])
        partner = next(c for c in waiting if c.prime * reverse.leading_coefficient() == reverse)
        found.append(Block(module, [first] if partner is first else [first, partner], bar, duality))
        waiting = [c for c in waiting if c is not first and c is not partner]
    return found


class Block:
    """The submodules with a duality in a component that is its own dual, or in two dual ones."""

    def __init__(
        self, module: CyclicModule, sides: list[Component], bar: Function, duality: str
    ) -> None:
        self._module, self._sides, self._bar = module, sides, bar
        first = self._first = sides[0]
        self._is_dual = duality == "dual-containing"
        r, most = first._columns, first._most
        is_bilinear = first.degree == 1 and all(bar(b) == b for b in module._fixed_basis)
        self._kind = "pair" if len(sides) == 2 else "bilinear" if is_bilinear else "hermitian"
        setting = Setting(r, first.depth, int(first._residues), self._kind, lambda: self._form)
        allowed = range(r - most, r + 1) if self._is_dual else range(most + 1)
        self._numbering = (Nondegenerate if duality == "lcd" else Isotropic)(setting, allowed)
        self._length = len(sides) * r * first.depth
        counts = self._numbering.counts
        if self._is_dual:
            counts = _COUNTS([counts[self._length - i] for i in range(self._length + 1)])
        self.counts = _stretched(counts, first.degree)

    def generators(self, dimension: int, index: int) -> list[Coefficients]:
        """Return fixed points that generate a submodule."""
        length, e = dimension // self._first.degree, self._first.depth
        if not length:
            return []
        rows = self._numbering.basis(self._length - length if self._is_dual else length, index)
        if self._is_dual:
            rows = dual_rows(self._form, rows, self._kind == "pair")
        found = [
            [
                component._element([self._scalar(side, a.shift(level)) for a in entries])
                for at, level, entries in rows
                if at == side and level < e
            ]
            for side, component in enumerate(self._sides)
        ]
        return summed(*found) if len(found) == 2 else found[0]

    def _scalar(self, side: int, series: Polynomial) -> Polynomial:
        """Return an element of k[t]/(t^e) as a polynomial in y."""
        digits = chain(*map(self._form.kind.coordinates, series.truncate(self._first.depth)))
        terms = zip(digits, self._bases[side])
        return sum((b if d == 1 else b * d for d, b in terms if d), self._module._ring.zero())

    def _coordinates(self, f: Polynomial, size: int) -> list[int]:
        return list(chain(*map(self._module._kind.coordinates, f.padded_list(size))))

    @cached_property
    def _residue_field(self) -> tuple[FiniteKind, Polynomial]:
        """The field k, and the root of its modulus in the chain ring."""
        module, prime = self._module, self._first.prime
        kind, degree = module._kind, self._first.degree * len(module._fixed_basis)
        if degree == 1:
            return FiniteKind(kind.prime_field), module._ring.one()
        size = int(self._first._residues)
        for number in count():
            root = module._central(Random(number).getrandbits(size.bit_length() + 8) % size)
            powers = [module._ring.one()]
            while len(powers) <= degree:
                powers.append(powers[-1] * root % prime)
            *rows, last = (self._coordinates(f, self._first.degree) for f in powers)
            if (lower := matrix(kind.prime_field, rows)).rank() == degree:
                break
        modulus = [*-lower.solve_left(vector(kind.prime_field, last)), 1]
        with sage_seed(0):
            field = GF(kind.p**degree, "r", modulus=PolynomialRing(kind.prime_field, "x")(modulus))
        # Raising to the power e is a homomorphism from the residue field into the chain ring.
        return FiniteKind(field), root**self._first.depth

    @cached_property
    def _bases(self) -> list[list[Polynomial]]:
        """For each side, the images of the basis of k[t]/(t^e) over the prime field."""
        (kind, root), prime, e = self._residue_field, self._first.prime, self._first.depth
        found = []
        for side, component in enumerate(self._sides):
            modulus = component.prime**e
            r, t = (self._conjugate(f, modulus) if side else f for f in (root, prime))
            basis = [self._module._ring.one()]
            for i in range(1, kind.degree * e):
                basis.append(
                    (basis[-1] * r if i < kind.degree else basis[-kind.degree] * t) % modulus
                )
            found.append(basis)
        return found

    def _conjugate(self, f: Polynomial, modulus: Polynomial) -> Polynomial:
        """Return conj(f)(1/y) modulo ``modulus``."""
        total = self._module._ring.zero()
        for c in reversed(f.list()):
            total = (total - modulus * (total[0] / modulus[0])).shift(-1) + self._bar(c)
        return total

    @cached_property
    def _form(self) -> Form:
        kind, first, e = self._residue_field[0], self._first, self._first.depth
        modulus, r = first.prime**e, first.rank
        ring = PolynomialRing(kind.field, "t", implementation="generic")
        wanted = [*self._gram(modulus), self._conjugate(first.prime, modulus)]
        if self._kind == "pair":
            del wanted[-1]
        size, prime_field = modulus.degree(), kind.prime_field
        basis, values = (
            matrix(prime_field, [self._coordinates(f, size) for f in some])
            for some in (self._bases[0], wanted)
        )
        series = [ring(elements(kind, list(map(int, row)))) for row in basis.solve_left(values)]
        places = [divmod(i, r) for i in range(first._columns)]
        gram = [[series[i * r + j] * int(a == b) for b, j in places] for a, i in places]
        power = isqrt(kind.size)
        bar = (lambda c: c**power) if self._kind == "hermitian" else None
        return Form(kind, e, gram, bar, None if self._kind == "pair" else series[-1])

    def _gram(self, modulus: Polynomial) -> list[Polynomial]:
        """Return the products of the two bases in the chain ring, row by row, up to a unit."""
        module, ring, zero = self._module, self._module._ring, self._module.sigma.field.zero()
        if self._first.rank == 1:
            return [ring.one()]
        size, products = modulus.degree(), []
        others = [list(map(self._bar, v)) for v in self._sides[-1]._basis]
        for u in self._first._basis:
            orbit = [module._reduce(u)]
            while len(orbit) < size:
                orbit.append(module._reduce(ring(orbit[-1]).shift(module.sigma.order)))
            for v in others:
                # The series of the <y^j u, v> / y^(j + 1) is a fraction over the modulus.
                terms = [sum((a * b for a, b in zip(w, v)), zero) for w in reversed(orbit)]
                products.append((ring(terms) * modulus).shift(-size))
        # The products are one unit times elements of the chain ring; its norm lies in that ring.
        unit = next(f for f in products if f % self._first.prime)
        cofactor = ring.one()
        for _ in range(module.sigma.order - 1):
            unit = module._conjugate(unit)
            cofactor = cofactor * unit % modulus
        return [f * cofactor % modulus for f in products]


def summed(left: list[Coefficients], right: list[Coefficients]) -> list[Coefficients]:
    """Return generators of the sum of submodules of different components."""
    # The centre separates the components again, so a sum generates both of its terms.
    return [
        [s + t for s, t in zip(u, v)] if u and v else u or v for u, v in zip_longest(left, right)
    ]
