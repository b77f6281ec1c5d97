r"""
Embeddings of one field in another
"""

from __future__ import annotations

from typing import Any

from skewcodes._checks import brief
from skewcodes._types import Element
from skewcodes.fields._maps import Embedding
from skewcodes.fields._morphism import PlainMorphism


class FieldEmbedding(PlainMorphism):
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
        super().__init__(plain, plain.source.field, plain.target.field)

    def _call_(self, element: Element) -> Element:
        return self._plain(element)

    def preimage(self, element: Element) -> Element:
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

    def _read(self, morphism: Any) -> Embedding:
        return Embedding.from_morphism(morphism, self._plain.source)

    def _repr_defn(self) -> str:
        pairs = zip(self._plain.source.generators(), self._plain.images)
        return ", ".join(f"{g} |--> {image}" for g, image in pairs) or "1 |--> 1"
