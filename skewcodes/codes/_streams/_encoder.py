"""The encoder of streams, as a Sage encoder of words over F(z)."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from sage.coding.encoder import Encoder, EncodingError
from sage.misc.latex import latex

from skewcodes._checks import brief
from skewcodes._types import Element, Matrix, Vector, Word
from skewcodes.codes._streams._signals import Signals, StreamCode
from skewcodes.convolutional import (
    Inverse,
)
from skewcodes.fields import LinearMap
from skewcodes.fields.kinds import kind_of


class StreamEncoder(Encoder):
    r"""
    The encoder of a code over `F(z)` under the name ``"Stream"``.

    Its matrix is ``polynomial_generator_matrix()``, so its message is the one that
    ``encode_stream`` takes, with block `i` as the coefficient of `z^i`.

    EXAMPLES::

        sage: from skewcodes import SkewReedSolomonCode
        sage: from skewcodes.codes._streams import StreamEncoder
        sage: L.<z> = FunctionField(GF(2))
        sage: StreamEncoder(SkewReedSolomonCode(L.hom(1/(z + 1)), 3))
        Stream encoder for [3, 1] skew Reed-Solomon code over GF(2)(z)
    """

    def __init__(self, code: StreamCode) -> None:
        if not hasattr(code, "polynomial_generator_matrix"):
            raise TypeError(f"code must be a code over F(z), not {brief(code)}; use linear_code")
        self._signals = Signals(code)
        self._kind = kind_of(code.base_field())
        Encoder.__init__(self, code)

    def _map(self, columns: Iterable[Iterable[Element]]) -> LinearMap:
        return self._kind.working.linear_map([(0, self._kind.to_working(list(c))) for c in columns])

    @cached_property
    def _product(self) -> LinearMap:
        return self._map(self.generator_matrix().transpose().rows())

    @cached_property
    def _quotient(self) -> LinearMap:
        signals, code = self._signals, self.code()
        inverse = Inverse(signals.symbols, signals.taps)  # a basic matrix has no delay
        (denominator,) = signals.elements(inverse.denominator[None])
        columns = [[code.base_field().zero()] * code.length() for _ in inverse.columns]
        for column, signal in zip(columns, inverse.numerator.T):
            for j, entry in zip(inverse.columns, signals.elements(signal)):
                column[j] = entry / denominator
        return self._map(columns)

    def _applied(self, product: LinearMap, entries: list[Element]) -> list[Element]:
        return self._kind.from_working(product(self._kind.to_working(entries)))

    def encode(self, message: Word) -> Vector:
        r"""
        Return the codeword of ``message``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: from skewcodes.codes._streams import StreamEncoder
            sage: L.<z> = FunctionField(GF(2))
            sage: StreamEncoder(SkewReedSolomonCode(L.hom(1/(z + 1)), 3)).encode([z + 1])
            (z^2 + 1, z^5 + z, z^4 + z^3)
        """
        entries = self._kind.elements("message", message, self.code().dimension())
        return self.code().ambient_space()(self._applied(self._product, entries))

    def unencode(self, c: Word, nocheck: bool = False) -> Vector:
        r"""
        Return the message of the codeword ``c``; raise ``EncodingError`` for another word.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: from skewcodes.codes._streams import StreamEncoder
            sage: L.<z> = FunctionField(GF(2))
            sage: E = StreamEncoder(SkewReedSolomonCode(L.hom(1/(z + 1)), 3))
            sage: E.unencode([z^2 + 1, z^5 + z, z^4 + z^3])
            (z + 1)
        """
        word = self._kind.elements("c", c, self.code().length())
        message = self._applied(self._quotient, word)
        if not nocheck and self._applied(self._product, message) != word:
            raise EncodingError(f"c must be a codeword, but {brief(c)} is not; decode it first")
        return self.message_space()(message)

    def unencode_nocheck(self, c: Word) -> Vector:
        r"""
        Return the message of ``c``, trusting that it is a codeword.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: from skewcodes.codes._streams import StreamEncoder
            sage: L.<z> = FunctionField(GF(2))
            sage: E = StreamEncoder(SkewReedSolomonCode(L.hom(1/(z + 1)), 3))
            sage: E.unencode_nocheck(E.encode([1/z]))
            (1/z)
        """
        return self.unencode(c, nocheck=True)

    def generator_matrix(self) -> Matrix:
        r"""
        Return the polynomial generator matrix of the code, over `F(z)`.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: from skewcodes.codes._streams import StreamEncoder
            sage: L.<z> = FunctionField(GF(2))
            sage: StreamEncoder(SkewReedSolomonCode(L.hom(1/(z + 1)), 3)).generator_matrix()
            [              z + 1 z^4 + z^3 + z^2 + z                 z^3]
        """
        found = self.code().polynomial_generator_matrix().change_ring(self.code().base_field())
        found.set_immutable()
        return found

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StreamEncoder) and self.code() == other.code()

    def __hash__(self) -> int:
        return hash(self.code())

    def __reduce__(self) -> tuple[type[StreamEncoder], tuple[StreamCode]]:
        return type(self), (self.code(),)

    def _repr_(self) -> str:
        return f"Stream encoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\text{{Stream encoder for }}{latex(self.code())}"
