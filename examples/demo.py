"""Send a block code and a convolutional code through a noisy channel, and decode."""

from __future__ import annotations

from typing import Any

# In plain Python this import comes first, because it starts Sage.
from skewcodes import SkewBCHCode

# isort: split
from sage.coding.channel import StaticErrorRateChannel
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField


def send(code: Any, message: list[Any]) -> None:
    radius = code.decoder().decoding_radius()
    codeword = code.encode(message)
    received = StaticErrorRateChannel(code.ambient_space(), radius)(codeword)
    decoded = code.decode_to_message(received)
    print(code)
    print("  true distance  ", code.minimum_distance())
    print("  message        ", tuple(message))
    print("  wrong positions", (received - codeword).support())
    print("  decoded        ", decoded)
    if decoded.list() != message:
        raise SystemExit("the decoded message is wrong")


def main() -> None:
    set_random_seed(1)
    field = GF(2**8, "b")
    b = field.gen()
    send(SkewBCHCode(field.frobenius_endomorphism(3), 16, 7), [b, 1, b**2 + 1, 0])
    field = FunctionField(GF(4, "b"), "z")
    z, b = field.gen(), field.constant_field().gen()
    send(SkewBCHCode(field.hom(1 / (z + b)), 10, 5), [z**2 + b, 1 / z])


if __name__ == "__main__":
    main()
