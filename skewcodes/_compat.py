"""Start Sage, and hide the differences between its versions and distributions."""

from __future__ import annotations

from importlib import import_module
from typing import Any


def _start_sage() -> Any:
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


def apply_morphism(morphism: Any, element: Any) -> Any:
    """Return the image of ``element`` under a Sage morphism between fields."""
    try:
        return morphism.codomain()(morphism(element))
    except NotImplementedError:
        # SageMath 9.5 cannot apply a morphism of Frac(GF(p)['z']), but knows the image of z.
        (image,) = morphism.im_gens()
        return morphism.codomain()(element.numerator()(image) / element.denominator()(image))
