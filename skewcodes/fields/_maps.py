"""Automorphisms and embeddings as plain callables, which are far faster than Sage's morphisms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from sage.categories.map import Map
from sage.rings.integer_ring import ZZ

from skewcodes._checks import brief
from skewcodes._compat import apply_morphism
from skewcodes._types import Element, Function, Json, Morphism, Reduction
from skewcodes.fields.kinds import field_from_dict, kind_of
from skewcodes.fields.kinds._base import Kind, Preimage
from skewcodes.fields.kinds._given import reduction


class Automorphism:
    """An automorphism as the algorithms use it: a plain callable with cached powers."""

    def __init__(self, kind: Kind, images: Sequence[Element], order: int | None = None) -> None:
        self.kind, self.field, self.images = kind, kind.field, tuple(images)
        found = order or kind.automorphism_order(self.images)
        if found is None:
            raise ValueError("its order is infinite")
        self.order: int = found
        self.apply: Function = kind.automorphism_map(self.images) if found > 1 else _unchanged
        self._powers: dict[int, Automorphism] = {1 % found: self}

    def __call__(self, element: Element) -> Element:
        return self.apply(element)

    def __pow__(self, exponent: int) -> Automorphism:
        exponent = int(exponent) % self.order
        if exponent not in self._powers:
            images = self.kind.generators()
            if exponent:
                half = self ** (exponent // 2)
                images = tuple(map(half.apply, half.images))
                if exponent % 2:
                    images = tuple(map(self.apply, images))
            order = self.order // int(ZZ(exponent).gcd(self.order))
            self._powers[exponent] = Automorphism(self.kind, images, order)
        return self._powers[exponent]

    def orbit(self, element: Element, length: int) -> list[Element]:
        """Return the images of ``element`` under the first ``length`` powers."""
        found = [element]
        while len(found) < length:
            found.append(self.apply(found[-1]))
        return found[:length]

    @cached_property
    def working(self) -> Automorphism:
        """The same map on the fast copy of the field."""
        if self.kind.working is self.kind:
            return self
        return Automorphism(self.kind.working, self.kind.to_working([*self.images]), self.order)

    def describe(self, arrow: str = "|-->", show: Callable[[Element], str] = str) -> str:
        """Return the images of the generators that move."""
        pairs = zip(self.kind.generators(), self.images)
        moved = [f"{show(g)} {arrow} {show(image)}" for g, image in pairs if g != image]
        return ", ".join(moved) or ("the identity" if show is str else r"\mathrm{id}")

    def to_dict(self) -> Json:
        """Describe the field and the map in plain JSON."""
        return {"field": self.kind.to_dict(), "images": list(map(self.kind.dump, self.images))}

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Automorphism)
            and self.field is other.field
            and self.images == other.images
        )

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(repr(list(map(self.kind.dump, self.images))))

    def __reduce__(self) -> Reduction:
        return reduction([self.kind], automorphism_from_dict, self.to_dict())


# What a caller may pass for an automorphism.
Sigma = Morphism | Automorphism


def _unchanged(element: Element) -> Element:
    return element


def automorphism_from_dict(data: Json) -> Automorphism:
    """Invert :meth:`Automorphism.to_dict`. Pickles name this function, so it must stay here."""
    kind = kind_of(field_from_dict(data["field"]))
    if len(data["images"]) != len(kind.generators()):
        raise ValueError(f"images must have one entry for each generator of {kind.field}")
    return Automorphism(kind, list(map(kind.load, data["images"])))


class Embedding:
    """An embedding as the algorithms use it: a plain callable with a partial inverse."""

    def __init__(self, source: Kind, target: Kind, images: Sequence[Element]) -> None:
        self.source, self.target, self.images = source, target, tuple(images)
        self.is_identity = source.field is target.field and self.images == source.generators()
        self.apply: Function = source.homomorphism(target, self.images)
        self.degree = source.codegree(target, self.images)

    @classmethod
    def from_morphism(cls, morphism: Morphism, source: Kind) -> Embedding:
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
        pulled = [found for found in map(self._preimage, elements) if found is not None]
        return pulled if len(pulled) == len(elements) else None

    @cached_property
    def _preimage(self) -> Preimage:
        return self.source.preimage_map(self.target, self.images)

    @cached_property
    def working(self) -> Embedding:
        """The same map between the fast copies of the fields."""
        if self.target.working is self.target and self.source.working is self.source:
            return self
        images = self.target.to_working([*self.images])
        return Embedding(self.source.working, self.target.working, images)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Embedding) and (
            self.source.field is other.source.field
            and self.target.field is other.target.field
            and self.images == other.images
        )

    def __hash__(self) -> int:
        return hash(repr(list(map(self.target.dump, self.images))))

    def __reduce__(self) -> Reduction:
        images = list(map(self.target.dump, self.images))
        kinds = self.source, self.target
        return reduction(kinds, embedding_from_dicts, *(k.to_dict() for k in kinds), images)


def embedding_from_dicts(source: Json, target: Json, images: list[object]) -> Embedding:
    """Rebuild a pickled embedding. Pickles name this function, so it must stay here."""
    large = kind_of(field_from_dict(target))
    return Embedding(kind_of(field_from_dict(source)), large, list(map(large.load, images)))
