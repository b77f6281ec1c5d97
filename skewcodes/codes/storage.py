r"""
Storing codes

A code is stored as the arguments of its constructor, in plain JSON: numbers, lists and names, with
no text to evaluate. A pickle holds the same dictionary, so both open on every supported Sage.
A number field is rebuilt from its polynomial, names and embedding. One that remembers another
field, as those from ``subfield`` or ``absolute_field`` can, comes back as an isomorphic copy.
"""

from __future__ import annotations

from typing import Any

from skewcodes._checks import brief, items
from skewcodes.codes._core import Core
from skewcodes.fields import Automorphism, Embedding, automorphism_from_dict
from skewcodes.fields.constructors import wide_extension
from skewcodes.fields.embeddings import FieldEmbedding

_FORMAT, _VERSION = "skewcodes.code", 1
_CLASSES: dict[str, Any] = {}


class _Stored(Core):
    """A code class that names itself in ``_stored_as`` and lists its own arguments."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "_stored_as" in vars(cls):
            _CLASSES.setdefault(cls._stored_as, cls)

    def _arguments(self) -> dict[str, Any]:
        raise NotImplementedError

    @classmethod
    def _from_arguments(cls, sigma: Automorphism, arguments: dict[str, Any], **roots: Any) -> Any:
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        r"""
        Return the code as plain JSON data; :func:`~skewcodes.code_from_dict` reads it.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: data = SkewBCHCode(GF(4, 'b').frobenius_endomorphism(), 6, 2).to_dict()
            sage: data["version"], data["class"], data["arguments"]
            (1, 'SkewBCHCode', {'designed_distance': 2, 'jump_size': 1, 'length': 6, 'offset': 0})
        """
        data = {"format": _FORMAT, "version": _VERSION, "class": self._stored_as}
        data.update(sigma=self._twist.to_dict(), arguments=self._arguments())
        if (roots := self._chosen_roots) is not None:
            alpha = roots.extension.tower.theta.kind.dump(roots.alpha)
            data["roots"] = {**roots.extension.tower.to_dict(), "alpha": alpha}
        return data

    def __reduce__(self) -> tuple[Any, ...]:
        return code_from_dict, (self.to_dict(),)


def code_from_dict(data: dict[str, Any]) -> Any:
    r"""
    Return the code that ``to_dict`` described. The data is checked like any other input.

    EXAMPLES::

        sage: import json
        sage: from skewcodes import SkewBCHCode, code_from_dict
        sage: L.<z> = FunctionField(GF(2))
        sage: C = SkewBCHCode(L.hom(1/(z + 1)), 12, 3)
        sage: code_from_dict(json.loads(json.dumps(C.to_dict()))) == C
        True
    """
    if not isinstance(data, dict):
        raise TypeError(
            f"data must be a dictionary from to_dict, not {brief(data)}; parse text with json.loads"
        )
    if data.get("format") != _FORMAT:
        raise ValueError(f"data must come from to_dict, but {brief(data)} does not")
    if data.get("version") != _VERSION:
        raise ValueError(
            f"data has format version {brief(data.get('version'))}, but this release reads "
            f"version {_VERSION}; upgrade skewcodes"
        )
    try:
        sigma = automorphism_from_dict(data["sigma"])
        roots = _roots(sigma, data["roots"]) if "roots" in data else {}
        return _CLASSES[data["class"]]._from_arguments(sigma, data["arguments"], **roots)
    except (KeyError, IndexError, AttributeError, TypeError, ArithmeticError) as error:
        raise ValueError(
            f"data is damaged ({type(error).__name__}: {error}); write it again with to_dict"
        ) from error


def _roots(sigma: Automorphism, data: dict[str, Any]) -> dict[str, Any]:
    theta = automorphism_from_dict(data["theta"])
    images = list(map(theta.kind.load, items("embedding", data["embedding"], "a list")))
    embedding = FieldEmbedding(Embedding(sigma.kind, theta.kind, images))
    extension = wide_extension(sigma, theta, embedding)
    return {"alpha": theta.kind.load(data["alpha"]), "extension": extension}
