"""Finite fields as JSON. Sage tells fields apart by how they were made, so that is recorded."""

from __future__ import annotations

from contextlib import suppress

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from skewcodes._checks import brief, integer, items
from skewcodes._compat import factory_options
from skewcodes._types import Field, Json
from skewcodes.fields.kinds._moduli import check_size

_IMPLEMENTATIONS = {"givaro": "givaro", "ntl_gf2e": "ntl", "pari_ffelt": "pari_ffelt"}
_GIVARO_STYLES = ("poly", "log", "int")
_FLAGS = ("proof", "elem_cache", "check_prime", "check_irreducible")


def residues(what: str, data: object, p: int) -> list[int]:
    """Return a stored list of integers modulo ``p``."""
    return [integer(f"a coordinate of {what}", c, 0, p - 1) for c in items(what, data, "a list")]


def describe(field: Field) -> tuple[Json, bool]:
    """Return the data of a field, and whether it leads back to that very field and not a copy."""
    p, degree = int(field.characteristic()), int(field.degree())
    data: Json = {"kind": "finite", "characteristic": p}
    if degree > 1:
        data.update(modulus=list(map(int, field.modulus())), name=field.variable_name())
        if prefix := getattr(field, "_prefix", None):
            data["prefix"] = prefix
        found = next(v for k, v in _IMPLEMENTATIONS.items() if k in type(field).__name__)
        if found != ("givaro" if p**degree < 2**16 else "ntl" if p == 2 else "pari_ffelt"):
            data["implementation"] = found
        if style := getattr(getattr(field, "_cache", None), "repr", 0):
            data["repr"] = _GIVARO_STYLES[style]
    plain = _build(data)
    if plain is field:
        return data, True
    usual, given = factory_options(plain), factory_options(field)
    fuller = {**data, "options": {k: v for k, v in given.items() if usual.get(k) != v}}
    with suppress(TypeError, ValueError):
        if _build(fuller) is field:
            return fuller, True
    return data, False


def _build(data: Json) -> Field:
    p, more = data["characteristic"], data.get("options", {})
    options = {"impl": data.get("implementation"), "repr": data.get("repr")}
    options = {key: value for key, value in options.items() if value}
    for key, value in more.items():
        if not isinstance(value, bool if key in _FLAGS else (str, list)):
            raise ValueError(f"{brief(value)} is no value for the option {key} of a field")
        options[key] = value
    ring, degree = PolynomialRing(GF(p), "x"), len(data.get("modulus", [0, 1])) - 1
    if degree == 1:
        if "modulus" in options:
            options["modulus"] = ring(residues("modulus", options["modulus"], p))
        return GF(p, **options)
    if "prefix" in data:
        field = GF(p**degree, prefix=data["prefix"], **options)
        # Past the Conway tables, this modulus can differ between sessions.
        if list(field.modulus()) == data["modulus"]:
            return field
    return GF(p**degree, data["name"], modulus=ring(data["modulus"]), **options)


def finite_field_from_dict(data: Json) -> Field:
    """Invert :func:`describe`, and check the data."""
    p = integer("characteristic", data["characteristic"], 2)
    modulus = residues("modulus", data["modulus"] if "name" in data else [0, 1], p)
    check_size(p, len(modulus) - 1)
    if GF(p).characteristic() != p:
        raise ValueError(f"characteristic must be a prime, not {p}")
    if "modulus" in data and "name" not in data:
        raise KeyError("name")
    options = data.get("options", {})
    if unknown := set(options) - {*_FLAGS, "impl", "repr", "modulus"}:
        raise ValueError(f"{brief(min(unknown))} is not an option of a field")
    if options and not PolynomialRing(GF(p), "x")(modulus).is_irreducible():
        raise ValueError(f"modulus must be irreducible, unlike {brief(modulus)}")
    return _build({**data, "characteristic": p, "modulus": modulus})
