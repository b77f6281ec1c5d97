"""What finite fields and number fields share: a finite basis over the prime field."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector

from skewcodes._types import Element, Field
from skewcodes.fields.kinds._base import Kind, Preimage


class AlgebraicKind(Kind):
    """A field of finite degree over its prime field."""

    degree: int
    prime_field: Field

    @abstractmethod
    def coordinates(self, element: Element) -> list[Any]:
        """Return the ``degree`` coordinates of ``element`` over the prime field."""

    @abstractmethod
    def basis(self) -> list[Element]:
        """Return the basis that :meth:`coordinates` refers to."""

    def preimage_map(self, codomain: Kind, images: Sequence[Element]) -> Preimage:
        assert isinstance(codomain, AlgebraicKind)
        embed = self.homomorphism(codomain, images)
        basis = self.basis()
        rows = matrix(self.prime_field, [codomain.coordinates(embed(b)) for b in basis])
        pivots = rows.pivots()
        inverse = rows.matrix_from_columns(pivots).inverse()

        def preimage(element: Element) -> Element | None:
            coordinates = codomain.coordinates(element)
            solution = vector(self.prime_field, [coordinates[i] for i in pivots]) * inverse
            found = sum((c * b for c, b in zip(solution, basis) if c), self.field.zero())
            return found if embed(found) == element else None

        return preimage

    def codegree(self, codomain: Kind, images: Sequence[Element]) -> int:
        assert isinstance(codomain, AlgebraicKind)
        return codomain.degree // self.degree

    def unused_name(self) -> str:
        """Return a name for the generator of an extension."""
        return "w" if "a" in self.field.variable_names() else "a"
