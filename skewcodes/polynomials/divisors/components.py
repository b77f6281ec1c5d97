r"""
The primary components of `R/R(x^n - a)`

Let `R = L[x; \sigma]` with `L` finite, `\sigma` of order `\mu` and fixed field `K`. The centre of
`R` is `K[y]`, where `y = x^\mu`. Put `g = \gcd(n, \mu)` and `m = n/g`. On the basis `x^i` of
`V = R/R(x^n - a)`, the element `y` acts in `g` cycles of length `m`, and
`y^m x^i = \sigma^i(c) x^i` with `c = a \, \sigma^g(a) \cdots \sigma^{\mu - g}(a)`.
If `c` has the minimal polynomial `P` over `K`, then `V` is free of rank `r = g / \deg P` over
`L[y]/(P(y^m))`. So `V` has one component `V_\pi` for each prime power `\pi^e` in `P(y^m)`, and
only a commutative polynomial is ever factored.

In `B = L[y]/(\pi^e)` there is a `w` of norm `1/y`. Then `wx` is a semilinear map of order `\mu`
on `V_\pi`. By Galois descent its fixed points are a free module of rank `r` over the chain ring
`K[y]/(\pi^e)`, whose submodules generate the `R`-submodules of `V_\pi`, each one once.

EXAMPLES::

    sage: from skewcodes.fields.automorphisms import as_automorphism
    sage: from skewcodes.polynomials.divisors.components import CyclicModule
    sage: L = GF(4)
    sage: V = CyclicModule(as_automorphism(L.frobenius_endomorphism()), 12, L(1))
    sage: [(part.prime, part.depth, part.rank) for part in V.components]
    [(y + 1, 2, 2), (y^2 + y + 1, 2, 2)]
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import count, islice
from typing import Any

from sage.groups.generic import discrete_log
from sage.matrix.constructor import matrix
from sage.misc.randstate import seed as sage_seed
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from skewcodes.fields import Automorphism
from skewcodes.polynomials.arithmetic import right_gcd, trimmed
from skewcodes.polynomials.divisors.chain_ring import Submodules


class CyclicModule:
    r"""
    The left module `R/R(x^n - a)`, whose elements are lists of `n` coefficients.

    The attribute ``components`` lists its primary components, in an order that is the same in
    every release and on every Sage.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.divisors.components import CyclicModule
        sage: L = GF(4)
        sage: V = CyclicModule(as_automorphism(L.frobenius_endomorphism()), 30, L(1))
        sage: [part.degree for part in V.components]
        [1, 2, 4, 4, 4]
    """

    def __init__(self, sigma: Automorphism, length: int, constant: Any) -> None:
        self.sigma, self.length, self.constant = sigma, int(length), constant
        field, cycles = sigma.field, math.gcd(length, sigma.order)
        kind: Any = sigma.kind  # that of a finite field
        self._kind = kind
        self._ring = PolynomialRing(field, "y", implementation="generic")  # NTL is slow to read
        self._fixed_size = ZZ(field.characteristic()) ** (field.degree() // sigma.order)
        self._constants = sigma.orbit(constant, sigma.order)  # x^(n+i) = sigma^i(a) x^i
        binomial = self._ring.gen() ** (length // cycles) - math.prod(self._constants[::cycles])
        conjugates = self._orbit(binomial)
        self._annihilator = math.prod(conjugates)
        with sage_seed(0):  # factoring draws random numbers
            depths: Any = {math.prod(self._orbit(f)): int(e) for f, e in binomial.factor()}
        primes = sorted(depths, key=lambda f: (f.degree(), [*map(kind.coordinates, f)]))
        rank = cycles // len(conjugates)
        self.components = [Component(self, prime, depths[prime], rank) for prime in primes]

    def generator(self, elements: list[list[Any]], start: list[Any] | None = None) -> list[Any]:
        r"""
        Return the monic divisor of `x^n - a` that generates the same submodule as ``elements``,
        together with the divisor ``start`` if that is given.

        EXAMPLES::

            sage: from skewcodes.fields.automorphisms import as_automorphism
            sage: from skewcodes.polynomials.divisors.components import CyclicModule
            sage: L.<a> = GF(4)
            sage: V = CyclicModule(as_automorphism(L.frobenius_endomorphism()), 2, L(1))
            sage: V.generator([[L(1), a]]), V.generator([])
            ([a + 1, 1], [1, 0, 1])
        """
        field = self.sigma.field
        divisor = start or [-self.constant] + [field.zero()] * (self.length - 1) + [field.one()]
        for element in elements:
            divisor = right_gcd(self.sigma, trimmed(element), divisor)
        return divisor

    def _conjugate(self, f: Any) -> Any:
        return self._ring([self.sigma(c) for c in f.list()])

    def _orbit(self, f: Any) -> list[Any]:
        orbit = [f]
        while (f := self._conjugate(f)) != orbit[0]:
            orbit.append(f)
        return orbit

    def _spread(self, f: Any) -> Any:
        """Return f(x^mu), which multiplies from the left as a commutative polynomial does."""
        coefficients = [self.sigma.field.zero()] * ((f.degree() + 1) * self.sigma.order)
        coefficients[:: self.sigma.order] = f.list()
        return self._ring(coefficients)

    def _reduce(self, f: Any) -> list[Any]:
        """Return the element of the module with the coefficients of the commutative ``f``."""
        n, mu = self.length, self.sigma.order
        coefficients = f.list()
        for i in reversed(range(len(coefficients) - n)):
            coefficients[i] += coefficients.pop() * self._constants[i % mu]
        return coefficients + [self.sigma.field.zero()] * (n - len(coefficients))

    @cached_property
    def _fixed_basis(self) -> list[Any]:
        """The echelon basis of K over the prime field; it starts with 1."""
        kind, powers = self._kind, self._kind.basis()
        moves = matrix(kind.prime_field, [kind.coordinates(self.sigma(b) - b) for b in powers])
        kernel = moves.left_kernel().basis_matrix().echelon_form()
        return [sum(int(d) * b for d, b in zip(row, powers)) for row in kernel]

    def _central(self, number: int) -> Any:
        """Return the polynomial over K whose coefficients are the digits of ``number``."""
        p, basis = self.sigma.field.characteristic(), self._fixed_basis
        return self._ring(
            [
                sum(d * b for d, b in zip(coefficient.digits(p), basis))
                for coefficient in ZZ(number).digits(self._fixed_size)
            ]
        )

    def _scrambled(self, size: int) -> Iterator[Any]:
        """Yield polynomials with ``size`` coefficients that look random, but never change."""
        elements = map(self._kind.scrambled_element, count())
        while True:
            yield self._ring(list(islice(elements, size)))

    @cached_property
    def _trace_one(self) -> Any:
        """An element of L whose trace to K is 1."""
        element = self.sigma.field.one()
        while not (trace := sum(self.sigma.orbit(element, self.sigma.order))):
            element *= self.sigma.field.gen()
        return element / trace


@lru_cache(maxsize=16)
def _submodules(rank: int, depth: int, residues: int) -> Submodules:
    return Submodules(rank, depth, residues)


class Component:
    r"""
    The component `V_\pi` of a :class:`CyclicModule`.

    Its attributes are ``prime`` (`\pi`), ``degree`` (that of `\pi`, and the dimension of a simple
    submodule over `L`), ``depth`` (`e`), ``rank`` (`r`) and ``counts``, the polynomial in which
    `t^k` counts the submodules of dimension `k`.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.divisors.components import CyclicModule
        sage: L = GF(4)
        sage: V = CyclicModule(as_automorphism(L.frobenius_endomorphism()), 6, L(1))
        sage: V.components[1].counts
        t^4 + 5*t^2 + 1
    """

    def __init__(self, module: CyclicModule, prime: Any, depth: int, rank: int) -> None:
        self._module, self.prime, self.depth, self.rank = module, prime, depth, rank
        self.degree = int(prime.degree())
        self._submodules = _submodules(rank, depth, module._fixed_size**self.degree)
        counts = self._submodules.counts()
        self.counts = counts.parent()({i * self.degree: c for i, c in enumerate(counts)})

    def generators(self, dimension: int, index: int) -> list[list[Any]]:
        r"""
        Return generators of submodule number ``index`` among those of the given dimension.

        EXAMPLES::

            sage: from skewcodes.fields.automorphisms import as_automorphism
            sage: from skewcodes.polynomials.divisors.components import CyclicModule
            sage: L.<a> = GF(4)
            sage: V = CyclicModule(as_automorphism(L.frobenius_endomorphism()), 2, L(1))
            sage: sorted(V.generator(V.components[0].generators(1, i)) for i in range(3))
            [[1, 1], [a, 1], [a + 1, 1]]
        """
        module, elements = self._module, []
        for row in self._submodules.basis(dimension // self.degree, index):
            total = module._ring.zero()
            for column, entry in row.items():
                scalar = sum(module._central(digit) * self.prime**u for u, digit in entry.items())
                total += module._spread(scalar) * self._basis[column]
            elements.append(module._reduce(total))
        return elements

    @cached_property
    def _basis(self) -> list[Any]:
        """A basis of the fixed points of wx over the chain ring, as commutative polynomials."""
        module, ring = self._module, self._module._ring
        cofactor = module._spread(module._annihilator // self.prime**self.depth)
        if self.rank == 1:  # the submodules form a chain, so any generator will do
            return [ring(module._reduce(cofactor))]
        with sage_seed(0):
            w = module._spread(self._lift(self._solve_norm_equation()))
        basis: list[Any] = []
        spanned = module.generator([])
        starts = module._scrambled(min(module.length, module.sigma.order * self.degree))
        while len(basis) < self.rank:
            trace = start = next(starts)
            for _ in range(module.sigma.order - 1):
                trace = start + ring(module._reduce(w * module._conjugate(trace).shift(1)))
            element = module._reduce(cofactor * trace)
            larger = module.generator([element], spanned)
            if len(spanned) - len(larger) == self.degree * self.depth:
                basis.append(ring(element))
                spanned = larger
        return basis

    def _norm(self, f: Any, modulus: Any) -> Any:
        product = f
        for _ in range(self._module.sigma.order - 1):
            product = f * self._module._conjugate(product) % modulus
        return product

    def _solve_norm_equation(self) -> Any:
        """Return an element of norm 1/y modulo the prime."""
        module, mu = self._module, ZZ(self._module.sigma.order)
        residues = module._ring.quotient(self.prime)
        y = residues.gen()
        # The units of K[y]/(prime) have order smooth * rough. On the part of order `rough`, the
        # norm is the mu-th power and can be undone; on the other part, logarithms are easy.
        units = module._fixed_size**self.degree - 1
        rough = units.prime_to_m_part(mu)
        smooth = units // rough
        _, i, j = rough.xgcd(mu)
        w = y ** (-j % units)
        for candidate in module._scrambled(self.degree) if smooth > 1 else ():
            z = residues(candidate) ** rough
            norm = residues(self._norm(z.lift(), self.prime))
            if norm and all(norm ** (smooth // p) != 1 for p in smooth.prime_divisors()):
                w *= z ** (-i * discrete_log(y**rough, norm, ord=smooth) % smooth)
                break
        return w.lift()

    def _lift(self, w: Any) -> Any:
        """Turn a norm 1/y modulo the prime into one modulo its power, by Newton's method."""
        modulus = self.prime**self.depth
        while defect := (1 - self._norm(w, modulus).shift(1)) % modulus:
            w = w * (1 + self._module._trace_one * defect) % modulus
        return w
