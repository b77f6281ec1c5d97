"""How a checkpoint names the code, the channel and the decoder of a simulation."""

from __future__ import annotations

import hashlib
import json
import numbers
import re

from sage.coding.channel import (
    Channel,
    ErrorErasureChannel,
    QarySymmetricChannel,
    StaticErrorRateChannel,
)
from sage.coding.decoder import Decoder
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from skewcodes.codes.cyclic import SkewCyclicCode
from skewcodes.decoders.algebraic.base import SkewDecoder
from skewcodes.experiments.running._content import digest, package_of, without_caches
from skewcodes.fields.kinds import kind_of
from skewcodes.metrics.rank import RankErrorChannel

# Their text shows all that they hold.
_PLAIN = (ErrorErasureChannel, QarySymmetricChannel, RankErrorChannel, StaticErrorRateChannel)


def code_identity(code: AbstractLinearCodeNoMetric) -> str:
    """Return a hash of a code."""
    data: object
    if isinstance(code, SkewCyclicCode):  # its decoders depend on more than its words
        data = code.to_dict()
    else:
        kind = kind_of(code.base_field())
        data = [kind.to_dict(), [list(map(kind.dump, row)) for row in code.generator_matrix()]]
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def identity(name: str, thing: Channel | Decoder) -> str:
    """Return a text that tells channels, or decoders, apart by their content."""
    if type(thing) in _PLAIN:
        return former_identities(thing)[0]
    parts = [thing]
    if isinstance(thing, SkewDecoder):
        parts.append(thing.decoding_radius())  # it can depend on the limits
    if package_of(type(thing)) not in ("sage", "skewcodes"):
        parts.append(_without_addresses(repr(thing)))
    try:
        return f"{type(thing).__name__} {digest(parts)}"
    except TypeError as error:
        raise ValueError(
            f"checkpoint cannot tell this {name}, a {type(thing).__name__}, from others: {error}; "
            "leave that part out in a __getstate__ method, or run without checkpoint"
        ) from error


def former_identities(thing: Channel | Decoder) -> list[str]:
    """Return the texts by which the first release may have known a channel or decoder."""
    kind, package = type(thing), package_of(type(thing))
    if package == "skewcodes":
        # The arguments after the code or space.
        arguments = [a.to_dict() if hasattr(a, "to_dict") else a for a in thing.__reduce__()[1][1:]]
        return [f"{kind.__name__}: {json.dumps(arguments, sort_keys=True, default=_number)}"]
    texts = [""]
    if package != "sage":
        inherited = ("decoder_type", "defaulting_decode_to_message")
        state = {name: value for name, value in vars(thing).items() if name not in inherited}
        states = state, without_caches(thing, state)
        texts = [repr(sorted((name, repr(value)) for name, value in s.items())) for s in states]
    return [_without_addresses(f"{kind.__name__}: {thing!r}{text}") for text in texts]


def was_hidden(thing: Channel | Decoder) -> bool:
    """Return whether the former identity left out a part of the content."""
    package = package_of(type(thing))
    if package == "skewcodes" or type(thing) in _PLAIN:
        return False
    state = without_caches(thing, vars(thing))
    if package != "sage":
        return not all(_prints_whole(v) for name, v in state.items() if name != "_code")
    inner = [value for value in state.values() if isinstance(value, Decoder)]
    return "_strategy" in state or any(
        package_of(type(d)) != "sage" or was_hidden(d) for d in inner
    )


def _prints_whole(value: object) -> bool:
    if isinstance(value, (list, tuple, set, frozenset)):
        return all(map(_prints_whole, value))
    if isinstance(value, dict):
        return all(map(_prints_whole, value.items()))
    if isinstance(value, Matrix):
        return repr(value).startswith("[")
    if isinstance(value, Parent):
        return not isinstance(value, AbstractLinearCodeNoMetric)
    printed = (str, bytes, range, numbers.Number, Element, *_PLAIN)
    return value is None or isinstance(value, printed) or package_of(type(value)) == "pathlib"


def _number(value: object) -> int | str:
    return int(value) if isinstance(value, numbers.Integral) else repr(value)


def _without_addresses(text: str) -> str:
    return re.sub(r" at 0x[0-9a-fA-F]+", "", text)
