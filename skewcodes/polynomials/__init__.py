"""Skew polynomials: arithmetic, roots, closures and divisors."""
