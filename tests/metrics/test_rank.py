import pickle
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.matrix.constructor import matrix

from skewcodes import RankErrorChannel, rank_weight
from tests.examples import SIGMAS, finite_sigmas, frobenius


@given(finite_sigmas(), st.integers(0, 2))
def test_rank_is_the_dimension_over_the_fixed_field(sigma, rank):
    field = sigma.domain()
    error = RankErrorChannel(field**5, rank, sigma)((field**5).zero())
    fixed, embed = sigma.fixed_field()
    scalars = [embed(fixed.gen()) ** i for i in range(fixed.degree())]
    over_prime_field = matrix([(c * entry)._vector_() for entry in error for c in scalars])
    assert over_prime_field.rank() == rank * fixed.degree()
    assert rank_weight(error, sigma) == rank


@pytest.mark.parametrize("name", ["function field", "cyclotomic"])
def test_rank_is_that_of_the_moore_matrix(name):
    sigma = SIGMAS[name][0]()
    space = sigma.domain() ** 4
    channel = pickle.loads(pickle.dumps(RankErrorChannel(space, 2, sigma)))
    rows = [channel(space.zero())]
    for _ in range(2):
        rows.append(rows[-1].apply_map(sigma))
    assert matrix(rows).rank() == rank_weight(rows[0], sigma) == 2


def test_errors_are_uniform():
    space = frobenius(4).domain() ** 2
    channel = RankErrorChannel(space, 1, frobenius(4))
    counts = Counter(tuple(channel(space.zero())) for _ in range(900))
    assert len(counts) == 9 and 60 < min(counts.values()) <= max(counts.values()) < 140


def test_bad_channels():
    with pytest.raises(ValueError, match="rank must be at most 2"):
        RankErrorChannel(frobenius(4).domain() ** 5, 3, frobenius(4))
    with pytest.raises(ValueError, match="space must be"):
        RankErrorChannel(frobenius(8).domain() ** 5, 1, frobenius(4))
