"""Record codes, and slow plain computations on any linear code."""

from itertools import product

import numpy as np
from hypothesis import strategies as st
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from skewcodes import (
    DecodingError,
    SkewCyclicCode,
    SkewQuasiCyclicCode,
    count_skew_cyclic_codes,
    linear_code,
    random_skew_cyclic_code,
)
from tests.examples import frobenius


def number(c):
    """Return ``to_integer()``, from its definition."""
    p = int(c.parent().characteristic())
    digits = c.polynomial().list() if c.parent().degree() > 1 else [c]
    return sum(int(d) * p**i for i, d in enumerate(digits))


def elements(field, numbers):
    p, powers = int(field.characteristic()), field.gen().powers(field.degree())
    return vector(
        field, [sum(int(s) // p**i % p * b for i, b in enumerate(powers)) for s in numbers]
    )


def as_array(words):
    return np.array([[number(c) for c in word] for word in words], object)


def over_gf4(digits):
    return list(elements(GF(4, "b"), map(int, digits)))


def record_42_17():
    return SkewCyclicCode(over_gf4("10130203132003032112223111"), 42, sigma=frobenius(4))


def record_48_12():
    generator = over_gf4("1130202102211"), over_gf4("021003022233021002102112")
    return SkewQuasiCyclicCode([generator], 24, sigma=frobenius(4))


def all_words(G):
    basis = G.row_space().basis_matrix()
    return [vector(G.base_ring(), m) * basis for m in product(G.base_ring(), repeat=basis.nrows())]


def distance(words):
    return min(w.hamming_weight() for w in words if w)


def attempt(decoder, word):
    try:
        return decoder.decode_to_code(word)
    except DecodingError:
        return None


@st.composite
def small_codes(draw):
    """Nonzero codes of at most 1000 words: with a shift of any kind, or with none."""
    order = draw(st.sampled_from([2, 3, 4, 5, 8, 9]))
    field, rng = GF(order, "b"), draw(st.randoms(use_true_random=True))
    sigma, members = field.frobenius_endomorphism(), list(field)
    most = max(k for k in range(1, 10) if order**k <= 1000)
    family = draw(st.sampled_from(["matrix", "cyclic", "quasi-cyclic"]))
    if family == "cyclic":
        n = int(field.degree()) * draw(st.integers(2, 6))
        constant = field(draw(st.sampled_from([1, -1])))
        sizes = [
            k
            for k in range(1, most + 1)
            if k <= n and count_skew_cyclic_codes(sigma, n, k, constant)
        ]
        if sizes:
            return random_skew_cyclic_code(sigma, n, rng.choice(sizes), constant)
    if family == "quasi-cyclic":
        m = int(field.degree()) * draw(st.integers(1, most // int(field.degree())))
        blocks = [
            [1],
            *([rng.choice(members) for _ in range(m)] for _ in range(draw(st.integers(1, 3)))),
        ]
        return SkewQuasiCyclicCode([blocks], m, draw(st.sampled_from([1, -1])), sigma)
    k, n = draw(st.integers(1, most)), draw(st.integers(1, 16))
    entries = [1] + [rng.choice(members) for _ in range(k * n - 1)]
    return linear_code(matrix(field, k, n, entries))
