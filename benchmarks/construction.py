"""Generators over F(z) beside Sage's ``left_lcm``, and the cost of long block codes."""

from __future__ import annotations

import subprocess
import sys
import time
from functools import reduce
from resource import RUSAGE_SELF, getrusage
from typing import Any

from sage.coding.channel import StaticErrorRateChannel
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

from benchmarks.measure import report, seconds
from skewcodes import SkewBCHCode
from tests.cases import PAPER, table_2_code


def by_left_lcm(code: Any) -> Any:
    """Return the generator over M, with nothing but Sage's own morphisms and ``left_lcm``."""
    field, ours = code.extension().field(), code.extension().theta()
    constants = field.constant_field()
    theta = field.hom(ours(field.gen()), constants.hom([ours(constants.gen()).numerator()[0]]))
    roots = [theta(code.normal_element()) / code.normal_element()]
    while len(roots) < code.length():
        roots.append(theta(roots[-1]))
    x = OrePolynomialRing(field, theta, "y").gen()
    return reduce(lambda f, g: f.left_lcm(g), (x - roots[i] for i in code.defining_set()))


def generator_row(number: int) -> list[Any]:
    # One run each, so that ours pays for finding the extension too.
    start = time.process_time()
    code = table_2_code(PAPER["table_2"][number - 1])
    middle = time.process_time()
    peer = by_left_lcm(code)
    ours, theirs = middle - start, time.process_time() - middle
    assert peer.list() == list(map(code.extension().embedding(), code.generator_polynomial()))
    return [f"Table 2, row {number}", ours, theirs, theirs / ours]


def long_code(length: int) -> list[float]:
    """Return times and the growth of peak memory; this runs in a process of its own."""
    set_random_seed(0)
    field = GF(2**8, "b")
    before, start = getrusage(RUSAGE_SELF).ru_maxrss, time.process_time()
    code = SkewBCHCode(field.frobenius_endomorphism(), length, 7)
    built, c = time.process_time() - start, code.random_element()
    row = [built]
    for values in field.gen().powers(3), [1, 1, 1]:
        word = c + code.ambient_space()([*values] + [0] * (length - 3))
        assert code.decode_to_code(word) == c
        row.append(1000 * seconds(lambda word=word: code.decode_to_code(word)))
    assert code.decode_to_code(StaticErrorRateChannel(code.ambient_space(), 3)(c)) == c
    return [*row, (getrusage(RUSAGE_SELF).ru_maxrss - before) / 1024]


def main() -> None:
    if len(sys.argv) > 1:
        print(*long_code(int(sys.argv[1])))
        return
    rows = []
    for length in 64, 256, 1024:
        command = [sys.executable, "-m", "benchmarks.construction", str(length)]
        rows.append([length, *map(float, subprocess.check_output(command).split())])
    header = ["n", "build (s)", "decode (ms)", "equal values (ms)", "memory (MB)"]
    report("Skew BCH codes over GF(256), three errors", header, rows)
    header = ["generator", "skewcodes (s)", "left_lcm (s)", "ratio"]
    report("Generators over F(z)", header, [generator_row(4), generator_row(5)])


if __name__ == "__main__":
    main()
