"""Light words by information set decoding. This proves nothing but an upper bound."""

from __future__ import annotations

from random import Random

from skewcodes._steps import CALL, Work
from skewcodes.arrays import Systematic
from skewcodes.metrics.distance._columns import ColumnRanks
from skewcodes.metrics.distance._enumeration import can_enumerate, enumeration_cost, offer_messages
from skewcodes.metrics.distance._lightest import Lightest

_EXCHANGES = 8  # pivots replaced between two looks; a whole new set would cost k eliminations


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
            yield from offer_messages(code, best, weight)
            weight += 1
        if weight == 2 and best.weight > 2:
            yield from _search_subcode(code, best, allowance)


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
