"""Simulation on arrays against word by word: ``python -m benchmarks.simulation``."""

from __future__ import annotations

from functools import partial

import skewcodes  # isort: skip  (it starts Sage)
from sage.coding.channel import ErrorErasureChannel, QarySymmetricChannel, StaticErrorRateChannel
from sage.rings.finite_rings.finite_field_constructor import GF

from benchmarks.measure import megabytes, report, seconds

CODE = skewcodes.SkewBCHCode(GF(256).frobenius_endomorphism(3), 16, 7)
SYMMETRIC = QarySymmetricChannel(CODE.ambient_space(), 0.02)


def against_single_words() -> None:
    space, rows = CODE.ambient_space(), []
    odd = skewcodes.SkewBCHCode(GF(81).frobenius_endomorphism(), 16, 4)
    long = skewcodes.SkewBCHCode(GF(256).frobenius_endomorphism(), 160, 7)
    for code, name, channel, decoder in [
        (CODE, "symmetric, 2%", SYMMETRIC, None),
        (CODE, "3 errors", StaticErrorRateChannel(space, 3), None),
        (CODE, "1 error, 4 erasures", ErrorErasureChannel(space, 1, 4), None),
        (CODE, "6 errors", StaticErrorRateChannel(space, 6), "HalfDistance"),
        (odd, "symmetric, 2%", QarySymmetricChannel(odd.ambient_space(), 0.02), None),
        (long, "symmetric, 0.5%", QarySymmetricChannel(long.ambient_space(), 0.005), None),
    ]:
        work = partial(skewcodes.simulate, code, channel, decoder=decoder, progress=False)
        many, few = 2**23 // code.length(), 16000 // code.length()
        # The two draw different noise, so their rates can only be asked to be compatible.
        ends = [
            work(trials, batch=batch, confidence=0.9999).word_error.interval
            for trials, batch in ((many, True), (few, False))
        ]
        assert max(low for low, _ in ends) <= min(high for _, high in ends)
        fast = many / seconds(partial(work, many, batch=True))
        slow = few / seconds(partial(work, few))
        label = f"[{code.length()}, {code.dimension()}], GF({code.base_field().order()})"
        rows.append([label, name, decoder or "default", fast, slow, fast / slow])
    header = ["Code", "Channel", "Decoder", "batch=True", "batch=False", "Ratio"]
    report("Words a second", header, rows)


def growth() -> None:
    rows = []
    for trials in 10**6, 10**7, 10**8:
        work = partial(skewcodes.simulate, CODE, SYMMETRIC, trials, batch=True, progress=False)
        rows.append([f"{trials:,}", seconds(work, 1), megabytes(work)])
    report("[16, 4] code, symmetric channel, batch=True", ["Words", "Seconds", "Memory, MB"], rows)


if __name__ == "__main__":
    against_single_words()
    growth()
