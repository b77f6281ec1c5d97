r"""
What the algebraic decoders share

A decoder only proposes errors. This module checks each proposal exactly, so the answer is a
codeword within the radius or a ``DecodingError``, whatever the algorithm does on a bad word.

Over `F(z)` the coefficients would grow fast, so the algorithm runs at a place that stays inert
over the fixed field. The residue field is finite and carries a code with the same defining set.
An error within the radius has no pole there, so a failure in the residue field is a proof. After
a success, the values at the positions found are solved for and checked over `F(z)` itself; if
the place was unlucky, another one is tried, and then the algorithm runs over `F(z)`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import Any

from sage.coding.decoder import Decoder, DecodingError
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.structure.element import Vector

from skewcodes._checks import brief, integer
from skewcodes._types import Element, Function
from skewcodes.bounds.patterns import bch_bound
from skewcodes.decoders.algebraic._frame import Error, Frame, Received, Run
from skewcodes.fields import Automorphism, NormalBasis, is_normal
from skewcodes.fields.kinds import kind_of

_PLACES = 2


def _is_vector(value: Any) -> bool:
    return isinstance(value, (list, tuple, Vector))


class SkewDecoder(Decoder):
    r"""
    The base class of the decoders that use a defining set.

    INPUT:

    - ``code`` -- a skew cyclic code with a defining set
    - ``radius`` -- (default: the largest guaranteed) a smaller one corrects less and so
      miscorrects less
    - ``jump_size``, ``offset`` -- (default: the best) the run of the defining set to use

    EXAMPLES::

        sage: from skewcodes import SkewReedSolomonCode
        sage: C = SkewReedSolomonCode(GF(2^8).frobenius_endomorphism(), 7)
        sage: C.decoder("PGZ", radius=2)
        PGZ decoder of radius 2 for [8, 2] skew Reed-Solomon code over GF(256)
    """

    _decoder_type = {"hard-decision", "always-succeed"}
    _name = ""

    def __init__(
        self, code: Any, radius: Any = None, jump_size: Any = None, offset: Any = None
    ) -> None:
        if not hasattr(code, "_decodable_set"):
            raise TypeError(f"code must be a SkewCyclicCode, not {brief(code)}")
        Decoder.__init__(self, code, code.ambient_space(), "Vector")
        self._options = (radius, jump_size, offset)
        self._indices = list(map(int, code._decodable_set()))
        self._roots = code._roots
        self._kind = code._twist.kind
        self._embedding = self._roots.extension.tower.embedding.working
        self._run = self._longest_run(jump_size, offset)
        self._radius = self._guaranteed_radius()
        if radius is not None:
            self._radius = integer("radius", radius, 0, self._radius)
        self._reductions: dict[int, tuple[Frame, Function] | None] = {}

    def _longest_run(self, jump_size: Any, offset: Any) -> Run:
        code = self.code()
        # The run that a code was designed with comes first, so that it wins a tie.
        choices = [code._designed_run()] if jump_size is None and offset is None else []
        choices.append({"jump_size": jump_size, "offset": offset})
        runs = [bch_bound(self._indices, code.length(), True, **choice) for choice in choices]
        delta, run = max(runs, key=lambda found: found[0])
        return Run(int(run["offset"]), int(run["jump_size"]), int(delta) - 1)

    def _guaranteed_radius(self) -> int:
        return self._run.size // 2

    def _proposals(self, received: Received) -> Iterator[Error | None]:
        """Yield errors; if one within the radius has these syndromes, it must be among them."""
        raise NotImplementedError

    def _is_within_radius(self, received: Received, error: Error) -> bool:
        return len(error) <= self._radius

    def _new_frame(self, basis: NormalBasis) -> Frame:
        return Frame(basis, self._indices, self._run)

    @cached_property
    def _frame(self) -> Frame:
        return self._new_frame(self._roots.basis)

    def _reduction(self, number: int) -> tuple[Frame, Function] | None:
        """Return the frame over a residue field and the map to it; finite fields have none."""
        if number not in self._reductions:
            self._reductions[number] = self._new_reduction(number)
        return self._reductions[number]

    def _new_reduction(self, number: int) -> tuple[Frame, Function] | None:
        basis = self._roots.basis
        for attempt in count(number, _PLACES):
            place = basis.theta.kind.equivariant_specialisation(basis.theta, attempt)
            if place is None:
                break
            (field, images), reduce = place
            theta = Automorphism(kind_of(field), images)
            try:
                if is_normal(theta, alpha := reduce(basis.conjugates[0])):
                    return self._new_frame(NormalBasis(theta, alpha, basis.period)), reduce
            except ZeroDivisionError:
                continue
        return None

    def _accepts(self, received: Received, error: Error) -> bool:
        return self._is_within_radius(received, error) and received.explains(error)

    def _search(self, received: Received) -> Error:
        if not any(received.values):
            return {}
        for error in self._proposals(received):
            if error is not None and self._accepts(received, error):
                return error
        raise self._failure()

    def _failure(self) -> DecodingError:
        return DecodingError(f"no codeword lies within the decoding radius {self._radius}")

    def _error_over_extension(self, word: list[Element], erasures: Sequence[int]) -> Error:
        exact = None
        for number in range(_PLACES):
            reduction = self._reduction(number)
            if reduction is None:
                break
            frame, reduce = reduction
            try:
                reduced = list(map(reduce, word))
            except ZeroDivisionError:
                continue
            positions = sorted({*self._search(Received(frame, reduced, erasures)), *erasures})
            exact = exact or Received(self._frame, word, erasures)
            if len(positions) > max(self._run.size, self._radius):
                break
            error = exact.solve(positions)
            if error is not None and self._accepts(exact, error):
                return error
        return self._search(exact or Received(self._frame, word, erasures))

    def _parse(self, word: Any) -> tuple[list[Element], Sequence[int]]:
        if isinstance(word, tuple) and len(word) == 2 and all(map(_is_vector, word)):
            raise ValueError(
                f"word must be one vector, not the pair {brief(word)}; for a word with its "
                "erasures, use the decoder 'ErrorErasure'"
            )
        return self._kind.elements("word", word, self.code().length()), ()

    def _decode(self, word: Any) -> tuple[list[Element], Error]:
        """Return the entries of the codeword, and the error over the fast copy of the field."""
        entries, erasures = self._parse(word)
        kind, code = self._kind, self.code()
        working = list(kind.to_working(entries))
        found = self._error_over_extension(self._embedding.push(working), erasures)
        values = self._embedding.pull(list(found.values()))
        if values is None:
            raise self._failure()
        for j, value in zip(found, values):
            working[j] -= value
        # The defining set may cut out a larger code than this one.
        if not code._is_split and not code._parity_checks.kills(working):
            raise self._failure()
        for j, value in zip(found, kind.from_working([working[j] for j in found])):
            entries[j] = value
        return entries, dict(zip(found, values))

    def _received(self, word: Any) -> Received:
        entries, erasures = self._parse(word)
        return Received(self._frame, self._embedding.push(self._kind.to_working(entries)), erasures)

    def decode_to_code(self, word: Any) -> Any:
        r"""
        Return the codeword within the radius of ``word``, or raise ``DecodingError``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(16)
            sage: D = SkewReedSolomonCode(L.frobenius_endomorphism(), 4).decoder()
            sage: D.decode_to_code([0, b, 0, 0])
            (0, 0, 0, 0)
            sage: D.decode_to_code([0, b, 1, 0])
            Traceback (most recent call last):
            ...
            DecodingError: no codeword lies within the decoding radius 1
        """
        return self.code()._vector(self._decode(word)[0])

    def decode_to_message(self, word: Any) -> Any:
        r"""
        Return the message that the default encoder sends to the decoded codeword.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(16)
            sage: C = SkewReedSolomonCode(L.frobenius_endomorphism(), 3)
            sage: C.decoder().decode_to_message(C.encode([1, b]) + vector([0, 0, b, 0]))
            (1, b)
        """
        return self.connected_encoder().unencode_nocheck(self.decode_to_code(word))

    def decode_with_error(self, word: Any) -> tuple[Any, Any]:
        r"""
        Return the decoded codeword and the error, whose sum is ``word``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(16)
            sage: C = SkewReedSolomonCode(L.frobenius_endomorphism(), 3)
            sage: C.decoder().decode_with_error([0, b, 0, 0])
            ((0, 0, 0, 0), (0, b, 0, 0))
        """
        entries, error = self._decode(word)
        zero, code = self._kind.working.field.zero(), self.code()
        dense = self._kind.from_working([error.get(j, zero) for j in range(len(entries))])
        return code._vector(entries), code._vector(dense)

    def decoding_radius(self) -> Any:
        r"""
        Return the weight up to which every error is corrected.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(2^8).frobenius_endomorphism(3), 16, 7).decoder().decoding_radius()
            3
        """
        return ZZ(self._radius)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, ...]:
        return self.code(), self._radius, self._run, self._roots.extension, self._roots.alpha

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.code(), *self._options)

    def _repr_(self) -> str:
        return f"{self._name} decoder of radius {self._radius} for {self.code()}"

    def _latex_(self) -> str:
        words = f"{self._name} decoder of radius {self._radius} for "
        return rf"\text{{{words}}}{latex(self.code())}"
