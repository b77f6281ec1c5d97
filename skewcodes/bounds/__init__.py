"""Defining sets and the bounds that they prove; integers only."""

from skewcodes.bounds._picture import draw_defining_set

# What the other layers may use of the private modules.
__all__ = ["draw_defining_set"]
