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


sage_globals = _start_sage()
