"""Access to matplotlib, which is optional."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def new_axes(ax: Axes | None = None) -> Axes:
    """Return ``ax``, or else the axes of a new figure that has ``show`` and ``save``."""
    if ax is not None:
        return ax
    try:
        from skewcodes._figure import Picture
    except ImportError as error:
        raise ImportError("plotting needs matplotlib: run `pip install matplotlib`") from error
    return Picture(figsize=(6.4, 4.2), layout="constrained").subplots()
