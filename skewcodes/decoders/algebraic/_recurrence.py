"""
Berlekamp and Massey's algorithm for several sequences with one recurrence, on many words at once.

Arrays are indexed by term, sequence and word. A recurrence lists its newest term first, and its
coefficients move by ``twist`` at each step. The form for several sequences is that of Sidorenko,
Jiang and Bossert, without divisions.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

import numpy as np

from skewcodes._types import Array


class Operations(Protocol):
    """The arithmetic of arrays of field elements."""

    def subtract(self, a: Array, b: Array) -> Array: ...
    def multiply(self, a: Array, b: Array) -> Array: ...
    def negative(self, a: Array) -> Array: ...
    def inverse(self, a: Array) -> Array: ...
    def total(self, a: Array) -> Array: ...


def continued(
    field: Operations,
    twist: Callable[[Array], Array],
    terms: Array,
    factor: Array,
    most: int,
    size: int,
) -> Array:
    """
    Continue the sequences to ``size`` terms by their shortest recurrence with this right factor.

    The result is arbitrary for a word whose recurrence is more than ``most`` longer than that.
    """
    known, (given, sequences, words) = len(factor) - 1, terms.shape
    zero = field.subtract(factor[:1], factor[:1])
    guess = np.concatenate([factor, *[zero] * most])
    old = [np.concatenate([zero] * len(guess))] * sequences
    old_miss = [factor[0]] * sequences
    length, slack = np.zeros(words, int), [np.zeros(words, int)] * sequences
    for step, at in enumerate(range(known, given), 1):
        window = terms[at::-1][: len(guess)]
        for l in range(sequences):
            miss = field.total(field.multiply(guess[: len(window)], window[:, l]))
            miss = np.where(step > length, miss, zero[0])
            grows = miss.astype(bool) & (step - length > slack[l])
            better = field.subtract(
                field.multiply(guess, old_miss[l]), field.multiply(old[l], miss)
            )
            old[l] = np.concatenate([zero, np.where(grows, guess, old[l])[:-1]])
            old_miss[l] = np.where(grows, miss, old_miss[l])
            length, slack[l] = (
                np.where(grows, step - slack[l], length),
                np.where(grows, step - length, slack[l]),
            )
            guess = better
        guess = twist(guess)
    weights = field.multiply(guess[1:], field.negative(field.inverse(guess[0])))
    terms = np.concatenate([terms, np.empty((size - given, sequences, words), terms.dtype)])
    for at in range(given, size):
        window = terms[at - len(weights) : at][::-1]
        terms[at] = field.total(field.multiply(weights[:, None], window))
        weights = twist(weights)
    return terms
