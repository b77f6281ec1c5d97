"""HalfDistance beside Sage's InformationSet decoder, and how Interleaved grows and fails."""

from __future__ import annotations

import math

import numpy as np
from sage.coding.linear_code import LinearCode
from sage.misc.randstate import set_random_seed

from benchmarks.measure import damaged, report, seconds
from skewcodes import SkewBCHCode
from tests.cases import OTHER, PAPER, other_code, table_1_code
from tests.examples import frobenius, nonzero, random_error
from tests.plain import attempt, record_42_17, record_48_12


def per_word(decoder, weight, count, equal=False, repeat=3):
    """Return the seconds for a word, after one that fills the caches; every answer is checked."""
    code = decoder.code()
    sent = [code.random_element() for _ in range(count)]
    values = ([nonzero(code.base_field())] if equal else None for _ in sent)
    words = [c + random_error(code.ambient_space(), weight, v) for c, v in zip(sent, values)]
    attempt(decoder, words[0])

    def work():
        assert list(map(decoder.decode_to_code, words)) == sent

    return seconds(work, repeat) / count


def half_distance():
    makers = [
        lambda: table_1_code(PAPER["table_1"][3]),
        lambda: other_code(OTHER["gf4_30_16_9"]),
        record_42_17,
        record_48_12,
        lambda: other_code(OTHER["gf4_56_30_14"]),
    ]
    rows = []
    for code in (make() for make in makers):
        setup = seconds(lambda code=code: code.decoder("HalfDistance"), 1)
        decoder = code.decoder("HalfDistance")
        radius = int(decoder.decoding_radius())
        peer = LinearCode(code.generator_matrix()).decoder("InformationSet", radius)
        theirs, ours = per_word(peer, radius, 100, repeat=1), per_word(decoder, radius, 200)
        messages, words = damaged(code, 10**5 if code.length() <= 30 else 10**4, radius)

        def work(code=code, words=words, messages=messages):
            assert (code.decode_array(words, "HalfDistance").messages == messages).all()

        bulk = seconds(work) / len(words)
        name = f"[{code.length()}, {code.dimension()}] over GF({code.base_field().order()})"
        times = [1e6 * ours, 1e6 * bulk, 1e6 * theirs]
        rows.append([name, radius, setup, *times, theirs / ours, theirs / bulk])
    header = ["code", "errors", "set-up (s)", "word", "array", "peer", "ratio", "on arrays"]
    report("HalfDistance, microseconds a word", header, rows)


def growth():
    rows = []
    for name, make in {
        "GF(2^16), 13": lambda n: SkewBCHCode(frobenius(2**16), n, 13),
        "GF(2^(n/4)), n/8 + 1": lambda n: SkewBCHCode(frobenius(2 ** (n // 4)), n, n // 8 + 1),
    }.items():
        decoders = [make(n).decoder("Interleaved") for n in (32, 64, 160, 320)]
        # One below the probable radius, so that no word fails.
        times = [1e3 * per_word(D, D.probable_radius() - 1, 5) for D in decoders]
        rows.append([name, *times, math.log10(times[-1] / times[0])])
    header = ["field and designed distance", 32, 64, 160, 320, "exponent"]
    report("Interleaved, milliseconds a word by length", header, rows)


def failures():
    rows = []
    codes = SkewBCHCode(frobenius(2**20), 60, 13), table_1_code(PAPER["table_1"][3])
    for code in *codes, SkewBCHCode(frobenius(2**8), 64, 7):
        decoder = code.decoder("Interleaved")
        for weight in range(decoder.decoding_radius(), decoder.probable_radius() + 2):
            row = [f"[{code.length()}, {code.dimension()}]", weight]
            for equal in False, True:
                messages, words = damaged(code, 10**4, weight, equal)
                result = code.decode_array(words, decoder)
                wrong = (result.messages != messages).any(axis=1) & ~result.failed
                row.append(f"{np.sum(result.failed)} and {np.sum(wrong)}")
            rows.append(row)
    header = ["code", "errors", "random values", "equal values"]
    report("Interleaved: failures and wrong codewords in 10,000 words", header, rows)


if __name__ == "__main__":
    set_random_seed(0)
    half_distance()
    growth()
    failures()
