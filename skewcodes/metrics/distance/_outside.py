"""The least weight outside a subcode, which is the distance of a quantum code."""

from __future__ import annotations

import numpy as np

from skewcodes._checks import brief
from skewcodes._steps import Work, check_work, finish
from skewcodes._types import Array, Matrix, Vector
from skewcodes.arrays import (
    Systematic,
    arithmetic_of,
    check_matrix,
    echelon,
    echelon_cost,
    to_array,
)
from skewcodes.metrics.distance._methods._lightest import fail_checks
from skewcodes.metrics.distance._search import DistanceSearch, _Part


class _SearchOutside(DistanceSearch):
    """The search among the words of ``code`` that fail one of the ``checks``."""

    _goal, _way_out = "the least weight outside the subcode", ""

    def __init__(self, generator_matrix: Matrix, code: Systematic, checks: Array) -> None:
        super().__init__(generator_matrix)
        self._code, self._subcode_checks = code, checks
        self._outside = fail_checks(code.arithmetic, code.rows, checks)
        self._keep(code.arithmetic.decode(code.rows[self._outside.argmax()]))

    def _finite_parts(self) -> Work[list[_Part]]:
        yield 0
        # A word outside the subcode has a term outside it in one of the summands.
        pivots = {j for j, outside in zip(self._code.pivots, self._outside) if outside}
        return [
            (columns, self._finite_search(part, 0, self._subcode_checks[:, columns]))
            for columns, part in self._code.summands()
            if pivots.intersection(columns)
        ]


def lightest_outside(
    generator_matrix: Matrix, subcode_matrix: Matrix, progress: bool | None = None
) -> Vector:
    r"""
    Return a lightest word of a code among those that are not in a given subcode.

    INPUT:

    - ``generator_matrix`` -- a matrix over a finite field; its rows may be dependent
    - ``subcode_matrix`` -- a matrix whose rows span a proper subcode, which may be zero
    - ``progress`` -- whether to show a progress bar; by default, only when interactive

    OUTPUT: an immutable vector. Work that is estimated to pass ``limits.work`` is refused.

    EXAMPLES::

        sage: from skewcodes.metrics.distance import lightest_outside
        sage: G = matrix(GF(2), [[1, 1, 0, 0, 0, 0], [0, 1, 1, 1, 1, 0], [0, 0, 0, 1, 1, 1]])
        sage: lightest_outside(G, G[:1]).hamming_weight()
        3
        sage: lightest_outside(G, G)
        Traceback (most recent call last):
        ...
        ValueError: subcode_matrix spans the whole code, so no word is outside; ...
    """
    check_matrix("generator_matrix", generator_matrix)
    check_matrix("subcode_matrix", subcode_matrix)
    field, (k, n) = generator_matrix.base_ring(), generator_matrix.dimensions()
    if not field.is_finite():
        raise TypeError(f"generator_matrix must be over a finite field, not {brief(field)}")
    if subcode_matrix.base_ring() != field or subcode_matrix.ncols() != n:
        raise ValueError(
            f"subcode_matrix must have {n} columns over {brief(field)}, not "
            f"{subcode_matrix.ncols()} over {brief(subcode_matrix.base_ring())}"
        )
    arithmetic = arithmetic_of(field)
    check_work(echelon_cost(arithmetic, k + subcode_matrix.nrows(), n), "the echelon form")
    code = finish(echelon(arithmetic, to_array(arithmetic, generator_matrix)))
    subcode = finish(echelon(arithmetic, to_array(arithmetic, subcode_matrix)))
    if len(finish(echelon(arithmetic, np.vstack([code.rows, subcode.rows]))).rows) > len(code.rows):
        raise ValueError(
            "the rows of subcode_matrix must lie in the row space of generator_matrix, but some "
            "do not; intersect the two row spaces first"
        )
    if len(subcode.rows) == len(code.rows):
        raise ValueError(
            "subcode_matrix spans the whole code, so no word is outside; pass a proper subcode"
        )
    # Of the checks of the subcode, those at the other pivots of the code are enough.
    dual = subcode.dual()
    checks = dual.rows[np.isin(dual.pivots, code.pivots)]
    search = _SearchOutside(generator_matrix, code, checks)
    search.run(progress=progress)
    return search.word
