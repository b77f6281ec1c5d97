"""Rebuilding stored data over fields that are at hand, such as those that JSON cannot name."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import TypeVar

from skewcodes._types import Field, Json, Reduction
from skewcodes.fields.kinds._base import Kind
from skewcodes.fields.kinds._finite_data import describe

_T = TypeVar("_T")
_GIVEN: ContextVar[tuple[Field, ...]] = ContextVar("fields", default=())


def given_field(data: Json) -> Field | None:
    """Return the field of :func:`rebuild_over` that ``data`` describes, whatever its options."""
    wanted = {**data, "options": None}
    return next((F for F in _GIVEN.get() if {**describe(F)[0], "options": None} == wanted), None)


def rebuild_over(fields: Iterable[Field], rebuild: Callable[..., _T], *data: object) -> _T:
    """Call ``rebuild`` with these finite fields in place of copies. Pickles name this function."""
    token = _GIVEN.set(tuple(fields))
    try:
        return rebuild(*data)
    finally:
        _GIVEN.reset(token)


def reduction(kinds: Iterable[Kind], rebuild: Callable[..., object], *data: object) -> Reduction:
    """Return a value for ``__reduce__``; Sage itself pickles the fields that JSON cannot hold."""
    fields = [field for kind in kinds for field in kind.unrestorable()]
    return (rebuild_over, (fields, rebuild, *data)) if fields else (rebuild, data)
