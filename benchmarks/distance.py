"""
Exact minimum distances: beside Sage and GUAVA, with and without a shift, and from a bound.

Name the parts to run; by default all are. ``tables`` needs a full SageMath for its peer, and
``binary`` the command ``gap`` with GUAVA. Every distance is checked against a known one or a peer.
"""

from __future__ import annotations

import argparse
import shutil
import subprocess
import time
from collections.abc import Callable
from functools import partial

from cysignals.alarm import alarm, cancel_alarm
from sage.coding.bch_code import BCHCode
from sage.coding.linear_code import LinearCode
from sage.rings.finite_rings.finite_field_constructor import GF

from benchmarks.measure import report, seconds
from skewcodes import SkewCyclicCode, code_from_dict, linear_code, search_codes
from skewcodes.codes.base import LinearCodeBase
from tests.cases import OTHER, PAPER, other_code, table_1_code, table_2_code

OTHER_CODES = ["gf4_30_16_9", "gf4_40_16_15", "gf4_56_30_14", "gf9_44_20_17"]

# MinimumWeight runs a program of its own, so the time of the children counts.
GUAVA = """
LoadPackage("guava");;
C := GeneratorPolCode(UnivariatePolynomial(GF(2), {generator} * Z(2)), {length}, GF(2));;
clock := function() local t; t := Runtimes(); return t.user_time + t.user_time_children; end;;
start := clock();; d := MinimumWeight(C);; Print(d, " ", clock() - start, "\\n"); QUIT;
"""


def our_seconds(build: Callable[[], LinearCodeBase], distance: int, repeat: int = 3) -> float:
    """Time ``minimum_distance`` on new codes, with their matrices and bounds but not ``build``."""
    codes = [build() for _ in range(repeat)]

    def work() -> None:
        found = codes.pop().minimum_distance(progress=False)
        assert found == distance, f"found {found}, not {distance}"

    return seconds(work, len(codes))


def sage_seconds(code: LinearCodeBase, distance: int, cutoff: float) -> float | str:
    """Time Sage's method, or say why there is no time."""
    field, generator = code.base_field(), code.generator_matrix()
    if not field.is_finite() or field.order() > 256:
        return "refused"
    try:
        LinearCode(generator[:1]).minimum_distance()  # starts GAP, which is not timed
    except ImportError:
        return "needs GAP"
    # GAP may run in another process, so this is time on the wall.
    start = time.perf_counter()
    try:
        alarm(cutoff)
        found = LinearCode(generator).minimum_distance()
    except KeyboardInterrupt:  # Sage's interface to GAP turns the alarm into this
        if time.perf_counter() - start < cutoff:
            raise
        return f"> {cutoff:g}"
    finally:
        cancel_alarm()
    assert found == distance, f"Sage found {found}, not {distance}"
    return time.perf_counter() - start


def tables(options: argparse.Namespace) -> None:
    cases = [
        (f"Table {table}, row {row['row']}", partial(build, row), row["true_distance"])
        for table, build in [(1, table_1_code), (2, table_2_code)]
        for row in PAPER[f"table_{table}"]
    ]
    in_tables = len(cases)
    cases += [(name, partial(other_code, OTHER[name]), OTHER[name]["d"]) for name in OTHER_CODES]
    rows = []
    for name, build, distance in cases:
        code = build()
        ours, theirs = our_seconds(build, distance), sage_seconds(code, distance, options.cutoff)
        ratio = theirs / ours if isinstance(theirs, float) else "n/a"
        rows.append(
            [name, f"[{code.length()}, {code.dimension()}, {distance}]", ours, theirs, ratio]
        )
    total = sum(row[2] for row in rows[:in_tables])
    rows.insert(in_tables, [f"All {in_tables} rows", "", total, "", ""])
    report("Minimum distance", ["Code", "[n, k, d]", "Seconds", "Sage, seconds", "Ratio"], rows)


def binary_cyclic_code(generator: list[int], length: int) -> SkewCyclicCode:
    return SkewCyclicCode(generator, length, sigma=GF(2).frobenius_endomorphism())


def guava_seconds(generator: list[int], length: int, distance: int) -> float:
    script = GUAVA.format(generator=generator, length=length)
    output = subprocess.check_output(["gap", "-q", "-b"], input=script, text=True)
    found, milliseconds = map(int, output.split()[-2:])
    assert found == distance, f"GUAVA found {found}, not {distance}"
    return milliseconds / 1000


def binary(options: argparse.Namespace) -> None:
    rows, x = [], GF(2)["x"].gen()
    for n, distance in (97, 16), (103, 20):
        factor = next(f for f, _ in (x**n - 1).factor() if f.degree() == n // 2)
        generator = list(map(int, factor * (x - 1)))
        ours = our_seconds(partial(binary_cyclic_code, generator, n), distance)
        row = [f"[{n}, {n // 2}, {distance}]", ours, "needs GAP", "n/a"]
        if shutil.which("gap"):
            theirs = min(guava_seconds(generator, n, distance) for _ in range(3))
            row[2:] = theirs, theirs / ours
        rows.append(row)
    header = ["Code", "Seconds", "GUAVA, seconds", "Ratio"]
    report("Even subcodes of binary quadratic residue codes", header, rows)


def bounds(options: argparse.Namespace) -> None:
    rows = []
    for n, distance in (255, 13), (255, 17), (511, 9), (1023, 7):
        generator = list(map(int, BCHCode(GF(2), n, distance).generator_polynomial()))
        ours = our_seconds(partial(binary_cyclic_code, generator, n), distance)
        rows.append([f"[{n}, {n + 1 - len(generator)}, {distance}]", ours])
    report("Binary BCH codes, given by their generators", ["Code", "Seconds"], rows)


def shifts(options: argparse.Namespace) -> None:
    rows = []
    for size, n, k, index in [
        (2, 122, 61, 2),
        (2, 141, 47, 3),
        (3, 74, 37, 2),
        (4, 60, 30, 2),
        (4, 72, 22, 2),
        (4, 72, 24, 3),
        (9, 40, 20, 2),
        (256, 36, 12, 3),
    ]:
        sigma = GF(size, "a").frobenius_endomorphism()
        (code,) = search_codes(sigma, n, k, 10, keep=1, progress=False, index=index)
        distance, m = code.minimum_distance(), n // index
        ours = our_seconds(partial(code_from_dict, code.to_dict()), distance)
        plain = our_seconds(partial(linear_code, code.generator_matrix()), distance, 1)
        rows.append([f"[{n}, {k}, {distance}]", size, ours, plain, plain / ours, m])
    header = ["Code", "Field", "Seconds", "Without the shift", "Ratio", "m"]
    report("Skew quasi-cyclic codes", header, rows)


def main() -> None:
    parts = {part.__name__: part for part in (tables, binary, bounds, shifts)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--cutoff", type=float, default=60, help="seconds that Sage gets a code")
    options = parser.parse_args()
    if not set(options.parts) <= set(parts) or options.cutoff <= 0:
        parser.error(f"the parts are {', '.join(parts)}, and --cutoff must be positive")
    for name in options.parts or parts:
        parts[name](options)


if __name__ == "__main__":
    main()
