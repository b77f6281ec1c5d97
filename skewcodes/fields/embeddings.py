r"""
Embeddings of one field in another
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.categories.homset import Hom
from sage.categories.map import Map
from sage.rings.morphism import RingHomomorphism

from skewcodes._checks import brief
from skewcodes._compat import apply_morphism
from skewcodes.fields._base import Element, Function, Kind
from skewcodes.fields.kinds import field_from_dict, kind_of


class _Embedding:
    """An embedding as the algorithms use it: a plain callable with a partial inverse."""

    def __init__(self, source: Kind, target: Kind, images: Sequence[Element]) -> None:
        self.source, self.target, self.images = source, target, tuple(images)
        self.is_identity = source.field is target.field and self.images == source.generators()
        self.apply: Function = source.homomorphism(target, self.images)
        self.degree = source.codegree(target, self.images)

    @classmethod
    def from_morphism(cls, morphism: Any, source: Kind) -> _Embedding:
        if not isinstance(morphism, Map):
            raise TypeError(f"embedding must be a morphism, L.hom(...), not {brief(morphism)}")
        if morphism.domain() is not source.field:
            raise ValueError(f"embedding must start at {source.field}, but it is {brief(morphism)}")
        target = kind_of(morphism.codomain())
        try:
            return cls(source, target, [apply_morphism(morphism, g) for g in source.generators()])
        except ValueError as error:
            raise ValueError(
                f"embedding must be a homomorphism, but {brief(morphism)} is not: {error}"
            ) from None

    def __call__(self, element: Element) -> Element:
        return element if self.is_identity else self.apply(element)

    def push(self, elements: list[Element]) -> list[Element]:
        """Return the images of the elements."""
        return elements if self.is_identity else list(map(self.apply, elements))

    def pull(self, elements: list[Element]) -> list[Element] | None:
        """Return the preimages of the elements, or ``None`` unless all have one."""
        if self.is_identity:
            return elements
        pulled = list(map(self._preimage, elements))
        return None if any(element is None for element in pulled) else pulled

    @cached_property
    def _preimage(self) -> Function:
        return self.source.preimage_map(self.target, self.images)

    @cached_property
    def working(self) -> _Embedding:
        """The same map between the fast copies of the fields."""
        if self.target.working is self.target and self.source.working is self.source:
            return self
        images = self.target.to_working([*self.images])
        return _Embedding(self.source.working, self.target.working, images)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Embedding) and (
            self.source.field is other.source.field
            and self.target.field is other.target.field
            and self.images == other.images
        )

    def __hash__(self) -> int:
        return hash(repr(list(map(self.target.dump, self.images))))

    def __reduce__(self) -> tuple[Any, ...]:
        images = list(map(self.target.dump, self.images))
        return _load, (self.source.to_dict(), self.target.to_dict(), images)


Embedding = _Embedding


def _load(source: dict[str, Any], target: dict[str, Any], images: list[Any]) -> Embedding:
    large = kind_of(field_from_dict(target))
    return Embedding(kind_of(field_from_dict(source)), large, list(map(large.load, images)))


class FieldEmbedding(RingHomomorphism):
    r"""
    The embedding of `L` in `M` that belongs to an extension.

    EXAMPLES::

        sage: from skewcodes import extend_automorphism
        sage: L.<b> = GF(4)
        sage: extend_automorphism(L.frobenius_endomorphism(), 2).embedding()
        Ring morphism:
          From: Finite Field in b of size 2^2
          To:   Finite Field in a of size 2^4
          Defn: b |--> a^2 + a
    """

    def __init__(self, plain: Embedding) -> None:
        RingHomomorphism.__init__(self, Hom(plain.source.field, plain.target.field))
        self._plain = plain

    def _call_(self, element: Element) -> Element:
        return self._plain(element)

    def preimage(self, element: Any) -> Element:
        r"""
        Return the element of `L` that maps to ``element``.

        EXAMPLES::

            sage: from skewcodes import extend_automorphism
            sage: ext = extend_automorphism(GF(4, 'b').frobenius_endomorphism(), 2)
            sage: a = ext.field().gen()
            sage: ext.embedding().preimage(a^5)
            b
            sage: ext.embedding().preimage(a)
            Traceback (most recent call last):
            ...
            ValueError: element must lie in the image of GF(4), but a does not
        """
        pulled = self._plain.pull([self._plain.target.element("element", element)])
        if pulled is None:
            raise ValueError(
                f"element must lie in the image of {self._plain.source.short_name()}, "
                f"but {brief(element)} does not"
            )
        return pulled[0]

    def __eq__(self, other: object) -> bool:
        try:
            return self._plain == Embedding.from_morphism(other, self._plain.source)
        except (TypeError, ValueError):
            return False

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._plain)

    def __reduce__(self) -> tuple[Any, ...]:
        return FieldEmbedding, (self._plain,)

    def __copy__(self) -> FieldEmbedding:
        return FieldEmbedding(self._plain)

    def _repr_defn(self) -> str:
        pairs = zip(self._plain.source.generators(), self._plain.images)
        return ", ".join(f"{g} |--> {image}" for g, image in pairs) or "1 |--> 1"
