"""
The subspaces of a space with a form, counted and numbered by their dimension and their radical.

The space is a sum of hyperbolic planes and a rest of dimension at most 2. Take off one plane, with
singular vectors e and f. A subspace U gives a subspace of what is left: the part of U that is
orthogonal to e, modulo e. The ways back from there depend only on its dimension and its radical.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import combinations, count
from math import isqrt
from operator import mul
from typing import NamedTuple, TypeVar

from sage.matrix.constructor import matrix
from sage.misc.randstate import seed as sage_seed
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from skewcodes._types import Element, Function
from skewcodes.fields import FiniteKind
from skewcodes.polynomials.divisors.chain_ring import Submodules

Point = list[Element]
_Option = TypeVar("_Option")


class Digits:
    """A number that is read as a sequence of choices."""

    def __init__(self, number: int) -> None:
        self.rest = int(number)

    def take(self, radix: int) -> int:
        self.rest, digit = divmod(self.rest, int(radix))
        return digit

    def branch(self, options: Iterable[tuple[int, _Option]]) -> _Option:
        """Choose among options that each stand for the given number of values of the rest."""
        for size, option in options:
            if self.rest < size:
                return option
            self.rest -= int(size)
        raise AssertionError("a number is out of range; please report this")

    def element(self, kind: FiniteKind) -> Element:
        return kind.from_number(self.take(kind.size))


def solve(
    kind: FiniteKind, values: list[list[Element]], digits: Digits, miss: bool = False
) -> list[Element] | None:
    """
    Return a zero of a map that is affine over the prime field, or ``None`` if there is none.

    ``values`` holds its value at zero, and then what it gains from each element of ``kind.basis()``
    in each unknown. With ``miss``, return a point that is not a zero.
    """
    p, size = kind.p, len(values) - 1
    columns = [[c for entry in value for c in kind.coordinates(entry)] for value in values]
    system = matrix(kind.prime_field, columns[1:] + columns[:1]).transpose().echelon_form()
    pivots = system.pivots()
    if size in pivots:
        return None
    point = [0 if j in pivots else digits.take(p) for j in range(size)]
    offsets = Digits(1 + digits.take(p ** len(pivots) - 1) if miss else 0)
    for j, row in zip(pivots, system.rows()):
        point[j] = (offsets.take(p) - sum(int(c) * x for c, x in zip(row, [*point, 1]))) % p
    return elements(kind, point)


def elements(kind: FiniteKind, coordinates: list[int]) -> list[Element]:
    """Return the elements whose coordinates follow each other in a list."""
    places = [kind.p**i for i in range(kind.degree)]
    starts = range(0, len(coordinates), kind.degree)
    return [
        kind.from_number(sum(map(mul, coordinates[j : j + kind.degree], places))) for j in starts
    ]


def moved(v: Point, scalar: Element, direction: Point) -> Point:
    """Return ``v + scalar * direction``."""
    return [a + scalar * b for a, b in zip(v, direction)] if scalar else v


def kernel(space: list[Point], functional: Callable[[Point], Element]) -> list[Point]:
    """Return a basis of the kernel of a linear map on the span of the independent ``space``."""
    values = list(map(functional, space))
    i = next((i for i, value in enumerate(values) if value), None)
    if i is None:
        return space
    return [moved(v, -values[j] / values[i], space[i]) for j, v in enumerate(space) if j != i]


def complement(inner: list[Point], outer: list[Point]) -> list[Point]:
    """Return the vectors of ``outer`` that are independent of ``inner`` and of earlier ones."""
    reduced: list[tuple[int, Point]] = []
    found = []
    for i, original in enumerate(inner + outer):
        v = original
        for j, row in reduced:
            v = moved(v, -v[j] / row[j], row)
        if any(v):
            reduced.append((next(j for j, c in enumerate(v) if c), v))
            found += [original] if i >= len(inner) else []
    return found


def scattered(kind: FiniteKind, v: Point, directions: list[Point], digits: Digits) -> Point:
    """Return one of the vectors of ``v`` plus the span of ``directions``."""
    for direction in directions:
        v = moved(v, digits.element(kind), direction)
    return v


@lru_cache(maxsize=256)
def _grassmannian(dimension: int, size: int) -> Submodules:
    return Submodules(dimension, 1, size)


def binomial(n: int, k: int, size: int) -> int:
    """Return the number of subspaces of dimension ``k`` in dimension ``n``."""
    return int(_grassmannian(n, size).counts()[k]) if 0 <= k <= n else 0


def subspace(kind: FiniteKind, space: list[Point], dimension: int, digits: Digits) -> list[Point]:
    """Return a basis of one of the subspaces of the span of the independent ``space``."""
    if dimension in (0, len(space)):
        return space[:dimension]
    number = digits.take(binomial(len(space), dimension, kind.size))
    found = []
    for row in _grassmannian(len(space), kind.size).basis(dimension, number):
        v = [kind.field.zero()] * len(space[0])
        for j, entry in row.items():
            v = moved(v, kind.from_number(entry[0]), space[j])
        found.append(v)
    return found


class Shape(NamedTuple):
    """What the counts of a space with a form depend on."""

    size: int  # of the field
    planes: int
    rest: int  # the dimension of what is orthogonal to the planes
    zeros: int  # the singular vectors on a line that meets a singular vector at an angle
    has_pole: bool = False  # whether the rest has a singular vector

    @classmethod
    def hermitian(cls, size: int, dimension: int) -> Shape:
        return cls(size, dimension // 2, dimension % 2, isqrt(size))

    def smaller(self) -> Shape:
        return self._replace(planes=self.planes - 1)

    def without_pole(self) -> Shape:
        """Return the shape of the planes alone, which are then alternating."""
        return Shape(self.size, self.planes, 0, self.size)

    def options(self, dimension: int, radical: int) -> list[tuple[int, tuple[str, int, int]]]:
        """Return the ways back from each dimension and radical in the smaller space."""
        Q, d, n = self.size, dimension, 2 * self.planes - 2 + self.rest
        every, singular = Q ** (n + 1), Q**n * self.zeros
        ways = [
            (1, ("with e", d - 1, radical - 1)),
            (Q**d, ("graph", d, radical)),
            (singular // Q ** max(radical - 1, 0), ("singular", d - 1, radical - 1)),
            ((every - singular) // Q**radical, ("regular", d - 1, radical)),
            (every - every // Q ** (radical + 1), ("paired", d - 1, radical + 1)),
            (Q ** max(n + 2 - d, 0), ("plane", d - 2, radical)),
        ]
        return [(w * count_subspaces(self.smaller(), *step[1:]), step) for w, step in ways]


@lru_cache(maxsize=2**16)
def count_subspaces(shape: Shape, dimension: int, radical: int) -> int:
    """
    Return the number of subspaces with a radical of the given dimension.

    For a quadratic form in characteristic 2, it must be the whole subspace, which is then singular.
    """
    if not 0 <= radical <= dimension <= 2 * shape.planes + shape.rest - radical:
        return 0
    if shape.planes:
        return sum(size for size, _ in shape.options(dimension, radical))
    if (shape.rest, dimension) == (2, 1):
        return int(shape.has_pole) if radical else shape.size + 1 - shape.has_pole
    return int(radical == 0)


class Geometry:
    """
    A space with a nondegenerate form, which is a multiple of a Hermitian or alternating one.

    A vector is singular if its value under the matrix ``squares`` is zero; that is ``gram``
    itself, or a quadratic form in characteristic 2 that belongs to it. A symmetric form in
    characteristic 2 can have a singular vector that is orthogonal to all singular ones: its *pole*.
    """

    def __init__(
        self, kind: FiniteKind, bar: Function | None, gram: list[Point], squares: list[Point]
    ) -> None:
        self.kind, self._bar, self._gram, self._squares = kind, bar, gram, squares
        rest = unit_vectors(kind, len(gram))
        # Then the value of a vector is the square of a linear form.
        self._is_additive = (
            kind.p == 2 and not bar and squares is gram and any(map(self._value, rest))
        )
        self._planes: list[tuple[Point, Point]] = []
        while plane := self._plane(rest):
            self._planes.append(plane)
            rest = self.orthogonal(rest, plane)
        poles = self._singular_part(rest) if self._is_additive else []
        self._rest = poles + complement(poles, rest)
        self.pole = poles[0] if poles else None
        is_alternating = not self._rest and not any(
            self._value(moved(f, kind.field.one(), e)) for e, f in self._planes
        )
        zeros = isqrt(kind.size) if bar else kind.size if is_alternating else 1
        self.shape = Shape(kind.size, len(self._planes), len(rest), zeros, bool(poles))

    def product(self, u: Point, v: Point) -> Element:
        return self._form(self._gram, u, v)

    def _value(self, v: Point) -> Element:
        return self._form(self._squares, v, v)

    def _form(self, entries: list[Point], u: Point, v: Point) -> Element:
        terms = [(j, self._bar(c) if self._bar else c) for j, c in enumerate(v) if c]
        products = (a * row[j] * c for a, row in zip(u, entries) if a for j, c in terms)
        return sum(products, self.kind.field.zero())

    def orthogonal(self, space: list[Point], others: Sequence[Point]) -> list[Point]:
        """Return a basis of the vectors of a span that are orthogonal to ``others``."""
        for other in others:
            space = kernel(space, partial(self.product, v=other))
        return space

    def _singular_part(self, space: list[Point]) -> list[Point]:
        return kernel(space, lambda v: self.kind.pth_root(self._value(v)))

    def _plane(self, space: list[Point]) -> tuple[Point, Point] | None:
        """Return two singular vectors of a span that are not orthogonal, if there are any."""
        if self._is_additive:
            pairs = combinations(self._singular_part(space), 2)
            return next((pair for pair in pairs if self.product(*pair)), None)
        for e in self._singular_vectors(space) if len(space) > 1 else ():
            f = next(v for v in space if self.product(v, e))
            return e, self._steered(f, e, Digits(0))
        return None

    def _singular_vectors(self, space: list[Point]) -> Iterator[Point]:
        """Look for singular vectors along lines, on which the value is a quadratic polynomial."""
        kind, one = self.kind, self.kind.field.one()
        numbers = map(kind.scrambled_element, count())
        while True:
            u, v = [kind.field.zero()] * len(space[0]), space[0]
            for direction in space[1:]:
                u, v = moved(u, next(numbers), direction), moved(v, next(numbers), direction)
            if not any(u):
                continue
            a, c = self._value(u), self._value(v)
            if not a:
                yield u
            equation = PolynomialRing(kind.field, "t")(
                [c, self._value(moved(v, one, u)) - a - c, a]
            )
            with sage_seed(0):
                roots = sorted(equation.roots(multiplicities=False), key=kind.number)
            yield from (w for w in (moved(v, t, u) for t in roots) if not self._value(w))
            if len(space) == 2 and not self._bar:  # that line has met every direction
                return

    def _steered(self, v: Point, direction: Point, digits: Digits, miss: bool = False) -> Point:
        """Move ``v`` along ``direction`` until it is singular, or with ``miss`` until it is not."""
        start = self._value(v)
        gains = [[self._value(moved(v, b, direction)) - start] for b in self.kind.basis()]
        found = solve(self.kind, [[start], *gains], digits, miss)
        assert found is not None
        return moved(v, found[0], direction)

    def subspace(self, shape: Shape, dimension: int, radical: int, digits: Digits) -> list[Point]:
        """Return one of the subspaces that are counted for the first planes and maybe the rest."""
        own = Digits(digits.take(count_subspaces(shape, dimension, radical)))
        kind, rest = self.kind, self._rest[: shape.rest]
        if not dimension:
            return []
        if not shape.planes:
            if dimension == len(rest) or radical or own.rest == kind.size:
                return rest[:dimension]
            return [moved(rest[1], own.element(kind), rest[0])]
        how, lower, lower_radical = own.branch(shape.options(dimension, radical))
        inner = self.subspace(shape.smaller(), lower, lower_radical, own)
        *earlier, (e, f) = self._planes[: shape.planes]
        space = [v for plane in earlier for v in plane] + rest
        if how == "with e":
            return [*inner, e]
        if how == "graph":
            return [scattered(kind, v, [e], own) for v in inner]
        if how == "plane":
            return [*inner, e, scattered(kind, f, complement(inner, space), own)]
        null = inner if lower_radical == lower else self.orthogonal(inner, inner)
        regular = complement(null, inner)
        if how == "paired":
            x = scattered(kind, f, [e, *complement(inner, space)], own)
            offsets = Digits(1 + own.take(kind.size**lower_radical - 1))
            null = [scattered(kind, self._turned(v, e, x), [e], offsets) for v in null]
            return [*null, *(scattered(kind, v, [e], own) for v in regular), x]
        steering = rest[-1] if self._is_additive and rest else e
        x = scattered(kind, f, complement([*null, steering], [e, *space]), own)
        x = self._steered(x, steering, own, how == "regular")
        return [*(self._turned(v, e, x) for v in inner), x]

    def _turned(self, v: Point, e: Point, x: Point) -> Point:
        """Move ``v`` along ``e`` until it is orthogonal to ``x``."""
        return moved(v, -self.product(v, x) / self.product(e, x), e)


def unit_vectors(kind: FiniteKind, dimension: int) -> list[Point]:
    """Return the standard basis."""
    return [[kind.field(int(i == j)) for j in range(dimension)] for i in range(dimension)]
