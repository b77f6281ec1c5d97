"""Keep the best of many numbered codes.

Codes are ranked by distance, then by degree, then by trial number. The order is total, and a
candidate is dropped only once ``keep`` codes are known to beat it. So the winners are the same in
whatever order the trials finish.
"""

from __future__ import annotations

from abc import abstractmethod
from itertools import chain
from typing import Any

from skewcodes._checks import integer
from skewcodes.codes.storage import code_from_dict
from skewcodes.experiments.running._runner import Job
from skewcodes.fields.kinds import kind_of
from skewcodes.work_limits import LimitError

_Rank = tuple[int, int, int]


def _rank(entry: dict[str, Any]) -> _Rank:
    return -entry["distance"], entry["degree"], entry["trial"]


class Contest(Job):
    """A result is a list of the best entries, best first."""

    def __init__(self, trials: Any, seed: Any, keep: Any, singleton_bound: int) -> None:
        super().__init__(trials, seed)
        self.keep = integer("keep", keep, 1)
        self._singleton_bound = singleton_bound

    @abstractmethod
    def candidate(self, number: int) -> Any:
        """Return the code of a trial."""

    def degree(self, code: Any) -> int:
        """Return what decides between codes of equal distance; less is better."""
        return 0

    def merge(self, *results: Any) -> list[dict[str, Any]]:
        return sorted(chain(*results), key=_rank)[: self.keep]

    def hint(self, known: Any) -> _Rank | None:
        """Return the rank to beat."""
        return _rank(known[-1]) if len(known) == self.keep else None

    def needed(self, known: Any) -> int:
        last = self.hint(known)
        return last[2] if last and last[:2] == (-self._singleton_bound, 0) else self.trials

    def status(self, known: Any) -> str:
        return f"best distance {known[0]['distance']}" if known else ""

    def trial(self, number: int, hint: _Rank | None) -> list[dict[str, Any]]:
        # A tie in distance is enough, unless even degree 0 would lose it.
        wanted = 1 if hint is None else -hint[0] + ((0, number) > hint[1:])
        code = self.candidate(number)
        try:
            distance = code.minimum_distance_if_at_least(wanted)
        except LimitError as error:
            raise LimitError(f"a candidate, a {code}, is too large to rank: {error}") from None
        if distance is None:
            return []
        word = list(map(kind_of(code.base_field()).dump, code.minimum_weight_codeword()))
        entry = {"trial": number, "distance": int(distance), "degree": self.degree(code)}
        return [{**entry, "code": code.to_dict(), "word": word}]


def winner(entry: dict[str, Any]) -> Any:
    """Return the code of an entry, with its distance known."""
    code = code_from_dict(entry["code"])
    word = code(list(map(kind_of(code.base_field()).load, entry["word"])))
    code.distances.record(word)
    return code
