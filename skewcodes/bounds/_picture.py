"""The picture of a defining set."""

from __future__ import annotations

from typing import Any

from skewcodes._plotting import new_axes
from skewcodes.bounds.patterns import hartmann_tzeng_bound
from skewcodes.bounds.roos import roos_bound

_MOST_LABELS = 160


def _best_pattern(defining_set: list[Any], length: int) -> tuple[str, set[int]]:
    bound, found = hartmann_tzeng_bound(defining_set, length, witness=True)
    name = "Hartmann-Tzeng" if found["r"] else "BCH"
    other, with_gaps = roos_bound(defining_set, length, witness=True)
    if other > bound:
        name, bound, found = "Roos", other, with_gaps
    delta, r, t1, t2, offset = (found[key] for key in ("delta", "r", "t1", "t2", "offset"))
    shifts = found.get("k", range(r + 1))
    cells = {int(offset + i * t1 + k * t2) % length for i in range(delta - 1) for k in shifts}
    steps = f"$r$ = {r}, $t_1$ = {t1}, $t_2$ = {t2}" if r else f"$t$ = {t1}"
    return rf"{name} bound {bound}: $\delta$ = {delta}, {steps}, $b$ = {offset}", cells


def draw_defining_set(defining_set: list[Any], length: int, period: int, ax: Any) -> Any:
    """Draw the indices in rows of ``period``, so that each coset is a column."""
    axes, rows = new_axes(ax), length // period
    from matplotlib.patches import Patch

    title, pattern = _best_pattern(defining_set, length)
    members = set(defining_set)
    colours = {"in the pattern": "#1f5fa8", "rest of the defining set": "#a9cbee"}
    colours["outside"] = "#f0f0f0"
    levels = [0 if i in pattern else 1 if i in members else 2 for i in range(length)]
    palette = list(colours.values())
    cells = axes.bar(
        [i % period for i in range(length)],
        1,
        1,
        [i // period - 0.5 for i in range(length)],
        color=[palette[level] for level in levels],
        edgecolor="white",
        linewidth=1.5 if length <= _MOST_LABELS else 0,
    )
    size = min(11, 200 / period, 130 / rows)
    for i in range(len(cells) if length <= _MOST_LABELS else 0):
        colour = "black" if levels[i] else "white"
        axes.text(i % period, i // period, i, ha="center", va="center", color=colour, size=size)
    axes.set(xlim=(-0.5, period - 0.5), ylim=(rows - 0.5, -0.5), yticks=[], title=title)
    axes.set(xticks=range(0, period, 1 + period // 20), xlabel=f"coset modulo {period}")
    axes.set_frame_on(False)
    handles = [Patch(color=colour, label=label) for label, colour in colours.items()]
    if ax is None:
        axes.figure.set_size_inches(6.4, min(1.6 + 0.5 * rows, 5))
    axes.xaxis.set(label_position="top", ticks_position="top")
    axes.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, 0), ncol=3, frameon=False)
    return axes.figure
