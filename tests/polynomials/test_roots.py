from functools import reduce

import pytest
from hypothesis import given
from hypothesis import strategies as st

from skewcodes import (
    SkewCyclicCode,
    extend_automorphism,
    is_right_root,
    lclm,
    right_evaluate,
    skew_norm,
    skew_polynomial_ring,
)
from skewcodes.fields.automorphisms import as_automorphism
from skewcodes.polynomials import arithmetic
from tests.examples import SIGMAS, finite_sigmas, frobenius, nonzero


def random_polynomial(ring, degree):
    field = ring.base_ring()
    return ring([*(field.random_element() for _ in range(degree)), nonzero(field)])


@given(finite_sigmas(), st.integers(0, 7), st.integers(0, 4))
def test_list_arithmetic_agrees_with_sage(sigma, m, n):
    ring, twist = skew_polynomial_ring(sigma), as_automorphism(sigma)
    common = random_polynomial(ring, 1)
    f, g = random_polynomial(ring, m) * common, random_polynomial(ring, n) * common
    arguments = twist, f.list(), g.list()
    assert arithmetic.multiply(*arguments) == (f * g).list()
    assert tuple(map(ring, arithmetic.right_divide(*arguments))) == f.right_quo_rem(g)
    assert tuple(map(ring, arithmetic.left_divide(*arguments))) == f.left_quo_rem(g)
    assert arithmetic.right_gcd(*arguments) == f.right_gcd(g).list()
    assert lclm([f, g]) == f.left_lcm(g)


@pytest.mark.parametrize("name", ["frobenius", "function field", "cyclotomic"])
def test_evaluation_is_the_remainder(name):
    sigma = SIGMAS[name][0]()
    ring = skew_polynomial_ring(sigma)
    f, x, gamma = random_polynomial(ring, 3), ring.gen(), nonzero(sigma.domain())
    assert right_evaluate(f, gamma) == f % (x - gamma)
    assert is_right_root(f * (x - gamma), gamma) and not is_right_root(ring.one(), gamma)
    for index in 0, 1, 9:
        assert skew_norm(sigma, gamma, index) == x**index % (x - gamma)


@pytest.mark.filterwarnings("ignore:the closure")
@given(finite_sigmas(range(2, 5)), st.integers(1, 3), st.sets(st.integers(0, 11), max_size=3))
def test_closures_agree_with_iterating_sages_lclm(sigma, degree, indices):
    extension = extend_automorphism(sigma, degree)
    theta, alpha, n = extension.theta(), extension.normal_element(), extension.order()
    ring = skew_polynomial_ring(theta)
    roots = [(theta**i)(theta(alpha) / alpha) for i in range(n)]

    def multiple(chosen):
        return reduce(lambda f, i: f.left_lcm(ring.gen() - roots[i % n]), chosen, ring.one())

    closed = extension.closure(indices)
    generator = SkewCyclicCode.from_defining_set(sigma, n, indices).generator_polynomial()
    assert extension.polynomial_closure(multiple(indices)) == generator
    assert ring(list(map(extension.embedding(), generator.list()))) == multiple(closed)
    assert [i for i in range(n) if is_right_root(generator, roots[i], extension)] == closed
    assert SkewCyclicCode(generator, n).defining_set() == closed


def test_closure_over_rational_functions_is_the_least_multiple_over_the_small_field():
    extension = extend_automorphism(SIGMAS["binary fraction field"][0](), 2)
    ring, alpha = skew_polynomial_ring(extension.theta()), extension.normal_element()
    closure = extension.polynomial_closure(ring.gen() - alpha)
    assert closure.degree() == 2 and closure.base_ring() is extension.base_field()
    assert is_right_root(closure, alpha, extension)
    assert extension.polynomial_closure(ring.zero()) == 0


def test_input_from_the_small_field_goes_through_the_chosen_embedding():
    sigma, a = frobenius(16), frobenius(256, name="a").domain().gen()
    b, x = sigma.domain().gen(), skew_polynomial_ring(sigma).gen()
    extension = extend_automorphism(sigma, 2, embedding=sigma.domain().hom([a**34]))
    assert extension.polynomial_closure(x - b) == x - b
    assert is_right_root(x - b**5, sigma.domain().subfield(2).gen(), extension)


def test_polynomials_with_another_twist_are_refused():
    x, y = (skew_polynomial_ring(frobenius(8, k)).gen() for k in (1, 2))
    with pytest.raises(TypeError, match="twisted by"):
        lclm([x + 1, y + 1])
    with pytest.raises(ValueError, match="at least one"):
        lclm([])
