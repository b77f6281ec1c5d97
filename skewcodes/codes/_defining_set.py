"""The defining set of a code, and the bounds that it proves."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from skewcodes._types import Element
from skewcodes.bounds import draw_defining_set, patterns, roos
from skewcodes.codes._core import Core
from skewcodes.fields.extensions import AutomorphismExtension
from skewcodes.polynomials import RootsOfUnity


class DefiningSet(Core):
    """The roots of the generator; ``_chosen_roots`` is ``None`` where the defaults apply."""

    _chosen_roots: RootsOfUnity | None = None

    def _roots_for(self, alpha: Any, extension: Any) -> RootsOfUnity:
        if self._constant != 1:
            raise ValueError(
                f"constant must be 1 for a code to have a defining set, but it is {self._constant}"
            )
        return RootsOfUnity.checked(self._twist, int(self.length()), alpha, extension)

    @cached_property
    def _roots(self) -> RootsOfUnity:
        return self._chosen_roots or self._roots_for(None, None)

    @cached_property
    def _indices(self) -> list[Any]:
        return self._roots.indices(self._generator)

    @cached_property
    def _is_split(self) -> bool:
        """Whether the generator is the least common left multiple over its defining set."""
        return len(self._indices) == self.length() - self.dimension()

    def _decodable_set(self) -> list[Any]:
        try:
            if self._indices or self._is_split:
                return self._indices
            reason = "its generator has no root theta^i(beta) for this alpha"
        except ValueError as error:
            reason = str(error)
        generic = "use the decoder 'Syndrome', 'InformationSet' or 'NearestNeighbor', or "
        raise ValueError(
            f"the {self} has no defining set to decode with ({reason}); "
            f"{generic if self._twist.kind.is_finite else ''}build it with the alpha and "
            "extension that its roots come from"
        )

    def _designed_run(self) -> dict[str, Any]:
        return {}

    def extension(self) -> AutomorphismExtension:
        r"""
        Return the extension of `\sigma` in which the roots lie.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(8, 'b').frobenius_endomorphism(), 6, 2).extension()
            Extension of degree 2 of b |--> b^2 on GF(8) to a |--> a^2 on GF(64)
        """
        return self._roots.extension

    def normal_element(self) -> Element:
        r"""
        Return `\alpha`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(8, 'b').frobenius_endomorphism(), 6, 2).normal_element()
            a^3
        """
        return self._roots.alpha

    def defining_set(self, alpha: Any = None, extension: Any = None) -> list[Any]:
        r"""
        Return the sorted indices `i` for which `\theta^i(\beta)` is a right root of the generator.

        ``alpha`` and ``extension`` are those of the code unless you give others. For a code built
        from its generator, the set can have fewer than `n - k` members, or none.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 12, 3, jump_size=5)
            sage: C.defining_set()
            [0, 2, 3, 5, 6, 8, 9, 11]
            sage: C.defining_set(alpha=C.normal_element()^2)
            [1, 2, 4, 5, 7, 8, 10, 11]
        """
        if alpha is None and extension is None:
            return list(self._indices)
        own = self._chosen_roots
        if own and extension is None:
            # An alpha from the code's own field keeps the code's embedding and theta.
            home = alpha.parent() if hasattr(alpha, "parent") else None
            if home is None or own.extension.field().has_coerce_map_from(home):
                extension = own.extension
        if own and alpha is None and extension == own.extension:
            alpha = own.alpha
        return self._roots_for(alpha, extension).indices(self._generator)

    def designed_distance(self) -> Any:
        r"""
        Return the bound that the code was built for; failing that, its Hartmann-Tzeng bound.

        The true distance is often far larger.

        EXAMPLES::

            sage: from skewcodes import SkewHartmannTzengCode
            sage: C = SkewHartmannTzengCode(GF(32).frobenius_endomorphism(), 10, 3, 1, 3, 1)
            sage: C.designed_distance(), C.hartmann_tzeng_bound()
            (4, 5)
        """
        return self._designed_distance()

    def _designed_distance(self) -> Any:
        return self.hartmann_tzeng_bound()

    def bch_bound(self, witness: bool = False) -> Any:
        r"""
        Return the best BCH bound of the defining set; see :func:`~skewcodes.bch_bound`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(32).frobenius_endomorphism(), 10, 4).bch_bound(witness=True)
            (4, {'designed_distance': 4, 'jump_size': 1, 'offset': 0})
        """
        return patterns.bch_bound(self._indices, self.length(), witness)

    def hartmann_tzeng_bound(self, witness: bool = False) -> Any:
        r"""
        Return the best Hartmann-Tzeng bound; see :func:`~skewcodes.hartmann_tzeng_bound`.

        EXAMPLES::

            sage: from skewcodes import SkewHartmannTzengCode
            sage: C = SkewHartmannTzengCode(GF(2^8).frobenius_endomorphism(), 16, 3, 1, 1, 3)
            sage: C.bch_bound(), C.hartmann_tzeng_bound(witness=True)
            (3, (4, {'delta': 3, 'offset': 0, 'r': 1, 't1': 1, 't2': 3}))
        """
        return patterns.hartmann_tzeng_bound(self._indices, self.length(), witness)

    def roos_bound(self, witness: bool = False) -> Any:
        r"""
        Return the best Roos bound of the defining set; see :func:`~skewcodes.roos_bound`.

        EXAMPLES::

            sage: from skewcodes import SkewCyclicCode
            sage: sigma = GF(2^11).frobenius_endomorphism()
            sage: C = SkewCyclicCode.from_defining_set(sigma, 11, [0, 1, 2, 4, 5])
            sage: C.hartmann_tzeng_bound(), C.roos_bound()
            (4, 5)
        """
        return roos.roos_bound(self._indices, self.length(), witness)

    def plot_defining_set(self, ax: Any = None) -> Any:
        r"""
        Draw the defining set, its cosets, and the pattern behind the best bound.

        Each column is a coset modulo `\mu`. This needs matplotlib, draws on the axes ``ax`` if they
        are given, and returns the figure.

        EXAMPLES::

            sage: from skewcodes import SkewHartmannTzengCode
            sage: C = SkewHartmannTzengCode(GF(2^8).frobenius_endomorphism(), 16, 3, 1, 1, 3)
            sage: C.plot_defining_set().axes[0].get_title()
            'Hartmann-Tzeng bound 4: $\\delta$ = 3, $r$ = 1, $t_1$ = 1, $t_2$ = 3, $b$ = 0'
        """
        return draw_defining_set(self._indices, int(self.length()), self._twist.order, ax)
