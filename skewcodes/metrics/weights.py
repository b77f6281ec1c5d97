r"""
The weight distribution of the row space of a matrix

The weight enumerator of a direct sum is the product of those of its summands. For each summand,
the code or its dual is counted, whichever has the smaller dimension `k`; the MacWilliams identity
leads back from the dual. There are two ways to count.

- Go through the `(q^k - 1) / (q - 1)` words up to scalars. This suits small fields.
- Go through the independent sets `B` of fewer than `k` columns. Let `e(B)` count the other columns
  that lie in the span of the columns of `B` to their left. Sorting all sets of columns by their
  leftmost basis gives

  .. MATH::

      \sum_{w > 0} A_w y^{n - w} = \sum_B (q^{k - |B|} - 1) (y - 1)^{|B|} y^{e(B)}.

  The cost hardly depends on the field, so this suits short codes over large fields.

EXAMPLES::

    sage: from skewcodes.metrics.weights import weight_distribution
    sage: weight_distribution(matrix(GF(3), [[1, 1, 1, 0], [0, 1, 2, 1]]))
    [1, 0, 0, 8, 0]
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from skewcodes._checks import brief, integer
from skewcodes._progress import progress_bar
from skewcodes._steps import CALL, check_work, choices, finish
from skewcodes._types import Matrix
from skewcodes.arrays import (
    Systematic,
    arithmetic_of,
    check_matrix,
    echelon,
    echelon_cost,
    to_array,
)
from skewcodes.metrics.distance._methods._columns import batch_cost, independent_sets
from skewcodes.metrics.distance._methods._enumeration import (
    can_enumerate,
    enumeration_cost,
    messages,
    tiles,
)

_ENUMERATORS = PolynomialRing(ZZ, "y")
_TALLY = 1.5  # steps to add one weight to the counts


def weight_distribution(
    generator_matrix: Matrix,
    progress: bool | None = None,
    lower: int = 1,
) -> list[int]:
    r"""
    Return the numbers of codewords of weight `0, 1, \dots, n`.

    INPUT:

    - ``generator_matrix`` -- a matrix over a finite field; its rows may be dependent
    - ``progress`` -- whether to show a progress bar; by default, only when interactive
    - ``lower`` -- a proven lower bound on the distance; it is trusted. If it shows that the code
      is MDS, the answer comes from a formula

    Work that is estimated to pass ``limits.work`` is refused.

    EXAMPLES::

        sage: from skewcodes.metrics.weights import weight_distribution
        sage: H = matrix(GF(2), [ZZ(j).digits(2, padto=3) for j in range(1, 8)]).transpose()
        sage: weight_distribution(H.right_kernel_matrix())
        [1, 0, 0, 7, 7, 0, 0, 1]

    The size of the field is no obstacle for a short code::

        sage: F.<a> = GF(2^40)
        sage: weight_distribution(matrix(F, [[1, 0, 1, 1], [0, 1, 1, a]]))
        [1, 0, 0, 4398046511100, 1208925819610231128195075]
    """
    check_matrix("generator_matrix", generator_matrix)
    lower = integer("lower", lower, minimum=0)
    field, (k, n) = generator_matrix.base_ring(), generator_matrix.dimensions()
    if not field.is_finite():
        raise TypeError(
            f"generator_matrix must be over a finite field, not {brief(field)}: "
            "there are infinitely many words to count; ask for the minimum distance instead"
        )
    arithmetic = arithmetic_of(field)
    check_work(echelon_cost(arithmetic, k, n), "the echelon form for the weight distribution")
    code = finish(echelon(arithmetic, to_array(arithmetic, generator_matrix)))
    if len(code.rows) and lower > n - len(code.rows) + 1:
        raise ValueError(
            f"lower = {lower} is past the Singleton bound {n - len(code.rows) + 1}; leave it out"
        )
    if lower == n - len(code.rows) + 1:
        return _mds_distribution(arithmetic.order, n, len(code.rows))

    parts = [part for _, part in code.summands()]
    sides = [part.dual() if 2 * len(part.rows) > part.rows.shape[1] else part for part in parts]
    costs = [(_cost_by_words(side), _cost_by_columns(side)) for side in sides]
    total = sum(map(min, costs))
    check_work(total, "the weight distribution")
    enumerator = _ENUMERATORS.one()
    with progress_bar("weight distribution", total, progress) as bar:
        for part, side, (by_words, by_columns) in zip(parts, sides, costs):
            counts = (_count_by_words if by_words <= by_columns else _count_by_columns)(
                side, bar.update
            )
            if side is not part:
                counts = _macwilliams(arithmetic.order, counts)
            enumerator *= _ENUMERATORS(counts)
    return list(enumerator.padded_list(n + 1))


def _cost_by_words(code: Systematic) -> float:
    k, order = len(code.rows), code.arithmetic.order
    if not can_enumerate(code.arithmetic):
        return math.inf
    return sum(
        enumeration_cost(code, w) + _TALLY * choices(k, w, order - 1, w - 1)
        for w in range(1, k + 1)
    )


def _count_by_words(code: Systematic, spend: Callable[[float], object]) -> list[int]:
    k, n = code.rows.shape
    counts = np.zeros(n + 1, np.int64)
    for weight in range(1, k + 1):
        for tile in tiles(code, messages(k, weight)):
            tally = np.bincount(tile.weights.ravel("K"))
            counts[weight : weight + len(tally)] += tally
            spend(tile.cost + _TALLY * tile.weights.size)
    return [1, *(count * (code.arithmetic.order - 1) for count in counts[1:].tolist())]


def _cost_by_columns(code: Systematic) -> float:
    k, n = code.rows.shape
    return sum(
        40 * CALL + choices(n, size) * (k - size) * (1 + n / (size + 1)) * 3 * code.arithmetic.cost
        for size in range(k)
    )


def _count_by_columns(code: Systematic, spend: Callable[[float], object]) -> list[int]:
    (k, n), arithmetic = code.rows.shape, code.arithmetic
    if k == 0:
        return [1] + [0] * n
    tallies = np.zeros((k, n + 1), np.int64)
    for bases in independent_sets(arithmetic, code.rows, k - 1, np.zeros(n, int)):
        size = bases.chosen.shape[1]
        passive = bases.spanned - size + bases.inside.sum(axis=1)
        tallies[size] += np.bincount(passive, minlength=n + 1)
        spend(batch_cost(arithmetic, bases))
    y = _ENUMERATORS.gen()
    by_zeros = _ENUMERATORS.zero()
    for size, tally in enumerate(tallies.tolist()):
        by_zeros += (arithmetic.order ** (k - size) - 1) * (y - 1) ** size * _ENUMERATORS(tally)
    return [1, *reversed(by_zeros.padded_list(n))]


def _macwilliams(order: int, counts: list[int]) -> list[int]:
    """Return the weight distribution of the dual code."""
    y = _ENUMERATORS.gen()
    total, power = _ENUMERATORS.zero(), _ENUMERATORS.one()
    for count in counts:
        total = total * (1 + (order - 1) * y) + count * power
        power *= 1 - y
    size = sum(counts)
    return [c // size for c in total.padded_list(len(counts))]


def _mds_distribution(order: int, n: int, k: int) -> list[int]:
    """Return the weight distribution of an MDS code: any ``k`` columns are independent."""
    y, by_zeros = _ENUMERATORS.gen(), _ENUMERATORS.zero()
    for size in reversed(range(k)):
        by_zeros = by_zeros * (y - 1) + math.comb(n, size) * (order ** (k - size) - 1)
    return [ZZ.one(), *reversed(by_zeros.padded_list(n))]
