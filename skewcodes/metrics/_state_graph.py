"""Lightest paths in the state graph of a convolutional encoder."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from skewcodes._progress import progress_bar
from skewcodes._steps import check_work
from skewcodes._types import Array, PolynomialMatrix
from skewcodes.arrays import Logarithms, distance_tiles, pack, pair_cost
from skewcodes.convolutional import row_degrees
from skewcodes.work_limits import limits

_BATCH = 2**20  # field elements in one batch of outputs
_RELAX = 4.0  # steps for one edge, beside its weight


def lightest_row(polynomials: PolynomialMatrix) -> int:
    """Return the least number of nonzero coefficients in a row."""
    return min(sum(int(e.hamming_weight()) for e in row) for row in polynomials.rows())


class StateGraph:
    """
    The encoder of a polynomial matrix in controller form.

    Each row has one register for each of its last inputs. A state is an integer whose digits in
    base `q` are the registers, and so is an input. The digit of a nonzero element is one more
    than its logarithm, so that the zero state is 0.

    The graph is refused if it, or ``passes`` times the work on its edges, is past the limits.
    """

    def __init__(
        self, polynomials: PolynomialMatrix, passes: int, what: str, otherwise: str
    ) -> None:
        field, (k, n) = polynomials.base_ring().base_ring(), polynomials.dimensions()
        q = self._order = int(field.order())
        degrees = [max(degree, 0) for degree in row_degrees(polynomials)]
        for digits, things in (sum(degrees), "states"), (k, "inputs in each state"):
            limits.check("states", q**digits, f"{what} needs {q}^{digits} {things}", otherwise)
        self._states, inputs = q ** sum(degrees), np.arange(q**k)
        check_work(passes * self._states * q**k * (_RELAX + pair_cost(q, n)), what, otherwise)

        arithmetic = self._arithmetic = Logarithms(field)
        taps = [
            [arithmetic.encode(entry[delay] for entry in row) for delay in range(degree + 1)]
            for row, degree in zip(polynomials.rows(), degrees)
        ]
        self._length, self._upper = n, lightest_row(polynomials)
        self._delayed = [tap for row in taps for tap in row[1:]]
        # The weight of a sum is the distance from one term to minus the other.
        current = [arithmetic.negative(row[0]) for row in taps]
        self._inputs = np.concatenate(
            [self._outputs(current, batch) for batch in self._batches(inputs)], axis=2
        )
        # The value of the lowest digit, and the number of values, of each row's registers.
        self._registers = [(q ** sum(degrees[:i]), q**d) for i, d in enumerate(degrees)]
        self._entering = np.zeros_like(inputs)
        for i, (place, size) in enumerate(self._registers):
            self._entering += inputs // q**i % min(q, size) * place

    def _batches(self, numbers: Array) -> Iterator[Array]:
        size = max(1, _BATCH // self._length)
        return (numbers[start : start + size] for start in range(0, len(numbers), size))

    def _outputs(self, taps: list[Array], numbers: Array) -> Array:
        """Return the packed combinations of ``taps`` with the digits of ``numbers``."""
        arithmetic = self._arithmetic
        words = np.full((len(numbers), self._length), arithmetic.zero, np.int32)
        for tap in taps:
            numbers, digits = np.divmod(numbers, self._order)
            scalars = np.where(digits, digits - 1, arithmetic.zero)
            words = arithmetic.add(words, arithmetic.multiply(scalars[:, None], tap))
        return pack(self._order, words)

    def _relax(self, sources: Array, weights: Array, best: Array, first_input: int = 0) -> None:
        """Lower ``best`` along all edges that leave ``sources``, whose paths have ``weights``."""
        for states, before in zip(self._batches(sources), self._batches(weights)):
            shifted = np.zeros_like(states)
            for place, size in self._registers:
                shifted += states // place * self._order % size * place
            inputs, entering = self._inputs[..., first_input:], self._entering[first_input:]
            for i, j, added in distance_tiles(self._outputs(self._delayed, states), inputs):
                rows, columns = slice(i, i + added.shape[0]), slice(j, j + added.shape[1])
                after = before[rows, None] + added
                targets = shifted[rows, None] + entering[columns]
                better = after < best[targets]
                np.minimum.at(best, targets[better], after[better])

    def _start(self) -> Array:
        """Return the weight on reaching each state by one nonzero input, up to the lightest row."""
        best = np.full(self._states, self._upper, np.int64)
        self._relax(np.zeros(1, np.int64), np.zeros(1, np.int64), best, first_input=1)
        return best

    def free_distance(self, lower: int, progress: bool | None) -> int:
        """Return the weight of the lightest detour from the zero state, by Dijkstra's method."""
        best, settled = self._start(), np.zeros(self._states, bool)
        with progress_bar("free distance", self._states, progress) as bar:
            while best[0] > lower and (level := best[~settled].min()) < best[0]:
                sources = ((best == level) & ~settled).nonzero()[0]
                settled[sources] = True
                self._relax(sources, best[sources], best)
                bar.update(len(sources))
        return int(best[0])

    def column_distances(self, depth: int, progress: bool | None) -> list[int]:
        """Return the least weight of the first ``j + 1`` edges of a word, up to ``j = depth``."""
        best = self._start()
        distances = [int(best.min())]
        with progress_bar("column distances", depth, progress) as bar:
            # Once a lightest path is back in the zero state, it can stay there for nothing.
            while len(distances) <= depth and best[0] > distances[-1]:
                sources = (best < best[0]).nonzero()[0]
                weights, best = best[sources], np.full_like(best, best[0])
                self._relax(sources, weights, best)
                distances.append(int(best.min()))
                bar.update()
        return distances + distances[-1:] * (depth + 1 - len(distances))
