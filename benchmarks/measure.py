"""Timing and reporting shared by the benchmarks."""

from __future__ import annotations

import time
import tracemalloc
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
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


def with_errors(words: np.ndarray, order: int, weight: int, equal: bool = False) -> np.ndarray:
    """Return words over a binary field, each with this many errors."""
    rng, received = np.random.default_rng(1), words.copy()
    for part in np.array_split(received, len(words) // 10**5 + 1):
        places = rng.random(part.shape, np.float32).argpartition(weight, axis=1)[:, :weight]
        values = rng.integers(1, order, (len(part), 1 if equal else weight), words.dtype)
        part[np.arange(len(part))[:, None], places] ^= values
    return received


def damaged(
    code: Any, count: int, weight: int, equal: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """Return random messages, and their codewords with errors."""
    order = int(code.base_field().order())
    shape, dtype = (count, int(code.dimension())), np.min_scalar_type(order - 1)
    messages = np.random.default_rng(0).integers(0, order, shape, dtype)
    return messages, with_errors(code.encode_array(messages), order, int(weight), equal)
