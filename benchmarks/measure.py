"""Timing and reporting shared by the benchmarks."""

from __future__ import annotations

import time
import tracemalloc
from collections.abc import Callable, Sequence
from typing import Any

from sage.version import version


def seconds(work: Callable[[], Any], repeat: int = 3) -> float:
    """Return the least processor time that ``work`` takes in ``repeat`` runs."""
    times = []
    for _ in range(repeat):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def megabytes(work: Callable[[], object]) -> float:
    """Return the most memory that ``work`` holds at one time, its result included."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def report(title: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Print a table in reStructuredText."""
    cells = [[_cell(value) for value in row] for row in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*cells)]
    rule = "  ".join("=" * width for width in widths)
    lines = ["  ".join(c.ljust(w) for c, w in zip(row, widths)).rstrip() for row in cells]
    print(f"\n{title} (Sage {version})\n", rule, lines[0], rule, *lines[1:], rule, sep="\n")


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return str(value)
