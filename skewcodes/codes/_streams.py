"""Streams of blocks through any linear code over F(z), and the encoder that they use."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Protocol

import numpy as np
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.encoder import Encoder, EncodingError
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from skewcodes._checks import brief
from skewcodes._types import Array, Element, Field, Matrix, PolynomialMatrix, Space, Vector, Word
from skewcodes.arrays import symbols_of
from skewcodes.convolutional import (
    Blocks,
    Filter,
    Inverse,
    Mask,
    Repair,
    Stream,
    Viterbi,
    encode_blocks,
    rational_kind,
    taps_of,
)
from skewcodes.decoders.algebraic.rank import SkewRankDecoder
from skewcodes.fields import LinearMap
from skewcodes.fields.kinds import kind_of
from skewcodes.metrics.convolutional import basic_reduced_matrix


class _Code(Protocol):
    """What streams need of a code."""

    def length(self) -> int: ...
    def dimension(self) -> int: ...
    def base_field(self) -> Field: ...
    def ambient_space(self) -> Space: ...
    def parity_check_matrix(self) -> Matrix: ...
    def polynomial_generator_matrix(self) -> PolynomialMatrix: ...
    def decoders_available(self) -> Iterable[str]: ...
    def decoder(self, decoder_name: str | None = None) -> Decoder: ...


class _Signals:
    """Words over `F(z)` as arrays with the coefficients of a polynomial in each row."""

    def __init__(self, code: _Code) -> None:
        encoder = code.polynomial_generator_matrix()
        self.kind = rational_kind("the encoder", encoder, fractions=False)
        self.symbols = symbols_of(self.kind.constants.field)
        self.taps, self._field = taps_of(self.symbols, encoder), code.base_field()

    def elements(self, signal: Array) -> list[Element]:
        return [self._field(self.kind.polynomial(self.symbols.decode(row))) for row in signal]

    def blocks(self, word: Vector, count: int) -> Array:
        found = np.zeros((count, len(word)), self.symbols.dtype)
        for j, entry in enumerate(word):
            if entry.denominator() != 1 or entry.numerator().degree() >= count:
                raise DecodingError(f"the nearest codeword is not a stream of {count} blocks")
            coefficients = entry.numerator().list()
            found[: len(coefficients), j] = self.symbols.encode(coefficients)
        return found


class _Locator:
    """The best of some decoders for a set of erased coordinates; they are built when needed."""

    def __init__(
        self, signals: _Signals, decoders: Callable[[], list[Decoder]], erased: frozenset[int]
    ) -> None:
        self._signals, self._decoders, self._erased = signals, decoders, erased

    @cached_property
    def _best(self) -> tuple[int, Decoder]:
        return max(((self._radius_of(d), d) for d in self._decoders()), key=lambda pair: pair[0])

    def _radius_of(self, decoder: Decoder) -> int:
        """Return how many errors it corrects beside the erasures; -1 if these are too many."""
        erased = len(self._erased)
        if _takes_erasures(decoder):
            try:
                return int(decoder.decoding_radius(erased))
            except ValueError:
                return -1
        radius = _radius(decoder) or 0
        # It sees an erasure as an error. But its radius proves a distance, which fills in more.
        return max(radius - erased, 0) if erased <= 2 * radius else -1

    def radius(self) -> int:
        return self._best[0]

    def codeword(self, word: Vector) -> Vector:
        decoder = self._best[1]
        flags = vector(GF(2), [int(j in self._erased) for j in range(len(word))])
        found = decoder.decode_to_code((word, flags) if _takes_erasures(decoder) else word)
        if isinstance(found, list) and len(found) != 1:
            raise DecodingError(f"the decoder lists {len(found)} codewords")
        return found[0] if isinstance(found, list) else found

    def word(self, signal: Array) -> Vector:
        return self._best[1].code().ambient_space()(self._signals.elements(signal))

    def positions(self, word: Array) -> list[int]:
        decoded = self.codeword(self.word(word))
        return [j for j, entry in enumerate(self._signals.elements(word)) if entry != decoded[j]]


def _takes_erasures(decoder: Decoder) -> bool:
    return bool(decoder.input_space() != decoder.code().ambient_space())


def _radius(decoder: Decoder) -> int | None:
    try:
        return int(decoder.decoding_radius())
    except (AttributeError, NotImplementedError):
        return None


class Streams:
    """What is behind ``encode_stream`` and ``decode_stream`` of a code over `F(z)`."""

    def __init__(self, code: _Code) -> None:
        self._code, self._signals = code, _Signals(code)
        self._symbols, self._taps = self._signals.symbols, self._signals.taps
        self._encoder = Filter(self._symbols, self._taps)
        self._viterbi = Viterbi(self._symbols, self._taps)
        self._repair = Repair(self._symbols, self._taps, self._checks)

    def _checks(self) -> Array:
        return taps_of(self._symbols, basic_reduced_matrix(self._code.parity_check_matrix()))

    def encode(self, blocks: Stream, terminate: bool = True) -> Array | list[Vector]:
        r"""
        Return the output of the polynomial encoder, in the form of ``blocks``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: from skewcodes.codes._streams import Streams
            sage: L.<z> = FunctionField(GF(2))
            sage: Streams(SkewReedSolomonCode(L.hom(1/(z + 1)), 3)).encode([[1]])
            [(1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 1, 1), (0, 1, 0)]
        """
        given = Blocks(self._symbols, blocks, int(self._code.dimension()))
        return given.alike(encode_blocks(self._encoder, given.frames, terminate))

    def decode(
        self,
        blocks: Stream,
        decoder: Decoder | str | None = None,
        terminated: bool = True,
        erasures: Mask | None = None,
    ) -> Array | list[Vector]:
        r"""
        Return the message of a damaged stream, in the form of ``blocks``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: from skewcodes.codes._streams import Streams
            sage: L.<z> = FunctionField(GF(2))
            sage: streams = Streams(SkewReedSolomonCode(L.hom(1/(z + 1)), 3))
            sage: streams.decode([(1, 1, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 1, 0)])
            [(1)]
        """
        self._check_decoder(decoder)
        if not isinstance(terminated, (bool, np.bool_)) and terminated not in (0, 1):
            raise TypeError(f"terminated must be True or False, not {brief(terminated)}")
        given = Blocks(self._symbols, blocks, int(self._code.length()))
        received, erased, memory = given.frames, given.mask(erasures), self._encoder.memory
        frames, count, _ = received.shape
        if terminated and count < memory:
            raise ValueError(
                f"blocks must hold at least the {memory} blocks that end a terminated stream, not "
                f"{count}; for an open frame pass terminated=False"
            )
        if decoder == "Viterbi":
            return given.alike(self._viterbi(received, terminated, erased))
        wanted = count - memory if terminated else count
        found = []
        for i, frame in enumerate(received):
            lost = [] if erased is None else np.flatnonzero(erased[i].any(axis=0)).tolist()
            try:
                found.append(self._repaired(frame, decoder, terminated, frozenset(lost)))
            except DecodingError as error:
                where = f"in frame {i}, " if frames > 1 else ""
                raise DecodingError(f"{where}{error}") from None
        known = min(map(len, found), default=wanted)
        if frames == 1:
            message = found[0][None]
        else:
            message = np.array([each[:known] for each in found], self._symbols.dtype)
            message = message.reshape(frames, known, self._taps.shape[1])
        if known < wanted:
            warnings.warn(
                f"the damage leaves the end of this open frame unknown, so only the first "
                f"{known} of {wanted} blocks are returned; terminate it to get them all",
                stacklevel=3,
            )
        return given.alike(message)

    def _check_decoder(self, decoder: object) -> None:
        if isinstance(decoder, str):
            names = sorted({*self._code.decoders_available(), "Viterbi"})
            if decoder not in names:
                raise ValueError(f"decoder must be one of {', '.join(names)}, not {decoder!r}")
        elif isinstance(decoder, Decoder):
            other = decoder.code()
            if other is not self._code and (
                other.base_field() != self._code.base_field()
                or basic_reduced_matrix(other.generator_matrix())
                != self._code.polynomial_generator_matrix()
            ):
                raise ValueError("decoder belongs to another code; take it from code.decoder(name)")
        elif decoder is not None:
            raise TypeError(f"decoder must be a Sage decoder or its name, not {brief(decoder)}")

    def _repaired(
        self, frame: Array, decoder: Decoder | str | None, terminated: bool, erased: frozenset[int]
    ) -> Array:
        code = self._code

        def decoders() -> list[Decoder]:
            if decoder is None and erased and "ErrorErasure" in code.decoders_available():
                return [code.decoder("ErrorErasure"), code.decoder()]
            return [decoder if isinstance(decoder, Decoder) else code.decoder(decoder)]

        locator = _Locator(self._signals, decoders, erased)
        if erased and locator.radius() < 0:
            raise DecodingError(
                f"{len(erased)} coordinates have erasures, more than the decoder fills in; "
                "for scattered erasures, use the decoder 'Viterbi'"
            )
        try:
            return self._repair(frame, terminated, erased, locator)
        except DecodingError:
            if decoder is None or not terminated:
                raise
            (chosen,) = decoders()
            if not isinstance(chosen, SkewRankDecoder) and _radius(chosen) is not None:
                raise
        # This decoder does not count coordinates, so it has to see the whole stream.
        frame = self._signals.blocks(locator.codeword(locator.word(frame.T)), len(frame))
        return self._repair(frame, terminated, frozenset(), locator)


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

    def __init__(self, code: _Code) -> None:
        if not hasattr(code, "polynomial_generator_matrix"):
            raise TypeError(f"code must be a code over F(z), not {brief(code)}; use linear_code")
        self._signals = _Signals(code)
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

    def __reduce__(self) -> tuple[type[StreamEncoder], tuple[_Code]]:
        return type(self), (self.code(),)

    def _repr_(self) -> str:
        return f"Stream encoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\text{{Stream encoder for }}{latex(self.code())}"
