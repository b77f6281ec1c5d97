"""Call a function on a main thread, wherever an executor has put the caller.

Sage works on the main thread only: elsewhere PARI has no stack and crashes, and all threads share
one random state. Thread pools and Dask workers run their tasks on other threads. Each such thread
therefore passes its calls to a child process of its own, which ends when the thread does.
"""

from __future__ import annotations

import contextlib
import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from typing import Any

# Replies get a descriptor of their own before Sage starts, so that printing cannot garble them.
_START = f"""
import os, sys
replies = os.dup(1)
os.dup2(2, 1)
sys.path[:] = sys.argv[1:]
from {__name__} import _serve
_serve(replies)
"""
_local = threading.local()


def call_on_main_thread(function: Callable[..., Any], *arguments: Any) -> Any:
    """Return ``function(*arguments)``. The arguments and the result must hold no Sage objects."""
    if threading.current_thread() is threading.main_thread():
        return function(*arguments)
    if not hasattr(_local, "child") or _local.child.process.poll() is not None:
        _local.child = _Child()
    return _local.child.call(function, arguments)


@contextlib.contextmanager
def collecting_on_main_thread() -> Iterator[None]:
    """Keep other threads from collecting garbage, since PARI crashes if they free its objects."""

    def hide_garbage(phase: str, info: Any) -> None:
        if threading.get_ident() != threading.main_thread().ident:
            (gc.freeze if phase == "start" else gc.unfreeze)()

    gc.callbacks.append(hide_garbage)
    try:
        yield
    finally:
        gc.callbacks.remove(hide_garbage)


class _Child:
    def __init__(self) -> None:
        self.process: Any = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        weakref.finalize(self, _end, self.process, os.getpid())

    def call(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        try:
            pickle.dump((function, arguments), self.process.stdin)
            self.process.stdin.flush()
            value, error, trace = pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise BrokenExecutor(
                f"the Sage process of a worker thread ended with status {self.process.wait()}"
            ) from None
        if error is not None:
            raise error from RuntimeError(f"in the Sage process of a worker thread:\n{trace}")
        return value


def _end(process: Any, parent: int) -> None:
    if os.getpid() == parent:  # a forked copy does not own the child
        process.kill()
        with contextlib.suppress(OSError):
            process.communicate()


def _serve(descriptor: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C stops
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    with collecting_on_main_thread(), open(descriptor, "wb") as replies:
        threading.Thread(target=_listen, args=(requests,), daemon=True).start()
        while True:
            function, arguments = requests.get()
            try:
                reply = pickle.dumps((function(*arguments), None, ""))
            except Exception as error:
                reply = pickle.dumps((None, error, traceback.format_exc()))
            replies.write(reply)
            replies.flush()


def _listen(requests: queue.SimpleQueue[Any]) -> None:
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)  # the parent is gone: stop even in the middle of a long call
