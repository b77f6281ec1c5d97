"""A code over F(z) as a convolutional code."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ

from skewcodes.codes._distance import Distance
from skewcodes.metrics import convolutional

# Seconds spent on the Hamming distance when the state graph is too large to search.
_HAMMING_SECONDS = 2


class Convolutional(Distance):
    """The invariants of the polynomial encoders."""

    @cached_method
    def polynomial_generator_matrix(self) -> Any:
        r"""
        Return the basic, reduced generator matrix over `F[z]`, in Popov form.

        Such an encoder is not catastrophic, and has the fewest states.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewReedSolomonCode(L.hom(1/(z + 1)), 3).polynomial_generator_matrix()
            [              z + 1 z^4 + z^3 + z^2 + z                 z^3]
        """
        kind = self._twist.kind
        if not kind.is_convolutional:
            raise ValueError(
                "a convolutional code lies over F(z) with F finite, but this code is over "
                f"{kind.short_name()}; use generator_matrix and minimum_distance"
            )
        return convolutional.basic_reduced_matrix(self.generator_matrix())

    def forney_indices(self) -> list[Any]:
        r"""
        Return the row degrees of :meth:`polynomial_generator_matrix`, in increasing order.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3).forney_indices()
            [4, 4, 4, 4]
        """
        return list(map(ZZ, self._forney_indices))

    @cached_property
    def _forney_indices(self) -> list[int]:
        return convolutional.forney_indices(self.polynomial_generator_matrix())

    def degree(self) -> Any:
        r"""
        Return the sum of the Forney indices; the encoder has `|F|` to this power states.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3).degree()
            16
        """
        return ZZ(sum(self.forney_indices()))

    def memory(self) -> Any:
        r"""
        Return the largest Forney index.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3).memory()
            4
        """
        return max(self.forney_indices(), default=ZZ.zero())

    def encode_stream(self, blocks: Any, terminate: bool = True) -> list[Any]:
        r"""
        Feed blocks of `k` constants to the polynomial encoder, and return its blocks of `n`.

        With ``terminate``, zero blocks follow until the encoder is empty.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<z> = FunctionField(GF(2))
            sage: C = SkewReedSolomonCode(L.hom(1/(z + 1)), 3)
            sage: blocks = C.encode_stream([[1], [0], [1]])
            sage: sum(z^i * vector(L, block) for i, block in enumerate(blocks)) in C
            True
        """
        return convolutional.encode_stream(self.polynomial_generator_matrix(), blocks, terminate)

    def _on_state_graph(self, search: Callable[..., Any], *arguments: Any) -> Any:
        encoder = self.polynomial_generator_matrix()
        self._require_words()
        return search(encoder, *arguments)

    def free_distance(self, progress: bool | None = None) -> Any:
        r"""
        Return the least number of nonzero constants in a nonzero polynomial codeword.

        The distance of the paper and of :meth:`minimum_distance` is the Hamming distance over
        `F(z)`, which counts a whole polynomial as one symbol. It bounds this one from below. A
        search of more than ``limits.states`` states is refused.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: C = SkewBCHCode(L.hom(1/(z + 1)), 12, 3)
            sage: C.minimum_distance(), C.free_distance()
            (3, 6)
        """
        return ZZ(self._on_state_graph(convolutional.free_distance, self._proven_bound(), progress))

    def free_distance_bounds(self, progress: bool | None = None) -> tuple[Any, Any]:
        r"""
        Return proven lower and upper bounds on the free distance.

        They agree within ``limits.states``. Past it they come from the Hamming distance, the
        generalized Singleton bound and the rows of the encoder.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, limits
            sage: L.<z> = FunctionField(GF(2))
            sage: with limits(states=4):
            ....:     SkewBCHCode(L.hom(1/(z + 1)), 12, 3).free_distance_bounds()
            (3, 7)
        """
        search = convolutional.free_distance_bounds
        lower, upper = self._on_state_graph(search, self._proven_bound(), progress)
        if lower < upper:
            lower = max(lower, self.distance_bounds(_HAMMING_SECONDS, progress)[0])
        return ZZ(lower), ZZ(upper)

    def column_distances(self, depth: Any, progress: bool | None = None) -> list[Any]:
        r"""
        Return `d_0, \dots, d_{\text{depth}}`, which rise to the free distance.

        `d_j` is the least weight of the first `j + 1` blocks of a word with a nonzero first block.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3).column_distances(5)
            [1, 2, 2, 4, 5, 6]
        """
        return list(map(ZZ, self._on_state_graph(convolutional.column_distances, depth, progress)))
