"""Maps from rational functions to finite fields: evaluation at a point."""

from __future__ import annotations

from functools import lru_cache
from itertools import count, islice
from math import ceil, gcd, log2
from operator import mul
from typing import TYPE_CHECKING, Any

from sage.misc.randstate import seed
from sage.modules.free_module_element import vector

from skewcodes._types import Element, Field, Function, Vector
from skewcodes.fields.kinds import _moebius
from skewcodes.fields.kinds._finite import FiniteKind
from skewcodes.fields.kinds._moduli import default_field, scrambled

if TYPE_CHECKING:
    from skewcodes.fields._maps import Automorphism
    from skewcodes.fields.kinds._rational import RationalKind

# In a residue field of at least this many bits, an error value hardly ever vanishes by chance.
_INERT_BITS = 40


def _evaluation(kind: RationalKind, on_constants: Function, point: Element) -> Function:
    powers, zero = [point.parent().one()], point.parent().zero()

    def reduce(element: Element) -> Element:
        parts = kind.parts(element)
        while len(powers) < max(map(len, parts)):
            powers.append(powers[-1] * point)
        top, bottom = (sum(map(mul, map(on_constants, part), powers), zero) for part in parts)
        if not bottom:
            raise ZeroDivisionError("the function has a pole at this place")
        return top / bottom

    return reduce


def _constant_extension(
    constants: FiniteKind, degree: int
) -> tuple[FiniteKind, tuple[Element, ...]]:
    large = FiniteKind(default_field(constants.p, constants.degree * degree, "r_"))
    return large, constants.default_embedding(large)


def any_place(kind: Any, attempt: int) -> tuple[Field, Function]:
    """Return a finite field that grows with ``attempt``, and an evaluation with values in it."""
    constants = kind.constants
    if not constants.is_finite:
        field, on_constants = constants.specialisation(attempt)
        return field, _evaluation(kind, on_constants, field(scrambled(attempt, field.order())))
    large, images = _constant_extension(constants, ceil((12 + 8 * attempt) / log2(constants.size)))
    on_constants = constants.homomorphism(large, images)
    return large.field, _evaluation(kind, on_constants, large.scrambled_element(attempt))


def inert_place(
    kind: Any, theta: Automorphism, attempt: int
) -> tuple[tuple[Field, tuple[Element, ...]], Function]:
    r"""
    Return the images under some `\bar\theta` of order `n`, and an evaluation that respects it.

    The point must satisfy `\bar\theta(z_0) = m(z_0)`, where `\theta(z) = m(z)`. As a vector it is
    then fixed by a semilinear map, and Hilbert's Theorem 90 finds such vectors by averaging.
    """
    constants, n = kind.constants, theta.order
    on_constants = kind.constant_images(theta.images)
    moving = constants.automorphism_order(on_constants)
    bits = log2(constants.size) * (n // moving)
    # The degree rises with each attempt, because all the places of a small degree can be unlucky.
    degrees = (r for r in count(ceil(_INERT_BITS / bits)) if gcd(r, n) == 1)
    extra = next(islice(degrees, attempt, None))
    large, images = _constant_extension(constants, n // moving * extra)
    embed, pull = constants.homomorphism(large, images), constants.preimage_map(large, images)
    reduced = large.extended_frobenius(constants, on_constants, n // moving)
    frobenius = large.automorphism_map(reduced)
    inverse = (~_moebius.to_matrix(theta.images[0])).apply_map(embed, large.field)

    def orbit(start: Vector, scale: Element) -> list[Vector]:
        found = [start]
        for _ in range(n):
            found.append(scale * (inverse * vector(large.field, list(map(frobenius, found[-1])))))
        return found

    draws = map(large.scrambled_element, count())
    # The n-th power of the map is a constant; scaling the map by c multiplies it by the norm of c.
    unit, fixed = vector(large.field, [1, 0]), constants.automorphism_map(on_constants)
    constant = pull(orbit(unit, large.field.one())[n][0])
    exponent = (large.size - 1) // (constants.size ** (n // moving) - 1)
    # Powers with this exponent have their norm among the constants.
    for base in (draw**exponent for draw in draws if draw):
        norm = pull(orbit(unit, base)[n][0]) / constant
        with seed(0):
            roots = ((j, r) for j in range(n) for r in (constant * norm**j).nth_root(n, all=True))
            found = next(((j, root) for j, root in roots if fixed(root) == root), None)
        if found:
            break
    assert found is not None
    scale = base ** found[0] / embed(found[1])
    for draw in draws:
        first, *rest = orbit(vector(large.field, [draw, next(draws)]), scale)[:n]
        top, bottom = sum(rest, first)
        if bottom:
            break
    return (large.field, reduced), _evaluation(kind, lru_cache(maxsize=2**16)(embed), top / bottom)
