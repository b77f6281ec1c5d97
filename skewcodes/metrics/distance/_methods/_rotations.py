"""
About one message for each orbit, in a code whose supports are closed under a rotation.

Cut a word of weight at most d into the m groups of places that the rotation permutes. By the cycle
lemma, the word has a rotation in which the first t groups hold at most t d / m nonzero symbols,
for every t. So it is enough to go through the messages whose symbols come that late.

The same holds for the part of a word in some blocks of a quasi-cyclic code. If the blocks are dealt
into several bundles, a light word is light in one of them. Where a bundle is an information set,
this is the method of Brouwer and Zimmermann with one message in m.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from skewcodes._steps import Work
from skewcodes.arrays import Systematic
from skewcodes.metrics.distance._methods._enumeration import (
    can_enumerate,
    messages,
    offer_messages,
    placed_cost,
)
from skewcodes.metrics.distance._methods._lightest import Lightest

_FREE = 4  # the most rows that may vanish on a bundle; all their combinations are gone through


class Bundle:
    """
    Some ``columns`` that a rotation by ``step`` of them permutes.

    The pivots of ``code`` must start with a basis of these columns, from left to right.
    """

    def __init__(self, code: Systematic, columns: Sequence[int], step: int) -> None:
        self.code, self._step, self.size = code, step, len(columns)
        positions = {column: i for i, column in enumerate(columns)}
        self._pivots = [positions[j] for j in code.pivots if j in positions]
        self.free = len(code.rows) - len(self._pivots)
        self._costs: dict[int, float] = {0: 0}

    def _earliest(self, weight: int, symbols: int) -> Iterator[int]:
        """Yield the first row for some symbols in turn, of a word of at most this weight."""
        row = -1
        for count in range(1, symbols + 1):
            groups = -(-count * (self.size // self._step) // weight)
            row = max(row + 1, bisect_left(self._pivots, (groups - 1) * self._step))
            yield row

    def patterns(self, target: int) -> list[list[range]]:
        """Return messages for a rotation of each word that is lighter than ``target`` here."""
        rank, found = len(self._pivots), []
        free = [
            [range(rank + place.start, rank + place.stop) for place in messages(self.free, weight)]
            for weight in range(self.free + 1)
        ]
        for symbols in range(min(target, rank + 1)):
            rows = self._earliest(min(target - 1, symbols + self.size - rank), symbols)
            late = [range(row, rank - symbols + i + 1) for i, row in enumerate(rows)]
            if all(late):
                found += [late + more for more in free if late or more]
        return found

    def cost(self, target: int) -> float:
        """Estimate the steps for the :meth:`patterns`."""
        if target not in self._costs:
            patterns = self.patterns(target)
            # The last kinds of message outweigh the others, which cost little more than a call.
            heaviest = sum(placed_cost(self.code, p) for p in patterns[-2 * (self.free + 1) :])
            self._costs[target] = heaviest + len(patterns) * placed_cost(self.code, [range(1)])
        return self._costs[target]


class LateMessages:
    """The method on disjoint bundles."""

    def __init__(self, bundles: list[Bundle]) -> None:
        self._bundles = bundles

    def _shares(self, target: int) -> dict[Bundle, int]:
        """Split ``target``; a lighter word is lighter than the share of some bundle there."""
        shares = dict.fromkeys(self._bundles, max(0, target // len(self._bundles) - 1))
        while sum(shares.values()) < target:
            cheapest = min(shares, key=lambda b: b.cost(shares[b] + 1) - b.cost(shares[b]))
            shares[cheapest] += 1
        return shares

    def cost(self, target: int) -> float:
        """Estimate the steps to meet every word lighter than ``target``."""
        if not can_enumerate(self._bundles[0].code.arithmetic):
            return math.inf
        return sum(bundle.cost(share) for bundle, share in self._shares(target).items())

    def advance(self, best: Lightest, target: int) -> Work[float]:
        """Return ``target`` if no word is lighter, or else offer one to ``best`` and return 0."""
        shares = self._shares(target).items()
        work = [(b.code, places) for b, share in shares for places in b.patterns(share)]
        for code, places in sorted(work, key=lambda pair: len(pair[1])):
            for cost in offer_messages(code, best, places):
                yield cost
                if best.weight < target:
                    return 0
        return target


def late_messages(code: Systematic, step: int) -> Work[list[LateMessages]]:
    """Return the methods for rotations by ``step`` places; the pivots of ``code`` must increase."""
    k, n = code.rows.shape
    methods = [LateMessages([Bundle(code, range(n), step)])]
    count = step // -(-k * step // n)  # of bundles with at least k places
    bundles = []
    for i in range(count) if count > 1 and can_enumerate(code.arithmetic) else ():
        columns = [j for j in range(n) if j % step % count == i]
        form = yield from code.pivoted(columns)
        bundles.append(Bundle(form, columns, len(columns) * step // n))
    if bundles and max(bundle.free for bundle in bundles) <= _FREE:
        methods.append(LateMessages(bundles))
    return methods
