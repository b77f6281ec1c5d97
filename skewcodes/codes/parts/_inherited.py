"""Guards for the methods that Sage gives every linear code: each works, or says what it needs."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from sage.coding.linear_code import AbstractLinearCode
from sage.features import FeatureNotPresentError

from skewcodes.decoders import Code

_Class = TypeVar("_Class", bound=type)

# These count words, or need a group or a graph.
_FINITE_ONLY = [
    "__getitem__",
    "assmus_mattson_designs",
    "automorphism_group_gens",
    "canonical_representative",
    "characteristic_polynomial",
    "cosetGraph",
    "covering_radius",
    "divisor",
    "is_galois_closed",
    "is_permutation_equivalent",
    "module_composition_factors",
    "permutation_automorphism_group",
    "weight_enumerator",
    "zeta_polynomial",
]


def require_finite(code: Code, method: str, otherwise: str = "") -> None:
    """Raise an error unless the code lies over a finite field."""
    if not code.span.kind.is_finite:
        raise ValueError(
            f"{method} needs a code over a finite field, but this one is over "
            f"{code.span.kind.short_name()}" + (f"; {otherwise}" if otherwise else "")
        )


def guarded(name: str) -> Callable[..., object]:
    """Return Sage's method of this name, with errors that say what is missing."""
    inherited = getattr(AbstractLinearCode, name)
    function = getattr(inherited, "f", inherited)

    @wraps(function)
    def method(self: Code, *args: object, **kwargs: object) -> object:
        require_finite(self, name, "work with generator_matrix()")
        try:
            return function(self, *args, **kwargs)
        except (ImportError, FeatureNotPresentError) as error:
            raise NotImplementedError(
                f"{name} needs a part of Sage that is not installed, such as GAP with its package "
                f"GUAVA: {str(error).splitlines()[0]}"
            ) from error

    return method


def with_guards(cls: _Class) -> _Class:
    """Put the guarded methods in a class."""
    for name in _FINITE_ONLY:
        setattr(cls, name, guarded(name))
    return cls
