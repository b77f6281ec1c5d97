"""``search_codes`` beside loops over ``minimum_distance``, and its speed-up on two workers.

Sage's own ``minimum_distance`` needs GAP, so that column is filled on a full SageMath only.
"""

from __future__ import annotations

import argparse
import importlib.util
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from multiprocessing import get_context
from typing import Any

from sage.coding.linear_code import LinearCode
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

from benchmarks.measure import report
from skewcodes.experiments import count_skew_cyclic_codes, random_skew_cyclic_code, search_codes

SIGMA = GF(4, "a").frobenius_endomorphism()


def elapsed(work: Callable[[], Any]) -> float:
    """Return wall-clock seconds, since workers and GAP run in other processes."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def loop_rate(n: int, k: int, count: int, distance: Callable[[Any], Any]) -> float:
    """Return the candidates a second of a loop; building them is not counted against it."""
    set_random_seed(0)
    codes = [random_skew_cyclic_code(SIGMA, n, k) for _ in range(count)]
    distance(random_skew_cyclic_code(SIGMA, 6, 3))
    return count / elapsed(lambda: list(map(distance, codes)))


def by_sage(code: Any) -> Any:
    return LinearCode(code.generator_matrix()).minimum_distance()


def rates(trials: int) -> None:
    rows = []
    # Sage's time grows as 4^k, so it gets few codes, and none of dimension 16.
    for n, k, count_for_sage in [(20, 10, 20), (24, 12, 5), (30, 16, 0), (40, 16, 0)]:
        count = min(trials, count_skew_cyclic_codes(SIGMA, n, k))
        ours = count / elapsed(partial(search_codes, SIGMA, n, k, trials, progress=False))
        exact = loop_rate(n, k, 100, lambda code: code.minimum_distance(progress=False))
        row = [f"[{n}, {k}]", ours, exact, "-", "-"]
        if count_for_sage and importlib.util.find_spec("sage.all") is not None:
            peer = loop_rate(n, k, count_for_sage, by_sage)
            row[3:] = peer, ours / peer
        rows.append(row)
    header = ["code", "search_codes", "loop, this package", "loop, Sage", "ratio to Sage"]
    report("Candidates a second over GF(4)", header, rows)


def executors(stack: ExitStack) -> Any:
    yield "none", None
    yield "2 processes", stack.enter_context(ProcessPoolExecutor(2, get_context("spawn")))
    yield "2 threads", stack.enter_context(ThreadPoolExecutor(2))
    if importlib.util.find_spec("distributed") is not None:
        from distributed import Client

        scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": scheduler}
        client = stack.enter_context(Client(n_workers=2, threads_per_worker=1, **local))
        yield "Dask, 2 workers", client.get_executor()


def speed_up(trials: int) -> None:
    rows: list[list[Any]] = []
    with ExitStack() as stack:
        for name, executor in executors(stack):
            search = partial(search_codes, SIGMA, 30, 16, executor=executor, progress=False)
            search(200)  # lets the workers start Sage
            seconds = elapsed(partial(search, trials))
            rows.append([name, seconds, trials / seconds, rows[0][1] / seconds if rows else 1.0])
    header = ["executor", "seconds", "candidates a second", "speed-up"]
    report(f"{trials} of the 30960 codes [30, 16] over GF(4)", header, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=30960, help="for the speed-up")
    trials = min(parser.parse_args().trials, 30960)
    rates(min(trials, 2000))
    speed_up(trials)


if __name__ == "__main__":
    main()
