r"""
Skew polynomials as lists

The algorithms of the package hold a polynomial as the list of its coefficients, from the constant
term and without trailing zeros, beside the automorphism ``twist`` with `x c = \sigma(c) x`. Lists
treat the identity like any other twist, and zero coefficients cost nothing.
"""

from __future__ import annotations

from skewcodes._types import Element
from skewcodes.fields import Automorphism

Coefficients = list[Element]


def trimmed(f: Coefficients) -> Coefficients:
    r"""
    Return ``f`` without trailing zeros.

    EXAMPLES::

        sage: from skewcodes.polynomials.arithmetic import trimmed
        sage: trimmed([0, 1, 0])
        [0, 1]
    """
    end = len(f)
    while end and not f[end - 1]:
        end -= 1
    return f[:end]


def monic(f: Coefficients) -> Coefficients:
    r"""
    Return ``f`` divided on the left by its leading coefficient.

    EXAMPLES::

        sage: from skewcodes.polynomials.arithmetic import monic
        sage: monic([1, 2])
        [1/2, 1]
    """
    if not f or f[-1] == 1:
        return f
    unit = ~f[-1]
    return [unit * c for c in f]


def subtract(f: Coefficients, g: Coefficients) -> Coefficients:
    r"""
    Return `f - g`.

    EXAMPLES::

        sage: from skewcodes.polynomials.arithmetic import subtract
        sage: subtract([3, 1], [1, 1])
        [2]
    """
    return trimmed([a - b for a, b in zip(f, g)] + f[len(g) :] + [-b for b in g[len(f) :]])


def shifts(twist: Automorphism, g: Coefficients, count: int) -> list[Coefficients]:
    r"""
    Return the coefficients of `x^i g`, from that of `x^i` on, for each `i` below ``count``.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.arithmetic import shifts
        sage: L.<b> = GF(4)
        sage: shifts(as_automorphism(L.frobenius_endomorphism()), [b], 3)
        [[b], [b + 1], [b]]
    """
    rows, apply = [g], twist.apply
    while len(rows) < min(count, twist.order):
        rows.append([apply(c) if c else c for c in rows[-1]])
    return [rows[i % twist.order] for i in range(count)]


def multiply(twist: Automorphism, f: Coefficients, g: Coefficients) -> Coefficients:
    r"""
    Return `f g`.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.arithmetic import multiply
        sage: L.<b> = GF(4)
        sage: multiply(as_automorphism(L.frobenius_endomorphism()), [L(0), L(1)], [b])
        [0, b + 1]
    """
    if not f or not g:
        return []
    product = [twist.field.zero()] * (len(f) + len(g) - 1)
    terms, done = [(j, c) for j, c in enumerate(g) if c], 0
    for i, a in enumerate(f):
        if a:
            apply, done = (twist ** (i - done)).apply, i
            terms = [(j, apply(c)) for j, c in terms]
            for j, c in terms:
                product[i + j] += a * c
    return product


def right_divide(
    twist: Automorphism, f: Coefficients, g: Coefficients
) -> tuple[Coefficients, Coefficients]:
    r"""
    Return `q` and `r` with `f = q g + r` and `\deg r < \deg g`.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.arithmetic import right_divide
        sage: L.<b> = GF(4)
        sage: right_divide(as_automorphism(L.frobenius_endomorphism()), [b, b, L(1)], [b, L(1)])
        ([1, 1], [])
    """
    degree = len(g) - 1
    rest, quotient = list(f), [twist.field.zero()] * max(len(f) - degree, 0)
    for i, row in reversed(list(enumerate(shifts(twist, g, len(quotient))))):
        if rest[i + degree]:
            quotient[i] = q = rest[i + degree] / row[-1]
            for j, c in enumerate(row[:-1], i):
                if c:
                    rest[j] -= q * c
    return quotient, trimmed(rest[:degree])


def left_divide(
    twist: Automorphism, f: Coefficients, g: Coefficients
) -> tuple[Coefficients, Coefficients]:
    r"""
    Return `q` and `r` with `f = g q + r` and `\deg r < \deg g`.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.arithmetic import left_divide
        sage: L.<b> = GF(4)
        sage: left_divide(as_automorphism(L.frobenius_endomorphism()), [L(0), b], [L(0), L(1)])
        ([b + 1], [])
    """
    degree = len(g) - 1
    rest, quotient = list(f), [twist.field.zero()] * max(len(f) - degree, 0)
    for i in reversed(range(len(quotient))):
        if rest[i + degree]:
            quotient[i] = (twist**-degree)(rest[i + degree] / g[-1])
            for j, (c, q) in enumerate(zip(g, twist.orbit(quotient[i], degree)), i):
                rest[j] -= c * q
    return quotient, trimmed(rest[:degree])


def right_gcd(twist: Automorphism, f: Coefficients, g: Coefficients) -> Coefficients:
    r"""
    Return the monic greatest common right divisor.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.arithmetic import right_gcd
        sage: L.<b> = GF(4)
        sage: right_gcd(as_automorphism(L.frobenius_endomorphism()), [L(1), L(0), L(1)], [L(1), b])
        [b + 1, 1]
    """
    while g:
        f, g = g, monic(right_divide(twist, f, g)[1])
    return monic(f)


def left_lcm(twist: Automorphism, f: Coefficients, g: Coefficients) -> Coefficients:
    r"""
    Return the monic least common left multiple.

    EXAMPLES::

        sage: from skewcodes.fields.automorphisms import as_automorphism
        sage: from skewcodes.polynomials.arithmetic import left_lcm
        sage: L.<b> = GF(4)
        sage: left_lcm(as_automorphism(L.frobenius_endomorphism()), [L(1), L(1)], [b, L(1)])
        [1, 0, 1]
    """
    if not f or not g:
        return []
    # Euclid's algorithm, keeping the cofactor of g; it ends with u*f + cofactor*g = 0.
    before: Coefficients = []
    cofactor, divisor = [twist.field.one()], g
    while divisor:
        quotient, rest = right_divide(twist, f, divisor)
        f, divisor = divisor, rest
        before, cofactor = cofactor, subtract(before, multiply(twist, quotient, cofactor))
    return monic(multiply(twist, cofactor, g))
