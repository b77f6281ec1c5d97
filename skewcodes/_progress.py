"""Progress bars for long work."""

from __future__ import annotations

import sys
from typing import Any

from tqdm import tqdm


class _Bar(tqdm):
    monitor_interval = 0  # No thread of its own: Sage is not safe beside one that collects garbage.


def progress_bar(description: str, total: float | None, progress: bool | None) -> Any:
    """Return a tqdm bar; by default it shows after two seconds, in a terminal or notebook only."""
    if progress is None:
        shown = "ipykernel" in type(sys.stderr).__module__ or sys.stderr.isatty()
    else:
        shown = bool(progress)
    return _Bar(
        desc=description,
        total=total,
        disable=not shown,
        delay=2 if progress is None else 0,
        leave=False,
        unit_scale=True,
    )
