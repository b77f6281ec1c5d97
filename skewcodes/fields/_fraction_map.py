"""Matrix products over rational functions, with one gcd for each result and not for each term."""

from __future__ import annotations

import weakref
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from sage.libs.pari import pari

from skewcodes.fields._base import Band, Element, LinearMap

# PARI crashes if its objects are freed on another thread, and the garbage collector can run on any.
# So those of a map are held here, until the next map is made.
_HELD: list[tuple[weakref.ref[Any], list[Any]]] = []


class FractionMap(LinearMap):
    """A banded matrix of rational functions, kept as rows of polynomials over a denominator."""

    def __init__(self, kind: Any, rows: Sequence[Band]) -> None:
        self._kind = kind
        # Over these constants PARI multiplies polynomials several times faster than Sage.
        self._uses_pari = kind.constants.is_finite and kind.constants.degree > 1
        self._to_pari = lru_cache(maxsize=2**16)(pari)
        self._from_pari = lru_cache(maxsize=2**16)(kind.constants.field)
        self._one = self._lift(kind.ring.one())
        self._cleared_rows = [(at, *self._cleared(row)) for at, row in rows]
        _HELD[:] = [(owner, state) for owner, state in _HELD if owner() is not None]
        _HELD.append((weakref.ref(self), list(vars(self).values())))

    def _lift(self, polynomial: Any) -> Any:
        if self._uses_pari:
            return pari(list(map(self._to_pari, polynomial.list()))).Polrev()
        return polynomial

    def _coefficients(self, polynomial: Any) -> list[Element]:
        if self._uses_pari:
            return list(map(self._from_pari, polynomial.Vecrev()))
        return polynomial.list()

    def _cleared(self, values: Sequence[Element]) -> tuple[dict[int, Any], Any]:
        """Return the nonzero values, by index, times their common denominator; and that."""
        parts = {
            i: (self._lift(value.numerator()), self._lift(value.denominator()))
            for i, value in enumerate(values)
            if value
        }
        common = self._one
        for _, bottom in parts.values():
            if remainder := common % bottom:
                common *= bottom // bottom.gcd(remainder)
        return {i: top * (common // bottom) for i, (top, bottom) in parts.items()}, common

    def _products(self, tops: dict[int, Any]) -> Any:
        for at, row, bottom in self._cleared_rows:
            yield sum(entry * tops[at + i] for i, entry in row.items() if at + i in tops), bottom

    def __call__(self, values: Sequence[Element]) -> list[Element]:
        tops, common = self._cleared(values)
        return [self._quotient(top, bottom * common) for top, bottom in self._products(tops)]

    def on_support(self, values: dict[int, Element]) -> list[Element]:
        return self([values.get(j, 0) for j in range(max(values, default=0) + 1)])

    def _quotient(self, top: Any, bottom: Any) -> Element:
        if not top:
            return self._kind.field.zero()
        divisor = top.gcd(bottom)
        return self._kind.from_parts(*(self._coefficients(p // divisor) for p in (top, bottom)))

    def kills(self, values: Sequence[Element]) -> bool:
        return not any(top for top, _ in self._products(self._cleared(values)[0]))
