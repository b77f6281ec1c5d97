"""NumPy arithmetic in a finite field: tables, packed words and matrices. It knows no codes."""

from skewcodes.arrays._logarithms import Arithmetic, Logarithms, arithmetic_of
from skewcodes.arrays._matrices import (
    Systematic,
    blocks,
    check_matrix,
    check_pair,
    echelon,
    echelon_cost,
    support_of,
    to_array,
)
from skewcodes.arrays._packed import distance_tiles, pack, pair_cost

# What the other layers may use of the private modules.
__all__ = [
    "Arithmetic",
    "Logarithms",
    "Systematic",
    "arithmetic_of",
    "blocks",
    "check_matrix",
    "check_pair",
    "distance_tiles",
    "echelon",
    "echelon_cost",
    "pack",
    "pair_cost",
    "support_of",
    "to_array",
]
