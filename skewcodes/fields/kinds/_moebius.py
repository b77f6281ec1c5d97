"""Substitutions into rational functions, and Moebius maps as matrices."""

from __future__ import annotations

from collections.abc import Callable

from sage.rings.integer_ring import ZZ

from skewcodes._compat import matrix
from skewcodes._types import Element, Matrix, Polynomial

Parts = tuple[list[Element], list[Element]]
# Past this degree, halving is faster than Horner's rule and stores fewer powers.
_HORNER = 128


def substitution(inner: Element) -> Callable[[list[Element], list[Element]], Parts]:
    """Return the map from the parts of `f` to those of ``f(inner)``; it keeps them coprime."""
    if inner == inner.parent().gen():
        return lambda numerator, denominator: (numerator, denominator)
    top, bottom = inner.numerator(), inner.denominator()
    ring = top.parent()
    powers = [ring.one()]

    def homogeneous(coefficients: list[Element], degree: int) -> Polynomial:
        if degree > _HORNER:
            half = (degree + 1) // 2
            low = homogeneous(coefficients[:half], half - 1) * bottom ** (degree - half + 1)
            return low + homogeneous(coefficients[half:], degree - half) * top**half
        while len(powers) <= degree:
            powers.append(powers[-1] * bottom)
        value = ring.zero()
        for i in reversed(range(len(coefficients))):
            value *= top
            if coefficients[i]:
                value += powers[degree - i] * coefficients[i]
        return value

    def substitute(numerator: list[Element], denominator: list[Element]) -> Parts:
        degree = max(len(numerator), len(denominator)) - 1
        return homogeneous(numerator, degree).list(), homogeneous(denominator, degree).list()

    return substitute


def to_matrix(image: Element) -> Matrix:
    """Return the matrix with rows `(a, b)` and `(c, d)` for the image `(az + b)/(cz + d)`."""
    top, bottom = image.numerator(), image.denominator()
    return matrix(top.base_ring(), [[top[1], top[0]], [bottom[1], bottom[0]]])


def order(moebius: Matrix) -> int | None:
    """Return the order of a matrix up to scalars, or ``None`` if it is infinite."""
    field = moebius.base_ring()
    if field.is_finite():
        q = field.order()
        multiple = next(
            ZZ(m) for m in (field.characteristic(), q - 1, q + 1) if (moebius**m).is_scalar()
        )
        for prime in multiple.prime_divisors():
            while multiple % prime == 0 and (moebius ** (multiple // prime)).is_scalar():
                multiple //= prime
        return int(multiple)
    # Order m puts a primitive m-th root of unity in a quadratic extension, and m <= 2*phi(m)^2.
    power = moebius
    for m in range(1, 8 * field.absolute_degree() ** 2 + 1):
        if power.is_scalar():
            return m
        power *= moebius
    return None
