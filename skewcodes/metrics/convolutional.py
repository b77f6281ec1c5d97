r"""
Convolutional codes: encoders, Forney indices, free distance and column distances

A subspace of `F(z)^n` is a convolutional code. Its polynomial vectors are streams of blocks in
`F^n`, with `z` as the delay. They have a basis `P` over `F[z]`; such a matrix is called *basic*.
It is not catastrophic, because only finite inputs give finite outputs. It is *reduced* if the sum
of its row degrees is as small as can be. Those degrees are then the *Forney indices* of the code,
their sum is its *degree* `\delta`, and their maximum is its *memory*.

The *free distance* is the least number of nonzero coefficients in a nonzero polynomial codeword.
It is at least the Hamming distance over `F(z)`, which counts nonzero entries, and at most the
generalized Singleton bound `(n - k)(\lfloor \delta / k \rfloor + 1) + \delta + 1`. It is the weight
of a lightest path that leaves and returns to zero among the `q^\delta` states of the encoder.
Direct summands, such as interleaved copies of one code, are searched one at a time.

EXAMPLES::

    sage: from skewcodes.metrics.convolutional import *
    sage: K.<z> = FunctionField(GF(2))
    sage: P = basic_reduced_matrix(matrix(K, [[1, (1 + z^2) / (1 + z + z^2)]])); P
    [z^2 + z + 1     z^2 + 1]
    sage: forney_indices(P), free_distance(P), column_distances(P, 6)
    ([2], 5, [2, 3, 3, 4, 4, 5, 5])
"""

from __future__ import annotations

from sage.matrix.constructor import matrix

from skewcodes._checks import integer
from skewcodes._compat import matrix as field_matrix
from skewcodes._types import Array, Matrix, PolynomialMatrix, Vector
from skewcodes.arrays import symbols_of
from skewcodes.convolutional import (
    Blocks,
    Filter,
    Stream,
    check_basic_reduced,
    encode_blocks,
    popov_basis,
    rational_kind,
    row_degrees,
    summands,
    taps_of,
)
from skewcodes.metrics._state_graph import StateGraph, lightest_row
from skewcodes.metrics.distance import DistanceSearch
from skewcodes.work_limits import LimitError

__all__ = [
    "basic_reduced_matrix",
    "column_distances",
    "encode_stream",
    "forney_indices",
    "free_distance",
    "free_distance_bounds",
]


def basic_reduced_matrix(G: Matrix | PolynomialMatrix) -> PolynomialMatrix:
    r"""
    Return the basic, reduced matrix in Popov form with the same row space as ``G``.

    ``G`` is a matrix over `F(z)` or `F[z]`, with `F` finite; its rows may be dependent. The
    result is an immutable matrix over `F[z]`, and depends on the row space only.

    EXAMPLES:

    This encoder is catastrophic, because its entries share the factor `z + 1`::

        sage: from skewcodes.metrics.convolutional import basic_reduced_matrix
        sage: R.<z> = GF(2)[]
        sage: basic_reduced_matrix(matrix([[z + 1, z^2 + 1]]))
        [    1 z + 1]
    """
    basis = popov_basis(rational_kind("G", G, fractions=True), G)
    basis.set_immutable()
    return basis


def forney_indices(P: PolynomialMatrix) -> list[int]:
    r"""
    Return the row degrees of the basic, reduced matrix ``P``, in increasing order.

    EXAMPLES::

        sage: from skewcodes.metrics.convolutional import forney_indices
        sage: R.<z> = GF(2)[]
        sage: forney_indices(matrix([[1, z, z^2 + 1], [1, 1, 1]]))
        [0, 2]
        sage: forney_indices(matrix([[z, z^2]]))
        Traceback (most recent call last):
        ...
        ValueError: P must be basic and reduced, but its maximal minors have a common factor;
        pass basic_reduced_matrix(P)
    """
    check_basic_reduced("P", P)
    return sorted(row_degrees(P))


def free_distance(P: PolynomialMatrix, lower: int = 1, progress: bool | None = None) -> int:
    r"""
    Return the free distance of the code of the basic, reduced matrix ``P``.

    INPUT:

    - ``lower`` -- a proven lower bound, such as the Hamming distance over `F(z)`; it is trusted,
      and the search stops when it is met
    - ``progress`` -- whether to show a progress bar; by default, only when interactive

    The search is refused if a direct summand has more states, or more inputs in one state, than
    ``limits.states``, or if its edges would pass ``limits.work``.

    EXAMPLES::

        sage: from skewcodes.metrics.convolutional import free_distance
        sage: R.<z> = GF(2)[]
        sage: free_distance(matrix([[1 + z + z^2 + z^3 + z^6, 1 + z^2 + z^3 + z^5 + z^6]]))
        10
        sage: free_distance(matrix([[1 + z + z^30, 1 + z^30]]))
        Traceback (most recent call last):
        ...
        LimitError: the free distance needs 2^30 states, past the limit of 1048576; raise
        skewcodes.limits.states, or call free_distance_bounds() for a proven interval
    """
    low, high, refusal = _free_distance(P, lower, progress)
    if refusal is not None and low < high:
        raise refusal
    return high


def free_distance_bounds(
    P: PolynomialMatrix, lower: int = 1, progress: bool | None = None
) -> tuple[int, int]:
    r"""
    Return proven lower and upper bounds on the free distance.

    They are equal wherever :func:`free_distance`, which takes the same arguments, has an answer.
    Past its limits they come from ``lower``, the generalized Singleton bound and the weights of
    the rows.

    EXAMPLES::

        sage: from skewcodes.metrics.convolutional import free_distance_bounds
        sage: R.<z> = GF(2)[]
        sage: free_distance_bounds(matrix([[1 + z + z^2, 1 + z^2]]))
        (5, 5)
        sage: free_distance_bounds(matrix([[1 + z + z^30, 1 + z^30]]), lower=2)
        (2, 5)
    """
    return _free_distance(P, lower, progress)[:2]


def _distinct_summands(P: PolynomialMatrix) -> list[PolynomialMatrix]:
    check_basic_reduced("P", P)
    if not P.nrows():
        raise ValueError("P has no rows: the zero code has no nonzero word, and so no distance")
    distinct: list[PolynomialMatrix] = []
    for _, block in summands(P):
        if block not in distinct:
            distinct.append(block)
    return distinct


def _block_distance(constants: Matrix, lower: int, progress: bool | None) -> int:
    """Return the distance of an encoder without memory."""
    search = DistanceSearch(constants, lower)
    search.run(progress=progress)
    return search.upper


def _coefficients(P: PolynomialMatrix, delay: int) -> Matrix:
    rows = [[entry[delay] for entry in row] for row in P.rows()]
    return field_matrix(P.base_ring().base_ring(), rows, P.ncols())


def _free_distance(
    P: PolynomialMatrix, lower: int, progress: bool | None
) -> tuple[int, int, LimitError | None]:
    """Return bounds on the free distance, and the reason why a summand was not searched."""
    lower = max(1, integer("lower", lower, minimum=0))
    parts = _distinct_summands(P)
    upper, refusal = min(map(lightest_row, parts)), None
    for part in parts:
        (k, n), degree = part.dimensions(), sum(row_degrees(part))
        upper = min(upper, (n - k) * (degree // k + 1) + degree + 1)
        if upper <= lower:
            break
        try:
            if degree == 0:
                distance = _block_distance(_coefficients(part, 0), lower, progress)
            else:
                way_out = "call free_distance_bounds() for a proven interval"
                graph = StateGraph(part, 1, "the free distance", way_out)
                distance = graph.free_distance(lower, progress)
            upper = min(upper, distance)
        except LimitError as error:
            refusal = error
    if upper < lower:
        raise ValueError(
            f"lower = {lower} is not a lower bound: the free distance is at most {upper}; "
            "leave it out if none is proven"
        )
    return (upper if refusal is None else lower), upper, refusal


def column_distances(P: PolynomialMatrix, depth: int, progress: bool | None = None) -> list[int]:
    r"""
    Return the column distances `d_0, \dots, d_{\text{depth}}` of the basic, reduced matrix ``P``.

    `d_j` is the least weight of the first `j + 1` blocks of a codeword whose first block is not
    zero. These numbers rise to the free distance. The limits are those of :func:`free_distance`,
    but delays past ``depth`` add no states.

    EXAMPLES::

        sage: from skewcodes.metrics.convolutional import column_distances
        sage: R.<z> = GF(2)[]
        sage: column_distances(matrix([[1 + z + z^30, 1 + z^30]]), 4)
        [2, 3, 3, 3, 3]
    """
    depth = integer("depth", depth, minimum=0, maximum=10**6)
    found = []
    for part in _distinct_summands(P):
        entries = [entry.truncate(depth + 1) for entry in part.list()]
        visible = matrix(part.base_ring(), *part.dimensions(), entries)
        degree = sum(row_degrees(visible))
        if degree == 0:
            found.append([_block_distance(_coefficients(part, 0), 1, progress)] * (depth + 1))
        else:
            # A basic encoder gains weight at least once in every degree + 1 blocks.
            passes = min(depth, (degree + 1) * lightest_row(visible))
            graph = StateGraph(visible, passes, "the last column distance", "lower the depth")
            found.append(graph.column_distances(depth, progress))
    return [min(distances) for distances in zip(*found)]


def encode_stream(
    P: PolynomialMatrix, blocks: Stream, terminate: bool = True
) -> Array | list[Vector]:
    r"""
    Return the blocks that the encoder ``P`` puts out: vectors over `F`, or an array for an array.

    INPUT:

    - ``P`` -- a `k \times n` matrix over `F[z]`
    - ``blocks`` -- the input, a list of vectors, lists or tuples of `k` elements of `F`; or
      a NumPy array of their ``to_integer()``, one block a row; or a 3-d array of such frames
    - ``terminate`` -- whether to feed zero blocks at the end until the encoder is empty; this
      adds as many blocks as the degree of ``P``

    EXAMPLES::

        sage: from skewcodes.metrics.convolutional import encode_stream
        sage: R.<z> = GF(2)[]
        sage: P = matrix([[1 + z + z^2, 1 + z^2]])
        sage: encode_stream(P, [[1], [0], [1]])
        [(1, 1), (1, 0), (0, 0), (1, 0), (1, 1)]
        sage: encode_stream(P, [[1], [0], [1]], terminate=False)
        [(1, 1), (1, 0), (0, 0)]
        sage: import numpy
        sage: encode_stream(P, numpy.array([[1], [1]])).tolist()
        [[1, 1], [0, 1], [0, 1], [1, 1]]
    """
    symbols = symbols_of(rational_kind("P", P, fractions=False).constants.field)
    given = Blocks(symbols, blocks, P.nrows())
    return given.alike(encode_blocks(Filter(symbols, taps_of(symbols, P)), given.frames, terminate))
