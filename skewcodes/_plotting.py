"""Access to matplotlib, which is optional."""

from __future__ import annotations

from typing import Any


def new_axes(ax: Any = None) -> Any:
    """Return ``ax``, or else the axes of a new figure that notebooks display."""
    if ax is not None:
        return ax
    try:
        from skewcodes._figure import Picture
    except ImportError as error:
        raise ImportError("plotting needs matplotlib: run `pip install matplotlib`") from error
    return Picture(figsize=(6.4, 4.2), layout="constrained").subplots()
