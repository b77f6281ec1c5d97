"""All codewords within a radius of a word, from the covers of the half-distance decoder."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from skewcodes._checks import integer
from skewcodes._types import Element, Vector, Word
from skewcodes.decoders._interface import Code
from skewcodes.decoders.generic._finite import shape_of
from skewcodes.decoders.generic._lifting import Lifting, NoCover, image_shape
from skewcodes.decoders.generic._plans import affordable_radius
from skewcodes.decoders.generic._trapping import Trap
from skewcodes.work_limits import LimitError, limits

_ENTRIES = 200  # in a list of codewords, for each set that limits.decoder_search allows


class ListDecoder:
    """The lists of one code; it keeps the covers of the last few radii."""

    def __init__(self, code: Code) -> None:
        self._code, self._span = code, code.span
        self._lifting = None if code.span.kind.is_finite else Lifting(code)
        self._trap = lru_cache(maxsize=4)(self._new_trap)

    def _new_trap(self, radius: int, limit: float) -> Trap | None:
        span = self._span
        return Trap.cheapest(shape_of(span), span.generator_array, radius, span.shift, limit, 100)

    def _over_finite_field(self, word: list[Element], radius: int) -> list[list[Element]]:
        trap = self._trap(radius, limits.decoder_search)
        if trap is None:
            raise NoCover
        received, found = trap.symbols.encode(word)[None], set[tuple[int, ...]]()
        for _, _, errors in trap.catches(received, np.zeros(1, bool)):
            found.update(map(tuple, trap.symbols.subtract(received, errors).tolist()))
            what = f"the list for radius {radius} has at least {len(found)} words"
            limits.check("decoder_search", len(found) * len(word) / _ENTRIES, what, "lower radius")
        return [list(map(trap.symbols.kind.from_number, codeword)) for codeword in sorted(found)]

    def __call__(self, word: Word, radius: int) -> list[Vector]:
        span, kind = self._span, self._span.kind
        entries = kind.elements("word", word, span.length)
        radius = min(integer("radius", radius, 0), span.length)
        try:
            if self._lifting is None:
                found = self._over_finite_field(entries, radius)
            else:
                near = self._lifting.near(entries, (), radius, limits.decoder_search)
                found = list(map(kind.from_working, near))
        except NoCover:
            raise self._refusal(radius) from None
        found.sort(key=lambda codeword: sum(c != y for c, y in zip(codeword, entries)))
        return list(map(span.vector, found))

    def _refusal(self, radius: int) -> ValueError:
        code, upper = self._code, self._code.distances.quick_interval()[1]
        if self._lifting and radius >= upper:
            return ValueError(
                f"radius must be less than the distance over an infinite field, where the list "
                f"can be infinite, but it is {radius} and the {code} has a word of weight {upper}"
            )
        shape = image_shape(code) if self._lifting else shape_of(self._span)
        most = affordable_radius(shape, min(radius, upper) - 1, limits.decoder_search)
        return LimitError(
            f"the list for radius {radius} in the {code} needs a cover past the limit of "
            f"{limits.decoder_search} information sets; raise skewcodes.limits.decoder_search, or "
            f"pass radius={most}, which is affordable"
        )
