"""Basic, reduced polynomial matrices, from Sage's weak Popov form."""

from __future__ import annotations

from collections.abc import Sequence

from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Matrix

from skewcodes._checks import brief
from skewcodes._compat import matrix as field_matrix
from skewcodes._steps import check_work
from skewcodes._types import Polynomial, PolynomialMatrix, Ring
from skewcodes.arrays import blocks, support_of
from skewcodes.fields.kinds import RationalKind, kind_of


def rational_kind(name: str, value: object, fractions: bool) -> RationalKind:
    """Return the kind of `F(z)` for a matrix over `F[z]`, or over `F(z)` if that is allowed."""
    wanted = "F(z) or F[z]" if fractions else "F[z]"
    if not isinstance(value, Matrix):
        raise TypeError(f"{name} must be a Sage matrix over {wanted}, not {brief(value)}")
    ring = value.base_ring()
    try:
        kind = kind_of(ring.fraction_field())
    except (AttributeError, TypeError):
        kind = None
    if not isinstance(kind, RationalKind) or not kind.is_convolutional:
        raise TypeError(f"{name} must be over {wanted} with F finite, not over {brief(ring)}")
    if ring.is_field() and not fractions:
        raise TypeError(
            f"{name} must be over F[z], not over {brief(ring)}; pass basic_reduced_matrix({name})"
        )
    return kind


def row_degrees(polynomials: PolynomialMatrix) -> list[int]:
    """Return the degree of each row, and -1 for a zero row."""
    return [max((int(e.degree()) for e in row), default=-1) for row in polynomials.rows()]


def summands(value: Matrix) -> list[tuple[list[int], PolynomialMatrix]]:
    """Return the connected blocks of a matrix, each with its columns."""
    return [
        (columns, value.matrix_from_rows_and_columns(rows, columns))
        for rows, columns in blocks(support_of(value))
    ]


def _cleared(kind: RationalKind, block: PolynomialMatrix) -> Matrix:
    """Return the rows of ``block`` without denominators, in the fastest copy of their ring."""
    rows = (kind.to_working([kind.field(entry) for entry in row]) for row in block.rows())
    cleared = matrix(kind.working.ring, list(map(kind.working.cleared, rows)))
    (k, n), degree = cleared.dimensions(), max(row_degrees(cleared))
    check_work(100.0 * k * k * n * (degree + 1) ** 2, f"reducing a matrix of degree {degree}")
    return cleared


def _reduced(polynomials: Matrix) -> Matrix:
    return polynomials.weak_popov_form(include_zero_vectors=False)


def _pivot(row: Sequence[Polynomial]) -> int:
    return max(range(len(row)), key=lambda j: (row[j].degree(), j))


def _popov(polynomials: Matrix) -> Matrix:
    """Reduce each row of the weak Popov form by the others; SageMath 9.5 has no ``popov_form``."""
    rows = {_pivot(row): row for row in _reduced(polynomials).rows()}
    for i in rows:
        row = rows[i]
        while large := [j for j in rows if j != i and row[j].degree() >= rows[j][j].degree()]:
            j = max(large, key=lambda j: (row[j].degree(), j))
            row = row - (row[j] // rows[j][j]) * rows[j]
        rows[i] = row * row.base_ring()(~row[i].leading_coefficient())
    return matrix([rows[i] for i in sorted(rows)])


def _left_factor(polynomials: Matrix) -> Matrix:
    """Return a greatest common left divisor of the columns."""
    # Sage divides quickly, and without an AttributeError, only by a row reduced matrix.
    return _popov(polynomials.transpose()).transpose()


def _left_quotient(polynomials: Matrix, factor: Matrix) -> Matrix:
    """Divide exactly on the left."""
    ring = polynomials.base_ring()
    field = ring.base_ring()
    if "pari_ffelt" not in type(field).__name__ or field.characteristic() != 2:
        return polynomials.left_quo_rem(factor)[0]
    # Sage's division builds matrices over the constants, which fail over such a field.
    other = GF(field.order(), "c", modulus=field.modulus(), impl="ntl")
    copy = PolynomialRing(other, "z_", implementation="generic")

    def moved(value: Matrix, target: Ring) -> Matrix:
        constant = target.base_ring()
        entries = [target([constant(c.polynomial()) for c in e]) for e in value.list()]
        return matrix(target, *value.dimensions(), entries)

    return moved(moved(polynomials, copy).left_quo_rem(moved(factor, copy))[0], ring)


def popov_basis(kind: RationalKind, value: Matrix) -> PolynomialMatrix:
    """Return the Popov basis of the polynomial vectors in the row space of ``value``."""
    rows, n = [], value.ncols()
    done: list[tuple[PolynomialMatrix, list[list[Polynomial]]]] = []
    for columns, block in summands(value):
        basis = next((basis for earlier, basis in done if earlier == block), None)
        if basis is None:
            independent = _reduced(_cleared(kind, block))
            basic = _left_quotient(independent, _left_factor(independent))
            basis = [[kind.polynomial(e.list()) for e in row] for row in _popov(basic).rows()]
            done.append((block, basis))
        for entries in basis:
            placed = dict(zip(columns, entries))
            rows.append([placed.get(j, kind.ring.zero()) for j in range(n)])
    return matrix(kind.ring, len(rows), n, sorted(rows, key=_pivot))


def check_basic_reduced(name: str, value: PolynomialMatrix) -> None:
    """Raise an error unless ``value`` is a basic, row reduced matrix over `F[z]`."""
    kind = rational_kind(name, value, fractions=False)
    degrees = row_degrees(value)
    leading = [[entry[degree] for entry in row] for row, degree in zip(value.rows(), degrees)]
    if (
        -1 in degrees
        or field_matrix(kind.constants.field, leading, value.ncols()).rank() < value.nrows()
    ):
        fault = "its leading coefficients are dependent"
    elif any(max(row_degrees(_left_factor(_cleared(kind, b)))) > 0 for _, b in summands(value)):
        fault = "its maximal minors have a common factor"
    else:
        return
    raise ValueError(
        f"{name} must be basic and reduced, but {fault}; pass basic_reduced_matrix({name})"
    )
