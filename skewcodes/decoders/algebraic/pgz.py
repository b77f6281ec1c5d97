r"""
The Peterson-Gorenstein-Zierler decoder

The rank of the matrix of syndromes is the rank `\rho` of the error, and the dependency of row
`\rho` on the rows above it is the locator. The cost is cubic in the radius.
"""

from __future__ import annotations

from skewcodes._compat import matrix
from skewcodes._types import Matrix, Word
from skewcodes.decoders.algebraic._frame import Locator, Received
from skewcodes.decoders.algebraic.algorithm_one import RunDecoder


class SkewPGZDecoder(RunDecoder):
    r"""
    Algorithm 1 with the Peterson-Gorenstein-Zierler decoder, under the name ``"PGZ"``.

    EXAMPLES::

        sage: from skewcodes import SkewBCHCode
        sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(3), 16, 7)
        sage: c = C.random_element()
        sage: C.decode_to_code(c + vector([1, 1, 1] + [0] * 13), "PGZ") == c
        True
    """

    _name = "PGZ"

    def _matrix(self, received: Received) -> Matrix:
        phi, size = received.frame.phi, self._run.size // 2
        rows = [[(phi**-j)(received.run[i + j]) for j in range(size)] for i in range(size + 1)]
        return matrix(phi.field, rows, size)

    def _locator(self, received: Received) -> Locator | None:
        echelon = self._matrix(received).transpose().echelon_form()
        rank = echelon.rank()
        if echelon.pivots() != tuple(range(rank)):
            return None
        coefficients = [*(-echelon[i, rank] for i in range(rank)), received.frame.one]
        return Locator(coefficients, self._run.offset, self._run.jump)

    def syndrome_matrix(self, word: Word) -> Matrix:
        r"""
        Return the matrix with `\theta^{-jt}(S_{b + (i+j)t})` in row `i` and column `j`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<b> = GF(2^8)
            sage: D = SkewBCHCode(L.frobenius_endomorphism(3), 16, 7).decoder("PGZ")
            sage: S = D.syndrome_matrix([1, b] + [0] * 14)
            sage: S.dimensions(), S.rank()
            ((4, 3), 2)
        """
        found = self._matrix(self._received(word))
        field = self._roots.extension.field()
        return matrix(field, [self._shown(row.list()) for row in found], found.ncols())
