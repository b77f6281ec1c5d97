r"""
The rank metric

The rank weight of a vector over `L` is the dimension of the span of its entries over the fixed
field `K` of `\sigma`. It never exceeds the Hamming weight, or the order of `\sigma`.
"""

from __future__ import annotations

from sage.coding.channel import Channel
from sage.misc.randstate import current_randstate
from sage.modules.free_module import FreeModule_ambient_field
from sage.rings.integer_ring import ZZ

from skewcodes._checks import brief, integer
from skewcodes._types import Element, Morphism, Reduction, Space, Vector, Word
from skewcodes.fields import Automorphism, eliminate
from skewcodes.fields.automorphisms import as_automorphism


def rank_weight(word: Word, sigma: Morphism | Automorphism) -> int:
    r"""
    Return the rank of ``word`` over the fixed field of ``sigma``.

    EXAMPLES::

        sage: from skewcodes import rank_weight
        sage: L.<b> = GF(16)
        sage: word = [1, b, b + 1, b^5]
        sage: rank_weight(word, L.frobenius_endomorphism())
        3
        sage: rank_weight(word, L.frobenius_endomorphism(2))
        2
    """
    twist = as_automorphism(sigma)
    entries = twist.kind.to_working(twist.kind.elements("word", word))
    return ZZ(sum(1 for _ in eliminate(twist.working, entries)))


class RankErrorChannel(Channel):
    r"""
    A channel that adds an error of exactly the given rank; over a finite field, a uniform one.

    INPUT:

    - ``space`` -- the ambient space of a code
    - ``rank`` -- the rank of the error over the fixed field of ``sigma``
    - ``sigma`` -- an automorphism of the field of ``space``

    EXAMPLES::

        sage: from skewcodes import RankErrorChannel, rank_weight
        sage: L = GF(2^8); sigma = L.frobenius_endomorphism()
        sage: channel = RankErrorChannel(L^8, 2, sigma); channel
        Channel that adds errors of rank 2 to words of length 8 over GF(256)
        sage: rank_weight(channel((L^8).zero()), sigma)
        2
    """

    def __init__(self, space: Space, rank: int, sigma: Morphism | Automorphism) -> None:
        self._twist = twist = as_automorphism(sigma)
        if not isinstance(space, FreeModule_ambient_field) or space.base_ring() is not twist.field:
            raise ValueError(f"space must be a power of {twist.field}, not {brief(space)}")
        self._rank = integer("rank", rank, 0, min(twist.order, int(space.dimension())))
        Channel.__init__(self, space, space)

    def rank(self) -> int:
        r"""
        Return the rank of each error.

        EXAMPLES::

            sage: from skewcodes import RankErrorChannel
            sage: RankErrorChannel(GF(8)^4, 2, GF(8).frobenius_endomorphism()).rank()
            2
        """
        return ZZ(self._rank)

    def transmit_unsafe(self, message: Word) -> Vector:
        r"""
        Return ``message`` plus a random error.

        EXAMPLES::

            sage: from skewcodes import RankErrorChannel, rank_weight
            sage: L.<z> = FunctionField(GF(2)); sigma = L.hom(1/(z + 1))
            sage: rank_weight(RankErrorChannel(L^6, 1, sigma).transmit_unsafe([0] * 6), sigma)
            1
        """
        space, twist, kind = self.input_space(), self._twist.working, self._twist.kind
        word = kind.to_working(kind.elements("message", message, space.dimension()))
        rng, zero = current_randstate().python_random(), twist.field.zero()

        def in_fixed_field() -> Element:
            return sum(twist.orbit(twist.kind.random_element(rng, 1), twist.order), zero)

        while True:
            values = [twist.kind.random_element(rng, 2) for _ in range(self._rank)]
            error = [sum((value * in_fixed_field() for value in values), zero) for _ in word]
            if rank_weight(error, twist) == self._rank:
                return space(kind.from_working([w + e for w, e in zip(word, error)]))

    def __reduce__(self) -> Reduction:
        return RankErrorChannel, (self.input_space(), self._rank, self._twist)

    def _repr_(self) -> str:
        return (
            f"Channel that adds errors of rank {self._rank} to words of length "
            f"{self.input_space().dimension()} over {self._twist.kind.short_name()}"
        )

    def _latex_(self) -> str:
        return rf"\text{{Channel that adds errors of rank }} {self._rank}"
