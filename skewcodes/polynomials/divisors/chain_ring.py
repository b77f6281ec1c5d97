r"""
Submodules of a free module over a finite chain ring

Let `A` be a chain ring with maximal ideal `(\pi)`, where `\pi^e = 0` and `A/(\pi)` has `Q`
elements. A submodule of `A^r` has exactly one echelon basis, built level by level. At level `u`,
some of the columns that have no pivot yet get the pivot `\pi^u`. The new rows form `\pi^u` times
a reduced echelon matrix over `A/(\pi)`, and each older row gets a free multiple of `\pi^u` in each
column that still has no pivot. Going from `b` pivots to `c` can thus be done in

.. MATH::

    \binom{r - b}{c - b}_Q \, Q^{b(r - c)}

ways, and adds `c` to the length of the submodule. This is Birkhoff's count. Reading an integer in
the mixed radix of these choices numbers the submodules of each length.

EXAMPLES:

The group `(\ZZ/4)^2` has 15 subgroups::

    sage: from skewcodes.polynomials.divisors.chain_ring import Submodules
    sage: Submodules(2, 2, 2).counts()
    t^4 + 3*t^3 + 7*t^2 + 3*t + 1
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import Protocol

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from skewcodes._types import Array
from skewcodes.work_limits import limits

# An entry of a row is {u: digit}, for the sum of digit * pi^u; a row is {column: entry}.
_Row = dict[int, dict[int, int]]
_MACHINE = 2**62  # counts below this are worked on as machine integers


class _Counts(Protocol):
    """A Sage polynomial over the integers."""

    def __getitem__(self, exponent: int, /) -> int: ...
    def __iter__(self) -> Iterator[int]: ...
    def __mul__(self, other: _Counts, /) -> _Counts: ...


_COUNTS = PolynomialRing(ZZ, "t")


def _stretched(counts: _Counts, factor: int) -> _Counts:
    """Turn counts by length into counts by dimension."""
    return _COUNTS({i * factor: c for i, c in enumerate(counts)})


def _integer_type(bound: int) -> type:
    return np.int64 if bound < _MACHINE else object


def _locate(sizes: list[int], numbers: Array) -> tuple[Array, Array]:
    """Cut a range into pieces of these sizes; return the piece of each number, and its place."""
    starts = np.array([0, *accumulate(map(int, sizes))], numbers.dtype)
    pieces = np.searchsorted(starts, numbers, side="right") - 1
    return pieces, numbers - starts[pieces]


def _groups(labels: Array) -> Iterator[tuple[int, Array]]:
    """Yield each label with the places where it stands."""
    for label in np.bincount(labels).nonzero()[0].tolist():
        yield label, (labels == label).nonzero()[0]


class Submodules:
    r"""
    The submodules of `A^r`, counted and numbered by length.

    INPUT:

    - ``rank`` -- `r`
    - ``depth`` -- the length `e` of `A`
    - ``residues`` -- the size `Q` of its residue field
    - ``generators`` -- (optional) leave out the submodules that need more generators than this

    EXAMPLES::

        sage: from skewcodes.polynomials.divisors.chain_ring import Submodules
        sage: Submodules(4, 1, 2).counts()[2]       # planes in GF(2)^4
        35
    """

    def __init__(self, rank: int, depth: int, residues: int, generators: int | None = None) -> None:
        rank, depth = int(rank), int(depth)
        self._most = rank if generators is None else min(rank, int(generators))
        self._rank, self._depth, self._residues = rank, depth, ZZ(residues)
        # The table has about (er)^2 integers. A byte counts as 1000 steps, to keep it near 1 GB.
        bits = rank * self._most * depth * int(residues).bit_length() // 4
        entries = rank + (depth - 1) * depth * self._most**2 // 12
        work = entries * bits * 125
        limits.check("work", work, f"counting these divisors takes about {work:.0e} steps")
        self._table = lru_cache(2**12)(self._possible_steps)
        self._known_steps: dict[int, list[tuple[int, int]]] = {}
        # _ahead[u][b] counts, by added length, the ways to finish from b pivots before level u.
        self._ahead = [[_COUNTS.one()] * (rank + 1)]
        for level in reversed(range(depth)):
            later = self._ahead[0]
            row = [
                sum((ways * later[c]).shift(c) for c, ways in self._steps(b))
                for b in range(self._most + 1 if level else 1)
            ]
            self._ahead.insert(0, row)

    def counts(self) -> _Counts:
        r"""
        Return the polynomial in which `t^l` counts the submodules of length `l`.

        EXAMPLES::

            sage: from skewcodes.polynomials.divisors.chain_ring import Submodules
            sage: Submodules(2, 1, 5).counts()
            t^2 + 6*t + 1
        """
        return self._ahead[0][0]

    def basis(self, length: int, index: int) -> list[_Row]:
        r"""
        Return the echelon basis of submodule number ``index`` among those of the given length.

        A row maps a column to its entry. An entry maps `u` to the digit of `\pi^u`, which is
        in ``range(Q)``; the digits 0 and 1 stand for zero and one.

        EXAMPLES:

        The subgroups of `(\ZZ/4)^2` generated by `(1, 3)`, and by `(2, 0)` and `(0, 2)`::

            sage: from skewcodes.polynomials.divisors.chain_ring import Submodules
            sage: S = Submodules(2, 2, 2)
            sage: S.basis(2, 5)
            [{0: {0: 1}, 1: {0: 1, 1: 1}}]
            sage: S.basis(2, 0)
            [{0: {1: 1}}, {1: {1: 1}}]
        """
        rows: list[_Row] = []
        free = list(range(self._rank))
        for level in range(self._depth):
            old = len(rows)
            for pivots, ways in self._steps(old):
                size = ways * self._ahead[level + 1][pivots][length - pivots]
                if index < size:
                    break
                index -= size
            index, choice = divmod(index, ways)
            length -= pivots
            subspace, digits = divmod(choice, self._residues ** (old * (self._rank - pivots)))
            new_rows, free = self._echelon(free, pivots - old, subspace, level)
            for row in rows:
                for column in free:
                    digits, digit = divmod(digits, self._residues)
                    row.setdefault(column, {})[level] = int(digit)
            rows += new_rows
        return rows

    def bases(self, lengths: Array, indices: Array) -> Array:
        r"""
        Return many values of :meth:`basis` as digits, by submodule, row, column and level.

        EXAMPLES::

            sage: import numpy
            sage: from skewcodes.polynomials.divisors.chain_ring import Submodules
            sage: Submodules(2, 2, 2).bases(numpy.array([2]), numpy.array([5])).tolist()
            [[[[1, 0], [1, 1]], [[0, 0], [0, 0]]]]
        """
        largest = max(self.counts()[length] for length, _ in _groups(lengths))
        kind = _integer_type(max(largest, self._residues))
        size, Q, indices = len(indices), int(self._residues), indices.astype(kind)
        digits: Array = np.zeros((self._most, self._rank, self._depth, size), kind)
        old, free = np.zeros(size, int), np.ones((self._rank, size), bool)
        for level in range(self._depth):
            new, subspaces, fillings = old.copy(), indices.copy(), indices.copy()
            for state, members in _groups(lengths * (self._most + 1) + old):
                sizes, steps = self._table(level, *divmod(state, self._most + 1))
                chosen, places = _locate(sizes, indices[members])
                new[members], ways, spare = np.array(steps, kind)[chosen].T
                indices[members], choices = places // ways, places % ways
                subspaces[members], fillings[members] = choices // spare, choices % spare
            self._echelons(digits[:, :, level], free, old, new, subspaces)
            for row in range(old.max()):
                _read_digits(digits[row, :, level], free & (row < old), fillings, Q)
            old, lengths = new, lengths - new
        return np.moveaxis(digits, -1, 0)

    def _possible_steps(
        self, level: int, length: int, before: int
    ) -> tuple[list[int], list[tuple[int, int, int]]]:
        """Return the submodules behind each step, and its pivots, ways and ways for older rows."""
        later, Q = self._ahead[level + 1], int(self._residues)
        steps = [
            (c, int(ways), Q ** (before * (self._rank - c)))
            for c, ways in self._steps(before)
            if c <= length and later[c][length - c]
        ]
        return [int(ways * later[c][length - c]) for c, ways, _ in steps], steps

    def _echelons(self, digits: Array, free: Array, old: Array, new: Array, index: Array) -> None:
        """Write the rows from ``old`` up to ``new`` like :meth:`_echelon`; update ``free``."""
        first, last, Q = int(old.min()), int(new.max()), int(self._residues)
        if (old == new).all():
            return
        # An entry of these tables that is too large for the type belongs to no index.
        largest = _MACHINE if index.dtype != object else None
        shape = self._rank + 1, self._most + 1
        rests, withs = np.ones(shape, index.dtype), np.zeros(shape, index.dtype)
        for n in range(1, self._rank + 1):
            for k, rest in enumerate(map(int, self._binomials(n - 1)[: self._most]), 1):
                total = rest * Q ** (n - k)
                rests[n, k], withs[n, k] = min(rest, largest or rest), min(total, largest or total)
        row, left, each = old.copy(), self._rank - old, np.arange(len(old))
        unread = np.zeros((last, len(old)), index.dtype)
        opened = np.zeros((last, *free.shape), bool)
        for column, is_free in enumerate(free):
            with_pivot, rest = withs[left, new - row] * is_free, rests[left, new - row]
            is_pivot = index < with_pivot
            at = each[is_pivot]
            unread[row[at], at], digits[row[at], column, at] = index[at] // rest[at], 1
            index = np.where(is_pivot, index % rest, index - with_pivot)
            left -= is_free
            is_free &= ~is_pivot
            for i in range(first, last):
                opened[i, column] = is_free & (old <= i) & (i < row)
            row += is_pivot
        for i in range(first, last):
            _read_digits(digits[i], opened[i], unread[i], Q)

    def _steps(self, before: int) -> list[tuple[int, int]]:
        """Return each number of pivots that can follow ``before``, with the ways to get there."""
        if before not in self._known_steps:
            Q, r = self._residues, self._rank
            binomials = zip(range(before, self._most + 1), self._binomials(r - before))
            self._known_steps[before] = [(c, b * Q ** (before * (r - c))) for c, b in binomials]
        return self._known_steps[before]

    def _binomials(self, n: int) -> list[int]:
        """Return the numbers of subspaces of each dimension in dimension ``n``."""
        Q, row = self._residues, [ZZ.one()]
        for k in range(n):
            row.append(row[-1] * (Q ** (n - k) - 1) // (Q ** (k + 1) - 1))
        return row

    def _echelon(
        self, columns: list[int], dimension: int, index: int, level: int
    ) -> tuple[list[_Row], list[int]]:
        """Return reduced echelon matrix number ``index``, and its columns that have no pivot."""
        Q = self._residues
        rows: list[_Row] = []
        unread: list[int] = []  # for each row, its digits in the free columns to come
        free: list[int] = []
        count = self._binomials(len(columns))[dimension]
        for position, column in enumerate(columns):
            n, k = len(columns) - position, dimension - len(rows)
            # Pascal's rule: [n, k] = Q^(n-k) [n-1, k-1] with a pivot here + [n-1, k] without.
            rest = count * (Q**k - 1) // (Q**n - 1)
            with_pivot = rest * Q ** (n - k)
            if index < with_pivot:
                digits, index = divmod(index, rest)
                rows.append({column: {level: 1}})
                unread.append(digits)
                count = rest
            else:
                index -= with_pivot
                count -= with_pivot
                free.append(column)
                for i, row in enumerate(rows):
                    unread[i], digit = divmod(unread[i], Q)
                    row[column] = {level: int(digit)}
        return rows, free


def _read_digits(entries: Array, wanted: Array, numbers: Array, base: int) -> None:
    """Move the low digits of each number to its wanted entries in turn."""
    for column in np.flatnonzero(wanted.any(axis=1)):
        at = wanted[column].nonzero()[0]
        entries[column, at], numbers[at] = numbers[at] % base, numbers[at] // base
