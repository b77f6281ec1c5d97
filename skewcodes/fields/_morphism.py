"""What the Sage morphisms of this package share."""

from __future__ import annotations

from typing import Any

from sage.categories.homset import Hom
from sage.rings.morphism import RingHomomorphism

from skewcodes._types import Field, Reduction


class PlainMorphism(RingHomomorphism):
    """A Sage morphism that takes its equality, hash and pickle from a plain map."""

    def __init__(self, plain: Any, domain: Field, codomain: Field) -> None:
        RingHomomorphism.__init__(self, Hom(domain, codomain))
        self._plain = plain

    def _read(self, morphism: object) -> Any:
        """Return the plain map of any Sage morphism, or raise TypeError or ValueError."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        try:
            return self._plain == self._read(other)
        except (TypeError, ValueError):
            return False

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._plain)

    def __reduce__(self) -> Reduction:
        return type(self), (self._plain,)

    def __copy__(self) -> Any:
        rebuild, arguments = self.__reduce__()
        return rebuild(*arguments)
