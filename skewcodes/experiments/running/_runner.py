"""Run the trials of a job, here or on an executor, with progress and a checkpoint.

A trial depends on the seed and on its own number only, and results merge in any order. So the
outcome does not depend on how the trials are cut into blocks, and blocks can be sized by the clock.
"""

from __future__ import annotations

import bisect
import hashlib
import os
import time
from abc import ABC, abstractmethod
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import closing
from typing import Any, NamedTuple

from sage.misc.randstate import seed as sage_seed

from skewcodes._checks import brief, integer
from skewcodes._progress import progress_bar
from skewcodes.experiments.running._main_thread import (
    call_on_main_thread,
    collecting_on_main_thread,
)
from skewcodes.experiments.running._packing import pack, unpack
from skewcodes.experiments.running.checkpoints import Checkpoint
from skewcodes.work_limits import limits

# Long enough to hide the cost of a task and of a write, short enough that a kill loses little.
_BLOCK_SECONDS = 0.25


class Job(ABC):
    """Numbered trials whose results, which are plain JSON, merge in any order."""

    def __init__(self, trials: Any, seed: Any) -> None:
        self.trials = integer("trials", trials, 1)
        self.seed = integer("seed", seed)

    def random_bits(self, bits: int, *labels: Any) -> int:
        """Return an integer that depends on the seed and the labels only, on any machine."""
        text = " ".join(f"{x:x}" if isinstance(x, int) else x for x in (self.seed, *labels))
        digest = hashlib.shake_128(text.encode()).digest(bits // 8 + 1)
        return int.from_bytes(digest, "big") % 2**bits

    @abstractmethod
    def description(self) -> dict[str, Any]:
        """Return, as JSON, everything that the outcome depends on."""

    @abstractmethod
    def merge(self, *results: Any) -> Any:
        """Return the result of the trials behind all ``results``, of which there may be none."""

    @abstractmethod
    def trial(self, number: int, hint: Any) -> Any:
        """Return the result of one trial."""

    def some_trials(self, start: int, stop: int, hint: Any) -> tuple[int, Any]:
        """Run a few trials from ``start`` on, before ``stop``; return their end and result."""
        return start + 1, self.trial(start, hint)

    def hint(self, known: Any) -> Any:
        """Return what, of the result so far, can save work in other trials."""
        return None

    def needed(self, known: Any) -> int:
        """Return the number of the first trial from which on none can change the outcome."""
        return self.trials

    def status(self, known: Any) -> str:
        """Return a few words for the progress bar."""
        return ""


class _Block(NamedTuple):
    start: int
    stop: int
    result: Any
    seconds: float


class _Ledger:
    """The merged result so far, and the ranges of trials that are still to be handed out."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.known = job.merge()
        self.finished = 0
        self.open = [(0, job.trials)]

    def claim(self, start: int, stop: int) -> bool:
        """Remove a range from the open ones, unless a part of it is not open."""
        i = bisect.bisect(self.open, start, key=lambda pair: pair[0]) - 1
        if i < 0 or not start < stop <= self.open[i][1]:
            return False
        pieces = (self.open[i][0], start), (stop, self.open[i][1])
        self.open[i : i + 1] = [(a, b) for a, b in pieces if a < b]
        return True

    def take(self, size: int) -> tuple[int, int] | None:
        """Claim the first open trials that still matter, ``size`` at most."""
        if not self.open:
            return None
        start = self.open[0][0]
        stop = min(self.open[0][1], start + size, self.job.needed(self.known))
        return (start, stop) if self.claim(start, stop) else None

    def release(self, start: int, stop: int) -> None:
        """Open again the trials that a block had no time for."""
        if start < stop:
            i = bisect.bisect(self.open, (start, stop))
            if i < len(self.open) and self.open[i][0] == stop:
                stop = self.open.pop(i)[1]
            self.open.insert(i, (start, stop))

    def hint(self) -> Any:
        return self.job.hint(self.known)

    def add(self, start: int, stop: int, result: Any) -> None:
        self.known = self.job.merge(self.known, result)
        self.finished += stop - start


def run(job: Job, name: str, executor: Any, checkpoint: Any, progress: bool | None) -> Any:
    """Return the merged result of all trials of ``job``."""
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor, such as ProcessPoolExecutor() or "
            f"a Dask client's get_executor(), not {brief(executor)}"
        )
    limits.check("work", job.trials, f"trials is {brief(job.trials)}", "ask for fewer")
    ledger = _Ledger(job)
    blocks = _serial(ledger) if executor is None else _parallel(ledger, executor, pack(job))
    file = None
    if checkpoint is not None:
        file = Checkpoint(checkpoint, {**job.description(), "trials": job.trials, "seed": job.seed})
        for start, stop, result in file.resume():
            if ledger.claim(start, stop):  # two runs that shared the file may have overlapped
                ledger.add(start, stop, result)
    with (
        collecting_on_main_thread(),
        sage_seed(0),
        closing(blocks),
        progress_bar(name, job.trials, progress) as bar,
    ):
        bar.n = bar.last_print_n = bar.initial = ledger.finished
        for start, stop, result, _ in blocks:
            if file is not None:
                file.append(start, stop, result)
            ledger.add(start, stop, result)
            bar.set_postfix_str(job.status(ledger.known), refresh=False)
            bar.update(stop - start)
    return ledger.known


def _serial(ledger: _Ledger) -> Generator[_Block, None, None]:
    while span := ledger.take(ledger.job.trials):
        block = _run_block(ledger.job, *span, ledger.hint(), _BLOCK_SECONDS)
        ledger.release(block.stop, span[1])
        yield block


def _parallel(ledger: _Ledger, executor: Executor, packed: bytes) -> Generator[_Block, None, None]:
    pending: dict[Future[_Block], int] = {}
    window, size = 2 * _workers(executor), 1
    try:
        while True:
            while len(pending) < window and (span := ledger.take(size)):
                task = (_run_packed, packed, dict(vars(limits)), *span, ledger.hint())
                pending[executor.submit(call_on_main_thread, *task)] = span[1]
            if not pending:
                return
            # With a timeout, Sage's handler for Ctrl-C gets its turn.
            done, _ = wait(pending, timeout=0.5, return_when=FIRST_COMPLETED)
            # Failures come last, so that finished work reaches the checkpoint first.
            for future in sorted(done, key=lambda f: f.cancelled() or f.exception() is not None):
                block = future.result()
                ledger.release(block.stop, pending.pop(future))
                count = block.stop - block.start
                size = max(1, min(4 * size, int(count * _BLOCK_SECONDS / (block.seconds + 1e-6))))
                yield block
            if done:
                window = 2 * _workers(executor)  # a cluster may have grown
    finally:
        for future in pending:
            future.cancel()


def _workers(executor: Any) -> int:
    """Return how many tasks the executor runs at once; the interface has no method for that."""
    if hasattr(executor, "_max_workers"):  # the standard library's pools, loky, mpi4py
        return int(executor._max_workers)
    cores = os.cpu_count() or 1
    if hasattr(getattr(executor, "_client", None), "nthreads"):  # Dask
        return max(cores, sum(executor._client.nthreads().values()))
    return max(cores, 32)


def _run_packed(packed: bytes, settings: dict[str, float], start: int, stop: int, hint: Any) -> Any:
    with limits(**settings), sage_seed(0):
        return _run_block(unpack(packed), start, stop, hint, 4 * _BLOCK_SECONDS)


def _run_block(job: Job, start: int, stop: int, hint: Any, seconds: float) -> _Block:
    """Run trials from ``start`` on, at least one, until ``stop`` or until the time is up."""
    began, results, number = time.perf_counter(), [], start
    while number < stop:
        number, result = job.some_trials(number, stop, hint)
        results.append(result)
        if (spent := time.perf_counter() - began) > seconds:
            break
    return _Block(start, number, job.merge(*results), spent)
