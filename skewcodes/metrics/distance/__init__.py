r"""
The minimum Hamming distance of the row space of a matrix

A :class:`DistanceSearch` narrows an interval. Its upper end is the weight of a codeword in
hand, and its lower end is proven. The code is first split into direct summands. Over a finite
field, each step then uses whichever of three methods is estimated to be cheapest.

- *Brouwer-Zimmermann.* Go through the messages of weight `1, 2, \dots, w` on several information
  sets; every other word is heavy on each of them. If supports rotate, one set stands for all `n`
  of its rotations, and the other words have weight at least `(w + 1) n / k`. The cost grows as
  `(q - 1)^{w - 1}`, so this is for small fields.
- *Columns of the generator matrix.* A word with `n - w` zeros is a set of `n - w` columns of rank
  below `k`. This suits large fields and low rates.
- *Columns of the parity check matrix.* A word of weight `w` is a set of `w` dependent columns.
  This suits large fields and small distances.

In between, a walk through other information sets looks for light words.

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
from typing import Any

import numpy as np
from sage.modules.free_module import VectorSpace

from skewcodes._checks import brief, integer, real
from skewcodes._progress import progress_bar
from skewcodes._steps import Work, check_work
from skewcodes.arrays import (
    Systematic,
    arithmetic_of,
    blocks,
    check_pair,
    echelon,
    echelon_cost,
    support_of,
    to_array,
)
from skewcodes.fields.kinds import kind_of
from skewcodes.metrics.distance._finite import FiniteSearch
from skewcodes.metrics.distance._specialised import SpecialisedSearch
from skewcodes.work_limits import limits

# Steps taken before the estimate is believed: a lighter word can lower it a great deal.
_TRIAL = 5e8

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

    def __init__(
        self,
        generator_matrix: Any,
        lower: int = 1,
        shift: Callable[[Any], Any] | None = None,
        parity_check_matrix: Any = None,
    ) -> None:
        check_pair(generator_matrix, parity_check_matrix)
        self._lower = max(1, integer("lower", lower, minimum=0))
        if shift is not None and not callable(shift):
            raise TypeError(f"shift must be a function on vectors or None, not {brief(shift)}")
        self._shift = shift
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
    def word(self) -> Any:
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
          that is estimated to pass ``limits.work`` is refused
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
                    if time_limit is None and self.upper >= enough:
                        check_work(
                            remaining,
                            f"the minimum distance is {interval}; finding it",
                            "call distance_bounds(time_limit) for a proven interval",
                        )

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

    def _keep(self, entries: list[Any]) -> None:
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
        cyclic = self._shift is not None
        if self._shift is not None:
            yield from self._test_shift(code, self._shift)
        # The shift permutes the summands, so all of them have the same distance.
        summands = code.summands()[: 1 if cyclic else None]
        return [(at, FiniteSearch(part, cyclic, self.lower, self.upper)) for at, part in summands]

    def _test_shift(self, code: Systematic, shift: Callable[[Any], Any]) -> Work[None]:
        arithmetic, word = code.arithmetic, code.rows[-1]
        shifted = arithmetic.encode(self._space(shift(self._space(arithmetic.decode(word)))).list())
        before, after = arithmetic.nonzero(word), arithmetic.nonzero(shifted)
        if any(np.array_equal(np.roll(before, step), after) for step in (1, -1)):
            span = yield from echelon(arithmetic, np.vstack([shifted, code.rows]))
            if span.pivots == list(range(len(code.rows))):
                return
        raise ValueError(
            f"shift must rotate supports by one place and map the code to itself, but "
            f"{brief(shift)} does not; leave it out"
        )

    def _exact_parts(self) -> list[_Part]:
        parts, length = blocks(self._support), self._matrix.ncols()
        cyclic = self._shift is not None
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
