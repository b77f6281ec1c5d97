"""Sage's protocol of named encoders and decoders, with errors that reach the user unchanged."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from skewcodes._checks import brief
from skewcodes.codes._core import Core
from skewcodes.codes.encoders import (
    SkewPolynomialEncoder,
    SkewSystematicEncoder,
    SkewVectorEncoder,
)
from skewcodes.decoders.algebraic.base import SkewDecoder
from skewcodes.decoders.algebraic.berlekamp_massey import SkewBerlekampMasseyDecoder
from skewcodes.decoders.algebraic.berlekamp_welch import SkewBerlekampWelchDecoder
from skewcodes.decoders.algebraic.error_erasure import SkewErrorErasureDecoder
from skewcodes.decoders.algebraic.hartmann_tzeng import SkewHartmannTzengDecoder
from skewcodes.decoders.algebraic.pgz import SkewPGZDecoder
from skewcodes.decoders.algebraic.rank import SkewRankDecoder
from skewcodes.decoders.algebraic.sugiyama import SkewSugiyamaDecoder
from skewcodes.decoders.generic._sage import GENERIC_DECODERS
from skewcodes.work_limits import limits

_ENCODERS = {
    "Vector": SkewVectorEncoder,
    "Polynomial": SkewPolynomialEncoder,
    "Systematic": SkewSystematicEncoder,
}
_DECODERS = {
    "BerlekampMassey": SkewBerlekampMasseyDecoder,
    "BerlekampWelch": SkewBerlekampWelchDecoder,
    "ErrorErasure": SkewErrorErasureDecoder,
    "HartmannTzeng": SkewHartmannTzengDecoder,
    "PGZ": SkewPGZDecoder,
    "Rank": SkewRankDecoder,
    "Sugiyama": SkewSugiyamaDecoder,
}


class Protocol(Core):
    """Encoding and decoding by name."""

    @cached_property
    def _registered_encoders(self) -> dict[str, Any]:
        return dict(_ENCODERS)

    @cached_property
    def _registered_decoders(self) -> dict[str, Any]:
        return {**_DECODERS, **(GENERIC_DECODERS if self._twist.kind.is_finite else {})}

    @cached_property
    def _built(self) -> dict[Any, Any]:
        return {}

    def _build(
        self, what: str, registry: dict[str, Any], name: Any, args: Any, options: Any
    ) -> Any:
        if not isinstance(name, str) or name not in registry:
            raise ValueError(f"{what}_name must be one of {sorted(registry)}, not {brief(name)}")
        key = (registry[name], limits.decoder_search, repr((args, sorted(options.items()))))
        if key not in self._built:
            self._built[key] = registry[name](self, *args, **options)
        return self._built[key]

    def _register(self, registry: dict[str, Any], name: str, builder: Any) -> None:
        if name in registry:
            raise ValueError(f"name must be new, but {name!r} is taken; choose another")
        registry[name] = builder

    def add_encoder(self, name: str, encoder: Any) -> None:
        r"""
        Register an encoder class for this code alone.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, SkewVectorEncoder
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: C.add_encoder("Mine", SkewVectorEncoder); C.encoders_available()
            ['Mine', 'Polynomial', 'Systematic', 'Vector']
        """
        self._register(self._registered_encoders, name, encoder)

    def add_decoder(self, name: str, decoder: Any) -> None:
        r"""
        Register a decoder class for this code alone.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, SkewPGZDecoder
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 3)
            sage: C.add_decoder("Mine", SkewPGZDecoder); C.decoder("Mine").decoding_radius()
            1
        """
        self._register(self._registered_decoders, name, decoder)

    def encoder(self, encoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return the encoder ``"Vector"`` (the default), ``"Polynomial"`` or ``"Systematic"``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 2).encoder("Systematic")
            Systematic encoder for [3, 2] skew Reed-Solomon code over GF(8)
        """
        name = "Vector" if encoder_name is None else encoder_name
        return self._build("encoder", self._registered_encoders, name, args, kwargs)

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return a decoder: by default the fastest of those with the largest guaranteed radius.

        The names are ``"BerlekampMassey"``, ``"PGZ"``, ``"Sugiyama"``, ``"BerlekampWelch"``,
        ``"HartmannTzeng"``, ``"ErrorErasure"`` and ``"Rank"``, and over a finite field those of
        Sage's generic decoders. For the options see :class:`~skewcodes.SkewDecoder`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, SkewHartmannTzengCode
            sage: sigma = GF(2^14).frobenius_endomorphism()
            sage: SkewBCHCode(sigma, 28, 5).decoder()
            Berlekamp-Massey decoder of radius 2 for [28, 20] skew BCH code over GF(2^14) of ...
            sage: SkewHartmannTzengCode(sigma, 28, 4, 1, 1, 5).decoder()
            Hartmann-Tzeng decoder of radius 2 for [28, 16] skew Hartmann-Tzeng code over ...
        """
        if decoder_name is None:
            key = (None, limits.decoder_search)
            if key not in self._built:
                names = ("BerlekampMassey", "HartmannTzeng")
                self._built[key] = max(names, key=lambda n: self.decoder(n).decoding_radius())
            decoder_name = self._built[key]
        return self._build("decoder", self._registered_decoders, decoder_name, args, kwargs)

    def decode_to_code(
        self, word: Any, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Any:
        r"""
        Return the codeword within the radius of the decoder, or raise ``DecodingError``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 3).decode_to_code([0, 1, 0])
            (0, 0, 0)
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        if type(decoder) in GENERIC_DECODERS.values():
            word = self._vector(self._twist.kind.elements("word", word, self.length()))
        return decoder.decode_to_code(word)

    def decode_to_message(
        self,
        word: Any,
        decoder_name: str | None = None,
        *args: Any,
        encoder_name: str | None = None,
        **kwargs: Any,
    ) -> Any:
        r"""
        Decode, and return the message under the encoder ``encoder_name``.

        All other arguments go to the decoder.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(2^7)
            sage: C = SkewReedSolomonCode(L.frobenius_endomorphism(), 6)
            sage: y = C.encode([b, 1], "Systematic") + vector([1, 0, 0, 0, 0, 0, 0])
            sage: C.decode_to_message(y, "PGZ", radius=1, encoder_name="Systematic")
            (b, 1)
        """
        codeword = self.decode_to_code(word, decoder_name, *args, **kwargs)
        return self.encoder(encoder_name).unencode(codeword, nocheck=True)

    def decode_with_error(
        self, word: Any, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> tuple[Any, Any]:
        r"""
        Return the decoded codeword and the error.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 3)
            sage: C.decode_with_error([0, 1, 0])
            ((0, 0, 0), (0, 1, 0))
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        if isinstance(decoder, SkewDecoder):
            return decoder.decode_with_error(word)
        received = self._vector(self._twist.kind.elements("word", word, self.length()))
        codeword = decoder.decode_to_code(received)
        return codeword, received - codeword
