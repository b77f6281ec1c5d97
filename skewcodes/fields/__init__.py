"""Automorphisms, their extensions and normal bases, over every kind of field."""

from skewcodes.fields._maps import Automorphism, Embedding, automorphism_from_dict
from skewcodes.fields._normal import NormalBasis, annihilator, eliminate, is_normal
from skewcodes.fields.kinds._base import Band, LinearMap, horner
from skewcodes.fields.kinds._finite import FiniteKind

# What the other layers may use of the private modules.
__all__ = [
    "Automorphism",
    "Band",
    "Embedding",
    "FiniteKind",
    "LinearMap",
    "NormalBasis",
    "annihilator",
    "automorphism_from_dict",
    "eliminate",
    "horner",
    "is_normal",
]
