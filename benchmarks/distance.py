"""
Exact minimum distances, beside Sage's own method where GAP is installed.

Run ``sage -python -m benchmarks.distance``. Every distance is checked against ``tests/data``.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import skewcodes  # noqa: F401  (starts Sage)

# isort: split
from cysignals.alarm import alarm, cancel_alarm
from sage.coding.linear_code import LinearCode

from benchmarks.measure import report, seconds
from tests.cases import OTHER, PAPER, other_code, table_1_code, table_2_code

OTHER_CODES = ["gf4_30_16_9", "gf4_40_16_15", "gf4_56_30_14", "gf9_44_20_17"]


def our_seconds(build: Callable[[], Any], distance: int) -> float:
    """Time ``minimum_distance`` on new codes, with their matrices and bounds but not ``build``."""
    codes = [build() for _ in range(3)]

    def work() -> None:
        found = codes.pop().minimum_distance(progress=False)
        assert found == distance, f"found {found}, not {distance}"

    return seconds(work, len(codes))


def sage_seconds(code: Any, distance: int, cutoff: float) -> float | str:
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cutoff", type=float, default=60, help="seconds that Sage gets a code")
    cutoff = parser.parse_args().cutoff
    if cutoff <= 0:
        parser.error(f"--cutoff must be positive, not {cutoff:g}")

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
        ours, theirs = our_seconds(build, distance), sage_seconds(code, distance, cutoff)
        ratio = theirs / ours if isinstance(theirs, float) else "n/a"
        rows.append(
            [name, f"[{code.length()}, {code.dimension()}, {distance}]", ours, theirs, ratio]
        )
    total = sum(row[2] for row in rows[:in_tables])
    rows.insert(in_tables, [f"All {in_tables} rows", "", total, "", ""])
    report("Minimum distance", ["Code", "[n, k, d]", "Seconds", "Sage, seconds", "Ratio"], rows)


if __name__ == "__main__":
    main()
