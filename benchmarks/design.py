"""``design_code`` beside the codes in the two tables of the paper."""

from __future__ import annotations

import argparse
import time

from benchmarks.measure import report
from skewcodes import LimitError
from skewcodes._types import Json, Morphism
from skewcodes.experiments import design_code
from tests.cases import PAPER, block_sigma, convolutional_sigma


def compare(row: Json, sigma: Morphism, trials: int) -> list[object]:
    n, delta = row["n"], row["delta"] + row["r"]
    start = time.process_time()
    try:
        code = design_code(sigma, n, delta, trials, progress=False)
        k, d = code.dimension(), code.minimum_distance()
        found = f"[{n}, {k}, {d}]" + (" MDS" if d == n - k + 1 else "")
    except LimitError:
        found = "refused"
    paper = f"[{n}, {row['k']}, {row['true_distance']}]"
    return [row["row"], delta, paper, found, time.process_time() - start]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--block-trials", type=int, default=200)
    parser.add_argument("--convolutional-trials", type=int, default=20)
    options = parser.parse_args()
    header = ["row", "designed distance", "paper", "design_code", "seconds"]
    for table, sigma_of, trials in [
        (1, block_sigma, options.block_trials),
        (2, convolutional_sigma, options.convolutional_trials),
    ]:
        rows = [compare(row, sigma_of(row), trials) for row in PAPER[f"table_{table}"]]
        report(f"Table {table}, {trials} trials a row", header, rows)


if __name__ == "__main__":
    main()
