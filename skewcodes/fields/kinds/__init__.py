r"""
The kinds of field

Codes live over finite fields, number fields, and rational functions over either. Everything that
depends on which one it is sits behind the object that :func:`kind_of` returns, so that codes and
decoders never ask.
"""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache

from sage.categories.function_fields import FunctionFields
from sage.categories.number_fields import NumberFields
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_1poly_field
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from skewcodes._checks import brief, variable
from skewcodes._types import Field, Json
from skewcodes.fields.kinds._algebraic import AlgebraicKind
from skewcodes.fields.kinds._base import Kind
from skewcodes.fields.kinds._finite import FiniteKind
from skewcodes.fields.kinds._finite_data import finite_field_from_dict
from skewcodes.fields.kinds._given import given_field
from skewcodes.fields.kinds._number import NumberKind, number_field_from_dict
from skewcodes.fields.kinds._rational import RationalKind, rational_field


def kind_of(field: Field) -> Kind:
    r"""
    Return the adapter for ``field``.

    EXAMPLES::

        sage: from skewcodes.fields.kinds import kind_of
        sage: kind_of(FunctionField(GF(4), 'z')).short_name()
        'GF(4)(z)'
        sage: kind_of(ZZ)
        Traceback (most recent call last):
        ...
        TypeError: the field must be a finite field made by GF, a number field, or the rational
        functions over one of them, not Integer Ring; write GF(p) for Zmod(p), and QQ for ZZ
    """
    # Some fields compare equal without being the same, so the cache goes by identity too.
    return _kind_of(id(field), field)


@lru_cache(maxsize=512)
def _kind_of(identity: int, field: Field) -> Kind:
    if isinstance(field, FiniteField):
        return FiniteKind(field)
    if field is QQ or field in NumberFields():
        return NumberKind(field)
    rational = isinstance(field, FractionField_1poly_field) or (
        field in FunctionFields() and field.base_field() is field
    )
    if rational:
        constants = kind_of(field.gen().numerator().base_ring())
        if isinstance(constants, AlgebraicKind):
            return RationalKind(field, constants)
    raise TypeError(
        "the field must be a finite field made by GF, a number field, or the rational functions "
        f"over one of them, not {brief(field)}; {_way_out(field)}"
    )


def _way_out(field: Field) -> str:
    """Return the call to use in place of a finite field that is built over another one."""
    with suppress(AttributeError, NotImplementedError, TypeError, ValueError):
        # A field from ``over`` knows its size and its base under other names.
        flat = field.backend(True) if hasattr(field, "backend") else field
        size, small = flat.cardinality(), field.base_ring().cardinality()
        if field.is_field() and flat.is_finite() and small < size:
            ((_, power),) = ZZ(small).factor()
            return (
                f"make it in one step: GF({size}).frobenius_endomorphism({power}) is its "
                f"Frobenius map over GF({small})"
            )
    return "write GF(p) for Zmod(p), and QQ for ZZ"


def field_from_dict(data: Json) -> Field:
    r"""
    Return the field that ``data`` describes.

    EXAMPLES::

        sage: from skewcodes.fields.kinds import field_from_dict, kind_of
        sage: data = kind_of(GF(4, 'b')).to_dict(); data
        {'characteristic': 2, 'kind': 'finite', 'modulus': [1, 1, 1], 'name': 'b'}
        sage: field_from_dict(data) is GF(4, 'b')
        True
    """
    kind = data["kind"]
    if kind == "rationals":
        return QQ
    if "name" in data:
        variable(data["name"])
    if kind == "finite":
        return given_field(data) or finite_field_from_dict(data)
    if kind == "number":
        return number_field_from_dict(data, kind_of(field_from_dict(data["base"])))
    if kind in ("function_field", "fraction_field"):
        return rational_field(field_from_dict(data["base"]), data["name"], kind == "fraction_field")
    raise ValueError(f"{brief(kind)} is not a kind of field")
