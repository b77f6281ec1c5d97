import pickle

import pytest
from hypothesis import given
from sage.modules.free_module_element import vector

from skewcodes import (
    LinearizedPolynomial,
    SkewCyclicCode,
    cyclotomic_space,
    extend_automorphism,
    is_right_root,
    minimal_linearized_polynomial,
    rank_weight,
    skew_polynomial_ring,
    wide_extension,
)
from tests.examples import code, finite_sigmas, frobenius, nonzero
from tests.polynomials.test_roots import random_polynomial

EXTENSIONS = {
    "narrow": lambda: extend_automorphism(frobenius(4), 3),
    "non-prime fixed field": lambda: extend_automorphism(frobenius(16, 2), 2),
    "twist past the degree": lambda: extend_automorphism(frobenius(8, 2), 2),
    "wide": lambda: wide_extension(frobenius(8, 2), frobenius(64, 2, "a")),
}


@given(finite_sigmas())
def test_phi_is_a_ring_isomorphism(sigma):
    ring = skew_polynomial_ring(sigma)
    f, g, t = random_polynomial(ring, 40), random_polynomial(ring, 3), nonzero(sigma.domain())
    phi_f, phi_g = LinearizedPolynomial(f), LinearizedPolynomial(g)
    assert phi_f(phi_g)(t) == phi_f(phi_g(t)) == LinearizedPolynomial(f * g)(t)
    assert phi_f(t) == sum(c * t**e for e, c in phi_f.polynomial().dict().items())
    assert LinearizedPolynomial.from_polynomial(phi_f.polynomial(), sigma).skew_polynomial() == f
    assert pickle.loads(pickle.dumps(phi_g)) == phi_g


@pytest.mark.parametrize("name", EXTENSIONS)
def test_root_spaces_and_minimal_polynomials_against_brute_force(name):
    extension = EXTENSIONS[name]()
    field, theta, embed = extension.field(), extension.theta(), extension.embedding()
    fixed_size = sum(theta(c) == c for c in field)
    small = extension.base_field()
    for gamma in [field.zero(), *(nonzero(field) for _ in range(6))]:
        minimal = minimal_linearized_polynomial(gamma, extension)
        f, terms = minimal.skew_polynomial(), minimal.polynomial().dict()
        zeros = [t for t in field if not sum(embed(c) * t**e for e, c in terms.items())]
        basis = cyclotomic_space(gamma, extension)
        assert gamma in zeros and set(basis) <= set(zeros)
        assert len(zeros) == fixed_size ** len(basis) == fixed_size ** rank_weight(basis, theta)
        assert all(is_right_root(f, theta(t) / t, extension) for t in zeros if t)  # Lemma A.3
        # The degree is that of the first dependency over L between the conjugates of gamma.
        to_vector = field.vector_space(small.hom([embed(small.gen())]), map=True)[2]
        conjugates = [to_vector((theta**i)(gamma)) for i in range(extension.order())]
        assert f.degree() == conjugates[0].parent().span(conjugates).dimension()


@pytest.mark.parametrize("name", ["paper", "function field", "cyclotomic"])
def test_the_defining_set_gives_a_basis_of_the_root_space(name):  # Lemma A.4
    extension, alpha = code(name).extension(), code(name).normal_element()
    basis = LinearizedPolynomial(code(name).generator_polynomial(), extension).root_space()
    conjugates = [(extension.theta() ** i)(alpha) for i in code(name).defining_set()]
    assert rank_weight(basis + conjugates, extension.theta()) == len(basis) == len(conjugates)


def test_bounds_hold_in_the_wide_setting():  # Proposition A.5
    extension = wide_extension(frobenius(32, 2), frobenius(2**10, 2, "a"))
    for _ in range(10):
        alpha = extension.random_normal_element()
        found = SkewCyclicCode.from_defining_set(extension.sigma(), 5, [0, 1], alpha, extension)
        theta, generator = extension.theta(), found.generator_polynomial()
        roots = [(theta**i)(theta(alpha) / alpha) for i in range(5)]
        expected = [i for i in range(5) if is_right_root(generator, roots[i], extension)]
        assert found.defining_set() == expected and {0, 1} <= set(expected)
        if found.dimension():
            lightest = min(vector(c).hamming_weight() for c in found if c)
            assert 3 <= found.hartmann_tzeng_bound() <= lightest


def test_a_polynomial_that_is_not_linearized():
    t = frobenius(4).domain()["t"].gen()
    for polynomial in t**3, t + 1:
        with pytest.raises(ValueError, match="powers of 2"):
            LinearizedPolynomial.from_polynomial(polynomial, frobenius(4))
