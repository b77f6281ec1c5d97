"""Hamming, rank and free distance of the row space of a matrix."""

from skewcodes.metrics._picture import draw_weights

# What the other layers may use of the private modules.
__all__ = ["draw_weights"]
