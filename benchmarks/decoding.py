"""The default decoder beside Sage's Gao decoder, and beside plain elimination over F(z)."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.prandom import sample
from sage.misc.randstate import set_random_seed
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from benchmarks.measure import report, seconds
from skewcodes import SkewReedSolomonCode
from tests.cases import PAPER, table_2_code

HEADER = ["code", "decode", "peer", "ratio", "encode", "unencode", "membership"]


def textbook_decoder(code: Any) -> Callable[[Any], Any]:
    """Return the PGZ algorithm on Sage's matrices over M, with the conjugates of alpha cached."""
    extension, run, n = code.extension(), code.decoder().run(), code.length()
    theta, embed, jump = extension.theta(), extension.embedding(), run[1] - run[0]
    conjugates = [(theta**i)(code.normal_element()) for i in range(n)]
    checks = matrix([[conjugates[(c + j) % n] for j in range(n)] for c in run])
    size = len(run) // 2
    inverses = [theta ** (-jump * j) for j in range(size)]

    def decode(word: Any) -> Any:
        syndromes = checks * vector(map(embed, word))
        rows = [[inverses[j](syndromes[i + j]) for i in range(size + 1)] for j in range(size)]
        locator = matrix(rows).right_kernel_matrix(basis="computed")[0]
        positions = [j for j, value in enumerate(locator * checks[: size + 1]) if not value]
        values = checks[: len(positions), positions].solve_right(syndromes[: len(positions)])
        error = dict(zip(positions, map(embed.preimage, values)))
        return word - code.ambient_space()([error.get(j, 0) for j in range(n)])

    return decode


def milliseconds(function: Any, inputs: list[Any], outputs: list[Any], repeat: int = 3) -> float:
    """Return the least time for one input, so without filling caches; check the answers too."""

    def work() -> None:
        assert list(map(function, inputs)) == outputs

    return 1000 * seconds(work, repeat) / len(inputs)


def row(name: str, code: Any, peer: Any, draw: Callable[[], Any], count: int) -> list[Any]:
    """Time ``count`` words at the full radius; ``draw`` gives message symbols and error values."""
    space, radius = code.ambient_space(), code.decoder().decoding_radius()
    messages = [vector([draw() for _ in range(code.dimension())]) for _ in range(count)]
    codewords = list(map(code.encode, messages))
    values = (value for value in iter(draw, None) if value)
    supports = (sample(range(code.length()), radius) for _ in codewords)
    words = [c + sum(next(values) * space.gen(j) for j in s) for c, s in zip(codewords, supports)]
    ours = milliseconds(code.decode_to_code, words, codewords)
    theirs = milliseconds(peer, words, codewords, repeat=1 if count < 10 else 2)
    others = [
        milliseconds(code.encode, messages, codewords),
        milliseconds(code.unencode, codewords, messages),
        milliseconds(code.__contains__, codewords, [True] * count),
    ]
    return [name, ours, theirs, theirs / ours, *others]


def polynomial(field: Any) -> Any:
    # With a lower degree the error values would be dependent, which the peer cannot decode.
    return sum(field.constant_field().random_element() * power for power in field.gen().powers(8))


def main() -> None:
    set_random_seed(0)
    rows = []
    for p, n, k in (2, 16, 10), (2, 32, 16), (2, 64, 32), (3, 16, 10):
        code = SkewReedSolomonCode(GF(p**n, "a").frobenius_endomorphism(), n - k + 1)
        gao = code.gabidulin_code().decoder("Gao").decode_to_code
        rows.append(
            row(f"[{n}, {k}] over GF({p}^{n})", code, gao, code.base_field().random_element, 10)
        )
    report("Milliseconds a word; the peer is the Gao decoder", HEADER, rows)
    rows = []
    for number in 4, 5:
        code = table_2_code(PAPER["table_2"][number - 1])
        field, peer = code.base_field(), textbook_decoder(code)
        rows.append(row(f"row {number}, polynomials", code, peer, partial(polynomial, field), 1))
        rows.append(row(f"row {number}, fractions", code, peer, field.random_element, 1))
    report("Milliseconds a word on Table 2; the peer is plain elimination", HEADER, rows)


if __name__ == "__main__":
    main()
