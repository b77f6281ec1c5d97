r"""
The minimum Hamming distance of the row space of a matrix

A :class:`DistanceSearch` narrows an interval. Its upper end is the weight of a codeword in
hand, and its lower end is proven. The code is first split into direct summands. Over a finite
field, each step then uses whichever of three methods is estimated to be cheapest.

- *Brouwer-Zimmermann.* Go through the messages of weight `1, 2, \dots, w` on several information
  sets; every other word is heavy on each of them. If supports rotate, one set stands for all `n`
  of its rotations, and the other words have weight at least `(w + 1) n / k`; by the cycle lemma,
  the messages whose symbols come late are even enough. The cost grows as `(q - 1)^{w - 1}`, so
  this is for small fields.
- *Columns of the generator matrix.* A word with `n - w` zeros is a set of `n - w` columns of rank
  below `k`. This suits large fields and low rates.
- *Columns of the parity check matrix.* A word of weight `w` is a set of `w` dependent columns.
  This suits large fields and small distances.

In between, a walk through other information sets looks for light words, in long codes by Stern's
method too. Over GF(2), GF(3) and GF(4), weights that the products of the rows rule out are
skipped.

Over `F(z)` or a number field the search runs in a finite residue field. Ranks can only drop
there, so its lower bound holds. A light word counts only after it has been computed exactly.

EXAMPLES:

The binary Golay code::

    sage: from skewcodes.metrics.distance import DistanceSearch
    sage: g = [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1]
    sage: G = matrix(GF(2), [[0] * i + g + [0] * (11 - i) for i in range(12)])
    sage: search = DistanceSearch(G)
    sage: search.run()
    sage: search
    Search for a minimum distance in [7, 7]
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable

import numpy as np
from sage.modules.free_module import VectorSpace

from skewcodes._checks import brief, integer, real
from skewcodes._progress import progress_bar
from skewcodes._steps import Work, check_work, finish
from skewcodes._types import Array, Element, Matrix, Vector
from skewcodes.arrays import (
    Systematic,
    arithmetic_of,
    blocks,
    check_matrix,
    check_pair,
    echelon,
    echelon_cost,
    support_of,
    to_array,
)
from skewcodes.fields.kinds import kind_of
from skewcodes.metrics.distance._divisibility import possible_weights
from skewcodes.metrics.distance._finite import FiniteSearch
from skewcodes.metrics.distance._lightest import fail_checks
from skewcodes.metrics.distance._screen import upper_bounds
from skewcodes.metrics.distance._specialised import SpecialisedSearch
from skewcodes.work_limits import limits

__all__ = ["DistanceSearch", "lightest_outside", "upper_bounds"]

# Steps taken before the estimate is believed: a lighter word can lower it a great deal.
_TRIAL = 5e8
_LUCK = 20  # a hunt is given up once it has taken this many times its estimate

_Part = tuple[list[int], FiniteSearch | SpecialisedSearch]


class DistanceSearch:
    r"""
    A search for the minimum distance that can be stopped and continued.

    INPUT:

    - ``generator_matrix`` -- a nonzero matrix over a finite field, a number field or `F(z)`;
      its rows may be dependent
    - ``lower`` -- a proven lower bound; it is trusted, and the search stops when it is met
    - ``shift`` -- (optional) a function on vectors that maps the code to itself and rotates
      supports by one place; the search is up to `n` times faster with it. It is trusted too,
      but for a test on one word over a finite field
    - ``parity_check_matrix`` -- (optional) a matrix whose right kernel is the code. It shortens
      the exact computation of a light word over an infinite field, and has no other use
    - ``index`` -- for a quasi-cyclic code: ``shift`` rotates each of this many consecutive blocks
      of equal length by one place. Over an infinite field, only a shift of index 1 is used

    The search is deterministic, and does not use Sage's random state.

    EXAMPLES::

        sage: from skewcodes.metrics.distance import DistanceSearch
        sage: K.<z> = FunctionField(GF(2))
        sage: G = matrix(K, [[1, z, z + 1, 1, z^2], [z, z^2, z^2 + z, 1, 1/z]])
        sage: search = DistanceSearch(G); search
        Search for a minimum distance in [1, 5]
        sage: search.run()
        sage: search.upper, search.word.support()
        (2, [3, 4])

    As in Sage, the zero code has no minimum distance::

        sage: DistanceSearch(matrix(GF(2), 1, 5))
        Traceback (most recent call last):
        ...
        ValueError: generator_matrix is zero: the zero code has no nonzero word, and so no
        minimum distance
    """

    _goal = "the minimum distance"
    _way_out = "call distance_bounds(time_limit) for a proven interval"

    def __init__(
        self,
        generator_matrix: Matrix,
        lower: int = 1,
        shift: Callable[[Vector], Vector] | None = None,
        parity_check_matrix: Matrix | None = None,
        index: int = 1,
    ) -> None:
        check_pair(generator_matrix, parity_check_matrix)
        self._lower = max(1, integer("lower", lower, minimum=0))
        if shift is not None and not callable(shift):
            raise TypeError(f"shift must be a function on vectors or None, not {brief(shift)}")
        self._shift, self._index = shift, integer("index", index, 1)
        if generator_matrix.ncols() % self._index:
            raise ValueError(
                f"index must divide the length {generator_matrix.ncols()}, but it is {index}; "
                "it is the number of blocks that the shift rotates"
            )
        self._is_finite = kind_of(generator_matrix.base_ring()).is_finite
        self._matrix = generator_matrix.__copy__()
        self._space = VectorSpace(self._matrix.base_ring(), self._matrix.ncols())
        self._checks = None
        if parity_check_matrix is not None and not self._is_finite:
            self._checks = parity_check_matrix.__copy__()
        self._support = support_of(self._matrix)
        weights = self._support.sum(axis=1)
        if not weights.any():
            raise ValueError(
                "generator_matrix is zero: the zero code has no nonzero word, "
                "and so no minimum distance"
            )
        self._keep(self._matrix.row(int(np.where(weights, weights, np.inf).argmin())).list())
        self._work: Work[None] | None = None
        self._parts: list[_Part] = []
        self._preparation = 0.0

    def __repr__(self) -> str:
        return f"Search for a minimum distance in [{self.lower}, {self.upper}]"

    @property
    def lower(self) -> int:
        r"""
        A proven lower bound on the distance.

        EXAMPLES::

            sage: from skewcodes.metrics.distance import DistanceSearch
            sage: DistanceSearch(matrix(GF(3), [[1, 1, 1, 0], [0, 1, 2, 1]]), lower=2).lower
            2
        """
        return self._lower

    @property
    def upper(self) -> int:
        r"""
        The weight of :attr:`word`, and so an upper bound on the distance.

        EXAMPLES::

            sage: from skewcodes.metrics.distance import DistanceSearch
            sage: DistanceSearch(matrix(GF(3), [[1, 1, 1, 1], [0, 1, 1, 1]])).upper
            3
        """
        return self._lightest[0]

    @property
    def word(self) -> Vector:
        r"""
        The lightest nonzero codeword found so far, as an immutable vector.

        EXAMPLES::

            sage: from skewcodes.metrics.distance import DistanceSearch
            sage: search = DistanceSearch(matrix(GF(3), [[1, 1, 1, 1], [0, 1, 1, 1]]))
            sage: search.run()
            sage: search.word
            (1, 0, 0, 0)
        """
        return self._lightest[1]

    @property
    def exact(self) -> bool:
        r"""
        Whether the two bounds have met.

        EXAMPLES::

            sage: from skewcodes.metrics.distance import DistanceSearch
            sage: G = matrix(GF(3), [[1, 1, 1, 0], [0, 1, 2, 1]])
            sage: DistanceSearch(G).exact, DistanceSearch(G, lower=3).exact
            (False, True)
        """
        return self.lower == self.upper

    def run(
        self,
        time_limit: float | None = None,
        stop_below: int | None = None,
        progress: bool | None = None,
    ) -> None:
        r"""
        Narrow the bounds until they meet, going on from where the last call stopped.

        INPUT:

        - ``time_limit`` -- (optional) return after about this many seconds. Without it, work
          that is estimated to pass ``limits.work`` is refused. If a word as light as the lower
          bound is likely to turn up within a tenth of that limit, it is looked for first
        - ``stop_below`` -- (optional) return as soon as a word lighter than this is known
        - ``progress`` -- whether to show a progress bar; by default, only when interactive

        An interruption keeps both bounds and the word.

        EXAMPLES::

            sage: from skewcodes.metrics.distance import DistanceSearch
            sage: search = DistanceSearch(random_matrix(GF(7), 60, 120))
            sage: search.run()
            Traceback (most recent call last):
            ...
            LimitError: the minimum distance is in [...]; finding it needs about ... steps of 1 ns,
            past the limit of 1e+12; raise skewcodes.limits.work, or call
            distance_bounds(time_limit) for a proven interval
            sage: search.run(time_limit=0.1)
            sage: 4 <= search.lower < search.upper <= 50
            True
        """
        seconds = math.inf if time_limit is None else real("time_limit", time_limit)
        deadline = time.monotonic() + seconds
        enough = 0 if stop_below is None else integer("stop_below", stop_below, minimum=0)
        spent, review = 0.0, min(_TRIAL, limits.work)
        with progress_bar("minimum distance", None, progress) as bar:
            while not self.exact and self.upper >= enough and time.monotonic() < deadline:
                cost = self._step()
                spent += cost
                bar.update(cost)
                if spent > review and (remaining := self._remaining()):
                    review = spent + _TRIAL
                    interval = f"in [{self.lower}, {self.upper}]"
                    bar.total = spent + remaining if remaining <= limits.work else None
                    bar.set_postfix_str(interval, refresh=False)
                    if time_limit is None and self.upper >= enough and spent > self._patience():
                        what = f"{self._goal} is {interval}; finding it"
                        check_work(remaining, what, self._way_out)

    def _step(self) -> float:
        # An exception ends a generator. It is put back only after a whole step, so that the
        # next call starts a new one from the bounds.
        work, self._work = self._work or self._search(), None
        cost = next(work)
        self._work = work
        return cost

    def _remaining(self) -> float:
        open_parts = [search for _, search in self._parts if search.lower < self.upper]
        return self._preparation + sum(search.remaining() for search in open_parts)

    def _patience(self) -> float:
        """Return the steps that the hunt for a word as light as the lower bound is worth."""
        finite = (search for _, search in self._parts if isinstance(search, FiniteSearch))
        hope = min((search.hope() for search in finite), default=math.inf)
        return min(_LUCK * hope, limits.work / 10) if hope <= limits.work / 10 else 0

    def _keep(self, entries: list[Element]) -> None:
        word = self._space(entries)
        word.set_immutable()
        weight = sum(map(bool, entries))
        if weight < self._lower:
            raise ValueError(
                f"lower = {self._lower} is not a lower bound: the codeword {brief(word)} has "
                f"weight {weight}; leave it out if none is proven"
            )
        self._lightest = weight, word

    def _search(self) -> Work[None]:
        """Share the work between the direct summands, so that none hides a light word for long."""
        self._parts = []
        self._parts = (yield from self._finite_parts()) if self._is_finite else self._exact_parts()
        works = [search.steps() for _, search in self._parts]
        spent = dict.fromkeys(range(len(works)), 0.0)
        zero, length = self._matrix.base_ring().zero(), self._matrix.ncols()
        while True:
            i = min(spent, key=spent.__getitem__)
            columns, search = self._parts[i]
            search.word_below(self.upper)
            cost = next(works[i], 0.0)
            spent[i] += cost
            if (entries := search.word_below(self.upper)) is not None:
                placed = dict(zip(columns, entries))
                self._keep([placed.get(j, zero) for j in range(length)])
            if search.lower >= self.upper:
                del spent[i]
            self._lower = min([self.upper, *(self._parts[j][1].lower for j in spent)])
            yield cost

    def _finite_parts(self) -> Work[list[_Part]]:
        arithmetic = arithmetic_of(self._matrix.base_ring())
        cost = echelon_cost(arithmetic, *self._matrix.dimensions())
        self._preparation = cost if cost > _TRIAL else 0
        code = yield from echelon(arithmetic, to_array(arithmetic, self._matrix))
        self._preparation = 0
        if self._shift is None:
            return [(at, self._finite_search(part, 0)) for at, part in code.summands()]
        yield from self._test_shift(code, self._shift)
        # With the blocks interleaved, the shift is a rotation by `index` places.
        order = np.arange(self._matrix.ncols()).reshape(self._index, -1).T.ravel()
        if self._index > 1:
            code = yield from echelon(arithmetic, code.rows[:, order])
        parts: list[_Part] = []
        met: set[int] = set()
        for columns, part in code.summands():
            # The shift permutes the summands that meet one block, so they have the same distance.
            touched = {j % self._index for j in columns}
            if met.isdisjoint(touched):
                met |= touched
                parts.append((order[columns].tolist(), self._finite_search(part, len(touched))))
        return parts

    def _finite_search(
        self, code: Systematic, step: int, checks: Array | None = None
    ) -> FiniteSearch:
        return FiniteSearch(code, step, self.lower, self.upper, possible_weights(code), checks)

    def _test_shift(self, code: Systematic, shift: Callable[[Vector], Vector]) -> Work[None]:
        arithmetic, word = code.arithmetic, code.rows[-1]
        shifted = arithmetic.encode(self._space(shift(self._space(arithmetic.decode(word)))).list())
        before, after = (arithmetic.nonzero(w).reshape(self._index, -1) for w in (word, shifted))
        if any(np.array_equal(np.roll(before, step, axis=1), after) for step in (1, -1)):
            span = yield from echelon(arithmetic, np.vstack([shifted, code.rows]))
            if len(span.rows) == len(code.rows):
                return
        where = f" in each of {self._index} blocks" if self._index > 1 else ""
        raise ValueError(
            f"shift must rotate supports by one place{where} and map the code to itself, but "
            f"{brief(shift)} does not; leave it out"
        )

    def _exact_parts(self) -> list[_Part]:
        parts, length = blocks(self._support), self._matrix.ncols()
        cyclic = self._shift is not None and self._index == 1
        if cyclic:
            # A block may hold several summands, and then need not be a rotating code itself.
            parts, columns = parts[:1], parts[0][1]
            step, rest = divmod(length, len(columns))
            cyclic = not rest and columns == list(range(columns[0], length, step))
        found: list[_Part] = []
        for rows, columns in parts:
            block = [[self._matrix[i, j] for j in columns] for i in rows]
            checks = None
            if self._checks is not None:
                checks = [[row[j] for j in columns] for row in self._checks.rows()]
            found.append(
                (columns, SpecialisedSearch(block, checks, cyclic, self.lower, self.upper))
            )
        return found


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
