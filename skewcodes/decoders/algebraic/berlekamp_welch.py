r"""
The Berlekamp-Welch decoder

The code `\mathcal D` of Algorithm 1 is an evaluation code (Remarks 5.4 and A.12): its words are
`(f(g_0), \dots, f(g_{n-1}))` for the operators `f` of degree less than `k` in `\theta^t`. The
decoder interpolates `N` and `V` of least degree with `N(g_j) + V(y_j) = 0`, and then `N = -V f`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from operator import mul

from skewcodes._types import Element
from skewcodes.decoders.algebraic._frame import Error, Frame, Received
from skewcodes.decoders.algebraic.base import SkewDecoder
from skewcodes.polynomials.arithmetic import Coefficients, left_divide, multiply, subtract


@dataclass
class _Pair:
    """Two operators, their weighted degree, and how far they miss at the remaining positions."""

    on_points: Coefficients
    on_word: Coefficients
    degree: int
    misses: list[Element]


def _points(frame: Frame, power: int = 0) -> list[Element]:
    # The rows of the dual basis outside the run are orthogonal to the parity checks.
    offset, jump, size = frame.run
    return frame.basis.dual.row(offset + (size + power) * jump)


def _interpolate(received: Received, dimension: int) -> _Pair:
    frame, phi = received.frame, received.frame.phi
    pairs = [
        _Pair([frame.one], [], 0, _points(frame)),
        _Pair([], [frame.one], dimension - 1, list(received.word)),
    ]
    for _ in range(frame.length):
        missing = [(pair, miss) for pair in pairs if (miss := pair.misses.pop())]
        if not missing:
            continue
        pivot, size = min(missing, key=lambda found: found[0].degree)
        for pair, miss in missing:
            if pair is not pivot:
                ratio = miss / size
                pair.on_points = subtract(pair.on_points, [ratio * c for c in pivot.on_points])
                pair.on_word = subtract(pair.on_word, [ratio * c for c in pivot.on_word])
                pair.misses = [a - ratio * b for a, b in zip(pair.misses, pivot.misses)]
        root = phi(size) / size
        pivot.on_points = multiply(phi, [-root, frame.one], pivot.on_points)
        pivot.on_word = multiply(phi, [-root, frame.one], pivot.on_word)
        pivot.misses = [phi(miss) - root * miss for miss in pivot.misses]
        pivot.degree += 1
    return min(pairs, key=lambda pair: pair.degree)


class SkewBerlekampWelchDecoder(SkewDecoder):
    r"""
    The interpolation decoder, under the name ``"BerlekampWelch"``.

    EXAMPLES::

        sage: from skewcodes import SkewBCHCode
        sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(3), 16, 7)
        sage: c = C.random_element()
        sage: C.decode_to_code(c + vector([1, 0, 1, 1] + [0] * 12), "BerlekampWelch") == c
        True
    """

    _name = "Berlekamp-Welch"

    def _proposals(self, received: Received) -> Iterator[Error | None]:
        frame = received.frame
        best = _interpolate(received, frame.length - frame.run.size)
        if best.on_word:
            negative, rest = left_divide(frame.phi, best.on_points, best.on_word)
            if not rest:
                rows = [_points(frame, i) for i in range(len(negative))]
                columns = zip(received.word, *rows)
                error = [sum(map(mul, negative, column[1:]), column[0]) for column in columns]
                yield {j: value for j, value in enumerate(error) if value}

    def evaluation_points(self) -> list[Element]:
        r"""
        Return the points `g_j` in `M`; they are conjugates of the dual normal element.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3)
            sage: vector(C.decoder("BerlekampWelch").evaluation_points()) in C
            True
        """
        return self._roots.extension.tower.theta.kind.from_working(_points(self._frame))
