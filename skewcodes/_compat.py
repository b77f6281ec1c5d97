"""Start Sage, and hide the differences between its versions and distributions."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from types import ModuleType

from skewcodes._types import Element, Field, Morphism


def _start_sage() -> ModuleType:
    # Sage's modules import each other in cycles; only its top-level modules get the order right.
    for name in ("sage.all", "sage.all__sagemath_modules"):
        try:
            return import_module(name)
        except ModuleNotFoundError as error:
            if error.name not in ("sage", name):
                raise
    raise ImportError(
        "skewcodes needs Sage: install it with `sage -pip install .`, "
        'or in plain Python with `pip install ".[passagemath]"`'
    )


_start_sage()


def apply_morphism(morphism: Morphism, element: Element) -> Element:
    """Return the image of ``element`` under a Sage morphism between fields."""
    try:
        return morphism.codomain()(morphism(element))
    except NotImplementedError:
        # SageMath 9.5 cannot apply a morphism of Frac(GF(p)['z']), but knows the image of z.
        (image,) = morphism.im_gens()
        return morphism.codomain()(element.numerator()(image) / element.denominator()(image))


def _has_fast_integers(field: Field) -> bool:
    return any(name in type(field).__name__ for name in ("givaro", "ntl_gf2e"))


def integer_reader(field: Field) -> Callable[[int], Element] | None:
    """Return ``from_integer``, which SageMath 9.5 calls ``fetch_int``, if it is compiled."""
    if not _has_fast_integers(field):
        return None
    return getattr(field, "from_integer" if hasattr(field, "from_integer") else "fetch_int")


def integer_writer(field: Field) -> Callable[[Element], int] | None:
    """Return ``to_integer``, the ``integer_representation`` of SageMath 9.5, if it is compiled."""
    if not _has_fast_integers(field):
        return None
    kind = type(field.one())
    return getattr(kind, "to_integer" if hasattr(kind, "to_integer") else "integer_representation")
