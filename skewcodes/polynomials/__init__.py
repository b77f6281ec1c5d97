"""Skew polynomials: arithmetic, roots, closures and divisors."""

from skewcodes.polynomials._idempotents import idempotent, idempotent_of_set
from skewcodes.polynomials._roots_of_unity import DualRoots, RootsOfUnity, check_multiple

# What the other layers may use of the private modules.
__all__ = ["DualRoots", "RootsOfUnity", "check_multiple", "idempotent", "idempotent_of_set"]
