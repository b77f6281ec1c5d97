"""The lightest word that a search has met."""

from __future__ import annotations

from skewcodes._types import Array
from skewcodes.arrays import Arithmetic


class Lightest:
    """The lightest word met so far; ``word`` is ``None`` until one is lighter than ``weight``."""

    def __init__(self, arithmetic: Arithmetic, weight: int) -> None:
        self._arithmetic = arithmetic
        self.weight = weight
        self.word: Array = None

    def offer(self, words: Array) -> None:
        """Keep the lightest of the nonzero codewords ``words`` if it is an improvement."""
        weights = self._arithmetic.nonzero(words).sum(axis=1)
        i = weights.argmin()
        if weights[i] < self.weight:
            self.word, self.weight = words[i], int(weights[i])
