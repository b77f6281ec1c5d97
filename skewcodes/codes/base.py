r"""
The base of every code

:class:`LinearCodeBase` is what a code can do with no more than a generator matrix. It checks
arguments and hands the work to its parts. A family subclasses it, and supplies a span, a proven
bound on the distance, and its own encoders and decoders.
"""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from math import comb
from typing import TYPE_CHECKING, ClassVar

from sage.categories.modules import Modules
from sage.coding.abstract_code import AbstractCode
from sage.coding.decoder import Decoder
from sage.coding.encoder import Encoder
from sage.coding.extended_code import ExtendedCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.coding.punctured_code import PuncturedCode
from sage.misc.cachefunc import cached_method
from sage.modules.free_module import VectorSpace
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from skewcodes._checks import brief, flag, integer
from skewcodes._types import (
    Array,
    Element,
    Field,
    Json,
    Matrix,
    PolynomialMatrix,
    Reduction,
    Space,
    Vector,
    Word,
)
from skewcodes.codes import storage
from skewcodes.codes._streams import StreamEncoder, Streams
from skewcodes.codes.encoders import Message, SkewSystematicEncoder
from skewcodes.codes.parts import _constructions as constructions
from skewcodes.codes.parts._bulk import ArrayLike, Bulk, takes_erasures
from skewcodes.codes.parts._distances import Distances
from skewcodes.codes.parts._export import export
from skewcodes.codes.parts._framing import Framing
from skewcodes.codes.parts._inherited import guarded, require_finite, with_guards
from skewcodes.codes.parts._registry import Registry
from skewcodes.codes.parts._span import Span
from skewcodes.codes.quantum import QuantumCode
from skewcodes.codes.results import DecodedArray
from skewcodes.convolutional import Mask, Stream
from skewcodes.decoders import (
    GENERIC_DECODERS,
    ListDecoder,
    RadiusDecoder,
    Reception,
    check_listing,
)
from skewcodes.decoders.generic.half_distance import HalfDistanceDecoder
from skewcodes.fields import Automorphism
from skewcodes.metrics import convolutional, draw_weights
from skewcodes.metrics.distance import DistanceSearch

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Seconds spent on the Hamming distance when the state graph is too large to search.
_HAMMING_SECONDS = 2
_SAGE_ALGORITHMS = ("binary", "gap", "guava", "leon")


@with_guards
class LinearCodeBase(AbstractLinearCode):
    r"""
    The base class of the codes of this package. To make one, see :func:`~skewcodes.linear_code`.

    A code equals any code with the same words, Sage's own included, and equal codes of this package
    hash alike. Sage hashes the text and the matrix of a code, which differ between equal codes. So
    before mixing Sage's codes with these in a set or a dictionary, pass them through
    :func:`~skewcodes.linear_code`.

    EXAMPLES::

        sage: from skewcodes import LinearCodeBase, SkewBCHCode, linear_code
        sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
        sage: isinstance(C, LinearCodeBase), C == LinearCode(C.generator_matrix())
        (True, True)
        sage: len({C, linear_code(C.systematic_generator_matrix())})
        1
    """

    _stored_as: ClassVar[str]  # the name of the class in the stored data
    _stored_keys: ClassVar[tuple[str, ...]]  # the keys of _arguments()
    _stores_roots: ClassVar[bool] = False  # whether the data must have roots

    def __init__(
        self,
        span: Span,
        bound: Callable[[], int],
        encoders: Mapping[str, Callable[..., Encoder]],
        decoders: Mapping[str, Callable[..., Decoder]],
        default_decoder: str,
    ) -> None:
        """``bound`` proves a lower bound on the distance. The first encoder is the default."""
        kind = span.kind
        all_encoders = {**encoders, "Systematic": SkewSystematicEncoder}
        all_encoders.update({"Stream": StreamEncoder} if kind.is_convolutional else {})
        all_decoders = {**decoders, "HalfDistance": HalfDistanceDecoder}
        all_decoders.update(GENERIC_DECODERS if kind.is_finite else {})
        self.span = span
        self.distances = Distances(span, bound)
        self._encoders = Registry[Encoder]("encoder", self, all_encoders)
        self._decoders = Registry[Decoder]("decoder", self, all_decoders)
        self._bulk = Bulk(span)

        # Sage's constructor declares every code finite, so its steps are taken here instead.
        self._registered_encoders = self._encoders.builders
        self._registered_decoders = self._decoders.builders
        self._dimension, self.Element = ZZ(span.dimension), span.space.Element
        AbstractCode.__init__(self, ZZ(span.length), next(iter(encoders)), default_decoder)
        category = Modules(kind.field).FiniteDimensional().WithBasis()
        category = category.Finite() if kind.is_finite else category
        Parent.__init__(self, base=kind.field, facade=span.space, category=category)

    # What a family may override.

    def _like(self, span: Span, bound: Callable[[], int]) -> LinearCodeBase:
        """Return the code of a dual or a hull; in this family, if the span has a shift."""
        return self._constructed(span, bound)

    def _usual_decoder(self, radius: int | None) -> str | None:
        """Name the family's decoder, if it guarantees this radius, or else at least one error."""
        return None

    def _designed_distance(self) -> int | None:
        return None

    def _kind_of_code(self) -> str:
        return "linear code"

    def _details(self) -> str:
        return ""

    def _arguments(self) -> Json:
        """Return what is stored, beside the twist."""
        raise NotImplementedError

    @classmethod
    def _from_arguments(cls, sigma: Automorphism, arguments: Json, roots: Json) -> LinearCodeBase:
        raise NotImplementedError

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        storage._register(cls)

    # The code as a vector space.

    def ambient_space(self) -> Space:
        r"""
        Return `L^n`.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(4, 'b').frobenius_endomorphism(), 6, 2).ambient_space()
            Vector space of dimension 6 over Finite Field in b of size 2^2
        """
        return self.span.space

    def generator_matrix(self, encoder_name: str | None = None, **kwargs: object) -> Matrix:
        r"""
        Return the matrix of an encoder, by default of the default one.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: linear_code(matrix(GF(3), [[2, 1, 1]])).generator_matrix("Systematic")
            [1 2 2]
        """
        return self.encoder(encoder_name, **kwargs).generator_matrix()

    def parity_check_matrix(self) -> Matrix:
        r"""
        Return a parity check matrix; for a skew cyclic code, the shifts of one word of the dual.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: C.generator_matrix() * C.parity_check_matrix().T == 0
            True
        """
        return self.span.check_matrix

    def syndrome(self, r: Word) -> Vector:
        r"""
        Return the product of the parity check matrix with the word ``r``.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: C.syndrome([1, 0, 0, 0, 0, 0])
            (1, 0)
        """
        kind, values = self.span.kind, self.span.checks(self.span.read("r", r))
        return VectorSpace(kind.field, len(values))(kind.from_working(values))

    def cardinality(self) -> int:
        r"""
        Return the number of codewords.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 3, 2).cardinality()
            +Infinity
        """
        if self.span.kind.is_finite:
            return self.base_field().order() ** self.dimension()
        return Infinity if self.dimension() else ZZ.one()

    def __len__(self) -> int:
        if self.cardinality() is Infinity:
            raise TypeError(f"the {self} is infinite; its length is C.length()")
        return int(self.cardinality())

    def __iter__(self) -> Iterator[Vector]:
        if not self.dimension():
            return iter([self.zero()])
        require_finite(self, "listing the words", "use random_element()")
        return AbstractLinearCode.__iter__(self)

    def __contains__(self, word: object) -> bool:
        try:
            entries = self.span.read("word", word)
        except (TypeError, ValueError):
            return False
        return self.span.checks.kills(entries)

    def __call__(self, word: Word | int = 0) -> Vector:
        """Return a codeword as a vector, or encode a message."""
        if not hasattr(word, "__len__") and word == 0:
            return self.zero()
        entries = self.span.kind.elements("word", word)
        if len(entries) != self.length():
            return self.encode(entries)
        if entries not in self:
            raise ValueError(f"word must be a codeword, but {brief(word)} is not; decode it first")
        return self.span.vector(entries)

    def _an_element_(self) -> Vector:
        word, zero = self.span.least_word, self.base_field().zero()
        return self.span.vector(word + [zero] * (self.span.length - len(word)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AbstractLinearCodeNoMetric):
            return False
        if self.ambient_space() != other.ambient_space() or self.dimension() != other.dimension():
            return False
        if isinstance(other, LinearCodeBase):
            return self.span.least_word == other.span.least_word and self.span.lies_in(other.span)
        return all(row in self for row in other.gens())

    def __hash__(self) -> int:
        return self.span.digest

    def _repr_(self) -> str:
        size, field = f"[{self.length()}, {self.dimension()}]", self.span.kind.short_name()
        return f"{size} {self._kind_of_code()} over {field}{self._details()}"

    def _latex_(self) -> str:
        size, field = f"[{self.length()}, {self.dimension()}]", self.span.kind.latex_name()
        details = self._details() and rf"\text{{{self._details()}}}"
        return rf"{size}\text{{ {self._kind_of_code()} over }}{field}{details}"

    def is_subcode(self, other: AbstractLinearCodeNoMetric) -> bool:
        r"""
        Return whether every word of this code lies in ``other``; ``C <= D`` asks the same.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C, D = (SkewBCHCode(GF(32).frobenius_endomorphism(), 10, d) for d in (4, 3))
            sage: C.is_subcode(D), D <= C
            (True, False)
        """
        if not isinstance(other, AbstractLinearCodeNoMetric):
            raise TypeError(f"other must be a linear code, not {brief(other)}")
        if isinstance(other, LinearCodeBase) and self.span.space is other.span.space:
            return self.span.lies_in(other.span)
        if not other.base_field().has_coerce_map_from(self.base_field()):
            raise ValueError(
                f"other must be a code over {self.base_field()} or a field that it coerces into, "
                f"not over {other.base_field()}; embed the rows of generator_matrix() yourself"
            )
        return self.length() == other.length() and all(row in other for row in self.gens())

    def __le__(self, other: AbstractLinearCodeNoMetric) -> bool:
        return self.is_subcode(other)

    def __lt__(self, other: AbstractLinearCodeNoMetric) -> bool:
        return self.is_subcode(other) and self.dimension() < other.dimension()

    # Storage and export.

    def to_dict(self) -> Json:
        r"""
        Return the code as plain JSON data; :func:`~skewcodes.code_from_dict` reads it.

        A finite field that no call of ``GF`` gives, such as a residue field, raises ``ValueError``.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: data = SkewBCHCode(GF(4, 'b').frobenius_endomorphism(), 6, 2).to_dict()
            sage: data["version"], data["class"], data["arguments"]
            (1, 'SkewBCHCode', {'designed_distance': 2, 'jump_size': 1, 'length': 6, 'offset': 0})
        """
        storage._check_restorable(self.span.kind)
        return storage.code_data(self)

    def __reduce__(self) -> Reduction:
        return storage._pickled(self)

    def export(self, format: str) -> str:
        r"""
        Return text that rebuilds the code as ``C``, over a field with the same modulus.

        ``format`` is ``"magma"``, ``"gap"`` (with GUAVA), ``"sage"`` or ``"latex"``. The first two
        need a finite field. The Magma text has never been run in Magma.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: print(SkewBCHCode(GF(4, 'b').frobenius_endomorphism(), 4, 2).export("sage"))
            F = GF(4, name='b', modulus=[1, 1, 1])
            a = F.gen()
            G = matrix(F, [
            ...
            ])
            C = LinearCode(G)
        """
        return export(self.span, format, self.to_dict)

    # Duality.

    @cached_method
    def dual_code(self) -> LinearCodeBase:
        r"""
        Return the dual. A code with a skew shift has a dual with one, for the inverse constant.

        If a defining set determines the code, the dual has the complementary set for the dual
        normal element, and so it has the algebraic decoders.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, SkewReedSolomonCode
            sage: sigma = GF(2^7).frobenius_endomorphism()
            sage: D = SkewBCHCode(sigma, 14, 3).dual_code()
            sage: D.defining_set(), D.decoder().decoding_radius()
            ([2, 3, 4, 5, 6, 9, 10, 11, 12, 13], 2)
            sage: SkewReedSolomonCode(sigma, 3).dual_code()
            [7, 2] skew Reed-Solomon code over GF(128)
        """
        return self._dual()

    def _dual(self) -> LinearCodeBase:
        return self._like(constructions.dual(self.span), lambda: 1)

    def hermitian_dual_code(self) -> LinearCodeBase:
        r"""
        Return the dual under `\sum_i u_i v_i^q`, over a field of `q^2` elements.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(16).frobenius_endomorphism(), 8, 2)
            sage: u, v = C.random_element(), C.hermitian_dual_code().random_element()
            sage: sum(a * b^4 for a, b in zip(u, v))
            0
        """
        bar = constructions.conjugation(self.span.kind)
        return self.dual_code()._conjugate(bar)

    def _conjugate(self, bar: Automorphism) -> LinearCodeBase:
        return self._like(constructions.conjugate(self.span, bar), lambda: self.distances.lower)

    def is_self_orthogonal(self, hermitian: bool = False) -> bool:
        r"""
        Return whether the code lies in its dual, or in its Hermitian dual.

        EXAMPLES::

            sage: from skewcodes import SkewCyclicCode, skew_polynomial_ring
            sage: R.<x> = skew_polynomial_ring(GF(4).frobenius_endomorphism())
            sage: SkewCyclicCode((x^4 - 1) // (x + 1), 4).is_self_orthogonal()
            True
        """
        return constructions.is_self_orthogonal(self.span, bool(hermitian))

    def is_self_dual(self, hermitian: bool = False) -> bool:
        r"""
        Return whether the code is its own dual, or its own Hermitian dual.

        EXAMPLES::

            sage: from skewcodes import SkewCyclicCode, skew_polynomial_ring
            sage: L.<a> = GF(4)
            sage: R.<x> = skew_polynomial_ring(L.frobenius_endomorphism())
            sage: C = SkewCyclicCode(R([1, 1, a, 1, a^2, 1, 1]), 12)
            sage: C.is_self_dual(), C.is_self_dual(hermitian=True)
            (True, False)
        """
        return self.is_self_orthogonal(hermitian) and 2 * self.dimension() == self.length()

    def hull(self, hermitian: bool = False) -> LinearCodeBase:
        r"""
        Return the intersection with the dual, or with the Hermitian dual.

        It is of the same family if that dual has the same shift.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: linear_code(codes.HammingCode(GF(2), 3)).hull()
            [7, 3] linear code over GF(2)
        """
        dual = self.hermitian_dual_code() if flag("hermitian", hermitian) else self.dual_code()
        return self._meet(dual)

    def _meet(self, other: LinearCodeBase) -> LinearCodeBase:
        span = constructions.intersection(self.span, other.span)
        return self._like(span, lambda: max(self.distances.lower, other.distances.lower))

    def quantum_code(self, hermitian: bool = False) -> QuantumCode:
        r"""
        Return the `[[n, 2k - n]]` stabilizer code of a code that contains its dual.

        This is the CSS construction, or with ``hermitian`` the one from a field of `q^2` elements.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: Q = linear_code(codes.HammingCode(GF(4), 2)).quantum_code(hermitian=True)
            sage: Q, Q.minimum_distance()
            ([[5, 1]] quantum code over GF(2), 3)
        """
        return QuantumCode(self, hermitian)

    # Codes that are made from codes. They are instances of Sage's classes and of this one.

    def _constructed(self, span: Span, bound: Callable[[], int]) -> LinearCodeBase:
        from skewcodes.codes.derived import _constructed

        return _constructed(self, span, bound)

    def _partner(self, name: str, other: object, *alike: str) -> LinearCodeBase:
        """Return the argument ``name`` as a code of ours that agrees with this one in ``alike``."""
        from skewcodes.codes.general import linear_code

        if not isinstance(other, AbstractLinearCodeNoMetric):
            raise TypeError(f"{name} must be a linear code, not {brief(other)}; use linear_code")
        for what in ("base_field", *alike):
            if (mine := getattr(self, what)()) != (theirs := getattr(other, what)()):
                if what == "base_field" and mine.has_coerce_map_from(theirs):
                    other = linear_code(other.generator_matrix().change_ring(mine))
                    continue
                raise ValueError(f"{name} must have the {what}() {mine} of this code, not {theirs}")
        return other if isinstance(other, LinearCodeBase) else linear_code(other)

    def punctured(self, L: Iterable[int]) -> LinearCodeBase:
        r"""
        Return the code without the positions ``L``, as a ``PuncturedCode``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(2^40).frobenius_endomorphism(), 15)
            sage: C.punctured([0, 1]).minimum_distance()
            13
        """
        from skewcodes.codes.derived import Punctured

        return Punctured(self, L)

    def shortened(self, L: Iterable[int]) -> LinearCodeBase:
        r"""
        Return the words that are zero at the positions ``L``, without these positions.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(3), 16, 7).shortened([0])
            sage: C, C.decoder().decoding_radius()
            ([15, 3] linear code over GF(256), 6)
        """
        span = constructions.shortened(self.span, constructions.positions(L, self.span.length))
        return self._constructed(span, lambda: self.distances.lower)

    def extended_code(self) -> LinearCodeBase:
        r"""
        Return the code with one more entry, which makes the sum zero, as an ``ExtendedCode``.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: linear_code(codes.HammingCode(GF(2), 3)).extended_code().minimum_distance()
            4
        """
        from skewcodes.codes.derived import Extended

        return Extended(self)

    def direct_sum(self, other: AbstractLinearCodeNoMetric) -> LinearCodeBase:
        r"""
        Return the code of the words `(u | v)`, for `u` in this code and `v` in ``other``.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: C = linear_code(codes.HammingCode(GF(2), 3))
            sage: C.direct_sum(C).minimum_distance()
            3
        """
        D = self._partner("other", other)
        span = constructions.direct_sum(self.span, D.span)
        return self._constructed(span, lambda: min(self.distances.lower, D.distances.lower))

    def juxtapose(self, other: AbstractLinearCodeNoMetric) -> LinearCodeBase:
        r"""
        Return the code of the two generator matrices side by side.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: C = linear_code(codes.HammingCode(GF(2), 3))
            sage: C.juxtapose(C).minimum_distance()
            6
        """
        D = self._partner("other", other, "dimension")
        span = constructions.juxtaposed(self.span, D.span)
        return self._constructed(span, lambda: self.distances.lower + D.distances.lower)

    def u_u_plus_v_code(self, other: AbstractLinearCodeNoMetric) -> LinearCodeBase:
        r"""
        Return the code of the words `(u | u + v)`, for `u` in this code and `v` in ``other``.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: C = linear_code(codes.HammingCode(GF(2), 3))
            sage: C.u_u_plus_v_code(C.dual_code()).minimum_distance()
            4
        """
        D = self._partner("other", other, "length")
        span = constructions.u_u_plus_v(self.span, D.span)
        return self._constructed(span, lambda: min(2 * self.distances.lower, D.distances.lower))

    def product_code(self, other: AbstractLinearCodeNoMetric) -> LinearCodeBase:
        r"""
        Return the tensor product.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: C = linear_code(codes.HammingCode(GF(2), 3))
            sage: C.product_code(C).minimum_distance()
            9
        """
        D = self._partner("other", other)
        span = constructions.product(self.span, D.span)
        return self._constructed(span, lambda: self.distances.lower * D.distances.lower)

    def construction_x(
        self, other: AbstractLinearCodeNoMetric, aux: AbstractLinearCodeNoMetric
    ) -> LinearCodeBase:
        r"""
        Return this code with a tail from ``aux`` on the words outside the subcode ``other``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode, linear_code
            sage: C, D = (SkewReedSolomonCode(GF(32).frobenius_endomorphism(), d) for d in (3, 4))
            sage: C.construction_x(D, linear_code(matrix(GF(32), [[1]]))).minimum_distance()
            4
        """
        D, A = self._partner("other", other, "length"), self._partner("aux", aux)
        span = constructions.construction_x(self.span, D.span, A.span)
        if A.dimension() < self.dimension() - D.dimension():
            return self._constructed(span, lambda: self.distances.lower)
        return self._constructed(
            span, lambda: min(D.distances.lower, self.distances.lower + A.distances.lower)
        )

    def permuted_code(self, p: Callable[[int], int]) -> LinearCodeBase:
        r"""
        Return the code with its positions moved by ``p``, a permutation of `1, \dots, n`.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: C = linear_code(matrix(GF(5), [[1, 2, 3]]))
            sage: C.permuted_code(Permutation([2, 3, 1])).generator_matrix("Systematic")
            [1 4 3]
        """
        span = constructions.permuted(
            self.span, constructions.permutation("p", p, self.span.length)
        )
        return self._constructed(span, lambda: self.distances.lower)

    def galois_closure(self, F0: Field) -> LinearCodeBase:
        r"""
        Return the least code that holds this one and is stable under the Galois group over ``F0``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 4).galois_closure(GF(2))
            [4, 4] linear code over GF(16)
        """
        require_finite(self, "galois_closure")
        return self._constructed(constructions.galois_closure(self.span, F0), lambda: 1)

    def is_permutation_automorphism(self, g: Callable[[int], int]) -> bool:
        r"""
        Return whether ``g``, a permutation of `1, \dots, n`, maps the code to itself.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(4).frobenius_endomorphism(), 4, 2)
            sage: C.is_permutation_automorphism(Permutation([3, 4, 1, 2]))
            True
        """
        order = constructions.permutation("g", g, self.span.length)
        return all([row[j] for j in order] in self for row in self.gens())

    # Distance and weights.

    def _check_algorithm(self, algorithm: object) -> None:
        # What stands in for a class of Sage takes its names; the answer is the same.
        is_sages = isinstance(self, (LinearCode, PuncturedCode, ExtendedCode))
        if algorithm is not None and not (is_sages and algorithm in _SAGE_ALGORITHMS):
            raise ValueError(
                f"algorithm must be None, not {brief(algorithm)}: the method is chosen by its "
                "cost; for those of Sage, use LinearCode(C.generator_matrix())"
            )

    def _require_words(self) -> None:
        if not self.dimension():
            raise ValueError(f"the {self} has no nonzero word, and so no distance")

    def _searched(
        self, progress: bool | None, time_limit: float | None = None, stop_below: int | None = None
    ) -> DistanceSearch:
        self._require_words()
        self.distances.search.run(time_limit, stop_below=stop_below, progress=progress)
        return self.distances.search

    def minimum_distance(self, algorithm: str | None = None, progress: bool | None = None) -> int:
        r"""
        Return the exact minimum Hamming distance, over `F(z)` too.

        Work past ``limits.work`` is refused; :meth:`distance_bounds` then gives an interval. After
        Ctrl-C the bounds reached are kept. ``progress`` shows or hides a progress bar; by default
        it shows in long interactive runs.

        EXAMPLES::

            sage: from skewcodes import SkewHartmannTzengCode
            sage: M.<a> = GF(2^24)
            sage: sigma = GF(64).frobenius_endomorphism()
            sage: C = SkewHartmannTzengCode(sigma, 24, 4, 1, 1, 7, alpha=a^9)
            sage: C.designed_distance(), C.minimum_distance()
            (5, 15)
        """
        self._check_algorithm(algorithm)
        return ZZ(self._searched(progress).upper)

    def minimum_weight_codeword(self, progress: bool | None = None) -> Vector:
        r"""
        Return a nonzero codeword of least weight.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: C = SkewBCHCode(L.hom(1/(z + 1)), 12, 3)
            sage: c = C.minimum_weight_codeword()
            sage: c in C, c.hamming_weight()
            (True, 3)
        """
        return self._searched(progress).word

    def minimum_distance_if_at_least(self, bound: int) -> int | None:
        r"""
        Return the minimum distance, or ``None`` as soon as a word lighter than ``bound`` turns up.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(32).frobenius_endomorphism(), 3)
            sage: C.minimum_distance_if_at_least(3), C.minimum_distance_if_at_least(4)
            (3, None)
        """
        bound = integer("bound", bound)
        upper = self._searched(False, stop_below=max(bound, 0)).upper
        return ZZ(upper) if upper >= bound else None

    def distance_bounds(
        self, time_limit: float = 1, progress: bool | None = None
    ) -> tuple[int, int]:
        r"""
        Search for about ``time_limit`` seconds, and return proven lower and upper bounds.

        A further call goes on from where this one stopped.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(), 128, 5)
            sage: lower, upper = C.distance_bounds(0.2)
            sage: 5 <= lower < upper <= 65
            True
        """
        search = self._searched(progress, time_limit)
        return ZZ(search.lower), ZZ(search.upper)

    def weight_distribution(
        self, algorithm: str | None = None, progress: bool | None = None
    ) -> builtins.list[int]:
        r"""
        Return the number of codewords of each weight from 0 to `n`.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).weight_distribution()
            [1, 0, 0, 60, 195]
        """
        self._check_algorithm(algorithm)
        require_finite(self, "weight_distribution", "use minimum_distance")
        return self.distances.weights(progress)

    spectrum = weight_distribution

    def plot_weight_distribution(self, ax: Axes | None = None) -> Figure:
        r"""
        Draw the weight distribution on a logarithmic scale, and return the matplotlib figure.

        A dashed line marks the designed distance, if the code was built for one.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3)
            sage: len(C.plot_weight_distribution().axes[0].patches)
            3
        """
        title = f"[{self.length()}, {self.dimension()}] over ${self.span.kind.latex_name()}$"
        return draw_weights(self.weight_distribution(), title, self._designed_distance(), ax)

    # Sage's own versions of these four are wrong over a field that is not prime.

    def support(self) -> builtins.list[int]:
        r"""
        Return the weights that codewords have.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).support()
            [0, 3, 4]
        """
        return [ZZ(weight) for weight, count in enumerate(self.weight_distribution()) if count]

    def binomial_moment(self, i: int) -> int:
        r"""
        Return the number of pairs of a set of `i` positions and a line of codewords inside it.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).binomial_moment(3)
            4
        """
        n, counts = self.length(), self.weight_distribution()
        i = integer("i", i, 0, n)
        words = sum(counts[w] * comb(n - w, i - w) for w in range(1, i + 1))
        return words // (self.base_field().order() - 1)

    def zeta_function(self, name: str = "T") -> Element:
        r"""
        Return Duursma's zeta function `P(T)/((1 - T)(1 - qT))`.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: ~SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).zeta_function()
            16*T^2 - 17*T + 1
        """
        polynomial = self.zeta_polynomial(name)
        variable = polynomial.parent().gen()
        return polynomial / ((1 - variable) * (1 - self.base_field().order() * variable))

    def chinen_polynomial(self) -> object:
        r"""
        Return Chinen's zeta polynomial. Sage's formula holds over a prime field only.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(16).frobenius_endomorphism(), 3).chinen_polynomial()
            Traceback (most recent call last):
            ...
            ValueError: chinen_polynomial needs a prime field, not GF(16); use zeta_polynomial
        """
        if self.span.kind.is_finite and self.base_field().degree() > 1:
            raise ValueError(
                f"chinen_polynomial needs a prime field, not {self.span.kind.short_name()}; "
                "use zeta_polynomial"
            )
        return guarded("chinen_polynomial")(self)

    # Encoders and decoders by name.

    def add_encoder(self, name: str, encoder: Callable[..., Encoder]) -> None:
        r"""
        Register an encoder class for this code alone.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, SkewVectorEncoder
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2)
            sage: C.add_encoder("Mine", SkewVectorEncoder); C.encoders_available()
            ['Mine', 'Polynomial', 'Systematic', 'Vector']
        """
        self._encoders.add(name, encoder)

    def add_decoder(self, name: str, decoder: Callable[..., Decoder]) -> None:
        r"""
        Register a decoder class for this code alone.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, SkewPGZDecoder
            sage: C = SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 3)
            sage: C.add_decoder("Mine", SkewPGZDecoder); C.decoder("Mine").decoding_radius()
            1
        """
        self._decoders.add(name, decoder)

    def default_encoder_name(self) -> str:
        r"""
        Return the name of the encoder that ``encode`` and the decoders use.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(8).frobenius_endomorphism(), 6, 2).default_encoder_name()
            'Vector'
        """
        return self._default_encoder_name

    def encoder(self, encoder_name: str | None = None, *args: object, **kwargs: object) -> Encoder:
        r"""
        Return one of the ``encoders_available()``.

        A skew cyclic code has ``"Vector"`` (the default), ``"Polynomial"`` and ``"Systematic"``.
        Over `F(z)`, ``"Stream"`` is the encoder of :meth:`encode_stream`.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 2).encoder("Systematic")
            Systematic encoder for [3, 2] skew Reed-Solomon code over GF(8)
        """
        name = self._default_encoder_name if encoder_name is None else encoder_name
        return self._encoders.named(name, *args, **kwargs)

    def decoder(self, decoder_name: str | None = None, *args: object, **kwargs: object) -> Decoder:
        r"""
        Return one of the ``decoders_available()``; the manual has a table of them.

        Without a name, this is the algebraic decoder of the largest guaranteed radius. Where that
        corrects nothing, it is ``"HalfDistance"``, with the largest radius that is quickly proven
        and within ``limits.decoder_search``. With ``radius=w``, it is the cheaper of the two that
        guarantees `w` errors. Codes that are derived from a skew cyclic code keep Sage's default
        where that is sound and quick.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, SkewHartmannTzengCode
            sage: sigma = GF(2^14).frobenius_endomorphism()
            sage: SkewHartmannTzengCode(sigma, 28, 4, 1, 1, 5).decoder()
            Hartmann-Tzeng decoder of radius 2 for [28, 16] skew Hartmann-Tzeng code over ...
            sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(3), 16, 7)
            sage: C.decoder()
            Berlekamp-Massey decoder of radius 3 for [16, 4] skew BCH code over GF(256) of ...
            sage: C.decoder(radius=5)
            Half-distance decoder of radius 5 for [16, 4] skew BCH code over GF(256) of ...
        """
        if (
            isinstance(decoder_name, str)
            and decoder_name == "Viterbi"
            and decoder_name not in self._decoders.builders
        ):
            raise ValueError(
                "decoder_name 'Viterbi' is for streams of a code over F(z); use "
                "decode_stream(blocks, 'Viterbi')"
            )
        if decoder_name is None:
            given = args[0] if args else kwargs.get("radius")
            radius = None if given is None else integer("radius", given, 0)
            if args[1:] or kwargs.keys() - {"radius"}:
                decoder_name = self._usual_decoder(0) or self._default_decoder_name
            elif (decoder_name := self._usual_decoder(radius)) is None:
                if radius is None:
                    return self._decoders.build(HalfDistanceDecoder.within_limits)
                decoder_name = "HalfDistance"
            elif radius is None:
                args, kwargs = (), {}
        return self._decoders.named(decoder_name, *args, **kwargs)

    def decode_to_code(
        self, word: Reception, decoder_name: str | None = None, *args: object, **kwargs: object
    ) -> Vector:
        r"""
        Return the codeword within the radius of the decoder, or raise ``DecodingError``.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 3).decode_to_code([0, 1, 0])
            (0, 0, 0)
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        if type(decoder) in GENERIC_DECODERS.values():
            word = self.span.vector(self.span.kind.elements("word", word, self.span.length))
        return decoder.decode_to_code(word)

    def decode_to_message(
        self,
        word: Reception,
        decoder_name: str | None = None,
        *args: object,
        encoder_name: str | None = None,
        **kwargs: object,
    ) -> Message:
        r"""
        Decode, and return the message under the encoder ``encoder_name``.

        All other arguments go to the decoder.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<b> = GF(2^7)
            sage: C = SkewReedSolomonCode(L.frobenius_endomorphism(), 6)
            sage: y = C.encode([b, 1], "Systematic") + vector([1, 0, 0, 0, 0, 0, 0])
            sage: C.decode_to_message(y, "PGZ", radius=1, encoder_name="Systematic")
            (b, 1)
        """
        codeword = self.decode_to_code(word, decoder_name, *args, **kwargs)
        return self.encoder(encoder_name).unencode(codeword, nocheck=True)

    def decode_with_error(
        self, word: Reception, decoder_name: str | None = None, *args: object, **kwargs: object
    ) -> tuple[Vector, Vector]:
        r"""
        Return the decoded codeword and the error.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 3)
            sage: C.decode_with_error([0, 1, 0])
            ((0, 0, 0), (0, 1, 0))
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        if isinstance(decoder, RadiusDecoder):
            return decoder.decode_with_error(word)
        received = self.span.vector(self.span.kind.elements("word", word, self.span.length))
        codeword = decoder.decode_to_code(received)
        return codeword, received - codeword

    @cached_property
    def _lists(self) -> ListDecoder:
        return ListDecoder(self)

    def list_decode(self, word: Word, radius: int) -> builtins.list[Vector]:
        r"""
        Return all codewords within ``radius`` of ``word``, nearest first.

        The radius may pass half the distance. Work past ``limits.decoder_search`` is refused.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: C = linear_code(codes.HammingCode(GF(2), 3))
            sage: word = vector(GF(2), [1, 0, 0, 0, 0, 0, 0])
            sage: [(c - word).hamming_weight() for c in C.list_decode(word, 2)]
            [1, 2, 2, 2]
        """
        return self._lists(word, radius)

    # Arrays and bytes.

    def _chosen(self, decoder: Decoder | str | None) -> Decoder:
        if decoder is None or isinstance(decoder, str):
            return self.decoder(decoder)
        if not isinstance(decoder, Decoder):
            raise TypeError(f"decoder must be a Sage decoder or its name, not {brief(decoder)}")
        if decoder.code() is not self and self != decoder.code():
            raise ValueError(
                f"decoder belongs to the {decoder.code()}, which has other words; take it from "
                "this code with decoder(name)"
            )
        return decoder

    def encode_array(self, messages: ArrayLike) -> Array:
        r"""
        Encode each row of an integer array or a nested list, as ``encode`` does.

        A symbol is the ``to_integer()`` of an element. The result has the least unsigned type that
        holds the symbols, or Python integers past 64 bits.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: C = SkewReedSolomonCode(GF(8).frobenius_endomorphism(), 2)
            sage: C.encode_array([[1, 2], [0, 7]]).tolist()
            [[3, 0, 2], [0, 6, 7]]
        """
        require_finite(self, "encode_array", "use encode or encode_stream")
        return self._bulk.encode(messages)

    def decode_array(
        self,
        words: ArrayLike,
        decoder: Decoder | str | None = None,
        erasures: ArrayLike | None = None,
    ) -> DecodedArray:
        r"""
        Decode each row as ``decoder`` would, and return a :class:`~skewcodes.DecodedArray`.

        INPUT:

        - ``words`` -- an integer array or a nested list, as from :meth:`encode_array`
        - ``decoder`` -- a decoder or its name. By default it is :meth:`decoder`; with erasures,
          ``"ErrorErasure"`` stands in for the other algebraic decoders.
        - ``erasures`` -- a mask of the shape of ``words``, true where a symbol is lost

        ``"Rank"``, Sage's decoders and your own go word by word. The others run across rows.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(3), 16, 7)
            sage: words = C.encode_array([[1, 2, 3, 4], [5, 6, 7, 8]])
            sage: words[0, :3] = words[1, :5] = 255
            sage: C.decode_array(words).failed.tolist()
            [False, True]
            sage: C.decode_array(words, "HalfDistance").messages.tolist()
            [[1, 2, 3, 4], [5, 6, 7, 8]]
        """
        require_finite(self, "decode_array", "use decode_to_code or decode_stream")
        chosen = self._chosen(decoder)
        if erasures is not None and not takes_erasures(chosen):
            if decoder is not None:
                raise ValueError(
                    f"erasures need a decoder that takes them, unlike the {chosen}; use "
                    "'ErrorErasure' or 'HalfDistance'"
                )
            if isinstance(chosen, RadiusDecoder):
                chosen = self.decoder("ErrorErasure")
            else:
                chosen = self._decoders.build(HalfDistanceDecoder.within_limits)
        return self._bulk.decode(words, chosen, erasures)

    def _framing(self, method: str) -> Framing:
        require_finite(self, method, "use encode_stream and decode_stream")
        if not self.dimension():
            raise ValueError(f"{method} needs a code of dimension 1 or more, not the {self}")
        return Framing(self.span, self._bulk)

    def encode_bytes(self, data: bytes) -> bytes:
        r"""
        Return ``data``, with its length and checksums, as the bytes of codewords.

        The format is in the manual. To read it back takes a code with the same generator matrix.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(3), 16, 7)
            sage: len(C.encode_bytes(bytes(1000)))
            4144
        """
        return self._framing("encode_bytes").encode(data)

    def decode_bytes(self, data: bytes, decoder: Decoder | str | None = None) -> bytes:
        r"""
        Return what :meth:`encode_bytes` was given, or raise a ``DecodingError`` that says where.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: C = SkewBCHCode(GF(2^8).frobenius_endomorphism(3), 16, 7)
            sage: stored = C.encode_bytes(b"skew")
            sage: C.decode_bytes(b"???" + stored[3:])
            b'skew'
            sage: C.decode_bytes(stored[:-1])
            Traceback (most recent call last):
            ...
            DecodingError: data is truncated: it ends at byte 159, inside or before word 9, ...
        """
        return self._framing("decode_bytes").decode(data, self._chosen(decoder))

    # A code over F(z) as a convolutional code.

    @cached_method
    def polynomial_generator_matrix(self) -> PolynomialMatrix:
        r"""
        Return the basic, reduced generator matrix over `F[z]`, in Popov form.

        Such an encoder is not catastrophic, and has the fewest states.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewReedSolomonCode(L.hom(1/(z + 1)), 3).polynomial_generator_matrix()
            [              z + 1 z^4 + z^3 + z^2 + z                 z^3]
        """
        if not self.span.kind.is_convolutional:
            raise ValueError(
                "a convolutional code lies over F(z) with F finite, but this code is over "
                f"{self.span.kind.short_name()}; use generator_matrix and minimum_distance"
            )
        return convolutional.basic_reduced_matrix(self.generator_matrix())

    def forney_indices(self) -> builtins.list[int]:
        r"""
        Return the row degrees of :meth:`polynomial_generator_matrix`, in increasing order.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3).forney_indices()
            [4, 4, 4, 4]
        """
        return builtins.list(map(ZZ, self._forney_indices))

    @cached_property
    def _forney_indices(self) -> builtins.list[int]:
        return convolutional.forney_indices(self.polynomial_generator_matrix())

    def degree(self) -> int:
        r"""
        Return the sum of the Forney indices; the encoder has `|F|` to this power states.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3).degree()
            16
        """
        return ZZ(sum(self.forney_indices()))

    def memory(self) -> int:
        r"""
        Return the largest Forney index.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3).memory()
            4
        """
        return max(self.forney_indices(), default=ZZ.zero())

    def _nonzero_encoder(self) -> PolynomialMatrix:
        encoder = self.polynomial_generator_matrix()
        self._require_words()
        return encoder

    def free_distance(self, progress: bool | None = None) -> int:
        r"""
        Return the least number of nonzero constants in a nonzero polynomial codeword.

        The distance of the paper and of :meth:`minimum_distance` is the Hamming distance over
        `F(z)`, which counts a whole polynomial as one symbol. It bounds this one from below. A
        search of more than ``limits.states`` states is refused.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: C = SkewBCHCode(L.hom(1/(z + 1)), 12, 3)
            sage: C.minimum_distance(), C.free_distance()
            (3, 6)
        """
        encoder = self._nonzero_encoder()
        return ZZ(convolutional.free_distance(encoder, self.distances.lower, progress))

    def free_distance_bounds(self, progress: bool | None = None) -> tuple[int, int]:
        r"""
        Return proven lower and upper bounds on the free distance.

        They agree within ``limits.states``. Past it they come from the Hamming distance, the
        generalized Singleton bound and the rows of the encoder.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode, limits
            sage: L.<z> = FunctionField(GF(2))
            sage: with limits(states=4):
            ....:     SkewBCHCode(L.hom(1/(z + 1)), 12, 3).free_distance_bounds()
            (3, 7)
        """
        encoder = self._nonzero_encoder()
        lower, upper = convolutional.free_distance_bounds(encoder, self.distances.lower, progress)
        if lower < upper:
            lower = max(lower, self.distance_bounds(_HAMMING_SECONDS, progress)[0])
        return ZZ(lower), ZZ(upper)

    def column_distances(self, depth: int, progress: bool | None = None) -> builtins.list[int]:
        r"""
        Return `d_0, \dots, d_{\text{depth}}`, which rise to the free distance.

        `d_j` is the least weight of the first `j + 1` blocks of a word with a nonzero first block.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: L.<z> = FunctionField(GF(2))
            sage: SkewBCHCode(L.hom(1/(z + 1)), 12, 3).column_distances(5)
            [1, 2, 2, 4, 5, 6]
        """
        found = convolutional.column_distances(self._nonzero_encoder(), depth, progress)
        return builtins.list(map(ZZ, found))

    @cached_property
    def _streams(self) -> Streams:
        return Streams(self)

    def encode_stream(
        self, blocks: Stream, terminate: bool = True
    ) -> Array | builtins.list[Vector]:
        r"""
        Feed blocks of `k` constants to the polynomial encoder, and return its blocks of `n`.

        An integer array, with one block a row, gives an array; a list gives a list of vectors. With
        ``terminate``, zero blocks follow until the encoder is empty.

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<z> = FunctionField(GF(2))
            sage: C = SkewReedSolomonCode(L.hom(1/(z + 1)), 3)
            sage: blocks = C.encode_stream([[1], [0], [1]])
            sage: sum(z^i * vector(L, block) for i, block in enumerate(blocks)) in C
            True
        """
        return self._streams.encode(blocks, terminate)

    def decode_stream(
        self,
        blocks: Stream,
        decoder: Decoder | str | None = None,
        terminated: bool = True,
        erasures: Mask | None = None,
    ) -> Array | builtins.list[Vector]:
        r"""
        Return the message blocks of a damaged stream, in the form of ``blocks``.

        INPUT:

        - ``blocks`` -- blocks of `n` constants, as from :meth:`encode_stream`
        - ``decoder`` -- by default, or as a decoder of the code, it repairs whole coordinates or
          raises ``DecodingError``; ``"Viterbi"`` finds the nearest stream, for scattered errors
        - ``terminated`` -- whether the stream was encoded with ``terminate``. If not, damage in the
          last blocks can pass unnoticed, as their checks were never sent.
        - ``erasures`` -- a mask of the shape of ``blocks``, true where a symbol is lost

        EXAMPLES::

            sage: from skewcodes import SkewReedSolomonCode
            sage: L.<z> = FunctionField(GF(2))
            sage: C = SkewReedSolomonCode(L.hom(1/(z + 1)), 3)
            sage: blocks = C.encode_stream([[1], [0], [1]])
            sage: C.decode_stream([(1, b, c) for _, b, c in blocks])
            [(1), (0), (1)]
            sage: blocks[2] += vector([1, 0, 0]); blocks[4] += vector([0, 1, 0])
            sage: C.decode_stream(blocks, "Viterbi")
            [(1), (0), (1)]
        """
        return self._streams.decode(blocks, decoder, terminated, erasures)

    def list(self) -> builtins.list[Vector]:
        r"""
        Return all codewords; too many for ``limits.work`` are refused.

        EXAMPLES::

            sage: from skewcodes import linear_code
            sage: linear_code(matrix(GF(2), [[1, 1]])).list()
            [(0, 0), (1, 1)]
        """
        if self.span.kind.is_finite:
            check_listing(self.cardinality(), "list()", "iterate over the code")
        return builtins.list(iter(self))
