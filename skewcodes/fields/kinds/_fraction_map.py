"""Matrix products over rational functions, with one gcd for each result and not for each term."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from skewcodes._types import Element
from skewcodes.fields.kinds._base import Band, LinearMap


class FractionMap(LinearMap):
    """A banded matrix of rational functions, kept as rows of polynomials over a denominator."""

    def __init__(self, kind: Any, rows: Sequence[Band]) -> None:
        self._kind = kind
        self._one = kind.ring.one()
        self._cleared_rows = [(at, *self._cleared(row)) for at, row in rows]

    def _cleared(self, values: Sequence[Element]) -> tuple[dict[int, Any], Any]:
        """Return the nonzero values, by index, times their common denominator; and that."""
        parts = {
            i: (value.numerator(), value.denominator()) for i, value in enumerate(values) if value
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
        return self._kind.from_parts(*((p // divisor).list() for p in (top, bottom)))

    def kills(self, values: Sequence[Element]) -> bool:
        return not any(top for top, _ in self._products(self._cleared(values)[0]))
