"""
The isotropic and the nondegenerate submodules of A^r, where A = k[t]/(t^e) has an involution.

A submodule is spanned by the t^u b for some vectors b of a basis, each with its level u. Modulo t,
those up to level u span a space U_u of dimension d_u. The submodule is isotropic if the product of
two vectors of levels u and v vanishes modulo t^(e - u - v). So U_u and U_v are orthogonal where
u + v < e. Once this flag is chosen, each further digit of the vectors solves equations that are
affine over the prime field, and the number of solutions depends only on the d_u.

In characteristic 2, with an involution that fixes k, a digit changes the product of a vector with
itself one place later. The equations then have one dependency if the pole lies in U_(e/2 - 2):
they have no solution, or twice as many.

Two components that are dual to each other count as two *sides*, with a bilinear form between them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import combinations_with_replacement, product
from math import comb, isqrt
from typing import NamedTuple

from skewcodes._types import Element, Function, Polynomial, Ring
from skewcodes.fields import FiniteKind
from skewcodes.polynomials.divisors._forms import (
    Digits,
    Geometry,
    Point,
    Shape,
    binomial,
    complement,
    count_subspaces,
    kernel,
    scattered,
    solve,
    subspace,
    unit_vectors,
)
from skewcodes.polynomials.divisors.chain_ring import _COUNTS, _Counts
from skewcodes.work_limits import limits

Series = list[Polynomial]  # a vector over A


class Form:
    """A nondegenerate form on A^r. Its involution is ``bar`` on k, and takes t to ``t_bar``."""

    def __init__(
        self,
        kind: FiniteKind,
        depth: int,
        gram: list[Series],
        bar: Function | None,
        t_bar: Polynomial | None,
    ) -> None:
        self.kind, self.depth, self._gram, self._bar, self._t_bar = kind, depth, gram, bar, t_bar
        self.ring: Ring = gram[0][0].parent()
        self.is_wild = kind.p == 2 and depth > 1 and bar is None and t_bar is not None
        self._residues = [[entry[0] for entry in row] for row in gram]
        self._powers = [self.ring.one()]
        while len(self._powers) < depth:
            self._powers.append(((t_bar or self.ring.gen()) * self._powers[-1]).truncate(depth))

    @cached_property
    def polarity(self) -> Geometry:
        """The form modulo t."""
        return Geometry(self.kind, self._bar, self._residues, self._residues)

    @cached_property
    def geometry(self) -> Geometry:
        """The form modulo t; a vector is singular if it has an isotropic lift modulo t^2."""
        if not self.is_wild or any(row[i] for i, row in enumerate(self._residues)):
            return self.polarity
        squares = [[entry[1] for entry in row] for row in self._gram]
        return Geometry(self.kind, None, self._residues, squares)

    def orthogonal(self, others: list[Point], side: int) -> list[Point]:
        """Return the vectors modulo t on one side that are orthogonal to some on the other."""
        space = unit_vectors(self.kind, len(self._gram))
        for other in others:
            values = [entry[0] for entry in self.functional(self.lift(other), side)]
            space = kernel(space, partial(_dot, values))
        return space

    def lift(self, v: Point) -> Series:
        return [self.ring([c]) for c in v]

    def conjugate(self, a: Polynomial) -> Polynomial:
        if self._t_bar is None:
            return a
        terms = zip(map(self._bar, a) if self._bar else a, self._powers)
        return sum((power * c for c, power in terms if c), self.ring.zero())

    def functional(self, v: Series, side: int = 0) -> Series:
        """Return the products of the unit vectors with ``v``, or on side 1 of ``v`` with them."""
        if side:
            return [self.dot(v, list(column)) for column in zip(*self._gram)]
        conjugates = list(map(self.conjugate, v))
        return [self.dot(row, conjugates) for row in self._gram]

    def dot(self, u: Series, v: Series) -> Polynomial:
        return sum((a * b for a, b in zip(u, v) if a and b), self.ring.zero()).truncate(self.depth)


def _dot(u: Point, v: Point) -> Element:
    return sum((a * b for a, b in zip(u[1:], v[1:])), u[0] * v[0])


class Row(NamedTuple):
    """The generator t^level * vector."""

    side: int
    level: int
    vector: Series


class _State(NamedTuple):
    """The last dimensions chosen on the way down and on the way up."""

    low: int
    high: int
    has_pole: bool = False


class Setting(NamedTuple):
    """What the counts depend on. The form is asked for only if they need it."""

    rank: int
    depth: int
    size: int  # of k
    kind: str  # "pair", "hermitian" or "bilinear", as the form is modulo t
    form: Callable[[], Form]

    def shape(self) -> Shape:
        if self.kind == "hermitian":
            return Shape.hermitian(self.size, self.rank)
        return self.form().geometry.shape


class Isotropic:
    """
    The isotropic submodules in which every d_u is ``allowed``, numbered for each length.

    The flag is chosen from its middle outwards, or for two sides from the top of one and the bottom
    of the other. Then the ways to take a step depend only on the two dimensions chosen last.
    """

    def __init__(self, setting: Setting, allowed: range) -> None:
        self._setting, self._allowed = setting, allowed
        r, e = setting.rank, setting.depth
        self._is_pair, self._middle = setting.kind == "pair", (e - 1) // 2
        # A step is the level that it chooses, and whether it goes up.
        tops = range(e) if self._is_pair else range(self._middle + 1, e)
        self._steps = [step for u in tops for step in ((e - 1 - u, False), (u, True))]
        if not self._is_pair and e % 2 == 0:
            del self._steps[0]
        most = min(r, allowed.stop)
        work = (len(self._steps) * most) ** 2 * most * r * most * e * setting.size.bit_length()
        limits.check("work", work, f"counting these codes takes about {work:.0e} steps")
        self._starts = self._first_states()
        reached = [set(self._starts)]
        for i in range(len(self._steps)):
            reached.append({after for state in reached[i] for _, after in self._moves(i, state)})
        # _ahead[i][state] counts, by added length, the ways to finish before step i.
        self._ahead = [dict.fromkeys(reached.pop(), _COUNTS.one())]
        for i in reversed(range(len(self._steps))):
            later, up = self._ahead[0], self._steps[i][1]
            counts = {
                state: _COUNTS.sum((w * later[s]).shift(s[up]) for w, s in self._moves(i, state))
                for state in reached[i]
            }
            self._ahead.insert(0, counts)
        self.counts: _Counts = _COUNTS.sum(
            (ways * self._ahead[0][state]).shift(state.high) for state, ways in self._starts.items()
        )

    def _first_states(self) -> dict[_State, int]:
        if self._is_pair:
            return {_State(self._setting.rank, 0): 1}
        shape, starts = self._setting.shape(), {}
        for d in self._allowed:
            if shape.has_pole:
                planes = shape.without_pole()
                starts[_State(d, d, True)] = count_subspaces(planes, d - 1, d - 1)
                starts[_State(d, d)] = count_subspaces(planes, d, d) * shape.size**d
            else:
                starts[_State(d, d)] = count_subspaces(shape, d, d)
        return {state: ways for state, ways in starts.items() if ways}

    def _moves(self, i: int, state: _State) -> Iterator[tuple[int, _State]]:
        return ((ways, after) for ways, after, _ in self._choices(i, state) if ways)

    def _choices(self, i: int, state: _State) -> Iterator[tuple[int, _State, bool]]:
        """Yield the ways to each state after step ``i``, and whether they keep the pole."""
        (r, _, Q, kind, _), (low, high, has_pole) = self._setting, state
        for d in self._allowed:
            if self._steps[i][1] and high <= d <= r - low:
                ways = binomial(r - low - high, d - high, Q) * Q ** (high * (r - d))
                if i == 0:  # the equations between the vectors up to the middle level
                    ways //= isqrt(Q) ** high**2 if kind == "hermitian" else Q ** comb(high, 2)
                yield ways, _State(low, d, has_pole), False
            elif not self._steps[i][1] and d <= low:
                lifts, after = Q ** (d * (r - low - high)), _State(d, high)
                if has_pole:
                    yield binomial(low - 1, d, Q) * Q**d * lifts, after, False
                    yield binomial(low - 1, d - 1, Q) * self._pole_lifts * lifts, after, True
                else:
                    yield binomial(low, d, Q) * lifts, after, False

    @cached_property
    def _pole_lifts(self) -> int:
        form = self._setting.form()
        assert form.geometry.pole is not None
        row = Row(0, 0, form.lift(form.geometry.pole))
        directions = unit_vectors(form.kind, self._setting.rank)
        return 2 * (_next_digits(form, [row], [directions], 1, Digits(0), False) is not None)

    def basis(self, length: int, number: int) -> list[Row]:
        """Return a basis of each side; the vectors of level e are outside the submodule."""
        digits, ahead = Digits(number), self._ahead
        start, ways = digits.branch(
            (w * ahead[0][s][length - s.high], (s, w))
            for s, w in self._starts.items()
            if s.high <= length
        )
        state, length, path = start, length - start.high, []
        for i, (_, up) in enumerate(self._steps):
            more, state, keeps_pole = digits.branch(
                (ways * w * ahead[i + 1][s][length - s[up]], (w, s, keeps))
                for w, s, keeps in self._choices(i, state)
                if w and s[up] <= length
            )
            ways, length = ways * more, length - state[up]
            path.append((state[up], keeps_pole))
        # The marker stays on top only if the choices use up exactly the ways that were counted.
        digits.rest += int(ways)
        form = self._setting.form()
        rows = _lifted(form, self._flags(start, path, digits), digits, self._is_pair, True)
        if digits.rest != 1:
            raise AssertionError("submodules were miscounted; please report this")
        return rows

    def _flags(
        self, start: _State, path: list[tuple[int, bool]], digits: Digits
    ) -> list[dict[int, list[Point]]]:
        """Return the U_u of each side. A basis that holds the pole has it last."""
        form, has_pole = self._setting.form(), start.has_pole
        kind, side = form.kind, int(self._is_pair)
        flags: list[dict[int, list[Point]]] = [{} for _ in range(side + 1)]
        if self._is_pair:
            low, high = unit_vectors(kind, start.low), []
        else:
            geometry, d = form.geometry, start.low - has_pole
            shape = geometry.shape.without_pole() if geometry.pole else geometry.shape
            low = geometry.subspace(shape, d, d, digits)
            if geometry.pole:
                low = _beside_pole(kind, low, geometry.pole, has_pole, digits)
            high = flags[0][self._middle] = low
        for (level, up), (d, keeps_pole) in zip(self._steps, path):
            if up:
                if d > len(high):
                    room = complement(high, form.orthogonal(low, side))
                    high = high + subspace(kind, room, d - len(high), digits)
                flags[side][level] = high
                continue
            if has_pole:
                inner = subspace(kind, low[:-1], d - keeps_pole, digits)
                low, has_pole = _beside_pole(kind, inner, low[-1], keeps_pole, digits), False
            else:
                low = subspace(kind, low, d, digits)
            flags[0][level] = low
        return flags


def _beside_pole(
    kind: FiniteKind, space: list[Point], pole: Point, holds: bool, digits: Digits
) -> list[Point]:
    """Return a space that is ``space`` modulo the pole, and holds the pole or does not."""
    return [*space, pole] if holds else [scattered(kind, v, [pole], digits) for v in space]


class Nondegenerate:
    """The submodules that meet their duals in zero: the free ones that do so modulo t."""

    def __init__(self, setting: Setting, allowed: range) -> None:
        self._setting = setting
        r, e, Q, kind, _ = setting
        self._sides = 2 if kind == "pair" else 1
        counts = {}
        for d in allowed:
            if kind == "pair":
                ways = binomial(r, d, Q) * Q ** (d * (r - d))
            else:
                ways = count_subspaces(self._geometry_shape(), d, 0)
            counts[self._sides * d * e] = ways * Q ** (self._sides * d * (r - d) * (e - 1))
        self.counts: _Counts = _COUNTS(counts)

    def _geometry_shape(self) -> Shape:
        if self._setting.kind == "hermitian":
            return self._setting.shape()
        return self._setting.form().polarity.shape

    def basis(self, length: int, number: int) -> list[Row]:
        """Return a basis of each side; the vectors of level e are outside the submodule."""
        form, digits, e = self._setting.form(), Digits(number), self._setting.depth
        d, whole = length // (self._sides * e), unit_vectors(form.kind, self._setting.rank)
        if self._sides == 1:
            spaces = [form.polarity.subspace(form.polarity.shape, d, 0, digits)]
        else:
            first = subspace(form.kind, whole, d, digits)
            dual = form.orthogonal(first, 1)
            spaces = [
                first,
                [scattered(form.kind, v, dual, digits) for v in complement(dual, whole)],
            ]
        flags = [dict.fromkeys(range(e), space) for space in spaces]
        return _lifted(form, flags, digits, self._sides == 2, False)


def _lifted(
    form: Form, flags: list[dict[int, list[Point]]], digits: Digits, is_pair: bool, isotropic: bool
) -> list[Row]:
    """Return the bases of one of the submodules with these flags."""
    e, frame = form.depth, list[tuple[int, int, Point]]()
    for side, flag in enumerate(flags):
        basis: list[Point] = []
        for level, space in [*sorted(flag.items()), (e, form.orthogonal([], side))]:
            new = complement(basis, space) if len(space) > len(basis) else []
            basis += new
            frame += [(side, level, v) for v in new]
    rows = [Row(side, level, form.lift(v)) for side, level, v in frame]
    for place in range(1, e):
        directions = [
            [v for side, level, v in frame if side == row.side and level > row.level + place]
            for row in rows
        ]
        if not any(directions):
            break
        if isotropic:
            scalars = _next_digits(form, rows, directions, place, digits, is_pair)
            assert scalars is not None
        else:
            scalars = [digits.element(form.kind) for some in directions for _ in some]
        unread = iter(scalars)
        for row, some in zip(rows, directions):
            for v, scalar in zip(some, unread):
                terms = (form.ring([scalar * c]).shift(place) for c in v)
                row.vector[:] = [a + b for a, b in zip(row.vector, terms)]
    return rows


def _next_digits(
    form: Form,
    rows: list[Row],
    directions: list[list[Point]],
    place: int,
    digits: Digits,
    is_pair: bool,
) -> list[Element] | None:
    """Return how far to move each row along t^place times its directions to keep them isotropic."""
    equations = [
        (i, j, digit)
        for (i, u), (j, v) in combinations_with_replacement(enumerate(rows), 2)
        if v.side - u.side == is_pair
        for digit in range(place, place + 1 + (form.is_wild and i == j))
        if u.level + v.level + digit < form.depth
    ]
    if not equations:
        return [digits.element(form.kind) for some in directions for _ in some]
    right = {j: form.functional(rows[j].vector) for j in {j for _, j, _ in equations}}
    values = [[form.dot(rows[i].vector, right[j])[digit] for i, j, digit in equations]]
    for moving, some in enumerate(directions):
        for direction, scalar in product(some, form.kind.basis()):
            step = [form.ring([scalar * c]).shift(place) for c in direction]
            step_right, gains = form.functional(step), []
            for i, j, digit in equations:
                gain = form.dot(step, right[j]) if i == moving else form.ring.zero()
                if j == moving:
                    gain += form.dot(rows[i].vector, step_right)
                if i == j == moving:
                    gain += form.dot(step, step_right)
                gains.append(gain[digit])
            values.append(gains)
    return solve(form.kind, values, digits)


def _inverse(unit: Polynomial, precision: int) -> Polynomial:
    """Invert a power series by Newton's method."""
    inverse = unit.parent()(~unit[0])
    for _ in range(precision.bit_length()):
        inverse = (inverse * (2 - (unit * inverse).truncate(precision))).truncate(precision)
    return inverse


def dual_rows(form: Form, rows: list[Row], is_pair: bool) -> list[Row]:
    """Return a basis of each side for the dual of a submodule: the dual basis."""
    found, e = [], form.depth
    for side in range(1 + is_pair):
        others = [row for row in rows if row.side == (1 - side if is_pair else 0)]
        basis = list(map(form.lift, unit_vectors(form.kind, len(others))))
        for i, row in enumerate(others):
            functional = form.functional(row.vector, side)
            values = [form.dot(v, functional) for v in basis]
            at = next(j for j in range(i, len(basis)) if values[j][0])
            pivot, inverse = basis.pop(at), _inverse(values.pop(at), e)
            factors = [(value * inverse).truncate(e) for value in values]
            basis = [
                [(a - c * b).truncate(e) for a, b in zip(v, pivot)] for v, c in zip(basis, factors)
            ]
            basis.insert(i, pivot)
        found += [Row(side, e - row.level, v) for row, v in zip(others, basis)]
    return found
