"""The picture of a defining set."""

from __future__ import annotations

from typing import Any

from skewcodes._plotting import new_axes
from skewcodes.bounds.patterns import Witness, _bch_pattern, hartmann_tzeng_bound
from skewcodes.bounds.roos import roos_bound
from skewcodes.work_limits import LimitError

_COLOURS = {
    "in the pattern": "#1f5fa8",
    "rest of the defining set": "#a9cbee",
    "outside": "#ececec",
}
_SMALLEST_FONT = 6
# Past this many rows or columns, white lines between them would hide the cells.
_MOST_LINES = 80
_MOST_SHIFTS_SHOWN = 16


def _best_witness(defining_set: list[Any], length: int) -> tuple[str, Witness]:
    try:
        bound, found = hartmann_tzeng_bound(defining_set, length, witness=True)
        other, with_gaps = roos_bound(defining_set, length, witness=True)
    except LimitError:
        return "BCH", _bch_pattern(defining_set, length)
    if other > bound:
        return "Roos", with_gaps
    return "Hartmann-Tzeng" if found["r"] else "BCH", found


def _best_pattern(defining_set: list[Any], length: int) -> tuple[str, set[int]]:
    if len(defining_set) in (0, length):
        return "Every index: the zero code" if defining_set else "Empty defining set", set()
    name, found = _best_witness(defining_set, length)
    delta, r, t1, t2, offset = (found[key] for key in ("delta", "r", "t1", "t2", "offset"))
    shifts = found.get("k", range(r + 1))
    cells = {int(offset + i * t1 + k * t2) % length for i in range(delta - 1) for k in shifts}
    steps = f"$r$ = {r}, $t_1$ = {t1}, $t_2$ = {t2}" if r else f"$t$ = {t1}"
    title = rf"{name} bound {delta + r}: $\delta$ = {delta}, {steps}, $b$ = {offset}"
    if "k" in found and len(shifts) <= _MOST_SHIFTS_SHOWN:
        title += f"\n$k_j$ = {', '.join(map(str, shifts))}"
    return title, cells


def draw_defining_set(defining_set: list[Any], length: int, period: int, ax: Any) -> Any:
    """Draw the indices in rows of ``period``, so that each coset is a column."""
    axes, rows = new_axes(ax), length // period
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Patch
    from matplotlib.ticker import MaxNLocator

    title, pattern = _best_pattern(defining_set, length)
    members, palette = set(defining_set), list(_COLOURS.values())
    levels = [0 if i in pattern else 1 if i in members else 2 for i in range(length)]
    columns, lines = ([i - 0.5 for i in range(count + 1)] for count in (period, rows))
    grid = [levels[start : start + period] for start in range(0, length, period)]
    axes.pcolormesh(columns, lines, grid, cmap=ListedColormap(palette), vmin=0, vmax=2)
    if period <= _MOST_LINES:
        axes.vlines(columns, lines[0], lines[-1], color="white", linewidth=1.2)
    if rows <= _MOST_LINES / 2:
        axes.hlines(lines, columns[0], columns[-1], color="white", linewidth=1.2)
    else:
        # Rows this thin would hide the pattern.
        places = [i % period for i in pattern], [i // period for i in pattern]
        axes.plot(*places, "o", color=palette[0], clip_on=False)
    font = min(11, 520 / period / len(str(length - 1)), 220 / rows)
    for i in range(length if font >= _SMALLEST_FONT else 0):
        colour = "black" if levels[i] else "white"
        axes.text(i % period, i // period, i, ha="center", va="center", color=colour, size=font)

    axes.set(xlim=(columns[0], columns[-1]), ylim=(lines[-1], lines[0]), yticks=[])
    axes.set(xlabel=f"coset modulo {period}", frame_on=False)
    axes.set_title(title, pad=12)
    axes.xaxis.set(label_position="top", ticks_position="top")
    axes.xaxis.set_major_locator(MaxNLocator(17, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    handles = [Patch(color=colour, label=label) for label, colour in _COLOURS.items()]
    axes.legend(handles=handles, loc="upper center", bbox_to_anchor=(0.5, 0), ncol=3, frameon=False)
    if ax is None:
        axes.figure.set_size_inches(6.4, min(1.6 + 0.2 * title.count("\n") + 0.5 * rows, 5))
    return axes.figure
