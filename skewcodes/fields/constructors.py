r"""
Finding and verifying extensions
"""

from __future__ import annotations

from functools import lru_cache

from skewcodes._checks import brief, integer
from skewcodes._types import Field, Morphism
from skewcodes.fields._maps import Automorphism, Embedding, Sigma
from skewcodes.fields.automorphisms import as_automorphism
from skewcodes.fields.extensions import AutomorphismExtension
from skewcodes.fields.kinds import kind_of
from skewcodes.fields.kinds._base import Kind
from skewcodes.work_limits import limits


def extend_automorphism(
    sigma: Sigma,
    degree: int,
    field: Field | None = None,
    embedding: Morphism | None = None,
    theta: Sigma | None = None,
) -> AutomorphismExtension:
    r"""
    Return an extension of ``sigma`` of this degree (Definition 2.2).

    INPUT:

    - ``sigma`` -- an automorphism of finite order `\mu` of a field `L`
    - ``degree`` -- the degree `s`
    - ``field``, ``embedding``, ``theta`` -- your own `M`, map from `L` to `M`, and automorphism of
      `M`; they are verified, and those left out are found

    The defaults are the same on every Sage. Over a finite field (Example 2.4), `M` has a Conway
    modulus if there is one, and `\theta` is the least power of the Frobenius map that will do.
    Over `F(z)` (Example 2.5), `M` extends the constants, and `s` must be coprime to `\mu`. A
    number field has no default extension of degree above 1.

    EXAMPLES::

        sage: from skewcodes import extend_automorphism
        sage: L.<b> = GF(2^7)
        sage: extend_automorphism(L.frobenius_endomorphism(2), 2).theta()
        Frobenius endomorphism a |--> a^(2^9) on Finite Field in a of size 2^14
        sage: L.<z> = FunctionField(GF(2))
        sage: extend_automorphism(L.hom(1/(z + 1)), 3)
        Traceback (most recent call last):
        ...
        ValueError: over GF(2)(z) the degree s = 3 must be coprime to 3, as sigma has order 3;
        try degree 4, which is length 12

    A number field, with an extension of your own::

        sage: L.<r> = QuadraticField(5)
        sage: M.<zeta> = CyclotomicField(5)
        sage: embedding = L.hom([2*zeta + 2*zeta^4 + 1])
        sage: extend_automorphism(L.hom([-r]), 2, M, embedding, M.hom([zeta^2])).order()
        4
    """
    small, degree = as_automorphism(sigma), integer("degree", degree, 1)
    _check_order(small, small.order * degree)
    if embedding is None and theta is None:
        if field is None:
            field = small.field if degree == 1 else small.kind.extension_field(degree)
        return _default_extension(small, degree, kind_of(field))
    large = None if theta is None else as_automorphism(theta, "theta")
    embed = _embedding(small, field, embedding, large)
    return _same_fixed_field(small, degree, embed, large)


def wide_extension(
    sigma: Sigma, theta: Sigma, embedding: Morphism | None = None
) -> AutomorphismExtension:
    r"""
    Return the extension of ``sigma`` to ``theta``, whose fixed field may be larger (Section A.1).

    Defining sets, bounds and decoders hold in this setting too. The codes have the order of
    ``theta`` as their length.

    EXAMPLES::

        sage: from skewcodes import SkewCyclicCode, wide_extension
        sage: sigma = GF(8, 'b').frobenius_endomorphism(2)
        sage: ext = wide_extension(sigma, GF(64, 'a').frobenius_endomorphism(2))
        sage: ext.order(), ext.degree(), ext.has_same_fixed_field()
        (3, 2, False)
        sage: SkewCyclicCode.from_defining_set(sigma, 3, [0], extension=ext).length()
        3
    """
    small, large = as_automorphism(sigma), as_automorphism(theta, "theta")
    _check_order(small, large.order)
    return _verified(small, _embedding(small, None, embedding, large), large)


def _check_order(sigma: Automorphism, order: int) -> None:
    name = "length" if sigma.kind.is_finite else "infinite_field_length"
    limits.check(name, order, f"the length is {order}")


@lru_cache(maxsize=128)
def _default_extension(sigma: Automorphism, degree: int, target: Kind) -> AutomorphismExtension:
    return _same_fixed_field(sigma, degree, _embedding(sigma, target.field, None, None), None)


def _embedding(
    sigma: Automorphism, field: Field | None, embedding: Morphism | None, theta: Automorphism | None
) -> Embedding:
    embed = None if embedding is None else Embedding.from_morphism(embedding, sigma.kind)
    given = {"field": field, "embedding": embed.target.field if embed else None}
    given["theta"] = theta.field if theta else None
    fields = [(name, value) for name, value in given.items() if value is not None]
    if any(value is not fields[0][1] for _, value in fields):
        found = "; ".join(f"{name} gives {brief(value)}" for name, value in fields)
        raise ValueError(f"field, embedding and theta must agree on the field M, but {found}")
    if embed is not None:
        return embed
    target = kind_of(fields[0][1])
    if target.field is sigma.field:
        return Embedding(sigma.kind, sigma.kind, sigma.kind.generators())
    try:
        return Embedding(sigma.kind, target, sigma.kind.default_embedding(target))
    except ValueError as error:
        raise ValueError(
            f"{fields[0][0]} must give an extension of {sigma.field}: {error}"
        ) from None


def _same_fixed_field(
    sigma: Automorphism, degree: int, embed: Embedding, theta: Automorphism | None
) -> AutomorphismExtension:
    if embed.degree != degree:
        raise ValueError(
            f"degree is {degree}, but {embed.target.field} has degree {embed.degree} over "
            f"{sigma.field}; change one of the two"
        )
    if theta is None:
        images = sigma.images if embed.is_identity else embed.target.default_theta(sigma, embed)
        theta = Automorphism(embed.target, images)
    extension = _verified(sigma, embed, theta)
    if not extension.has_same_fixed_field():
        raise ValueError(
            f"theta must have order {sigma.order * degree}, but {theta.describe()} has order "
            f"{theta.order} and so a larger fixed field than sigma; wide_extension allows that"
        )
    return extension


def _verified(sigma: Automorphism, embed: Embedding, theta: Automorphism) -> AutomorphismExtension:
    if list(map(theta, embed.images)) != embed.push([*sigma.images]):
        raise ValueError(
            f"theta must agree with sigma on {sigma.kind.short_name()}, but {theta.describe()} "
            f"does not extend {sigma.describe()}; leave theta out to get one that does"
        )
    return AutomorphismExtension(sigma, embed, theta)
