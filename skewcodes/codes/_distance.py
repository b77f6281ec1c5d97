"""The true distance and the weights of a code."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.rings.integer_ring import ZZ

from skewcodes._checks import brief, integer
from skewcodes._plotting import new_axes
from skewcodes.codes._defining_set import DefiningSet
from skewcodes.metrics.distance import DistanceSearch
from skewcodes.metrics.rank import rank_weight
from skewcodes.metrics.weights import weight_distribution
from skewcodes.work_limits import LimitError


def _check_algorithm(algorithm: Any) -> None:
    if algorithm is not None:
        raise ValueError(
            f"algorithm must be None, not {brief(algorithm)}: the method is chosen by its cost; "
            "for those of Sage, use LinearCode(C.generator_matrix())"
        )


class Distance(DefiningSet):
    """Exact Hamming distance and weights, without GAP."""

    _weights: list[Any] | None = None

    def _proven_bound(self) -> int:
        """Return the best lower bound that needs no search through words."""
        if self._chosen_roots is None:
            return 1
        try:
            return int(max(self.hartmann_tzeng_bound(), self.roos_bound()))
        except LimitError:
            return int(self.bch_bound())

    def _require_words(self) -> None:
        if not self.dimension():
            raise ValueError(f"the {self} has no nonzero word, and so no distance")

    @property
    def distances(self) -> Distance:
        r"""
        The record of what is known of the distance.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 2)
            sage: C.distances.record(C.gens()[0])
        """
        return self

    def record(self, word: Any) -> None:
        r"""
        Take ``word`` for a proven lightest codeword.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 2)
            sage: C.record(C.gens()[0])
        """
        self._search = DistanceSearch(self.generator_matrix().stack(word), word.hamming_weight())

    @cached_property
    def _search(self) -> DistanceSearch:
        self._require_words()
        checks = None if self._twist.kind.is_finite else self.parity_check_matrix()
        return DistanceSearch(self.generator_matrix(), self._proven_bound(), self.shift, checks)

    def minimum_distance(self, algorithm: None = None, progress: bool | None = None) -> Any:
        r"""
        Return the exact minimum Hamming distance, over `F(z)` too.

        Work past ``limits.work`` is refused; :meth:`distance_bounds` then gives an interval. After
        Ctrl-C the bounds reached are kept. ``progress`` shows or hides a progress bar; by default
        it shows in long interactive runs.

        EXAMPLES::

            sage: from skewcodes import SkewHartmannTzengCode
            sage: M.<a> = GF(2^24)
            sage: sigma = GF(64).frobenius_endomorphism()
            sage: C = SkewHartmannTzengCode(sigma, 24, 4, 1, 1, 7, alpha=a^9)
            sage: C.designed_distance(), C.minimum_distance()
            (5, 15)
        """
        _check_algorithm(algorithm)
        self._search.run(progress=progress)
        return ZZ(self._search.upper)

    def minimum_weight_codeword(self, progress: bool | None = None) -> Any:
        r"""
        Return a nonzero codeword of least weight.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: C = SkewBCHCode(L.hom(1/(z + 1)), 12, 3)
            sage: c = C.minimum_weight_codeword()
            sage: c in C, c.hamming_weight()
            (True, 3)
        """
        self._search.run(progress=progress)
        return self._search.word

    def minimum_distance_if_at_least(self, bound: Any) -> Any:
        r"""
        Return the minimum distance, or ``None`` as soon as a word lighter than ``bound`` turns up.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(32).frobenius_endomorphism(), 3)
            sage: C.minimum_distance_if_at_least(3), C.minimum_distance_if_at_least(4)
            (3, None)
        """
        bound = integer("bound", bound)
        self._search.run(stop_below=max(bound, 0), progress=False)
        return ZZ(self._search.upper) if self._search.upper >= bound else None

    def distance_bounds(self, time_limit: Any = 1, progress: bool | None = None) -> tuple[Any, Any]:
        r"""
        Search for about ``time_limit`` seconds, and return proven lower and upper bounds.

        A further call goes on from where this one stopped.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(), 128, 5)
            sage: lower, upper = C.distance_bounds(0.2)
            sage: 5 <= lower < upper <= 65
            True
        """
        self._search.run(time_limit, progress=progress)
        return ZZ(self._search.lower), ZZ(self._search.upper)

    def weight_distribution(
        self, algorithm: None = None, progress: bool | None = None
    ) -> list[Any]:
        r"""
        Return the number of codewords of each weight from 0 to `n`.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).weight_distribution()
            [1, 0, 0, 60, 195]
        """
        _check_algorithm(algorithm)
        self._require_finite("weight_distribution", "use minimum_distance")
        if self._weights is None:
            rows, lower = self.generator_matrix(), self._proven_bound() if self.dimension() else 1
            self._weights = weight_distribution(rows, progress=progress, lower=lower)
        return list(self._weights)

    spectrum = weight_distribution

    def plot_weight_distribution(self, ax: Any = None) -> Any:
        r"""
        Draw the weight distribution on a logarithmic scale, and return the matplotlib figure.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3)
            sage: len(C.plot_weight_distribution().axes[0].patches)
            3
        """
        axes = new_axes(ax)
        counts = {w: count for w, count in enumerate(self.weight_distribution()) if count}
        # Counts can be too large for a float, so the logarithm is taken first.
        heights = [float(count.n().log10()) for count in counts.values()]
        axes.bar(list(counts), [h + 0.3 for h in heights], bottom=-0.3, color="#1f5fa8")
        axes.set(xlabel="weight", ylabel="codewords", xlim=(-0.7, int(self.length()) + 0.7))
        axes.set_title(
            f"[{self.length()}, {self.dimension()}] over ${self._twist.kind.latex_name()}$"
        )
        axes.locator_params(integer=True, min_n_ticks=1)
        axes.yaxis.set_major_formatter(lambda exponent, _: f"$10^{{{exponent:g}}}$")
        return axes.figure

    def rank_weight(self, word: Any) -> Any:
        r"""
        Return the rank of ``word`` over the fixed field of `\sigma`.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(8)
            sage: SkewReedSolomonCode(L.frobenius_endomorphism(), 2).rank_weight([1, b, b + 1])
            2
        """
        return rank_weight(self._twist.kind.elements("word", word, self.length()), self._twist)
