"""Send the README through a block code and a convolutional code, with damage, and get it back."""

from __future__ import annotations

from pathlib import Path

import numpy as np

# In plain Python this import comes first, because it starts Sage.
from skewcodes import SkewBCHCode

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField

TEXT = (Path(__file__).resolve().parent.parent / "README.rst").read_bytes()
rng = np.random.default_rng(1)


def report(code: object, damage: str, decoded: bytes) -> None:
    if decoded != TEXT:
        raise SystemExit(f"{code}: the text came back wrong")
    print(f"{code}\n  {damage}\n  all {len(TEXT)} bytes came back")


def block() -> None:
    code = SkewBCHCode(GF(2**8, "b").frobenius_endomorphism(3), 16, 7)
    stored = code.encode_bytes(TEXT)
    for name in "BerlekampMassey", "HalfDistance":
        radius = int(code.decoder(name).decoding_radius())
        words = np.frombuffer(stored, np.uint8).reshape(-1, 16).copy()
        for word in words:
            word[rng.choice(16, radius, replace=False)] ^= rng.integers(1, 256, radius, np.uint8)
        damage = f"{radius} wrong bytes in each of {len(words)} words, decoded by {name}"
        report(code, damage, code.decode_bytes(words.tobytes(), name))


def convolutional() -> None:
    field = FunctionField(GF(4, "b"), "z")
    z, b = field.gen(), field.constant_field().gen()
    code = SkewBCHCode(field.hom((z + b) / (z + b**2)), 5, 3)
    # A byte is four symbols of GF(4), and a block has three.
    places = np.array([0, 2, 4, 6], np.uint8)
    symbols = (np.frombuffer(TEXT, np.uint8)[:, None] >> places & 3).ravel()
    stream = code.encode_stream(np.pad(symbols, (0, -len(symbols) % 3)).reshape(-1, 3))
    stream[:, 2] = rng.integers(0, 4, len(stream))
    decoded = code.decode_stream(stream).ravel()[: len(symbols)].reshape(-1, 4)
    text = (decoded << places).sum(axis=1).astype(np.uint8).tobytes()
    report(code, f"coordinate 2 of all {len(stream)} blocks replaced by noise", text)


if __name__ == "__main__":
    block()
    convolutional()
