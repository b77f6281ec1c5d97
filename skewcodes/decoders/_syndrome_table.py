"""Sage's syndrome decoder, made to fail in the way that Sage documents."""

from __future__ import annotations

from typing import Any

from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCodeSyndromeDecoder


class SyndromeDecoder(LinearCodeSyndromeDecoder):
    """Sage leaks a ``KeyError`` for a word that is past ``maximum_error_weight``."""

    def decode_to_code(self, r: Any) -> Any:
        try:
            return super().decode_to_code(r)
        except KeyError:
            raise DecodingError(
                f"no codeword lies within the decoding radius {self.decoding_radius()}"
            ) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return SyndromeDecoder, (self.code(), self.maximum_error_weight())
