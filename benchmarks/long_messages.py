"""Long messages over F(z), beside the product of a Sage vector with the generator matrix."""

from __future__ import annotations

from sage.misc.randstate import set_random_seed
from sage.modules.free_module_element import vector

from benchmarks.measure import report, seconds
from tests.fields.test_long_messages import CODES, build, dense


def row(code, degree):
    field = code.base_field()
    message = vector(field, [dense(field, degree) for _ in range(code.dimension())])
    word = code.encode(message)
    received = word + dense(field, degree) * code.ambient_space().gen(1)
    assert word == message * code.generator_matrix() and code.decode_to_code(received) == word
    calls = [
        lambda: code.encode(message),
        lambda: message * code.generator_matrix(),
        lambda: word in code,
        lambda: code.unencode(word),
        lambda: code.decode_to_code(received),
    ]
    name = f"[{code.length()}, {code.dimension()}] over GF({field.constant_field().order()})(z)"
    return [name, degree, *(1000 * seconds(call) for call in calls)]


if __name__ == "__main__":
    set_random_seed(0)
    rows = [row(build(order), degree) for order in CODES for degree in (700, 7000)]
    header = ["code", "degree", "encode", "m*G", "membership", "unencode", "decode"]
    report("Milliseconds for a dense message", header, rows)
