"""Skew polynomials: arithmetic, roots, closures and divisors."""

from skewcodes.polynomials._commutative import commutative_roots
from skewcodes.polynomials._idempotents import idempotent, idempotent_of_set
from skewcodes.polynomials._roots_of_unity import DualRoots, RootsOfUnity, check_multiple
from skewcodes.polynomials._runs import longest_run

# What the other layers may use of the private modules.
__all__ = [
    "DualRoots",
    "RootsOfUnity",
    "check_multiple",
    "commutative_roots",
    "idempotent",
    "idempotent_of_set",
    "longest_run",
]
