"""The choice between the methods for one code over a finite field."""

from __future__ import annotations

from bisect import bisect_right

from skewcodes._steps import Work
from skewcodes._types import Array, Element
from skewcodes.arrays import Systematic
from skewcodes.metrics.distance._divisibility import Weights
from skewcodes.metrics.distance._methods._columns import ColumnRanks
from skewcodes.metrics.distance._methods._hunt import hunt, hunting_cost
from skewcodes.metrics.distance._methods._information_sets import (
    InformationSets,
    information_sets,
    rotated_sets,
    shuffled_sets,
    shuffling_cost,
)
from skewcodes.metrics.distance._methods._lightest import Lightest
from skewcodes.metrics.distance._methods._rotations import LateMessages, late_messages

_FIRST_BUDGET = 4e6
_BRIEF = 2e6  # steps below which estimating the later methods would cost more than they save
_REACH = 16  # go for the whole proof once it costs at most this many budgets

_Method = InformationSets | ColumnRanks | LateMessages
_ANY_WEIGHT = Weights()


def _all_methods(code: Systematic, step: int) -> Work[list[_Method]]:
    methods: list[_Method] = [(yield from information_sets(code, step == 1))]
    methods += [ColumnRanks(code, step, dual=False), ColumnRanks(code, step, dual=True)]
    if step:
        methods += yield from late_messages(code, step)
    if step > 1:
        methods += yield from rotated_sets(code, step)
    return methods


class FiniteSearch:
    """
    A search for words lighter than ``upper``; none is lighter than ``lower``.

    If ``step`` is not 0, supports are closed under the rotation by that many places, and only one
    rotation of each is looked at. Then ``lower`` also holds for any code with such supports of
    which this one is a specialisation. Only the given ``weights`` are looked for, and only words
    that fail one of the ``checks``, if there are any; some row must then fail one.
    """

    def __init__(
        self,
        code: Systematic,
        step: int,
        lower: int,
        upper: int,
        weights: Weights = _ANY_WEIGHT,
        checks: Array | None = None,
    ) -> None:
        self._code, self._step, self._weights = code, step, weights
        self._best = Lightest(code.arithmetic, upper, checks)
        self._methods: list[_Method] = []
        self.lower = lower

    def word_below(self, upper: int) -> list[Element] | None:
        """Return a word lighter than ``upper`` if one was found; look for no others from now on."""
        if self._best.weight < upper:
            return self._code.arithmetic.decode(self._best.word)
        self._best.weight = upper
        return None

    def remaining(self) -> float:
        """Estimate the steps that are left, if no lighter word turns up."""
        return self._cheapest(self._best.weight)[0] if self._methods else 0

    def hope(self) -> float:
        """Estimate the steps until a word turns up that meets the lower bound."""
        return hunting_cost(self._code, self.lower)

    def _needed(self, target: int) -> int:
        """Return the least bound that rules out every possible weight below ``target``."""
        return self._weights.nearest(target - 1, -1) + 1

    def _raise_lower(self, bound: float) -> None:
        proved = self._weights.nearest(int(max(self.lower, min(bound, self._best.weight))), 1)
        self.lower = max(self.lower, min(proved, self._best.weight))

    def _cheapest(self, target: int) -> tuple[float, _Method]:
        needed = self._needed(target)
        costs: list[tuple[float, _Method]] = []
        for method in self._methods:
            if isinstance(method, LateMessages) and any(cost < _BRIEF for cost, _ in costs):
                continue
            costs.append((method.cost(needed), method))
        return min(costs, key=lambda pair: pair[0])

    def _prove(self, target: int) -> Work[None]:
        best, weight, method = self._best, None, None
        while self.lower < min(target, best.weight):
            if method is None or weight != best.weight:
                weight = best.weight
                method = self._cheapest(min(target, weight))[1]
            needed = self._needed(min(target, best.weight))
            self._raise_lower((yield from method.advance(best, needed)))
            yield 0

    def steps(self) -> Work[None]:
        """Close the interval, in rounds that double their budget."""
        code, best = self._code, self._best
        best.offer(code.rows)
        # A word of weight 1 is a multiple of a row, and so is every word if there is one row.
        self._raise_lower(best.weight if len(code.rows) == 1 else 2)
        yield 0
        self._methods = yield from _all_methods(code, self._step)
        hunter, budget = hunt(code, best), _FIRST_BUDGET
        # Better information sets are looked for once, when that costs no more than a round.
        shuffling = 0 if self._step else max(4 * budget, shuffling_cost(code))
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
                if budget / 2 < shuffling <= budget:
                    self._methods.append((yield from shuffled_sets(code)))
        yield from self._prove(best.weight)
