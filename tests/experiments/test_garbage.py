"""PARI's objects must never be freed by the garbage collector of another thread."""

import subprocess
import sys
from pathlib import Path

SCRIPT = """
import gc, threading
from skewcodes import SkewReedSolomonCode, simulate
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
C = new_code("paper")
print(simulate(C, Channel(C.ambient_space(), 0), 4).word_error.count, gc.get_freeze_count())
"""


def test_rational_functions_and_running_jobs_survive_a_collection_on_another_thread():
    root = Path(__file__).parents[2]
    run = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, cwd=root)
    assert run.stdout.split() == [b"0", b"0"], run.stderr[-2000:]
