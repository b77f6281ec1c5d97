"""Defining sets and the bounds that they prove; integers only."""

from skewcodes.bounds._cycle import checked_step
from skewcodes.bounds._picture import draw_defining_set

# What the other layers may use of the private modules.
__all__ = ["checked_step", "draw_defining_set"]
