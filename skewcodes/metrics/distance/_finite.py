"""The choice between the methods for one code over a finite field."""

from __future__ import annotations

from bisect import bisect_right
from typing import Any

from skewcodes._steps import Work
from skewcodes.arrays import Systematic
from skewcodes.metrics.distance._columns import ColumnRanks
from skewcodes.metrics.distance._hunt import hunt
from skewcodes.metrics.distance._information_sets import InformationSets, information_sets
from skewcodes.metrics.distance._lightest import Lightest

_FIRST_BUDGET = 4e6
_REACH = 16  # go for the whole proof once it costs at most this many budgets

_Method = InformationSets | ColumnRanks


def _methods(code: Systematic, cyclic: bool) -> Work[list[_Method]]:
    sets = yield from information_sets(code, cyclic)
    return [sets, ColumnRanks(code, cyclic, dual=False), ColumnRanks(code, cyclic, dual=True)]


class FiniteSearch:
    """
    A search for words lighter than ``upper``; none is lighter than ``lower``.

    With ``cyclic``, only one rotation of each support is looked at. Then ``lower`` also holds
    for any code with rotating supports of which this one is a specialisation.
    """

    def __init__(self, code: Systematic, cyclic: bool, lower: int, upper: int) -> None:
        self._code, self._cyclic = code, cyclic
        self._best = Lightest(code.arithmetic, upper)
        self._methods: list[_Method] = []
        self.lower = lower

    def word_below(self, upper: int) -> list[Any] | None:
        """Return a word lighter than ``upper`` if one was found; look for no others from now on."""
        if self._best.weight < upper:
            return self._code.arithmetic.decode(self._best.word)
        self._best.weight = upper
        return None

    def remaining(self) -> float:
        """Estimate the steps that are left, if no lighter word turns up."""
        return self._cheapest(self._best.weight)[0] if self._methods else 0

    def _cheapest(self, target: int) -> tuple[float, _Method]:
        return min(((method.cost(target), method) for method in self._methods), key=lambda c: c[0])

    def _prove(self, target: int) -> Work[None]:
        best, weight, method = self._best, None, None
        while self.lower < min(target, best.weight):
            if method is None or weight != best.weight:
                weight = best.weight
                method = self._cheapest(min(target, weight))[1]
            bound = yield from method.advance(best, min(target, best.weight))
            self.lower = max(self.lower, int(min(bound, best.weight)))
            yield 0

    def steps(self) -> Work[None]:
        """Close the interval, in rounds that double their budget."""
        code, best = self._code, self._best
        best.offer(code.rows)
        # A word of weight 1 is a multiple of a row, and so is every word if there is one row.
        self.lower = max(self.lower, best.weight if len(code.rows) == 1 else min(best.weight, 2))
        yield 0
        self._methods = yield from _methods(code, self._cyclic)
        hunter, budget = hunt(code, best), _FIRST_BUDGET
        while self.lower < best.weight and self.remaining() > _REACH * budget:
            targets = range(self.lower + 1, best.weight)
            paid = bisect_right(targets, budget, key=lambda target: self._cheapest(target)[0])
            yield from self._prove(self.lower + paid)
            spent, weight = 0.0, best.weight
            while spent < budget and self.lower < best.weight == weight:
                cost = next(hunter)
                spent += cost
                yield cost
            if best.weight == weight:
                budget *= 2
        yield from self._prove(best.weight)
