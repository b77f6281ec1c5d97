"""Bytes come back whole or not at all, and the framing is the documented one."""

import hashlib
import struct
import zlib
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

from skewcodes import DecodingError, SkewReedSolomonCode, linear_code
from tests.examples import code, frobenius
from tests.plain import elements, number


def repeating(order):
    """Return a [6, 2, 3] code over any field."""
    return linear_code(matrix(GF(order, "b"), [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]]))


def by_the_manual(C, data, version=1):
    def sealed(part):
        return part + struct.pack("<I", zlib.crc32(part))

    frame = sealed(
        b"SKC" + struct.pack("<BQ", version, len(data)) + hashlib.sha256(data).digest()[:16]
    )
    frame += b"".join(sealed(data[i : i + 4096]) for i in range(0, len(data), 4096))
    q, k = int(C.base_field().order()), int(C.dimension())
    carried, stored = q.bit_length() - 1, (q - 1).bit_length()
    group = next(g for g in (1, 2, 4, 8) if g * stored % 8 == 0)
    bits, rest, out = 8 * len(frame), int.from_bytes(frame, "little"), b""
    while bits > 0:
        words = []
        for _ in range(group):
            message = [rest >> (i * carried) & (2**carried - 1) for i in range(k)]
            words.append(C.encode(elements(C.base_field(), message)))
            rest, bits = rest >> (k * carried), bits - k * carried
        for column in zip(*words):
            out += sum(number(c) << (i * stored) for i, c in enumerate(column)).to_bytes(
                group * stored // 8, "little"
            )
    return out


ORDERS = [2, 3, 4, 7, 8, 9, 64, 251, 256, 257, 2**12, 2**16, 3**11, 2**32, 2**64, 2**70, 2**89 - 1]


@pytest.mark.parametrize("order", ORDERS)
def test_every_field_follows_the_manual_and_survives_a_damaged_byte(order):
    C, rng = repeating(order), Random(order)
    for data in b"", b"\0", b"end\0\0", rng.randbytes(100):
        stored = bytearray(C.encode_bytes(data))
        assert stored == by_the_manual(C, data)
        stored[rng.randrange(len(stored))] ^= 255
        assert C.decode_bytes(stored) == data


def test_a_stored_sample_still_opens():
    stored = bytes.fromhex(
        "bde2058c7bb805000000000000000000b9e018e204e163b5c9e4708bc5008641"
        "1efcfc2f71345e063f99056c9736c47700057269fdd7ba00"
    )
    C = SkewReedSolomonCode(frobenius(2**8), 3)
    assert C.decode_bytes(stored) == b"skew\0" and C.encode_bytes(b"skew\0") == stored


@pytest.mark.parametrize(
    "name, size",
    [
        ("paper", 4096),
        ("paper", 4097),
        ("paper", 10**6),
        ("even distance", 10**5),
        ("commutative", 10**5),
    ],
)
def test_several_segments_and_chunks(name, size):
    C, data = code(name), Random(size).randbytes(size)
    stored = np.frombuffer(C.encode_bytes(data), np.uint8).copy()
    assert size > 5000 or stored.tobytes() == by_the_manual(C, data)
    stored[::50] ^= 0xA5
    assert C.decode_bytes(stored) == data


@given(
    st.binary(max_size=60),
    st.lists(st.tuples(st.integers(0, 10**4), st.integers(1, 255)), max_size=60),
    st.sampled_from([2, 5, 256]),
)
def test_wrong_bytes_are_never_returned(data, damage, order):
    C = repeating(order)
    stored = bytearray(C.encode_bytes(data))
    for place, value in damage:
        stored[place % len(stored)] ^= value
    try:
        assert C.decode_bytes(stored) == data
    except DecodingError as error:
        assert "word" in str(error)


def test_damage_says_where():
    C, data = code("paper"), Random(0).randbytes(10000)
    stored = C.encode_bytes(data)
    segment = 4100 * 4
    cases = {
        r"word 100 \(bytes 1600 to 1615\)": stored[:1600] + bytes(range(1, 17)) + stored[1616:],
        "checksum fails in words 1033 to 2057": stored[:20000] + bytes(16) + stored[20016:],
        "truncated: it ends at byte 3200": stored[:3200],
        "truncated: it ends at byte 0": b"",
        "should end at byte": stored + bytes(16),
        "digest": stored[:128]
        + stored[128 + segment : 128 + 2 * segment]
        + stored[128 : 128 + segment]
        + stored[128 + 2 * segment :],
        "another code": code("dual").encode_bytes(data),
        "version 2.*upgrade": by_the_manual(C, b"", 2),
    }
    for words, damaged in cases.items():
        with pytest.raises(DecodingError, match=words):
            C.decode_bytes(damaged)
    burst = stored[:1600] + b"123456" + stored[1606:]
    assert C.decode_bytes(burst, "HalfDistance") == data


def test_bad_input():
    with pytest.raises(TypeError, match="data.encode"):
        code("paper").encode_bytes("text")
    with pytest.raises(TypeError, match="data must be bytes"):
        code("paper").decode_bytes(5)
    with pytest.raises(ValueError, match="dimension 1 or more"):
        code("zero").encode_bytes(b"")
