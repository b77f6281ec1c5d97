import math
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.coding.golay_code import GolayCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from skewcodes import LimitError
from skewcodes.metrics import weights
from skewcodes.metrics.weights import weight_distribution
from tests.cases import OTHER, other_sigma
from tests.metrics.oracles import brute_force_weights, shifts_of, sparse_matrix


@pytest.mark.parametrize("avoided", ["_cost_by_words", "_cost_by_columns"])
@given(st.sampled_from([(2, 8), (3, 5), (4, 4), (5, 4), (9, 3)]), st.integers(0, 10**6))
def test_each_method_against_every_word(avoided, size, seed):
    rng, (order, k) = Random(seed), size
    G = sparse_matrix(GF(order, "a"), rng.randint(1, k), rng.randint(1, 10), rng, density=0.6)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(weights, avoided, lambda code: math.inf)
        counts = weight_distribution(G)
    assert counts == brute_force_weights(G)
    assert all(isinstance(count, Integer) for count in counts)


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("extended", [False, True])
def test_golay_codes(order, extended):
    code = GolayCode(GF(order), extended)
    assert weight_distribution(code.generator_matrix()) == code.weight_distribution()


@pytest.mark.parametrize("field", [GF(11), GF(2**14, "a"), GF(2**64, "a"), GF(3**16, "a")], ids=str)
@pytest.mark.parametrize("k", [1, 3, 6, 8])
def test_reed_solomon_codes(field, k):
    points = [(field.gen() + (field.degree() == 1)) ** i for i in range(8)]
    G = GeneralizedReedSolomonCode(points, k).generator_matrix()
    q, d = field.order(), 9 - k
    expected = [1] + [
        math.comb(8, w)
        * sum((-1) ** j * math.comb(w, j) * (q ** (w - d + 1 - j) - 1) for j in range(w - d + 1))
        for w in range(1, 9)
    ]
    assert weight_distribution(G) == weight_distribution(G, lower=d) == expected


def test_a_high_rate_goes_through_the_dual():
    case = OTHER["gf4_30_16_9"]
    sigma, read = other_sigma(case)
    counts = weight_distribution(shifts_of(list(map(read, case["generator"])), 30, sigma))
    assert sum(counts) == 4**16 and min(counts) == 0
    assert counts[:9] == [1] + [0] * 8 and counts[9] > 0


def test_trivial_codes():
    assert weight_distribution(matrix(GF(3), 0, 2)) == [1, 0, 0]
    assert weight_distribution(matrix(GF(3), 2, 2), lower=3) == [1, 0, 0]
    assert weight_distribution(identity_matrix(GF(3), 2)) == [1, 4, 4]


def test_hopeless_work_and_bad_input():
    with pytest.raises(LimitError, match="weight distribution needs about .*limits.work"):
        weight_distribution(sparse_matrix(GF(5), 40, 80, Random(0)))
    with pytest.raises(TypeError, match="finite field, not Rational Field"):
        weight_distribution(matrix(QQ, [[1, 2]]))
    with pytest.raises(ValueError, match="lower = 3 is past the Singleton bound 2"):
        weight_distribution(matrix(GF(3), [[1, 2]]), lower=3)
