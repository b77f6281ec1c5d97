r"""
The result of decoding an array
"""

from __future__ import annotations

from dataclasses import dataclass

from skewcodes._types import Array


@dataclass(frozen=True, eq=False)
class DecodedArray:
    r"""
    What :meth:`~skewcodes.LinearCodeBase.decode_array` returns: four arrays, with a row a word.

    - ``codewords`` -- the decoded words; where decoding failed, the received word
    - ``messages`` -- their messages; zeros where decoding failed
    - ``failed`` -- true where the decoder raised ``DecodingError``
    - ``errors`` -- how many symbols were changed, erasures apart; 0 where decoding failed

    EXAMPLES::

        sage: from skewcodes import SkewReedSolomonCode
        sage: C = SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 4)
        sage: r = C.decode_array([[0, 7, 0, 0], [0, 2, 1, 0]]); r
        2 decoded words, of which 1 failed; 1 symbols corrected
        sage: r.failed.tolist(), r.errors.tolist()
        ([False, True], [1, 0])
    """

    codewords: Array
    messages: Array
    failed: Array
    errors: Array

    def __repr__(self) -> str:
        return (
            f"{len(self.failed)} decoded words, of which {self.failed.sum()} failed; "
            f"{self.errors.sum()} symbols corrected"
        )
