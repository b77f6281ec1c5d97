"""
The rate of ``search_codes`` beside the first release, records, executors and dualities.

Name the parts to run; by default all are. ``rates`` takes the release from the git repository, and
``loops`` times Sage's own ``minimum_distance`` only where GAP is installed.
"""

from __future__ import annotations

import argparse
import importlib.util
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

from sage.coding.linear_code import LinearCode
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

from benchmarks.measure import report
from skewcodes import (
    SkewCyclicCode,
    count_skew_cyclic_codes,
    random_skew_cyclic_code,
    search_codes,
    skew_cyclic_codes,
)

SIGMA = GF(4, "a").frobenius_endomorphism()
ROOT = Path(__file__).parents[1]
RELEASE = "0d9de20"
_T = TypeVar("_T")

TIMED_SEARCH = """
import json, os, sys, time, skewcodes
from sage.rings.finite_rings.finite_field_constructor import GF

assert os.path.samefile(os.path.dirname(skewcodes.__file__), "skewcodes")
sigma, start = GF(4, "a").frobenius_endomorphism(), time.process_time()
codes = skewcodes.search_codes(sigma, *map(int, sys.argv[1:]), progress=False)
seconds = time.process_time() - start
found = [(str(C.generator_polynomial()), int(C.minimum_distance())) for C in codes]
print(json.dumps([seconds, found]))
"""


def timed(work: Callable[[], _T]) -> tuple[float, _T]:
    """Return seconds on the wall, since workers and GAP run in other processes, and the result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def search_in(folder: Path | str, *arguments: int) -> tuple[float, list[object]]:
    """Search with the package in ``folder``; return the processor time and the winners."""
    command = [sys.executable, "-c", TIMED_SEARCH, *map(str, arguments)]
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    return json.loads(subprocess.check_output(command, cwd=folder, env=environment))


def rates(options: argparse.Namespace) -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(f"rates needs a git clone that holds {RELEASE}; try git fetch --unshallow")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        for n, k in (30, 16), (48, 19):
            trials = min(options.trials, int(count_skew_cyclic_codes(SIGMA, n, k)))
            (old, expected), (new, found) = (search_in(f, n, k, trials) for f in (folder, ROOT))
            assert found == expected, f"the winners among the [{n}, {k}] codes have changed"
            rows.append([f"[{n}, {k}]", trials, trials / new, trials / old, old / new])
    report("Candidates a second over GF(4)", ["Code", "Trials", "Now", RELEASE, "Ratio"], rows)


def loops(options: argparse.Namespace) -> None:
    def rate(n: int, k: int, count: int, distance: Callable[[SkewCyclicCode], int]) -> float:
        set_random_seed(0)
        codes = [random_skew_cyclic_code(SIGMA, n, k) for _ in range(count)]
        distance(random_skew_cyclic_code(SIGMA, 6, 3))
        return count / timed(lambda: list(map(distance, codes)))[0]

    rows = []
    for n, k, few in (20, 10, 20), (24, 12, 5):  # Sage's time grows as 4^k
        count = min(options.trials, int(count_skew_cyclic_codes(SIGMA, n, k)))
        ours = count / timed(partial(search_codes, SIGMA, n, k, count, progress=False))[0]
        row = [f"[{n}, {k}]", ours, rate(n, k, 100, lambda code: code.minimum_distance()), "", ""]
        if importlib.util.find_spec("sage.all") is not None:
            peer = rate(n, k, few, lambda C: LinearCode(C.generator_matrix()).minimum_distance())
            row[3:] = peer, ours / peer
        rows.append(row)
    header = ["Code", "search_codes", "Loop, skewcodes", "Loop, Sage", "Ratio to Sage"]
    report("Candidates a second over GF(4)", header, rows)


@contextmanager
def workers(name: str) -> Iterator[Executor | None]:
    if name == "none":
        yield None
    elif name == "Dask":
        from distributed import Client

        scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": scheduler}
        with Client(n_workers=2, threads_per_worker=1, **local) as client:
            yield client.get_executor()
    elif name == "threads":
        with ThreadPoolExecutor(2) as threads:
            yield threads
    else:
        with ProcessPoolExecutor(2, get_context("spawn")) as processes:
            yield processes


def warm_up(executor: Executor | None) -> None:
    """Let the workers start Sage."""
    for _ in range(3):
        search_codes(SIGMA, 30, 16, 1000, executor=executor, progress=False)


def records(options: argparse.Namespace) -> None:
    rows = []
    with workers("processes") as executor:
        warm_up(executor)
        for size, n, k, d, more in [
            (4, 36, 18, 11, {"duality": "self-dual"}),
            (4, 48, 19, 17, {}),
            (8, 42, 14, 21, {}),
            (4, 48, 12, 24, {"index": 2}),
            (4, 48, 12, 24, {"index": 2, "duality": "self-orthogonal", "hermitian": True}),
        ]:
            sigma, times = GF(size, "a").frobenius_endomorphism(), []
            for seed in range(options.seeds):
                search = partial(search_codes, sigma, n, k, 10**7, seed, executor, progress=False)
                seconds, (code,) = timed(partial(search, target=d, **more))
                assert code.minimum_distance() >= d
                times.append(seconds)
            given = ", ".join(f"{name}={value}" for name, value in more.items())
            rows.append([f"[{n}, {k}, {d}]", size, given, statistics.median(times), max(times)])
    header = ["Code", "Field", "Options", "Median", "Longest"]
    report(f"Seconds to a target on two processes, {options.seeds} seeds", header, rows)


def executors(options: argparse.Namespace) -> None:
    rows, serial, trials = [], [], 30 * options.trials
    names = ["none", "processes", "threads"] + ["Dask"] * bool(
        importlib.util.find_spec("distributed")
    )
    for name in names:
        with workers(name) as executor:
            warm_up(executor)
            search = partial(
                search_codes, SIGMA, 48, 12, executor=executor, progress=False, index=2
            )
            seconds, best = timed(partial(search, trials, keep=1, target=25))
            to_target, first = timed(partial(search, 10**7, seed=1, target=24))
        serial = serial or [seconds, first]
        assert first and first == serial[1] and not best, f"{name} gave another result"
        rows.append([name, trials / seconds, serial[0] / seconds, to_target])
    header = ["Two workers", "Candidates a second", "Speed-up", "Seconds to distance 24"]
    report(f"{trials} quasi-cyclic [48, 12] codes of index 2 over GF(4)", header, rows)


def dualities(options: argparse.Namespace) -> None:
    def count(duality: str) -> int:
        return sum(count_skew_cyclic_codes(SIGMA, n, duality=duality) for n in range(1, 101))

    def listing(n: int) -> int:
        return sum(1 for _ in skew_cyclic_codes(SIGMA, n, duality="dual-containing"))

    tasks = {f"Count {d}, lengths 1 to 100": partial(count, d) for d in ("self-dual", "lcd")}
    tasks |= {f"List dual-containing, length {n}": partial(listing, n) for n in (40, 42)}
    rows = [[name, *timed(task)] for name, task in tasks.items()]
    report("Codes with a duality over GF(4)", ["Task", "Seconds", "Codes"], rows)


def main() -> None:
    parts = {part.__name__: part for part in (rates, loops, records, executors, dualities)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--trials", type=int, default=10_000, help="executors get 30 times as many")
    parser.add_argument("--seeds", type=int, default=10, help="for each record")
    options = parser.parse_args()
    if not set(options.parts) <= set(parts) or min(options.trials, options.seeds) < 1:
        parser.error(f"the parts are {', '.join(parts)}, and the numbers must be positive")
    for name in options.parts or parts:
        parts[name](options)


if __name__ == "__main__":
    main()
