"""The picture of a weight distribution."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, cast

from skewcodes._plotting import new_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def draw_weights(
    distribution: list[int], title: str, designed: int | None, ax: Axes | None
) -> Figure:
    """Draw a bar for each weight, on a logarithmic scale, and a line at the designed distance."""
    axes = new_axes(ax)
    # Counts can be too large for a float, so the logarithm is taken first.
    heights = {w: math.log10(int(count)) for w, count in enumerate(distribution) if count}
    axes.bar(list(heights), [h + 0.3 for h in heights.values()], bottom=-0.3, color="#1f5fa8")
    if designed is not None:
        axes.axvline(int(designed), color="#c0392b", ls="--", label=f"designed distance {designed}")
        axes.legend(loc="upper left")
    axes.set(xlabel="weight", ylabel="codewords", xlim=(-0.7, len(distribution) - 0.3), title=title)
    axes.locator_params(integer=True, min_n_ticks=1)
    axes.yaxis.set_major_formatter(lambda exponent, _: f"$10^{{{exponent:g}}}$")
    return cast("Figure", axes.figure)
