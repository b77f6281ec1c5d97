r"""
The Sugiyama decoder

With the syndrome polynomial `S = \sum_{i < 2\tau} S_{b + it} y^i`, the key equation is
`\omega = S \lambda + y^{2\tau} u` with `\deg \omega < \tau`. Euclid's algorithm on `y^{2\tau}` and
`S`, stopped halfway, solves it.
"""

from __future__ import annotations

from skewcodes._types import Polynomial, Word
from skewcodes.decoders.algebraic._frame import Locator, Received
from skewcodes.decoders.algebraic.algorithm_one import RunDecoder
from skewcodes.polynomials.arithmetic import (
    Coefficients,
    left_divide,
    monic,
    multiply,
    subtract,
    trimmed,
)


class SkewSugiyamaDecoder(RunDecoder):
    r"""
    Algorithm 1 with the Sugiyama decoder, under the name ``"Sugiyama"``.

    EXAMPLES::

        sage: from skewcodes import SkewBCHCode
        sage: L.<z> = FunctionField(GF(2))
        sage: C = SkewBCHCode(L.hom(1/(z + 1)), 12, 3)
        sage: c = C.encode([z, 1, 0, 1/z])
        sage: C.decode_to_code(c + vector([z] + [0] * 11), "Sugiyama") == c
        True
    """

    _name = "Sugiyama"

    def _solve_key_equation(self, received: Received) -> tuple[Coefficients, Coefficients]:
        frame, phi, half = received.frame, received.frame.phi, self._run.size // 2
        above, rest = [*[frame.zero] * (2 * half), frame.one], trimmed(received.run[: 2 * half])
        before: Coefficients = []
        cofactor = [frame.one]
        while len(rest) > half:
            quotient, remainder = left_divide(phi, above, rest)
            above, rest = rest, remainder
            before, cofactor = cofactor, subtract(before, multiply(phi, cofactor, quotient))
        return cofactor, rest

    def _locator(self, received: Received) -> Locator | None:
        solution, _ = self._solve_key_equation(received)
        if not solution[0]:
            return None
        # The key equation multiplies on the right, so its solution is the locator's adjoint.
        adjoint = [(received.frame.phi**i)(c) for i, c in enumerate(reversed(solution))]
        return Locator(monic(adjoint), self._run.offset, self._run.jump)

    def syndrome_polynomial(self, word: Word) -> Polynomial:
        r"""
        Return `S`.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(8)
            sage: D = SkewReedSolomonCode(L.frobenius_endomorphism(), 3).decoder("Sugiyama")
            sage: D.syndrome_polynomial([1, 0, 0])
            (b^2 + 1)*y + b + 1
        """
        return self._polynomial(self._received(word).run[: self._run.size // 2 * 2])

    def key_equation(self, word: Word) -> tuple[Polynomial, Polynomial]:
        r"""
        Return the monic solution `\lambda` of the key equation, and the evaluator `\omega`.

        This `\lambda` is the locator of Example 5.12; it is
        :meth:`~skewcodes.RunDecoder.error_locator` read backwards.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(32)
            sage: D = SkewReedSolomonCode(L.frobenius_endomorphism(), 5).decoder("Sugiyama")
            sage: word = [0, b, 0, 1, 0]
            sage: locator, evaluator = D.key_equation(word)
            sage: (D.syndrome_polynomial(word) * locator).list()[:4] == evaluator.padded_list(4)
            True
        """
        solution, evaluator = self._solve_key_equation(self._received(word))
        phi = self._frame.phi
        unit = [(phi ** (1 - len(solution)))(~solution[-1])]
        locator, values = (self._polynomial(multiply(phi, f, unit)) for f in (solution, evaluator))
        return locator, values
