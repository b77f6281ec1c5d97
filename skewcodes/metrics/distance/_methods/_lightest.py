"""The lightest word that a search has met."""

from __future__ import annotations

from functools import reduce

import numpy as np

from skewcodes._types import Array
from skewcodes.arrays import Arithmetic


class Lightest:
    """
    The lightest word met so far; ``word`` is empty until one is lighter than ``weight``.

    With ``checks``, the words that are orthogonal to all its rows do not count.
    """

    def __init__(self, arithmetic: Arithmetic, weight: int, checks: Array | None = None) -> None:
        self._arithmetic, self._checks = arithmetic, checks
        self.is_choosy = checks is not None
        self.weight = weight
        self.word: Array = np.empty(0)

    def offer(self, words: Array) -> None:
        """Keep the lightest of the nonzero codewords ``words`` if it is an improvement."""
        weights = self._arithmetic.nonzero(words).sum(axis=1)
        lighter = (weights < self.weight).nonzero()[0]
        if len(lighter) and self._checks is not None:
            lighter = lighter[fail_checks(self._arithmetic, words[lighter], self._checks)]
        if len(lighter):
            i = lighter[weights[lighter].argmin()]
            self.word, self.weight = words[i], int(weights[i])


def fail_checks(arithmetic: Arithmetic, words: Array, checks: Array) -> Array:
    """Tell which of ``words`` are not orthogonal to all rows of ``checks``."""
    used = np.flatnonzero(arithmetic.nonzero(checks).any(axis=0))
    if not len(used):
        return np.zeros(len(words), bool)
    terms = (arithmetic.multiply(words[:, j, None], checks[:, j]) for j in used)
    return arithmetic.nonzero(reduce(arithmetic.add, terms)).max(axis=1)
