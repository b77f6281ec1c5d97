"""Jobs travel to workers as bytes, which an executor can handle on any thread."""

from __future__ import annotations

import importlib
import io
import pickle
from functools import lru_cache
from typing import Any

from sage.structure.dynamic_class import DynamicMetaclass

try:
    _Base: Any = importlib.import_module("cloudpickle").Pickler  # it comes with Dask
except ImportError:
    _Base = pickle.Pickler


class _Pickler(_Base):
    def reducer_override(self, thing: Any) -> Any:
        # cloudpickle ships classes that were defined in a notebook, but chokes on Sage's own.
        if _Base is pickle.Pickler or isinstance(thing, DynamicMetaclass):
            return NotImplemented
        return super().reducer_override(thing)


def pack(job: Any) -> bytes:
    """Return the pickle of a job."""
    stream = io.BytesIO()
    try:
        _Pickler(stream).dump(job)
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        raise TypeError(
            f"an executor needs arguments that can be pickled ({error}); "
            "define your classes in a module, or leave out executor"
        ) from error
    return stream.getvalue()


@lru_cache(maxsize=2)
def unpack(packed: bytes) -> Any:
    """Invert :func:`pack`. The result is cached, so that a worker builds its tables once."""
    return pickle.loads(packed)
