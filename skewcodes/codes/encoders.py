r"""
Encoders

A message `m` of degree less than `k` is sent to the coefficients of `m g`. With `x^n - \lambda =
h g`, multiplying a codeword by a twist of `h` gives back `m` in its top coefficients, and so does
dividing by `g`. Neither way needs a matrix.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from operator import mul
from typing import Any

from sage.coding.encoder import Encoder, EncodingError
from sage.coding.linear_code_no_metric import LinearCodeSystematicEncoder
from sage.matrix.constructor import matrix
from sage.misc.latex import latex

from skewcodes._checks import brief, integer, items
from skewcodes._types import Element
from skewcodes.fields import Band, LinearMap
from skewcodes.fields.rings import coefficients_in
from skewcodes.polynomials.arithmetic import monic, shifts


class SkewVectorEncoder(Encoder):
    r"""
    The default encoder, under the name ``"Vector"``: the rows of its matrix are the `x^i g`.

    EXAMPLES::

        sage: from skewcodes import SkewReedSolomonCode
        sage: SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 2).encoder("Vector")
        Vector encoder for [3, 2] skew Reed-Solomon code over GF(8)
    """

    _name = "Vector"

    def __init__(self, code: Any) -> None:
        if not hasattr(code, "_parity_checks"):
            raise TypeError(f"code must be a SkewCyclicCode, not {brief(code)}")
        Encoder.__init__(self, code)
        self._kind = code._twist.kind

    @cached_property
    def _rows(self) -> list[Band]:
        code = self.code()
        return list(enumerate(shifts(code._twist.working, code._generator, code.dimension())))

    @cached_property
    def _columns(self) -> list[Band]:
        rows, n = [row for _, row in self._rows], int(self.code().length())
        bands = [range(max(j - n + len(rows), 0), min(j + 1, len(rows))) for j in range(n)]
        return [(band.start, [rows[i][j - i] for i in band]) for j, band in enumerate(bands)]

    @cached_property
    def _product(self) -> LinearMap:
        return self._kind.working.linear_map(self._columns)

    @cached_property
    def _quotient(self) -> Callable[[list[Element]], list[Element]]:
        code = self.code()
        n, k = code.length(), code.dimension()
        if 2 * (n - k) < k:
            return self._divide
        rows = shifts(code._twist.working, code._reciprocal_check, n)
        return self._kind.working.linear_map([(i, rows[i][: n - i]) for i in range(n - k, n)])

    def _divide(self, word: list[Element]) -> list[Element]:
        """Divide by a short generator, which takes fewer steps than multiplying by a long check."""
        degree, zero = len(word) - len(self._rows), self._kind.working.field.zero()
        message = word[degree:]
        for i, column in reversed(self._columns[degree:]):
            message[i] -= sum(map(mul, column[1:], message[i + 1 : i + len(column)]), zero)
        return message

    def _entries(self, message: Any) -> list[Element]:
        return self._kind.elements("message", message, self.code().dimension())

    def _message(self, entries: list[Element]) -> Any:
        return self.message_space()(entries)

    def encode(self, message: Any) -> Any:
        r"""
        Return the codeword of ``message``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(8)
            sage: SkewReedSolomonCode(L.frobenius_endomorphism(), 2).encoder().encode([1, b])
            (b + 1, 0, b)
        """
        entries = self._product(self._kind.to_working(self._entries(message)))
        return self.code()._vector(self._kind.from_working(entries))

    def unencode(self, c: Any, nocheck: bool = False) -> Any:
        r"""
        Return the message of the codeword ``c``; raise ``EncodingError`` for another word.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(8)
            sage: E = SkewReedSolomonCode(L.frobenius_endomorphism(), 2).encoder()
            sage: E.unencode(E.encode([1, b]))
            (1, b)
        """
        word = self._kind.to_working(self._kind.elements("c", c, self.code().length()))
        if not nocheck and not self.code()._parity_checks.kills(word):
            raise EncodingError(f"c must be a codeword, but {brief(c)} is not; decode it first")
        return self._message(self._kind.from_working(self._quotient(word)))

    def unencode_nocheck(self, c: Any) -> Any:
        r"""
        Return the message of ``c``, trusting that it is a codeword.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: E = SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 2).encoder()
            sage: E.unencode_nocheck(E.encode([1, 1]))
            (1, 1)
        """
        return self.unencode(c, nocheck=True)

    def generator_matrix(self) -> Any:
        r"""
        Return the generator matrix.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(8, 'b').frobenius_endomorphism(), 2).generator_matrix()
            [  b + 1       1       0]
            [      0 b^2 + 1       1]
        """
        return self._matrix

    @cached_property
    def _matrix(self) -> Any:
        return self.code()._banded_matrix(self._rows)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, ...]:
        return self.code(), self.code()._twist

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.code(),)

    def _repr_(self) -> str:
        return f"{self._name} encoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\text{{{self._name} encoder for }}{latex(self.code())}"


class SkewPolynomialEncoder(SkewVectorEncoder):
    r"""
    The encoder `m \mapsto m g` on polynomials and constants, under the name ``"Polynomial"``.

    EXAMPLES::

        sage: from skewcodes import SkewReedSolomonCode
        sage: L.<b> = GF(8)
        sage: C = SkewReedSolomonCode(L.frobenius_endomorphism(), 2)
        sage: x = C.polynomial_ring().gen()
        sage: C.unencode(C.encode(b*x + 1, "Polynomial"), "Polynomial")
        b*x + 1
        sage: C.encode(1, "Polynomial")
        (b + 1, 1, 0)
    """

    _name = "Polynomial"

    def _entries(self, message: Any) -> list[Element]:
        code = self.code()
        entries = coefficients_in(code._twist, "message", message)
        if len(entries) > code.dimension():
            raise ValueError(
                f"message must have degree less than {code.dimension()}, but {brief(message)} "
                f"has degree {len(entries) - 1}"
            )
        return entries + [code.base_field().zero()] * (code.dimension() - len(entries))

    def message_space(self) -> Any:
        r"""
        Return the ring of skew polynomials.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(8, 'b').frobenius_endomorphism(), 2)
            sage: C.encoder("Polynomial").message_space()
            Ore Polynomial Ring in x over Finite Field in b of size 2^3 twisted by b |--> b^2
        """
        return self.code().polynomial_ring()


class SkewSystematicEncoder(SkewVectorEncoder, LinearCodeSystematicEncoder):
    r"""
    The encoder that shows the message in the codeword, under the name ``"Systematic"``.

    INPUT:

    - ``systematic_positions`` -- (default: the first `k`) where the message goes

    EXAMPLES::

        sage: from skewcodes import SkewReedSolomonCode
        sage: L.<b> = GF(8)
        sage: C = SkewReedSolomonCode(L.frobenius_endomorphism(), 2)
        sage: C.encode([1, b], "Systematic")[:2]
        (1, b)
        sage: C.encode([1, b], "Systematic", systematic_positions=[2, 0])[::2]
        (b, 1)
    """

    _name = "Systematic"

    def __init__(self, code: Any, systematic_positions: Any = None) -> None:
        SkewVectorEncoder.__init__(self, code)
        n, k = code.length(), code.dimension()
        given = range(k) if systematic_positions is None else systematic_positions
        entries = items("systematic_positions", given, "a list of positions")
        self._positions = tuple(integer("each systematic position", j, 0, n - 1) for j in entries)
        if self._positions != tuple(range(k)):
            self._rows = self._moved_rows()

    @cached_property
    def _rows(self) -> list[Band]:
        # Each row is the next one shifted back, less the multiple of the last row that it needs.
        code = self.code()
        twist, k = code._twist.working, code.dimension()
        if not k:
            return []
        zero, one, back = twist.field.zero(), twist.field.one(), twist**-1
        last = monic(list(map(twist ** (k - 1), code._generator))[::-1])[::-1][1:]
        tails = [last]
        while len(tails) < k:
            head, *rest = [*map(back, tails[-1]), zero]
            tails.append([a - head * b for a, b in zip(rest, last)])
        units = ([one if j == i else zero for j in range(k)] for i in range(k))
        return [(0, unit + tail) for unit, tail in zip(units, reversed(tails))]

    def _moved_rows(self) -> list[Band]:
        rows = matrix(self._kind.working.field, [row for _, row in self._rows])
        square = rows.matrix_from_columns(self._positions)
        if not square.is_square() or square.rank() < square.nrows():
            raise ValueError(
                f"systematic_positions must be an information set, such as {rows.nrows()} "
                f"consecutive positions, but {self._positions} is not"
            )
        return [(0, row.list()) for row in square.solve_right(rows)]

    @cached_property
    def _columns(self) -> list[Band]:
        return [(0, [row[j] for _, row in self._rows]) for j in range(self.code().length())]

    @cached_property
    def _quotient(self) -> LinearMap:
        working = self._kind.working
        return working.linear_map([(j, [working.field.one()]) for j in self._positions])

    def systematic_positions(self) -> tuple[int, ...]:
        r"""
        Return the positions that hold the message.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 2)
            sage: C.encoder("Systematic").systematic_positions()
            (0, 1)
        """
        return self._positions

    def _key(self) -> tuple[Any, ...]:
        return self.code(), self._positions

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.code(), self._positions)
