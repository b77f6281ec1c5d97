r"""
Limits on the size of a computation

Work that would not finish is refused at once with a :class:`LimitError`. The object ``limits``
holds the thresholds. Assign to one of them to change it for the session, or call ``limits``
in a ``with`` statement to change it for one block.

EXAMPLES::

    sage: from skewcodes import limits
    sage: with limits(length=5000):
    ....:     limits.length
    5000
    sage: limits.length
    2048
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from skewcodes._checks import integer, real

_DEFAULTS: dict[str, float] = {
    "length": 2048,
    "infinite_field_length": 256,
    "field_bits": 2048,
    "work": 10**12,
    "states": 2**20,
    "decoder_search": 20000,
    "pattern_search": 10**7,
}


class LimitError(ValueError):
    r"""
    Raised instead of starting work that is past one of the ``limits``.

    EXAMPLES::

        sage: from skewcodes import LimitError
        sage: issubclass(LimitError, ValueError)
        True
    """


class Limits:
    r"""
    The thresholds past which work is refused.

    - ``length`` -- length of a code
    - ``infinite_field_length`` -- length of an extension of `F(z)` or of a number field
    - ``field_bits`` -- `\log_2` of the size of a finite field that the package constructs
    - ``work`` -- estimated steps of a distance or weight computation; a step is about 1 ns
    - ``states`` -- states of a convolutional encoder
    - ``decoder_search`` -- sets of positions that a decoder may try for one word
    - ``pattern_search`` -- estimated steps of a search for the best bound of a defining set

    EXAMPLES::

        sage: from skewcodes import limits
        sage: limits.states
        1048576
        sage: limits.lenght = 10
        Traceback (most recent call last):
        ...
        ValueError: there is no limit called 'lenght'; choose from length, ...
    """

    length: float
    infinite_field_length: float
    field_bits: float
    work: float
    states: float
    decoder_search: float
    pattern_search: float

    def __init__(self) -> None:
        vars(self).update(_DEFAULTS)

    def __setattr__(self, name: str, value: float) -> None:
        if name not in _DEFAULTS:
            raise ValueError(
                f"there is no limit called {name!r}; choose from {', '.join(_DEFAULTS)}"
            )
        number = real(name, value)
        vars(self)[name] = int(number) if number.is_integer() else number

    def __repr__(self) -> str:
        return "limits(" + ", ".join(f"{k}={v}" for k, v in vars(self).items()) + ")"

    @contextmanager
    def __call__(self, **changes: float) -> Iterator[Limits]:
        before = dict(vars(self))
        try:
            for name, value in changes.items():
                setattr(self, name, value)
            yield self
        finally:
            vars(self).update(before)

    def check(self, name: str, needed: float, what: str, otherwise: str = "") -> None:
        r"""
        Raise a :class:`LimitError` if ``needed`` is past the limit ``name``.

        INPUT:

        - ``what`` -- the start of the message; it should show ``needed``
        - ``otherwise`` -- another way out than raising the limit

        EXAMPLES::

            sage: from skewcodes import limits
            sage: limits.check("length", 5000, "length is 5000")
            Traceback (most recent call last):
            ...
            LimitError: length is 5000, past the limit of 2048; raise skewcodes.limits.length
        """
        limit = getattr(self, name)
        if needed > limit:
            shown = f"{limit:.0e}" if limit >= 10**7 else limit
            way_out = f"raise skewcodes.limits.{name}" + (f", or {otherwise}" if otherwise else "")
            raise LimitError(f"{what}, past the limit of {shown}; {way_out}")


limits = Limits()


def checked_length(length: object) -> int:
    r"""
    Return the argument ``length`` as an ``int``, if it is positive and within ``limits.length``.

    EXAMPLES::

        sage: from skewcodes.work_limits import checked_length
        sage: checked_length(0)
        Traceback (most recent call last):
        ...
        ValueError: length must be at least 1, not 0
    """
    n = integer("length", length, 1)
    limits.check("length", n, f"length is {n}")
    return n
