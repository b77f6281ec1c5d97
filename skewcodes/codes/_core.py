"""A skew cyclic code as a vector space: its polynomials, matrices, members and equality."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from sage.categories.modules import Modules
from sage.coding.abstract_code import AbstractCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.modules.free_module import VectorSpace
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from skewcodes._checks import brief
from skewcodes._types import Element
from skewcodes.fields import Automorphism, Band, LinearMap
from skewcodes.fields.automorphisms import automorphism
from skewcodes.fields.rings import skew_polynomial_ring
from skewcodes.polynomials.arithmetic import Coefficients, right_divide, shifts


class Core(AbstractLinearCode):
    """The words that are left multiples of a monic ``generator`` over the field of ``twist``."""

    _family = "skew cyclic"

    def _set_up(
        self,
        twist: Automorphism,
        generator: Coefficients,
        length: int,
        constant: Element,
        name: str,
    ) -> None:
        field = twist.field
        self._twist, self._constant, self._variable = twist, constant, name
        self._coefficients = generator
        self._dimension = ZZ(length - len(generator) + 1)
        # Sage's constructor declares every code finite, so its steps are taken here instead.
        AbstractCode.__init__(self, ZZ(length), "Vector", "HartmannTzeng")
        self._generic_constructor = LinearCode
        category = Modules(field).FiniteDimensional().WithBasis()
        self._space = VectorSpace(field, length)
        self.Element = self._space.Element
        category = category.Finite() if twist.kind.is_finite else category
        Parent.__init__(self, base=field, facade=self._space, category=category)

    @cached_property
    def _generator(self) -> Coefficients:
        """The generator over the fast copy of the field."""
        return self._twist.kind.to_working(self._coefficients)

    @cached_property
    def _modulus(self) -> Coefficients:
        kind = self._twist.kind
        zero, one = kind.working.field.zero(), kind.working.field.one()
        return [*kind.to_working([-self._constant]), *[zero] * (self.length() - 1), one]

    @cached_property
    def _division(self) -> tuple[Coefficients, Coefficients]:
        return right_divide(self._twist.working, self._modulus, self._generator)

    @cached_property
    def _reciprocal_check(self) -> Coefficients:
        """The polynomial whose shifts are the parity checks; its constant term is 1."""
        twist, n = self._twist.working, self.length()
        return [c and (twist ** (i - n))(c) for i, c in enumerate(reversed(self._division[0]))]

    @cached_property
    def _check_rows(self) -> list[Band]:
        count = self.length() - self.dimension()
        return list(enumerate(shifts(self._twist.working, self._reciprocal_check, count)))

    @cached_property
    def _parity_checks(self) -> LinearMap:
        return self._twist.kind.working.linear_map(self._check_rows)

    def _vector(self, entries: list[Element]) -> Any:
        return self._space.element_class(self._space, entries, False, False)

    def _polynomial(self, coefficients: Coefficients) -> Any:
        return self.polynomial_ring()(self._twist.kind.from_working(coefficients))

    def _banded_matrix(self, rows: Sequence[Band]) -> Any:
        n, zero = self.length(), self.base_field().zero()
        # Rows repeat with the order of sigma, so each distinct one is converted once.
        moved = {id(row): row for _, row in rows}
        moved = {key: self._twist.kind.from_working(row) for key, row in moved.items()}
        entries = [[zero] * at + moved[id(row)] + [zero] * (n - at - len(row)) for at, row in rows]
        found = matrix(self.base_field(), len(rows), n, entries)
        found.set_immutable()
        return found

    def _require_finite(self, method: str, otherwise: str = "") -> None:
        if not self._twist.kind.is_finite:
            raise ValueError(
                f"{method} needs a code over a finite field, but this one is over "
                f"{self._twist.kind.short_name()}" + (f"; {otherwise}" if otherwise else "")
            )

    def ambient_space(self) -> Any:
        r"""
        Return `L^n`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(4, 'b').frobenius_endomorphism(), 6, 2).ambient_space()
            Vector space of dimension 6 over Finite Field in b of size 2^2
        """
        return self._space

    def sigma(self) -> Any:
        r"""
        Return the automorphism `\sigma`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2).sigma().order()
            3
        """
        return automorphism(self._twist)

    def constant(self) -> Element:
        r"""
        Return the `\lambda` such that the generator divides `x^n - \lambda`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2).constant()
            1
        """
        return self._constant

    def polynomial_ring(self) -> Any:
        r"""
        Return the ring `L[x; \sigma]`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(8, 'b').frobenius_endomorphism(), 6, 2).polynomial_ring()
            Ore Polynomial Ring in x over Finite Field in b of size 2^3 twisted by b |--> b^2
        """
        return skew_polynomial_ring(self._twist, self._variable)

    def generator_polynomial(self) -> Any:
        r"""
        Return the monic generator `g`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3, jump_size=5).generator_polynomial()
            x^8 + (1/(z^3 + z))*x^4 + z^2/(z^3 + z^2 + z + 1)
        """
        return self.polynomial_ring()(list(self._coefficients))

    def check_polynomial(self) -> Any:
        r"""
        Return the `h` with `h g = x^n - \lambda`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: C.check_polynomial() * C.generator_polynomial()
            x^6 + 1
        """
        return self._polynomial(self._division[0])

    @cached_method
    def parity_check_matrix(self) -> Any:
        r"""
        Return the parity check matrix whose rows are the shifts of one word of the dual code.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: C.generator_matrix() * C.parity_check_matrix().T == 0
            True
        """
        return self._banded_matrix(self._check_rows)

    def syndrome(self, r: Any) -> Any:
        r"""
        Return the product of the parity check matrix with the word ``r``.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: C.syndrome([1, 0, 0, 0, 0, 0])
            (1, 0)
        """
        kind = self._twist.kind
        values = self._parity_checks(kind.to_working(kind.elements("r", r, self.length())))
        return VectorSpace(kind.field, len(values))(kind.from_working(values))

    def shift(self, word: Any) -> Any:
        r"""
        Return `x` times ``word``: `(\lambda \sigma(c_{n-1}), \sigma(c_0), \dots, \sigma(c_{n-2}))`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: C.shift(C.random_element()) in C
            True
        """
        kind = self._twist.kind
        entries = kind.to_working(kind.elements("word", word, self.length()))
        *moved, last = kind.from_working(list(map(self._twist.working, entries)))
        return self._vector([last * self._constant, *moved])

    def cardinality(self) -> Any:
        r"""
        Return the number of codewords.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 3, 2).cardinality()
            +Infinity
        """
        if self._twist.kind.is_finite:
            return self.base_field().order() ** self.dimension()
        return Infinity if self.dimension() else ZZ.one()

    def __len__(self) -> int:
        if self.cardinality() is Infinity:
            raise TypeError(f"the {self} is infinite; its length is C.length()")
        return int(self.cardinality())

    def __iter__(self) -> Iterator[Any]:
        if not self.dimension():
            return iter([self.zero()])
        self._require_finite("listing the words", "use random_element()")
        return AbstractLinearCode.__iter__(self)

    def __contains__(self, word: Any) -> bool:
        kind = self._twist.kind
        try:
            entries = kind.elements("word", word, self.length())
        except (TypeError, ValueError):
            return False
        return self._parity_checks.kills(kind.to_working(entries))

    def __call__(self, word: Any = 0) -> Any:
        """Return a codeword as a vector, or encode a message."""
        if not hasattr(word, "__len__") and word == 0:
            return self.zero()
        entries = self._twist.kind.elements("word", word)
        if len(entries) != self.length():
            return self.encode(entries)
        if entries not in self:
            raise ValueError(f"word must be a codeword, but {brief(word)} is not; decode it first")
        return self._vector(entries)

    def _an_element_(self) -> Any:
        zero, k = self.base_field().zero(), self.dimension()
        return self._vector(self._coefficients + [zero] * (k - 1)) if k else self.zero()

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, AbstractLinearCodeNoMetric):
            return False
        if self.ambient_space() != other.ambient_space() or self.dimension() != other.dimension():
            return False
        if isinstance(other, Core):
            # The generator is the monic codeword of least degree, whatever the automorphism.
            if self._coefficients != other._coefficients:
                return False
            if self._twist == other._twist:
                return True
        return all(row in self for row in other.gens())

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(
            (int(self.length()), repr(list(map(self._twist.kind.dump, self._coefficients))))
        )

    def _details(self) -> str:
        return ""

    def _kind_of_code(self) -> str:
        return f"{self._family if self._constant == 1 else 'skew constacyclic'} code"

    def _repr_(self) -> str:
        size, field = f"[{self.length()}, {self.dimension()}]", self._twist.kind.short_name()
        return f"{size} {self._kind_of_code()} over {field}{self._details()}"

    def _latex_(self) -> str:
        size, field = f"[{self.length()}, {self.dimension()}]", self._twist.kind.latex_name()
        details = self._details() and rf"\text{{{self._details()}}}"
        return rf"{size}\text{{ {self._kind_of_code()} over }}{field}{details}"
