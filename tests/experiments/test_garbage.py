"""PARI's objects must never be freed by the garbage collector of another thread."""

import gc
import subprocess
import sys
import threading
import weakref
from pathlib import Path

SCRIPT = """
import gc, threading
from skewcodes import SkewReedSolomonCode, search_codes, simulate
from sage.coding.channel import StaticErrorRateChannel
from tests.examples import frobenius, new_code

def make_garbage_and_collect_it_elsewhere(build):
    C = build()
    assert C.decode_to_code(C.random_element()) in C
    del C
    thread = threading.Thread(target=gc.collect)
    thread.start(), thread.join()

class Channel(StaticErrorRateChannel):
    def transmit_unsafe(self, word):
        make_garbage_and_collect_it_elsewhere(lambda: SkewReedSolomonCode(frobenius(3**12), 5))
        return word

gc.disable()
for _ in range(4):
    make_garbage_and_collect_it_elsewhere(lambda: new_code("function field"))
    make_garbage_and_collect_it_elsewhere(lambda: SkewReedSolomonCode(frobenius(3**12), 5))
    search_codes(frobenius(3**12) ** 3, 4, 2, 3)
    make_garbage_and_collect_it_elsewhere(lambda: new_code("paper"))
C = new_code("paper")
print(simulate(C, Channel(C.ambient_space(), 0), 4).word_error.count, gc.get_freeze_count())
"""


def test_a_collection_on_another_thread_does_no_harm_before_during_or_after_a_job():
    root = Path(__file__).parents[2]
    run = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, cwd=root)
    assert run.stdout.split() == [b"0", b"0"], run.stderr[-2000:]


def test_the_garbage_of_other_threads_is_freed_by_the_main_one():
    class Cycle:
        pass

    freed = []

    def litter():
        cycle = Cycle()
        cycle.me = cycle
        weakref.finalize(cycle, lambda: freed.append(threading.current_thread()))
        del cycle
        for _ in range(250):
            gc.collect(0)

    thread = threading.Thread(target=litter)
    thread.start()
    for _ in range(500):
        thread.join(0.01)
    assert freed == [threading.main_thread()]
