"""Matrix products over rational functions, with one gcd for each result and not for each term."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from skewcodes._types import Element, Polynomial
from skewcodes.fields.kinds._base import Band, LinearMap
from skewcodes.fields.kinds._finite import FiniteKind
from skewcodes.fields.kinds._kronecker import Packing

if TYPE_CHECKING:
    from skewcodes.fields.kinds._rational import RationalKind


class FractionMap(LinearMap):
    """A banded matrix of rational functions, kept as rows of polynomials over a denominator."""

    def __init__(self, kind: RationalKind, rows: Sequence[Band]) -> None:
        self._kind = kind
        cleared = [self._cleared(row) for _, row in rows]
        self._bottoms = [bottom for _, bottom in cleared]
        self._tops = [
            {at + i: top for i, top in tops.items()} for (at, _), (tops, _) in zip(rows, cleared)
        ]
        self._packing = None
        if isinstance(kind.constants, FiniteKind) and Packing.suits(kind.constants):
            sizes = (sum(int(top.degree()) + 1 for top in row.values()) for row in self._tops)
            self._packing = packing = Packing(kind.constants, max(sizes, default=0))
            self._packed = [{j: packing.pack(top) for j, top in row.items()} for row in self._tops]

    def _cleared(self, values: Sequence[Element]) -> tuple[dict[int, Polynomial], Polynomial]:
        """Return the nonzero values, by index, times their common denominator; and that."""
        parts = {i: (v.numerator(), v.denominator()) for i, v in enumerate(values) if v}
        common = self._kind.ring.one()
        for _, bottom in parts.values():
            if bottom != 1 and (remainder := common % bottom):
                common *= bottom // bottom.gcd(remainder)
        if common == 1:
            return {i: top for i, (top, _) in parts.items()}, common
        return {i: top * (common // bottom) for i, (top, bottom) in parts.items()}, common

    def _products(self, tops: dict[int, Polynomial]) -> Iterator[Polynomial]:
        if self._packing is None:
            zero = self._kind.ring.zero()
            for row in self._tops:
                yield sum((entry * tops[j] for j, entry in row.items() if j in tops), zero)
            return
        packed = {j: self._packing.pack(top) for j, top in tops.items()}
        for numbers in self._packed:
            total = sum(entry * packed[j] for j, entry in numbers.items() if j in packed)
            yield self._kind.polynomial(self._packing.unpack(total))

    def __call__(self, values: Sequence[Element]) -> list[Element]:
        tops, common = self._cleared(values)
        pairs = zip(self._products(tops), self._bottoms)
        return [self._quotient(top, bottom * common) for top, bottom in pairs]

    def on_support(self, values: dict[int, Element]) -> list[Element]:
        zero = self._kind.field.zero()
        return self([values.get(j, zero) for j in range(max(values, default=0) + 1)])

    def _quotient(self, top: Polynomial, bottom: Polynomial) -> Element:
        if not top:
            return self._kind.field.zero()
        if bottom.degree() and (divisor := top.gcd(bottom)).degree():
            top, bottom = top // divisor, bottom // divisor
        if bottom.leading_coefficient() == 1:
            return self._kind.fraction(top, bottom)
        return self._kind.from_parts(top.list(), bottom.list())

    def kills(self, values: Sequence[Element]) -> bool:
        return not any(self._products(self._cleared(values)[0]))
