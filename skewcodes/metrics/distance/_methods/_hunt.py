"""Light words by information set decoding. This proves nothing but an upper bound."""

from __future__ import annotations

import math
from random import Random

from skewcodes._steps import CALL, Work
from skewcodes.arrays import Systematic
from skewcodes.metrics.distance._methods._collisions import offer_collisions
from skewcodes.metrics.distance._methods._columns import ColumnRanks
from skewcodes.metrics.distance._methods._enumeration import (
    can_enumerate,
    enumeration_cost,
    messages,
    offer_messages,
)
from skewcodes.metrics.distance._methods._lightest import Lightest

_EXCHANGES = 8  # pivots replaced between two looks; a whole new set would cost k eliminations
_COLLISIONS = 24, 32  # the least dimension and the largest field for which Stern's method pays


def hunt(code: Systematic, best: Lightest) -> Work[None]:
    """Walk through information sets for ever, and offer the words with light messages."""
    random = Random(0)
    k, n = code.rows.shape
    exchanges = min(_EXCHANGES, k, n - k)
    # A look may cost a few times as much as the move before it.
    allowance = 8 * (exchanges * k * n * code.arithmetic.cost + 20 * k * CALL)
    while True:
        order = random.sample(code.others(), exchanges) + random.sample(code.pivots, k)
        code = yield from code.pivoted(order)
        best.offer(code.rows)
        weight = 2
        while (
            weight <= k
            and can_enumerate(code.arithmetic)
            and enumeration_cost(code, weight) <= allowance
        ):
            yield from offer_messages(code, best, messages(k, weight))
            weight += 1
        if weight == 2 and best.weight > 2:
            yield from _search_subcode(code, best, allowance)
        if k >= _COLLISIONS[0] and code.arithmetic.order <= _COLLISIONS[1]:
            spent = 0.0
            while spent < allowance / 2:
                for cost in offer_collisions(code, best, random):
                    spent += cost
                    yield cost


def hunting_cost(code: Systematic, weight: int) -> float:
    """Estimate the steps until :func:`hunt` meets a word of this weight, were the code random."""
    (k, n), order = code.rows.shape, code.arithmetic.order
    if not can_enumerate(code.arithmetic) or not 4 < weight <= n - k:
        return math.inf

    def log_share(length: int, symbols: int) -> float:
        """Return the logarithm of the words of a length and weight for each syndrome."""
        words = (
            math.lgamma(length + 1) - math.lgamma(symbols + 1) - math.lgamma(length - symbols + 1)
        )
        return words + symbols * math.log(order - 1) - (n - k) * math.log(order)

    if log_share(n, weight) < math.log(order - 1):  # there is probably no such word
        return math.inf
    # A message of two symbols takes some steps, but collisions do better on long codes.
    return 200 / k * math.exp(min(-log_share(n - k, weight - 2), 200))


def _search_subcode(code: Systematic, best: Lightest, allowance: float) -> Work[None]:
    """Search the span of as many of the last rows as ``allowance`` pays for, by column ranks."""
    others = code.others()
    size = 2
    while size < len(code.rows):
        rows = code.rows[-size - 1 :, code.pivots[-size - 1 :] + others]
        shortened = Systematic(code.arithmetic, rows, list(range(size + 1)))
        if ColumnRanks(shortened, 0, False).cost(best.weight) > allowance:
            break
        size += 1
    subcode = Systematic(code.arithmetic, code.rows[-size:], code.pivots[-size:])
    yield from ColumnRanks(subcode, 0, False).advance(best, best.weight)
