"""
About one message for each orbit, in a code whose supports are closed under a rotation.

Cut a word of weight at most d into the m groups of places that the rotation permutes. By the cycle
lemma, the word has a rotation in which the first t groups hold at most t d / m nonzero symbols,
for every t. So it is enough to go through the messages whose symbols come that late.
"""

from __future__ import annotations

import math
from bisect import bisect_left

from skewcodes._steps import Work
from skewcodes.arrays import Systematic
from skewcodes.metrics.distance._methods._enumeration import (
    can_enumerate,
    late_cost,
    offer_messages,
)
from skewcodes.metrics.distance._methods._lightest import Lightest


class LateMessages:
    """The method for rotations by ``step`` places; the pivots of ``code`` must increase."""

    def __init__(self, code: Systematic, step: int) -> None:
        self._code, self._step = code, step
        self._costs: dict[int, float] = {}

    def earliest(self, target: int) -> list[int]:
        """Return the first row for each symbol in turn, for words lighter than ``target``."""
        k, n = self._code.rows.shape
        rows: list[int] = []
        for count in range(1, target):
            groups = -(-count * (n // self._step) // (target - 1))
            row = bisect_left(self._code.pivots, (groups - 1) * self._step)
            row = max(row, rows[-1] + 1) if rows else row
            if row >= k:
                break
            rows.append(row)
        return rows

    def cost(self, target: int) -> float:
        """Estimate the steps to meet every word lighter than ``target``."""
        if not can_enumerate(self._code.arithmetic):
            return math.inf
        if target not in self._costs:
            rows = self.earliest(target)
            # The two heaviest kinds of message outweigh the others.
            heaviest = (rows[:weight] for weight in range(max(1, len(rows) - 1), len(rows) + 1))
            costs = sum(late_cost(self._code, earliest) for earliest in heaviest)
            self._costs[target] = costs + len(rows) * late_cost(self._code, [0])
        return self._costs[target]

    def advance(self, best: Lightest, target: int) -> Work[float]:
        """Return ``target`` if no word is lighter, or else offer one to ``best`` and return 0."""
        rows = self.earliest(target)
        for weight in range(1, len(rows) + 1):
            for cost in offer_messages(self._code, best, weight, None, rows[:weight]):
                yield cost
                if best.weight < target:
                    return 0
        return target
