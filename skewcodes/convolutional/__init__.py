"""Minimal encoders, trellises and stream filters of a matrix over F(z)."""

from skewcodes.convolutional._basic import (
    check_basic_reduced,
    popov_basis,
    rational_kind,
    row_degrees,
    summands,
)

# What the other layers may use of the private modules.
__all__ = ["check_basic_reduced", "popov_basis", "rational_kind", "row_degrees", "summands"]
