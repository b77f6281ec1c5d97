"""
The weights that a code can have, modulo a small number.

Over GF(2), GF(3) and GF(4), the weight of a word is its product with itself, modulo the
characteristic. So the products of the rows decide whether all weights are divisible.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from skewcodes.arrays import Systematic


class Weights(NamedTuple):
    """Every weight leaves one of the ``remainders`` modulo ``divisor``."""

    divisor: int = 1
    remainders: tuple[int, ...] = (0,)

    def nearest(self, weight: int, direction: int) -> int:
        """Return the first possible weight from ``weight`` on, upwards (1) or downwards (-1)."""
        while weight % self.divisor not in self.remainders:
            weight += direction
        return weight


def possible_weights(code: Systematic) -> Weights:
    """Return what the products of the rows prove about the weights."""
    order = code.arithmetic.order
    if order > 4:
        return Weights()
    # Entries are logarithms. Floats hold these small sums exactly, and multiply fast.
    powers = [(code.rows == exponent).astype(np.float32) for exponent in range(order - 1)]
    if order == 2:
        odd = powers[0].sum(axis=1, keepdims=True) % 2
        extended = np.hstack([powers[0], odd])
        if (extended.sum(axis=1) % 4).any() or (extended @ extended.T % 2).any():
            return Weights(1 if odd.any() else 2)
        return Weights(4, (0, 3) if odd.any() else (0,))
    if order == 3:
        rows = powers[0] - powers[1]
        products = rows @ rows.T % 3
        i = products.diagonal().argmax()
        square = int(products[i, i])
        # A form of rank at most 1 is a constant times a square.
        is_square = (square * np.outer(products[i], products[i]) % 3 == products).all()
        return Weights(3, (0, square)) if is_square else Weights()
    # With entries u + v w, the Hermitian product is uu' + vv' + uv' + (uv' + vu') w.
    u, v = powers[0] + powers[2], powers[1] + powers[2]
    mixed = u @ v.T
    is_even = not (((u @ u.T + v @ v.T + mixed) % 2).any() or ((mixed + mixed.T) % 2).any())
    return Weights(2 if is_even else 1)
