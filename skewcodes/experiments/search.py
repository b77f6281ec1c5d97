r"""
The search for a skew cyclic code of large distance

The codes of a length and dimension are numbered (``skewcodes.polynomials.divisors``). The seed
picks a permutation of the numbers, and the trials follow it, so no code comes twice and no list of
them is kept. Most candidates are dropped quickly, at the first word light enough to show that they
cannot displace a code already found. Only the others have their distance proved.

EXAMPLES:

No cyclic code over GF(4) is as good as this `[12, 6, 6]` code::

    sage: from skewcodes import search_codes
    sage: L = GF(4)
    sage: search_codes(L.frobenius_endomorphism(), 12, 6, 1000)[0].minimum_distance()
    6
    sage: search_codes(L.frobenius_endomorphism(0), 12, 6, 1000)[0].minimum_distance()
    4
"""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Any

from skewcodes.codes.cyclic import SkewCyclicCode
from skewcodes.experiments._contest import Contest, winner
from skewcodes.experiments.listing import _Family
from skewcodes.experiments.running._runner import run


def search_codes(
    sigma: Any,
    length: int,
    dimension: int,
    trials: int,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: Any = None,
    constant: Any = 1,
    keep: int = 10,
    progress: bool | None = None,
) -> list[SkewCyclicCode]:
    r"""
    Return the codes of largest true distance among ``trials`` different random ones, best first.

    INPUT:

    - ``sigma`` -- an automorphism of a finite field
    - ``length``, ``dimension`` -- those of the codes
    - ``trials`` -- how many codes to try; if there are no more than that, all are tried
    - ``seed`` -- an integer; the result depends on it, and not on the executor, on a resume or on
      Sage's random state, which is left as it was
    - ``executor`` -- a ``concurrent.futures.Executor`` to share the trials among workers
    - ``checkpoint`` -- path of a file that records finished work; the same call resumes from it
    - ``constant`` -- the nonzero `a` of `x^n - a`
    - ``keep`` -- how many codes to return at most; fewer is faster
    - ``progress`` -- whether to show a progress bar; by default, in interactive sessions

    OUTPUT: a list of codes whose ``minimum_distance()`` is already known. Of two codes with the
    same distance, the one tried earlier comes first.

    EXAMPLES::

        sage: from skewcodes import search_codes
        sage: sigma = GF(4).frobenius_endomorphism()
        sage: best = search_codes(sigma, 30, 16, trials=60, keep=2)
        sage: [C.minimum_distance() for C in best]
        [9, 9]

    The second call below only reads the file::

        sage: path = tmp_filename(ext=".jsonl")
        sage: first = search_codes(sigma, 14, 7, 50, checkpoint=path)
        sage: search_codes(sigma, 14, 7, 50, checkpoint=path) == first
        True
    """
    job = _Search(_Family(sigma, length, constant), dimension, trials, seed, keep)
    return list(map(winner, run(job, "search", executor, checkpoint, progress)))


class _Search(Contest):
    def __init__(self, family: _Family, dimension: Any, trials: Any, seed: Any, keep: Any) -> None:
        self._family = family
        self._dimension, self._count = family.occupied(dimension, 1)
        super().__init__(trials, seed, keep, family.length - self._dimension + 1)
        self.trials = min(self.trials, self._count)

    def description(self) -> dict[str, Any]:
        family = self._family
        return {
            "kind": "search",
            "sigma": family.sigma.to_dict(),
            "length": family.length,
            "dimension": self._dimension,
            "constant": family.sigma.kind.dump(family.constant),
            "keep": self.keep,
        }

    def candidate(self, number: int) -> SkewCyclicCode:
        return self._family.code(self._dimension, self._shuffled(number))

    def _shuffled(self, number: int) -> int:
        """Permute ``range(count)``: repeat a Feistel network until the number is back in range."""
        bits = (self._count.bit_length() + 1) // 2
        while True:
            left, right = divmod(number, 2**bits)
            for step in range(6):
                left, right = right, left ^ self.random_bits(bits, step, right)
            number = left << bits | right
            if number < self._count:
                return number
